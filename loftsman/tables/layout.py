"""Finding the header, the row of units and the columns of data in a grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from statistics import median_high

from loftsman.errors import InputError
from loftsman.tables import units
from loftsman.tables.asides import data_rows, describe_rows
from loftsman.tables.escaping import unescape
from loftsman.tables.grid import SAMPLE_ROWS, Cell, Grid, Row, cell_text, check_size, filled_texts
from loftsman.tables.headers import Match, Matcher, header_text
from loftsman.tables.numerals import is_number
from loftsman.tables.table import place, quoted

_BRACKETED = re.compile(r"\((.*)\)|\[(.*)\]")
_DASHES = frozenset("-–—")
_SPLIT_NUMBER = re.compile(r"(?:^|,) *([+-]?\d+,\d+)(?=,|$)")


@dataclass
class Layout:
    """A table by columns. All the lists but `row_numbers` and `notes` go by position in the file."""

    source: str
    headers: list[str]
    matches: dict[int, Match]
    cells: list[Sequence[Cell]]
    row_numbers: Sequence[int]
    notes: list[str]


def find_layout(grid: Grid, matcher: Matcher) -> Layout:
    if not grid.rows:
        raise InputError(f"{grid.source}: is empty. A table needs a row of column names and rows of data.")
    top = find_header(grid.rows[:SAMPLE_ROWS], matcher)
    headers = header_text(grid.rows[top])
    if grid.separator:
        headers = [unescape(header) for header in headers]
    if all(map(is_number, filter(None, headers))):
        raise InputError(
            f"{place(grid.source, grid.numbers[top])}: the table starts with numbers. "
            "Add a row of column names above it."
        )
    notes = list(grid.notes)
    if top:
        notes.append(f"{grid.source}: set aside {describe_rows(grid.numbers[:top])} above the header.")
    matches = matcher.assign(headers, grid.source, notes)
    start = top + 1
    if _is_units_row(grid.rows[start : start + 2], matches):
        row, in_header = grid.rows[start], {position for position, match in matches.items() if match.unit}
        matches = _with_units(matches, row, headers, grid.source)
        # The row is not passed on, so its units move up into the headers.
        for position, unit in enumerate(map(_unit_in, row[: len(headers)])):
            header = headers[position]
            is_there = position in in_header or header.endswith((f"({unit})", f"[{unit}]"))
            if header and unit and unit not in _DASHES and not is_there:
                headers[position] = f"{header} [{unit}]"
        start += 1
    if start > top + 1 and _DASHES.issuperset(filled_texts(grid.rows[top + 1])):
        notes.append(f"{grid.source}: set aside row {grid.numbers[top + 1]}, which has only dashes.")
    categories = {str(choice).casefold() for column in matcher.columns for choice in column.choices}
    kept = data_rows(grid, top, start, categories, notes)
    if not kept:
        raise InputError(f"{grid.source}: has no rows of data under its header. Add at least one.")
    rows, numbers = [grid.rows[index] for index in kept], [grid.numbers[index] for index in kept]
    if grid.separator:
        _check_long_rows(grid, headers, matches, kept)
    check_size(grid.source, cells=len(rows) * max(len(headers), *map(len, rows)))
    cells: list[Sequence[Cell]] = list(zip_longest(*rows, fillvalue=""))
    cells += [("",) * len(rows)] * (len(headers) - len(cells))
    layout = Layout(grid.source, headers + [""] * (len(cells) - len(headers)), matches, cells, numbers, notes)
    if grid.separator:
        _check_short_rows(grid, layout, kept)
    return layout


def find_header(rows: Sequence[Row], matcher: Matcher) -> int:
    """The position of the row that names most of the wanted columns or, failing that, looks like a header."""
    counts = [matcher.count(row) for row in rows]
    if most := max(counts):
        best = [index for index, count in enumerate(counts) if count == most]
        return max(best, key=lambda index: (not _is_comment(rows[index]), _word_count(rows[index])))

    candidates = [index for index, row in enumerate(rows) if not _is_comment(row)] or [0]
    filled = {index: len(filled_texts(rows[index])) for index in candidates}
    with_numbers = [index for index in candidates if _word_count(rows[index]) < filled[index]]
    width = median_high(filled[index] for index in with_numbers) if with_numbers else max(filled.values())
    first_data = next((index for index in with_numbers if filled[index] >= width), None)
    # A header may leave the names of the rows without a heading, which a title does not.
    wide = [i for i in candidates if 2 * (filled[i] + (not cell_text(rows[i][0]))) > width] or candidates
    if first_data is None:
        return max(wide, key=lambda index: _reach(rows[index]))
    above = [index for index in wide if index < first_data]
    if above:
        return max(above, key=lambda index: (_reach(rows[index]), _word_count(rows[index])))
    # Numbers saved by a program often have their header in a comment.
    return first_data - 1 if first_data and len(filled_texts(rows[first_data - 1])) == width else first_data


def _is_comment(row: Row) -> bool:
    first = cell_text(row[0])
    return first.startswith("# ") or (first.startswith("#") and len(filled_texts(row)) == 1)


def _word_count(row: Row) -> int:
    return sum(not is_number(cell) for cell in row if cell_text(cell))


def _reach(row: Sequence[Cell]) -> int:
    """The number of cells up to the last filled one."""
    return max((position + 1 for position, cell in enumerate(row) if cell_text(cell)), default=0)


def _unit_in(cell: Cell) -> str:
    text = cell_text(cell)
    bracketed = _BRACKETED.fullmatch(text)
    return (bracketed[1] or bracketed[2] or "").strip() if bracketed else text


def _is_units_row(rows: Sequence[Row], matches: dict[int, Match]) -> bool:
    """Whether the first of `rows` has no number, and a unit above a column of numbers."""
    if not rows or any(map(is_number, rows[0])):
        return False
    if len(rows[0]) > 1 and _DASHES.issuperset(filled_texts(rows[0])):
        return True
    for position, (cell, below) in enumerate(zip_longest(rows[0], rows[-1], fillvalue="")):
        text, match = cell_text(cell), matches.get(position)
        # A dash next to a name may be a missing value in a row of data.
        if not text or text in _DASHES or not (match.column.is_numeric if match else is_number(below)):
            continue
        is_bracketed = _BRACKETED.fullmatch(text) and (not is_number(unit := _unit_in(text)) or unit == "1")
        if is_bracketed or units.is_unit(text) or (match and text == match.column.unit):
            return True
    return False


def _with_units(matches: dict[int, Match], row: Row, headers: list[str], source: str) -> dict[int, Match]:
    updated = dict(matches)
    for position, match in matches.items():
        unit = _unit_in(row[position]) if position < len(row) and match.column.is_numeric else ""
        if not unit or unit in _DASHES:
            continue
        if match.unit and not units.same_unit(unit, match.unit):
            raise InputError(
                f"{source}, column {quoted(headers[position])}: the row under the header gives another unit, "
                f"{quoted(unit)}. Remove the wrong one."
            )
        updated[position] = match._replace(unit=unit)
    return updated


def _check_long_rows(grid: Grid, headers: list[str], matches: dict[int, Match], kept: list[int]) -> None:
    named = _reach(headers)
    last = matches.get(named - 1)
    last_is_never_blank = last is not None and not last.column.allow_blank
    # Rows of one length, some with decimal points, have not slipped: they just end with a separator.
    regular = len({len(grid.rows[index]) for index in kept}) == 1 and any(
        "." in str(cell) and is_number(cell) for index in kept[:SAMPLE_ROWS] for cell in grid.rows[index]
    )
    for index in kept:
        row = grid.rows[index]
        surplus = filled_texts(row[named:]) if len(row) > named else []
        if len(row) <= len(headers) and not surplus:
            continue
        line = ",".join(map(cell_text, row)) if grid.separator == "," else ""
        split = _SPLIT_NUMBER.search(line)
        may_have_slipped = split is not None and "." not in line and not regular
        if len(row) <= len(headers):
            # A column may lack a name, but a number there may be what a decimal comma pushed out.
            wrong = may_have_slipped and is_number(row[named])
        else:
            # Even an empty surplus cell is suspect: it may be a blank last cell that was pushed out.
            wrong = bool(surplus) or (
                may_have_slipped and not last_is_never_blank and is_number(row[named - 1])
            )
        if not wrong:
            continue
        way_out = "Put quotes round text that contains the separator, or add the missing column name."
        if split:
            way_out = (
                "If numbers in it have commas, write them with a decimal point and no thousands separator, "
                "or save the file with semicolons between the columns. "
                "Otherwise put quotes round text with commas, or add the missing column name."
            )
        raise InputError(f"{_cell_count(grid, index, named)}. {way_out}")


def _check_short_rows(grid: Grid, layout: Layout, kept: list[int]) -> None:
    """Rows may leave off remarks at their end. Any other missing cell could be missing from the middle."""
    named = _reach(layout.headers)
    short = [index for index in kept if len(grid.rows[index]) < named]
    if not short:
        return
    needed = named
    while needed and _holds_remarks(layout, needed - 1):
        needed -= 1
    for index in short:
        if len(grid.rows[index]) < needed or (grid.ends_mid_line and short == [len(grid.rows) - 1]):
            raise InputError(
                f"{_cell_count(grid, index, named)}. Complete the row, with a separator for each blank cell, "
                "or remove it. If it is the last, check that the file was not cut short."
            )
    rows = describe_rows([grid.numbers[index] for index in short])
    layout.notes.append(f"{grid.source}: the cells missing at the end of {rows} are taken as blank.")


def _holds_remarks(layout: Layout, position: int) -> bool:
    match = layout.matches.get(position)
    if match and not match.column.allow_blank:
        return False
    return not any(map(is_number, layout.cells[position]))


def _cell_count(grid: Grid, index: int, expected: int) -> str:
    row = grid.rows[index]
    line = quoted((grid.separator or ",").join(map(cell_text, row)))
    cells = "1 cell" if len(row) == 1 else f"{len(row)} cells"
    return f"{place(grid.source, grid.numbers[index])}: {line} has {cells}, but the header has {expected}"
