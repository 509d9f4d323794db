"""Rows under the header that are not data: comments, repeated headers, totals and footnotes."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from loftsman.tables.grid import Cell, Grid, Row, cell_text, filled_texts
from loftsman.tables.numerals import is_number, read_numeral
from loftsman.tables.table import place, quoted

TOTAL_WORDS = (
    r"(?:grand |sub[ -]?)?totals?|sum|summe|gesamt|totale|totaal|toplam|razem|итого?|всего|сумма"
    r"|[合总小]计|[合総總小]計|[합총소]계"
)
_TOTAL = re.compile(rf"(?:{TOTAL_WORDS}) ?(?:[:：]|\(.*\))?", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"\b(?:{TOTAL_WORDS})\b", re.IGNORECASE)
_AVERAGE = re.compile(r"(?:average|avg\.?|mean|среднее) ?:?", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\*|\(?\d+ rows|[^\W\d][\w ]{0,30}:(?: |$)|(?:\S+ ){4}")
_COMMENT = re.compile(r"#(?![\dA-Z/]+[!?]?$)")
_MOST_ROWS_LISTED = 5


def describe_rows(numbers: Sequence[int]) -> str:
    """
    >>> describe_rows([3]), describe_rows(range(1, 9))
    ('row 3', 'rows 1, 2, 3, 4, 5 and 3 more')
    """
    listed = ", ".join(map(str, numbers[:_MOST_ROWS_LISTED]))
    more = len(numbers) - _MOST_ROWS_LISTED
    return f"row{'s' if len(numbers) > 1 else ''} {listed}" + (f" and {more} more" if more > 0 else "")


def data_rows(grid: Grid, top: int, start: int, categories: Collection[str], notes: list[str]) -> list[int]:
    """The positions of the rows of data from `start` on. A note names every other row.

    A row labelled with one of the casefolded `categories` is data, even if that is "total" or "mean".
    """
    header = grid.rows[top]
    width = len(filled_texts(header))
    heading = _label(header)
    kept: list[int] = []
    aside: dict[str, list[int]] = defaultdict(list)
    for index in range(start, len(grid.rows)):
        row = grid.rows[index]
        label = _label(row)
        if label == heading and filled_texts(row) == filled_texts(header):
            aside["a repeat of the header"].append(index)
        elif label.startswith("```") and len(filled_texts(row)) == 1:
            aside["a comment"].append(index)
        elif label.casefold() in categories:
            kept.append(index)
        elif _COMMENT.match(label) and _is_comment(row, width):
            aside["a comment"].append(index)
        elif _TOTAL.fullmatch(label) and kept and _is_summary(row, grid.rows[kept[0]], width):
            aside["a total"].append(index)
        else:
            kept.append(index)
    while len(kept) > 1 and _label(grid.rows[kept[-1]]).casefold() not in categories:
        if not (reason := _footer_reason(grid, kept, width)):
            break
        aside[reason].insert(0, kept.pop())
    for reason, indices in aside.items():
        rows = describe_rows(sorted(grid.numbers[index] for index in indices))
        notes.append(
            f"{grid.source}: set aside {rows} as {reason} ({quoted(_label(grid.rows[indices[0]]))})."
        )
    if len(kept) > 3 and _is_all_sums(grid, kept):
        notes.append(
            f"{place(grid.source, grid.numbers[kept[-1]])}: equals the sum of the rows above it and is read "
            "as data. If it is a total, remove it or label it 'Total'."
        )
    return kept


def _label(row: Row) -> str:
    for cell in row:
        if text := cell_text(cell):
            return text
    return ""


def _is_comment(row: Row, width: int) -> bool:
    filled = len(filled_texts(row))
    if any(map(is_number, row)):
        return False
    return filled == 1 < width or (_label(row).startswith("# ") and filled != width)


def _is_summary(row: Row, sample: Row, width: int) -> bool:
    """A ship may be called Total, but then its row has text wherever the others have."""
    words = sum(not is_number(text) for text in filled_texts(row))
    usual = sum(not is_number(text) for text in filled_texts(sample))
    return width > 1 and (words == 1 or words < usual)


def _footer_reason(grid: Grid, kept: list[int], width: int) -> str | None:
    row, first = grid.rows[kept[-1]], grid.rows[kept[0]]
    label = _label(row)
    if not any(map(is_number, row)):
        filled = len(filled_texts(row))
        after_gap = _follows_gap(grid, kept)
        remark = (after_gap and filled == 1 < width) or (_FOOTNOTE.match(label) and filled < max(width, 2))
        return "a footnote" if remark and any(map(is_number, first)) else None
    if _AVERAGE.fullmatch(label) and _is_summary(row, first, width):
        is_category = any(_label(grid.rows[index]) == label for index in kept[:-1])
        return None if is_category else "an average"
    if len(kept) > 2 and any(map(_MENTIONS_TOTAL.search, filled_texts(row))):
        sums = list(_sums(grid, kept))
        return "a total" if any(sums) and 2 * sum(sums) >= len(sums) else None
    lacks_name = is_number(label) and not is_number(_label(first))
    return "a total" if len(kept) > 2 and lacks_name and _is_all_sums(grid, kept) else None


def _follows_gap(grid: Grid, kept: list[int]) -> bool:
    """Whether an empty row parts the last rows, which have no numbers, from the rest."""
    for index in reversed(kept[-20:]):
        if any(map(is_number, grid.rows[index])):
            break
        if grid.numbers[index] > grid.numbers[index - 1] + 1:
            return True
    return False


def _is_all_sums(grid: Grid, kept: list[int]) -> bool:
    sums = _sums(grid, kept)
    return next(sums, False) and all(sums)


def _sums(grid: Grid, kept: list[int]) -> Iterator[bool]:
    """For each positive number in the last row, whether it is the sum of those above it."""
    above = kept[:-1]
    for position, cell in enumerate(grid.rows[kept[-1]]):
        if (target := _amount(cell)) <= 0:
            continue
        total = 0.0
        for index in above:
            row = grid.rows[index]
            total += _amount(row[position]) if position < len(row) else 0
            if total > 2 * target:
                break
        yield math.isclose(total, target, rel_tol=1e-4)


def _amount(cell: Cell) -> float:
    numeral = read_numeral(cell_text(cell))
    return numeral.value if numeral else 0.0
