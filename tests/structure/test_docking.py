import numpy as np
import pandas as pd
import pytest
from scipy.linalg import eigh

import loftsman
from loftsman.rules.structure.docking import buckling_factor

# The areas are those of the paper's tees no. 50b, 56b and 71b. The dimensions are invented to give them.
PAPER_TEES = "profile,hw,tw,bf,tf\n50b,500,14,225,20\n56b,560,15,300,22\n71b,700,20,350,28\n"


def checked(**settings):
    return loftsman.check("docking-stanchion", [{"profile": "T630x16+280x25"}], settings).table.iloc[0]


def test_the_example_of_manukhin_and_popov():
    found = checked()
    assert found.block_reaction / 2 == pytest.approx(2.256, abs=1e-3)
    assert found.total_area == pytest.approx(238, abs=0.6)
    assert found.credited_stiffeners == pytest.approx(44)
    assert found.required_inertia == pytest.approx(4320, rel=0.012)
    # The paper prints 50 and 144, having used the mean thickness where it defines the lowest strake's.
    assert found.credited_plating == pytest.approx(1.32 * 60 * (1 + 0.347) / 2, abs=0.02)
    assert found.required_area == pytest.approx(141.2, abs=0.1)


def test_the_papers_choice_is_the_lightest_and_its_lighter_suggestion_fails(write):
    settings = {"profiles": write("tees.csv", PAPER_TEES)}
    best = loftsman.run("docking-stanchion", settings).recommended
    assert (best["profile"], round(best["mass"])) == ("56b", 506)
    table = loftsman.check("docking-stanchion", [{"profile": "50b"}, {"profile": "71b"}], settings).table
    assert table.broken_rules.tolist() == ["stanchion_area", ""]
    assert round(table.mass[1]) == 803


def test_unstable_stiffeners_and_the_classical_method_give_no_credit():
    for found in (checked(stiffener_inertia=1400), checked(credit_bulkhead=False)):
        assert found.required_area == found.total_area and not found.feasible
    assert "not stable" in loftsman.load_study("docking-stanchion", {"stiffener_inertia": 1400}).remarks[-1]


@pytest.mark.parametrize("ratio", [0, 0.05, 0.3, 0.6, 0.9, 1])
def test_the_buckling_factor_against_a_ritz_solution(ratio):
    x, weights = np.polynomial.legendre.leggauss(30)
    x, basis = (x + 1) / 2, [np.polynomial.Polynomial([0] * n + [1, -1]) for n in range(2, 10)]
    slope, curvature = (np.array([shape.deriv(order)(x) for shape in basis]) for order in (1, 2))
    bending, work = curvature * weights @ curvature.T, slope * weights * (1 - (1 - ratio) * x) @ slope.T
    assert buckling_factor(ratio) == pytest.approx(1 / eigh(work, bending)[0][-1] / np.pi**2, rel=2e-3)


@pytest.mark.parametrize("settings", [{}, {"span": 14}, {"docking_weight": "1500 tf"}])
def test_the_run_picks_the_lightest_that_a_check_passes(settings):
    study = loftsman.load_study("docking-stanchion", settings)
    table = loftsman.check(study, [{"profile": name} for name in study.variables[0].choices]).table
    assert loftsman.run(study).recommended["mass"] == table.mass[table.feasible].min()


def test_exit_statuses(command):
    assert command("run", "docking-stanchion", "--set", "docking_weight=300", "--out", "heavy").status == 3
    refused = command("run", "docking-stanchion", "--set", "keel_track_length=10", "--out", "short")
    assert refused.status == 2 and "is more than keel_track_length" in refused.err


def test_what_is_left_of_the_published_ship_is_pointed_out():
    remarks = " ".join(loftsman.load_study("docking-stanchion", {"docking_weight": 9, "span": 3}).remarks)
    assert "keel_web_area" in remarks and "docking_weight" not in remarks


def test_the_steps_of_the_report_add_up(tmp_path):
    loftsman.run("docking-stanchion", out=tmp_path, explain=False)
    steps = pd.read_csv(tmp_path / "details/calculation.csv").Value
    # By hand: 1.3 x 1.5 x 4.513 MN, and 2 x 100 cm2 at half of 260 MPa.
    assert steps[1:3].tolist() == pytest.approx([8.801, 2.6], abs=1e-3)
    assert steps[3] == pytest.approx(1e4 * (steps[1] - steps[2]) / 260, rel=1e-4)
