"""Fitting lives to failure records or work orders, and planning overhauls."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from loftsman.app.lifetimes_files import RESULT_NAMES, write_results
from loftsman.app.lifetimes_findings import Findings
from loftsman.app.lifetimes_items import HOURS_A_YEAR, Clock, ItemFit, fit_item
from loftsman.app.lifetimes_overhaul import Pair, pair, plan_overhauls
from loftsman.app.lifetimes_reading import read_evidence
from loftsman.app.plan_folder import check_folder, cleared
from loftsman.app.wording import figure
from loftsman.errors import InputError
from loftsman.knowledge.phrases import listed
from loftsman.models.reliability.weibull import LEAST_SHAPE, MOST_SHAPE
from loftsman.optim.quantities import is_number
from loftsman.studies.lifetimes.evidence import Evidence
from loftsman.studies.lifetimes.lives import LONGEST, SHORTEST
from loftsman.tables.sources import TableSource
from loftsman.tables.table import quoted

_MOST_MACHINES, _MOST_PER_MACHINE = 100_000, 100_000


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """`fits` has a row for each item; `shape` and `scale` are None unless there is just one.

    `rates`, `lives` and `set_aside` are the tables of those names. `overhaul` has a row for each policy, the
    advised one first. `notes` say what was assumed, and `cautions` why a figure may be wrong.
    """

    shape: float | None
    scale: float | None
    time_unit: str | None
    fits: pd.DataFrame
    rates: pd.DataFrame
    overhaul: pd.DataFrame
    lives: pd.DataFrame
    set_aside: pd.DataFrame
    notes: list[str]
    cautions: list[str]


def lifetimes(
    table: TableSource | None = None,
    *,
    item: str | None = None,
    columns: Mapping[str, str] | None = None,
    time_unit: str | None = None,
    hours_per_year: float | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    date_order: str | None = None,
    machines: int | None = None,
    per_machine: Mapping[str, float] | None = None,
    new_at_start: bool = False,
    failure_types: Sequence[str] = (),
    renewal_types: Sequence[str] = (),
    shape: float | None = None,
    scale: float | None = None,
    planned_cost: float | None = None,
    unplanned_cost: float | None = None,
    planned_hours: float | None = None,
    unplanned_hours: float | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Lifetimes:
    """The keywords are the command's options. Nothing is written without `out`."""
    found = investigate(**locals())
    return Lifetimes(
        found.shape,
        found.scale,
        found.clock.unit or None,
        found.fits_table(),
        found.rates_table(),
        found.overhaul_table(),
        found.evidence.lives,
        found.set_aside_table(),
        found.evidence.notes,
        found.evidence.cautions,
    )


def investigate(table: TableSource | None, **options: Any) -> Findings:
    """`lifetimes` with all its keywords, and with the detail that the command prints."""
    _check_numbers(options)
    costs = pair(options["planned_cost"], options["unplanned_cost"], "cost")
    hours = pair(options["planned_hours"], options["unplanned_hours"], "hours")
    shape, scale, out = options["shape"], options["scale"], options["out"]
    if table is None and (shape is None or scale is None or not (costs or hours)):
        raise InputError(
            "Give a TABLE of lives or work orders, or 'example'. To plan overhauls without one, give "
            "--shape and --scale with --planned-cost and --unplanned-cost, or --planned-hours and "
            "--unplanned-hours."
        )
    if table is not None and scale is not None:
        raise InputError("--scale states the life that a table would show. Give the table or --scale.")
    if out is not None:
        check_folder(Path(out), RESULT_NAMES, options["overwrite"], [table])
    evidence = read_evidence(table, options)
    clock = Clock(evidence.time_unit, options["hours_per_year"] or HOURS_A_YEAR)
    fits = [] if table is None else _fit(evidence, clock, shape)
    if len(fits) == 1 and fits[0].weibull:
        shape, scale = fits[0].weibull.shape.value, fits[0].weibull.scale.value
    elif fits:
        shape = None
    found = Findings(evidence, clock, fits, shape, scale)
    if costs or hours:
        found = _planned(found, costs, hours)
    _remark_on_time(found, options["hours_per_year"] is None, hours is not None)
    if out is not None:
        with cleared(Path(out), RESULT_NAMES, options["overwrite"]):
            write_results(found, Path(out))
    return found


