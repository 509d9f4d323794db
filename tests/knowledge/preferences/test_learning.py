"""Simulated designers. The expected choice is the best row by their true values, found by enumeration."""

import numpy as np
import pytest

from benchmarks.preferences import regret, sphere
from loftsman.errors import InputError
from loftsman.knowledge.preferences import Interview, Preferences, disagreements, value_function
from loftsman.knowledge.preferences.interview import answer_about
from loftsman.knowledge.ranking import Criterion

CRITERIA = [
    Criterion(name="freight_rate", unit="USD/t"),
    Criterion(name="price", unit="USD"),
    Criterion(name="speed", unit="kn", maximize=True),
]
FRONT = [20, 3e7, 16] + (1 - sphere(400)) * [4, 8e6, -3]
# In USD/t: 0.4 for a million of price, and 0.8 for a knot.
WORTH = np.array([-1, -0.4e-6, 0.8])


def teach(truth, questions, criteria=CRITERIA, front=FRONT, earlier=None, **more):
    interview = Interview(earlier or Preferences(), criteria, front, **more)
    for _ in range(questions):
        first, second = truth[list(interview.question())]
        interview.answer("first" if first > second else "second")
    return interview.preferences


def loss(truth, values):
    return (truth.max() - truth[values.argmax()]) / np.ptp(truth)


@pytest.fixture(scope="module")
def taught():
    return teach(FRONT @ WORTH, 16, by="Ann", project="handy")


@pytest.mark.parametrize(("questions", "wrong"), [(8, 0), (15, 0.1)])
def test_regret_is_under_one_percent(questions, wrong):
    front = 1 - sphere(200)
    assert np.mean([regret(front, "linear", designer, questions, wrong) for designer in range(4)]) < 0.01


def test_the_rates_are_the_designers_own(taught):
    function = value_function(taught, CRITERIA, FRONT)
    design = FRONT[function.values(FRONT).argmax()]
    price, speed = function.rates(design)
    assert (price.step, price.paid_in, speed.step) == (1e6, "freight_rate", 1)
    assert price.low < 0.4 < price.high and speed.low < 0.8 < speed.high
    assert (price.amount, speed.amount) == pytest.approx((0.4, 0.8), rel=0.2)
    assert "USD/t of freight_rate for 1,000,000 USD less price (80 % likely" in function.sentences(design)[0]
    assert "learned from 16 answers" in function.basis
    # By the definition of a rate, a small trade at it leaves the value as it was.
    traded = design + 1e-4 * np.array([price.amount, -price.step, 0])
    assert function.values(traded) == pytest.approx(function.values(design), abs=1e-9)


def test_the_cruiser():
    # Gaikovich et al. (2021): ln G1 + 1.5 ln G2 on G1 + G2 = 1670 t peaks at 668 t and 1002 t.
    criteria = [Criterion(name=name, maximize=True, unit="t") for name in ("armament", "protection")]
    front = np.column_stack([np.arange(1, 1670), np.arange(1669, 0, -1)])
    preferences = teach(np.log(front) @ [1, 1.5], 20, criteria, front)
    chosen = front[value_function(preferences, criteria, front).values(front).argmax()]
    assert chosen == pytest.approx([668, 1002], abs=15)


def test_a_gain_in_any_criterion_always_adds_value():
    balanced = teach(-sphere(200).max(axis=1), 8, front=FRONT[:200]).stating(CRITERIA, weights={"price": 0})
    function = value_function(balanced.stating(CRITERIA, aspirations={"speed": 15}), CRITERIA, FRONT)
    designs = [22, 3.4e7, 14] + np.random.default_rng(0).normal(size=(2000, 3)) * [8, 1e7, 5]
    for gain in np.diag([-0.01, -1e4, 0.01]):
        assert (function.values(designs + gain) > function.values(designs)).all()


def test_rates_carry_over_in_real_units(taught):
    other = [12, 6e7, 15] + (1 - sphere(400, seed=5)) * [2, 2e7, -4]
    function = value_function(taught, CRITERIA, other)
    assert loss(other @ WORTH, function.values(other)) < 0.01
    assert "well beyond the answers" in function.notes[0]


