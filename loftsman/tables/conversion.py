"""From the cells of each column to checked values."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from loftsman.errors import InputError, suggestion
from loftsman.tables import units
from loftsman.tables.choices import Choice, match_number, match_text
from loftsman.tables.escaping import unescape
from loftsman.tables.grid import Date, Unusable, cell_text
from loftsman.tables.headers import Match
from loftsman.tables.layout import Layout
from loftsman.tables.number_cells import NumberCells, is_none, marks_shown, scan
from loftsman.tables.numerals import OTHER_MARK, both_readings
from loftsman.tables.table import Column, Reading, Table, place, quoted

_LARGEST_EXACT_INTEGER = 2**53
# Leading zeros, a telephone's plus sign or more digits than a float holds: a code, not a quantity.
_CODE = re.compile(r"^(?:[+-]?0\d.*|\+\d[\d ]{7,}|-?\d{16,})$", re.MULTILINE)
_FLOAT_SPELLING = re.compile(r"[eE]|[.,](?!\d{3}(?!\d))")
_UNSEEN = str.maketrans("\xa0\u202f", "  ", "\u200b\u00ad")
_MARK_NAMES = {".": "point", ",": "comma"}


def as_numbers(table: Table, key: str, texts: Sequence[str], unit: str, notes: list[str]) -> NDArray[Any]:
    """The `texts` of a column that was not wanted, as if it had been: in `unit`, and perhaps with blanks."""
    match = Match(Column(key, unit=unit, allow_blank=True), unit)
    rows = table.row_numbers or range(1, len(texts) + 1)
    layout = Layout(table.source, [table.headers.get(key, key)], {0: match}, [texts], rows, notes)
    return Converter(layout, table.options, points_by_default=table.points_by_default).wanted(0)


def _as_it_looks(name: str) -> str:
    """Names are matched with one another, so what cannot be seen in them must not tell them apart."""
    return unicodedata.normalize("NFC", name.translate(_UNSEEN))


class Converter:
    """Converts the columns of one table, which share their evidence about the decimal mark."""

    def __init__(
        self,
        layout: Layout,
        options: Reading | None = None,
        *,
        points_by_default: bool,
        escaped: bool = False,
    ) -> None:
        self._layout = layout
        self._options = options or {}
        self._decimal = self._options.get("decimal")
        self._points_by_default = points_by_default
        self._escaped = escaped
        matches = layout.matches
        self._scans = {
            position: scan(cells, position in matches and matches[position].column.blank_is_zero)
            for position, cells in enumerate(layout.cells)
            if position not in matches or matches[position].column.is_numeric
        }
        self._wanted_marks = marks_shown(found for p, found in self._scans.items() if p in matches)
        # Other columns may hold clause numbers or dates, so they count only if the wanted ones are silent.
        self._file_marks = self._wanted_marks or marks_shown(
            found
            for found in self._scans.values()
            if found.first_fault is None and all(map(units.is_unit, found.units))
        )

    def wanted(self, position: int) -> NDArray[Any]:
        column = self._layout.matches[position].column
        if not column.is_numeric:
            texts = self._wanted_texts(position, column)
            return np.array(texts, dtype=object) if column.kind == "text" else self._chosen(position, texts)
        values = self._numbers(position, column)
        if column.kind == "choice":
            return self._chosen(position, [None if np.isnan(value) else value for value in values.tolist()])
        return self._integers(position, values) if column.kind == "integer" else values

    def extra(self, position: int) -> NDArray[Any]:
        """Numbers if nothing is lost or guessed in making them so, and otherwise the text as typed."""
        found, cells = self._scans[position], self._layout.cells[position]
        marks = found.evidence.keys() | (self._decimal or self._wanted_marks)
        if (
            found.first_fault is None
            and not found.units
            and not (found.evidence and len(marks) > 1)
            and len(found.blank) < len(cells)
            and not any(cell_text(cells[row]) for row in found.blank)
            and not _CODE.search(typed := "\n".join(map(cell_text, cells)))
            and self._settle(position)
        ):
            # Once settled, 82.000 may be whole; a column of 2.0 and 3.0 stays as floats.
            has_fractions = (found.values % 1).any() or _FLOAT_SPELLING.search(typed)
            whole = not (found.blank or has_fractions)
            exact = whole and np.abs(found.values).max() <= _LARGEST_EXACT_INTEGER
            return found.values.astype(np.int64) if exact else found.values
        return np.array(self._texts(position), dtype=object)

    def stated_units(self) -> dict[str, str]:
        return {
            match.column.name: match.unit or next(iter(self._scans[position].units), "")
            for position, match in self._layout.matches.items()
            if match.column.is_numeric
        }

    def _where(self, position: int, row: int | None = None) -> str:
        layout, header = self._layout, self._layout.headers[position]
        if row is None:
            return f"{layout.source}, column {quoted(header)}"
        return place(layout.source, layout.row_numbers[row], header)

    def _shown(self, position: int, row: int) -> str:
        return quoted(cell_text(self._layout.cells[position][row]))

    def _fault(self, position: int, row: int, problem: str) -> InputError:
        cell = self._layout.cells[position][row]
        if not cell_text(cell):
            return InputError(f"{self._where(position, row)}: is blank. Fill it in, or remove the row.")
        problem = cell.problem if isinstance(cell, Unusable) else problem
        return InputError(
            f"{self._where(position, row)}: {self._shown(position, row)} {problem.rstrip('.')}"
            + ("" if problem.endswith("?") else ".")
        )

    def _texts(self, position: int) -> list[str | None]:
        texts = map(cell_text, self._layout.cells[position])
        return [text or None for text in (map(unescape, texts) if self._escaped else texts)]

    def _wanted_texts(self, position: int, column: Column) -> list[str | None]:
        texts = self._texts(position)
        for row, (cell, text) in enumerate(zip(self._layout.cells[position], texts, strict=True)):
            if isinstance(cell, Unusable) or (text is None and not column.allow_blank):
                raise self._fault(position, row, "has no value")
        return [text if text is None or text.isascii() else _as_it_looks(text) for text in texts]

    def _chosen(self, position: int, typed: Sequence[str | float | None]) -> NDArray[Any]:
        choices = self._layout.matches[position].column.choices
        chosen: dict[str | float | None, Choice | None] = dict.fromkeys(typed)
        for value in chosen:
            if value is None:
                continue
            choice = match_text(value, choices) if isinstance(value, str) else match_number(value, choices)
            if choice is None:
                names = [str(choice) for choice in choices]
                hint = suggestion(value, names) if isinstance(value, str) else suggestion("", names)
                raise self._fault(position, typed.index(value), f"is not one of the choices. {hint}")
            chosen[value] = choice
        kinds = set(map(type, chosen.values()))
        return np.array(
            [chosen[v] for v in typed], dtype=None if kinds in ({bool}, {int}, {float}) else object
        )

    def _numbers(self, position: int, column: Column) -> NDArray[np.float64]:
        found = self._scans[position]
        if found.blank and not column.allow_blank:
            raise self._fault(position, found.blank[0], "is not a number. Give a value, or remove the row")
        if found.first_fault is not None:
            problem = "is not a number. Write it like 14.45 or 82000, or remove the row if it is not data"
            cell = self._layout.cells[position][found.first_fault]
            if is_none(cell) and column.allow_blank:
                problem = "may mean 0 or not known. Write 0, or leave the cell blank"
            elif isinstance(cell, Date):
                problem = "is a date or time, not a number. Format the cell as a number and type it again"
            raise self._fault(position, found.first_fault, problem)
        if self._decimal and (row := found.evidence.get(OTHER_MARK[self._decimal])) is not None:
            problem = f"is not a number with a decimal {_MARK_NAMES[self._decimal]}. Correct it or --decimal"
            raise self._fault(position, row, problem)
        if not self._settle(position):
            mark = "," if "," in found.ambiguous else "."
            rows = found.ambiguous[mark]
            whole, fractional = both_readings(found.values[rows[0]])
            way_out = f"Write it as {whole} or as {found.values[rows[0]]:.4f}".replace(".", mark)
            if "decimal" in self._options:
                way_out = (
                    f"Retype it, or give --decimal '{OTHER_MARK[mark]}' for {whole} "
                    f"or --decimal '{mark}' for {fractional}"
                )
            problem = f"may be {whole} or {fractional}, and the other numbers do not settle which. {way_out}"
            raise self._fault(position, rows[0], problem)
        with np.errstate(over="ignore"):
            values = found.values * self._factors(position, column, found)
        for row in np.flatnonzero(np.isinf(values))[:1].tolist():
            raise self._fault(position, row, "is too large. Check its exponent")
        return values

    def _settle(self, position: int) -> bool:
        """Decide what numbers like 82,000 mean, if anything says so."""
        found = self._scans[position]
        if not found.ambiguous:
            return True
        decimal = self._decimal or self._evident_mark(found)
        if decimal is None:
            return False
        thousands = found.thousands(decimal)
        example = (thousands or found.ambiguous[decimal])[0]
        found.settle(decimal)
        by_other_columns = not (found.evidence or self._wanted_marks or self._points_by_default)
        if not self._decimal and (thousands or (by_other_columns and position in self._layout.matches)):
            self._layout.notes.append(
                f"{self._where(position)}: numbers like {self._shown(position, example)} are read as "
                f"{found.values[example]:g}, going by the decimal mark of the other numbers."
            )
        return True

    def _evident_mark(self, found: NumberCells) -> str | None:
        marks = set(found.evidence or self._file_marks)
        if self._points_by_default and "," not in {*found.ambiguous, *found.evidence}:
            if marks != {","}:
                return "."
            # A stray "1,2" among the remarks is too little to turn 14.450 into thousands here.
            if self._layout.matches and not self._wanted_marks:
                return None
        if len(marks) != 1:
            return None
        mark = marks.pop()
        return None if found.would_stand_out(mark) else mark

    def _factors(self, position: int, column: Column, found: NumberCells) -> NDArray[np.float64]:
        """The factor of each cell: a unit in the cell overrides that of the header."""
        in_header = self._layout.matches[position].unit
        try:
            factors = np.full(len(found.values), units.factor(in_header, column.unit))
        except InputError as error:
            raise InputError(f"{self._where(position)}: {error}") from None
        converted = [in_header] if factors[0] != 1 else []
        if units.is_percent(in_header) or units.is_percent(column.unit):
            factors[found.percentages] = 100 * units.factor("%", column.unit)
        if found.units and not column.unit:
            self._check_one_unit(position, found, in_header)
        for unit, rows in found.units.items():
            try:
                factors[rows] = units.factor(unit, column.unit)
            except InputError as error:
                raise self._fault(position, rows[0], f"cannot be used: {error}") from None
            converted += [unit] if factors[rows[0]] != 1 and unit not in converted else []
        if converted:
            target = "a fraction" if column.unit == "-" else column.unit
            self._layout.notes.append(
                f"{self._where(position)}: converted from {' and '.join(converted)} to {target}."
            )
        return factors

    def _check_one_unit(self, position: int, found: NumberCells, in_header: str) -> None:
        """With no unit to convert to, numbers stand as typed, which is right only if their units agree."""
        first = in_header or next(iter(found.units))
        for unit, rows in found.units.items():
            if unit != in_header and not units.is_unit(unit):
                raise self._fault(position, rows[0], "is not a number. Write it like 14.45 or 82000")
            if not units.same_unit(unit, first):
                problem = f"is not in {first} like the rest of the column. Use one unit throughout"
                raise self._fault(position, rows[0], problem)
        if not in_header:
            self._layout.notes.append(
                f"{self._where(position)}: the numbers are taken as they stand, in {first}."
            )

    def _integers(self, position: int, values: NDArray[np.float64]) -> NDArray[Any]:
        whole = np.round(values)
        for row in np.flatnonzero(np.abs(values) > _LARGEST_EXACT_INTEGER)[:1].tolist():
            raise self._fault(position, row, "is too large for a whole number. Check its digits")
        # Converted units and spreadsheet formulas leave rounding errors in the last digits.
        for row in np.flatnonzero(np.abs(values - whole) > 1e-9)[:1].tolist():
            raise self._fault(position, row, "is not a whole number. Round it")
        return whole if np.isnan(whole).any() else whole.astype(np.int64)
