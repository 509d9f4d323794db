"""A catalogue of engines."""

from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.ship.engine_layout import LayoutField
from loftsman.studies.table_checks import check_column, check_distinct, numbers_of, optional_column
from loftsman.tables import Column, read_table

_MOST_ENGINES = 200
_COLUMNS = [
    Column("engine", "text", synonyms=("name", "type", "model", "engine type")),
    Column("max_power", unit="kW", synonyms=("l1 power", "r1 power", "power", "mcr")),
    Column("derated_power", unit="kW", synonyms=("l2 power", "r2 power")),
    Column("max_rpm", unit="rpm", synonyms=("l1 rpm", "r1 rpm", "l1 speed", "r1 speed", "max speed")),
    Column("min_rpm", unit="rpm", synonyms=("l3 rpm", "r3 rpm", "l3 speed", "r3 speed", "min speed")),
    Column("sfc", unit="g/kWh", synonyms=("sfoc", "bsfc", "l1 sfc", "l1 sfoc")),
    Column("derated_sfc", unit="g/kWh", synonyms=("derated sfoc", "l2 sfc", "l2 sfoc")),
    Column("mass", unit="t", synonyms=("weight", "dry mass")),
    optional_column("price", "USD", "cost"),
]


@dataclass(frozen=True, eq=False)
class Engines:
    """`figures` has the table's columns of numbers. A price that is not given is NaN."""

    names: Array
    figures: dict[str, Array]
    notes: tuple[str, ...]

    def rows_of(self, names: Array) -> Array:
        order = np.argsort(self.names)
        return order[np.searchsorted(self.names[order], names)]

    def field(self, rows: Array) -> LayoutField:
        return LayoutField(*(self.figures[one.name][rows] for one in fields(LayoutField)))


def read_engines(path: str | Path) -> Engines:
    table = read_table(path, _COLUMNS)
    frame, notes = table.frame, list(table.notes)
    if len(frame) > _MOST_ENGINES:
        raise InputError(f"{table.source}: has more than {_MOST_ENGINES} engines. Keep the likely sizes.")
    check_distinct(table, "engine")
    figures = {column.name: numbers_of(table, column.name) for column in _COLUMNS[1:]}
    power, rpm, sfc, price = (figures[name] for name in ("max_power", "max_rpm", "sfc", "price"))
    for name, low, high, way_out in [
        ("max_power", 100, 150_000, "Give the whole engine's power, 100 to 150,000 kW."),
        ("derated_power", 0.3 * power, 0.999 * power, "Give the least rating at max_rpm, below max_power."),
        ("max_rpm", 30, 600, "Give 30 to 600 rpm. For a geared engine give the speed of the propeller."),
        ("min_rpm", 0.3 * rpm, 0.999 * rpm, "Give the least speed of a rating, below max_rpm."),
        ("sfc", 100, 500, "Give 100 to 500 g/kWh."),
        ("derated_sfc", 0.8 * sfc, 1.2 * sfc, "Give g/kWh, within a fifth of sfc."),
        ("mass", 0.001 * power, 0.15 * power, "Give tonnes, from 1 to 150 kg for each kW."),
    ]:
        check_column(table, name, (figures[name] >= low) & (figures[name] <= high), way_out)
    is_credible = np.isnan(price) | ((price >= 10 * power) & (price <= 10_000 * power))
    check_column(table, "price", is_credible, "Give the whole engine's price in USD, or leave it blank.")
    if 0 < (unpriced := int(np.isnan(price).sum())) < len(price):
        notes.append(f"{table.source}: {unpriced} engine(s) have no price, and are priced by their mass.")
    return Engines(np.array(frame["engine"].tolist()), figures, tuple(notes))
