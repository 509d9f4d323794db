"""A batch of designs held against a study's objectives, rules and ranges of validity."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.optim.evaluators.call import ModelCall
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.judges import Judge
from loftsman.optim.quantities import with_unit
from loftsman.optim.study import Study
from loftsman.rules.rule import Margin

# pymoo and Optuna cannot work with NaN, so they get this for a failed design, which also breaks a constraint.
FAILED_VALUE = 1e30
_LEAST_VIOLATION = 1e-15  # a strict limit can be broken by a margin of zero


@dataclass(frozen=True, eq=False)
class Assessment:
    study: Study
    designs: Mapping[str, Array]
    outputs: dict[str, Array]
    objectives: Array  # a column each, all to be minimised
    margins: list[Margin]  # one for each rule of the study
    failures: list[str]
    grades: dict[str, Array]  # only those that steer the search

    def __len__(self) -> int:
        return len(self.failures)

    @cached_property
    def failed(self) -> Array:
        return np.array(self.failures, dtype=bool)

    @cached_property
    def met(self) -> Array:
        """A column per rule. A failed design meets none."""
        met = np.empty((len(self), len(self.margins)), dtype=bool)
        for column, margin in enumerate(self.margins):
            met[:, column] = margin.met & ~self.failed
        return met

    @cached_property
    def excess(self) -> Array:
        """A column per rule, in the rule's unit: positive beyond a limit, and signed for an equality."""
        excess = np.empty((len(self), len(self.margins)))
        for column, (rule, margin) in enumerate(zip(self.study.rules, self.margins, strict=True)):
            excess[:, column] = margin.attained - margin.required if rule.is_equality else -margin.margin
        return excess

    @cached_property
    def violation(self) -> Array:
        """The sum of the relative shortfalls: zero if feasible, infinite if failed."""
        violation = np.zeros(len(self))
        with np.errstate(all="ignore"):
            for margin in self.margins:
                violation += np.where(margin.met, 0, np.maximum(-margin.relative, _LEAST_VIOLATION))
        return np.where(self.failed, np.inf, violation)

    @property
    def feasible(self) -> Array:
        return self.violation == 0

    @property
    def columns(self) -> dict[str, Array]:
        return {**self.designs, **self.outputs, **self.grades}

    def graded(self) -> tuple["Assessment", list[list[str]]]:
        """With the grades of every judge that has its inputs, and each design's warnings and remarks."""
        known, warnings = {**self.study.parameter_values, **self.columns}, self.warnings()
        grades: dict[str, Array] = {}
        for judge in self.study.judges:
            if not judge.lacks(known):
                found, remarks = _grade(judge, known, self.outputs, len(self))
                grades |= found
                known |= found
                for row in np.flatnonzero(np.array(remarks, dtype=bool) & ~self.failed):
                    warnings[row].append(f"{judge.name}: {remarks[row]}")
        return replace(self, grades=grades), warnings

    def design(self, row: int) -> dict[str, Any]:
        """The variables and outputs of one design, as plain Python values."""
        return {name: column[row : row + 1].tolist()[0] for name, column in self.columns.items()}

    def under(self, study: Study) -> "Assessment":
        """The same designs and outputs, held against another study's objectives and rules."""
        return assess(study, self.designs, Outcome(self.outputs, self.failures))

    def why_failed(self, row: int) -> str:
        """With what the study's ranges of validity say of the design, which is often the cause."""
        is_known = all(valid.quantity in self.columns for valid in self.study.validity)
        return "; ".join(
            [self.failures[row].rstrip("."), *(self.warnings(slice(row, row + 1))[0] if is_known else ())]
        )

    def warnings(self, rows: slice = slice(None)) -> list[list[str]]:
        """For each design, the ranges of validity that it leaves."""
        warnings: list[list[str]] = [[] for _ in range(len(self))[rows]]
        columns = self.columns
        for valid in self.study.validity:
            values, unit = columns[valid.quantity][rows], self.study.unit(valid.quantity)
            span = f"{with_unit(valid.min, '')} to {with_unit(valid.max, unit)}"
            slack = 1e-6 * max(abs(valid.min), abs(valid.max))
            for row in np.flatnonzero((values < valid.min - slack) | (values > valid.max + slack)):
                value = with_unit(float(f"{values[row]:.4g}"), unit)
                outside = f"{valid.quantity} {value} is outside the range of {valid.method} ({span})"
                told = f"{valid.quantity} is {value}: {valid.consequence}"
                warnings[row].append(told if valid.consequence else outside)
        return warnings


