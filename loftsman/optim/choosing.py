"""Choosing the design to recommend from all that a search evaluated."""

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.front import compromise, imbalance, non_dominated
from loftsman.optim.ledger import Ledger


class Chooser:
    """By the study's value function if it has one, and otherwise by the balanced compromise.

    `feasible`, `front` and `chosen` are numbers in the ledger. If nothing is feasible, `chosen` is the
    design that comes nearest. All methods take minimised objectives.
    """

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, study = ledger, ledger.study
        self.signs = study.signs
        self.feasible = np.flatnonzero(ledger.violation == 0)
        front = self.feasible[non_dominated(ledger.objectives[self.feasible])]
        self.front = front[np.lexsort(ledger.objectives[front].T[::-1])]
        self.valuation, self.chosen = None, int(ledger.violation.argmin())
        self.by_portrait = False
        if len(front) == 0:
            return
        objectives = ledger.objectives[self.front]
        self.ideal, self.scale = objectives.min(axis=0), _scale(objectives)
        if study.preferences and len(self.signs) > 1:
            self.valuation = study.preferences(study, objectives * self.signs)
            self.by_portrait = self.valuation is not None
        if study.own_valuation and len(self.signs) > 1 and not self.valuation:
            self.valuation = study.own_valuation(study, objectives * self.signs)
        self.chosen = int(self.front[self.best_of(objectives)])

    def best_of(self, front: Array) -> int:
        return int(self.loss(front).argmin()) if self.valuation else compromise(front)

    def scores(self, objectives: Array) -> Array:
        """Smooth columns, whose imbalance is the loss."""
        if self.valuation:
            return -self.valuation.values(objectives * self.signs)[:, None] / 2
        return (objectives - self.ideal) / self.scale

    def loss(self, objectives: Array) -> Array:
        """Lower is better, on the scale of this front."""
        return imbalance(self.scores(objectives))


class Neighbourhood:
    """Chooses for a designer who likes one row of the front best: a gain in all objectives at once."""

    def __init__(self, front: Array, row: int) -> None:
        self._centre, self.scale = front[row], _scale(front)

    def scores(self, objectives: Array) -> Array:
        # Nearly cancels the mean in `imbalance`, which would pull the choice along the front.
        shares = (objectives - self._centre) / self.scale
        return shares - 0.499 * shares.mean(axis=1, keepdims=True)

    def loss(self, objectives: Array) -> Array:
        return imbalance(self.scores(objectives))


def _scale(front: Array) -> Array:
    ideal, spread = front.min(axis=0), np.ptp(front, axis=0)
    size = np.where(ideal == 0, 1, np.abs(ideal))
    return np.where(spread > 1e-6 * size, spread, 0.01 * size)
