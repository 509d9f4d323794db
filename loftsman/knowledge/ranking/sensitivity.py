"""How far a choice depends on the weights and on the method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.knowledge.phrases import amount, between, listing, share
from loftsman.knowledge.ranking.criteria import Criterion, Weights, checked_matrix, shares, spread
from loftsman.knowledge.ranking.methods import METHODS, Limits, Scorer, check_method

_TRIALS = 200
_FACTOR = 2.0
_CLOSE_SCORE = 0.02
_NEAR = 0.1  # of the range of every criterion
_TIED = 1e-12
_SCORES_AT_ONCE = 500_000


@dataclass(frozen=True)
class Opinion:
    """One method's view: its winner, the rank it gives the chosen row, and how far apart the two are.

    `distance` is their greatest difference in a criterion, as a share of that criterion's range.
    """

    method: str
    winner: int
    rank: int
    distance: float


@dataclass(frozen=True)
class Reach:
    """The values of a criterion among the middle 80 % of the winners under other weights."""

    name: str
    unit: str
    low: float
    high: float


@dataclass(frozen=True)
class Stability:
    """`wins` and `close` are the shares of the trials in which the chosen row is first, or within 0.02 of
    the first. A regret is the best score less its own, where 1 spans the worst to the best in everything.
    """

    designs: int
    method: str
    trials: int
    wins: float
    close: float
    mean_regret: float
    worst_regret: float
    reach: tuple[Reach, ...]
    opinions: tuple[Opinion, ...]

    def sentences(self) -> list[str]:
        if self.designs == 1:
            return ["There is only one design, so weights and methods make no difference."]
        trials = f"{self.trials} trials of the {self.method} method with each weight between half and double"
        if self.wins == 1:
            return [f"In all {trials}, no design scores higher.", self._methods()]
        lines = [
            f"In {trials}, it comes first in {share(self.wins)} and within {_CLOSE_SCORE} of the best score "
            f"in {share(self.close)}. On a scale of 0 to 1 it falls short by "
            f"{amount(self.mean_regret, digits=2)} on average and {amount(self.worst_regret, digits=2)} "
            "at most."
        ]
        if all(opinion.rank > 1 for opinion in self.opinions):
            lines.insert(
                0, f"No ranking method makes this very choice; the {self.method} one stands in for it."
            )
        if any(reach.low < reach.high for reach in self.reach):
            ranges = listing(f"{r.name} {between(r.low, r.high, r.unit)}" for r in self.reach)
            lines.append(f"The winners of those trials mostly have {ranges}.")
        return [*lines, self._methods()]

    def _methods(self) -> str:
        others = [opinion for opinion in self.opinions if opinion.rank > 1]
        if not others:
            return f"All {len(self.opinions)} ranking methods put it first."
        parts = []
        if first := [opinion.method for opinion in self.opinions if opinion.rank == 1]:
            parts.append(f"it is first by {listing(first)}")
        if near := [opinion.method for opinion in others if opinion.distance <= _NEAR]:
            parts.append(f"the winner by {listing(near)} is within {share(_NEAR)} of every range from it")
        if far := [opinion for opinion in others if opinion.distance > _NEAR]:
            places = listing(f"{opinion.rank:,} of {self.designs:,} by {opinion.method}" for opinion in far)
            parts.append(f"a clearly different design wins where it ranks {places}")
        return f"Of {len(self.opinions)} ranking methods, {'; '.join(parts)}."


def stability(
    matrix: Numeric,
    criteria: Sequence[Criterion],
    chosen: int,
    weights: Weights | None = None,
    *,
    method: str | None = None,
    limits: Limits | None = None,
    among: Array | None = None,
) -> Stability:
    """How row `chosen` fares under other methods, and under other weights with `method`.

    By default that is the method which ranks it highest. A sum never picks the middle of a hollow front,
    whatever the weights, so it could not tell how much such a choice depends on them.
    """
    values = checked_matrix(matrix, criteria)
    if not 0 <= chosen < len(values):
        raise InputError(f"There is no row {chosen} to judge. Give one from 0 to {len(values) - 1}.")
    given = shares(weights, [criterion.name for criterion in criteria])
    scorer = Scorer(values, criteria, limits, given > 0, among)
    opinions = tuple(_opinion(scorer, values, name, given, chosen) for name in METHODS)
    # Unweighted, the balanced method is the one by which a run recommends a design.
    in_turn = opinions if weights is not None else (opinions[-1], *opinions)
    method = method or min(in_turn, key=lambda opinion: opinion.rank).method
    check_method(method)

    regrets, winners = _trials(scorer, method, given, chosen)
    low, high = np.quantile(values[winners], [0.1, 0.9], axis=0, method="nearest").tolist()
    return Stability(
        designs=len(values) if among is None else int(among.sum()),
        method=method,
        trials=_TRIALS,
        wins=float(np.mean(regrets == 0)),
        close=float(np.mean(regrets <= _CLOSE_SCORE)),
        mean_regret=float(regrets.mean()),
        worst_regret=float(regrets.max()),
        reach=tuple(Reach(c.name, c.unit, *ends) for c, *ends in zip(criteria, low, high, strict=True)),
        opinions=opinions,
    )


def _opinion(scorer: Scorer, values: Array, method: str, weights: Array, chosen: int) -> Opinion:
    scores = scorer.scores(method, weights)
    rank = 1 + int(np.sum(scores > scores[chosen] + _TIED))
    winner = chosen if rank == 1 else scorer.winner(scores)
    width = spread(*np.sort([scorer.worst, scorer.best], axis=0))
    apart = np.abs(values[winner] - values[chosen]) / np.where((width > 0) & (weights > 0), width, np.inf)
    return Opinion(method, int(winner), rank, float(apart.max()))


def _trials(scorer: Scorer, method: str, weights: Array, chosen: int) -> tuple[Array, Array]:
    """The regret of the chosen row and the winner in each trial."""
    # Mirrored draws, so that no criterion is favoured by chance.
    powers = np.random.default_rng(0).uniform(-1, 1, (_TRIALS // 2, len(weights)))
    varied = weights * _FACTOR ** np.vstack([powers, -powers])
    varied /= varied.sum(axis=1, keepdims=True)
    regrets, winners = [], []
    step = max(1, _SCORES_AT_ONCE // len(scorer.grades))
    for start in range(0, _TRIALS, step):
        scores = scorer.scores(method, varied[start : start + step])
        regret = scores.max(axis=1) - scores[:, chosen]
        regrets.append(np.where(regret > _TIED, regret, 0.0))
        winners.append(np.where(regret > _TIED, scores.argmax(axis=1), chosen))
    return np.concatenate(regrets), np.concatenate(winners)
