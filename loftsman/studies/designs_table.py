"""A user's table of designs, as the variables of a study."""

from dataclasses import dataclass, replace
from typing import Any

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Integer, Real, Variable
from loftsman.optim.space import column_of
from loftsman.optim.study import Study
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source


@dataclass(frozen=True)
class GivenDesigns:
    designs: dict[str, Array]
    table: Table
    notes: list[str]
    variables: list[Variable]  # with the sizes that the table has added

    def row_number(self, row: int) -> int:
        return self.table.row_numbers[row] if self.table.row_numbers else row + 1

    def label(self, row: int) -> str:
        """The user's own name for a design, if a column has one, and its row."""
        table, number = self.table, f"row {self.row_number(row)}"
        names = [
            cell for name in table.extra if isinstance(cell := table.frame[name].iloc[row], str) and cell
        ]
        return f"{names[0][:30]} ({number})" if names else number


def read_designs(
    study: Study, source: TableSource, *, any_size: bool = False, **reading: Any
) -> GivenDesigns:
    """A choice or a fixed variable that the table leaves out takes its default, with a note.

    With `any_size`, a stock size may also be one that is not in stock.
    """
    free = [_as_real(variable) if any_size else variable for variable in study.variables]
    table = read_source(source, list(map(_column, study.variables, free)), **reading)
    designs, notes, filled, variables = {}, list(table.notes), [], []
    unusual = []
    for variable, as_read in zip(study.variables, free, strict=True):
        name = variable.name
        if name in table.absent:
            cells: list[Any] = [variable.default] * len(table.frame)
            filled.append(f"{name} = {variable.default}")
        else:
            blank = table.frame[name].isna().to_numpy()
            cells = [
                variable.default if gap else cell
                for cell, gap in zip(table.frame[name].tolist(), blank, strict=True)
            ]
            if blank.any():
                first = table.where(int(blank.argmax()), name)
                notes.append(f"{first}: {blank.sum()} blank cell(s) took the default, {variable.default}.")
            _check_possible(as_read, cells, table)
            if isinstance(variable, Choice) and (odd := sorted(set(cells) - set(variable.choices))):
                unusual.append(f"{name} {odd[0]:g}{' and others' if odd[1:] else ''}")
                variable = replace(variable, choices=(*map(float, variable.choices), *odd))
        designs[name] = column_of(variable, cells)
        variables.append(variable)
    if unusual:
        notes.append(f"These sizes, which a run would not try, are checked as given: {', '.join(unusual)}.")
    if filled:
        notes.append(
            f"{table.source} leaves out some choices, so they take the default: {', '.join(filled)}."
        )
    return GivenDesigns(designs, table, notes, variables)


def _as_real(variable: Variable) -> Variable:
    if isinstance(variable, Choice) and variable.possible:
        size = float(variable.default)
        return Real(variable.name, size, size, unit=variable.unit, possible=variable.possible)
    return variable


def _column(variable: Variable, as_read: Variable) -> Column:
    shared: dict[str, Any] = {"unit": variable.unit, "synonyms": variable.synonyms}
    if as_read is not variable:
        return Column(variable.name, required=False, **shared)
    if isinstance(variable, Choice):
        return Column(
            variable.name,
            "choice",
            choices=tuple(variable.choices),
            required=False,
            allow_blank=True,
            **shared,
        )
    kind: Any = "integer" if isinstance(variable, Integer) else "number"
    return Column(variable.name, kind, required=not variable.is_fixed, **shared)


def _check_possible(variable: Variable, cells: list[Any], table: Table) -> None:
    if isinstance(variable, Choice):
        return
    for row, value in enumerate(cells):
        if fault := variable.why_impossible(value):
            raise InputError(f"{table.where(row, variable.name)}: {fault}")
