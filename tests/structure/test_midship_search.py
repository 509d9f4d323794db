"""The midship section's own search: against enumeration, and what it promises of every design."""

import pandas as pd
import pytest
from pytest import approx

import loftsman
from loftsman import Choice
from loftsman.studies.midship_section.examples import EXAMPLES

STUDY = "midship-section"
CONVENTIONAL = {name: value for name, value in EXAMPLES[0].items() if name != "name"}
LAYOUT = {name: value for name, value in CONVENTIONAL.items() if not name.endswith(("thickness", "profile"))}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    """With a starting design that is feasible and far too heavy."""
    return loftsman.run(STUDY, out=tmp_path_factory.mktemp("run"), starting_designs=EXAMPLES[:1])


@pytest.mark.slow
def test_no_design_on_the_front_admits_a_step_down(result):
    variables, trials = result.study.variables, []
    for design in result.front[[v.name for v in variables]].to_dict("records"):
        for variable in (v for v in variables if isinstance(v, Choice)):
            lower = variable.choices[: variable.choices.index(design[variable.name])]
            steps = lower if variable.name.endswith("_profile") else lower[-1:]
            trials += [design | {variable.name: step} for step in steps]
    assert len(result.front) > 5 and loftsman.check(result.study, result.front).table["feasible"].all()
    assert not loftsman.check(result.study, pd.DataFrame(trials)).table["feasible"].any()


@pytest.mark.slow
def test_the_report_draws_the_section_and_lists_its_elements(result):
    page = (result.folder / "report.html").read_text()
    assert page.count('<svg class="drawing"') == 2 and "class-style, not an approval" in page
    assert (result.details["checks"]["verdict"] == "met").all()
    assert result.details["scantlings"]["utilisation"].between(0.4, 1).all()


@pytest.mark.parametrize(
    "free",
    [
        {
            "deck_thickness": [16 + step / 2 for step in range(14)],
            "deck_profile": ["HP340x14", "HP370x15", "T400x12+150x18", "T450x12+150x22"],
            "sheer_strake_thickness": [17, 18, 19, 20],
            "hatch_strake_thickness": [15, 16, 18, 20],
            "topside_thickness": [15, 15.5, 16, 17],
            "deck_steel": ["AH32", "AH36"],
        },
        {
            "bottom_thickness": [15.5, 16, 16.5, 17],
            "bottom_profile": ["HP280x11", "HP300x11", "HP320x12", "HP340x12"],
            "inner_bottom_thickness": [22, 22.5, 23, 23.5, 24, 24.5],
            "floor_thickness": [15.5, 16, 16.5, 17, 17.5, 18],
            "bottom_steel": ["A", "AH32", "AH36"],
            "hold_steel": ["AH32", "AH36"],
            "web_steel": ["AH32", "AH36"],
        },
    ],
)
def test_the_ends_of_the_front_are_those_of_enumeration(free):
    study = loftsman.load_study(STUDY, CONVENTIONAL | free)
    every = loftsman.run(study, evaluations=10_000, explain=False)
    own = loftsman.run(study, evaluations=500, explain=False)
    assert every.exact and not own.exact
    assert own.front[["mass", "cost"]].min().tolist() == approx(every.front[["mass", "cost"]].min().tolist())


def test_own_limits_steer_the_sizing():
    limits = ["deck_modulus >= 22", "inner_bottom_plate_utilisation <= 0.9", "bottom_thickness >= 18"]
    settings = LAYOUT | {"constraints": limits, "rules.plate_buckling": 0.8, "minimize": "mass"}
    design = loftsman.run(STUDY, settings, explain=False).recommended
    assert 22 <= design["deck_modulus"] < 22.2 and design["bottom_thickness"] == 18
    assert 0.86 < design["inner_bottom_plate_utilisation"] <= 0.9


def test_other_members_make_up_for_a_deck_that_may_not_be_thick():
    settings = LAYOUT | {"deck_thickness": [18, 20], "hogging_moment": 2.6e6, "minimize": "mass"}
    design = loftsman.run(STUDY, settings, explain=False).recommended
    assert design["net_deck_stress"] == approx(190 / 0.72, abs=1.5)


def test_too_thin_a_stock_leaves_nothing_feasible():
    result = loftsman.run(STUDY, LAYOUT | {"thickest_plate": 16}, explain=False)
    assert result.recommended is None and "grab" in {standing.rule.name for standing in result.broken}
