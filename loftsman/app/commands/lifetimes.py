"""The command lifetimes."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loftsman.app.commands.options import Decimal, Encoding, Overwrite, Sheet, number, numbers, option, pairs

if TYPE_CHECKING:
    from loftsman.app.lifetimes_findings import Findings

_ITEMS_SHOWN, _CAUTIONS_SHOWN = 20, 12
_UNITS = {
    "hours_per_year": "h", "shape": "-", "scale": "-", "planned_cost": "", "unplanned_cost": "",
    "planned_hours": "h", "unplanned_hours": "h",
}  # fmt: skip


def _number(help: str) -> Any:
    return option(help, metavar="X")


def _several(help: str, flag: str, metavar: str) -> Any:
    return option(f"{help} Repeatable.", flag, metavar=metavar)


def lifetimes(
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="TABLE", help="Lives (time, failed), dated work orders, or example.", show_default=False
        ),
    ] = None,
    out: Annotated[Path, option("The folder of results; by default runs/lifetimes.", metavar="DIR")] = Path(
        "runs/lifetimes"
    ),
    item: Annotated[str | None, option("Fit only this item, or name the only one.", metavar="NAME")] = None,
    columns: Annotated[
        list[str] | None, _several("The header of a column, or none.", "--column", "ROLE=HEADER")
    ] = None,
    time_unit: Annotated[str | None, option("Of lives: h, day, week, month or year.", metavar="UNIT")] = None,
    hours_per_year: Annotated[
        str | None, _number("A unit's running hours in a year; by default 8760.")
    ] = None,
    start: Annotated[
        str | None, option("When the log began; by default its first order.", metavar="DATE")
    ] = None,
    end: Annotated[str | None, option("When it ended; by default its last order.", metavar="DATE")] = None,
    date_order: Annotated[
        str | None, option("dmy, mdy or ymd, if it cannot be told.", metavar="ORDER")
    ] = None,
    machines: Annotated[
        int | None, option("The fleet, with machines that had no order.", metavar="N")
    ] = None,
    per_machine: Annotated[
        list[str] | None, _several("Units of an item on one machine.", "--per-machine", "ITEM=N")
    ] = None,
    new_at_start: Annotated[bool, option("Every unit was new at --start.", "--new-at-start")] = False,
    failure_types: Annotated[
        list[str] | None, _several("An order type that is a failure.", "--failure-type", "TYPE")
    ] = None,
    renewal_types: Annotated[
        list[str] | None, _several("One that renews a unit before it fails.", "--renewal-type", "TYPE")
    ] = None,
    shape: Annotated[str | None, _number("Take this Weibull shape as known.")] = None,
    scale: Annotated[str | None, _number("With --shape: plan overhauls without a table.")] = None,
    planned_cost: Annotated[str | None, _number("The cost of an overhaul.")] = None,
    unplanned_cost: Annotated[str | None, _number("The whole cost of a failure.")] = None,
    planned_hours: Annotated[str | None, _number("Working hours lost to an overhaul.")] = None,
    unplanned_hours: Annotated[str | None, _number("Working hours lost to a failure.")] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Fit lives and failure rates to a log, and plan overhauls."""
    options = dict(locals())
    from loftsman.app.lifetimes_fitting import investigate

    for name, unit in _UNITS.items():
        options[name] = number(options[name], f"--{name.replace('_', '-')}", unit)
    options["columns"] = pairs(columns, "--column", "date=Reported")
    options["per_machine"] = numbers(per_machine, "--per-machine", "Twistlock=8")
    _print(investigate(**options), out)


def _print(found: "Findings", out: Path) -> None:
    from loftsman.app.lifetimes_files import RATES_NAME, SET_ASIDE_NAME
    from loftsman.app.run_folder import REPORT_NAME
    from loftsman.app.terminal import print_table, say

    evidence = found.evidence
    for note in evidence.notes:
        say(f"Note: {note}")
    if reasons := Counter(reason.partition(" row ")[0] for _, reason, _ in evidence.set_aside):
        counts = "; ".join(f"{reason}: {count:,}" for reason, count in reasons.most_common())
        say(f"Note: {reasons.total():,} row(s) are set aside ({counts}). See {out / SET_ASIDE_NAME}.")
    if found.fits:
        say("\nWeibull lives, and the failures of one unit, with 95 % intervals", "bold")
        print_table(*found.fit_rows(_ITEMS_SHOWN), right=range(1, 5))
        if len(found.fits) > _ITEMS_SHOWN:
            say(f"These are the {_ITEMS_SHOWN} of {len(found.fits):,} items with most failures.")
    if found.plan:
        say(f"\n{found.plan.advice}", "bold")
        print_table(*found.policy_rows(), right=range(1, 5))
    say()
    for caution in evidence.cautions[:_CAUTIONS_SHOWN]:
        say(f"Caution: {caution}", "yellow")
    if (more := len(evidence.cautions) - _CAUTIONS_SHOWN) > 0:
        say(f"The report has {more:,} more caution(s).", "yellow")
    say(f"Report: {out / REPORT_NAME}")
    if any(fit.rate for fit in found.fits):
        say(f"For spares: --rates {out / RATES_NAME}")
