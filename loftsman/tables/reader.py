"""Reading a user's table from a file or from memory."""

from __future__ import annotations

import datetime
import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from loftsman.errors import InputError
from loftsman.tables.conversion import Converter
from loftsman.tables.csv_grid import csv_grid
from loftsman.tables.decoding import OLD_OFFICE_SIGNATURE, ZIP_SIGNATURE, decode, read_bytes
from loftsman.tables.grid import MOST_FILE_BYTES, Cell, Date, Grid, cell_text, check_rows, column_letters
from loftsman.tables.headers import Matcher, header_text
from loftsman.tables.layout import Layout, find_layout
from loftsman.tables.table import Column, Reading, Table, quoted
from loftsman.tables.xlsx_grid import xlsx_grid

if TYPE_CHECKING:
    import pandas as pd

_reads: ContextVar[list[tuple[Table, Sequence[Column]]]] = ContextVar("reads")


@contextmanager
def recorded_reads() -> Iterator[list[tuple[Table, Sequence[Column]]]]:
    """Collects each file that is read within the block, with the columns that were wanted of it."""
    token = _reads.set([])
    try:
        yield _reads.get()
    finally:
        _reads.reset(token)


def read_table(
    path: str | Path, columns: Sequence[Column] = (), most_rows: int | None = None, **options: Unpack[Reading]
) -> Table:
    """Read a delimited text file or an Excel workbook, and check and convert the wanted `columns`."""
    if (decimal := options.get("decimal")) not in (None, ".", ","):
        raise InputError(f"{path}: --decimal must be '.' or ',', not {quoted(str(decimal))}.")
    matcher = Matcher(columns)
    grid = grid_of_file(path, matcher, options, most_rows)
    layout = find_layout(grid, matcher)
    check_rows(layout.source, len(layout.row_numbers), most_rows, are_data=True)
    has_commas, is_text = grid.separator == ",", grid.separator is not None
    converter = Converter(layout, options, points_by_default=has_commas, escaped=is_text)
    table = _assemble(layout, matcher, converter.wanted, converter.extra)
    table = replace(
        table, stated_units=converter.stated_units(), options=options, points_by_default=has_commas
    )
    _reads.get([]).append((table, columns))
    return table


def from_frame(frame: pd.DataFrame, columns: Sequence[Column] = (), *, source: str = "table") -> Table:
    """Match and check data in memory as `read_table` does. Other columns are kept as they are."""
    if len(frame) == 0:
        raise InputError(f"{source}: has no rows of data. Add at least one.")
    matcher = Matcher(columns)
    headers = header_text([str(name) for name in frame.columns])
    notes: list[str] = []
    matches = matcher.assign(headers, source, notes)
    cells: list[Sequence[Cell]] = [
        _cells(frame.iloc[:, position]) if position in matches else () for position in range(len(headers))
    ]
    layout = Layout(source, headers, matches, cells, range(1, len(frame) + 1), notes)
    converter = Converter(layout, points_by_default=True)
    table = _assemble(layout, matcher, converter.wanted, lambda position: frame.iloc[:, position].array)
    return replace(table, stated_units=converter.stated_units(), points_by_default=True)


def grid_of_file(path: str | Path, matcher: Matcher, options: Reading, most_rows: int | None = None) -> Grid:
    """The content decides the format, since exported files often have the wrong suffix."""
    source = str(path)
    data = read_bytes(path, MOST_FILE_BYTES)
    if data.startswith(ZIP_SIGNATURE):
        return xlsx_grid(data, source, options, matcher, most_rows)
    if data.startswith(OLD_OFFICE_SIGNATURE):
        raise InputError(
            f"{source}: is an old .xls workbook, or is protected by a password. "
            "Save it as .xlsx without a password, or as .csv."
        )
    text, notes = decode(data, source, options)
    grid = csv_grid(text, source, matcher, most_rows)
    grid.notes += notes
    if options.get("sheet") is not None:
        grid.notes.append(f"{source}: is a text file, so --sheet has no effect on it.")
    return grid


def _cells(series: pd.Series) -> list[Cell]:
    return [
        "" if blank else _cell(v) for v, blank in zip(series.tolist(), series.isna().tolist(), strict=True)
    ]


def _cell(value: object) -> Cell:
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Date(str(value))
    return str(value)


def _assemble(
    layout: Layout, matcher: Matcher, wanted: Callable[[int], Any], other: Callable[[int], Any]
) -> Table:
    import pandas as pd

    taken = {column.name for column in matcher.columns}
    data: dict[str, pd.Series] = {}
    headers: dict[str, str] = {}
    extra: list[str] = []
    for position, header in enumerate(layout.headers):
        if position in layout.matches:
            name, values = layout.matches[position].column.name, wanted(position)
        elif header or any(map(cell_text, layout.cells[position])):
            name, values = _free_name(header or f"column {column_letters(position)}", taken), other(position)
            taken.add(name)
            extra.append(name)
        else:
            continue
        # With its type stated, pandas leaves None in a column of text as it is.
        data[name] = pd.Series(values, dtype=values.dtype)
        headers[name] = header or name
    absent = tuple(column.name for column in matcher.columns if column.name not in data)
    notes = tuple(layout.notes)
    return Table(pd.DataFrame(data), absent, tuple(extra), notes, layout.source, layout.row_numbers, headers)


def _free_name(header: str, taken: set[str]) -> str:
    name, copies = header, 1
    while name in taken:
        copies += 1
        name = f"{header} ({copies})"
    return name
