import itertools
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import loftsman
from loftsman import InputError
from loftsman.studies.life_extension import BLUEPRINT

NAME = "life-extension"
HEADER = "member,y1,z1,y2,z2,as_built,gauged,framing,spacing,strip\n"
BARGE = f"""{HEADER}Bottom,0,0,5,0,9,7.6,longitudinal,550,yes
Side,5,0,5,3,8,7.2,rigid,,no
Stringer,4,3,5,3,10,8.2,longitudinal,500,yes
Deck,0,3,4,3,7,6.2,longitudinal,500,yes
"""
RIVER = {"length": 60, "beam": 10, "age": 20, "hogging_moment": 30_000, "sagging_moment": 30_000}
AS_SHE_IS = [{"name": "as she is"}]


@pytest.fixture
def barge(write):
    return lambda text=BARGE, **settings: {"table": write("barge.csv", text), **RIVER, **settings}


def checked(settings, plans=AS_SHE_IS):
    return loftsman.check(NAME, plans, settings).table


def barge_limit(sense, years=0):
    """The barge's limit moment by a balance of forces, with the formulas written out and no iteration."""
    bottom, side, stringer, deck = (
        now - years * (built - now) / 20 for built, now in ((9, 7.6), (8, 7.2), (10, 8.2), (7, 6.2))
    )

    def forces(axis):
        def stress(z):
            return 235 * sense * (z - axis) / max(axis, 3 - axis)

        for breadth, t, spacing, z in ((10, bottom, 550, 0), (2, stringer, 500, 3), (8, deck, 500, 3)):
            euler = 78.5 * (100 * t / spacing) ** 2
            critical = euler if euler <= 141 else (1.63 - 0.8 * (235 / euler) ** 0.5) * 235
            yield breadth * t * (stress(z) + max(stress(z), -critical)) / 2, z
        for z in 1.5 + 1.5 * np.array([-1, 1]) / 3**0.5:  # Gauss's points are exact for a linear stress
            yield 3 * side * stress(z), z

    axis = brentq(lambda axis: sum(force for force, _ in forces(axis)), 0.1, 2.9, xtol=1e-12)
    return abs(sum(force * z for force, z in forces(axis)))


def test_strength_and_years_agree_with_a_balance_of_forces(barge):
    found = checked(barge(sagging_moment=33_000)).iloc[0]
    assert found.hogging_strength_as_is == pytest.approx(barge_limit(1), rel=1e-7)
    assert found.sagging_strength_as_is == pytest.approx(barge_limit(-1), rel=1e-7)
    assert found.sagging_strength == pytest.approx(barge_limit(-1, 10), rel=1e-7)
    years = brentq(lambda years: barge_limit(-1, years) - 1.21 * 33_000, 0, 30)
    assert found.years_left_as_is == pytest.approx(years, abs=1e-3)
    assert found.life_ended_by_as_is == "sagging_strength"


def test_local_wear_ends_a_lightly_loaded_ship(barge):
    found = checked(barge(sagging_moment=5_000, hogging_moment=5_000)).iloc[0]
    assert found.years_left_as_is == pytest.approx((8.2 - 7.5) / 0.09)
    assert (found.life_ended_by_as_is, found.broken_rules) == ("wear of Stringer", "local_wear")


def test_strips_and_renewals_in_closed_form(barge):
    plan = {"stringer": "renew + strip 800x20"}
    found = checked(barge(wear_factor=0, length=130, repair_length=100), [plan]).iloc[0]
    flanges, web = np.array([10 * 7.6, 2 * 10 + 8 * 6.2 + 1.6 * 20]) / 1000, 6 * 7.2 / 1000
    axis = (3 * flanges[1] + 1.5 * web) / (flanges.sum() + web)
    inertia = 9 * flanges[1] + 3 * web - (flanges.sum() + web) * axis**2
    assert (found.top_modulus, found.bottom_modulus) == pytest.approx((inertia / (3 - axis), inertia / axis))
    assert (found.strip_mass, found.renewed_mass, found.mass) == pytest.approx((25.12, 15.7, 40.82))


def test_rates_of_wear_give_what_the_readings_give(barge):
    rates = BARGE.replace("gauged", "wear rate [mm/year]")
    for reading, rate in (("7.6", "0.07"), ("7.2", "0.04"), ("8.2", "0.09"), ("6.2", "0.04")):
        rates = rates.replace(reading, rate)
    pd.testing.assert_frame_equal(checked(barge(rates)), checked(barge()))


def test_a_whole_section_gives_what_its_half_gives(barge):
    rows = [line.split(",") for line in BARGE.splitlines()[1:]]
    whole = HEADER + "".join(
        f"{name} ({side}),{sign}{y1},{z1},{sign}{y2},{','.join(rest)}\n"
        for name, y1, z1, y2, *rest in rows
        for side, sign in (("P", ""), ("S", "-"))
    )
    plan = [{"deck": "strip 300x10", "stringer": "renew"}]
    pd.testing.assert_frame_equal(checked(barge(whole, section="whole"), plan), checked(barge(), plan))
    with pytest.raises(InputError, match="Set section=whole"):
        checked(barge(whole))


