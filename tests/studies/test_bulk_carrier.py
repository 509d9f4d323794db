import numpy as np
import pytest
from pytest import approx

import loftsman
from benchmarks.built_ships import brief_of, built_ships, dimension_errors
from loftsman import InputError
from loftsman.optim.assessment import evaluate
from loftsman.optim.space import Space

KAMSARMAX = {
    "length": 225,
    "beam": 32.26,
    "depth": 20.2,
    "draught": 14.45,
    "block_coefficient": 0.88,
    "speed": 14,
}
NO_PORTS = {"max_length": None, "max_beam": None, "max_draught": None}
PARENT = {
    f"parent_{name}": value
    for name, value in {
        "length": 225.5,
        "beam": 32.26,
        "depth": 20.35,
        "draught": 14.5,
        "deadweight": 81_869,
    }.items()
}


def ship(settings=None, **changes):
    return loftsman.check("bulk-carrier", [KAMSARMAX | changes], settings).table.iloc[0]


def search(settings, evaluations=4_000):
    return loftsman.run("bulk-carrier", settings, evaluations=evaluations, explain=False)


@pytest.fixture(scope="module")
def kamsarmax():
    return search({})


def test_masses_balance():
    found = ship(fuel="lng", gear="cranes", energy_saving="duct_and_air")
    assert found.deadweight + found.lightship == approx(1.025 * 225 * 32.26 * 14.45 * 0.88)
    assert found.steel_mass + found.outfit_mass + found.machinery_mass + found.options_mass == approx(
        found.lightship
    )
    assert found.cargo + found.bunkers + found.stores == approx(found.deadweight)


@pytest.mark.parametrize("deadweight", [10_000, 19_990, 20_000, 82_000, 145_000, 400_000])
def test_the_deadweight_closes_wherever_a_block_coefficient_can_close_it(deadweight):
    brief = NO_PORTS | {"required_deadweight": deadweight, "stability": "initial"}
    study = loftsman.load_study("bulk-carrier", brief)
    space = Space(study)
    batch = evaluate(
        study, space.designs(space.from_unit(np.random.default_rng(0).random((3000, space.dimensions))))
    )
    inside = (batch.designs["block_coefficient"] > 0.65) & (batch.designs["block_coefficient"] < 0.9)
    assert inside.sum() > 300
    assert batch.outputs["deadweight"][inside] == approx(deadweight + 0.001, abs=0.001)


def test_eedi_follows_from_the_outputs_by_the_guidelines_formula():
    found = ship(speed=13)
    co2 = 3.206 * found.installed_power * (0.75 * 165 + 0.05 * 210)
    capacity = found.deadweight + 0.08 * found.lightship
    assert found.eedi == approx(co2 / (capacity * found.reference_speed))


def test_the_reference_speed_takes_three_quarters_of_the_engine():
    found = ship({"power_method": "quick"})
    at_reference = ship({"power_method": "quick"}, speed=found.reference_speed)
    assert at_reference.service_power / 1.15 == approx(0.75 * found.installed_power, rel=1e-6)


def test_the_quick_formula_gives_pankovas_power():
    found = ship({"power_method": "quick"}, length=222, depth=20.05, speed=14.3)
    assert found.installed_power == approx(11_258, rel=1e-3)
    assert "quick power formula" in found.warnings


def test_the_engine_meets_the_greater_of_service_and_minimum_power():
    slow, fast = ship(speed=12), ship(speed=15)
    assert slow.installed_power == approx(0.0763 * slow.deadweight + 3374.3)
    assert fast.installed_power == approx(fast.service_power / 0.9)
    freed = ship({"rules.minimum_power": False}, speed=12)
    assert freed.installed_power == approx(freed.service_power / 0.9)


def test_the_freight_rate_pays_the_years_costs():
    found = ship({"interest_rate": 0, "life": 20, "running_cost_exponent": 0})
    voyages = 355 / found.voyage_days
    cost = found.price / 20 + 365 * 6_200 + voyages * found.voyage_cost
    assert found.freight_rate * found.cargo * voyages == approx(cost)


def test_a_carbon_price_adds_just_the_carbon_bill():
    free, taxed = ship(), ship({"carbon_price": 100})
    assert taxed.annual_cost - free.annual_cost == approx(100 * free.annual_co2)


@pytest.mark.parametrize(
    ("choice", "up", "down"),
    [
        ({"fuel": "lng"}, ["price", "lightship"], ["eedi", "co2_per_tonne_mile", "hold_volume"]),
        ({"fuel": "methanol"}, ["price", "daily_fuel"], ["eedi", "hold_volume"]),
        ({"gear": "cranes"}, ["price", "lightship"], ["gm"]),
        ({"side": "double"}, ["steel_mass"], ["hold_volume", "voyage_days"]),
        ({"energy_saving": "duct_and_air"}, ["price"], ["service_power", "daily_fuel"]),
    ],
)
def test_each_choice_has_its_documented_effects(choice, up, down):
    plain, chosen = ship(), ship(**choice)
    assert (chosen[up] > plain[up]).all() and (chosen[down] < plain[down]).all()


