"""The crane girder. Its reference figures come from a separate enumeration of the same formulas."""

import itertools

import moocore
import numpy as np
import pandas as pd
import pytest

import loftsman
from loftsman import InputError

LIGHTEST = {"web_height": 1300, "width": 750, "web_thickness": 8, "flange_thickness": 14}


def front(settings=None):
    return loftsman.run("crane-girder", settings=settings, explain=False).front


def shown(design, settings=None):
    study = loftsman.load_study("crane-girder", settings)
    return study.exhibits(study, loftsman.check(study, [design]).table.iloc[0].to_dict())


def test_one_section_worked_through():
    row = loftsman.check("crane-girder", [LIGHTEST]).table.iloc[0]
    expected = {
        "area": 418,
        "inertia": 1.19943e6,
        "side_inertia": 3.84742e5,
        "bending_moment": 2964.35,
        "side_moment": 232.65,
        "bending_stress": 186.78,
        "shear_stress": 29.51,
        "flange_stress_range": 83.94,
        "wheel_stress_range": 54.37,
        "deflection": 35.91,
        "frequency": 2.271,
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=2e-4)
    used = shown(LIGHTEST)[1].table.utilisation.tolist()
    assert used == pytest.approx([0.828, 0.979, 0.962, 0.881, 0.958, 0.881, 0.903, 0.622], abs=5e-4)
    assert (row.governing_check, row.utilisation) == ("web_strength", max(used))


def test_mass_against_depth():
    found = front().sort_values("mass")
    assert len(found) == 28
    assert found.iloc[0][list(LIGHTEST)].to_dict() == LIGHTEST
    assert found.mass.iloc[[0, -1]].tolist() == pytest.approx([10_106.4, 20_696.4], abs=0.05)
    assert moocore.hypervolume(found[["mass", "depth"]], ref=[22_000, 1400]) == pytest.approx(
        4_948_486, abs=1
    )


def test_mass_against_life():
    found = front({"minimize": "mass", "maximize": "life"}).sort_values("life")
    assert len(found) == 89
    assert found.iloc[-1][["mass", "life"]].tolist() == pytest.approx([23_017.5, 19.60e6], rel=3e-4)


@pytest.mark.parametrize(
    ("settings", "mass"),
    [
        ({"max_depth": 1200}, 11_218.6),
        ({"constraints": "depth <= 1000"}, 14_313.4),
        ({"fatigue_class": "S4"}, 9913.0),
        ({"fatigue_class": "S7"}, 11_750.5),
        ({"required_life": 8e6}, 17_553.2),
    ],
)
def test_lightest_under_other_briefs(settings, mass):
    assert front(settings).mass.min() == pytest.approx(mass, abs=0.05)


def test_count_of_feasible_sections():
    variables = loftsman.load_study("crane-girder").variables
    every = pd.DataFrame(itertools.product(*(one.choices for one in variables)), columns=list(LIGHTEST))
    assert (len(every), loftsman.check("crane-girder", every).table.feasible.sum()) == (54_834, 16_952)


def test_own_plates_and_steps():
    found = front({"flange_thicknesses": "12.7,19.05", "web_thicknesses": 9, "size_step": 100})
    assert set(found.flange_thickness) <= {12.7, 19.05} and set(found.web_thickness) == {9}
    assert not (found[["web_height", "width"]] % 100).to_numpy().any()


def test_a_girder_between_the_steps_is_checked_and_drawn_to_scale(tmp_path):
    design = {"web_height": 1320, "width": 740, "web_thickness": 8.5, "flange_thickness": 15}
    row = loftsman.check("crane-girder", [design], report=tmp_path / "page.html").table.iloc[0]
    assert row.mass == pytest.approx(1.1 * 7.85e-6 * 28_000 * 2 * (1320 * 8.5 + 740 * 15))
    assert "740 wide, 1350 deep" in (tmp_path / "page.html").read_text(encoding="utf-8")
    on_offer = {"min_web_height": 1320, "min_width": 740, "web_thicknesses": 8.5, "flange_thicknesses": 15}
    plates = shown(design, on_offer)[0].shapes[:4]
    assert sum(np.ptp(plate.points, axis=0).prod() for plate in plates) == 2 * (1320 * 8.5 + 740 * 15)


def test_a_check_that_is_off_is_still_shown():
    checks = shown(LIGHTEST | {"web_thickness": 6}, {"rules.rail_weld": "off"})[1].table.set_index("check")
    assert checks.verdict["rail_weld"] == "fails, switched off"


def test_assumptions_are_ranked_by_their_effect():
    effects = shown(LIGHTEST)[2].table.set_index("assumption")
    assert effects["rise [%]"].is_monotonic_decreasing
    # The governing stress is proportional to this factor.
    assert effects.loc["load_factor", "rise [%]"] == pytest.approx(10)
    assert "web_strength" in effects.loc["load_factor", "then breaks"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"span": 5}, "more than half the span"),
        ({"web_thicknesses": "0.008"}, "from 3 to 100 mm"),
        ({"flange_thicknesses": []}, "lists 0 plates"),
        ({"min_width": 900, "max_width": 500}, "is above max_width"),
    ],
)
def test_bad_briefs(settings, words):
    with pytest.raises(InputError, match=words):
        loftsman.load_study("crane-girder", settings)


@pytest.mark.slow
def test_too_little_headroom_exits_3(command):
    done = command("run", "crane-girder", "--set", "max_depth=700", "--evaluations", 200)
    assert done.status == 3 and "from 700 to 850 mm" in done.out
