"""A grader never goes against a direction that it states, whatever its weights or its examples."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from loftsman.knowledge.networks.learned import settle
from loftsman.knowledge.networks.network import SIGNS, Curve, Group, Network, Neuron
from loftsman.knowledge.networks.training import Training

NAMES, GEAR = ("a", "b"), {"gear": ("cranes", "none")}
directions = st.fixed_dictionaries(dict.fromkeys(NAMES, st.sampled_from(["rising", "falling"])))
reals, weights = st.floats(-50, 50), st.floats(0, 10)


@st.composite
def networks(draw):
    curves = {}
    for name, direction in draw(directions).items():
        at = sorted(draw(st.sets(st.integers(-9, 9), min_size=2, max_size=4)))
        worth = SIGNS[direction] * np.cumsum([draw(weights) for _ in at])
        curves[name] = Curve(direction=direction, at=at, worth=worth.tolist())
    wiring = dict.fromkeys(NAMES, weights) | {
        "gear": st.fixed_dictionaries(dict.fromkeys(GEAR["gear"], reals))
    }
    neurons = st.builds(Neuron, bias=reals, weights=st.fixed_dictionaries(wiring))
    groups = st.lists(
        st.builds(Group, neurons=st.lists(neurons, min_size=1, max_size=3)), min_size=1, max_size=3
    )
    return Network(numbers=curves, choices=GEAR, softness=draw(st.floats(1e-3, 5)), groups=draw(groups))


def assert_monotone(network, stated):
    """On a grid that reaches beyond the examples, for the score and for the whole grades made of it."""
    grid = np.meshgrid(np.linspace(-12, 12, 49), np.linspace(-12, 12, 49), [0, 1], indexing="ij")
    score = network.score(dict(zip((*NAMES, "gear"), grid, strict=True)))
    for axis, name in enumerate(NAMES):
        assert (SIGNS[stated[name]] * np.diff(score, axis=axis)).min() >= -1e-9
        grades = settle(score.round(6), [1, 2, 3, 4, 5], 1, 5)
        assert (SIGNS[stated[name]] * np.diff(grades, axis=axis)).min() >= 0


@settings(max_examples=50)
@given(networks())
def test_any_network_that_can_be_stored(network):
    assert_monotone(network, {name: curve.direction for name, curve in network.numbers.items()})


@settings(max_examples=10)
@given(st.lists(st.integers(1, 5), min_size=12, max_size=12), directions, st.booleans(), st.integers(0, 99))
def test_a_network_taught_any_grades(grades, stated, interacting, seed):
    a, b = np.random.default_rng(seed).uniform(-9, 9, (2, len(grades)))
    coded = {"a": a, "b": b, "gear": np.arange(len(grades)) % 2}
    assert_monotone(Training(coded, np.array(grades, float), GEAR, stated, seed).fit(interacting), stated)
