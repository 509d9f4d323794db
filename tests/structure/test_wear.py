"""Against the worked example of Baryshnikov (2010), and figures computed separately from his equations."""

import numpy as np
import pytest
from scipy.optimize import brentq

from loftsman.models.structure import wear
from loftsman.models.structure.section import STEEL_DENSITY, Section

YIELD, SPACING = 235, 500


def critical(thickness):
    return wear.critical_stress(wear.euler_stress(thickness, SPACING), YIELD)


def effective(thickness):
    reduced = wear.reduction(critical(thickness), YIELD)
    return thickness * wear.working_share(wear.rigid_share(thickness, SPACING), reduced)


@pytest.mark.parametrize(
    ("thickness", "euler", "stress", "reduced", "computed", "published"),
    [(8, 200.96, 179.75, 0.7649, 7.060, 7), (6, 113.04, 113.04, 0.4810, 4.443, 4.4)],
)
def test_the_published_plate_new_and_worn(thickness, euler, stress, reduced, computed, published):
    assert wear.euler_stress(thickness, SPACING) == pytest.approx(euler, abs=0.005)
    assert critical(thickness) == pytest.approx(stress, abs=0.005)
    assert wear.reduction(critical(thickness), YIELD) == pytest.approx(reduced, abs=5e-5)
    assert effective(thickness) == pytest.approx(computed, abs=5e-4)
    assert effective(thickness) == pytest.approx(published, rel=0.01)


def test_a_quarter_of_the_thickness_costs_over_a_third_of_the_area():
    assert SPACING * (effective(8) - effective(6)) == pytest.approx(1308.3, abs=0.05)  # published: 1300
    assert 1 - effective(6) / effective(8) == pytest.approx(0.371, abs=5e-4)
    assert brentq(lambda t: effective(t) - 0.8 * effective(8), 6.71, 8) == pytest.approx(6.926, abs=5e-4)


def test_thick_thin_and_lightly_stressed_plates():
    assert critical(10.942) < YIELD == critical(10.944)
    assert effective(12) == 12
    assert effective(4) == pytest.approx(2.113, abs=5e-4)
    assert wear.reduction(critical(6), np.array([100, 0, -200])).tolist() == [1, 1, 1]


def test_transverse_framing_from_8_to_6_mm():
    rigid = wear.transverse_rigid_share(550, 12_000 / 4) + 1_000 / 12_000
    new, worn = (t * wear.working_share(rigid, np.array(wear.transverse_reductions(t))) for t in (8, 6))
    assert rigid == pytest.approx(0.175)
    assert 12_000 * (new - worn) == pytest.approx([21_624, 9_546], abs=0.5)


def test_transverse_plating_beyond_the_table_is_given_no_credit():
    assert wear.transverse_reductions(20) == wear.transverse_reductions(12) == (0.6, 0.28)
    assert wear.transverse_reductions(2.5) == (0, 0)


def test_strips_on_the_coaming_by_the_parallel_axis_theorem():
    before = Section(0.6, 2.4, 3.6, 0, 6.5)
    after = before + Section(0.032, 6.5, 0, 6.5, 6.5)
    assert (after.centroid, after.inertia) == pytest.approx((2.6076, 4.1107), abs=5e-5)
    moduli = [section.modulus_at(height) for height in (6.5, 0) for section in (before, after)]
    assert moduli == pytest.approx([0.8780, 1.0561, 1.5, 1.5764], abs=5e-5)
    assert pytest.approx(25.12) == STEEL_DENSITY * 0.032 * 100
