"""A column of cells read as numbers, with the evidence it gives about the decimal mark."""

import math
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from loftsman.tables.grid import Cell, Percentage
from loftsman.tables.numerals import OTHER_MARK, read_numeral

_NO_VALUE = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.a.", "#n/a", "nan", "null", "н/д"})
_PLAIN_CHARACTERS = {mark: re.compile(rf"[0-9eE+\- \n{mark}]*") for mark in OTHER_MARK}
_AMBIGUOUS = re.compile(r" *[+-]?[1-9]\d{0,2}[.,]\d{3} *")


@dataclass
class NumberCells:
    """Lists and keys are row positions. Cells that are blank or not numbers are NaN in `values`."""

    values: NDArray[np.float64]
    # Decimal mark -> the first cell that can be read with no other.
    evidence: dict[str, int] = field(default_factory=dict)
    # Mark -> cells in which it may separate thousands. `values` has them with the mark as a decimal one.
    ambiguous: dict[str, list[int]] = field(default_factory=dict)
    units: dict[str, list[int]] = field(default_factory=dict)
    percentages: list[int] = field(default_factory=list)
    blank: list[int] = field(default_factory=list)
    first_fault: int | None = None

    def thousands(self, decimal: str) -> list[int]:
        """The ambiguous cells that are thousands if this is the decimal mark."""
        return self.ambiguous.get(OTHER_MARK[decimal], [])

    def would_stand_out(self, decimal: str) -> bool:
        """Whether thousands would dwarf the rest, as 14,450 does among 13.3 and 18.2: likelier a slip."""
        rows = self.thousands(decimal)
        rest = np.abs(np.delete(self.values, rows))
        rest = rest[rest > 0]
        return bool(rows and rest.size and 1000 * np.abs(self.values[rows]).min() > 100 * rest.max())

    def settle(self, decimal: str) -> None:
        rows = self.thousands(decimal)
        self.values[rows] = np.round(self.values[rows] * 1000)
        self.ambiguous = {}


def scan(cells: Sequence[Cell], none_is_blank: bool = False) -> NumberCells:
    """Read cells up to the first that is neither a number nor blank."""
    return _scan_plain(cells) or _scan_each(cells, none_is_blank)


def is_none(cell: Cell) -> bool:
    """People write "none" for zero, and programs for a missing value."""
    return isinstance(cell, str) and cell.strip().casefold() in ("none", "nil")


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() in _NO_VALUE


def marks_shown(columns: Iterable[NumberCells]) -> set[str]:
    return {mark for column in columns for mark in column.evidence}


def _scan_plain(cells: Sequence[Cell]) -> NumberCells | None:
    """The fast way, for text cells with one kind of mark and nothing else unusual."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    joined = "\n".join(texts)
    mark = "," if "," in joined else "."
    if len(texts) < len(cells) or not _PLAIN_CHARACTERS[mark].fullmatch(joined):
        return None
    with_points = texts if mark == "." else [text.replace(",", ".") for text in texts]
    try:
        values = np.array([float(text) if text else math.nan for text in with_points])
    except ValueError:
        return None
    if np.isinf(values).any():
        return None
    found = NumberCells(values, blank=np.flatnonzero(np.isnan(values)).tolist())
    if mark in joined:
        doubtful = [row for row, match in enumerate(map(_AMBIGUOUS.fullmatch, texts)) if match]
        if doubtful:
            found.ambiguous[mark] = doubtful
        if len(doubtful) < joined.count(mark):
            found.evidence[mark] = next(
                row for row, text in enumerate(texts) if mark in text and not _AMBIGUOUS.fullmatch(text)
            )
    return found


def _scan_each(cells: Sequence[Cell], none_is_blank: bool) -> NumberCells:
    found = NumberCells(np.full(len(cells), math.nan))
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and (numeral := read_numeral(cell)):
            found.values[row] = numeral.value
            if numeral.ambiguous:
                found.ambiguous.setdefault(numeral.mark, []).append(row)
            elif numeral.mark:
                found.evidence.setdefault(numeral.mark, row)
            if numeral.unit:
                found.units.setdefault(numeral.unit, []).append(row)
        elif _is_blank(cell) or (none_is_blank and is_none(cell)):
            found.blank.append(row)
        elif isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) <= sys.float_info.max:
            found.values[row] = cell
            if isinstance(cell, Percentage):
                found.percentages.append(row)
        else:
            found.first_fault = row
            break
    return found
