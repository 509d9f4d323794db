"""What a caller asks of a table, and what it gets back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    import pandas as pd


class Reading(TypedDict, total=False):
    """A command's options for its table. Messages offer only those that are passed, if only as None."""

    encoding: str | None
    decimal: str | None
    sheet: str | None


@dataclass(frozen=True)
class Column:
    """A wanted column. Its unit is "-" when it is dimensionless and "" when it is unknown."""

    name: str
    kind: Literal["number", "integer", "text", "choice"] = "number"
    unit: str = ""
    synonyms: tuple[str, ...] = ()
    choices: tuple[str | int | float | bool, ...] = ()
    required: bool = True
    allow_blank: bool = False
    is_suggested: bool = True  # in a note, for a header that is nearly its name
    blank_is_zero: bool = False  # then the word "none" is not ambiguous

    @property
    def is_numeric(self) -> bool:
        """Whether the cells hold numbers, as those of a choice among plate thicknesses do."""
        if self.kind == "choice":
            return bool(self.choices) and not any(isinstance(choice, str | bool) for choice in self.choices)
        return self.kind != "text"


@dataclass(frozen=True)
class Table:
    """A checked table: wanted columns under their declared names, the others under their own headers."""

    frame: pd.DataFrame
    absent: tuple[str, ...] = ()
    extra: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    source: str = "table"
    row_numbers: Sequence[int] = field(default=(), repr=False)
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    # The unit that the file gives each wanted column of numbers, before any conversion.
    stated_units: Mapping[str, str] = field(default_factory=dict, repr=False)
    # For a column of text that is later found to be one of numbers.
    options: Reading = field(default_factory=Reading, repr=False)
    points_by_default: bool = field(default=False, repr=False)

    def where(self, row: int, column: str | None = None) -> str:
        """The place of a row or cell of `frame` as the user sees it in the file."""
        number = self.row_numbers[row] if self.row_numbers else row + 1
        return place(self.source, number, None if column is None else self.headers.get(column, column))


def place(source: str, row_number: int, header: str | None = None) -> str:
    """
    >>> place("ships.csv", 7, "Beam (m)")
    "ships.csv, row 7, column 'Beam (m)'"
    """
    return f"{source}, row {row_number}" + ("" if header is None else f", column {quoted(header)}")


def quoted(text: str, longest: int = 60) -> str:
    """A user's text made fit for a one-line message."""
    shown = "".join(character if character.isprintable() else " " for character in text[:longest])
    return f"'{shown}...'" if len(text) > longest else f"'{shown}'"
