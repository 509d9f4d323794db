"""The ways to reduce several criteria to one score, where higher is better.

Additive, multiplicative, combined and ideal-point are methods 1.1, 1.2, 1.4 and 4.2 (r = 2) in A. V.
Alekseev, Marine Intellectual Technologies, 2015, no. 2 (28), vol. 1. TOPSIS is Hwang and Yoon's (1981).
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import moocore
import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.ranking.criteria import Criterion, check_named, checked_matrix, signs, spread

METHODS = ("additive", "multiplicative", "combined", "ideal-point", "topsis", "balanced")
Limits: TypeAlias = Mapping[str, tuple[float, float]]

_FLOOR = 0.1  # in a product, the grade of the worst value on the front
_DECIMALS = 12  # scores that agree to this many are tied


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"There is no ranking method '{method}'. {suggestion(method, METHODS)}")


class Scorer:
    """Grades each value from 0 at the worst to 1 at the best, and scores the rows under any weights.

    Without `limits` (name to worst and best), the worst is that of the non-dominated rows, so that a
    dominated row cannot move the scale. Criteria that are not `weighed` have no say in what is dominated.
    Rows that are not `among` the eligible still set the scale, but score below all others.
    """

    def __init__(
        self,
        matrix: Numeric,
        criteria: Sequence[Criterion],
        limits: Limits | None = None,
        weighed: Array | None = None,
        among: Array | None = None,
    ) -> None:
        sign, self._among = signs(criteria), among
        self._gains = checked_matrix(matrix, criteria) * sign
        best, lowest = self._gains.max(axis=0), self._gains.min(axis=0)
        worst = lowest.copy()
        used = slice(None) if weighed is None else weighed
        worst[used] = _nadir(self._gains[:, used])
        # Where the front agrees, the column can only order the dominated rows.
        worst = np.where(spread(worst, best) > 0, worst, lowest)
        self._fixed = np.zeros(len(criteria), dtype=bool)
        names = [criterion.name for criterion in criteria]
        check_named(names, list(limits or {}), "A pair of limits")
        for name, ends in (limits or {}).items():
            column = names.index(name)
            worst[column], best[column] = _checked_limits(criteria[column], ends) * sign[column]
            self._fixed[column] = True
        self._ends = np.array([worst, best])
        self.worst, self.best = self._ends * sign + 0.0
        width = np.where(self._fixed, best - worst, spread(worst, best))
        self._clipped = np.where(self._fixed, np.clip(self._gains, worst, best), self._gains)
        self.grades = 1 - (best - self._clipped) / np.where(width > 0, width, np.inf)

    def scores(self, method: str, weights: Array) -> Array:
        """A score for each row; or a row of scores for each row of `weights`, which add up to 1."""
        check_method(method)
        scores = self._scores(method, weights)
        return scores if self._among is None else np.where(self._among, scores, -np.inf)

    def _scores(self, method: str, weights: Array) -> Array:
        if method == "additive":
            return weights @ self.grades.T
        if method == "ideal-point":
            return 1 - np.sqrt(weights @ self._squared_gaps.T)
        if method == "topsis":
            to_worst, to_best = (np.sqrt(weights**2 @ squares.T) for squares in self._topsis_squares)
            return np.divide(to_worst, to_worst + to_best, out=np.ones_like(to_best), where=to_best > 0)
        if method == "balanced":
            relative = weights / weights.max(axis=-1, keepdims=True)
            greatest = np.zeros((*weights.shape[:-1], len(self.grades)))
            for column, losses in enumerate(1 - self.grades.T):
                np.maximum(greatest, relative[..., column, None] * losses, out=greatest)
            return (1 - greatest + weights @ self.grades.T) / 2
        factors, logarithms = self._factors
        product = np.exp(weights @ logarithms.T)
        if not factors.all():
            product[weights @ (factors == 0).T > 0] = 0
        return product if method == "multiplicative" else np.sqrt(product * (weights @ factors.T))

    def ranks(self, scores: Array) -> Array:
        """1 for the best. Equal scores share a rank (1, 1, 3), unless one row dominates the other."""
        rounded = -scores.round(_DECIMALS)
        order = np.argsort(rounded, kind="stable")
        _, starts, sizes = np.unique(rounded[order], return_index=True, return_counts=True)
        ranks = np.empty(len(scores), dtype=np.int64)
        ranks[order] = np.repeat(starts + 1, sizes)
        for start, size in zip(starts[sizes > 1], sizes[sizes > 1], strict=True):
            tied = order[start : start + size]
            if (self._gains[tied] != self._gains[tied[0]]).any():
                layers = _layers(self._gains[tied])
                ranks[tied] += np.searchsorted(np.sort(layers), layers)
        return ranks

    def winner(self, scores: Array) -> int:
        """The first row of rank 1."""
        rounded = scores.round(_DECIMALS)
        tied = np.flatnonzero(rounded == rounded.max())
        return int(tied[_on_front(self._gains[tied]).argmax()])

    @cached_property
    def _squared_gaps(self) -> Array:
        return (self.grades.max(axis=0) - self.grades) ** 2

    @cached_property
    def _factors(self) -> tuple[Array, Array]:
        """A grade of 0 would veto a row only for being last in one column, unless a limit says so."""
        below = _FLOOR / (1 - np.minimum(self.grades, 0) * (1 - _FLOOR) / _FLOOR)
        lifted = np.where(self.grades < 0, below, _FLOOR + (1 - _FLOOR) * self.grades)
        factors = np.where(self._fixed, self.grades, lifted)
        return factors, np.log(np.where(factors > 0, factors, 1))

    @cached_property
    def _topsis_squares(self) -> tuple[Array, Array]:
        length = np.linalg.norm(self._clipped, axis=0)
        length = np.where((length > 0) & (spread(*self._ends) > 0), length, np.inf)
        worst = np.where(self._fixed, self._ends[0], self._clipped.min(axis=0))
        return ((self._clipped - worst) / length) ** 2, ((self._clipped - self._ends[1]) / length) ** 2


def _checked_limits(criterion: Criterion, ends: tuple[float, float]) -> Array:
    pair = np.asarray(ends, dtype=float)
    if pair.shape != (2,) or not np.isfinite(pair).all():
        raise InputError(f"The limits of '{criterion.name}' are {ends}. Give two numbers, worst and best.")
    worst, best = pair
    if worst == best or (best > worst) != criterion.maximize:
        sense, side = ("maximised", "above") if criterion.maximize else ("minimised", "below")
        raise InputError(
            f"The limits of '{criterion.name}' are {worst:g} (worst) and {best:g} (best), but it is {sense}. "
            f"Give the worst first, and a best that is {side} it."
        )
    return pair


def _on_front(gains: Array) -> Array:
    if gains.shape[1] == 1:
        return gains[:, 0] == gains.max()
    return moocore.is_nondominated(-gains, keep_weakly=True)


def _layers(gains: Array) -> Array:
    return -gains[:, 0] if gains.shape[1] == 1 else moocore.pareto_rank(-gains)


def _nadir(gains: Array) -> Array:
    """The worst of each column among the non-dominated rows."""
    # Usually the rows are a front already, and it is enough to look at the last of each column.
    for last in gains[gains.argmin(axis=0)]:
        if (gains[(gains >= last).all(axis=1)] > last).any():
            return gains[_on_front(gains)].min(axis=0)
    return gains.min(axis=0)
