"""A study's form, made from its declaration, and what is wrong with a brief, field by field."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from loftsman.app.workbench.brief import (
    Brief,
    as_text,
    base_study,
    further_settings,
    parameter_from,
    search_of,
)
from loftsman.app.workbench.planning import PLANNERS
from loftsman.app.workbench.preview import preview
from loftsman.app.workbench.workspace import Workspace
from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Integer, Parameter, Variable
from loftsman.optim.solvers import SOLVERS
from loftsman.optim.study import Study
from loftsman.studies import values
from loftsman.studies.archives import ARCHIVES
from loftsman.studies.catalogue import blueprint_named, list_studies
from loftsman.studies.ship_from_run import RunParameter
from loftsman.tables.reader import recorded_reads

GENERAL = "general"  # the place of an error that no field is to blame for


def summaries() -> dict[str, str]:
    return list_studies() | {name: planner.summary for name, planner in PLANNERS.items()}


def parameters_of(study: str) -> Sequence[Parameter]:
    return PLANNERS[study].parameters if study in PLANNERS else blueprint_named(study).parameters


def examples_of(study: str) -> dict[str, Path]:
    if study in PLANNERS:
        return {"table": PLANNERS[study].example}
    blueprint = blueprint_named(study)
    return {**({"table": blueprint.table} if blueprint.table else {}), **blueprint.files}


def form(study: str) -> dict[str, Any]:
    parameters, examples = parameters_of(study), examples_of(study)
    return {
        "study": study,
        "summary": summaries()[study],
        "searches": study not in PLANNERS,
        "archives": list(ARCHIVES) if study not in PLANNERS and blueprint_named(study).adopt else [],
        "start": PLANNERS[study].example_options if study in PLANNERS else {},
        "solvers": list(SOLVERS),
        "parameters": [_field(one) | {"example": _example_for(one, examples)} for one in parameters],
    }


def _example_for(parameter: Parameter, examples: Iterable[str]) -> str | None:
    """An example has the parameter's name, or is called as example_cranes is for crane_catalogue."""
    stem = f"example_{parameter.name.split('_')[0]}"
    return next((name for name in examples if name == parameter.name or name.startswith(stem)), None)


def _field(parameter: Parameter) -> dict[str, Any]:
    kind = "several" if parameter.several else "choice" if parameter.choices else "text"
    if parameter.is_file:
        kind = "run" if isinstance(parameter, RunParameter) else "file"
    return {
        **{key: getattr(parameter, key) for key in ("name", "unit", "meaning", "group", "assumption")},
        "kind": "switch" if isinstance(parameter.value, bool) and not parameter.choices else kind,
        "default": as_text(parameter.value),
        "choices": list(map(as_text, parameter.choices)),
        "isList": isinstance(parameter.value, list | tuple),
        "ifNone": parameter.if_none,
    }


def variable_field(variable: Variable) -> dict[str, Any]:
    field = {"name": variable.name, "unit": variable.unit, "meaning": variable.meaning}
    if isinstance(variable, Choice):
        return field | {"choices": list(map(as_text, variable.choices)), "anySize": bool(variable.possible)}
    return field | {"min": variable.min, "max": variable.max, "whole": isinstance(variable, Integer)}


