"""A user's wave scatter table, as a list of sea states or as a matrix of heights and periods."""

from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.constants import GRAVITY
from loftsman.models.ship.seakeeping import PERIOD_OVER_TZ, PERIOD_RANGE
from loftsman.studies.seakeeping import wording
from loftsman.tables import Column
from loftsman.tables.classes import Class, closed_classes
from loftsman.tables.conversion import Converter
from loftsman.tables.grid import SAMPLE_ROWS, Grid, Row, cell_text, filled_texts
from loftsman.tables.headers import Matcher, header_text
from loftsman.tables.layout import find_layout
from loftsman.tables.matrix import Axis, find_matrix, read_grid
from loftsman.tables.table import place

_MOST_STATES, _MOST_PERIODS = 5_000, 200
_HIGHEST, _LONGEST = 30, 40  # m and s
_BREAKING = 1 / 7  # steepness
_WHOLES = {
    1: "probabilities",
    100: "per cent",
    1_000: "parts per thousand",
    10_000: "parts",
    100_000: "parts",
}
_ROUNDING = 0.03


def _optional(name: str, unit: str, *synonyms: str) -> Column:
    return Column(name, unit=unit, synonyms=synonyms, required=False)


_HEIGHT = Column("hs", unit="m", synonyms=("hm0", "h1/3", "swh", "significant wave height", "wave height"))
_PERIODS = [
    _optional("tz", "s", "t02", "tm02", "t2", "zero crossing period", "zero up-crossing period"),
    _optional("tp", "s", "peak period", "peak wave period", "modal period"),
    _optional("t1", "s", "t01", "tm01"),
    _optional("te", "s", "t0m1", "energy period"),
    _optional("period", "s", "t", "tm", "t0", "wave period", "mean period", "mean wave period"),
]
_AMOUNTS = [
    _optional("count", "", "counts", "n", "number", "observations", "occurrences", "hours", "days"),
    _optional("probability", "", "p", "prob", "share", "fraction", "percent", "percentage", "%", "‰", "ppt"),
    _optional("frequency", "", "freq", "occurrence", "weight"),
]
_COLUMNS = [_HEIGHT, *_PERIODS, *_AMOUNTS]
_MATCHER = Matcher(_COLUMNS)


@dataclass(frozen=True, eq=False)
class Scatter:
    """The sea states that occur. Heights are spread evenly from `lowest` to `highest`, which may be equal."""

    lowest: Array
    highest: Array
    period_index: Array
    shares: Array
    periods: Array  # the distinct zero-crossing periods
    remarks: tuple[str, ...] = ()


class _Typed(NamedTuple):
    heights: list[Class]
    periods: list[Class]
    amounts: Array
    places: list[str]
    period_kind: str
    words: str  # on what the amounts are
    notes: list[str]


def read_scatter(path: str | Path, period: str = "as_named") -> Scatter:
    """`period` is the kind of the periods, for a table that does not say."""
    grid = read_grid(path, _COLUMNS)
    is_list = any(map(_heads_a_list, grid.rows[:SAMPLE_ROWS]))
    typed = (_listed if is_list else _crossed)(grid, period)
    amounts = _amounts_named(grid.source, typed)
    occurs = np.flatnonzero(typed.amounts > 0)
    lowest, highest = np.array([typed.heights[at][:2] for at in occurs]).T
    periods = (
        np.array([typed.periods[at][:2] for at in occurs]).mean(axis=1) / PERIOD_OVER_TZ[typed.period_kind]
    )
    shares = typed.amounts[occurs] / typed.amounts.sum()
    for at in occurs[(highest > _HIGHEST) | (periods <= 0) | (periods > _LONGEST)][:1]:
        raise InputError(
            f"{typed.places[at]}: no sea is {typed.heights[at].high:g} m high with a period of "
            f"{typed.periods[at].high:g} s. Give heights up to {_HIGHEST} m, "
            f"and periods above 0 up to {_LONGEST} s."
        )
    middles = (lowest + highest) / 2
    if (steep := shares[2 * np.pi * middles > _BREAKING * GRAVITY * periods**2].sum()) > 0.1:
        raise InputError(
            f"{grid.source}: {steep:.0%} of its seas are steeper than waves can stand. Check that heights "
            "and periods are not swapped, and that they are in metres and seconds."
        )
    distinct, index = np.unique(periods, return_inverse=True)
    if len(occurs) > _MOST_STATES or len(distinct) > _MOST_PERIODS:
        raise _too_many(grid.source)
    kind = wording.PERIOD_NAMES[typed.period_kind]
    remarks = [
        *typed.notes,
        f"{grid.source}: read as {len(occurs)} sea states, in {amounts}, with {kind}. "
        f"The mean Hs is {shares @ middles:.2f} m and the mean Tz {shares @ periods:.1f} s.",
    ]
    if (beyond := shares[(periods < PERIOD_RANGE[0]) | (periods > PERIOD_RANGE[1])].sum()) > 0.01:
        remarks.append(
            f"{grid.source}: {beyond:.0%} of its seas have a Tz outside {PERIOD_RANGE[0]:g} to "
            f"{PERIOD_RANGE[1]:g} s, where the motions are underestimated."
        )
    return Scatter(lowest, highest, index, shares, distinct, tuple(remarks))


