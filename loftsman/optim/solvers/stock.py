"""pymoo's own algorithms, driven through the ledger."""

import math
from typing import Any

import numpy as np
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.problems.static import StaticProblem

from loftsman.arrays import Array
from loftsman.optim.assessment import FAILED_VALUE
from loftsman.optim.ledger import Ledger
from loftsman.optim.solvers import Settings
from loftsman.optim.solvers.sampling import add_untried
from loftsman.optim.solvers.survival import survivors

_POPULATION = 100
_MOST_IDLE_GENERATIONS = 5  # without a new design; a population runs dry in a discrete space


def nsga2(ledger: Ledger, settings: Settings) -> None:
    from pymoo.algorithms.moo.nsga2 import NSGA2

    _drive(NSGA2(pop_size=_POPULATION), ledger, settings)


def nsga3(ledger: Ledger, settings: Settings) -> None:
    from pymoo.algorithms.moo.nsga3 import NSGA3
    from pymoo.operators.selection.tournament import TournamentSelection

    directions = reference_directions(len(ledger.study.objectives))
    selection = TournamentSelection(func_comp=_less_violating)
    _drive(NSGA3(directions, pop_size=_POPULATION, selection=selection), ledger, settings)


def sms_emoa(ledger: Ledger, settings: Settings) -> None:
    from pymoo.algorithms.moo.sms import SMSEMOA
    from pymoo.algorithms.soo.nonconvex.ga import FitnessSurvival

    objectives = len(ledger.study.objectives)
    # With one objective, ranking by hypervolume is ranking by value, and moocore refuses to compute it.
    options = {"survival": FitnessSurvival()} if objectives == 1 else {}
    # The time for exact hypervolume contributions grows steeply with the objectives.
    _drive(SMSEMOA(pop_size=_POPULATION if objectives <= 4 else 30, **options), ledger, settings)


def reference_directions(objectives: int) -> Array:
    """The finest lattice of Das and Dennis that has no more points than the population."""
    from pymoo.util.ref_dirs import get_reference_directions

    divisions = max(n for n in range(1, _POPULATION) if math.comb(n + objectives - 1, n) <= _POPULATION)
    return get_reference_directions("das-dennis", objectives, n_partitions=divisions)


def _less_violating(population: Any, pairs: Array, **_: Any) -> Array:
    """pymoo's tournament breaks ties with an unseeded generator. The pairs are in random order anyway."""
    violation = population.get("CV")[:, 0]
    return np.where(violation[pairs[:, 1]] < violation[pairs[:, 0]], pairs[:, 1], pairs[:, 0])[:, None]


def _drive(algorithm: Any, ledger: Ledger, settings: Settings) -> None:
    space = ledger.space
    problem = Problem(n_var=space.dimensions, n_obj=len(ledger.study.objectives), n_ieq_constr=1, xl=0, xu=1)
    algorithm.setup(problem, termination=NoTermination(), seed=settings.seed)
    rng = np.random.default_rng([settings.seed, 1])
    told = idle = 0
    while ledger.remaining > 0 and ledger.count < space.size:
        asked = algorithm.ask()
        points = np.empty((0, space.dimensions)) if asked is None else asked.get("X")
        numbers = ledger.evaluate(space.from_unit(points))
        idle = 0 if ledger.count > told else idle + 1
        if idle >= _MOST_IDLE_GENERATIONS:
            add_untried(ledger, _POPULATION, rng)
            if ledger.count == told:
                return
        unasked = _best_few(ledger, np.setdiff1d(np.arange(told, ledger.count), numbers))
        told = ledger.count
        numbers = np.concatenate([numbers, unasked])
        if len(numbers) == 0:
            continue
        population = Population.new(X=np.vstack([points, space.to_unit(ledger.rows[unasked])]))
        objectives = np.nan_to_num(ledger.objectives[numbers], nan=FAILED_VALUE)
        violation = np.minimum(ledger.violation[numbers], FAILED_VALUE)[:, None]
        algorithm.evaluator.eval(StaticProblem(problem, F=objectives, G=violation), population)
        with np.errstate(all="ignore"):  # pymoo scales by the range of an objective, which may be zero
            algorithm.tell(infills=population)


def _best_few(ledger: Ledger, numbers: Array) -> Array:
    """Of starting designs or a resumed store, as many as pymoo's survival can sort in good time."""
    return numbers[survivors(ledger.objectives[numbers], ledger.violation[numbers], _POPULATION)]
