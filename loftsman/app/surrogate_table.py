"""Choosing and checking the columns and rows of a table of results."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.networks.learning_columns import (
    cell_texts,
    check_input_names,
    column_meant,
    input_column,
    is_blank,
    notes_on_strays,
    number_column,
    why_no_input,
)
from loftsman.knowledge.networks.naming import Label, identifier, label, labels
from loftsman.knowledge.phrases import counted, listed
from loftsman.surrogates.fitting import FEWEST_POINTS
from loftsman.tables import Table
from loftsman.tables.table import quoted
from loftsman.tables.units import is_unit

MOST_ROWS, MOST_INPUTS, MOST_CHOICES_IN_ALL = 200_000, 50, 100
NUMBERED = re.compile(
    r"(run|test|trial|experiment|sample|specimen|model|hull|ship)(_(number|index|id|no|nr))?"
)
_DATE = re.compile(r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4})([ T]\d.*)?")
_SWEPT = ("speed", "v", "heel", "angle", "draught", "thickness")


@dataclass(frozen=True, eq=False)
class Results:
    """The complete rows, by input name. `rows` are their positions in the table."""

    columns: dict[str, Array]
    targets: Array
    groups: Array | None
    rows: Array
    labels: dict[str, Label]
    unit: str
    notes: list[str]
    inputs_were_named: bool


def read_results(table: Table, target: str, inputs: Sequence[str], group: str | None) -> Results:
    source, notes = table.source, list(table.notes)
    named = labels(table, table.frame, "")
    stated = table.stated_units.get(target, "")
    unit = named.pop(target).unit or (stated if is_unit(stated) else "")
    named = labels(table, named, target)
    asked = [column_meant(name, named, table, target) for name in inputs]
    if group is not None and identifier(group) == identifier(target):
        raise InputError(f"{source}: '{group}' is the target. Give --group a column such as the hull's name.")
    grouping = None if group is None else column_meant(group, named, table, target)
    targets = number_column(table, target, label(target), notes)[0]
    columns: dict[str, Array] = {}
    for key in dict.fromkeys(asked or [key for key in named if key != grouping]):
        fault = "" if asked else _why_left_out(table, key, named[key], target)
        if not fault:
            columns[key], named[key] = input_column(table, key, named[key], notes)
            fault = _why_useless(columns[key][~np.isnan(targets)], bool(asked))
        if fault and asked:
            raise InputError(f"{source}: column {quoted(key)} cannot be an input: {fault}. Leave it out.")
        if fault:
            columns.pop(key, None)
            notes.append(f"Column {quoted(key)} is left out: {fault}.")
    rows = _complete_rows(table, {**columns, target: targets}, notes)
    _check_size(source, [column[rows] for column in columns.values()])
    check_input_names(table, target, {key: named[key] for key in columns}, notes)
    for key, column in {**columns, target: targets}.items():
        notes += notes_on_strays(table, key, column) if column.dtype != object else []
    return Results(
        {named[key].name: column[rows] for key, column in columns.items()},
        targets[rows],
        None if grouping is None else _groups(table, grouping, rows),
        rows,
        {named[key].name: named[key] for key in columns},
        unit,
        notes,
        bool(asked),
    )


def _why_left_out(table: Table, key: str, label: Label, target: str) -> str:
    if identifier(key).startswith(identifier(f"predicted_{target}")) or key == "outside_data":
        return "it belongs to an earlier prediction"
    filled = table.frame[key].dropna()
    if NUMBERED.fullmatch(label.name) and not label.unit and len(filled) > 1 and filled.is_unique:
        return "it holds names or serial numbers (name it with --input to use it)"
    if len(filled) and all(_DATE.fullmatch(str(cell)) for cell in filled):
        return "it holds dates or times"
    if label.name in _SWEPT:  # 10, 11, 12 knots would look like a count of the rows
        return ""
    return why_no_input(table, key, label, target)


def _why_useless(column: Array, insisted: bool) -> str:
    filled = column[~is_blank(column)].tolist()
    distinct = len(set(filled))
    if len(filled) < len(column) and (
        not filled or (not insisted and (distinct == 1 or 2 * len(filled) < len(column)))
    ):
        return f"it is blank in {len(column) - len(filled):,} of {counted(len(column), 'row')}"
    if column.dtype == object and distinct > MOST_CHOICES_IN_ALL:
        return f"it has over {MOST_CHOICES_IN_ALL} different texts, the limit for a choice"
    if column.dtype == object and distinct > 0.75 * len(filled) and not insisted:
        return "its texts hardly repeat, as with names"
    return ""


def _complete_rows(table: Table, columns: dict[str, Array], notes: list[str]) -> Array:
    blanks = {key: is_blank(column) for key, column in columns.items()}
    lacking, why = np.any(list(blanks.values()), axis=0), ""
    if lacking.any():
        numbers = np.array(table.row_numbers or range(1, len(lacking) + 1))[lacking]
        where = listed(f"{quoted(key)} ({blank.sum():,})" for key, blank in blanks.items() if blank.any())
        why = (
            f" Left out {len(numbers):,} of {counted(len(lacking), 'row')} for a blank in {where}: "
            f"row{'s' * (len(numbers) > 1)} {listed(map(str, numbers))}."
        )
        notes.append(why.strip())
    rows = np.flatnonzero(~lacking)
    if len(rows) < FEWEST_POINTS:
        raise InputError(
            f"{table.source}: has too few rows to learn from: {len(rows)}.{why} "
            f"Give at least {FEWEST_POINTS} complete rows, and better 10 for each input."
        )
    return rows


def _check_size(source: str, columns: list[Array]) -> None:
    if sum((column != column[0]).any() for column in columns) > MOST_INPUTS:
        raise InputError(f"{source}: has over {MOST_INPUTS} inputs, the limit. Choose some with --input.")
    if sum(len(set(column)) for column in columns if column.dtype == object) > MOST_CHOICES_IN_ALL:
        raise InputError(
            f"{source}: its choices have over {MOST_CHOICES_IN_ALL} values in all, the limit. "
            "Choose some with --input."
        )


def _groups(table: Table, key: str, rows: Array) -> Array:
    groups = np.array([text.casefold() for text in cell_texts(table, key)])[rows]
    for row in rows[groups == ""][:1].tolist():
        raise InputError(f"{table.where(row, key)}: is blank. Give every row its group.")
    return groups