def test_centreline_members_count_once_and_longitudinals_by_their_number(barge):
    text = (
        "member,y1,z1,y2,z2,as_built,gauged,framing,profile,count\nKeel,-1,0,1,0,10,10,rigid,,\n"
        "Bottom,1,0,5,0,10,10,rigid,,\nGirder,0,0,0,3,10,10,rigid,,\nDeck,0,3,5,3,10,10,rigid,,\n"
        "Centre bar,0,2.9,,,9,9,,HP 200x9,\nBars,4.9,1,4.9,2,9,9,,HP200x9,3\n"
    )
    area = loftsman.run(NAME, barge(text), explain=False).details["girder"]["area [m2]"][0]
    assert area == pytest.approx(0.23 + 7 * 23.66e-4)


def test_the_required_strength_is_that_of_s7_and_s11(write):
    """For L 225, B 32.26 and Cb 0.87, worked by hand from the requirements."""
    box = f"{HEADER}Bottom,0,0,16.13,0,30,27,rigid,,\nSide,16.13,0,16.13,20,30,27,rigid,,\n"
    ship = {"length": 225, "beam": 32.26, "depth": 20, "block_coefficient": 0.87, "age": 20}
    ship |= {"table": write("box.csv", f"{box}Deck,0,20,16.13,20,30,27,rigid,,\n"), "yield_stress": 355}
    found = checked(ship | {"still_water_sagging": 2e6}).iloc[0]
    assert found.required_top_modulus == pytest.approx(0.9 * 18.647, rel=1e-4)
    assert found.required_hogging_strength == pytest.approx(1.21 * (2_726_744 + 1_701_864), rel=1e-6)
    assert found.required_sagging_strength == pytest.approx(1.21 * (2_848_812 + 2e6), rel=1e-6)
    assert found.hogging_strength == pytest.approx(1000 * found.top_modulus * 235 / 0.72)


@pytest.mark.parametrize(
    ("hogging", "sagging", "total"),
    [(48, 30, "mass"), (46, 47, "repair_cost"), (53, 50, "mass")],
)
@pytest.mark.slow
def test_the_planner_finds_the_optimum_of_an_enumeration(barge, write, hogging, sagging, total):
    settings = barge(hogging_moment=1000 * hogging, sagging_moment=1000 * sagging, minimize=total)
    settings |= {"plates": write("plates.csv", "thickness\n8\n14\n"), "strip_width_step": 300}
    study = loftsman.load_study(NAME, settings)
    names = [variable.name for variable in study.variables]
    every = pd.DataFrame(itertools.product(*(v.choices for v in study.variables)), columns=names)
    table = loftsman.check(study, every).table
    planned = loftsman.run(study, evaluations=1, explain=False).recommended
    assert planned[total] == pytest.approx(table[table.feasible][total].min())
    assert ((table.years_left >= 10) == table.feasible).all()


def test_a_ship_is_not_given_up_when_the_planner_circles_among_plans_that_fall_just_short(barge, write):
    text = f"""{HEADER}Bottom,0,0,5,0,7,5.8,,500,yes
    Side,5,0,5,3,10,8.2,,600,no
    Stringer,4,3,5,3,11,9.4,,600,yes
    Deck,3,3,4,3,12,9.8,,600,yes"""
    settings = barge(text, hogging_moment=36_238, sagging_moment=22_816, strip_width_step=300)
    settings["plates"] = write("plates.csv", "thickness\n8\n10\n14\n")
    found = loftsman.run(NAME, settings, evaluations=1, explain=False).recommended
    assert found["mass"] == pytest.approx(49.51152)  # the lightest of all 16,000 plans, by enumeration


@pytest.mark.parametrize("settings", [{}, {"wanted_life": 15, "still_water_hogging": 260_000}])
def test_no_repair_can_be_left_out_or_made_lighter(settings):
    study = loftsman.load_study(NAME, settings)
    found = loftsman.run(study, evaluations=1, explain=False).recommended
    plan = {variable.name: found[variable.name] for variable in study.variables}
    others = [plan | {v.name: one} for v in study.variables if plan[v.name] != "keep" for one in v.choices]
    table = loftsman.check(study, others).table
    lighter = table[table.mass < found["mass"] - 1e-6]
    assert found["strip_mass"] > 0 and len(lighter) > 3 and not lighter.feasible.any()


def test_a_ship_that_lasts_gets_no_repair(command):
    ran = command("run", NAME, "--set", "wanted_life=2", "--out", "run")
    assert ran.status == 0 and "no repair" in ran.out and "reported in 2001" in ran.out
    assert json.loads(Path("run/summary.json").read_text())["recommended"]["mass"] == 0


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("wanted_life=30", "Even if renewed now, 'Stringer' loses its allowed 2.5 mm in 27.8 years"),
        ("sagging_moment=200000", "cannot give that strength"),
        ("repairs=strips", "A strip does not cure"),
    ],
)
def test_a_ship_beyond_repair_exits_3_with_the_reason(command, barge, setting, reason):
    settings = [part for name, value in barge().items() for part in ("--set", f"{name}={value}")]
    ran = command("run", NAME, *settings, "--set", setting, "--evaluations", 20)
    assert ran.status == 3 and reason in " ".join(ran.out.split())


