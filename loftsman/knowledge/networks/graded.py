"""Choosing and checking the columns and rows of a table of graded examples."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.networks.learning_columns import (
    check_input_names,
    column_meant,
    input_column,
    is_blank,
    notes_on_strays,
    number_column,
    why_no_input,
)
from loftsman.knowledge.networks.naming import Label, labels
from loftsman.knowledge.networks.network import Direction
from loftsman.knowledge.phrases import counted, listed
from loftsman.tables import Table
from loftsman.tables.table import quoted

FEWEST_EXAMPLES, MOST_EXAMPLES, MOST_INPUTS, MOST_CHOICES = 5, 5000, 30, 20
MOST_CHOICES_IN_ALL = 100


@dataclass(frozen=True)
class Examples:
    """Complete rows only. `columns` has floats for a number and texts for a choice."""

    columns: dict[str, Array]
    targets: Array
    labels: dict[str, Label]
    stated: dict[str, Direction]
    notes: list[str]


def read_examples(
    table: Table, target: str, inputs: Sequence[str], rising: Sequence[str], falling: Sequence[str]
) -> Examples:
    source, notes = table.source, list[str]()
    if len(table.frame) > MOST_EXAMPLES:
        raise InputError(
            f"{source}: has {len(table.frame):,} rows, over the limit of {MOST_EXAMPLES:,}. Use a sample."
        )
    if target not in table.frame:
        raise InputError(f"{source}: there is no column '{target}'. {suggestion(target, table.frame)}")
    named = labels(table, [key for key in table.frame if key != target], target)
    asked, up, down = (
        [column_meant(name, named, table, target) for name in names] for names in (inputs, rising, falling)
    )
    targets = number_column(table, target, Label(target, "", target), notes)[0]
    _check_enough(source, target, targets[~np.isnan(targets)], "")
    columns: dict[str, Array] = {}
    for key in dict.fromkeys(asked or named):
        insisted = key in (*asked, *up, *down)
        fault = "" if insisted else why_no_input(table, key, named[key], target)
        if not fault:
            columns[key], named[key] = input_column(table, key, named[key], notes)
            fault = _why_useless(columns[key][~np.isnan(targets)], insisted)
        if fault and insisted:
            raise InputError(f"{source}: column {quoted(key)} cannot be an input: {fault}. Leave it out.")
        if fault:
            columns.pop(key, None)
            notes.append(f"Column {quoted(key)} is left out: {fault}.")
        if len(columns) > MOST_INPUTS:
            raise InputError(f"{source}: has over {MOST_INPUTS} inputs, the limit. Choose some with --input.")
    if sum(len(set(c) - {""}) for c in columns.values() if c.dtype == object) > MOST_CHOICES_IN_ALL:
        raise InputError(
            f"{source}: its choices have over {MOST_CHOICES_IN_ALL} values in all, the limit. "
            "Choose some with --input."
        )
    for key, column in {**columns, target: targets}.items():
        notes += notes_on_strays(table, key, column) if column.dtype != object else []
    stated = _stated(source, up, down, columns)
    columns, targets = _complete_rows(table, target, columns, targets, notes)
    check_input_names(table, target, {key: named[key] for key in columns}, notes)
    return Examples(
        {named[key].name: column for key, column in columns.items()},
        targets,
        {named[key].name: named[key] for key in columns},
        {named[key].name: direction for key, direction in stated.items() if key in columns},
        notes,
    )


def _stated(source: str, up: list[str], down: list[str], columns: dict[str, Array]) -> dict[str, Direction]:
    for key in up + down:
        if key in up and key in down:
            raise InputError(f"{source}: column {quoted(key)} is given as both rising and falling. Keep one.")
        if key not in columns:
            raise InputError(f"{source}: column {quoted(key)} has a direction, so name it with --input too.")
        if columns[key].dtype == object:
            raise InputError(
                f"{source}: column {quoted(key)} is a choice, which cannot rise or fall. State no direction "
                "for it, or write its values as numbers."
            )
    return {key: "rising" if key in up else "falling" for key in up + down}


def _why_useless(column: Array, insisted: bool) -> str:
    filled = column[~is_blank(column)].tolist()
    distinct = len(set(filled))
    if not filled or (2 * len(filled) < len(column) and not insisted):
        return f"it is blank in {len(column) - len(filled):,} of {counted(len(column), 'graded row')}"
    if distinct == 1:
        return "it has one value throughout"
    if column.dtype == object and distinct > MOST_CHOICES:
        return f"it has over {MOST_CHOICES} different texts, the limit for a choice"
    if column.dtype == object and distinct > 0.75 * len(filled) and not insisted:
        return "its texts hardly repeat, as with names"
    return ""


def _complete_rows(
    table: Table, target: str, columns: dict[str, Array], targets: Array, notes: list[str]
) -> tuple[dict[str, Array], Array]:
    blanks = {key: is_blank(column) for key, column in {**columns, target: targets}.items()}
    lacking = np.any(list(blanks.values()), axis=0)
    why = ""
    if lacking.any():
        numbers = np.array(table.row_numbers or range(1, len(targets) + 1))[lacking]
        why = (
            f" Left out {counted(len(numbers), 'row')} with a blank in "
            f"{listed(quoted(key) for key, blank in blanks.items() if blank.any())}: "
            f"row{'s' * (len(numbers) > 1)} {listed(map(str, numbers))}."
        )
        notes.append(why.strip())
    _check_enough(table.source, target, targets[~lacking], why)
    kept = {}
    for key, column in columns.items():
        if len(set(column[~lacking])) > 1:
            kept[key] = column[~lacking]
        else:
            notes.append(f"Column {quoted(key)} is left out: it has one value in the rows that remain.")
    return kept, targets[~lacking]


def _check_enough(source: str, target: str, targets: Array, why: str) -> None:
    if len(targets) < FEWEST_EXAMPLES:
        raise InputError(
            f"{source}: has too few examples to learn from: {len(targets)}.{why} "
            f"Give at least {FEWEST_EXAMPLES} complete rows, and better 10 for each input."
        )
    if np.ptp(targets) == 0:
        raise InputError(
            f"{source}: '{target}' is {targets[0]:g} in every example.{why} Add some with other grades."
        )
