"""Fitting a surrogate to a user's table of results."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from loftsman import surrogates
from loftsman.app import surrogate_findings as findings
from loftsman.app.surrogate_table import MOST_ROWS, read_results
from loftsman.app.targets import check_target
from loftsman.errors import InputError
from loftsman.surrogates.effects import effects
from loftsman.surrogates.fitting import COVERAGE, SECONDS, check_settings
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source

_PAGES = (".html", ".htm")


@dataclass(frozen=True, eq=False)
class SurrogateFit:
    """`rmse`, `r_squared` and `covered`, the share that the intervals held, are measured on `held_out`.

    That has each held-out `row` of the table with its `actual`, `predicted`, `low` and `high` values.
    `effects` has each `input` with its `share` of the variance, its `trend` and its `data`.
    """

    surrogate: surrogates.Surrogate = field(repr=False)
    rmse: float
    r_squared: float
    covered: float
    held_out: pd.DataFrame = field(repr=False)
    effects: pd.DataFrame
    summary: list[str]
    notes: list[str]
    cautions: list[str]


def fit_surrogate(
    table: TableSource,
    target: str,
    *,
    group: str | None = None,
    inputs: Sequence[str] = (),
    coverage: float = COVERAGE,
    seconds: float = SECONDS,
    seed: int = 1,
    out: str | Path | None = None,
    report: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> SurrogateFit:
    """Learn the column `target` from `inputs`, by default all other columns but `group`.

    Rows with one value of `group` are held out together. `out` gets the surrogate, and `report` a web page.
    """
    check_settings(seconds, coverage, seed)
    check_files(out, report, overwrite)
    read = read_source(
        table,
        [Column(target, allow_blank=True)],
        most_rows=MOST_ROWS,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    inputs = [inputs] if isinstance(inputs, str) else inputs
    return fit_table(read, target, inputs, group, coverage, seconds, seed, out, report)


def fit_table(
    read: Table,
    target: str,
    inputs: Sequence[str],
    group: str | None,
    coverage: float,
    seconds: float,
    seed: int,
    out: str | Path | None,
    report: str | Path | None,
    as_correction: Callable[[SurrogateFit], SurrogateFit] | None = None,
) -> SurrogateFit:
    """`as_correction` adds what is known of a correction to the findings, before they are reported."""
    results = read_results(read, target, inputs, group)
    try:
        fit = surrogates.fit_surrogate(
            results.columns,
            results.targets,
            target=target,
            units={name: each.unit for name, each in results.labels.items()} | {target: results.unit},
            headers={name: each.header for name, each in results.labels.items()},
            groups=results.groups,
            coverage=coverage,
            seconds=seconds,
            seed=seed,
        )
    except InputError as error:
        raise InputError(f"{read.source}: {error}") from None
    if out is not None:
        surrogates.write_surrogate(fit.surrogate, out)
    numbers = np.array(read.row_numbers or range(1, len(read.frame) + 1))[results.rows[fit.rows]]
    held_out = pd.DataFrame({"row": numbers, "actual": results.targets[fit.rows]})
    accuracy, found = fit.surrogate.accuracy, effects(fit.surrogate, results.columns)
    fitted = SurrogateFit(
        fit.surrogate,
        accuracy.rmse,
        accuracy.r_squared,
        accuracy.covered,
        held_out.assign(predicted=fit.predicted, low=fit.low, high=fit.high).sort_values(
            "row", ignore_index=True
        ),
        pd.DataFrame(
            [(one.input.name, one.share, findings.trend(one), findings.extent(one.input)) for one in found],
            columns=["input", "share", "trend", "data"],
        ),
        findings.summary(fit, results, group),
        results.notes + findings.notes(fit, results),
        findings.cautions(fit, results, as_correction is not None),
    )
    fitted = as_correction(fitted) if as_correction else fitted
    if report is not None:
        from loftsman.app.report.surrogate import write_surrogate_report

        write_surrogate_report(fitted, fit, found, read.source, Path(report))
    return fitted


def check_files(out: str | Path | None, report: str | Path | None, overwrite: bool) -> None:
    if out is not None and Path(out).is_dir():
        raise InputError(f"{out}: is a folder. Give --out the name of a file, such as resistance.json.")
    if out is not None and Path(out).suffix.lower() in (".csv", ".xlsx", *_PAGES):
        raise InputError(f"{out}: a surrogate is not a table or a page. End the name with .json.")
    if report is not None and Path(report).suffix.lower() not in _PAGES:
        raise InputError(f"{report}: a report is a web page. End the name with .html.")
    check_target(out, overwrite)
    check_target(report, overwrite)
