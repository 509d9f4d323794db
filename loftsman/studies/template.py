"""Starting a study of one's own from a built-in: a commented study file and a table of example designs."""

import json
import textwrap
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from loftsman.errors import InputError
from loftsman.files import write_text
from loftsman.formats import check_replaceable
from loftsman.optim.quantities import Choice, Parameter
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.catalogue import blueprint_named
from loftsman.studies.loading import STUDY_FILE_NAME
from loftsman.studies.predicted.hooks import HOOKS
from loftsman.studies.study_file import FORMAT_VERSION
from loftsman.tables import write_table

EXAMPLES_NAME = "designs.csv"
_PORTRAIT_NAME = "portrait.toml"
_COMMENT_COLUMN, _MOST_CHOICES = 36, 8


def new(study: str, folder: str | Path, *, overwrite: bool = False) -> Path:
    """Write a study file that starts from a built-in study, with example designs. Returns the file's path."""
    blueprint = blueprint_named(study)
    study_path, examples_path = Path(folder, STUDY_FILE_NAME), Path(folder, EXAMPLES_NAME)
    copies = {_PORTRAIT_NAME: blueprint.portrait} | {f"{n}.csv": f for n, f in _tables(blueprint).items()}
    texts = {Path(folder, name): file.read_text(encoding="utf-8") for name, file in copies.items() if file}
    texts[study_path] = "\n".join(_lines(blueprint)) + "\n"
    for path in (study_path, examples_path, *texts):
        check_replaceable(path, FORMAT_VERSION)
        if path.exists() and not overwrite:
            raise InputError(f"{path} exists already. Name another folder, or replace it with --overwrite.")
    for path, text in texts.items():
        write_text(path, text)
    write_table(pd.DataFrame(blueprint.examples or _extremes(blueprint)), examples_path)
    return study_path


def _extremes(blueprint: Blueprint) -> dict[str, list[Any]]:
    return {
        v.name: [v.choices[0], v.choices[-1]] if isinstance(v, Choice) else [v.min, v.max]
        for v in blueprint.default().variables
    }


def _tables(blueprint: Blueprint) -> dict[str, Path]:
    return {**({"table": blueprint.table} if blueprint.table else {}), **blueprint.files}


def _toml(value: Any) -> str:
    return json.dumps(list(value) if isinstance(value, tuple) else value)


def _entry(line: str, comment: str) -> str:
    return f"{line:<{_COMMENT_COLUMN}}  # {comment}" if comment else line


def _paragraph(text: str) -> list[str]:
    return textwrap.wrap(text, 110, initial_indent="# ", subsequent_indent="# ")


def _lines(blueprint: Blueprint) -> Iterator[str]:
    study = blueprint.default()
    yield f"# Search:               loftsman run {STUDY_FILE_NAME}"
    yield f"# Check given designs:  loftsman check {STUDY_FILE_NAME} {EXAMPLES_NAME}   (invented examples)"
    yield "# A line that begins with # has no effect. Remove the # to use it."
    yield from ("", f"format = {FORMAT_VERSION}", f"study = {_toml(study.name)}", '# title = "My design"', "")
    yield from _paragraph(
        "Objectives and your own limits may use any variable, and these outputs: "
        + ", ".join(output.name for output in (*study.outputs, *study.grades) if not output.text)
    )
    # The objectives of a study that is built from a table follow that table and its limits.
    mark = "# " if blueprint.table else ""
    yield from (f"{mark}minimize = {_toml(study.minimize)}", f"{mark}maximize = {_toml(study.maximize)}")
    yield _entry("constraints = []", f'such as ["{study.objectives[0].name} <= 25"]')
    yield _entry(f'# starting_designs = "{EXAMPLES_NAME}"', "designs that the search tries first")
    if blueprint.portrait:
        yield _entry(
            f'# portrait = "{_PORTRAIT_NAME}"', "your grades and preferences; it starts as the built-in's"
        )
    if blueprint.adopt:
        yield _entry('# archive = "bulk-carriers"', "or your own table: past ships, to take a prototype from")

    yield from ("", "[parameters]")
    for position, (group, members) in enumerate(groupby(study.parameters, lambda parameter: parameter.group)):
        if group:
            yield from ([""] if position else []) + [f"# --- {group} ---"]
        yield from (_parameter_line(one, position == 0, one.name in _tables(blueprint)) for one in members)

    yield from ("", "[variables]", "# Give a range, a list of choices, or one value to fix the variable.")
    for variable in study.variables:
        if isinstance(variable, Choice) and len(variable.choices) > _MOST_CHOICES:
            # Marked apart, because using the line as it stands would narrow the search.
            line = f"# e.g. {variable.name} = {{ choices = {_toml(variable.choices[:3])} }}"
        elif isinstance(variable, Choice):
            line = f"# {variable.name} = {{ choices = {_toml(variable.choices)} }}"
        else:
            line = f"# {variable.name} = {{ min = {variable.min:g}, max = {variable.max:g} }}"
        yield _entry(line, _described(variable.meaning, variable.unit))

    yield from ("", "[rules]", "# false switches a rule off. A number, or a limit in quotes, replaces it.")
    yield from (
        _entry(
            f"# {rule.name if rule.name.isidentifier() else _toml(rule.name)} = false",
            f"{rule.basis}: {rule.limit}",
        )
        for rule in study.rules
    )
    if hooks := HOOKS.get(study.name):
        yield from ("", "[surrogates]", f"# Your own data may replace or correct: {', '.join(hooks)}.")
        yield '# NAME = "FILE.json"'
    yield from (
        "",
        "[uncertain]",
        "# Ranges of parameters, to see how the recommended design stands up to them.",
    )
    yield "# NAME = { min = LOW, max = HIGH }"
    yield from ("", "[search]")
    yield from (f"# {key} = {_toml(value)}" for key, value in vars(study.search).items())


def _described(meaning: str, unit: str) -> str:
    return meaning if unit in ("", "-") else f"{meaning} [{unit}]"


def _parameter_line(parameter: Parameter, active: bool, has_example: bool) -> str:
    remarks = [_described(parameter.meaning, parameter.unit)]
    if parameter.choices:
        remarks.append(f"{'any' if parameter.several else 'one'} of {', '.join(map(str, parameter.choices))}")
    if parameter.if_none and parameter.if_none != "not given":
        remarks.append(f'"none": {parameter.if_none}')
    if parameter.assumption:
        remarks.append("an assumption")
    value = "none" if parameter.value is None else parameter.value
    value = f"{parameter.name}.csv" if has_example else value
    return _entry(
        f"{'' if active or has_example else '# '}{parameter.name} = {_toml(value)}", "; ".join(remarks)
    )