def _check_numbers(options: Mapping[str, Any]) -> None:
    amounts = ("scale", "planned_cost", "unplanned_cost", "planned_hours", "unplanned_hours")
    limits = dict.fromkeys(amounts, (SHORTEST, LONGEST)) | {
        "shape": (LEAST_SHAPE, MOST_SHAPE),
        "hours_per_year": (1, 366 * 24),
    }
    for name, (low, high) in limits.items():
        if (value := options[name]) is not None and not (is_number(value) and low <= value <= high):
            raise InputError(
                f"--{name.replace('_', '-')} is {value}. Give a number from {low:g} to {high:g}."
            )
    counts = [("--machines", options["machines"], _MOST_MACHINES)]
    counts += [
        (f"--per-machine {name}", n, _MOST_PER_MACHINE) for name, n in (options["per_machine"] or {}).items()
    ]
    for flag, count, most in counts:
        if count is not None and not (is_number(count) and 1 <= count <= most and count % 1 == 0):
            raise InputError(f"{flag} is {figure(count)}. Give a whole number from 1 to {most:,}.")


def _fit(evidence: Evidence, clock: Clock, shape: float | None) -> list[ItemFit]:
    if not any(item.failures for item in evidence.items):
        if evidence.set_aside:
            reason = Counter(reason for _, reason, _ in evidence.set_aside).most_common(1)[0][0]
            row = min(row for row, its_reason, _ in evidence.set_aside if its_reason == reason)
            raise InputError(
                f"{evidence.source}: holds no failures that can be used. Rows were set aside, such as row "
                f"{row}, which {reason}. Check how failures are marked."
            )
        raise InputError(
            f"{evidence.source}: holds no failures, so nothing shows how long a life lasts. Check how "
            "failures are marked. If there have been none, use the maker's figure until there are."
        )
    fits = [fit_item(item, clock, shape) for item in evidence.items]
    # Units that cannot be told apart still give a sound rate, as do the items of a sparse log.
    if len(fits) == 1 and fits[0].problem and not fits[0].evidence.why_no_lives:
        raise InputError(
            f"{evidence.source}: no life can be fitted, because {fits[0].problem}. Add more records, or give "
            "--shape 1 to assume a constant failure rate."
        )
    if shape is not None:
        evidence.notes.append(f"The shape is held at {shape:g}, and the intervals take that as certain.")
    for fit in fits:
        cautions = [f"There is no Weibull fit, because {fit.problem}."] if fit.problem else []
        prefix = f"{fit.name}: " if len(fits) > 1 else ""
        evidence.cautions += [prefix + caution for caution in (*cautions, *fit.cautions)]
    return fits


def _planned(found: Findings, costs: Pair | None, hours: Pair | None) -> Findings:
    evidence = found.evidence
    if len(found.fits) > 1:
        names = listed(quoted(fit.name) for fit in found.fits)
        raise InputError(
            f"An overhaul's cost and duration belong to one item. Choose from {names} with --item."
        )
    if found.shape is None or found.scale is None:
        raise InputError(f"{evidence.source}: no overhaul can be planned, because {found.fits[0].problem}.")
    plan = plan_overhauls(found.shape, found.scale, found.clock, costs, hours)
    evidence.notes.append("An overhaul and a repair are each taken to make the unit as good as new.")
    intervals = [policy.interval for policy in plan.policies if policy.interval]
    for fit in found.fits:
        if (
            fit.weibull
            and fit.pattern == "no ageing shown"
            and fit.weibull.shape.low < fit.weibull.shape.high
        ):
            evidence.cautions.append(
                "The shape may be on either side of 1, so the records do not settle whether overhauls pay."
            )
        if intervals and max(intervals) > fit.evidence.records.time.max():
            evidence.cautions.append(
                "The overhaul interval lies beyond the oldest age seen, so it is extrapolated."
            )
    return replace(found, plan=plan)


def _remark_on_time(found: Findings, hours_assumed: bool, has_durations: bool) -> None:
    evidence, clock = found.evidence, found.clock
    if clock.in_a_year is None:
        if found.fits:
            evidence.cautions.append(
                f"There are no rates for spares, because the lives are in {quoted(clock.unit)}. Convert them "
                "to hours or days."
                if clock.unit
                else "There are no rates for spares, because the lives have no unit. Give --time-unit."
            )
        return
    matters = bool(found.fits) if clock.is_running_time else has_durations
    if matters and hours_assumed:
        effect = "rates are" if clock.is_running_time else "utilisation is"
        evidence.cautions.append(
            f"A unit is taken to run all {HOURS_A_YEAR:,} hours of a year. If it runs fewer, the {effect} "
            "too high: give --hours-per-year."
        )
    elif matters:
        evidence.notes.append(f"A unit runs {clock.hours_per_year:,g} hours a year.")
    elif not hours_assumed:
        evidence.notes.append("--hours-per-year has no effect here.")
    if found.fits and not clock.is_running_time and "began" not in evidence.lives:
        evidence.notes.append("The lives are taken as calendar time.")
