"""The study's own search: size many layouts, trim the best, and leave no step down untaken."""

from collections.abc import Mapping

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.front import non_dominated, scaled, spread_out
from loftsman.optim.ledger import Ledger
from loftsman.optim.quantities import Choice
from loftsman.optim.solvers import Settings, solver_named
from loftsman.studies.midship_section.ladders import Ladders, judged
from loftsman.studies.midship_section.layouts import Layouts, merits
from loftsman.studies.midship_section.trimming import exchanged, repaired

_SHARES = (1, 0.9, 0.82, 0.74, 0.66, 0.58, 0.48, 0.3, 0)  # of the first objective in a weighted sum of two
_MOST_DESIGNS = 150
_MOST_LEADERS, _RUNNERS_UP = 10, 2
_SAVED_BY_LESS_STEEL = {"mass", "cost", "material_cost", "labour_hours", "covered_steel", "covered_share"}


def search_section(ledger: Ledger, settings: Settings) -> None:
    study, space = ledger.study, ledger.space
    saves_steel = not study.maximize and set(study.minimize) <= _SAVED_BY_LESS_STEEL
    if space.size > ledger.budget:
        ladders = Ladders(study)
        rows = space.rows(ladders.designs(best_designs(ladders, np.random.default_rng(settings.seed))))
        if saves_steel:
            # Starting designs may be on the front too.
            rows = stepped_down(ledger, ladders, np.vstack([rows, ledger.rows[ledger.violation == 0]]))
            ledger.evaluate(_best_first(ledger, rows))
            return
        ledger.evaluate(rows)
    solver_named("auto")(ledger, settings)


def best_designs(ladders: Ladders, rng: np.random.Generator) -> Array:
    """As rungs. If none is feasible, the nearest."""
    count = len(ladders.study.objectives)
    pairs = np.array([[share, 1 - share] for share in _SHARES])
    weights = pairs if count == 2 else np.unique(np.vstack([np.eye(count), np.ones(count) / count]), axis=0)
    layouts = Layouts(ladders, weights, rng)
    layouts.search()
    order = np.argsort(merits(layouts.objectives, layouts.violation, weights), axis=0, kind="stable")
    found: list[Array] = []
    if layouts.violation.min() > 0:
        nearest = repaired(ladders, layouts.rungs[layouts.violation.argmin()])
        if ladders.judged(nearest[None])[1][0] > 0:
            return nearest[None]
        return np.array([exchanged(ladders, nearest, weight) for weight in weights])
    for position, weight in enumerate(weights):
        rows = dict.fromkeys([*layouts.leaders(position)[:_MOST_LEADERS], *order[:_RUNNERS_UP, position]])
        found += [
            exchanged(ladders, layouts.rungs[row], weight) for row in rows if layouts.violation[row] == 0
        ]
    found += list(layouts.rungs[_spread_front(layouts.objectives, layouts.violation, _MOST_DESIGNS)])
    return np.unique(found, axis=0)


def _spread_front(objectives: Array, violation: Array, count: int) -> Array:
    feasible = np.flatnonzero(violation == 0)
    front = feasible[non_dominated(objectives[feasible])]
    shares = scaled(objectives[front])
    return front[spread_out(shares, count, shares.argmin(axis=0))]


def _steps_down(ledger: Ledger, ladders: Ladders) -> Mapping[int, Array]:
    """For each thickness, profile and steel: by option, the options that are a step below it, or -1.

    A profile may step to any lighter one, since the next lighter may fail where another holds.
    """
    steps = {}
    for at, variable in enumerate(ledger.space.free):
        if isinstance(variable, Choice):
            rising = [variable.choices.index(value) for value in ladders.values[variable.name].tolist()]
            reach = len(rising) if variable.name.endswith("_profile") else 1
            steps[at] = np.full((len(variable.choices), reach), -1)
            for rung, option in enumerate(rising):
                lower = rising[max(rung - reach, 0) : rung]
                steps[at][option, : len(lower)] = lower
    return steps


def stepped_down(ledger: Ledger, ladders: Ladders, rows: Array) -> Array:
    """Each design after the feasible steps down that gain most, until none is left."""
    study, space, steps = ledger.study, ledger.space, _steps_down(ledger, ladders)
    rows = np.unique(rows, axis=0)
    worth = merits(*_judged(ledger, rows), np.ones((1, len(study.objectives))))[:, 0]
    moving = np.arange(len(rows))
    while len(moving) and steps:
        owners, trials = [], []
        for at, table in steps.items():
            lower = table[rows[moving, at].astype(int)]
            which, _ = np.nonzero(lower >= 0)
            trial = rows[moving[which]]
            trial[:, at] = lower[lower >= 0]
            owners.append(moving[which])
            trials.append(trial)
        owner, trial = np.concatenate(owners), np.vstack(trials)
        if len(trial) == 0:
            break
        objectives, violation = _judged(ledger, trial)
        merit = merits(objectives, violation, np.ones((1, len(study.objectives))))[:, 0]
        # A weaker steel may have been given the higher price.
        is_steel = np.array([variable.name.endswith("_steel") for variable in space.free])
        is_dearer = ((trial != rows[owner]) & is_steel).any(axis=1) & (merit > worth[owner])
        taken = np.flatnonzero((violation == 0) & ~is_dearer)
        taken = taken[np.argsort(merit[taken], kind="stable")]
        moving, first = np.unique(owner[taken], return_index=True)
        rows[moving], worth[moving] = trial[taken[first]], merit[taken[first]]
    return rows


def _judged(ledger: Ledger, rows: Array) -> tuple[Array, Array]:
    return judged(ledger.study, ledger.space.designs, rows)


def _best_first(ledger: Ledger, rows: Array) -> Array:
    """So that a small budget is spent on designs spread over the front."""
    objectives, violation = _judged(ledger, rows)
    if not len(feasible := np.flatnonzero(violation == 0)):
        return rows[np.argsort(violation, kind="stable")]
    front = _spread_front(objectives, violation, max(ledger.remaining, 1))
    return rows[np.concatenate([front, np.setdiff1d(feasible, front)])]