class Review:
    """`errors` is by field, as "parameters.max_beam". If there are none, `study` is what will be run."""

    def __init__(self, brief: Brief, workspace: Workspace) -> None:
        self.brief, self._workspace, self._locate = brief, workspace, workspace.existing
        self.errors: dict[str, str] = {}
        self.remarks: Sequence[str] = ()
        self._roles: Mapping[str, str] = {}
        self.base: Study | None = None
        self.study: Study | None = None
        self._declared = parameters_of(brief.study)
        for name, text in brief.parameters.items():
            with self._blaming(f"parameters.{name}"):
                parameter_from(self._declared, name, text, self._locate)
        with recorded_reads() as self._reads:
            if not self.errors:
                self._read_planner() if brief.study in PLANNERS else self._build()
        if self.base:
            self._check_the_rest(self.base)

    def findings(self) -> dict[str, Any]:
        files = {p.name: self.brief.parameters.get(p.name) for p in self._declared if p.is_file}
        previews = {
            f"parameters.{name}": preview(self._workspace, file, self._reads)
            for name, file in files.items()
            if file
        }
        found = {"errors": self.errors, "previews": previews}
        for shown in filter(None, previews.values()):
            shown["notes"] = list(map(self._reworded, shown["notes"]))
            for column in shown["columns"] if self._roles else ():
                column["name"] = self._roles.get(column["header"], "")
        remarks = [self._reworded(remark) for remark in (*self._on_portrait(), *self.remarks)]
        return found | {"remarks": remarks, "space": self.base and _space(self.base)}

    def _on_portrait(self) -> Iterator[str]:
        """A brief that was opened from a run names that run's own copy."""
        name = Path(self.brief.portrait).name
        with suppress(InputError, OSError):
            if self._locate(name).read_bytes() != self._locate(self.brief.portrait).read_bytes():
                yield f"This is an earlier run's copy of {name}. To use what was taught since, choose {name}."

    def _reworded(self, message: str) -> str:
        planner = PLANNERS.get(self.brief.study)
        return self._workspace.tidy(planner.reworded(message) if planner else message)

    @contextmanager
    def _blaming(self, field: str | None) -> Iterator[None]:
        """Without a field, the one that the message names is to blame."""
        try:
            yield
        except InputError as error:
            # What --set would put before a message, the form shows by its place.
            message = self._reworded(str(error)).removeprefix(f"{self.brief.study}: ")
            message = re.sub(r"^(rules|uncertain)\.[^=]+=.{0,60}?: ", "", message)
            self.errors.setdefault(field or self._named_in(message), message)

    def _named_in(self, message: str) -> str:
        brief = self.brief
        files = {f"parameters.{p.name}": brief.parameters.get(p.name) for p in self._declared if p.is_file}
        for field, file in (files | {"portrait": brief.portrait, "archive": brief.archive}).items():
            if file and message.replace("\\", "/").startswith(file):
                return field
        declared = {parameter.name for parameter in self._declared}
        named = [word for word in re.findall(r"\w+", message) if word in declared]
        changed = [name for name in named if name in brief.parameters]
        suspects = changed or (named if brief.study in PLANNERS else [])
        return f"parameters.{suspects[0]}" if suspects else GENERAL

    def _read_planner(self) -> None:
        planner = PLANNERS[self.brief.study]
        with self._blaming(None):
            self.remarks, self._roles = planner.read(planner.options(self.brief, self._locate))

    def _build(self) -> None:
        for field in ("portrait", "archive"):
            with self._blaming(field):
                if (name := getattr(self.brief, field)) and name not in ARCHIVES:
                    self._locate(name)
        if not self.errors:
            with self._blaming(None):
                self.base = base_study(self.brief, self._locate)
                self.remarks = self.base.remarks

    def _check_the_rest(self, base: Study) -> None:
        brief = self.brief
        variables = {variable.name: variable for variable in base.variables}
        for name, given in brief.variables.items():
            with self._blaming(f"variables.{name}"):
                values.check_keys({name: given}, variables)
                values.narrowed(variables[name], given)
        for name, text in brief.search.items():
            with self._blaming(f"search.{name}"):
                search_of({name: text}, base.search)
        if any(field.startswith("variables.") for field in self.errors):
            return
        with self._blaming(GENERAL):
            settings = further_settings(brief, base)
            try:
                study = base_study(brief, self._locate, settings)
            except InputError:
                self._find_culprits(settings)
                if not self.errors:
                    raise
            if not self.errors:
                self.study = replace(study, search=search_of(brief.search, study.search))
                self.remarks = study.remarks

    def _find_culprits(self, settings: dict[str, Any]) -> None:
        """Each part of the brief is tried alone."""
        parts = {name: {name: value} for name, value in settings.items() if "." in name}
        parts["objectives"] = {name: settings[name] for name in ("minimize", "maximize") if name in settings}
        for position, limit in enumerate(self.brief.constraints):
            parts[f"constraints.{position}"] = {"constraints": [limit] if limit.strip() else []}
        for field, part in parts.items():
            with self._blaming(field):
                base_study(self.brief, self._locate, part)


def _space(study: Study) -> dict[str, Any]:
    """What the parameters leave to be chosen."""
    numbers = [v for v in study.variables if not isinstance(v, Choice) or v.is_numeric]
    quantities = [*numbers, *(output for output in (*study.outputs, *study.grades) if not output.text)]
    return {
        "title": study.title,
        "variables": list(map(variable_field, study.variables)),
        "rules": [
            {key: getattr(rule, key) for key in ("name", "limit", "meaning", "basis")} for rule in study.rules
        ],
        "quantities": [{"name": one.name, "unit": one.unit, "meaning": one.meaning} for one in quantities],
        "minimize": study.minimize,
        "maximize": study.maximize,
        "search": vars(study.search),
    }
