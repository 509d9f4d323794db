"""A grader learned from examples, as it is stored and used."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.grader import Grades
from loftsman.knowledge.networks.network import Network, Real, check_keys
from loftsman.knowledge.phrases import counted, listed
from loftsman.knowledge.record import Record
from loftsman.tables import Column
from loftsman.tables.choices import match_text

_FEWEST_TRUSTED, _TRUSTED_PER_WEIGHT = 30, 10
_RARE = 3
_COMPARED_WITH = 200


class Errors(Record):
    """Mean absolute errors. The first three are cross-validated; `taught` is the score's on the examples."""

    network: Real = Field(ge=0)
    linear: Real = Field(ge=0)
    constant: Real = Field(ge=0)
    taught: Real = Field(ge=0)


class LearnedGrader(Record):
    """`grades` lists the answers allowed, if the target is a few whole grades. `headers` has the column that
    an input was read from, where that is not its name, and `examples` a list for each input and the target.
    """

    target: str = Field(min_length=1)
    grades: tuple[Real, ...] = ()
    errors: Errors
    notes: tuple[str, ...] = ()
    headers: dict[str, str] = Field(default_factory=dict)
    network: Network
    examples: dict[str, tuple[Real | str, ...]]

    @model_validator(mode="after")
    def _check_against_examples(self) -> Self:
        names = self.network.names
        if self.target in names:
            raise ValueError(f"'{self.target}' is both the target and an input.")
        check_keys("'headers'", [*self.headers, *names], names)
        check_keys("'examples'", list(self.examples), [*names, self.target])
        targets = self.examples[self.target]
        for name, column in self.examples.items():
            if not column or len(column) != len(targets):
                raise ValueError(f"'{name}' has {len(column)} examples and '{self.target}' {len(targets)}.")
            if name in self.network.choices:
                given = list(dict.fromkeys(map(str, column)))
                check_keys(f"the list of examples of '{name}'", given, list(self.network.choices[name]))
            elif any(isinstance(value, str) for value in column):
                raise ValueError(f"the examples of '{name}' must all be numbers.")
        for name, curve in self.network.numbers.items():
            if (curve.at[0], curve.at[-1]) != (min(self.examples[name]), max(self.examples[name])):
                raise ValueError(f"'at' of '{name}' must run from its lowest example to its highest.")
        if self.grades and list(self.grades) != whole_grades(np.array(targets)):
            raise ValueError("'grades' does not fit the grades of the examples. Learn the grader again.")
        # A weight with a slipped digit passes every other check.
        with np.errstate(all="ignore"):
            scores = self.score({name: np.array(self.examples[name]) for name in names})
            error = np.abs(scores - targets).mean()
        if not abs(error - self.errors.taught) <= 1e-9 * np.abs(targets).max():
            raise ValueError(
                "the network no longer grades its examples as it did when it was taught, so a weight or an "
                "example has been changed. Restore it, or learn the grader again."
            )
        return self

    @property
    def output(self) -> str:
        return f"predicted_{self.target}"

    @property
    def inputs(self) -> tuple[Column, ...]:
        spelt = {name: (self.headers[name],) if name in self.headers else () for name in self.network.names}
        numbers, choices = self.network.numbers.items(), self.network.choices.items()
        return (
            *(Column(name, "number", curve.unit, spelt[name], allow_blank=True) for name, curve in numbers),
            *(Column(name, "choice", "", spelt[name], values, allow_blank=True) for name, values in choices),
        )

    @property
    def outputs(self) -> dict[str, tuple[float, float]]:
        targets = np.array(self.examples[self.target])
        return {self.output: (float(targets.min()), float(targets.max()))}

    def score(self, values: Mapping[str, Array]) -> Array:
        """The grade before it is rounded and held within `outputs`, so that it still tells the best designs
        apart. NaN where there is no answer.
        """
        return self._score(self._coded(values))

    def grade(self, values: Mapping[str, Array]) -> Grades:
        coded = self._coded(values)
        predicted = settle(self._score(coded), self.grades, *self.outputs[self.output])
        remarks = [""] * len(predicted)
        for name, column in coded.items():
            given = np.broadcast_to(np.asarray(values[name], dtype=object), column.shape)
            for row, remark in self._remarks(name, column, given):
                remarks[row] += f"; {remark}" if remarks[row] else remark
        return Grades({self.output: predicted}, remarks)

    def reasons(self, design: Mapping[str, Any]) -> dict[str, list[str]]:
        """What each input adds, against the same design with that input as it was in the examples."""
        values = {name: np.array([value], dtype=object) for name, value in design.items()}
        score, remark = self.score(values)[0], self.grade(values).remarks[0]
        remarks = [remark] if remark else []
        if np.isnan(score):
            return {self.output: remarks}
        effects = {}
        for name in self.network.names:
            usual = np.sort(self.examples[name])[:: 1 + len(self.examples[name]) // _COMPARED_WITH]
            effects[name] = score - self.score({**values, name: usual}).mean()
        lines = [
            f"{name} {self._shown(name, design[name])} {'adds' if effect >= 0 else 'takes off'} "
            f"{_rounded(abs(effect))} against the examples' average"
            for name, effect in sorted(effects.items(), key=lambda pair: -abs(pair[1]))
        ]
        return {self.output: lines + remarks}

    def summary(self) -> list[str]:
        """Sentences for the console."""
        errors, count = self.errors, len(self.examples[self.target])
        lines = [
            f"Learned {self.target} from {counted(count, 'example')} of "
            f"{counted(len(self.network.names), 'input')}.",
            f"Cross-validated mean absolute error: {_rounded(errors.network)}, against "
            f"{_rounded(errors.linear)} for a linear baseline and {_rounded(errors.constant)} for a constant "
            "guess.",
        ]
        return [*lines, *self._warnings(count), *self._directions(), *self.notes]

    def _warnings(self, count: int) -> list[str]:
        network, errors, lines = self.network, self.errors, []
        weights = len(network.numbers) + sum(len(values) - 1 for values in network.choices.values())
        if count < (wanted := max(_FEWEST_TRUSTED, _TRUSTED_PER_WEIGHT * weights)):
            lines.append(
                f"There are too few examples to trust the grades or their error: {count}, where these inputs "
                f"need about {wanted}. Grade more designs, or use fewer inputs."
            )
        if errors.network >= 0.9 * errors.constant:
            lines.append("The network does little or no better than a constant guess. Do not rely on it.")
        elif errors.network >= errors.linear:
            lines.append("The network does no better than the linear baseline on these examples.")
        for name, values in network.choices.items():
            if rare := [f"'{value}'" for value in values if self.examples[name].count(value) < _RARE]:
                lines.append(f"Fewer than {_RARE} examples have {name} {listed(rare)}.")
        return lines

    def _directions(self) -> list[str]:
        kinds: dict[str, list[str]] = {}
        for name, curve in self.network.numbers.items():
            if curve.direction == "neither":
                kind = "Clearly not monotone, so left free to rise and fall"
            elif not curve.stated and curve.worth[0] == curve.worth[-1]:
                kind = "No effect was found of"
            else:
                verb = "rises" if curve.direction == "rising" else "falls"
                kind = f"{'As stated' if curve.stated else 'By the examples'}, {self.target} {verb} with"
            kinds.setdefault(kind, []).append(f"{name} ({curve.unit})" if curve.unit else name)
        return [f"{kind}: {', '.join(names)}." for kind, names in kinds.items()] + [
            f"{name} is a choice among {listed(values)}." for name, values in self.network.choices.items()
        ]

    def _coded(self, values: Mapping[str, Array]) -> dict[str, Array]:
        """Floats of one length: numbers as they are, choices by position, and NaN for what cannot be used."""
        coded = {}
        for name in self.network.names:
            if name not in values:
                raise InputError(f"The grader of '{self.target}' needs '{name}'. {suggestion(name, values)}")
            if name in self.network.choices:
                given = np.asarray(values[name], dtype=object).ravel().tolist()
                positions = {value: _position(value, self.network.choices[name]) for value in set(given)}
                coded[name] = np.array([positions[value] for value in given], dtype=float)
                continue
            try:
                numbers = np.asarray(values[name], dtype=float).ravel()
            except (TypeError, ValueError):
                raise InputError(f"The grader of '{self.target}' needs numbers for '{name}'.") from None
            coded[name] = np.where(np.isfinite(numbers), numbers, np.nan)
        return dict(zip(coded, np.broadcast_arrays(*coded.values()), strict=True))

    def _score(self, coded: dict[str, Array]) -> Array:
        known = ~np.any([np.isnan(column) for column in coded.values()], axis=0)
        types = {name: int if name in self.network.choices else float for name in coded}
        score = np.full(len(known), np.nan)
        score[known] = self.network.score({name: coded[name][known].astype(types[name]) for name in coded})
        return score

    def _remarks(self, name: str, column: Array, given: Array) -> list[tuple[int, str]]:
        found = [
            (row, f"{name} '{given[row]}' is not among the examples")
            if name in self.network.choices and not _is_blank(given[row])
            else (row, f"{name} is missing")
            for row in np.flatnonzero(np.isnan(column)).tolist()
        ]
        if curve := self.network.numbers.get(name):
            low, high = curve.at[0], curve.at[-1]
            slack = 1e-9 * (high - low)  # for the rounding of converted units
            span = f"is outside the examples' range, {low:g} to {self._shown(name, high)}"
            for row in np.flatnonzero((column < low - slack) | (column > high + slack)).tolist():
                found.append((row, f"{name} {column[row]:g} {span}"))
        return found

    def _shown(self, name: str, value: Any) -> str:
        if curve := self.network.numbers.get(name):
            return f"{float(value):g} {curve.unit.strip('-')}".strip()
        return f"'{value}'"


def whole_grades(targets: Array) -> list[float]:
    """The scale, if the target is a few whole grades. One that nobody gave still lies between its neighbours.

    >>> whole_grades(np.array([1.0, 2, 4])), whole_grades(np.array([0.0, 50, 100]))
    ([1.0, 2.0, 3.0, 4.0], [0.0, 50.0, 100.0])
    """
    given = np.unique(targets)
    if len(given) < 2 or (given % 1).any() or np.abs(given).max() > 1000:
        return []
    step = np.gcd.reduce(np.diff(given).astype(int))
    scale = np.arange(given[0], given[-1] + 1, step)
    return scale.tolist() if len(scale) <= 11 else []


def settle(score: Array, grades: Sequence[float], lowest: float, highest: float) -> Array:
    """The nearest grade, which errs less than the score when the truth is a whole grade."""
    if not grades:
        return np.clip(score, lowest, highest)
    cuts = [(lower + upper) / 2 for lower, upper in pairwise(grades)]
    return np.where(np.isnan(score), np.nan, np.array(grades)[np.searchsorted(cuts, score)])


def _is_blank(value: object) -> bool:
    return value is None or str(value) in ("", "nan", "<NA>")


def _position(value: object, choices: Sequence[str]) -> float:
    if _is_blank(value):
        return np.nan
    match = match_text(f"{value:g}" if isinstance(value, float) else str(value), choices)
    if match is None and isinstance(value, bool | np.bool_):
        # A study's true and false are a table's yes and no.
        match = next((choice for choice in choices if match_text(choice, [False, True]) == value), None)
    return np.nan if match is None else choices.index(str(match))


def _rounded(value: float) -> str:
    return f"{value:.3g}" if value < 1000 else f"{value:,.0f}"
