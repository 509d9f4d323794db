"""The columns of a table that a grader or a surrogate learns from."""

import re
from collections import Counter

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.networks.naming import Label, identifier
from loftsman.knowledge.phrases import counted
from loftsman.tables import Table
from loftsman.tables.choices import match_text
from loftsman.tables.conversion import as_numbers
from loftsman.tables.number_cells import scan
from loftsman.tables.numerals import is_number
from loftsman.tables.table import quoted

_FEWEST_OTHERS, _MOST_CHOICES_COMPARED = 10, 20
_LABELS = re.compile(
    r"_|n|row|case|design|variant|ship|vessel|project|example|number|index|imo|mmsi|unnamed_\d+"
    r"|(.+_)?(id|name|no|nr|notes?|remarks?|comments?)"
    r"|(row|case|design|variant|ship|project|hull|yard|imo|serial)_(number|index)"
)


def column_meant(name: str, named: dict[str, Label], table: Table, target: str) -> str:
    """The column of the frame that the user means, by its header or its name."""
    if name in named:
        return name
    for key, each in named.items():
        if match_text(identifier(name), [*{each.name, identifier(key)}]) is not None:
            return key
    if identifier(name) in (identifier(target), identifier(table.headers.get(target, target))):
        raise InputError(f"{table.source}: '{name}' is the target, so it cannot be an input. Leave it out.")
    hint = suggestion(name, [each.name for each in named.values()])
    raise InputError(f"{table.source}: there is no column '{name}'. {hint}")


def why_no_input(table: Table, key: str, label: Label, target: str) -> str:
    if label.name == identifier(f"predicted_{target}"):
        return "it is an earlier prediction"
    column, rows = table.frame[key], len(table.frame)
    if column.dtype.kind in "mM":
        return "it holds dates or times"
    # A column called `design` or `ship` whose values repeat is a real choice.
    if _LABELS.fullmatch(label.name) and not label.unit and 2 * column.nunique() > column.count():
        return "it holds names, serial numbers or remarks (name it with --input to use it)"
    counts_rows = column.dtype.kind in "iu" and rows >= 8 and (np.diff(column) == 1).all()
    if counts_rows and not label.unit and table.frame.shape[1] > 2:
        return "it only counts the rows (name it with --input to use it)"
    return ""


def notes_on_strays(table: Table, key: str, column: Array) -> list[str]:
    """Notes on numbers so far from the rest that they may be slips: 45 for 4.5, or -999 for a failed run."""
    filled, notes = column[~np.isnan(column)], []
    for end in dict.fromkeys((filled.min(), filled.max())):
        rest, rows = filled[filled != end], np.flatnonzero(column == end)
        is_rare = len(rest) >= _FEWEST_OTHERS * len(rows)
        if is_rare and 0 < 3 * np.ptp(rest) < np.abs(rest - end).min():
            also = f", here and in {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
            notes.append(
                f"{table.where(rows[0], key)}: {end:g} is far from all the others{also}. "
                "If it is a slip, correct it."
            )
    return notes


def is_blank(column: Array) -> Array:
    return column == "" if column.dtype == object else np.isnan(column)


def cell_texts(table: Table, key: str) -> list[str]:
    column = table.frame[key]
    return ["" if blank else str(cell).strip() for cell, blank in zip(column, column.isna(), strict=True)]


def input_column(table: Table, key: str, label: Label, notes: list[str]) -> tuple[Array, Label]:
    if table.frame[key].dtype.kind in "iuf":
        return number_column(table, key, label, notes)
    texts = cell_texts(table, key)
    distinct = [text for text in dict.fromkeys(texts) if not scan([text]).blank]
    # A slip among numbers must be refused, not turn them all into choices.
    if 2 * sum(map(is_number, distinct)) > len(distinct):
        return number_column(table, key, label, notes)
    spellings: dict[str, str] = {}
    choices: list[str] = []
    for text, _ in Counter(filter(None, texts)).most_common():
        match = match_text(text, choices) if len(choices) <= _MOST_CHOICES_COMPARED else None
        spellings[text] = str(match or text)
        choices += [] if match else [text]
    return np.array([spellings.get(text, "") for text in texts], dtype=object), label._replace(unit="")


def number_column(table: Table, key: str, label: Label, notes: list[str]) -> tuple[Array, Label]:
    """The reader leaves a column with 'n/a' or '14 kn' as text unless asked for it, so it is asked now."""
    if table.frame[key].dtype.kind in "iufb":
        numbers = table.frame[key].to_numpy(dtype=float, na_value=np.nan)
    else:
        texts = cell_texts(table, key)
        label = label._replace(unit=label.unit or next(iter(scan(texts).units), ""))
        numbers = as_numbers(table, key, texts, label.unit, notes)
    for row in np.flatnonzero(np.abs(numbers) > 1e100)[:1].tolist():
        raise InputError(f"{table.where(row, key)}: {numbers[row]:g} is too large. Check its exponent.")
    return numbers, label


def check_input_names(table: Table, target: str, inputs: dict[str, Label], notes: list[str]) -> None:
    source, headers = table.source, list(table.headers.values())
    if not inputs:
        raise InputError(
            " ".join([f"{source}: has no input.", *notes, "Add columns that describe a design."])
        )
    # The reader ignores underscores, so it could not tell roll_period from rollperiod.
    seen = {target.replace("_", ""): target}
    for column, each in inputs.items():
        if headers.count(header := table.headers.get(column, column)) > 1:
            raise InputError(f"{source}: has two columns called {quoted(header)}. Rename one of them.")
        if (key := each.name.replace("_", "")) in seen:
            raise InputError(
                f"{source}: columns {quoted(seen[key])} and {quoted(each.header)} would both be called "
                f"'{each.name}'. Rename one of them."
            )
        seen[key] = each.header
