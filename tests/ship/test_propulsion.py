"""The propulsion study's formulas, front and changeover speed."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq, minimize

import loftsman
from loftsman.models.ship.engine_layout import LayoutField, rpm_along
from loftsman.models.ship.propeller import Propeller
from loftsman.optim.assessment import evaluate
from loftsman.studies.propulsion.brief import FILES
from loftsman.studies.propulsion.changeover import Comparison, compare
from loftsman.studies.propulsion.changeover_exhibits import finding
from loftsman.studies.propulsion.matching import COARSE, FINE, Matching

HEADER = "engine,max_power,derated_power,max_rpm,min_rpm,sfc,derated_sfc,mass\n"
KNOT = 1852 / 3600


@pytest.fixture
def worked(write):
    """500 kN at 17 kn, growing as the square, with no margins and a flat 170 g/kWh over a vast field."""
    rows = "".join(f"{speed},{500 * (speed / 17) ** 2}\n" for speed in (14, 17, 20, 22))
    return {
        "resistance_curve": write("curve.csv", f"speed,resistance\n{rows}"),
        "engines": write("engines.csv", f"{HEADER}big,14000,4300,250,80,170,170,200\n"),
        **{"speed": 17, "draught": 7.14, "block_coefficient": 0.65, "blades": 4, "service_sfc_factor": 1},
        **dict.fromkeys(["sea_margin", "twin_appendage_drag", "part_load_saving"], 0),
    }


# Worked apart from this package, from the B-series polynomials and the textbook factors.
@pytest.mark.parametrize(
    ("shafts", "diameter", "thrust", "keller", "pitch", "rpm", "open_water", "overall", "power", "fuel"),
    [
        (1, 4.641, 598.8, 0.677, 0.894, 151, 0.5716, 0.6583, 6778, 1152),
        (2, 4.284, 301.3, 0.378, 1.140, 126, 0.6778, 0.6542, 6820, 1159),
    ],
)
def test_the_worked_case(
    worked, shafts, diameter, thrust, keller, pitch, rpm, open_water, overall, power, fuel
):
    design = {"shafts": shafts, "propeller_diameter": diameter, "pitch_ratio": pitch, "rated_power": 8000}
    design |= {"blade_area_ratio": max(keller, 0.4)}
    found = loftsman.check("propulsion", [design], worked).table.iloc[0]
    names = ["thrust", "propeller_efficiency", "propulsive_efficiency", "calm_power", "hourly_fuel"]
    assert found[names].tolist() == pytest.approx([thrust, open_water, overall, power, fuel], rel=5e-4)
    assert found.propeller_rpm == pytest.approx(rpm, abs=0.5)
    assert found.cavitation_area_ratio == pytest.approx(keller, abs=0.003)  # its air pressure is 0.6 % higher
    assert found.total_cost == pytest.approx(
        shafts * (200 * 11_000 + 900_000) + 24 * 250 * 15 * 580 * found.hourly_fuel / 1000
    )


def least_power(speed, shafts, wake=0.0, deduction=0.0, drag=0.0):
    """The worked case by scipy's root finder and minimiser, with errors added to its factors."""
    w = 0.275 if shafts == 1 else 0.1575
    t, rotative, ratio, constant = (
        (0.6 * w, 1, 0.65, 0.2) if shafts == 1 else (0.7 * w + 0.06, 0.98, 0.6, 0.1)
    )
    diameter, inflow = ratio * 7.14, speed * KNOT * (1 - w - wake)
    thrust = 5e5 * (speed / 17) ** 2 * (1 + drag) / (shafts * (1 - t - deduction))
    pressure = 99_047 + 1025 * 9.81 * (7.14 - 0.55 * diameter)
    least = max(constant + 2.5 * thrust / (pressure * diameter**2), 0.4)

    def power(shape):
        pitch, area = shape
        screw, loading = Propeller(diameter, pitch, area, 4), thrust / (1025 * (inflow * diameter) ** 2)
        advance = brentq(lambda j: screw.thrust_coefficient(j) - loading * j**2, 0, 1.3)
        turns = inflow / (advance * diameter)
        return 2 * np.pi * screw.torque_coefficient(advance) * 1.025 * turns**3 * diameter**5

    # The series has one optimum at the least area and another at wider blades.
    bounds = [(0.6, 1.4), (least, 1.05)]
    best = min(minimize(power, [1.1, least + extra], bounds=bounds).fun for extra in (0, 0.12))
    return shafts * best / (rotative * 0.98)


