"""Holding given designs against a study."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.check_report import check_report_target, write_check_report
from loftsman.app.targets import check_table_target
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.assessment import Assessment
from loftsman.optim.evaluators.backend import backend_for
from loftsman.optim.explain.probe import Probe
from loftsman.optim.judges import passed_over
from loftsman.optim.quantities import Real
from loftsman.optim.study import Study
from loftsman.studies.designs_table import GivenDesigns, read_designs
from loftsman.studies.loading import as_study
from loftsman.tables import write_table
from loftsman.tables.sources import TableSource


@dataclass(frozen=True, eq=False)
class Check:
    """`table` has the user's own columns, the variables, the outputs, a `margin_` column for each rule, and
    `feasible`, `broken_rules`, `warnings` and `failure`. `notes` say how the input was read.
    """

    table: pd.DataFrame
    notes: list[str]


def check(
    study: Study | str | Path,
    designs: TableSource,
    settings: Mapping[str, Any] | None = None,
    *,
    portrait: str | Path | None = None,
    archive: str | Path | None = None,
    out: str | Path | None = None,
    report: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Check:
    """The outputs and rule margins of designs in a CSV or Excel file, a frame or a list of dicts."""
    reading = {"encoding": encoding, "decimal": decimal, "sheet": sheet}
    study = as_study(study, settings, portrait, archive)
    return check_designs(study, designs, out, report, overwrite, reading)[0]


def check_designs(
    study: Study,
    source: TableSource,
    out: str | Path | None,
    report: str | Path | None,
    overwrite: bool,
    reading: Mapping[str, Any],
) -> tuple[Check, Assessment, GivenDesigns]:
    check_table_target(out, overwrite)
    if report is not None:
        check_report_target(Path(report), overwrite)
    given = read_designs(study, source, any_size=True, **reading)
    study = replace(study, variables=given.variables)
    with backend_for(study) as backend:
        batch = Probe(backend)(study, given.designs)
    if batch.failed.all():
        raise InputError(
            f"{given.table.where(0)}: cannot be evaluated, nor can any other: {batch.why_failed(0)}"
        )

    batch, warnings = batch.graded()
    computed = _computed_columns(batch, warnings)
    own, notes = {}, [*study.remarks, *given.notes]
    notes += passed_over(study.judges, {*study.parameter_values, *batch.columns})
    for name in given.table.extra:
        kept = name
        while kept in computed or (kept != name and kept in given.table.extra):
            kept = f"given_{kept}"
        own[kept] = given.table.frame[name].array
    if own:
        notes.append(f"These columns are passed on, and not used: {', '.join(own)}.")
    if per_row := [
        name for name in given.table.extra if name.lower().replace(" ", "_") in study.parameter_values
    ]:
        notes.append(f"A parameter holds for the whole table. Give {', '.join(per_row)} with --set.")
    checked = Check(pd.DataFrame(own | computed), notes)
    if out is not None:
        write_table(checked.table, out)
    if report is not None:
        write_check_report(batch, given, notes, Path(report))
    return checked, batch, given


def _computed_columns(batch: Assessment, warnings: list[list[str]]) -> dict[str, Any]:
    def unless_failed(column: Array) -> Array:
        # What a model returns beside a NaN is not to be trusted.
        return np.where(batch.failed, np.array(np.nan if column.dtype == float else None), column)

    rules = batch.study.rules
    columns: dict[str, Any] = {
        name: unless_failed(column) for name, column in (batch.outputs | batch.grades).items()
    }
    for rule, margin in zip(rules, batch.margins, strict=True):
        columns[f"margin_{rule.name}"] = unless_failed(np.asarray(margin.margin))
    names = np.array([rule.name for rule in rules], dtype=object)
    broken = ~batch.met & ~batch.failed[:, None]
    for variable in batch.study.variables:
        # A built-in study's bounds only frame its search; its rules say what is allowed.
        if isinstance(variable, Real) and not batch.study.built_in:
            column = batch.designs[variable.name]
            for row in np.flatnonzero((column < variable.min) | (column > variable.max)):
                warnings[row].append(
                    f"{variable.name} is outside its bounds, {variable.min:g} to {variable.max:g}"
                )
    verdicts = {
        "feasible": batch.feasible,
        "broken_rules": ["; ".join(names[row]) for row in broken],
        "warnings": ["; ".join(row) for row in warnings],
        "failure": batch.failures,
    }
    for name in verdicts.keys() & batch.columns.keys():
        raise InputError(f"The study has a quantity called '{name}', as is a column of the check. Rename it.")
    return {**batch.designs, **columns, **verdicts}
