"""The hoist shaft study, with users' spectra."""

import numpy as np
import pytest

import loftsman
from loftsman import InputError


@pytest.fixture
def checked(write):
    def check(spectrum, diameter=50, **settings):
        settings["spectrum"] = write("spectrum.csv", spectrum)
        return loftsman.check("hoist-shaft", [{"diameter": diameter}], settings).table.iloc[0]

    return check


@pytest.mark.parametrize(
    "spectrum",
    [
        "Stress (MPa),Cycles\n300,70000\n",
        "Stress range (MPa),Cycles\n600,70000\n",
        "amplitude [GPa],count\n0.3,70000\n0.9,0\n",
    ],
)
def test_the_first_row_of_oleynik_and_shumilo(checked, spectrum):
    row = checked(spectrum, stress_diameter=50, stress_kind="torsion")
    assert row.required_endurance_limit == pytest.approx(107.2, abs=0.05)


def test_stresses_go_with_the_cube_of_the_diameter_and_shear_lowers_the_limit(checked):
    spectrum = "stress,share\n288,1\n230,9\n170,30\n110,60\n"
    bent = checked(spectrum, 100, stress_diameter=50, required_life=2e6)
    twisted = checked(spectrum, 100, stress_diameter=50, required_life=2e6, stress_kind="torsion")
    assert 8 * bent.required_endurance_limit == pytest.approx(161.10, abs=0.005)  # by bisection
    assert bent.endurance_limit / twisted.endurance_limit == pytest.approx(3**0.5)


def test_the_front_is_each_steel_at_its_least_diameter_rounded_up():
    front = loftsman.run("hoist-shaft", explain=False).front
    assert front.steel.is_unique and len(front) > 1
    assert front.diameter.tolist() == (5 * np.ceil(front.least_diameter / 5)).tolist()


def test_the_least_diameter_lasts_just_the_required_life(checked):
    spectrum = "load,cycles\n100%,1e6\n40%,4e6\n"
    assert checked(spectrum, checked(spectrum).least_diameter).life == pytest.approx(5e6)


def test_an_unlimited_life_meets_a_limit_on_life(checked):
    row = checked("load,cycles\n1,1e6\n", 400, constraints="life >= 1e9")
    assert row.feasible and row.life_used == 0


def test_a_life_short_of_the_tests_is_flagged(checked):
    assert "fatigue curve" in checked("load,cycles\n1,1000\n").warnings


@pytest.mark.parametrize(
    ("spectrum", "settings", "words"),
    [
        ("load,cycles\n80,1000\n", {}, "row 2.*write it as 80%"),
        ("load,cycles\n1,-5\n", {}, "row 2"),
        ("load,cycles\n0,1000\n1,0\n", {}, "no step"),
        ("load,share\n1,0.5\n", {"required_life": 1e6}, "add up to 0.5"),
        ("load,share\n1,1\n", {}, "Set required_life"),
        ("load,stress,cycles\n1,100,5\n", {}, "Keep one"),
        ("load,cycles (millions)\n1,4\n", {}, "the unit 'millions'"),
        ("load,hours\n1,100\n", {}, "no column 'cycles' or 'share'"),
        ("load,cycles\n1,1e6\n", {"stress_diameter": 50}, "are for stresses"),
        ("stress,cycles\n100,1e6\n", {}, "Set stress_diameter"),
        (
            "stress,cycles\n100,1e6\n",
            {"stress_diameter": 50, "rope_pull": 9},
            "rope_pull would have no effect",
        ),
    ],
)
def test_bad_spectra(checked, spectrum, settings, words):
    with pytest.raises(InputError, match=words):
        checked(spectrum, **settings)


@pytest.mark.parametrize(
    ("rows", "words"), [("a,500,600,1", "up to the tensile"), ("a,500,300,1\n" * 2, "twice")]
)
def test_bad_steels(write, rows, words):
    steels = write("steels.csv", f"steel,tensile_strength,yield_strength,price\n{rows}")
    with pytest.raises(InputError, match=words):
        loftsman.load_study("hoist-shaft", {"steels": steels})


def test_a_price_by_the_tonne_is_refused(write):
    steels = write("steels.csv", "steel,tensile_strength,yield_strength,price [EUR/t]\na,500,300,1800\n")
    with pytest.raises(InputError, match="not by the kg"):
        loftsman.load_study("hoist-shaft", {"steels": steels})


def test_a_run_hands_over_the_spectrum_and_the_assumptions(command, tmp_path):
    assert command("run", "hoist-shaft", "--out", "run").status == 0
    assert {file.name for file in (tmp_path / "run/details").iterdir()} == {"spectrum.csv", "assumptions.csv"}


def test_the_drawing_gives_the_loads_at_the_hub(tmp_path):
    loftsman.check("hoist-shaft", [{"diameter": 180}], report=tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    # By statics: 1.2 x 2 x 80 kN on two hubs, 0.25 m from the bearings, at a radius of 0.4 m.
    assert all(load in page for load in ("Bearing, 96 kN", "bending 24 kNm", "torque 76.8 kNm"))