def test_the_worked_case_changes_over_near_18_knots_within_the_range_of_its_errors(worked):
    errors = {"wake_uncertainty": 0, "thrust_deduction_uncertainty": 0, "appendage_drag_uncertainty": 0.004}
    power = compare(loftsman.load_study("propulsion", worked | errors))["power"]
    at = np.searchsorted(power.speeds, [16, 18])
    assert [*power.single[at], *power.twin[1, at]] == pytest.approx([5620, 8096, 5686, 8098], rel=1e-3)
    level = [
        brentq(lambda speed, drag=drag: least_power(speed, 1) - least_power(speed, 2, drag=drag), 15, 20)
        for drag in (-0.004, 0, 0.004)
    ]
    assert power.changeover == pytest.approx(level, abs=0.1)


def test_the_three_errors_add_as_the_root_of_the_sum_of_their_squares(worked):
    power = compare(loftsman.load_study("propulsion", worked))["power"]
    favoured, expected, hindered = power.twin[:, np.searchsorted(power.speeds, 17)]
    alone = [least_power(17, 2, *errors) - least_power(17, 2) for errors in np.diag([0.03, 0.02, 0.02])]
    assert [expected - favoured, hindered - expected] == pytest.approx([math.hypot(*alone)] * 2, rel=0.06)


@pytest.mark.parametrize(
    ("single", "twin", "words"),
    [
        ([100, 100, 100], [106, 105, 104], "none: one shaft wins from 10 to 14 kn"),
        ([100, 100, 100], [96, 95, 94], "none: two shafts win from 10 to 14 kn"),
        ([100, 100, 100], [104, 100, 96], "between 11.5 and 12.5 kn"),
        ([100, 100, 100], [104, 102, 100], "none expected up to 14 kn, but possible from 13.0 kn"),
        ([100, 100, 100], [100, 100, 99.5], "between below 10 and beyond 14 kn"),
        ([100, 100, np.inf], [106, 105, 104], "between 12.0 and 14.0 kn, as one shaft reaches its limit"),
        ([np.inf, 100, 100], [106, 105, 104], "none: one shaft wins from 12 to 14 kn"),
        ([np.inf] * 3, [106, 105, 104], "not known: at no speed do both plants meet the rules"),
    ],
)
def test_the_changeover_in_words_by_hand(single, twin, words):
    cases = np.array(twin) + np.array([[-1], [0], [1]])
    assert finding(Comparison(np.array([10, 12, 14]), np.array(single, dtype=float), cases)) == words


def test_a_layout_field_by_hand():
    field = LayoutField(10_000, 8_000, 100, 80, 170, 164)
    corners = field.rated_sfc(
        np.array([10_000, 8_000, 8_000, 6_400, 8_100]), np.array([100, 100, 80, 80, 90])
    )
    assert corners == pytest.approx([170, 164, 170, 164, 167])
    for power, rpm in [(5_000, 75), (4_000, 63), (5_000, 84), (5_000, 95)]:
        ratings = np.arange(3_000, 12_000, 0.5)
        speeds = rpm_along(ratings, power, rpm)
        inside = ratings[(np.abs(speeds - 90) <= 10) & (np.abs(ratings / speeds - 90) <= 10)]
        low, high = field.ratings_along(power, rpm)
        assert (low, high) == pytest.approx((inside[0], inside[-1]), abs=0.5) if len(inside) else low > high


