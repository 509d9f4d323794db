"""How the recommended design stands up to uncertain parameters."""

import numpy as np
from scipy.stats import qmc

from loftsman.arrays import Array
from loftsman.optim.choosing import Chooser
from loftsman.optim.explain.findings import Robustness
from loftsman.optim.explain.probe import Probe
from loftsman.optim.front import DISTINCT, non_dominated, scaled, spread_out
from loftsman.optim.study import Study

SCENARIOS = 256
_FRONT_RIVALS = 12
_OTHER_RIVALS = 24
MOST_CALLS = SCENARIOS * (_FRONT_RIVALS + _OTHER_RIVALS)


def scenario(study: Study, point: Array) -> Study:
    """The study with its uncertain parameters at a point of the unit cube."""
    ranges = study.uncertain.items()
    return (study.as_built(study) if study.as_built else study).with_parameters(
        {
            name: float(low + share * (high - low))
            for (name, (low, high)), share in zip(ranges, point, strict=True)
        }
    )


def robustness(chooser: Chooser, probe: Probe) -> Robustness:
    study = chooser.ledger.study
    shortlist = chooser.ledger.assessment(_shortlist(chooser))
    points = qmc.Sobol(len(study.uncertain), rng=study.search.seed).random(SCENARIOS)
    met, feasible, objectives, wins = [], [], [], np.zeros(len(shortlist))
    for point in points:
        batch = probe(scenario(study, point), shortlist.designs)
        met.append(batch.met[0])
        feasible.append(batch.feasible[0])
        if not batch.failed[0]:
            objectives.append(batch.objectives[0])
        if len(allowed := np.flatnonzero(batch.feasible)):
            front = allowed[non_dominated(batch.objectives[allowed])]
            wins[front[chooser.best_of(batch.objectives[front])]] += 1 / SCENARIOS
    spread = {}
    for position, objective in enumerate(study.objectives if objectives else ()):
        low, middle, high = np.percentile(objective.sign * np.array(objectives)[:, position], [5, 50, 95])
        spread[objective.name] = float(low), float(middle), float(high)
    rival = 1 + int(wins[1:].argmax()) if wins[1:].any() else None
    return Robustness(
        scenarios=SCENARIOS,
        meets=dict(
            zip((rule.name for rule in batch.study.rules), np.mean(met, axis=0).tolist(), strict=True)
        ),
        meets_all=float(np.mean(feasible)),
        spread=spread,
        rivals=len(shortlist) - 1,
        stays_best=float(wins[0]) if len(shortlist) > 1 else None,
        strongest_rival=None if rival is None else shortlist.design(rival),
        strongest_rival_wins=0.0 if rival is None else float(wins[rival]),
    )


def _shortlist(chooser: Chooser) -> Array:
    """The recommended design first, then a spread over the front, then the best of other choices."""
    ledger, feasible, front = chooser.ledger, chooser.feasible, chooser.front
    shares = scaled(ledger.objectives[front])
    chosen = int(np.flatnonzero(front == chooser.chosen)[0])
    spread = spread_out(shares, _FRONT_RIVALS, np.append(chosen, shares.argmin(axis=0)))
    distinct = spread[np.abs(shares[spread] - shares[chosen]).max(axis=1) > DISTINCT]

    discrete = ledger.rows[:, ledger.space.is_discrete]
    others = feasible[(discrete[feasible] != discrete[front[chosen]]).any(axis=1)]
    others = others[chooser.loss(ledger.objectives[others]).argsort(kind="stable")]
    firsts = np.sort(np.unique(discrete[others], axis=0, return_index=True)[1]) if len(others) else others
    return np.array(list(dict.fromkeys([front[chosen], *front[distinct], *others[firsts[:_OTHER_RIVALS]]])))
