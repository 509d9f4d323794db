"""From a workbook to the grid of one of its sheets."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.tables.grid import (
    SAMPLE_ROWS,
    Cell,
    Date,
    Grid,
    Percentage,
    Row,
    Unusable,
    check_size,
    filled_texts,
)
from loftsman.tables.headers import Matcher
from loftsman.tables.table import Reading, quoted
from loftsman.tables.xlsx_sizes import inspect_archive, sheet_extent

_ROWS_IN_A_SHEET = 1_048_576
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.|_.')
_ESCAPED_CONTROL = re.compile(r"_x00([01][0-9A-Fa-f])_")


def xlsx_grid(data: bytes, source: str, options: Reading, matcher: Matcher, most_rows: int | None) -> Grid:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; neither affects values.
            warnings.simplefilter("ignore")
            return _read(data, source, options, matcher, most_rows)
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook raises whatever the zip, XML or style parser happens to meet.
        raise InputError(
            f"{source}: is damaged or is not an Excel workbook. "
            "Open it in a spreadsheet program and save it as .xlsx or .csv."
        ) from error


def _read(data: bytes, source: str, options: Reading, matcher: Matcher, most_rows: int | None) -> Grid:
    zeros_are_placeholders = inspect_archive(data, source, most_rows)
    with closing(_open(data, values=True)) as workbook:
        if (name := options.get("sheet")) is None:
            way_out = "Choose another with --sheet" if "sheet" in options else "To use another, save it alone"
            sheet, notes = _choose_sheet(workbook.worksheets, source, matcher, way_out)
        else:
            sheet, notes = _named_sheet(workbook.worksheets, name, source), []
        grid = Grid(
            f"{source}, sheet '{sheet.title}'" if len(workbook.worksheets) > 1 else source, notes=notes
        )
        extent = sheet_extent(data, sheet._worksheet_path, source, most_rows)
        rows: dict[int, Row] = {}
        suspects: dict[int, list[int]] = {}
        for number, cells in _stored_rows(sheet, source, extent.last_row):
            rows[number] = _values(cells)
            check_size(source, columns=len(rows[number]))
            stale = (p for p, cell in enumerate(cells) if _may_be_stale(cell, zeros_are_placeholders))
            if extent.has_formulas and (positions := list(stale)):
                suspects[number] = positions
    if suspects:
        _mark_uncalculated(data, sheet.title, source, suspects, rows)
    grid.numbers = [number for number, row in rows.items() if row]
    grid.rows = [rows[number] for number in grid.numbers]
    check_size(source, rows=len(grid.rows))
    return grid


def _open(data: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _stored_rows(sheet: Any, source: str, last: int | None = None) -> Iterator[tuple[int, tuple[Any, ...]]]:
    # Some programs declare a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    count = 0
    for number, cells in enumerate(sheet.iter_rows(max_row=last), start=1):
        count += len(cells)
        check_size(source, rows=number if number > _ROWS_IN_A_SHEET else 0, cells=count)
        if cells:
            yield number, cells


def _named_sheet(sheets: list[Any], name: str, source: str) -> Any:
    for sheet in sorted(sheets, key=lambda sheet: sheet.title != name):
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    titles = [sheet.title for sheet in sheets]
    if name.isdecimal() and 1 <= int(name) <= len(sheets):
        return sheets[int(name) - 1]
    raise InputError(f"{source}: has no sheet {quoted(name)} for --sheet. {suggestion(name, titles)}")


def _choose_sheet(sheets: list[Any], source: str, matcher: Matcher, way_out: str) -> tuple[Any, list[str]]:
    """The first visible sheet with the most wanted columns or, if none has any, the fullest."""
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0], []
    scores = {}
    for sheet in visible:
        rows = filter(None, (_values(cells) for _, cells in _stored_rows(sheet, source)))
        if sample := list(islice(rows, SAMPLE_ROWS)):
            found = max(map(matcher.count, sample))
            scores[sheet] = (
                len(sample) > 1,
                found,
                0 if found else sum(len(filled_texts(r)) for r in sample),
            )
    best = max(scores, key=scores.__getitem__, default=visible[0])
    others = ", ".join(f"'{sheet.title}'" for sheet in scores if sheet is not best)
    if not others:
        return best, []
    return best, [f"{source}: read sheet '{best.title}' and not {others}. {way_out}."]


def _values(cells: tuple[Any, ...]) -> Row:
    row = [_value(cell) for cell in cells]
    while row and row[-1] == "":
        row.pop()
    return row


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unusable(str(value), "is a spreadsheet error. Correct the formula, or type the value")
    if isinstance(value, str):
        return _ESCAPED_CONTROL.sub(lambda escape: chr(int(escape[1], 16)), value).strip()
    if isinstance(value, int | float):
        style = cell.number_format if cell.has_style and not isinstance(value, bool) else ""
        return Percentage(value) if "%" in style and "%" in _LITERAL_IN_FORMAT.sub("", style) else value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return Date(str(value))


def _may_be_stale(cell: Any, zeros_are_placeholders: bool) -> bool:
    if cell.value is None:
        # Gaps have no row, and a formula whose result is "" has the type of text.
        return hasattr(cell, "row") and cell.data_type != "str"
    return zeros_are_placeholders and cell.value == 0


def _mark_uncalculated(
    data: bytes, title: str, source: str, suspects: dict[int, list[int]], rows: dict[int, Row]
) -> None:
    """A formula without a stored result looks blank, so the sheet is read again for its formulas."""
    problem = "is a formula without a stored result. Recalculate and save the file in a spreadsheet program"
    last = max(suspects)
    with closing(_open(data, values=False)) as workbook:
        for number, cells in _stored_rows(workbook[title], source):
            for position in suspects.get(number, ()):
                if (cell := cells[position]).data_type == "f":
                    row = rows[number]
                    row.extend([""] * (position + 1 - len(row)))
                    row[position] = Unusable(cell.value if isinstance(cell.value, str) else "=", problem)
            if number >= last:
                break