def test_margins_and_consumption_by_hand(write):
    engines = write("engines.csv", f"{HEADER}one,12000,9000,150,110,172,166,240\n")
    design = {"shafts": 1, "rated_power": 10_000, "propeller_diameter": 4.65, "pitch_ratio": 1.05}
    design |= {"blade_area_ratio": 0.8, "blades": 4}
    found = loftsman.check("propulsion", [design], {"engines": engines}).table.iloc[0]
    rpm = found.propeller_rpm * (10_000 / found.calm_power) ** (1 / 3) / 1.05
    rated = 166 + 6 * (10_000 / rpm - 60) / 20
    load = 1.15 * found.calm_power / 10_000
    sfc = 1.05 * rated * (0.975 + 0.025 * ((load - 0.7) / 0.3) ** 2)
    assert (found.rated_rpm, found.hourly_fuel) == pytest.approx((rpm, sfc * load * 10))
    assert found.feasible


def enumerated(study, diameters, pitches, areas, ratings):
    """The feasible designs of a plain grid, which knows nothing of where the limits lie."""
    found = []
    for shafts in (1, 2):
        for engine in study.quantities["engine"].choices:
            top = pd.read_csv(FILES["engines"], index_col=0).loc[engine].iloc[0]
            axes = {"shafts": [shafts], "engine": [engine], "rated_power": np.linspace(0.5, 1, ratings) * top}
            axes |= {"propeller_diameter": diameters[shafts], "pitch_ratio": np.linspace(0.6, 1.4, pitches)}
            axes |= {"blade_area_ratio": np.linspace(0.4, 1, areas), "blades": [4, 5]}
            meshes = np.meshgrid(*axes.values())
            batch = evaluate(study, {name: mesh.ravel() for name, mesh in zip(axes, meshes, strict=True)})
            found.append(pd.DataFrame({name: one[batch.feasible] for name, one in batch.columns.items()}))
    return pd.concat(found)


@pytest.mark.slow
def test_no_design_of_a_fine_enumeration_beats_the_front():
    settings = {
        "speed": 17,
        "fuel_price": 150,
        "blades": "4..5",
        "engine": ["A35-6", "A40-7", "A45-8", "C50-9"],
    }
    result = loftsman.run("propulsion", settings, evaluations=300, explain=False)
    grid = enumerated(result.study, {1: [4.5, 4.68], 2: [4.1, 4.32]}, pitches=41, areas=21, ratings=41)
    front, others = (table[["hourly_fuel", "total_cost"]].to_numpy() for table in (result.front, grid))
    assert len(front) > 1 and len(others) > 1_000
    assert (front[:, None] <= others * (1 + 2e-4)).all(axis=2).any(axis=0).all()
    assert front.min(axis=0) == pytest.approx(others.min(axis=0), rel=0.005)
    assert list(result.details["changeover"].criterion) == ["power", "fuel", "cost"]


@pytest.mark.parametrize("shafts", [1, 2])
def test_the_coarse_grid_of_the_changeover_is_close_to_the_fine_one(shafts):
    study = loftsman.load_study("propulsion")
    coarse, fine = (Matching(study, shafts, grid).plants().hourly_fuel.min() for grid in (COARSE, FINE))
    assert coarse == pytest.approx(fine, rel=0.003)


def test_matching_keeps_a_users_limits():
    settings = {"constraints": ["propeller_rpm <= 115", "engine_mass <= 300"], "rules.diameter_ratio": 0.7}
    plants = Matching(loftsman.load_study("propulsion", settings), 1, COARSE).plants()
    assert len(plants) and plants.propeller_rpm.max() <= 115 and plants.engine_mass.max() <= 300
    assert plants.diameter_draught_ratio.max() == pytest.approx(0.7)
