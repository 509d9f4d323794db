"""Weights from judgements of importance, by Saaty's analytic hierarchy process (1980).

Pairs that were not judged are handled as Harker does (Mathematical Modelling 9, 1987).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import model_validator

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.phrases import amount, listing
from loftsman.knowledge.ranking.criteria import check_named
from loftsman.knowledge.record import Record

# Saaty's mean consistency index of random matrices of order 3 to 15.
_RANDOM_INDEX = (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
_ACCEPTABLE_RATIO = 0.1
_MOST_TIMES = 100
MOST_JUDGED = 100  # criteria
_MOST_SUSPECTS = 200


class Judgement(Record):
    """The criterion `more` matters `times` as much as `less`."""

    more: str
    less: str
    times: float
    by: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if fault := _fault(self.more, self.less, self.times):
            raise ValueError(fault)
        return self

    def __str__(self) -> str:
        return f"{self.more}/{self.less}={amount(self.times)}" + (f" (by {self.by})" if self.by else "")


def _fault(more: str, less: str, times: float) -> str:
    if more == less:
        return f"'{more}' is compared with itself. Name two criteria."
    if not 1 / _MOST_TIMES <= times <= _MOST_TIMES:
        return f"{times:g} is not a usable ratio. Give one from 1/{_MOST_TIMES} to {_MOST_TIMES}, such as 3."
    return ""


def parse_judgement(pair: str, times: float | str, names: Sequence[str], by: str = "") -> Judgement:
    """From "A/B" and a number or a fraction. A name may itself hold a slash.

    >>> print(parse_judgement("cost, $/t / mass", "1/4", ["mass", "cost, $/t"]))
    cost, $/t/mass=0.25
    """
    from loftsman.tables import parse_number

    where = f"The importance {pair}={times}"
    splits = [(pair[:at].strip(), pair[at + 1 :].strip()) for at, mark in enumerate(pair) if mark == "/"]
    if not splits:
        raise InputError(f"{where} does not name two criteria. Write it like price/speed=3.")
    more, less = max(splits, key=lambda split: sum(name in names for name in split))
    check_named(names, [more, less], where)
    above, slash, below = str(times).partition("/")
    try:
        ratio = parse_number(above, "-") / (parse_number(below, "-") if slash else 1)
    except (InputError, ZeroDivisionError):
        raise InputError(f"{where} has no ratio. Give a number such as 3, 0.5 or 1/3.") from None
    if fault := _fault(more, less, ratio):
        raise InputError(f"{where}: {fault}")
    return Judgement(more=more, less=less, times=ratio, by=by)


@dataclass(frozen=True)
class Priorities:
    """`groups` hold the weights, adding up to 1, of each set of criteria that judgements link.

    `worst` is the judgement that fits the rest least, and `implied` is the ratio that the rest give it.
    `suspects` has more than that one where the judgements cannot tell which of them is wrong.
    """

    groups: tuple[dict[str, float], ...]
    consistency_ratio: float
    worst: Judgement | None = None
    implied: float | None = None
    suspects: tuple[Judgement, ...] = ()

    @property
    def weights(self) -> dict[str, float]:
        """Groups that nothing links get the same mean weight."""
        total = sum(map(len, self.groups))
        return {name: part * len(group) / total for group in self.groups for name, part in group.items()}

    @property
    def notes(self) -> list[str]:
        notes = []
        if len(self.groups) > 1:
            sets = listing(f"({', '.join(group)})" for group in self.groups)
            notes.append(
                f"No judgement of importance links {sets}. Add one to weigh them against each other."
            )
        if self.consistency_ratio > _ACCEPTABLE_RATIO and self.implied is not None:
            advice = f"Look again at {self.worst}: the others imply {amount(self.implied, digits=2)}."
            if len(self.suspects) > 1:
                advice = (
                    f"Any of {listing(map(str, self.suspects))} may be at fault: "
                    f"for the first, the others imply {amount(self.implied, digits=2)}."
                )
            notes.append(
                "The judgements of importance contradict each other: their consistency ratio is "
                f"{self.consistency_ratio:.2f}, and over {_ACCEPTABLE_RATIO} is too much. {advice}"
            )
        return notes


def priorities(judgements: Sequence[Judgement]) -> Priorities:
    """Several judgements of one pair count as their geometric mean."""
    groups, ratio, least_consistent = [], 0.0, []
    for names in _linked(judgements):
        own = [judgement for judgement in judgements if judgement.more in names]
        weights, own_ratio = _eigenvector(own, names)
        groups.append(dict(zip(names, weights.tolist(), strict=True)))
        if own_ratio > max(ratio, 1e-9):
            ratio, least_consistent = own_ratio, own
    if not least_consistent:
        return Priorities(tuple(groups), 0.0)
    names = _linked(least_consistent)[0]
    trials = []
    for position in _furthest_off(least_consistent, names):
        judgement = least_consistent[position]
        rest = least_consistent[:position] + least_consistent[position + 1 :]
        if len(_linked(rest)[0]) == len(names):
            weights, left = _eigenvector(rest, names)
            implied = weights[names.index(judgement.more)] / weights[names.index(judgement.less)]
            trials.append((round(left, 9), float(implied), judgement))
    least, implied, worst = min(trials, key=lambda trial: trial[0])
    suspects = tuple(judgement for left, _, judgement in trials if left == least)
    return Priorities(tuple(groups), ratio, worst, implied, suspects)


def _furthest_off(judgements: Sequence[Judgement], names: list[str]) -> list[int]:
    """The positions worth trying without, since each trial costs a pass over all the others."""
    weights = dict(zip(names, _eigenvector(judgements, names)[0], strict=True))
    misses = np.abs(np.log([j.times * weights[j.less] / weights[j.more] for j in judgements]))
    return sorted(np.argsort(-misses, kind="stable")[:_MOST_SUSPECTS].tolist())


def _linked(judgements: Sequence[Judgement]) -> list[list[str]]:
    names = list(dict.fromkeys(name for j in judgements for name in (j.more, j.less)))
    if len(names) > MOST_JUDGED:
        raise InputError(
            f"The judgements of importance name {len(names):,} criteria, over the limit of {MOST_JUDGED}. "
            "Give weights instead."
        )
    group = {name: name for name in names}
    for judgement in judgements:
        kept, joined = group[judgement.more], group[judgement.less]
        if kept != joined:
            group = {name: kept if label == joined else label for name, label in group.items()}
    return [[name for name in names if group[name] == label] for label in dict.fromkeys(group.values())]


def _eigenvector(judgements: Sequence[Judgement], names: list[str]) -> tuple[Array, float]:
    """The weights and the consistency ratio."""
    order = len(names)
    logarithms, counts = np.zeros((2, order, order))
    for judgement in judgements:
        cell = names.index(judgement.more), names.index(judgement.less)
        logarithms[cell] += np.log(judgement.times)
        counts[cell] += 1
    counts = counts + counts.T
    matrix = np.where(counts > 0, np.exp((logarithms - logarithms.T) / np.maximum(counts, 1)), 0)
    np.fill_diagonal(matrix, (counts == 0).sum(axis=1))
    roots, vectors = np.linalg.eig(matrix)
    principal = roots.real.argmax()
    weights = np.abs(vectors[:, principal])
    index = max(0.0, float(roots[principal].real) - order) / (order - 1)
    return weights / weights.sum(), 0.0 if order < 3 else index / _RANDOM_INDEX[min(order, 15) - 3]
