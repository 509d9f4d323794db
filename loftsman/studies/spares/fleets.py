"""The tables that describe a fleet of several machine models, or at several sites."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.studies.spares.cells import check_unique, folded, listed, numbers
from loftsman.studies.spares.columns import MOST_DAYS, optional, zero_if_blank
from loftsman.studies.spares.parts import Parts
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source
from loftsman.tables.table import quoted

MOST_MACHINES, MOST_GROUPS = 1_000_000, 50
_MACHINES = Column("machines", "integer", "-", ("number of machines", "count"))
_MODEL_COLUMNS = (
    Column("model", "text", synonyms=("machine model",)),
    _MACHINES,
    Column("output", synonyms=("output rate", "productivity"), required=False),
)
_SITE_COLUMNS = (
    Column("site", "text", synonyms=("terminal", "base")),
    _MACHINES,
    Column("shipping_days", unit="day", synonyms=("shipping time",)),
    zero_if_blank(Column("local_repair_share", unit="-")),
    optional(Column("local_repair_days", unit="day")),
)


@dataclass(frozen=True, eq=False)
class Models:
    """`output` is of one working machine, and `rows` are each model's rows of the parts list."""

    name: list[str]
    machines: Array
    output: Array | None
    rows: list[Array]
    notes: list[str]


@dataclass(frozen=True, eq=False)
class Sites:
    name: list[str]
    machines: Array
    shipping_days: Array
    local_repair_share: Array
    local_repair_days: Array
    notes: list[str]


def read_models(source: TableSource, parts: Parts, **reading: Any) -> Models:
    table, notes = _read_groups(source, _MODEL_COLUMNS, "fleet", **reading)
    names = list(table.frame["model"])
    position = {folded(name): row for row, name in enumerate(names)}
    owner = np.array([position.get(folded(model), -1) for model in parts.model])
    for row in np.flatnonzero(owner < 0)[:1].tolist():
        raise InputError(
            f"{parts.table.where(row, 'model')}: {quoted(parts.model[row])} is not a model of "
            f"{table.source}. {suggestion(parts.model[row], names)}"
        )
    for row in sorted(set(position.values()) - set(owner.tolist()))[:1]:
        raise InputError(
            f"{table.where(row, 'model')}: {quoted(names[row])} has no parts in {parts.table.source}. "
            "List its parts, or remove the row."
        )
    return Models(
        names,
        numbers(table, "machines", 1, MOST_MACHINES).astype(int),
        None if "output" in table.absent else numbers(table, "output", 1e-6, 1e12),
        [np.flatnonzero(owner == row) for row in range(len(names))],
        notes,
    )


def read_sites(source: TableSource, **reading: Any) -> Sites:
    table, notes = _read_groups(source, _SITE_COLUMNS, "table of sites", **reading)
    share, days = (
        numbers(table, "local_repair_share", 0, 1, blank=0),
        numbers(table, "local_repair_days", 0, MOST_DAYS),
    )
    for row in np.flatnonzero((share > 0) & np.isnan(days))[:1].tolist():
        raise InputError(f"{table.where(row)}: the site repairs parts itself. Give its local_repair_days.")
    if "local_repair_share" in table.absent and "local_repair_days" not in table.absent:
        raise InputError(f"{table.source}: has local_repair_days only. Add the column local_repair_share.")
    for row, name in enumerate(table.frame["site"]):
        if folded(name) == "depot":
            raise InputError(
                f"{table.where(row, 'site')}: the depot is no site. Remove the row or, if machines work "
                "there, give it another name and 0 shipping days."
            )
    return Sites(
        list(table.frame["site"]),
        numbers(table, "machines", 1, MOST_MACHINES).astype(int),
        numbers(table, "shipping_days", 0, MOST_DAYS),
        share,
        np.nan_to_num(days),
        notes,
    )


def _read_groups(
    source: TableSource, columns: tuple[Column, ...], name: str, **reading: Any
) -> tuple[Table, list[str]]:
    table = read_source(source, columns, name, MOST_GROUPS, **reading)
    check_unique(table, columns[0].name, "Merge the two rows, or name them apart.")
    unused = [f"{table.source}: these columns are not used: {listed(table.extra)}."] if table.extra else []
    return table, [*table.notes, *unused]