def signed_by_verdict(excess: Array, met: Array) -> Array:
    """Positive just where a rule is broken, for libraries that know neither round-off nor strict limits."""
    return np.where(met, np.minimum(excess, 0), np.maximum(excess, _LEAST_VIOLATION))


def evaluate(study: Study, designs: Mapping[str, Array]) -> Assessment:
    """Run the model in this process, and assess what it returns."""
    return assess(study, designs, ModelCall.of(study)(designs))


def assess(study: Study, designs: Mapping[str, Array], outcome: Outcome) -> Assessment:
    failures = list(outcome.failures)
    count = len(failures)

    def fail(where: Array, reason: str) -> None:
        if where.any():
            for row in np.flatnonzero(np.broadcast_to(where, count)):
                failures[row] = failures[row] or reason

    outputs = _without_echoes(study, designs, outcome)
    numbers = {**study.parameter_values, **designs, **outputs}
    for name in study.needed_outputs:
        if name not in outputs:
            fail(np.array(True), _missing_output(study, name, outputs))
            numbers[name] = np.full(count, np.nan)
        elif outputs[name].dtype != float:
            is_text = np.array([isinstance(value, str) for value in outputs[name]])
            fail(is_text, f"the model returned text for '{name}', where a number is needed")
            numbers[name] = np.where(is_text, np.nan, outputs[name]).astype(float)
    for name, column in outputs.items():
        if column.dtype == float and not getattr(study.quantities.get(name), "optional", False):
            fail(np.isnan(column), f"the model returned NaN for '{name}'")

    grades: dict[str, Array] = {}
    for judge in study.steering_judges:
        if not judge.lacks(numbers):
            found, remarks = _grade(judge, numbers, outputs, count)
        elif outputs and (study.built_in or _has_near_miss(judge.lacks(numbers)[0], numbers)):
            raise InputError(judge.complaint(numbers))
        else:
            found = {output.name: np.full(count, np.nan) for output in judge.outputs}
            remarks = [judge.complaint(numbers)] * count
        grades |= found
        numbers |= found
        for name in found.keys() & study.used_names:
            for row in np.flatnonzero(np.isnan(found[name])):
                failures[row] = failures[row] or f"it has no grade '{name}': {remarks[row]}"

    objectives = np.empty((count, len(study.objectives)))
    for position, objective in enumerate(study.objectives):
        objectives[:, position] = objective.sign * numbers[objective.name]
        fail(~np.isfinite(objectives[:, position]), f"the objective '{objective.name}' is not finite")
    with np.errstate(all="ignore"):
        margins = [rule.check(numbers) for rule in study.rules]
    for rule, margin in zip(study.rules, margins, strict=True):
        fail(~np.isfinite(margin.margin), f"the limit '{rule.limit}' has no finite value")
    return Assessment(study, designs, outputs, objectives, margins, failures, grades)


def _grade(
    judge: Judge, known: Mapping[str, Any], outputs: Mapping[str, Array], count: int
) -> tuple[dict[str, Array], list[str]]:
    for output in judge.outputs:
        if output.name in outputs:
            raise InputError(
                f"The model returns '{output.name}', and {judge.name} grades it too. Rename one."
            )
    grades, remarks = judge.grade(known, count)
    return {output.name: grades[output.name] for output in judge.outputs}, remarks


def _without_echoes(study: Study, designs: Mapping[str, Array], outcome: Outcome) -> dict[str, Array]:
    """The outputs, less any input that the model merely handed back."""
    outputs = dict(outcome.outputs)
    given = {**study.parameter_values, **designs}
    for name in outputs.keys() & given.keys():
        echo = outputs.pop(name)
        if not np.all((echo == given[name]) | np.array(outcome.failures, dtype=bool)):
            raise InputError(
                f"The model returns '{name}', which is also a variable or parameter. Rename one."
            )
    return outputs


def _has_near_miss(name: str, others: Iterable[str]) -> bool:
    """A near miss is a spelling mistake, which no other design will cure."""
    return bool(difflib.get_close_matches(name.lower(), [other.lower() for other in others], cutoff=0.8))


def _missing_output(study: Study, name: str, outputs: Mapping[str, Array]) -> str:
    unused = [other for other in (*outputs, *study.quantities) if other not in (name, *study.needed_outputs)]
    if outputs and _has_near_miss(name, unused):
        raise InputError(
            f"The study names '{name}', which the model does not return. {suggestion(name, unused)}"
        )
    return f"the model returned no '{name}', only: {', '.join(outputs) or 'nothing'}"
