"""Expected values: the example of Gaikovich, Lukin and Timofeev (2021), recomputed, and closed forms."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import loftsman

PORTRAIT = """
    format = 1
    [analogy]
    engine_room = { weight = 0.40, closeness.aft = { intermediate = 0.8, midships = 0.5, forward = 0.3 } }
    superstructure = { weight = 0.20, closeness.aft = { intermediate = 0.8, midships = 0.5, forward = 0.3 } }
    forecastle = { weight = 0.07, closeness.yes = { half = 0.5, no = 0.2 } }
    poop = { weight = 0.07, closeness.no = { half = 0.5, yes = 0.2 } }
    double_side = { weight = 0.06, closeness.whole = { holds = 0.8, middle = 0.5, no = 0.3 } }
    tiers = { weight = 0.10, closeness.5 = { 4 = 0.8, 6 = 0.6 } }
    stem = { weight = 0.05, closeness.bulb = { raked = 0.8, straight = 0.5, icebreaking = 0.3 } }
    stern = { weight = 0.05, closeness.transom = { high = 0.8, cruiser = 0.5 } }
"""
ARCHIVE = """\
    Ship,Engine room,Superstructure,Forecastle,Poop,Double side,Tiers,Stem,Stern
    I,aft,aft,no,yes,middle,6,bulb,cruiser
    II,intermediate,intermediate,no,no,no,6,raked,cruiser
    III,midships,midships,no,yes,no,6,straight,cruiser
    IV,aft,aft,yes,no,no,5,raked,transom
    V,forward,forward,half,no,no,5,icebreaking,high
    VI,intermediate,intermediate,yes,yes,holds,6,raked,transom
"""
WANT = {"engine_room": "aft", "superstructure": "aft", "forecastle": "yes", "poop": "no"}
WANT |= {"double_side": "whole", "tiers": 5, "stem": "bulb", "stern": "transom"}


def test_the_papers_archive_is_won_by_the_fourth_ship(write):
    """The paper prints 0.692 for her and gives the win to the sixth, against its own tables."""
    found = loftsman.prototype(write("a.csv", ARCHIVE), WANT, portrait=write("p.toml", PORTRAIT))
    assert dict(zip(found.names, found.table.score, strict=True)) == approx(
        {"I": 0.793, "II": 0.707, "III": 0.456, "IV": 0.948, "V": 0.458, "VI": 0.762}
    )
    assert found.names[0] == "IV"
    assert found.table.lost_for[0] == "double_side no (-0.042); stem raked (-0.010)"


def test_a_number_is_half_as_close_at_its_tolerance_in_any_unit(write):
    portrait = write("p.toml", 'format = 1\n[analogy]\nbeam = { tolerance = 10, unit = "ft" }')
    archive = write("a.csv", "name;Breadth (m)\nA;30,48\nB;33,528\nC;24,384")
    found = loftsman.prototype(archive, {"beam": 30.48}, portrait=portrait).table
    assert found.score.tolist() == approx([1, 1 / 2, 1 / 5])
    in_feet = loftsman.prototype(archive, {"Breadth (ft)": 100}, portrait=portrait).table
    assert in_feet.score.tolist() == approx([1, 1 / 2, 1 / 5])
    assert in_feet["beam [ft]"].tolist() == approx([100, 110, 80])


def test_anything_within_a_range_is_a_full_match_and_ties_share_a_rank():
    found = loftsman.prototype([{"beam": beam} for beam in (40, 20, 32.26)], {"beam": "..32.26"}).table
    assert found["rank"].tolist() == [1, 1, 3] and found.score.tolist()[:2] == [1, 1]


def test_a_gap_neither_wins_nor_rules_out():
    rows = [("full", 100, 14), ("gap", 100, None), ("far", 300, 14), ("blank", None, None)]
    archive = pd.DataFrame(rows, columns=["name", "size", "speed"])
    found = loftsman.prototype(archive, {"size": 100, "speed": 14})
    assert found.names == ["full", "gap", "far", "blank"]
    assert found.table.score[1] == 0.75 and found.table.lost_for[1] == "speed not stated (-0.250)"
    assert np.isnan(found.table.score[3]) and found.table.stated.tolist() == [1, 0.5, 1, 0]


@pytest.mark.parametrize(
    ("want", "message"),
    [
        ({"stem": "rakd"}, "Did you mean 'raked'"),
        ({"sterm": "raked"}, "nearest header"),
        ({"tiers": "6..4"}, "reversed"),
        ({"beam": "wide"}, "not a number"),
        ({}, "Nothing is wanted"),
    ],
)
def test_a_bad_want_is_named(write, want, message):
    with pytest.raises(loftsman.InputError, match=message):
        loftsman.prototype(write("a.csv", ARCHIVE), want)


def test_the_built_in_archive_finds_the_built_kamsarmax(command):
    done = command("prototype", "bulk-carriers", "--want", "deadweight=82000", "draught=14.45")
    assert done.status == 0 and "1  Pacific Celerity" in done.out


def test_the_prototype_starts_the_search_and_corrects_the_masses(write, tmp_path):
    """Expected: her own lightship for her own hull, and her dimensions in the first design evaluated."""
    archive = write(
        "fleet.csv",
        "name,dwt,lpp,beam,depth,draught,lightship\n"
        "Invented small,38000,176,30,15,10.5,8300\n"
        "Invented heavy,82000,225,32.26,20.2,14.45,14300\n",
    )
    options = {"evaluations": 5, "explain": False, "out": tmp_path / "run"}
    result = loftsman.run("bulk-carrier", {"rules.eedi": False}, archive=archive, **options)
    assert "The parent is Invented heavy." in result.notes
    first = loftsman.read_evaluations(tmp_path / "run").iloc[0]
    assert first[["length", "beam", "depth", "draught"]].tolist() == approx([225, 32.26, 20.2, 14.45])
    assert (first.lightship, first.deadweight) == approx((14_300, 82_000), rel=1e-3)


def test_a_ship_of_another_size_is_no_parent(write):
    archive = write("fleet.csv", "name,dwt,lpp,beam,depth,draught,lightship\nA,38000,176,30,15,10.5,8300\n")
    study = loftsman.load_study("bulk-carrier", archive=archive)
    assert study.parameter_values["parent_length"] is None and "no parent" in study.remarks[-1]
