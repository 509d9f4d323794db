"""A user's cranes and grabs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.studies.bulk_terminal.parameters import CRANE_TYPES, DENSITIES, GRAB_TYPES
from loftsman.studies.spares.cells import check_unique, listed, numbers
from loftsman.studies.table_checks import optional_column
from loftsman.tables import Column, Table, read_table

MOST_ROWS = 300
CAPACITIES, HOIST_SPEEDS, VOLUMES = (1, 300), (10, 400), (0.2, 150)


_PRICE = optional_column("price", "", "cost", "unit price")
_CRANE = Column("crane", "text", synonyms=("name", "model"))
_CRANE_TYPE = Column("type", "choice", synonyms=("crane type", "kind"), choices=tuple(CRANE_TYPES))
_CRANE_FIGURES = {
    Column("capacity", unit="t", synonyms=("crane capacity", "swl")): CAPACITIES,
    Column("hoist_speed", unit="m/min", synonyms=("hoisting speed",)): HOIST_SPEEDS,
    _PRICE: (0, 1e12),
    optional_column("transfer_time", "s", "swing time"): (1, 300),
    optional_column("overlap", "-"): (0, 1),
}
_GRAB = Column("grab", "text", synonyms=("name", "model"))
_GRAB_TYPE = Column("type", "choice", synonyms=("grab type", "kind"), choices=tuple(GRAB_TYPES))
_GRAB_FIGURES = {
    Column("volume", unit="m3", synonyms=("grab volume", "capacity")): VOLUMES,
    Column("mass", unit="t", synonyms=("grab mass", "weight", "dead weight")): (0.1, 200),
    _PRICE: (0, 1e12),
    optional_column("fill", "-", "fill factor"): (0.1, 1),
    optional_column("max_density", "t/m3", "rated density", "bulk density", "density"): DENSITIES,
}


@dataclass(frozen=True, eq=False)
class Catalogue:
    """A figure that the table leaves out is NaN."""

    names: list[str]
    columns: dict[str, Array]
    notes: list[str]

    def rows(self, chosen: Array) -> dict[str, Array]:
        order = np.argsort(self.names)
        rows = order[np.searchsorted(np.array(self.names)[order], chosen)]
        return {name: column[rows] for name, column in self.columns.items()}


def read_cranes(path: str | Path) -> Catalogue:
    return _read(path, _CRANE, _CRANE_TYPE, _CRANE_FIGURES)


def read_grabs(path: str | Path) -> Catalogue:
    return _read(path, _GRAB, _GRAB_TYPE, _GRAB_FIGURES)


def invented(table: Table) -> list[str]:
    is_invented = "source" in table.frame and (table.frame["source"] == "invented").any()
    return [f"{table.source} holds invented figures. Buy nothing on the strength of them."] * int(is_invented)


def _read(
    path: str | Path, name: Column, kind: Column, figures: Mapping[Column, tuple[float, float]]
) -> Catalogue:
    table = read_table(path, [name, kind, *figures])
    if len(table.frame) > MOST_ROWS:
        raise InputError(
            f"{table.source}: has {len(table.frame):,} rows; the limit is {MOST_ROWS}. Keep the likely ones."
        )
    check_unique(table, name.name, "Name them apart.")
    columns = {column.name: numbers(table, column.name, *span) for column, span in figures.items()}
    notes = [*table.notes, *invented(table)]
    if unused := [header for header in table.extra if header != "source"]:
        notes.append(f"{table.source}: these columns are not used: {listed(unused)}.")
    names = table.frame[name.name].tolist()
    if unpriced := [names[row] for row in np.flatnonzero(np.isnan(columns["price"]))]:
        notes.append(f"{table.source}: the price is estimated from the parameters for {listed(unpriced)}.")
    return Catalogue(names, columns | {"type": table.frame["type"].to_numpy(dtype=str)}, notes)
