"""The command spares."""

from pathlib import Path
from typing import Annotated

import typer

from loftsman.app.commands.options import (
    NOTHING_FEASIBLE,
    Decimal,
    Encoding,
    Overwrite,
    Sheet,
    number,
    option,
)


def spares(
    table: Annotated[
        str,
        typer.Argument(
            metavar="TABLE",
            help="A parts list with item, per_machine, failures_per_year, turnaround_days and price, "
            "or the invented example container-cranes.",
        ),
    ],
    machines: Annotated[int | None, option("How many like machines the stock serves.", metavar="N")] = None,
    budget: Annotated[str | None, option("Get the most for this money.", metavar="X")] = None,
    availability: Annotated[str | None, option("Reach this at least cost, as 0.98.", metavar="A")] = None,
    repair_channels: Annotated[
        int | None, option("Repairs that can go on at once; by default any number.", metavar="C")
    ] = None,
    rates: Annotated[
        Path | None, option("Take failure rates from this table, or a folder of lifetimes.", metavar="FILE")
    ] = None,
    voyage_days: Annotated[
        str | None, option("No resupply for so long: plan the chance of no shortage.", metavar="DAYS")
    ] = None,
    sites: Annotated[
        Path | None, option("A depot's sites: site, machines, shipping_days.", metavar="FILE")
    ] = None,
    fleet: Annotated[Path | None, option("Machine models: model, machines, output.", metavar="FILE")] = None,
    throughput: Annotated[str | None, option("With --fleet: reach this at least cost.", metavar="X")] = None,
    maximize: Annotated[
        str | None, option("What the budget buys: availability, or with --fleet throughput.", metavar="NAME")
    ] = None,
    ships_per_year: Annotated[
        str | None, option("Minimise the cost of spares and ships; needs the next four.", metavar="N")
    ] = None,
    handling_days: Annotated[
        str | None, option("A ship's mean time at the berth if all machines work.", metavar="DAYS")
    ] = None,
    berths: Annotated[int | None, option("How many ships are handled at once.", metavar="N")] = None,
    ship_day_cost: Annotated[str | None, option("The cost of a ship's day in port.", metavar="X")] = None,
    holding_rate: Annotated[
        str | None, option("A spare's yearly cost as a share of its price.", metavar="R")
    ] = None,
    simulate: Annotated[
        bool, option("Check the plan by simulation. Not for a voyage, sites or --fleet.", "--simulate")
    ] = False,
    seed: Annotated[int, option("Random seed of the simulation.", metavar="N")] = 1,
    out: Annotated[
        Path | None, option("The folder of results; by default runs/spares.", metavar="DIR")
    ] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Choose the spare parts to stock, for a budget or a target availability."""
    from loftsman.app import spares_planning
    from loftsman.app.run_folder import default_folder
    from loftsman.app.spares_report import print_plan

    folder = out or default_folder("spares", reuse=overwrite)
    plan = spares_planning.spares(
        table,
        machines=machines,
        budget=number(budget, "--budget", ""),
        availability=number(availability, "--availability", "-"),
        repair_channels=repair_channels,
        rates=rates,
        voyage_days=number(voyage_days, "--voyage-days", "day"),
        sites=sites,
        fleet=fleet,
        throughput=number(throughput, "--throughput", ""),
        maximize=maximize,
        ships_per_year=number(ships_per_year, "--ships-per-year", "-"),
        handling_days=number(handling_days, "--handling-days", "day"),
        berths=berths,
        ship_day_cost=number(ship_day_cost, "--ship-day-cost", ""),
        holding_rate=number(holding_rate, "--holding-rate", "-"),
        simulate=simulate,
        seed=seed,
        out=folder,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    print_plan(plan._solution, plan.summary, plan.purchases, folder)
    if not plan.reached:
        raise typer.Exit(NOTHING_FEASIBLE)
