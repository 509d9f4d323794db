"""Explanations that leave out a study's dear outputs must come out as if they had not."""

import numpy as np
import pytest
from pytest import approx

import loftsman
from loftsman import Parameter, Real, Study
from loftsman.optim.assessment import evaluate
from loftsman.optim.explain.shortcut import relaxed
from loftsman.optim.space import Space
from loftsman.optim.study import Shortcut


def explained(*limits):
    """Without `thorough`, the dear output is a wrong number, so any use of it would show."""
    calls = []

    def model(x, y, thorough):
        calls.append(thorough)
        return {"cost": x + y, "area": x * y, "dear": x + 0.0 if thorough else 0 * x}

    study = Study(
        "s",
        model=model,
        vectorized=True,
        variables=[Real("x", 0.01, 10), Real("y", 0.01, 10)],
        parameters=[Parameter("thorough", True)],
        minimize="cost",
        constraints=limits,
        shortcut=Shortcut({"thorough": False}, frozenset({"cost", "area"})),
    )
    explanation = loftsman.run(study, evaluations=400, explain=True).explanation
    assert False in calls
    return explanation


@pytest.mark.parametrize(("most", "change"), [(9, 2 * np.sqrt(3.96) - 4), (1, -0.04)])
def test_a_rule_costs_the_same_whether_or_not_a_dear_rule_binds(most, change):
    """Expected, in closed form: x + y is 2 sqrt(area) if x is free, and 1 + area if x is held to 1."""
    cost, *_ = explained("area >= 4", f"dear <= {most}").rule_costs
    assert (cost.rule, cost.changes["cost"]) == ("area >= 4", approx(change, rel=1e-3))


@pytest.mark.parametrize(("most", "reachable"), [(9, [16, 10]), (3, [15, 3 + 25 / 3])])
def test_the_moves_of_a_conflict_keep_the_dear_rule(most, reachable):
    """Expected, in closed form: the best of x y for x + y = 8 and of x + y for x y = 25, with x capped."""
    conflict = explained("area >= 25", "cost <= 8", f"dear <= {most}").conflict
    assert conflict.rules == ["area >= 25", "cost <= 8"]
    assert [move.reachable for move in conflict.moves] == approx(reachable, rel=1e-3)


def test_the_bulk_carriers_shortcut_leaves_the_outputs_that_it_names_as_they_are():
    """Expected: the whole model, on random designs."""
    study = loftsman.load_study("bulk-carrier")
    space = Space(study)
    designs = space.designs(space.from_unit(np.random.default_rng(0).random((100, space.dimensions))))
    whole, quick = evaluate(study, designs), evaluate(relaxed(study), designs)
    assert not (quick.failed & ~whole.failed).any()
    for output in study.shortcut.same_outputs:
        np.testing.assert_array_equal(quick.outputs[output], whole.outputs[output], err_msg=output)