def test_the_report_draws_and_lists_the_repairs(tmp_path):
    found = loftsman.run(NAME, out=tmp_path, evaluations=1, explain=False).recommended
    repairs, page = pd.read_csv(tmp_path / "details/repairs.csv"), (tmp_path / "report.html").read_text()
    assert repairs["mass [t]"].sum() == pytest.approx(found["mass"], abs=0.01)
    assert all(f">{mark}</text>" in page for mark in repairs["mark"])
    assert "Limit moment in sagging" in page and "no current requirement" in page


def test_annual_costs_by_the_annuity_formula():
    found = checked({}, [BLUEPRINT.examples[2]]).iloc[0]
    baseline = 5_000 * found.renewed_mass + 3_500 * found.strip_mass + 650_000
    # The factors at 8 % for 10, 15 and 25 years, from interest tables.
    assert found.class_repair_annual_cost == pytest.approx(0.14903 * baseline + 1.9e6, rel=1e-5)
    assert found.renovation_annual_cost == pytest.approx(0.14903 * 1.125 * baseline + 1.9e6, rel=1e-5)
    assert found.conversion_annual_cost == pytest.approx(0.11683 * (baseline + 3e6) + 1.71e6, rel=1e-5)
    assert found.new_ship_annual_cost == pytest.approx(0.09368 * 15e6 + 1.425e6, rel=1e-5)


def test_another_ship_is_not_given_the_examples_money(barge):
    found = loftsman.check(NAME, AS_SHE_IS, barge())
    assert found.table.filter(like="annual_cost").isna().all(axis=None)
    assert any("set docking_cost, running_cost, new_ship_price" in note for note in found.notes)


@pytest.mark.parametrize(
    ("settings", "best"),
    [
        ({"wanted_life": 4}, "class_repair_fit"),
        ({"wanted_life": 4, "age_limited_ports": True}, "renovation_fit"),
        ({"wanted_life": 4, "class_transfer": True}, "renovation_fit"),
        ({"international": False}, "renovation_fit"),
        ({"wanted_change": "capacity"}, "conversion_fit"),
        ({"wanted_change": "recorded_age"}, "conversion_fit"),
    ],
)
def test_the_grades_follow_the_advice_of_2001(settings, best):
    grades = checked(settings).filter(like="_fit").iloc[0]
    assert grades.notna().all() and grades.idxmax() == best


@pytest.mark.parametrize(
    ("old", "new", "settings", "message"),
    [
        ("", "", {"section": "whole"}, "Set section=half"),
        ("", "", {"beam": 5}, "half the beam is 2.5 m"),
        ("", "", {"age": "none"}, "age must be set too"),
        ("", "", {"sagging_moment": "none"}, "Give both"),
        ("", "", {"still_water_hogging": 9_000}, "include it in hogging_moment"),
        ("", "", {"max_strip_width": 900}, "from 50 to 800 mm"),
        ("Deck,0,3,4", "Deck,0,3,5", {}, "row 5: 'Deck' lies on 'Stringer'"),
        ("Deck,0,3,4", "Deck,-1,3,4", {}, "reaches into the other half"),
        ("Deck,0,3,4,3", "Deck,0,3,,", {}, "has no breadth"),
        ("Deck,0,3,4,3", "Deck,0,3000,4000,3000", {}, "name your unit in the header"),
        ("Deck,", "Side,", {}, "stands twice"),
        ("7,6.2", "7,", {}, "no reading and no rate"),
        ("7,6.2", "7,62", {}, "far thicker than as built"),
        ("as_built,gauged", "gauged,as_built", {}, "Swap the two headers"),
        ("gauged", "gauged_port", {}, "one side only"),
        ("550", "", {}, "needs the spacing"),
        ("550", "0.55", {}, "Give 150 to 6,000 mm"),
        ("strip", "profile", {}, "there is no profile 'yes'"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(barge, old, new, settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loftsman.load_study(NAME, barge(BARGE.replace(old, new), **settings))


def test_a_river_ship_is_sent_to_her_own_rules(barge):
    settings = barge(hogging_moment="none", sagging_moment="none", depth=3, block_coefficient=0.9)
    with pytest.raises(InputError, match=r"outside the scope.*give hogging_moment and sagging_moment"):
        loftsman.load_study(NAME, settings)
    rules = loftsman.load_study(NAME, settings | {"required_modulus": 0.2}).rules
    assert [rule.name for rule in rules] == ["top_modulus", "bottom_modulus", "local_wear"]
    assert "class-style" not in {rule.basis for rule in rules}
