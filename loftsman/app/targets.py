"""The files that commands write: refusing one before any work is done, and keeping a table's own columns."""

from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from loftsman.errors import InputError
from loftsman.knowledge.networks.naming import label
from loftsman.tables import Column, Table, check_table_suffix
from loftsman.tables.headers import Matcher
from loftsman.tables.units import same_unit


def check_target(out: str | Path | None, overwrite: bool) -> None:
    if out is not None and Path(out).exists() and not overwrite:
        raise InputError(f"{out} exists already. Name another file, or replace it with --overwrite.")


def check_table_target(out: str | Path | None, overwrite: bool) -> None:
    if out is not None:
        check_table_suffix(out)
    check_target(out, overwrite)


def was_converted(table: Table, name: str, unit: str) -> bool:
    """Whether the header of a column that was read in `unit` names another."""
    header = table.headers.get(name, name)
    stated = Matcher([Column(name, unit=unit)]).candidates(header)
    typed = label(header).unit or next((match.unit for match in stated if match.unit), "")
    return bool(unit and typed) and not same_unit(typed, unit)


def free_header(header: str, table: Table, taken: Container[str], notes: list[str]) -> str:
    """What a user's column is called in a result that has columns of its own."""
    kept = header
    while kept in taken or (kept != header and kept in table.frame):
        kept = f"given_{kept}"
    if kept != header:
        notes.append(f"The table's own column '{header}' is kept as '{kept}'.")
    return kept


def beside_own_columns(
    table: Table, added: Mapping[str, Any], notes: list[str], units: Mapping[str, str]
) -> pd.DataFrame:
    """The user's columns under their own headers, and then the added ones.

    `units` are those that columns were read in. One whose header names another unit gets a true header.
    """
    own: dict[str, Any] = {}
    for name, column in table.frame.items():
        header = name if name in table.extra else table.headers.get(name, name)
        if was_converted(table, name, units.get(name, "")):
            header = f"{name} [{units[name]}]"
        kept = free_header(header, table, {*added, *own}, notes)
        is_whole = (
            column.dtype == float and ((column % 1 == 0) & (column.abs() < 2**53) | column.isna()).all()
        )
        own[kept] = (column.astype("Int64" if column.hasnans else "int64") if is_whole else column).array
    return pd.DataFrame(own | dict(added))
