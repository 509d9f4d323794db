"""From delimited text to a grid."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import cast

from loftsman.errors import InputError
from loftsman.tables.grid import SAMPLE_ROWS, Grid, Row, cell_text, check_rows, check_size
from loftsman.tables.headers import Matcher
from loftsman.tables.numerals import is_number
from loftsman.tables.table import place, quoted

# In order of preference: commas also occur in the numbers and headers of the other kinds.
_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\n])"?[,;\t ]*\n', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(?:<\?xml|<!doctype|<html|<table|%PDF|\{\\rtf|\[\s*\{|\{\s*\")", re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000


def csv_grid(text: str, source: str, matcher: Matcher, most_rows: int | None) -> Grid:
    if _MARKUP.match(text):
        raise InputError(f"{source}: is a document of another kind, not a table. Save it as .csv or .xlsx.")
    if declared := _DECLARED_SEPARATOR.match(text):
        text = text[declared.end() - 1 :]
    # Excel writes out every row that was ever formatted, which may be all million of them.
    end = text.find("\n", len(text.rstrip(_SEPARATORS + " \n")))
    text = text if end < 0 else text[: end + 1]
    check_size(source, rows=text.count("\n"))
    separator = declared[1] if declared else _choose_separator(text, matcher)
    check_size(source, cells=text.count(separator))
    grid = Grid(source, separator=separator, ends_mid_line=not text.endswith("\n"))
    for number, row in _records(text.split("\n"), separator, source):
        if "".join(row).strip():
            grid.rows.append(cast(Row, row))
            grid.numbers.append(number)
            check_size(source, columns=len(row))
            check_rows(source, len(grid.rows), most_rows, are_data=False)
    return grid


def _records(lines: list[str], separator: str, source: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of the line on which it starts."""
    # The spare line makes a quote that is still open at the end span lines like any other.
    lines = [*lines, ""]
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if reader.line_num > done + 1 and not _is_well_quoted(
                lines[done : reader.line_num], row, separator
            ):
                raise csv.Error
            yield done + 1, row
            done = reader.line_num
    except csv.Error:
        problem = "has a quote that is not closed. Close it or remove it"
        if '"' not in lines[done]:
            problem = f"has a cell of more than {csv.field_size_limit():,} characters. Shorten it"
        raise InputError(f"{place(source, done + 1)}: {quoted(lines[done])} {problem}.") from None


def _is_well_quoted(lines: list[str], row: list[str], separator: str) -> bool:
    """Whether a record on several lines has a cell with line breaks, rather than rows lost in a quote."""
    tidied = (re.sub(r'" +', '"', line) + "\n" for line in lines)
    try:
        list(csv.reader(tidied, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    # Two stray quotes, such as ditto marks, close each other. Each line is then a whole row by itself.
    opening = next((cell.partition("\n")[0] for cell in row if "\n" in cell), "")
    whole_rows = len(row) > 1 and all(line.count(separator) == len(row) - 1 for line in lines)
    return not (whole_rows and (separator in opening or not opening))


def _choose_separator(text: str, matcher: Matcher) -> str:
    filled = (line for line in text[:_SAMPLE_CHARACTERS].split("\n") if line.strip(_SEPARATORS + " "))
    lines = list(islice(filled, SAMPLE_ROWS))
    present = [separator for separator in _SEPARATORS if any(separator in line for line in lines)]
    if present == [","] and _is_one_column_of_numbers(lines, matcher):
        return ";"
    if len(present) < 2:
        return present[0] if present else ","
    return max(present, key=lambda separator: _score(lines, separator, matcher))


def _split(lines: list[str], separator: str) -> list[Row]:
    try:
        return [list(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error:
        return []


def _score(lines: list[str], separator: str, matcher: Matcher) -> tuple[int, float]:
    """The wanted columns that a separator reveals, then how regular and numeric it makes the rows."""
    rows = _split(lines, separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0.0
    cells = [cell for row in rows for cell in row if cell_text(cell)]
    numeric_share = sum(map(is_number, cells)) / max(len(cells), 1)
    return max(map(matcher.count, rows)), max(widths.values()) * (0.5 + numeric_share)


def _is_one_column_of_numbers(lines: list[str], matcher: Matcher) -> bool:
    """Whether the commas are all inside numbers, under a single header."""
    words = [index for index, line in enumerate(lines) if not is_number(line)]
    if not words or not any("," in line for line in lines[words[-1] + 1 :]):
        return False
    header = lines[words[-1]]
    if "," not in header:
        return all("," not in lines[index] for index in words)
    has_unit = any(match.has_fitting_unit for match in matcher.candidates(header))
    return has_unit and ", " in header and matcher.count(list(header.split(","))) == 1
