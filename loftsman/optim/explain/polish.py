"""Local optimisation of one design by SLSQP, with its integers and choices held."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment
from loftsman.optim.explain.probe import Probe, copies
from loftsman.optim.front import imbalance
from loftsman.optim.space import Space
from loftsman.optim.study import Study

_STEP = 1e-7  # of a variable's range
_INSIDE = 1e-9  # SLSQP ends on either side of a limit, so it aims this share inside
_MOST_ITERATIONS = 40
NO_GAIN = 1e-5  # in the scores, and in the rules' relative excess
_BACKTRACKING = 3  # trial points in one iteration
_MOST_FRUITLESS = 3  # such iterations in a row; the first may only teach SLSQP where the kink is
_NEARLY_MET = 1e-4
_NO_STEP = 1e-6  # of a variable's range

_Linearised = Callable[[Array], tuple[Array, Array]]


class _LeftTheModel(Exception):
    """A step led to where the model fails."""


class _Stalled(Exception):
    """Further steps would gain next to nothing."""


def polish(
    study: Study, design: Mapping[str, Any], scores: Callable[[Array], Array], probe: Probe
) -> tuple[dict[str, Any], Array] | None:
    """The best feasible design found near `design`, with its objectives, or None.

    Best is the least imbalance of the `scores` of the objectives.
    """
    space = Space(study, study.variables)
    start = space.to_unit(space.rows(copies(study, design)))[0]
    moving = np.flatnonzero(~space.is_discrete)
    equality = np.array([rule.is_equality for rule in study.rules], dtype=bool)
    best: list[Any] = [np.inf, None]
    known: dict[bytes, tuple[Array, Array]] = {}
    rule_scale: list[Array] = []

    def keep_best(batch: Assessment, shares: Array) -> None:
        merit = np.where(batch.feasible, imbalance(shares), np.inf)
        if merit[row := int(merit.argmin())] < best[0]:
            best[:] = merit[row], (batch.design(row), batch.objectives[row])

    def linearised(x: Array) -> tuple[Array, Array]:
        """Scaled objectives and rule excesses at x, and their slopes, from one batch."""
        if x.tobytes() not in known:
            steps = np.where(x + _STEP > 1, -_STEP, _STEP)
            points = np.tile(start, (len(x) + 1, 1))
            points[:, moving] = np.vstack([x, x + np.diag(steps)])
            batch = probe(study, space.designs(space.from_unit(points)))
            shares = scores(np.nan_to_num(batch.objectives))
            keep_best(batch, shares)
            if batch.failed.any():
                raise _LeftTheModel
            if not rule_scale:
                slopes = np.abs((batch.excess[1:] - batch.excess[0]) / steps[:, None]).max(axis=0, initial=0)
                required = np.array([np.abs(margin.required).max() for margin in batch.margins])
                rule_scale.append(np.where(required > 0, required, np.where(slopes > 0, slopes, 1)))
            excess = batch.excess / rule_scale[0]
            # A limit that the model sizes the design to is met exactly, and no step leads further inside.
            sized = (np.ptp(excess, axis=0) < 1e-13) & (excess[0] < 1e-13)
            table = np.hstack([shares, np.where(sized, -1.0 * ~equality, excess + _INSIDE * ~equality)])
            known[x.tobytes()] = table[0], ((table[1:] - table[0]) / steps[:, None]).T
        return known[x.tobytes()]

    with suppress(_LeftTheModel, _Stalled):
        _minimise_imbalance(linearised, start[moving], equality)
    return best[1]


class _Watch:
    """At a kink, as of a fuzzy grade, or in a model's round-off, SLSQP backtracks on and on for nothing."""

    def __init__(self, linearised: _Linearised, objectives: int, equality: Array) -> None:
        self._linearised, self._equality = linearised, equality
        self._objectives, self._rules = slice(objectives), slice(objectives, None)
        self._standing = np.full(2, np.inf)
        self._fruitless = self._trials = 0
        self._accepted: Array | None = None

    def propose(self, x: Array) -> None:
        is_whole_step, self._trials = not self._trials, self._trials + 1
        if is_whole_step and self._accepted is not None and np.abs(x - self._accepted).max() < _NO_STEP:
            self._stop_at(self._accepted)

    def accept(self, x: Array) -> None:
        """The line search has ended at x."""
        if not self._trials:
            return
        shares, excess = self._linearised(x)[0][self._objectives], self._shortfalls(x)
        standing = np.array([imbalance(shares[None])[0], np.abs(excess).max(initial=0)])
        is_stuck = self._trials >= _BACKTRACKING and np.abs(standing - self._standing).max() < NO_GAIN
        self._fruitless = self._fruitless + 1 if is_stuck else 0
        self._standing, self._trials, self._accepted = standing, 0, x
        if self._fruitless >= _MOST_FRUITLESS:
            self._stop_at(x)

    def _stop_at(self, x: Array) -> None:
        if self._standing[1] > _NEARLY_MET or self._steps_inside(x):
            raise _Stalled

    def _shortfalls(self, x: Array) -> Array:
        excess = self._linearised(x)[0][self._rules]
        return np.where(self._equality, excess, np.maximum(excess, 0))

    def _steps_inside(self, x: Array) -> bool:
        """The shortest steps back onto the limits, so that the point counts. Whether they got there."""
        for _ in range(3):
            shortfalls = self._shortfalls(x)
            if np.abs(shortfalls).max(initial=0) < _INSIDE:
                return True
            values, slopes = (part[self._rules] for part in self._linearised(x))
            near, is_free = self._equality | (values > -_NEARLY_MET), (x > _STEP) & (x < 1 - _STEP)
            x = (x - np.linalg.lstsq(slopes[near] * is_free, shortfalls[near], rcond=1e-6)[0]).clip(0, 1)
        return False


def _minimise_imbalance(linearised: _Linearised, start: Array, equality: Array) -> None:
    """The last unknown is a ceiling on all the objectives, which keeps the problem smooth."""
    from scipy.optimize import minimize  # slow to load, and a study that is solved exactly never needs it

    objectives = len(linearised(start)[0]) - len(equality)
    is_objective = np.arange(objectives + len(equality)) < objectives
    is_equality = np.concatenate([np.zeros(objectives, dtype=bool), equality])
    watch = _Watch(linearised, objectives, equality)

    def slack(z: Array) -> Array:
        return is_objective * z[-1] - linearised(z[:-1].clip(0, 1))[0]

    def slack_slopes(z: Array) -> Array:
        watch.accept(z[:-1].clip(0, 1))  # SLSQP asks for slopes only where a line search ends
        return np.column_stack([-linearised(z[:-1].clip(0, 1))[1], is_objective])

    def merit(z: Array) -> tuple[float, Array]:
        watch.propose(z[:-1].clip(0, 1))
        values, slopes = linearised(z[:-1].clip(0, 1))
        total = z[-1] + values[:objectives].mean()
        return total, np.append(slopes[:objectives].mean(axis=0), 1)

    ceiling = linearised(start)[0][:objectives].max()
    if len(start):
        minimize(
            merit,
            np.append(start, ceiling),
            jac=True,
            method="SLSQP",
            bounds=[(0, 1)] * len(start) + [(None, None)],
            constraints=[
                {
                    "type": kind,
                    "fun": lambda z, k=kept: slack(z)[k],
                    "jac": lambda z, k=kept: slack_slopes(z)[k],
                }
                for kind, kept in (("ineq", ~is_equality), ("eq", is_equality))
                if kept.any()
            ],
            options={"maxiter": _MOST_ITERATIONS, "ftol": 1e-9},
        )
