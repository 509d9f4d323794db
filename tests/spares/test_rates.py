"""Rates that come from a log. The expected demands are counted from the log itself."""

import pandas as pd
import pytest

import loftsman
from loftsman.errors import InputError
from loftsman.studies.spares.parts import read_parts

PART = {"item": "Twistlock", "part number": "4713", "per_machine": 8, "turnaround_days": 30, "price": 400}
RATE = {"item": "Twistlock", "failures_per_year": 4, "shape": 2, "per_machine": 1, "rate_basis": "observed"}


@pytest.mark.parametrize("told", [{}, {"4713": 8}])
def test_a_fleets_demand_is_that_of_its_log_whether_or_not_the_fit_knew_of_its_units(told, tmp_path):
    dates = pd.Timestamp("2021-01-01") + pd.to_timedelta([5 + 17 * n + n % 7 for n in range(40)], "D")
    log = pd.DataFrame({"Equipment": ["A", "B"] * 20, "Material": "4713".zfill(18), "Malfunct. start": dates})
    loftsman.lifetimes(log, start="2021-01-01", end="2023-01-01", per_machine=told, out=tmp_path)
    parts = read_parts([PART], rates=tmp_path, decimal=",")
    assert 2 * 8 * parts.failures_per_year[0] == pytest.approx(40 / 2) and parts.shape[0] == 1
    assert any("shared among its units" in note for note in parts.notes) == (not told)


@pytest.mark.parametrize(
    ("parts", "rate"),
    [
        ([PART], {"per_machine": 4}),
        ([PART], {"rate_basis": "mean life"}),
        ([PART | {"model": "A"}, PART | {"model": "B", "per_machine": 1}], {}),
    ],
)
def test_a_count_that_cannot_be_reconciled_is_refused(parts, rate):
    with pytest.raises(InputError, match=r"column 'per_machine': is 8, but .* --per-machine"):
        read_parts(parts, rates=[RATE | rate], by_model=len(parts) > 1)


@pytest.mark.parametrize("count", [8, None])
def test_a_rate_of_one_unit_is_taken_as_it_stands(count):
    parts = read_parts([PART], rates=[RATE | {"per_machine": count}])
    assert (parts.failures_per_year[0], parts.shape[0]) == (4, 2)


def test_a_rate_that_two_parts_could_claim_is_refused():
    parts = [PART | {"item": name, "description": "Lock"} for name in ("left", "right")]
    with pytest.raises(InputError, match="may be this part's or that of row"):
        read_parts(parts, rates=[RATE | {"item": "Lock", "per_machine": 8}])


def test_the_decimal_mark_reaches_a_table_of_rates_that_needs_it(tmp_path):
    (tmp_path / "rates.csv").write_text("item;failures_per_year\nTwistlock;1,250\n")
    assert read_parts([PART], rates=tmp_path, decimal=",").failures_per_year[0] == 1.25


def listed_with(**rate):
    return [{"item": "pump", "per_machine": 1, "turnaround_days": 30, "price": 5} | rate]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"MTBF (h)": 12_000, "hours_per_year": 3_000}, 0.25),
        ({"MTBF": "6 months"}, 2),
        ({"mtbf_days": 730}, 0.5),
        ({"MTBF (h)": "see manual", "failures_per_year": 3}, 3),
    ],
)
def test_an_mtbf_gives_the_rate_by_its_definition(given, expected):
    assert read_parts(listed_with(**given)).failures_per_year == pytest.approx([expected])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"MTBF (h)": 9000}, "is in running hours.*'hours_per_year'"),
        ({"MTBF": 9000}, "names no unit"),
        ({"MTBF (cycles)": 9000}, "measures cycles"),
        ({"MTBF (years)": 0}, "too small"),
        ({}, "no column 'failures_per_year'"),
    ],
)
def test_an_mtbf_is_never_guessed_at(given, message):
    with pytest.raises(InputError, match=message):
        read_parts(listed_with(**given))


def test_a_log_needs_no_usable_mtbf():
    rates = [{"item": "pump", "failures_per_year": 2}]
    assert read_parts(listed_with(MTBF=9000), rates=rates).failures_per_year.tolist() == [2]


def test_a_rate_by_the_hour_says_how_many_hours_it_took():
    parts = read_parts(listed_with(**{"failure rate (per hour)": 1e-4}))
    assert parts.failures_per_year == pytest.approx([0.876])
    assert any("all 8,760 hours" in note for note in parts.notes)


def test_stock_under_an_unknown_header_is_pointed_out():
    parts = read_parts(listed_with(failures_per_year=1, Stock=3, **{"On-hand": "none"}))
    assert parts.on_hand.tolist() == [0] and "on_hand" not in parts.notes[-1]
    assert "call it 'on_hand'" in read_parts(listed_with(failures_per_year=1, Stock=3)).notes[-1]
