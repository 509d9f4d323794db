"""Checks on a user's table that the built-in studies share. Each refuses the first row at fault."""

import numpy as np
from numpy.typing import ArrayLike

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.tables import Column, Table
from loftsman.tables.table import quoted

_MOST_LISTED = 12


def optional_column(name: str, unit: str, *synonyms: str) -> Column:
    """Numbers that a table may leave out, wholly or in some rows."""
    return Column(name, unit=unit, synonyms=synonyms, required=False, allow_blank=True)


def numbers_of(table: Table, name: str) -> Array:
    """NaN for a blank cell, and throughout if the table has no such column."""
    if name in table.absent:
        return np.full(len(table.frame), np.nan)
    return table.frame[name].to_numpy(float, na_value=np.nan)


def numbers_within(table: Table, column: Column, least: float, most: float) -> Array:
    numbers = numbers_of(table, column.name)
    unit = f" {column.unit}, or name your unit in the header" if column.unit else ""
    is_outside = (numbers < least) | (numbers > most)
    check_column(table, column.name, ~is_outside, f"Give {least:,} to {most:,}{unit}.")
    return numbers


def check_column(table: Table, name: str, is_valid: Array, way_out: str) -> None:
    for row in np.flatnonzero(~is_valid)[:1]:
        raise InputError(f"{table.where(int(row), name)}: is {table.frame[name].iloc[row]:g}. {way_out}")


def refuse_rows(table: Table, is_wrong: ArrayLike, fault: str, *, named_by: str) -> None:
    """`fault` follows the row's name, as in "has half a flange. Give both sizes"."""
    for row in np.flatnonzero(is_wrong)[:1]:
        raise InputError(f"{table.where(int(row))}: {quoted(table.frame[named_by].iloc[row])} {fault}")


def check_distinct(table: Table, name: str) -> None:
    fault = "stands twice. Give each row a name of its own."
    refuse_rows(table, table.frame[name].duplicated(), fault, named_by=name)


def unused_columns(table: Table) -> list[str]:
    """A note, if there are any."""
    if not table.extra:
        return []
    more = " and others" if len(table.extra) > _MOST_LISTED else ""
    return [f"{table.source}: these columns are not used: {', '.join(table.extra[:_MOST_LISTED])}{more}."]
