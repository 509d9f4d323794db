import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem

import loftsman
from loftsman import Choice, Integer, Real, Study


@pytest.mark.parametrize("name", loftsman.list_studies())
def test_pymoo_solves_a_built_in_and_its_designs_pass_a_check(name):
    problem = loftsman.load_study(name).problem()
    assert isinstance(problem, Problem)
    algorithm = NSGA2(pop_size=60).setup(problem, termination=("n_gen", 60), seed=1)
    while algorithm.has_next() and not (algorithm.opt is not None and algorithm.opt.get("feas").any()):
        algorithm.next()
    assert loftsman.check(name, problem.designs(algorithm.opt.get("X")[:3])).table.feasible.all()


def test_columns_signs_and_failures_by_hand():
    def model(x, n, grade):
        return {"cost": n + {1: 10, "a": 20}[grade], "gain": 1 / x}

    variables = [Real("x", 0, 1), Integer("n", 1, 9), Choice("grade", [1, "a"])]
    study = Study(
        "s", model=model, variables=variables, minimize="cost", maximize="gain", constraints="cost <= 20"
    )
    objectives, limits = study.problem().evaluate(np.array([[0.5, 2.4, 0], [0.25, 5, 0.9], [0, 1, 0]]))
    assert objectives[:2].tolist() == [[12, -2], [25, -4]]
    assert limits[:2].tolist() == [[-0.4, 0], [0.25, 0]]
    assert np.isfinite(objectives[2]).all() and (limits[2] > 0).all()


@pytest.mark.parametrize("key", ["variables", "parameters", "outputs"])
def test_a_study_given_a_dict_for_a_list_says_what_it_takes(key):
    given = {"variables": [loftsman.Real("x", 0, 1)], key: {"x": (0, 1)}}
    with pytest.raises(loftsman.InputError, match=f"{key} holds 'x'. Give a list such as"):
        loftsman.Study("toy", model=lambda x: {"y": x}, minimize=["y"], **given)
