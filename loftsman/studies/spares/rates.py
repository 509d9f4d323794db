"""Failure rates from another table, such as the one that `lifetimes` writes."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.studies.lifetimes import evidence
from loftsman.studies.spares import columns
from loftsman.studies.spares.cells import check_unique, folded, listed, numbers
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source
from loftsman.tables.table import quoted

_COLUMNS = (
    Column("item", "text", synonyms=("part", "part name", "spare part", "component", "part number")),
    columns.optional(columns.RATE, required=True),
    columns.optional(columns.PER_MACHINE),
    columns.SHAPE,
    Column("rate_basis", "text", required=False, allow_blank=True),
)


@dataclass(frozen=True, eq=False)
class Rates:
    """One element for each row of the parts list, and NaN where the table says nothing."""

    failures_per_year: Array
    shape: Array
    notes: list[str]


def read_rates(source: TableSource, parts: Table, **reading: Any) -> Rates:
    """Every part must have a rate here or in its own row."""
    table = _read(source, reading)
    check_unique(table, "item", "Keep one rate for each item.")
    given, names = numbers(table, "failures_per_year", 0, columns.MOST_RATE), list(table.frame["item"])
    rated = np.flatnonzero(~np.isnan(given)).tolist()
    rows, items = _matching(parts, names, rated), parts.frame["item"].to_numpy(dtype=object)
    found, own = rows >= 0, ~np.isnan(numbers(parts, "failures_per_year", 0, columns.MOST_RATE))
    if not found.any():
        raise InputError(
            f"{table.source}: has a rate for no item of {parts.source}. Its items are {listed(names)}. "
            "Use the same names in both, or give the list a column 'part number' that holds these."
        )
    for row in np.flatnonzero(~found & ~own)[:1].tolist():
        raise InputError(
            f"{parts.where(row, 'failures_per_year')}: {quoted(items[row])} has no rate, here or in "
            f"{table.source}. Fill it in, or use a name that has one. "
            f"{suggestion(items[row], [names[known] for known in rated])}"
        )
    note = f"{table.source} gives the failure rates of {found.sum():,} of the {len(items):,} parts"
    note += f", in place of the list's own for {listed(items[found & own])}" * bool((found & own).any())
    notes = [*table.notes, f"{note}."]
    if strangers := [names[row] for row in sorted(set(rated) - set(rows.tolist()))]:
        notes.append(f"{table.source}: these items are not in the parts list: {listed(strangers)}.")
    sharers = _units_sharing(table, parts, rows)
    if (is_shared := sharers > 1).any():
        notes.append(
            f"{table.source} takes a machine to carry one unit of {listed(items[is_shared])}, and the parts "
            "list has more. A machine's failures are shared among its units, and the shape is not used. "
            "Fit the log again with --per-machine if several may have failed on one day."
        )
    shapes = numbers(table, "shape", 0.1, 50)[rows]
    return Rates(
        np.where(found, given[rows] / sharers, np.nan), np.where(found & ~is_shared, shapes, np.nan), notes
    )


def _read(source: TableSource, reading: dict[str, Any]) -> Table:
    if isinstance(source, str | Path) and Path(source).is_dir():
        if not Path(source, "rates.csv").is_file():
            raise InputError(f"{source}: holds no rates.csv. Give --rates a table or a folder of lifetimes.")
        source = Path(source, "rates.csv")
    # What `lifetimes` wrote is plain, and need not be in the decimal mark or code page of the parts list.
    try:
        return read_source(source, _COLUMNS, "table of rates")
    except InputError:
        return read_source(source, _COLUMNS, "table of rates", **reading)


def _matching(parts: Table, names: Sequence[str], rated: list[int]) -> Array:
    """Each part's row among the rates, or -1. A log may know a part by its name or by its number."""
    rows = np.full(len(parts.frame), -1)
    for fold in (folded, evidence.folded):
        row_of = {fold(names[row]): row for row in rated}
        for column in (name for name in columns.NAMES if name in parts.frame):
            taken = set(rows.tolist())
            found = (row_of.get(fold(text), -1) if text else -1 for text in parts.frame[column])
            rows = np.where(rows < 0, [-1 if row in taken else row for row in found], rows)
    owner: dict[int, int] = {}
    items = [folded(item) for item in parts.frame["item"]]
    for part in np.flatnonzero(rows >= 0).tolist():
        if items[first := owner.setdefault(rows[part], part)] != items[part]:
            raise InputError(
                f"{parts.where(part)}: the rate of {quoted(names[rows[part]])} may be this part's or that of "
                f"row {parts.row_numbers[first]}. Name the two apart in both tables."
            )
    return rows


def _units_sharing(table: Table, parts: Table, rows: Array) -> Array:
    """A log that was not told of a machine's several units has charged all their failures to one."""
    assumed = np.where(rows >= 0, numbers(table, "per_machine", 1, columns.MOST_FITTED)[rows], np.nan)
    fitted = numbers(parts, "per_machine", 1, columns.MOST_FITTED)
    differs = ~np.isnan(assumed) & (assumed != fitted)
    for part in np.flatnonzero(differs).tolist():
        row, item = int(rows[part]), quoted(table.frame["item"].iloc[rows[part]])
        is_from_shape = "rate_basis" in table.frame and table.frame["rate_basis"].iloc[row] == "mean life"
        if assumed[part] > 1 or is_from_shape or np.ptp(fitted[rows == row]):
            raise InputError(
                f"{parts.where(part, 'per_machine')}: is {fitted[part]:g}, but the rate of {item} in "
                f"{table.source} was worked out for {assumed[part]:g} on a machine. Correct the list, or fit "
                "the log again with --per-machine. If the rate is right for one unit, clear its per_machine."
            )
    return np.where(differs, fitted, 1.0)
