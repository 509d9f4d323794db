"""Matching a file's headers to the wanted columns."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from loftsman.errors import InputError
from loftsman.tables import units
from loftsman.tables.grid import Row, cell_text, column_letters
from loftsman.tables.table import Column, quoted

_LONGEST_HEADER = 200
_IGNORED = re.compile(r"[\s_\-–.:*#()\[\]\u200b\u00ad]")
_SET_OFF_UNITS = (
    re.compile(r"(.+)\[(.*)\]:?"),
    re.compile(r"(.+)\((.*)\):?"),
    re.compile(r"(.+),(.+)"),
)
_NO_DIMENSION = re.compile(r".{1,150}[\[(] ?- ?[\])]:?")
_FULL_WIDTH = str.maketrans("（）［］【】，", "()[][],")
_WORD_BREAK = re.compile(r"[ _]in[ _]|[ _/-]+")
# `speed_min` and `flow_in` are far more often other quantities than minutes and inches.
_WORDS_RATHER_THAN_UNITS = frozenset({"min", "in", "ratio", "fraction", "cycle", "l", "d", "g", "n", "w"})


class Match(NamedTuple):
    column: Column
    unit: str
    # Lower is better: the unit does not fit, a synonym, another spelling, a unit follows.
    rank: tuple[bool, bool, bool, bool] = (False,) * 4

    @property
    def has_fitting_unit(self) -> bool:
        return bool(self.unit and self.column.unit) and not self.rank[0]


def _key(name: str) -> str:
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name).casefold()) or name


def _splits(header: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to see a name and a unit in a header, and whether punctuation sets that unit off."""
    header = header.translate(_FULL_WIDTH)
    # A key drops this unit with the punctuation, so the whole header would pass for one without a unit.
    if not _NO_DIMENSION.fullmatch(header):
        yield header, "", True
    if len(header) > _LONGEST_HEADER:
        return
    for pattern in _SET_OFF_UNITS:
        if parts := pattern.fullmatch(header):
            yield parts[1].strip(" _,"), parts[2].strip(), True
    for gap in _WORD_BREAK.finditer(header):
        if gap.start() and gap.end() < len(header):
            yield header[: gap.start()], header[gap.end() :], False


def header_text(row: Row) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row]


class Matcher:
    """Finds the wanted columns among headers."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = list({column.name: column for column in columns}.values())
        self._by_key: dict[str, list[tuple[Column, str]]] = defaultdict(list)
        for column in self.columns:
            for spelling in (column.name, *column.synonyms):
                self._by_key[_key(spelling)].append((column, spelling))

    def candidates(self, header: str) -> list[Match]:
        """The columns that a header could stand for, each with its best reading."""
        best: dict[str, Match] = {}
        for name, unit, set_off in _splits(header) if header and self.columns else ():
            for column, spelling in self._by_key.get(_key(name), ()):
                measured = bool(unit and column.unit and column.is_numeric)
                fits = not measured or units.measures_the_same(unit, column.unit)
                if not set_off and not (fits if measured else _is_plainly_a_unit(unit, column)):
                    continue
                match = Match(column, unit, (not fits, spelling != column.name, name != spelling, bool(unit)))
                if column.name not in best or match.rank < best[column.name].rank:
                    best[column.name] = match
        return list(best.values())

    def count(self, row: Row) -> int:
        """How many wanted columns a row would supply if it were the header."""
        if not self.columns:
            return 0
        headers = [header for header in header_text(row) if any(map(str.isalpha, header))]
        found = [matches for matches in map(self.candidates, headers) if matches]
        return min(len(found), len({match.column.name for matches in found for match in matches}))

    def assign(self, headers: Sequence[str], source: str, notes: list[str]) -> dict[int, Match]:
        """The match for each header position that has one. Every required column is among them."""
        offers = [(position, match) for position, h in enumerate(headers) for match in self.candidates(h)]
        assigned: dict[int, Match] = {}
        while offers:
            position, match = min(offers, key=lambda offer: offer[1].rank)
            for other_position, other in offers:
                if other.rank != match.rank or (other_position == position) == (other.column is match.column):
                    continue
                if other_position == position:
                    raise InputError(
                        f"{source}: column {quoted(headers[position])} could be '{match.column.name}' or "
                        f"'{other.column.name}'. Give it exactly one of these names."
                    )
                raise InputError(
                    f"{source}: columns {column_letters(position)} ({quoted(headers[position])}) and "
                    f"{column_letters(other_position)} ({quoted(headers[other_position])}) both stand for "
                    f"'{match.column.name}'. Remove or rename one of them."
                )
            assigned[position] = match
            offers = [(p, m) for p, m in offers if p != position and m.column is not match.column]
        unused = [header for position, header in enumerate(headers) if header and position not in assigned]
        used = {match.column.name: headers[position] for position, match in assigned.items()}
        self._check_required(used, unused, headers, source)
        notes.extend(self._passed_over(used, unused, source))
        return assigned

    def _check_required(
        self, used: dict[str, str], unused: list[str], headers: Sequence[str], source: str
    ) -> None:
        missing = [column.name for column in self.columns if column.required and column.name not in used]
        if not missing:
            return
        names = ", ".join(f"'{name}'" for name in missing)
        problem = f"{source}: there is no column {names}."
        if len(missing) > 1:
            problem = f"{source}: the columns {names} are missing."
        for name in missing:
            if near := _nearest(name, unused):
                raise InputError(
                    f"{problem} The nearest header is {quoted(near)}: if that is it, rename it '{name}'."
                )
        headers = list(filter(None, headers))
        found = ", ".join(map(quoted, headers[:15])) + (", ..." if len(headers) > 15 else "")
        raise InputError(f"{problem} The headers found are {found or 'blank'}. Add or rename columns.")

    def _passed_over(self, used: dict[str, str], unused: list[str], source: str) -> Iterator[str]:
        """Notes on headers that the user may believe were read."""
        absent = {
            _key(column.name): column.name
            for column in self.columns
            if column.is_suggested and column.name not in used
        }
        for header in unused:
            rivals = [match.column.name for match in self.candidates(header) if match.column.name in used]
            if rivals:
                yield (
                    f"{source}: '{rivals[0]}' is taken from column {quoted(used[rivals[0]])}, "
                    f"not from {quoted(header)}."
                )
            elif near := difflib.get_close_matches(_stem(header), absent, n=1, cutoff=0.8):
                yield (
                    f"{source}: column {quoted(header)} is not used. "
                    f"If it is '{absent[near[0]]}', give it that name."
                )


def _is_plainly_a_unit(unit: str, column: Column) -> bool:
    return column.is_numeric and unit.casefold() not in _WORDS_RATHER_THAN_UNITS and units.is_unit(unit)


def _stem(header: str) -> str:
    """The key of a header without its unit."""
    names = [name for name, unit, set_off in _splits(header) if unit and (set_off or units.is_unit(unit))]
    return _key(names[0] if names else header)[:_LONGEST_HEADER]


def _nearest(name: str, headers: list[str]) -> str | None:
    by_stem = {_stem(header): header for header in headers}
    close = difflib.get_close_matches(_key(name), by_stem, n=1, cutoff=0.6)
    close = close or [stem for stem in by_stem if len(name) > 2 and _key(name) in stem]
    return by_stem[close[0]] if close else None
