"""Checking the cells of a spares problem's tables."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge import phrases
from loftsman.studies.table_checks import numbers_of
from loftsman.tables import Table
from loftsman.tables.table import quoted

_NAMES_LISTED = 5


def numbers(
    table: Table, name: str, least: float, most: float, *, blank: float = np.nan, way_out: str = ""
) -> Array:
    """A column within its limits. Blank cells, or all cells of an absent column, take the value `blank`."""
    values = numbers_of(table, name)
    for row in np.flatnonzero((values < least) | (values > most))[:1].tolist():
        value = values[row]
        fault = "is negative" if value < 0 else "is too small" if value < least else "is too large"
        way_out = way_out or f"Give a number from {least:g} to {most:,.0f}."
        raise InputError(f"{table.where(row, name)}: {value:g} {fault}. {way_out}")
    return np.where(np.isnan(values), blank, values)


def folded(name: str) -> str:
    """Names that differ only in case or spacing are the same name."""
    return " ".join(name.casefold().split())


def listed(names: Iterable[str]) -> str:
    return phrases.listed(map(quoted, names), _NAMES_LISTED)


def check_unique(table: Table, name: str, way_out: str, within: Sequence[Hashable] | None = None) -> None:
    seen: dict[Hashable, int] = {}
    for row, text in enumerate(table.frame[name]):
        first = seen.setdefault((folded(text), None if within is None else within[row]), row)
        if first != row:
            raise InputError(
                f"{table.where(row, name)}: {quoted(text)} is a duplicate of row "
                f"{table.row_numbers[first]}. {way_out}"
            )