def test_fewer_more_and_other_criteria(taught):
    fewer = value_function(taught, CRITERIA[1::-1], FRONT[:, 1::-1])
    assert fewer.rates(FRONT[0, 1::-1])[0].amount == pytest.approx(2.5e6, rel=0.35)
    assert "not judged by speed" in fewer.notes[0]
    wider = np.column_stack([FRONT, np.arange(400)])
    more = value_function(taught, [*CRITERIA, Criterion(name="noise")], wider)
    assert "do not weigh noise" in more.notes[0] and 0.05 < more.weights["noise"] < 0.4
    assert [rate.name for rate in more.rates(wider[0])] == ["price", "speed"]
    assert value_function(taught, [Criterion(name="noise")], wider[:, 3:]) is None


@pytest.mark.parametrize("front", [FRONT[:1], FRONT * [1, 0, 1], FRONT * [1, 1, 0] + [0, 0, 14]])
def test_constant_columns(taught, front):
    function = value_function(taught, CRITERIA, front)
    assert np.isfinite(function.values(front)).all() and sum(function.weights.values()) == pytest.approx(1)
    assert len(function.sentences(front[0])) < 2


@pytest.mark.parametrize(
    ("change", "message"), [({"unit": "EUR"}, "in USD"), ({"maximize": True}, "minimised")]
)
@pytest.mark.parametrize("use", [value_function, Interview])
def test_clashes_are_refused(taught, use, change, message):
    with pytest.raises(InputError, match=f"'price' is {message}"):
        use(taught, [CRITERIA[0], CRITERIA[1].model_copy(update=change), CRITERIA[2]], FRONT)


def test_answers_overrule_typed_weights():
    typed = Preferences(weights={"speed": 3})
    function = value_function(teach(FRONT @ WORTH, 12, earlier=typed), CRITERIA, FRONT)
    assert loss(FRONT @ WORTH, function.values(FRONT)) < 0.01
    assert "starting from typed weights" in function.basis


def test_equal_sets_a_rate():
    two = np.array([[20, 3.2e7], [21, 3e7]])
    interview = Interview(Preferences(), CRITERIA[:2], two)
    interview.answer("equal")
    assert interview.question() is None
    (rate,) = value_function(interview.preferences, CRITERIA[:2], two).rates(two.mean(axis=0))
    assert rate.amount == pytest.approx(0.5, rel=0.15)


def test_undo_reopens_the_question_and_spares_earlier_answers(taught):
    interview = Interview(taught, CRITERIA, FRONT)
    assert not interview.undo()
    first = interview.question()
    interview.answer("second")
    second = interview.question()
    assert interview.preferences.answers[:-1] == taught.answers
    assert interview.undo() and interview.preferences == taught and interview.question() == first
    interview.answer("second")
    assert interview.question() == second
    with pytest.raises(InputError, match="Did you mean 'first'"):
        interview.answer("frist")


def test_no_pair_is_asked_twice_and_no_dominated_design_at_all():
    front = np.vstack([FRONT[:4], FRONT[0], FRONT[1] + [1, 0, 0]])
    preferences, asked = Preferences(), set()
    while pair := (interview := Interview(preferences, CRITERIA, front)).question():
        asked.add(frozenset(pair))
        interview.answer("skip")
        preferences = interview.preferences
    assert len(asked) == len(preferences.answers) == 6 and set().union(*asked) == {0, 1, 2, 3}
    assert value_function(preferences, CRITERIA, front) is None
    assert Interview(Preferences(), CRITERIA, FRONT[:1]).question() is None


def test_a_team(taught):
    fast = teach(FRONT @ (WORTH * [1, 1, 20]), 8, by="Bob")
    assert taught.merged([fast]).answers == taught.answers + fast.answers
    assert any("Ann gives speed" in line for line in disagreements({"Ann": taught, "Bob": fast}))
    assert disagreements({"Ann": taught, "Cy": teach(FRONT @ WORTH, 8, seed=2)}) == []


def test_hundreds_of_answers_find_the_weights_that_gave_them():
    """They are taken in by parts, so the later ones must count too: the first hundred say nothing of c."""
    criteria, weights = [Criterion(name=name) for name in "abc"], np.array([0.5, 0.2, 0.3])
    pairs = np.random.default_rng(0).random((200, 2, 3))
    pairs[:100, :, 2] = 0.5
    ranges = dict.fromkeys("abc", (0, 1))
    answers = [
        answer_about(
            "abc", pair, verdict="first" if (pair[0] - pair[1]) @ weights < 0 else "second", ranges=ranges
        )
        for pair in pairs
    ]
    found = value_function(Preferences(criteria=criteria, answers=answers), criteria, np.eye(3))
    assert list(found.weights.values()) == pytest.approx(weights, abs=0.02)
