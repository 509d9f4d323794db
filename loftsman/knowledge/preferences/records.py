"""Preferences as they are stored: what the designer said, never what was fitted to it."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import Literal, Self, TypeAlias

import numpy as np
from pydantic import model_validator

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.ranking.criteria import Criterion, check_named, shares
from loftsman.knowledge.ranking.importance import Judgement
from loftsman.knowledge.record import Record, means_by_name
from loftsman.tables import units

Verdict: TypeAlias = Literal["first", "second", "equal", "skip"]
_LARGEST = 1e30  # answers are judged in single precision


class Answer(Record):
    """Which of two designs is better. `ranges` has each criterion's lowest and highest on their front."""

    first: dict[str, float]
    second: dict[str, float]
    verdict: Verdict
    ranges: dict[str, tuple[float, float]] = {}  # noqa: RUF012
    by: str = ""
    project: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in sorted(self.first.keys() ^ self.second.keys()):
            raise ValueError(f"Only one of the two designs has '{name}'. Give both the same criteria.")
        if not self.first:
            raise ValueError("The two designs have no criteria. Give their values, or remove the answer.")
        check_named(list(self.first), list(self.ranges), "A range")
        for name, (low, high) in self.ranges.items():
            if low > high:
                raise ValueError(f"The range of '{name}' is {low:g} to {high:g}. Give the lowest first.")
        for name in self.first:
            _check_size(name, max(map(abs, self.range_of(name))))
        return self

    def range_of(self, name: str) -> tuple[float, float]:
        values = (self.first[name], self.second[name], *self.ranges.get(name, ()))
        return min(values), max(values)

    @property
    def pair(self) -> frozenset[frozenset[tuple[str, float]]]:
        """The same for the same two designs in either order."""
        return frozenset(frozenset(design.items()) for design in (self.first, self.second))


class Preferences(Record):
    """Answers and aspirations are in real units. Weights and importance compare the ranges of a front."""

    criteria: tuple[Criterion, ...] = ()
    weights: dict[str, float] = {}  # noqa: RUF012
    aspirations: dict[str, float] = {}  # noqa: RUF012
    importance: tuple[Judgement, ...] = ()
    answers: tuple[Answer, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [criterion.name for criterion in self.criteria]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"The criterion '{name}' is listed twice. Keep one.")
        for name, weight in self.weights.items():
            if weight < 0:
                raise ValueError(f"The weight of '{name}' is {weight:g}. Give a number that is 0 or more.")
        for name, value in (*self.weights.items(), *self.aspirations.items()):
            _check_size(name, value)
        for number, answer in enumerate(self.answers, 1):
            for name in sorted(answer.first.keys() - set(names)):
                raise ValueError(
                    f"Answer {number} has '{name}', which is not a criterion. {suggestion(name, names)}"
                )
        return self

    def stating(
        self,
        criteria: Sequence[Criterion],
        *,
        weights: Mapping[str, float] | None = None,
        aspirations: Mapping[str, float] | None = None,
        importance: Sequence[Judgement] = (),
    ) -> "Preferences":
        """A copy with more said about `criteria`. It replaces what was said of the same name or pair."""
        names = [criterion.name for criterion in criteria]
        check_named(names, list(weights or {}), "A weight")
        check_named(names, list(aspirations or {}), "An aspiration")
        check_named(names, [name for j in importance for name in (j.more, j.less)], "An importance")
        all_weights = {**self.weights, **(weights or {})}
        if weights:
            shares([all_weights.get(name, 1.0) for name in names], names)
        for name, level in (aspirations or {}).items():
            if not np.isfinite(level):
                raise InputError(f"The aspiration for '{name}' is {level}. Give a finite number.")
        for name, value in (*all_weights.items(), *(aspirations or {}).items()):
            _check_size(name, value)
        judged = [({j.more, j.less}, j.by) for j in importance]
        return Preferences(
            criteria=joined(self.criteria, criteria),
            weights=all_weights,
            aspirations={**self.aspirations, **(aspirations or {})},
            importance=(*(j for j in self.importance if ({j.more, j.less}, j.by) not in judged), *importance),
            answers=self.answers,
        )

    def with_answers(self, more: Iterable[Answer]) -> "Preferences":
        return self.model_copy(update={"answers": (*self.answers, *more)})

    def without(self, answer: Answer) -> "Preferences":
        """Less the last answer that equals this one, if any does."""
        answers = list(self.answers)
        if answer in answers:
            del answers[-1 - answers[::-1].index(answer)]
        return self.model_copy(update={"answers": tuple(answers)})

    def merged(self, others: Iterable["Preferences"]) -> "Preferences":
        """A team's: every answer and judgement, and the mean of the typed weights and of the aspirations."""
        members = [self, *others]
        criteria: tuple[Criterion, ...] = ()
        for member in members:
            criteria = joined(criteria, member.criteria, "for one designer", "for another")
        typed = [member for member in members if member.weights]
        return Preferences(
            criteria=criteria,
            weights=typed[0].weights if len(typed) == 1 else means_by_name(_comparable_weights(typed)),
            aspirations=means_by_name([member.aspirations for member in members]),
            importance=tuple(judgement for member in members for judgement in member.importance),
            answers=tuple(answer for member in members for answer in member.answers),
        )


def _check_size(name: str, value: float) -> None:
    if abs(value) > _LARGEST:
        raise InputError(f"{value:g} for '{name}' is beyond the limit of {_LARGEST:g}. Check its exponent.")


def joined(
    known: Sequence[Criterion],
    more: Sequence[Criterion],
    here: str = "in the preferences",
    there: str = "in this project",
) -> tuple[Criterion, ...]:
    """The criteria of both. One name must mean one quantity; a unit left blank agrees with any."""
    by_name = {criterion.name: criterion for criterion in known}
    for new in more:
        old = by_name.setdefault(new.name, new)
        if old.maximize != new.maximize:
            senses = ["maximised" if criterion.maximize else "minimised" for criterion in (old, new)]
            raise InputError(
                f"'{new.name}' is {senses[0]} {here}, but {senses[1]} {there}. "
                "Give it one direction, or rename one of the two."
            )
        if old.unit and new.unit and old.unit != new.unit and not units.same_unit(old.unit, new.unit):
            raise InputError(
                f"'{new.name}' is in {old.unit} {here}, but in {new.unit} {there}. "
                "Give it one unit, or rename one of the two."
            )
        by_name[new.name] = old if old.unit else new
    return tuple(by_name.values())


def _comparable_weights(members: Sequence[Preferences]) -> list[dict[str, float]]:
    """Each member's weights with a mean of 1, so that who types 60 and 40 does not outvote 3 and 2."""
    everything = [name for member in members for name in member.weights]
    scaled = []
    for member in members:
        weights = dict.fromkeys([c.name for c in member.criteria] or everything, 1.0) | member.weights
        mean = fmean(weights.values()) or 1.0
        scaled.append({name: weight / mean for name, weight in weights.items()})
    return scaled
