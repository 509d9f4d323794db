import numpy as np
import pytest
from pytest import approx

import loftsman
from loftsman import Choice, InputError, Parameter, Real, Study

SQUARE = [Real("x", 0.01, 10), Real("y", 0.01, 10)]


def study(model, variables=SQUARE, **more):
    return Study("s", model=model, variables=variables, vectorized=True, **more)


def test_rule_costs_match_the_closed_form():
    """The least x + y with x y >= a is 2 sqrt(a), and a slack rule costs nothing."""
    problem = study(lambda x, y: {"cost": x + y}, minimize="cost", constraints=["x * y >= 4", "x + y <= 9"])
    (cost,) = loftsman.run(problem, evaluations=600, explain=True).explanation.rule_costs
    assert (cost.rule, cost.eased) == ("x * y >= 4", approx(3.96))
    assert cost.changes["cost"] == approx(2 * np.sqrt(3.96) - 4, rel=1e-3)


def test_a_limit_on_one_variable_is_eased_beyond_the_searched_range():
    problem = study(lambda x, y: {"gain": x**2 - y}, maximize="gain", constraints=["x <= 3"])
    (cost,) = loftsman.run(problem, evaluations=400, explain=True).explanation.rule_costs
    assert cost.changes["gain"] == approx(3.03**2 - 9, rel=1e-4)


def test_an_eased_limit_may_let_another_choice_win():
    """The cheap grade needs x of at least 5.02, which only the eased limit allows."""

    def model(x, grade):
        return {"cost": np.where(grade == "cheap", 8, 10) - x, "needed": np.where(grade == "cheap", 5.02, 0)}

    variables = [Real("x", 0, 10), Choice("grade", ["dear", "cheap"])]
    problem = study(model, variables, minimize="cost", constraints=["x <= 5", "x >= needed"])
    (cost,) = loftsman.run(problem, evaluations=200, explain=True).explanation.rule_costs
    assert (cost.switches, cost.changes["cost"]) == ({"grade": "cheap"}, approx(-2.05))


@pytest.mark.slow
def test_the_kamsarmax_costs_match_whole_searches_with_the_limits_eased():
    """No criterion of full stability binds her, so the searches can do without them."""
    objective = {"minimize": "freight_rate"}
    result = loftsman.run("bulk-carrier", objective, evaluations=3_000)
    costs = {cost.rule: cost.changes["freight_rate"] for cost in result.explanation.rule_costs}
    for rule, eased in [
        ("max_draught", {"max_draught": 14.45 * 1.01}),
        ("minimum_power", {"level_1_power_share": 0.99}),
        ("deadweight", {"required_deadweight": 82_000 * 0.99}),
    ]:
        brief = objective | eased | {"stability": "initial"}
        again = loftsman.run("bulk-carrier", brief, evaluations=3_000, explain=False)
        assert costs[rule] == approx(
            again.recommended["freight_rate"] - result.recommended["freight_rate"], rel=0.02
        )


def test_the_conflict_is_the_smallest_and_its_moves_match_the_closed_form():
    limits = ["x + y >= 10", "x * y >= 1", "x * x + y * y <= 32", "x - y <= 5"]
    problem = study(lambda x, y: {"cost": x}, minimize="cost", constraints=limits)
    conflict = loftsman.run(problem, evaluations=1_000, explain=True).explanation.conflict
    assert conflict.searched and conflict.rules == [limits[0], limits[2]]
    assert [(move.reachable, move.enough) for move in conflict.moves] == [
        (approx(8, 1e-4), True),
        (approx(50, 1e-4), True),
    ]


def test_a_conflict_of_three_rules_any_two_of_which_hold():
    limits = ["x >= 4", "y >= 4", "x + y <= 6", "x * y <= 90"]
    problem = study(lambda x, y: {"cost": x}, minimize="cost", constraints=limits)
    conflict = loftsman.run(problem, evaluations=500, explain=True).explanation.conflict
    assert conflict.rules == limits[:3]
    assert [move.reachable for move in conflict.moves] == approx([2, 2, 8], rel=1e-4)


