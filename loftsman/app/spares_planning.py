"""Planning the stock of spare parts."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from loftsman.app import spares_results as results
from loftsman.app.plan_folder import check_folder, cleared
from loftsman.app.run_folder import REPORT_NAME
from loftsman.app.spares_wording import cautions
from loftsman.errors import InputError
from loftsman.models.reliability import simulation
from loftsman.studies.spares.fleets import Models, Sites, read_models, read_sites
from loftsman.studies.spares.parts import Parts, read_parts
from loftsman.studies.spares.question import Question
from loftsman.studies.spares.solving import Solution, solve
from loftsman.tables.sources import TableSource


@dataclass(frozen=True, eq=False)
class SparesPlan:
    """`stock` includes what is on hand, and `cost` is that of the rest. `summary` is as in summary.json.

    If the goal is not `reached`, the figures are those of the nearest stock, and `summary["obstacle"]` says
    why. `gap` bounds the distance from the optimum, in the unit of what was optimised.
    """

    reached: bool
    cost: float
    availability: float
    gap: float | None
    stock: dict[str, int] = field(repr=False)
    purchases: pd.DataFrame = field(repr=False)
    front: pd.DataFrame = field(repr=False)
    summary: dict[str, Any] = field(repr=False)
    notes: list[str]
    _solution: Solution = field(repr=False)

    def stock_at(self, budget: float) -> dict[str, int]:
        """The best stock for another budget, such as a cost of `front`."""
        checked = Question(machines=1, budget=budget).budget
        if checked is None:
            raise InputError("stock_at needs a budget. Give an amount.")
        found = self._solution
        stock = found.planner.within(found.money.ticks(checked)).stock
        return dict(zip(found.parts.labels, stock.tolist(), strict=True))


def spares(
    table: TableSource,
    *,
    machines: int | None = None,
    budget: float | None = None,
    availability: float | None = None,
    repair_channels: int | None = None,
    rates: TableSource | None = None,
    voyage_days: float | None = None,
    sites: TableSource | None = None,
    fleet: TableSource | None = None,
    throughput: float | None = None,
    maximize: str | None = None,
    ships_per_year: float | None = None,
    handling_days: float | None = None,
    berths: int | None = None,
    ship_day_cost: float | None = None,
    holding_rate: float | None = None,
    simulate: bool = False,
    seed: int = 1,
    out: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> SparesPlan:
    """The best stock for a budget or a target. Files are written only if `out` names a folder."""
    question = Question(
        machines=machines,
        budget=budget,
        availability=availability,
        throughput=throughput,
        maximize=maximize,
        repair_channels=repair_channels,
        voyage_days=voyage_days,
        fleet=fleet,
        sites=sites,
        ships_per_year=ships_per_year,
        handling_days=handling_days,
        berths=berths,
        ship_day_cost=ship_day_cost,
        holding_rate=holding_rate,
        simulate=bool(simulate),
    )
    if out is not None:
        check_folder(Path(out), results.RESULT_NAMES, overwrite, [table, rates, fleet, sites])
    parts, models, places = read_fleet(table, rates, fleet, sites, voyage_days, encoding, decimal, sheet)
    found = solve(question, parts, models, places)
    run = _replayed(found, seed) if simulate and found.reached else None
    notes = [note for read in (parts, models, places) if read for note in read.notes]
    notes += cautions(found)
    if simulate and not found.reached:
        notes.append("There is no plan, so nothing was simulated.")
    purchases, groups = results.purchase_list(found)
    summary, front = results.summary_of(found, groups, run, notes), results.front_table(found)
    if out is not None:
        from loftsman.app.spares_report import write_report

        with cleared(Path(out), results.RESULT_NAMES, overwrite):
            changes = None if results.lists_stocks(found) else results.front_changes(found)
            results.write_results(
                Path(out), summary, front, results.with_own_columns(purchases, parts), changes
            )
            write_report(Path(out, REPORT_NAME), found, summary, purchases)
    headline = {name: summary[name] for name in ("reached", "cost", "availability", "gap", "stock")}
    return SparesPlan(
        **headline, purchases=purchases, front=front, summary=summary, notes=notes, _solution=found
    )


def read_fleet(
    table: TableSource,
    rates: TableSource | None,
    fleet: TableSource | None,
    sites: TableSource | None,
    voyage_days: float | None,
    encoding: str | None,
    decimal: str | None,
    sheet: str | None,
) -> tuple[Parts, Models | None, Sites | None]:
    reading = {"encoding": encoding, "decimal": decimal}
    parts = read_parts(
        table, rates=rates, by_model=fleet is not None, resupplied=voyage_days is None, sheet=sheet, **reading
    )
    models = None if fleet is None else read_models(fleet, parts, **reading)
    return parts, models, None if sites is None else read_sites(sites, **reading)


def _replayed(found: Solution, seed: int) -> simulation.Simulation:
    parts, asked = found.parts, found.question
    columns = (
        parts.per_machine,
        parts.failures_per_year,
        parts.turnaround_days,
        found.point.stock,
        parts.shape,
        parts.repairable,
    )
    replayed = [
        simulation.SimulatedPart(*row) for row in zip(*(each.tolist() for each in columns), strict=True)
    ]
    assert asked.machines is not None
    try:
        return simulation.simulate(replayed, asked.machines, repair_channels=asked.repair_channels, seed=seed)
    except InputError as error:
        raise InputError(f"{error} The plan itself needs no --simulate.") from None
