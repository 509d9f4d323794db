"""A user's spectrum of loads or stresses, and catalogue of steels."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.studies.table_checks import check_column, check_distinct, numbers_of, optional_column
from loftsman.tables import Column, Table, read_table

_MOST_STEPS, _MOST_STEELS = 1_000, 100
_LEVELS = [
    Column("load", unit="-", synonyms=("relative load", "load ratio"), required=False),
    Column("stress", unit="MPa", synonyms=("stress amplitude", "amplitude"), required=False),
    Column("stress_range", unit="MPa", synonyms=("range",), required=False),
]
_COUNTS = [
    Column("cycles", unit="-", synonyms=("count", "turns", "number of cycles"), required=False),
    Column("share", unit="-", synonyms=("fraction", "share of cycles"), required=False),
]
_STEEL_COLUMNS = [
    Column("steel", "text", synonyms=("material", "grade", "name")),
    Column("tensile_strength", unit="MPa", synonyms=("rm", "uts", "ultimate strength")),
    Column("yield_strength", unit="MPa", synonyms=("re", "fy", "yield stress")),
    optional_column("notch_sensitivity", "-"),
    Column("price", synonyms=("cost", "price per kg")),
]


@dataclass(frozen=True, eq=False)
class Spectrum:
    """`levels` are stress amplitudes in MPa if `is_stress`, and else shares of the full rope pull."""

    levels: Array
    shares: Array
    is_stress: bool
    cycles: float | None  # in all, if the table counts them
    table: Table


@dataclass(frozen=True, eq=False)
class Steels:
    names: list[str]
    tensile_strength: Array
    yield_strength: Array
    notch_sensitivity: Array
    price: Array
    notes: tuple[str, ...]


def read_spectrum(path: str | Path) -> Spectrum:
    table = read_table(path, [*_LEVELS, *_COUNTS])
    if len(table.frame) > _MOST_STEPS:
        raise InputError(f"{table.source}: has more than {_MOST_STEPS:,} steps. Gather them into classes.")
    level, count = _one_of(table, _LEVELS), _one_of(table, _COUNTS)
    levels, counts = table.frame[level].to_numpy(float), table.frame[count].to_numpy(float)
    if level == "load":
        way_out = "Give a share of the full rope pull from 0 to 3, or write it as 80%."
        check_column(table, level, (levels >= 0) & (levels <= 3), way_out)
    else:
        check_column(table, level, (levels >= 0) & (levels <= 3000), "Give 0 to 3,000 MPa.")
    check_column(table, count, (counts >= 0) & (counts <= 1e12), "Give 0 to 1e12.")
    total, occurs = float(counts.sum()), counts > 0
    if not (levels[occurs] > 0).any():
        raise InputError(f"{table.source}: no step has both {level} and {count} above 0. Add one.")
    if count == "share" and min(abs(total - 1), abs(total / 100 - 1)) > 0.011:
        raise InputError(f"{table.source}: the shares add up to {total:g}. Make them add up to 1, or 100%.")
    amplitudes = levels / 2 if level == "stress_range" else levels
    cycles = total if count == "cycles" else None
    return Spectrum(amplitudes[occurs], counts[occurs] / total, level != "load", cycles, table)


def _one_of(table: Table, columns: list[Column]) -> str:
    names = [column.name for column in columns]
    found = [name for name in names if name not in table.absent]
    if not found:
        raise InputError(f"{table.source}: has no column {' or '.join(map(repr, names))}. Add one.")
    if len(found) > 1:
        raise InputError(f"{table.source}: has the columns {' and '.join(map(repr, found))}. Keep one.")
    return found[0]


def read_steels(path: str | Path) -> Steels:
    table = read_table(path, _STEEL_COLUMNS)
    frame, header = table.frame, table.headers.get("price", "price")
    if re.search(r"/|per[ _]", header.lower()) and not re.search("kg|кг", header.lower()):
        raise InputError(f"{table.source}: the column '{header}' is not by the kg. Give the price of a kg.")
    if len(frame) > _MOST_STEELS:
        raise InputError(f"{table.source}: has more than {_MOST_STEELS} steels. Keep those in stock.")
    check_distinct(table, "steel")
    tensile, proof, price = (
        frame[name].to_numpy(float) for name in ("tensile_strength", "yield_strength", "price")
    )
    sensitivity = np.nan_to_num(numbers_of(table, "notch_sensitivity"), nan=1)
    for name, is_valid, way_out in [
        ("tensile_strength", (tensile >= 250) & (tensile <= 2500), "Give 250 to 2,500 MPa."),
        ("yield_strength", (proof >= 150) & (proof <= tensile), "Give 150 MPa up to the tensile strength."),
        ("notch_sensitivity", (sensitivity >= 0) & (sensitivity <= 1), "Give 0 to 1, or leave it blank."),
        ("price", (price > 0) & (price <= 1e9), "Give the price of a kg, above 0."),
    ]:
        check_column(table, name, is_valid, way_out)
    return Steels(frame["steel"].tolist(), tensile, proof, sensitivity, price, table.notes)
