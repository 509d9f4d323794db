"""Expected values: the worked example of Holtrop and Mennen (1982), published and recomputed."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from loftsman.models.constants import KNOT
from loftsman.models.ship.holtrop import Hull
from loftsman.models.ship.propeller import keller_area_ratio

EXAMPLE = Hull(205, 32, 10, 37_500, 0.98, 0.75, -0.75, 10, 20, 4, 16, appendage_area=75, edition=1982)
SPEED = 25 * KNOT


def test_resistance_matches_the_published_example():
    found = EXAMPLE.resistance(SPEED)
    assert EXAMPLE.wetted_surface == approx(7381.45, rel=1e-5)
    assert EXAMPLE.entrance_angle == approx(12.08, rel=2e-3)
    assert EXAMPLE.form_factor == approx(1.156, rel=2e-3)
    assert [found.friction, found.appendages, found.waves] == approx([869_630, 8_830, 557_110], rel=2e-3)
    # The published allowance is 0.6 % above its own formula, and the bulb's has two digits.
    assert [found.correlation, found.bulb] == approx([221_980, 49], rel=1e-2)
    assert found.transom == 0
    assert found.total == approx(1_793_260, rel=2e-3)


def test_propulsion_matches_the_published_example():
    wake, deduction = EXAMPLE.wake_fraction(SPEED, 8), EXAMPLE.thrust_deduction(8)
    resistance = EXAMPLE.resistance(SPEED).total
    area = keller_area_ratio(resistance / (1 - deduction), 8, 4, 5.8)
    rotative = EXAMPLE.rotative_efficiency(area)
    power = resistance * SPEED / (rotative * 0.6461 * 0.99 * (1 - deduction) / (1 - wake)) / 1000
    assert [wake, deduction, area, rotative, power] == approx(
        [0.2584, 0.1747, 0.7393, 0.9931, 32_621], rel=2e-3
    )


def test_the_1984_formulas_match_an_independent_computation():
    hull = replace(EXAMPLE, edition=1984)
    assert hull.form_factor == approx(1.18508, rel=1e-5)
    assert hull.resistance(SPEED).total == approx(1_813_840, rel=1e-5)
    assert [hull.wake_fraction(SPEED, 8), hull.thrust_deduction(8)] == approx([0.27487, 0.19838], rel=1e-4)


@pytest.mark.parametrize(
    ("edition", "total", "wake", "deduction"),
    [(1984, 1259.15, 0.5011, 0.2073), (1982, 1301.40, 0.5044, 0.2420)],
)
def test_a_full_hull_matches_an_independent_computation(edition, total, wake, deduction):
    hull, speed = Hull(285, 45, 16.5, 178_370, 0.998, 0.90, 2, edition=edition), 14.5 * KNOT
    assert hull.resistance(speed).total / 1000 == approx(total, rel=1e-5)
    assert [hull.wake_fraction(speed, 8.1), hull.thrust_deduction(8.1)] == approx([wake, deduction], abs=1e-4)


def test_a_fast_hull_matches_an_independent_computation():
    hull = Hull(50, 12, 3.2, 900, 0.78, 0.80, -4.5, transom_area=10, appendage_area=150)
    found = hull.resistance(np.array([25, 35]) * KNOT)
    assert found.waves / 1000 == approx([475.04, 618.54], rel=1e-4)
    assert found.total / 1000 == approx([659.11, 920.12], rel=1e-4)
