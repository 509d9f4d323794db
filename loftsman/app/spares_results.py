"""The tables and the summary of a spares plan."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app import spares_wording as wording
from loftsman.app.plan_folder import FORMAT_VERSION, write_summary
from loftsman.app.run_folder import FRONT_NAME, REPORT_NAME, SUMMARY_NAME
from loftsman.models.reliability.simulation import Simulation
from loftsman.studies.spares.network import Network
from loftsman.studies.spares.parts import Parts
from loftsman.studies.spares.several_models import SeveralModels
from loftsman.studies.spares.solving import Solution
from loftsman.tables import write_table

PURCHASE_NAMES = ("purchase_list.csv", "purchase_list.xlsx")
CHANGES_NAME = "front_changes.csv"
# The workbook is the likeliest to be open in another program, so it is the first to be replaced.
RESULT_NAMES = (*PURCHASE_NAMES[::-1], REPORT_NAME, CHANGES_NAME, FRONT_NAME, SUMMARY_NAME)
_MOST_STOCK_COLUMNS, _MOST_STOCK_CELLS = 200, 1_000_000


def purchase_list(found: Solution) -> tuple[pd.DataFrame, dict[str, float]]:
    """A row for each part, and the availability of each model or site."""
    parts, point, planner = found.parts, found.point, found.planner
    buy = point.stock - parts.on_hand
    columns: dict[str, Any] = {"model": parts.model} if isinstance(planner, SeveralModels) else {}
    columns |= {
        "item": parts.item,
        **{header: column.to_numpy() for header, column in parts.other_names.items()},
        "buy": buy,
        "price": parts.price,
        "cost": found.money.amount(buy * found.money.prices),
        "on_hand": parts.on_hand,
        "stock": point.stock,
        "downtime_share": planner.downtime(point).round(6),
    }
    groups: dict[str, float] = {}
    if isinstance(planner, SeveralModels):
        groups = dict(zip(planner.models.name, planner.availabilities(point.stock).tolist(), strict=True))
    if isinstance(network := found.supply, Network):
        units, availabilities = network.placed(point.stock)
        columns |= {f"at {name}": units[:, k] for k, name in enumerate(["depot", *network.sites.name])}
        groups = dict(zip(network.sites.name, availabilities.tolist(), strict=True))
    return pd.DataFrame(columns), groups


def with_own_columns(purchases: pd.DataFrame, parts: Parts) -> pd.DataFrame:
    """A buyer needs the list's suppliers, bins and currency too."""
    table = parts.table
    names = [name for name in table.frame if name in table.extra or name == "currency"]
    own = table.frame[names].reset_index(drop=True).rename(columns=table.headers)
    return purchases.join(own.rename(columns={name: f"{name} (parts list)" for name in purchases}))


def lists_stocks(found: Solution) -> bool:
    """Whether front.csv has room for a column for each part."""
    count = len(found.parts)
    return count <= _MOST_STOCK_COLUMNS and count * len(found.curve.cost) <= _MOST_STOCK_CELLS


def front_changes(found: Solution) -> pd.DataFrame:
    """The stock at each point of the curve, for the parts in which it differs from the point before."""
    curve, labels = found.curve, np.array(found.parts.labels, dtype=object)
    step, before = max(_MOST_STOCK_CELLS // len(labels), 1), np.full((1, len(labels)), -1)
    pieces = []
    for points in np.split(np.arange(len(curve.cost)), range(step, len(curve.cost), step)):
        stocks = curve.stocks(points)
        rows, parts = np.nonzero(np.diff(stocks, axis=0, prepend=before))
        cost, before = found.money.amount(curve.cost[points[rows]]), stocks[-1:]
        pieces.append(pd.DataFrame({"cost": cost, "item": labels[parts], "stock": stocks[rows, parts]}))
    return pd.concat(pieces, ignore_index=True)


def front_table(found: Solution) -> pd.DataFrame:
    curve, parts = found.curve, found.parts
    table = pd.DataFrame({"cost": found.money.amount(curve.cost), "availability": curve.availability})
    if curve.throughput is not None:
        table["throughput"] = curve.throughput
    if port := found.question.port:
        yearly = port.yearly_cost(table["cost"].to_numpy(), curve.availability)
        table["yearly_cost"] = np.where(np.isinf(yearly), np.nan, yearly)
    if not lists_stocks(found):
        return table
    stocks = curve.stocks(np.arange(len(table)))
    return table.join(pd.DataFrame(stocks, columns=[f"stock: {label}" for label in parts.labels]))


def gap_of(found: Solution) -> float:
    return found.amount(found.point.gap) if found.question.objective == "cost" else float(found.point.gap)


def summary_of(
    found: Solution, groups: dict[str, float], run: Simulation | None, notes: list[str]
) -> dict[str, Any]:
    asked, point, labels = found.question, found.point, found.parts.labels
    cost, port = found.amount(point.cost), asked.port if found.reached else None
    bought = zip(labels, (point.stock - found.parts.on_hand).tolist(), strict=True)
    network = found.supply
    exact = (
        network.exact_availability(network.placed(point.stock)[0]) if isinstance(network, Network) else None
    )
    return {
        "format": FORMAT_VERSION,
        "asked": {
            name: str(value) if isinstance(value, Path) else value
            for name, value in vars(asked).items()
            if isinstance(value, int | float | str | Path) and value is not False
        },
        "objective": asked.objective,
        "reached": found.reached,
        "obstacle": None if found.reached else wording.obstacle(found),
        "cost": cost,
        "availability": point.availability,
        "measure": wording.measure(found),
        "throughput": point.throughput,
        "yearly_cost": port and float(port.yearly_cost(cost, point.availability)),
        "gap": gap_of(found) if found.reached else None,
        "ceiling": found.planner.ceiling,
        "availability_of": groups,
        "exact_availability": exact,
        "stock": dict(zip(labels, point.stock.tolist(), strict=True)),
        "buy": {label: count for label, count in bought if count and found.reached},
        "front_size": len(found.curve.cost),
        "front_complete": found.curve.is_complete,
        "simulation": run and asdict(run),
        "notes": notes,
        "assumptions": wording.assumptions(found),
    }


def write_results(
    folder: Path,
    summary: dict[str, Any],
    front: pd.DataFrame,
    purchases: pd.DataFrame,
    changes: pd.DataFrame | None = None,
) -> None:
    write_table(front, folder / FRONT_NAME)
    if changes is not None:
        write_table(changes, folder / CHANGES_NAME)
    for name in PURCHASE_NAMES if summary["reached"] else ():
        write_table(purchases, folder / name)
    write_summary(folder, summary)
