"""A table of frequencies with classes down its side and across its top, and perhaps totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.tables.asides import TOTAL_WORDS
from loftsman.tables.classes import is_date, read_class
from loftsman.tables.conversion import Converter
from loftsman.tables.grid import SAMPLE_ROWS, Cell, Grid, Row, cell_text, column_letters, filled_texts
from loftsman.tables.headers import Match, Matcher
from loftsman.tables.layout import Layout
from loftsman.tables.numerals import is_number
from loftsman.tables.reader import grid_of_file
from loftsman.tables.table import Column, quoted

_MOST_CLASSES = 200
_TOTAL = re.compile(rf"(?:row |col\w* )?(?:{TOTAL_WORDS}|(?:grand )?(?:sum\w*|all|σ|∑|marginal))\b.*|∑")
_RUNNING_TOTAL = re.compile(r"(?:cum|acc|exceed)\w*\b.*")
_ROUNDING = 0.02  # of the whole, by which a total may miss its rounded cells
_AMOUNT = Match(Column("amount", unit="-", allow_blank=True, blank_is_zero=True), "")


@dataclass(frozen=True, eq=False)
class Axis:
    labels: list[Cell]
    places: list[str]


@dataclass(frozen=True, eq=False)
class Matrix:
    """Without its totals. Blank cells are 0."""

    down: Axis
    across: Axis
    amounts: Array
    corner: str  # the words beside and above the labels of the rows, the nearest first
    captions: str  # all other words
    notes: list[str]


def read_grid(path: str | Path, columns: Sequence[Column]) -> Grid:
    """For a file that may hold either `columns` or a matrix."""
    return grid_of_file(path, Matcher(columns), {})


def find_matrix(grid: Grid) -> Matrix | None:
    """None if no row holds classes after a corner."""
    if (start := _top_left(grid)) is None:
        return None
    top, left = start
    body = [at for at in range(top + 1, len(grid.rows)) if _is_data(grid.rows[at])]
    if not body:
        raise InputError(f"{grid.source}: has no rows of data under its classes. Add them.")
    width = max(len(grid.rows[at]) for at in (top, *body))
    if max(len(body), len(filled_texts(grid.rows[top]))) > _MOST_CLASSES:
        raise InputError(f"{grid.source}: has more than {_MOST_CLASSES} classes one way. Make them wider.")
    _check_rows(grid, top, left, body)
    heads, *rows = ([*grid.rows[at], *[""] * (width - len(grid.rows[at]))] for at in (top, *body))
    columns = [at for at in range(left + 1, width) if any(cell_text(row[at]) for row in (heads, *rows))]
    numbers, notes = [grid.numbers[at] for at in body], list(grid.notes)
    down = Axis([row[left] for row in rows], [f"{grid.source}, row {number}" for number in numbers])
    across = Axis(
        [heads[at] for at in columns], [f"{grid.source}, column {column_letters(at)}" for at in columns]
    )

    names = [cell_text(heads[at]) or column_letters(at) for at in columns]
    cells: list[Sequence[Cell]] = [[row[at] for row in rows] for at in columns]
    layout = Layout(grid.source, names, dict.fromkeys(range(len(names)), _AMOUNT), cells, numbers, [])
    converter = Converter(layout, points_by_default=grid.separator == ",")
    amounts = np.nan_to_num(np.column_stack([converter.wanted(at) for at in range(len(names))]))
    for row, column in np.argwhere(amounts < 0)[:1]:
        raise InputError(f"{down.places[row]}, column {quoted(names[column])}: is negative. Give 0 or more.")

    is_row, is_column = _are_classes(down), _are_classes(across)
    _check_totals(down, is_row, amounts[:, is_column], notes)
    _check_totals(across, is_column, amounts[is_row].T, notes)
    beside = [cell for row in rows for cell in row[:left]]
    beside += [cell for row in grid.rows[top : body[0]][::-1] for cell in row[: left + 1]]
    others = [cell for at, row in enumerate(grid.rows) if at not in body for cell in row]
    return Matrix(
        _only(down, is_row),
        _only(across, is_column),
        amounts[np.ix_(is_row, is_column)],
        " ".join(filled_texts(beside)),
        " | ".join(filled_texts(others)),
        notes + layout.notes[:1],
    )


def _is_label(cell: Cell) -> bool:
    return read_class(cell) is not None or is_date(cell)


def _is_data(row: Row) -> bool:
    return any(read_class(cell) or is_number(cell) for cell in row)


def _top_left(grid: Grid) -> tuple[int, int] | None:
    for top, row in enumerate(grid.rows[:SAMPLE_ROWS]):
        labels = [at for at, cell in enumerate(row) if _is_label(cell)]
        if len(labels) > 1 and labels[1] == labels[0] + 1:
            return (top, labels[0] - 1) if labels[0] else None
    return None


def _check_rows(grid: Grid, top: int, left: int, body: list[int]) -> None:
    needed = max(at + 1 for at, cell in enumerate(grid.rows[top]) if _is_label(cell))
    for at in body:
        row, where = grid.rows[at], f"{grid.source}, row {grid.numbers[at]}"
        if any(map(read_class, row[:left])):
            raise InputError(f"{where}: has two columns of labels. Join them into one, as in 1-2.")
        if grid.separator and len(row) < needed:
            raise InputError(
                f"{where}: has {len(row)} cells, but the row of classes has {needed}. Complete the row, with "
                "a separator for each blank cell, and check that the file was not cut short."
            )


def _are_classes(axis: Axis) -> Array:
    """All that is not plainly a total. What is no class either is refused when the classes are read."""
    texts = [cell_text(label).casefold() for label in axis.labels]
    return np.array([bool(t) and not (_TOTAL.fullmatch(t) or _RUNNING_TOTAL.fullmatch(t)) for t in texts])


def _check_totals(axis: Axis, is_class: Array, amounts: Array, notes: list[str]) -> None:
    """Totals are compared as shares, since they may be in per cent beside cells that are counts."""
    sums = amounts[is_class].sum(axis=0)
    for at in np.flatnonzero(~is_class):
        label, place, totals = cell_text(axis.labels[at]), axis.places[at], amounts[at]
        if not label:
            if not np.allclose(totals, sums, atol=_ROUNDING * sums.max(initial=0)):
                raise InputError(f"{place}: has numbers but no label. Give it its class, or call it 'Total'.")
        elif _TOTAL.fullmatch(label.casefold()) and _differ_in_shares(totals, sums):
            raise InputError(
                f"{place}: the totals in {quoted(label)} are not those of the cells. "
                "Look for cells that are missing or have slipped, or remove the totals."
            )
        notes.append(f"{place}: set aside as totals.")


def _differ_in_shares(totals: Array, sums: Array) -> bool:
    return bool(
        totals.any() and sums.any() and np.abs(totals / totals.sum() - sums / sums.sum()).max() > _ROUNDING
    )


def _only(axis: Axis, kept: Array) -> Axis:
    positions = np.flatnonzero(kept).tolist()
    return Axis([axis.labels[at] for at in positions], [axis.places[at] for at in positions])
