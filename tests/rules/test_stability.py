"""The intact criteria, against closed forms, quadrature, and the Code's formulas worked separately."""

import numpy as np
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from loftsman.models.ship.hull import HEELS, Loading, Sections, righting_curve
from loftsman.models.ship.hull.levers import Levers
from loftsman.rules.ship import stability


def sine(top=0.6, peak=32.3, flooding=60.0, wind=0.1, roll=20.0):
    """GZ = top sin(k heel)."""
    k, heels = 90 / peak, np.radians(HEELS)[None]
    levers = Levers(HEELS, top * np.sin(k * heels), top * k * np.cos(k * heels))
    return stability.criteria_of(levers, *np.c_[[top * k, flooding, 15.0, wind, roll]]).worst()


def broken(found, **options):
    return {rule.name for rule in stability.rules(**options) if not rule.check(found).met.all()}


def test_the_worked_weather_example():
    assert stability.roll_angle(225, 32.26, 14.4, 0.87, 11, 2.5) == approx(19.917, abs=1e-3)
    assert stability.wind_lever(2000, 12, 93_208) == approx(0.013229, abs=1e-6)
    assert stability.roll_angle(225, 32.26, 14.4, 0.87, 11, 2.5, stability.SHARP_BILGE) == approx(
        13.942, abs=1e-3
    )


def test_the_general_criteria_of_a_sine_curve():
    def area(heel):
        return 0.6 * 32.3 / 90 * (1 - np.cos(np.radians(heel * 90 / 32.3)))

    found = sine(flooding=37.2)
    assert found["gz_area_30"] == approx(area(30), rel=1e-4)
    assert found["gz_area_40"] == approx(area(37.2), rel=1e-4)
    assert found["gz_area_30_40"] == approx(area(37.2) - area(30), rel=1e-4)
    assert found["gz_peak_angle"] == approx(32.3, abs=0.02) and found["gz_beyond_30"] == approx(0.6, rel=1e-4)
    assert sine(peak=20)["gz_beyond_30"] == approx(0.6 * np.sin(np.radians(135)))
    assert not broken(found)


def test_area_b_ends_at_downflooding_at_50_degrees_or_at_the_second_crossing():
    for peak, flooding, end in [(32.3, 37.2, 37.2), (32.3, 60, 50), (22, 60, None)]:

        def surplus(heel, lever=0.15, peak=peak):
            return 0.6 * np.sin(np.radians(heel * 90 / peak)) - lever

        steady, first = (brentq(surplus, 0, peak, (lever,)) for lever in (0.1, 0.15))
        a, b = -quad(surplus, steady - 20, first)[0], quad(surplus, first, end or 2 * peak - first)[0]
        found = sine(peak=peak, flooding=flooding)
        assert found["steady_heel"] == approx(steady, abs=0.01)
        assert found["weather_area_ratio"] == approx(b / a, rel=1e-3)


def test_each_fault_breaks_its_own_rules():
    assert broken(sine(peak=24, wind=0.01)) == {"gz_peak_angle"}
    assert not broken(sine(peak=24, wind=0.01), early_peak=True)
    assert broken(sine(wind=0.25, roll=30)) == {"weather"}
    assert broken(sine(flooding=28, wind=0.01)) == {"downflooding", "gz_area_30_40", "gz_beyond_30"}
    assert broken(sine(wind=0.7)) == {"steady_heel", "steady_heel_share", "weather"}
    assert broken(sine(top=0.19, wind=0.001)) == {"gz_beyond_30"}


def test_a_box_from_her_sections_to_the_verdict():
    y, z = (np.tile(values, (1, 3, 1)) for values in ([0, 10.0, 10, 0], [0, 0, 16.0, 16]))
    box = Sections(np.array([100.0]), np.array([[0, 50.0, 100]]), np.array([[1, 4, 1]]) * 50 / 3, y, z)

    def check(displacement, kg):
        curve = righting_curve(box, Loading(displacement, kg, 50.0, free_surface=0.1))
        return stability.criteria(curve, opening=(20, 10, 15), erections=[(200, 21)])

    found, gm = check(16_400, np.array([[6.0], [7]])), 4 + 400 / 96 - 7.1
    assert found.worst()["least_gm"] == approx(gm) and not broken(found.worst())
    assert found.worst()["downflooding_angle"] == approx(np.degrees(np.arctan(0.7)), abs=0.01)
    assert found.wind_lever == approx(np.full((2, 1), 504 * (800 * 8 + 200 * 17) / (9810 * 16_400)))
    assert found.roll_angle[1] == approx(stability.roll_angle(100, 20, 8, 1, 7, gm))
    assert {"least_gm", "weather"} <= broken(check(16_400, 8.5).worst())
    assert broken(check(40_000, 7).worst()) == {rule.name for rule in stability.rules()}
