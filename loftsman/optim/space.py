"""The search space: designs as rows of numbers, and back."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.quantities import Choice, Integer, Real, Variable
from loftsman.optim.study import Study


def searched_variables(study: Study) -> list[Variable]:
    """The variables, with their bounds drawn in to every rule that limits just one of them.

    A search then lands on such a limit exactly, and spends nothing beyond it. If the limits leave a variable
    no value, its bounds stay, so that the search can find out how near it can come.
    """
    variables = []
    for variable in study.variables:
        if isinstance(variable, Real):
            low, high = variable.min, variable.max
            for rule in study.rules:
                left, right = rule.comparison.left, rule.comparison.right
                if left.text == variable.name and right.names <= study.parameter_values.keys():
                    with np.errstate(all="ignore"):
                        limit = float(right(study.parameter_values))
                    high = min(high, limit) if rule.is_upper_limit or rule.is_equality else high
                    low = low if rule.is_upper_limit else max(low, limit)
            if isinstance(variable, Integer) and low <= high:
                # Round-off in a limit must not cost a whole value; the rule itself still has the last word.
                low, high = math.ceil(round(low, 9)), math.floor(round(high, 9))
            if low <= high:
                variable = replace(variable, min=low, max=high)
        variables.append(variable)
    return variables


def column_of(variable: Variable, values: Sequence[Any] | Array) -> Array:
    """A variable's values as the array that a model receives."""
    if isinstance(variable, Choice):
        return _options(variable)[_positions(variable, values)]
    return np.asarray(values, dtype=np.int64 if isinstance(variable, Integer) else float)


def columns_of(variables: Sequence[Variable], table: Mapping[str, Any]) -> dict[str, Array]:
    return {variable.name: column_of(variable, table[variable.name]) for variable in variables}


def every_value(variable: Variable) -> Array:
    """Of a choice or an integer."""
    values = variable.choices if isinstance(variable, Choice) else np.arange(variable.min, variable.max + 1)
    return column_of(variable, values)


def _options(variable: Choice) -> Array:
    # numpy would turn [1, "a"] into text and [1, 2.5] into floats.
    mixed = len({type(option) for option in variable.choices}) > 1
    return np.array(variable.choices, dtype=object if mixed else None)


def _positions(variable: Choice, values: Sequence[Any] | Array) -> Array:
    position = {option: index for index, option in enumerate(variable.choices)}
    return np.array([position[value] for value in values], dtype=np.intp)


class Space:
    """A row holds the free variables in their own units, with a choice as the index of its option."""

    def __init__(self, study: Study, variables: Sequence[Variable] | None = None) -> None:
        self.study = study
        self.variables = list(searched_variables(study) if variables is None else variables)
        closing = study.closure.variable if study.closure else None
        self._closed = next(
            (v for v in self.variables if v.name == closing and isinstance(v, Real) and not v.is_fixed), None
        )
        self.free = [v for v in self.variables if not v.is_fixed and v is not self._closed]
        self.lower = np.array([0 if isinstance(v, Choice) else v.min for v in self.free], dtype=float)
        self.upper = np.array(
            [len(v.choices) - 1 if isinstance(v, Choice) else v.max for v in self.free], dtype=float
        )
        self.is_choice = np.array([isinstance(v, Choice) for v in self.free], dtype=bool)
        self.is_discrete = np.array([isinstance(v, Choice | Integer) for v in self.free], dtype=bool)
        # In the unit cube every value of a discrete variable has an equal share.
        self._origin = self.lower - 0.5 * self.is_discrete
        self._span = self.upper - self.lower + self.is_discrete

    @property
    def dimensions(self) -> int:
        return len(self.free)

    @property
    def size(self) -> float:
        """How many designs there are."""
        return math.prod(self._span.tolist()) if self.is_discrete.all() else math.inf

    def snap(self, rows: Array) -> Array:
        """Rows with whole numbers where those are due."""
        whole = np.clip(np.rint(rows), self.lower, self.upper)
        return np.where(self.is_discrete, whole, rows) + 0.0  # adding zero turns -0.0 into 0.0

    def from_unit(self, points: Array) -> Array:
        rows = np.clip(self._origin + points * self._span, self.lower, self.upper)
        return self.snap(np.where(points >= 1, self.upper, rows))

    def to_unit(self, rows: Array) -> Array:
        return (rows - self._origin) / self._span

    def every_row(self) -> Array:
        axes = [np.arange(low, high + 1) for low, high in zip(self.lower, self.upper, strict=True)]
        return np.array(list(itertools.product(*axes)), dtype=float).reshape(int(self.size), self.dimensions)

    def designs(self, rows: Array) -> dict[str, Array]:
        """Every variable by name, including the fixed ones and the one that is solved for."""
        designs = {}
        for variable, column in zip(self.free, rows.T, strict=True):
            if isinstance(variable, Choice):
                designs[variable.name] = _options(variable)[column.astype(np.intp)]
            else:
                designs[variable.name] = column_of(variable, column.copy())
        for variable in self.variables:
            if variable.is_fixed:
                designs[variable.name] = np.repeat(column_of(variable, [variable.default]), len(rows))
        if self._closed and self.study.closure:
            bounds = self._closed.min, self._closed.max
            with np.errstate(all="ignore"):
                solved = self.study.closure.solve(designs, self.study.parameter_values, bounds)
            designs[self._closed.name] = solved
        return {variable.name: designs[variable.name] for variable in self.variables}

    def rows(self, designs: Mapping[str, Array]) -> Array:
        count = len(next(iter(designs.values())))
        columns = [
            _positions(v, designs[v.name]) if isinstance(v, Choice) else designs[v.name] for v in self.free
        ]
        return np.array(columns, dtype=float).reshape(self.dimensions, count).T.copy()