def test_with_two_separate_conflicts_no_move_is_said_to_be_enough():
    limits = ["2 * x >= 12", "3 * x <= 9", "2 * y >= 12", "3 * y <= 9"]
    problem = study(lambda x, y: {"cost": x}, minimize="cost", constraints=limits)
    conflict = loftsman.run(problem, evaluations=400, explain=True).explanation.conflict
    assert conflict.rules in (limits[:2], limits[2:])
    assert [(move.reachable, move.enough) for move in conflict.moves] == [
        (approx(6, 1e-4), False),
        (approx(18, 1e-4), False),
    ]


def test_a_users_model_is_not_called_beyond_the_budget_unless_asked(toy, calls):
    result = loftsman.run(toy(top='constraints = ["x + y >= 3"]'), evaluations=100)
    assert len(calls()) == result.evaluations <= 100
    assert result.explanation.conflict.rules == ["x + y >= 3"] and not result.explanation.conflict.searched


def test_sensitivities_match_the_closed_form():
    def model(x, grade, price):
        return {"cost": price * x**2 * np.where(grade == "a", 1, 3)}

    problem = study(
        model, [Real("x", 2, 5), Choice("grade", ["a", "b"])], parameters=[Parameter("price", 10.0)],
        minimize="cost", constraints="cost <= 100",
    )  # fmt: skip
    found = {
        s.name: s for s in loftsman.run(problem, evaluations=200, explain=True).explanation.sensitivities
    }
    assert [found[name].changes["cost"] for name in ("x", "grade", "price")] == approx(
        [0.804, 80, 0.4], rel=1e-6
    )
    assert (found["grade"].breaks, found["x"].breaks) == (["cost <= 100"], [])


def test_sobol_indices_of_the_ishigami_function():
    """Closed form: first order 0.3139, 0.4424 and 0; total 0.5576, 0.4424 and 0.2437."""

    def model(a, b, c):
        return {"f": np.sin(a) + 7 * np.sin(b) ** 2 + 0.1 * c**4 * np.sin(a)}

    problem = study(model, [Real(name, -np.pi, np.pi) for name in "abc"], minimize="f")
    indices = loftsman.run(problem, evaluations=50, sobol=4096).explanation.sobol
    assert [index.first_order for index in indices] == approx([0.3139, 0.4424, 0], abs=0.02)
    assert [index.total for index in indices] == approx([0.5576, 0.4424, 0.2437], abs=0.02)
    with pytest.raises(InputError, match="power of two"):
        loftsman.run(problem, sobol=1000)


def test_sobol_indices_are_withheld_where_the_model_fails():
    problem = study(lambda x, y: {"f": np.sqrt(x - 1) + y}, minimize="f")
    explanation = loftsman.run(problem, evaluations=50, sobol=64).explanation
    assert not explanation.sobol and "fails" in explanation.notes[0]


def test_chances_under_uncertainty_match_the_closed_form():
    """Gas is cheaper while its price is under 5, or 3/4 of its range, and allowed at 4/5 of the loads."""

    def model(fuel, gas_price, load):
        return {"cost": np.where(fuel == "gas", gas_price, 5.0), "stress": np.where(fuel == "gas", load, 0.0)}

    problem = study(
        model, [Choice("fuel", ["oil", "gas"])], minimize="cost", constraints="stress <= 8",
        parameters=[Parameter("gas_price", 3), Parameter("load", 1)],
        uncertain={"gas_price": (2, 6), "load": (0, 10)},
    )  # fmt: skip
    explanation = loftsman.run(problem, sobol=256).explanation
    found = explanation.robustness
    assert [found.meets["stress <= 8"], found.stays_best] == approx([0.8, 0.6], abs=0.015)
    assert (found.strongest_rival["fuel"], found.strongest_rival_wins) == ("oil", approx(0.4, abs=0.015))
    assert found.spread["cost"] == approx((2.2, 4, 5.8), abs=0.03)
    assert [index.total for index in explanation.sobol if index.is_parameter] == approx([1, 0], abs=0.02)