def test_the_corrected_model_reproduces_the_parent():
    settings = PARENT | {"parent_lightship": 14_500, "parent_power": 11_500, "parent_speed": 14}
    fullness = (81_869 + 14_500) / (1.025 * 225.5 * 32.26 * 14.5)
    found = ship(settings, length=225.5, depth=20.35, draught=14.5, block_coefficient=fullness)
    assert [found.lightship, found.installed_power] == approx([14_500, 11_500])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"parent_lightship": 13_000}, "lacks parent_length"),
        (PARENT, "corrects nothing"),
        (PARENT | {"parent_power": 9_000}, "lacks parent_speed"),
        (PARENT | {"parent_lightship": 1_359}, "is credible"),
        (PARENT | {"parent_lightship": 30_000}, "block coefficient outside"),
    ],
)
def test_an_unusable_parent_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        loftsman.load_study("bulk-carrier", settings)


def test_panama_limits_the_draught_in_fresh_water():
    found = ship({"waterways": "panamax"}, draught=11.9)
    assert found.fresh_water_draught > 12.04 and "panamax_draught" in found.broken_rules


def test_a_ship_that_cannot_float_fails_alone():
    table = loftsman.check("bulk-carrier", [KAMSARMAX, KAMSARMAX | {"draught": 1.445}]).table
    assert table.failure.map(bool).tolist() == [False, True]
    assert np.isnan(table.freight_rate[1]) and not table.feasible[1]


def test_every_design_on_the_front_passes_a_check(kamsarmax):
    assert len(kamsarmax.front) > 20
    checked = loftsman.check("bulk-carrier", kamsarmax.front).table
    assert checked.feasible.all()
    assert checked.freight_rate.to_numpy() == approx(kamsarmax.front.freight_rate.to_numpy())


def test_the_kamsarmax_is_like_a_built_one(kamsarmax):
    """Pacific Celerity: 225.5 x 32.26 x 20.35 m, about 13,590 t light, 9,000 kW, 44,796 GT."""
    names = ["length", "beam", "depth", "lightship", "installed_power", "gross_tonnage"]
    built = [225.5, 32.26, 20.35, 13_590, 9_000, 44_796]
    assert [kamsarmax.recommended[name] for name in names] == approx(built, rel=0.075)
    assert {"max_beam", "max_draught", "minimum_power"} <= {
        standing.rule.name for standing in kamsarmax.binding
    }
    assert kamsarmax.recommended["block_coefficient"] < 0.895


@pytest.mark.slow
def test_every_built_ship_has_a_feasible_brief_and_the_dimensions_come_near():
    """Expected: the ships. At a given deadweight their own beams scatter by 6.7 % (one sigma)."""
    errors = []
    for built in built_ships():
        design = search(brief_of(built, ("max_length", "max_beam", "max_draught")), 2_000).recommended
        assert design and design["speed"] >= 13, built["name"]
        errors += dimension_errors(built, design).values()
    assert np.mean(np.abs(errors) < 0.07) > 0.85 and np.abs(errors).max() < 0.125


@pytest.mark.parametrize("deadweight", [10_000, 400_000])
@pytest.mark.slow
def test_both_ends_of_the_range_have_a_ship(deadweight):
    result = search(NO_PORTS | {"required_deadweight": deadweight}, 2_000)
    assert result.recommended["deadweight"] == approx(deadweight)


@pytest.mark.slow
def test_an_oil_only_brief_is_told_which_two_rules_clash_and_the_moves_work():
    result = loftsman.run("bulk-carrier", {"fuel": "oil"}, evaluations=2_000)
    assert result.recommended is None and [standing.rule.name for standing in result.broken] == ["eedi"]
    moves = {move.rule: move for move in result.explanation.conflict.moves}
    assert moves.keys() - {"deadweight"} == {"eedi", "minimum_power"}
    share = moves["minimum_power"].reachable / moves["minimum_power"].required
    assert search({"fuel": "oil", "level_1_power_share": share - 0.003}, 2_000).recommended
    assert not search({"fuel": "oil", "level_1_power_share": share + 0.003}, 2_000).recommended
    assert search({"fuel": "oil", "rules.eedi": moves["eedi"].reachable * 1.002}, 2_000).recommended


@pytest.mark.slow
def test_a_level_2_assessment_lets_oil_through():
    assert search({"fuel": "oil", "minimum_power_level": 2}, 2_000).recommended
