"""A spares plan for reading: on the console, and as one page that needs no script or network."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app import spares_wording as wording
from loftsman.app.run_folder import REPORT_NAME
from loftsman.app.spares_charts import charts
from loftsman.app.spares_results import PURCHASE_NAMES, lists_stocks
from loftsman.app.terminal import print_table, say
from loftsman.app.wording import figure, percent
from loftsman.models.reliability.simulation import Simulation
from loftsman.studies.spares.solving import Solution

_ROWS_PRINTED, _ROWS_ON_PAGE, _DRIVERS = 25, 300, 10


def print_plan(found: Solution, summary: dict[str, Any], purchases: pd.DataFrame, folder: Path) -> None:
    for note in summary["notes"]:
        say(f"Note: {note}")
    say(f"\n{wording.goal(found)}", "bold")
    if not found.reached:
        say(f"Out of reach. {summary['obstacle']}", "bold")
    say(wording.outcome(found))
    for line in _findings(found, summary):
        say(line)
    header, rows, count = _bought(purchases, _ROWS_PRINTED)
    if found.reached and rows:
        say()
        print_table(header, rows, right=range(header.index("buy"), len(header)))
        if count > len(rows):
            say(f"These are the dearest {len(rows)} of {count:,} lines.")
    if found.reached and (drivers := _drivers(found, purchases)[:3]):
        say(f"\nMost shortage comes from: {', '.join(f'{name} ({percent(s)})' for name, s, _ in drivers)}.")
    for other in [each for each in found.nearby if each.cost > found.point.cost and found.reached][:1]:
        more = wording.money(found.amount(other.cost - found.point.cost))
        gain = wording.share(other.availability)
        gain += "" if other.throughput is None else f" and throughput {figure(other.throughput, digits=6)}"
        say(f"{more} more would give {gain}: {wording.changes(found, other)}.")
    say()
    if found.reached:
        say(f"Purchase list: {folder / PURCHASE_NAMES[0]} and .xlsx")
    say(f"Report: {folder / REPORT_NAME}", "bold")


def write_report(path: Path, found: Solution, summary: dict[str, Any], purchases: pd.DataFrame) -> None:
    from loftsman.app.report.page import write_page

    header, rows, count = _bought(purchases, _ROWS_ON_PAGE)
    write_page(
        "spares.html",
        path,
        found=found,
        summary=summary,
        words=wording,
        findings=_findings(found, summary),
        header=header,
        rows=rows,
        lines=count,
        drivers=_drivers(found, purchases),
        points=sorted([found.point, *found.nearby], key=lambda point: point.cost),
        charts=charts(found),
        lists_stocks=lists_stocks(found),
    )


def _findings(found: Solution, summary: dict[str, Any]) -> list[str]:
    lines = [wording.optimality(found, summary["gap"])] if found.reached else []
    if groups := summary["availability_of"]:
        lines.append(
            f"Availability: {', '.join(f'{name} {wording.share(a)}' for name, a in groups.items())}."
        )
    if summary["exact_availability"] is not None:
        lines.append(wording.exact_check(found.point.availability, summary["exact_availability"]))
    if run := summary["simulation"]:
        lines.append(wording.replay(found.point.availability, Simulation(**run)))
    return lines


def _bought(purchases: pd.DataFrame, most: int) -> tuple[list[str], list[list[str]], int]:
    """The dearest lines, and how many there are. Stock that is only to be placed at sites counts too."""
    is_placed = "at depot" in purchases
    table = purchases[purchases["stock" if is_placed else "buy"] > 0].drop(columns="downtime_share")
    shown = table.sort_values("cost", ascending=False, kind="stable").head(most)
    rows = [
        [cell if isinstance(cell, str) else wording.money(cell) for cell in row]
        for row in shown.itertuples(index=False)
    ]
    return [name.replace("on_hand", "on hand") for name in table.columns], rows, len(table)


def _drivers(found: Solution, purchases: pd.DataFrame) -> list[tuple[str, float, int]]:
    shares, labels = purchases["downtime_share"].to_numpy(), found.parts.labels
    rows = np.argsort(-shares, kind="stable")[:_DRIVERS]
    return [(labels[row], float(shares[row]), int(found.point.stock[row])) for row in rows if shares[row] > 0]
