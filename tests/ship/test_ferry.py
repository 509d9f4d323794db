import numpy as np
import pytest
from pytest import approx

import loftsman
from benchmarks.ferries import FLEET, modelled
from loftsman import InputError
from loftsman.models.constants import KNOT
from loftsman.models.ship import fast_craft
from loftsman.models.ship.holtrop import Hull
from loftsman.studies.fast_ferry import BLUEPRINT
from loftsman.studies.fast_ferry.ferry import Ferry, floating_draught

COMPACT = BLUEPRINT.examples[0]


def checked(settings=None, **changes):
    return loftsman.check("fast-ferry", [COMPACT | changes], settings).table.iloc[0]


def test_the_froude_numbers_that_kanifolsky_prints_for_jupiter():
    jupiter = modelled(FLEET[1])
    found = jupiter.froude_number, jupiter.volume_froude_number, jupiter.block_coefficient
    assert found == approx((0.58, 1.66, 0.35), abs=0.006)


def test_the_regressions_agree_with_each_other_at_100_m_and_38_kn():
    block, beam = fast_craft.usual_block_coefficient(0.6241), 100 / fast_craft.usual_length_beam_ratio(100)
    volume_froude = fast_craft.volume_froude_number(block * 100 * beam**2 / 6, 38)
    found = block, beam, volume_froude, fast_craft.usual_froude_number(volume_froude)
    assert found == approx((0.3979, 15.873, 1.812, 0.625), rel=1e-3)  # by hand


def test_holtrops_waves_are_a_straight_line_between_his_two_formulas():
    hull = Hull(90, 14.5, 2.5, 1240, 0.6, 0.78, -6, transom_area=7)
    waves = hull.resistance(np.linspace(0.4 - 1e-9, 0.55 + 1e-9, 7) * np.sqrt(9.81 * 90)).waves
    assert waves == approx(np.linspace(waves[0], waves[-1], 7))


def test_power_and_masses_by_hand():
    ferry = checked({"propulsive_efficiency": 0.6})
    volume, lcb = 90 * 14.5 * 2.47 * 0.38, 100 * (ferry.lcb / 90 - 0.5)
    hull = Hull(90, 14.5, 2.47, volume, 0.38 / 0.635, 0.78, lcb, stern=-10, transom_area=ferry.transom_area)
    service = 1.03 * hull.resistance(36 * KNOT).total * 36 * KNOT / (0.6 * 0.97) * 1.1 / 1000
    structure = 0.012 * (90 * (14.5 + 2.47) + 0.85 * (90 * (5.4 - 2.47) + 0.85 * 90 * 2.7 * 2.7)) ** 1.36
    outfit = ferry.deck_area * (0.04 * 1650 + 0.11 * 900) / 2550
    fuel = 210e-6 * service * 300 / 36 * 1.2
    assert ferry.installed_power == approx(service / 0.9)
    assert ferry.total_mass == approx(1.05 * (structure + outfit + service / 90) + 60 + 225 + 12 + fuel)


@pytest.mark.parametrize("brief", [{}, {"speed": 50, "endurance": 600}, {"cars": 0, "speed": 22}])
def test_the_draught_closes_the_weight_balance(brief):
    given, between = (
        loftsman.load_study("fast-ferry", brief).parameter_values,
        np.random.default_rng(0).uniform,
    )
    designs = {name: COMPACT[name] * between(0.95, 1.05, 50) for name in COMPACT if name != "name"}
    draught = floating_draught(designs, given, (0.5, 5))
    ferry = Ferry(given | designs | {"draught": draught})
    assert ferry.displacement - ferry.total_mass == approx(0.001, abs=1e-5)
    alone = floating_draught({name: column[:1] for name, column in designs.items()}, given, (0.5, 5))
    assert alone == approx(draught[:1], rel=1e-12)


def test_the_examples_are_feasible_and_an_overloaded_one_is_not():
    assert loftsman.check("fast-ferry", list(BLUEPRINT.examples)).table.feasible.all()
    assert checked({"freight": 100}).broken_rules == "weight_balance"


def test_a_regression_is_a_preference_and_no_equality():
    ferry = checked()
    assert ferry.feasible and abs(ferry.block_departure) > 0.01 and abs(ferry.length_beam_departure) > 0.1
    assert "form_fit" in checked(block_coefficient=0.5, beam=17.5).broken_rules
    assert "form_fit" not in checked({"min_form_fit": 0}, block_coefficient=0.5, beam=17.5).broken_rules


def test_comfort_is_linear_in_the_sea_and_sickness_grows_as_the_root_of_time():
    usual, rough = checked(), checked({"wave_height": 3, "crossing_time": 0.5})
    assert rough.vertical_acceleration == approx(1.5 * usual.vertical_acceleration)
    assert rough.motion_sickness == approx(0.75 * usual.motion_sickness)


def test_crowding_heels_her_by_the_metacentric_formula():
    ferry = checked({"cars": 0, "stores_mass": 0, "endurance": 10})  # so that the conditions are alike
    assert np.radians(ferry.crowding_heel) == approx(
        60 * 0.4 * 14.5 / ferry.displacement / ferry.gm, rel=0.03
    )


def test_the_methods_are_flagged_beyond_their_ranges():
    assert "closed-form motions" in checked().warnings and "Holtrop's method" in checked().warnings
    assert "high-speed formula" not in checked().warnings
    assert "high-speed formula" in checked({"speed": 28}).warnings


def test_a_report_draws_her_and_names_what_limits_each_heading(tmp_path):
    loftsman.check("fast-ferry", [COMPACT], {"maximize": "operability"}, report=tmp_path / "page.html")
    files = {path.name for path in tmp_path.rglob("*")}
    assert {"hull.stl", "masses.csv", "comfort.csv", "stability.csv", "operability.csv"} <= files


def test_an_unstable_ferry_with_no_hull_is_still_reported(tmp_path):
    design = COMPACT | {"block_coefficient": 0.6, "decks": 9, "beam": 9}
    found = loftsman.check("fast-ferry", [design], {"maximize": "operability"}, report=tmp_path / "page.html")
    assert found.table.operability[0] == 0 and "hull_form" in found.table.broken_rules[0]


@pytest.mark.parametrize("name", ["bulk-carrier", "fast-ferry"])
def test_seakeeping_is_there_only_when_asked_for(name, tmp_path):
    (table := tmp_path / "sea.csv").write_text("Hs,Tz,count\n1,6,3\n25,16,1\n")
    plain = loftsman.load_study(name)
    assert "operability" not in plain.quantities and not hasattr(plain.model, "scatter")
    for asked in ({"maximize": "limiting_wave_height"}, {"constraints": "operability >= 0.9"}):
        assert "invented" in loftsman.load_study(name, asked).remarks[-1]
    designs = loftsman.new(name, tmp_path).with_name("designs.csv")
    assert loftsman.check(name, designs, {"wave_scatter": table}).table.operability.to_numpy() == approx(0.75)


@pytest.mark.parametrize(
    "settings", [{"passengers": 600.5}, {"headings": "none"}, {"min_freeboard_share": 0.05}]
)
def test_a_bad_brief_is_refused_by_name(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        loftsman.load_study("fast-ferry", settings)
