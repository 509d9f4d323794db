"""From a brief to the study file that repeats its run, and back."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit

from loftsman.app.workbench.brief import Brief, Locate, as_text, base_study, parameter_from, search_of
from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter
from loftsman.optim.study import Study
from loftsman.studies import values
from loftsman.studies.catalogue import blueprint_named
from loftsman.studies.study_file import FORMAT_VERSION, StudyFile


def study_file_text(brief: Brief, study: Study) -> str:
    """It states every value, so that it means the same if a later version has other defaults."""
    file = tomlkit.document()
    file.add(tomlkit.comment("Repeat the run with: loftsman run study.toml"))
    file.update({"format": FORMAT_VERSION, "study": brief.study})
    file.update({key: getattr(brief, key) for key in ("title", "portrait", "archive") if getattr(brief, key)})
    file.update({"minimize": list(study.minimize), "maximize": list(study.maximize)})
    file["constraints"] = [text for text in brief.constraints if text.strip()]

    declared, parameters = blueprint_named(brief.study).parameters, tomlkit.table()
    for parameter in declared:
        if parameter.name in brief.parameters:
            parameter = parameter_from(declared, parameter.name, brief.parameters[parameter.name], Path)
        unit = "" if parameter.unit in ("", "-") else f" [{parameter.unit}]"
        if parameter.value is None and parameter.name not in brief.parameters:
            parameters.add(tomlkit.comment(f"{parameter.name} is not given. {parameter.meaning}{unit}"))
            continue
        stored = _stored(parameter, brief.parameters.get(parameter.name, ""))
        parameters[parameter.name] = tomlkit.item(stored).comment(parameter.meaning + unit)
    file["parameters"] = parameters
    tables = {
        "variables": {
            v.name: _inline({"choices": list(v.choices)} if isinstance(v, Choice) else _ends(v.min, v.max))
            for v in study.variables
            if v.name in brief.variables
        },
        "rules": {name: values.truth(text) is not False and text for name, text in brief.rules.items()},
        "uncertain": {name: _inline(_ends(*study.uncertain[name])) for name in brief.uncertain},
        "search": vars(search_of(brief.search, study.search)),
    }
    file.update({name: table for name, table in tables.items() if table})
    return tomlkit.dumps(file)


def _stored(parameter: Parameter, typed: str) -> Any:
    if isinstance(parameter.value, float) and re.fullmatch(r"[\d.]+ ?[a-zA-Z]+", typed.strip()):
        return typed.strip()  # 47 ft reads better than 14.325600000000001
    if parameter.value is None:
        return "none"
    return Path(parameter.value).as_posix() if parameter.is_file else parameter.value


def _ends(low: float, high: float) -> dict[str, float]:
    return {"min": low, "max": high}


def _inline(table: Mapping[str, Any]) -> Any:
    inline = tomlkit.inline_table()
    inline.update(table)
    return inline


def brief_of_file(file: StudyFile, source: str, locate: Locate) -> Brief:
    """The files that it names keep their names. The form then asks for each that it does not have."""
    if file.study is None or file.surrogates:
        brings = "a model of its own, which is code" if file.model or file.program else "fitted surrogates"
        raise InputError(f"{source}: brings {brings}. The workbench takes none; use: loftsman run {source}")
    for key in ["starting_designs"] * bool(file.starting_designs) + [
        f"rules.{name}" for name, rule in file.rules.items() if isinstance(rule, Mapping)
    ]:
        raise InputError(
            f"{source}: the form has no place for {key}. Remove it, or use: loftsman run {source}"
        )
    blueprint = blueprint_named(file.study)
    parameters = changed_parameters(file.study, file.parameters)
    base = blueprint.default()
    with suppress(InputError):
        base = base_study(Brief(study=file.study, parameters=parameters), locate)
    variables = {}
    for name, given in file.variables.items():
        variable = next((variable for variable in base.variables if variable.name == name), None)
        if variable is None:
            raise InputError(f"{source}: the study has no variable '{name}'. Remove it.")
        left = values.narrowed(variable, given)
        variables[name] = list(
            map(as_text, left.choices if isinstance(left, Choice) else (left.min, left.max))
        )
    return Brief(
        study=file.study,
        title=file.title,
        parameters=parameters,
        variables=variables,
        rules={name: "off" if rule is False else as_text(rule) for name, rule in file.rules.items()},
        constraints=file.constraints,
        uncertain={
            n: list(map(as_text, values.span(ends, base.unit(n)))) for n, ends in file.uncertain.items()
        },
        minimize=file.minimize,
        maximize=file.maximize,
        search={key: str(value) for key, value in file.search.model_dump(exclude_none=True).items()},
        portrait=file.portrait or "",
        archive=file.archive or "",
    )


def changed_parameters(study: str, given: Mapping[str, Any]) -> dict[str, str]:
    usual = {parameter.name: as_text(parameter.value) for parameter in blueprint_named(study).parameters}
    return {name: as_text(value) for name, value in given.items() if as_text(value) != usual.get(name)}