def _heads_a_list(row: Row) -> bool:
    return len({match.column.name for text in header_text(row) for match in _MATCHER.candidates(text)}) > 2


def _too_many(source: str) -> InputError:
    return InputError(
        f"{source}: has more than {_MOST_STATES:,} sea states or {_MOST_PERIODS} periods. "
        "Gather them into classes."
    )


def _listed(grid: Grid, stated: str) -> _Typed:
    if len(grid.rows) > _MOST_STATES + SAMPLE_ROWS:
        raise _too_many(grid.source)
    layout = find_layout(grid, _MATCHER)
    found = {match.column.name: position for position, match in layout.matches.items()}

    def first_of(columns: list[Column], wanted: str) -> int:
        for column in columns:
            if column.name in found:
                return found[column.name]
        raise InputError(f"{grid.source}: has no column {wanted}. Add or rename one.")

    def places(position: int) -> list[str]:
        return [place(grid.source, number, layout.headers[position]) for number in layout.row_numbers]

    def classes(position: int, unit: str, if_unnamed: str) -> list[Class]:
        given = layout.matches[position].unit or if_unnamed
        return closed_classes(layout.cells[position], places(position), given, unit)

    period = first_of(sorted(_PERIODS, key=lambda column: column.name != stated), "'Tz' or 'Tp'")
    amount = first_of(_AMOUNTS, "'probability' or 'count'")
    title = " ".join(
        " ".join(filled_texts(row)) for row in takewhile(lambda r: not _heads_a_list(r), grid.rows)
    )
    unit = layout.matches[found["hs"]].unit or wording.height_unit(grid.source, title)
    heights, periods = classes(found["hs"], "m", unit), classes(period, "s", "s")
    amounts = Converter(layout, points_by_default=grid.separator == ",").wanted(amount)
    for row in np.flatnonzero(amounts < 0)[:1]:
        raise InputError(f"{places(amount)[row]}: is negative. Give 0 or more.")
    if len(set(zip(heights, periods, strict=True))) < len(amounts):
        layout.notes.append(f"{grid.source}: rows with the same height and period are added together.")
    kind = wording.period_kind(grid.source, stated, layout.matches[period].column.name, title)
    words = f"{layout.matches[amount].column.name} {layout.headers[amount]}"
    return _Typed(heights, periods, amounts, places(found["hs"]), kind, words, layout.notes)


def _crossed(grid: Grid, stated: str) -> _Typed:
    source, matrix = grid.source, find_matrix(grid)
    if matrix is None:
        raise InputError(
            f"{source}: is no wave scatter table that can be read. Give the columns 'Hs', 'Tz' or 'Tp', and "
            "'probability' or 'count'; or a matrix with heights down, periods across "
            "and 'Hs \\ Tz' in its corner."
        )
    wording.check_heights_run_down(source, matrix.corner, matrix.captions)
    words = f"{matrix.corner} | {matrix.captions}"
    heights = _distinct(matrix.down, wording.height_unit(source, words), "m")
    periods = _distinct(matrix.across, "s", "s")
    return _Typed(
        [height for height in heights for _ in periods],
        periods * len(heights),
        matrix.amounts.ravel(),
        [where for where in matrix.down.places for _ in periods],
        wording.period_kind(source, stated, matrix.corner, matrix.captions),
        words,
        matrix.notes,
    )


def _distinct(axis: Axis, given: str, wanted: str) -> list[Class]:
    classes = closed_classes(axis.labels, axis.places, given, wanted)
    for at, one in enumerate(classes):
        if one in classes[:at]:
            raise InputError(
                f"{axis.places[at]}: the class '{cell_text(axis.labels[at])}' stands twice. "
                "Give one table in the file, with each class once."
            )
    return classes


def _amounts_named(source: str, typed: _Typed) -> str:
    """Shares that miss their whole have lost a part of the table, or leave out the calms."""
    with np.errstate(over="ignore"):
        total = float(typed.amounts.sum())
    if not 0 < total < 1e15:
        raise InputError(f"{source}: its sea states add up to {total:g}. Give how often each occurs.")
    whole = next((whole for whole in _WHOLES if abs(total / whole - 1) <= _ROUNDING), 0)
    are_shares, are_counts = wording.says_shares(typed.words), wording.says_counts(typed.words)
    if whole and (are_shares or not are_counts):
        return f"{_WHOLES[whole]} that add up to {total:,.6g}"
    if not are_shares and (are_counts or not (typed.amounts % 1).any()):
        return f"counts that add up to {total:,.10g}"
    raise InputError(
        f"{source}: its shares add up to {total:,.6g}, and not to 1, 100 or 1,000. Add what is missing, "
        "calms included, or say 'count' or 'hours' in the header if that is what they are."
    )
