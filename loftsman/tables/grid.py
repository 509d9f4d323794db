"""The cells of a file before anything is known about their meaning, and the limits on their number."""

from dataclasses import dataclass, field

from loftsman.errors import InputError

MEGABYTE = 1_000_000
MOST_FILE_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 500 * MEGABYTE
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 20_000_000
# The separator, the sheet and the header are all chosen from this many filled rows.
SAMPLE_ROWS = 200


@dataclass(frozen=True)
class Unusable:
    """A workbook cell without a value: an error, or a formula that was never calculated."""

    text: str
    problem: str


@dataclass(frozen=True)
class Date:
    """A workbook cell that holds a date or a time."""

    text: str


class Percentage(float):
    """A fraction that a workbook shows multiplied by 100."""


# A blank cell is "".
Cell = str | int | float | Unusable | Date
Row = list[Cell]


@dataclass
class Grid:
    """The rows of a file that are not empty, each with its number in the file."""

    source: str
    rows: list[Row] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    separator: str | None = None  # None for a workbook, where cells cannot slip sideways
    ends_mid_line: bool = False


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, Unusable | Date):
        return cell.text
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    return str(cell).removesuffix(".0")


def filled_texts(row: Row) -> list[str]:
    return [text for text in map(cell_text, row) if text]


def column_letters(position: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    rest, last = divmod(position, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def check_rows(source: str, rows: int, most: int | None, *, are_data: bool) -> None:
    """A caller's own limit. Until the rows of data are known, up to half may be comments and subtotals."""
    if most is not None and rows > (most if are_data else 2 * most + SAMPLE_ROWS):
        raise _too_large(source, f"{most:,} rows")


def check_size(source: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    # A full table may still have its title and header.
    if rows > MOST_ROWS + SAMPLE_ROWS:
        raise _too_large(source, f"{MOST_ROWS:,} rows")
    if columns > MOST_COLUMNS:
        raise _too_large(source, f"{MOST_COLUMNS:,} columns")
    if cells > MOST_CELLS:
        raise _too_large(source, f"{MOST_CELLS:,} cells")


def _too_large(source: str, limit: str) -> InputError:
    return InputError(
        f"{source}: has more than the limit of {limit}. Split it, or remove what is not needed."
    )
