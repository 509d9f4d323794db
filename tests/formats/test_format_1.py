"""The first release's files open whole. Expected: what it gave, in expected.json, or what the file says."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import loftsman
from loftsman.knowledge.portrait import read_experience
from loftsman.studies.ship_from_run import read_ship
from loftsman.surrogates import read_surrogate

THEN = json.loads(Path(__file__).with_name("format_1").joinpath("expected.json").read_text("utf-8"))


def test_the_store_opens_and_its_run_goes_on(samples):
    stored = loftsman.read_evaluations(samples / "run")
    assert stored.failure.tolist() == [""] * 60
    assert stored.drop(columns="failure").sum().to_dict() == approx(THEN["run"]["sums"], rel=1e-12)
    loftsman.run("bulk-benchmark", out=samples / "run", resume=True, evaluations=70, explain=False)
    longer = loftsman.read_evaluations(samples / "run")
    assert len(longer) == 70
    pd.testing.assert_frame_equal(longer.iloc[:60][stored.columns], stored)


def test_a_finished_run_can_be_taught_on(samples):
    lesson = loftsman.teach(samples / "run", samples / "new.toml", weights={"lightship": 1e6})
    assert lesson.favourite["lightship"] == approx(pd.read_csv(samples / "run/front.csv").lightship.min())


def test_a_finished_run_gives_its_ship_to_other_studies(samples):
    recommended = json.loads((samples / "ship/summary.json").read_text("utf-8"))["recommended"]
    assert read_ship(samples / "ship").design == recommended
    assert loftsman.load_study("propulsion", {"ship": samples / "ship"}).variables


def test_every_key_of_the_study_file_takes_effect(samples):
    study = loftsman.load_study(samples / "study.toml")
    given, limits = study.parameter_values, {rule.name: rule.limit for rule in study.rules}
    assert (study.title, study.minimize, study.maximize) == (
        "Kamsarmax “Café”",
        ("freight_rate",),
        ("deadweight",),
    )
    assert (given["required_deadweight"], given["max_draught"], given["max_length"]) == (80_000, 14.5, None)
    speed, fuel, gear = (study.quantities[name] for name in ("speed", "fuel", "gear"))
    assert (speed.min, speed.max, fuel.choices, gear.choices) == (13, 14.5, ("oil", "methanol"), ("cranes",))
    assert {"gm >= 1.5", "length / beam >= 5.8", "length / beam <= 7.4", "neopanamax_beam"} <= limits.keys()
    assert (limits["initial_stability"], limits["roll"]) == ("gm >= 0.5", "roll_period >= 8")
    assert not {"eedi", "inside_data"} & limits.keys()
    assert study.uncertain["oil_price"] == (400, 900)
    assert (study.search.evaluations, study.search.seed) == (300, 3)
    assert study.starting_designs == samples / "designs.csv" and study.preferences is not None
    # The correction was fitted to nine tenths of the formula.
    assert loftsman.check(study, samples / "designs.csv").table.resistance_over_formula[0] == approx(0.9)


@pytest.mark.parametrize(("name", "parse"), [("team.toml", tomllib.loads), ("grader.json", json.loads)])
def test_nothing_in_a_portrait_is_lost(samples, name, parse):
    assert read_experience(samples / name).portrait.data() == parse((samples / name).read_text("utf-8"))


@pytest.mark.parametrize("name", ["team.toml", "grader.json", "risk.rules", "risk.fis", "risk.fcl"])
def test_grades_are_as_they_were(samples, name):
    grading = loftsman.grade(samples / name, [THEN["portrait"]["design"]])
    assert len(grading.grades) == (2 if name == "team.toml" else 1)
    for grade in grading.grades:
        assert grading.table[grade][0] == approx(THEN["portrait"][grade])


def test_a_placement_is_as_it_was(samples):
    table = loftsman.equip(samples / "team.toml", ["towing"]).table
    assert table.set_index("item")["sum"].to_dict() == THEN["portrait"]["towing"]


@pytest.mark.parametrize("name", THEN["surrogates"])
def test_predictions_are_as_they_were(samples, name):
    found = read_surrogate(samples / "surrogates" / name).predict(
        {"speed": [12.5, 23], "bow": ["bulb", "plain"]}
    )
    for field, values in THEN["surrogates"][name].items():
        assert getattr(found, field) == approx(np.array(values), abs=1e-5)
