"""Ready-made lives, rates, overhauls and the files of results."""

import json
import math
from pathlib import Path

import pytest
import typer
from scipy import stats
from typer.testing import CliRunner

from loftsman.app.commands import lifetimes as command
from loftsman.app.lifetimes_fitting import lifetimes
from loftsman.errors import InputError

DATA = Path(__file__).parents[3] / "shared" / "data" / "reliability"
TIMES, SURVIVORS = [120, 340, 410, 560, 700, 930], [800, 1000]


def lives(header="time,failed", failed="1", working="0"):
    return "\n".join([header, *(f"{t},{failed}" for t in TIMES), *(f"{t},{working}" for t in SURVIVORS)])


def run(*arguments):
    app = typer.Typer()
    app.command()(command.lifetimes)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


@pytest.mark.skipif(not DATA.exists(), reason="the reference lives are not part of the project")
@pytest.mark.parametrize(
    ("name", "shape", "scale"), [("diesel_fans.csv", 1.058446, 26296.82), ("bearing_cages.csv", 2.035, 11792)]
)
def test_published_fits(name, shape, scale):
    # Nelson's fans as fitted by JMP; Abernethy's cages as fitted by Meeker and Escobar, from memory.
    found = lifetimes(DATA / name)
    assert (found.shape, found.scale) == pytest.approx((shape, scale), rel=2e-4)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (lives(), None),
        (lives("Life (hours),Censored", "no", "yes"), "h"),
        (lives("time_days,status", "F", "S"), "day"),
        (lives("time,failed\nh,", "TRUE", "FALSE"), "h"),
        (lives("Operating hours,event"), "h"),
        (lives("age [months],failed"), "month"),
        (lives("cycles to failure,failed"), "cycles"),
    ],
)
def test_spellings_give_scipys_fit(table, text, unit):
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(TIMES, right=SURVIVORS), floc=0)
    found = lifetimes(table(text))
    assert (found.shape, found.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert found.time_unit == unit


def test_counts_stand_for_repeated_rows(table):
    grouped = lifetimes(table("time,failed,count\n10,1,2\n30,1,1\n40,0,3\n50,1,0"))
    listed = lifetimes([{"time": t, "failed": t < 40} for t in (10, 10, 30, 40, 40, 40)])
    assert (grouped.shape, grouped.scale) == pytest.approx((listed.shape, listed.scale))
    assert grouped.set_aside.row.tolist() == [5]


def test_a_rate_needs_a_unit_and_the_hours_of_a_year(table):
    path, exposure = table(lives()), sum(TIMES + SURVIVORS)
    assert lifetimes(path).rates.empty and "--time-unit" in lifetimes(path).cautions[-1]
    assert "8,760" in lifetimes(path, time_unit="hours").cautions[-1]
    for options, in_a_year in (
        ({"time_unit": "h", "hours_per_year": 3000}, 3000),
        ({"time_unit": "days"}, 365),
    ):
        rates = lifetimes(path, item="Pump", **options).rates
        assert (rates.item[0], rates.failures_per_year[0]) == (
            "Pump",
            pytest.approx(6 / exposure * in_a_year),
        )


def test_young_units_that_wear_out_give_their_long_run_rate():
    ages = stats.weibull_min(3, scale=10).ppf([(n + 0.5) / 1000 for n in range(1000)])
    found = lifetimes([{"years": min(age, 5), "failed": age < 5} for age in ages])
    assert found.rates.failures_per_year[0] == pytest.approx(1 / (10 * math.gamma(4 / 3)), rel=0.02)
    assert any("so far" in caution for caution in found.cautions)


def test_an_item_without_failures_gets_no_number(table):
    found = lifetimes(table(lives("days,failed,part", "1,pump", "0,seal")))
    assert found.shape is None and found.rates.item.tolist() == ["pump"]
    assert "no life ends in a failure" in found.fits.problem[1]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("time,failed\n10,0\n20,0", {}, "no failures"),
        ("time,failed\n10,0\n20,1", {}, "largest time"),
        ("time,failed\n20,1\n20,1", {}, "largest time"),
        ("time,failed\n10,1\n-20,1\n30,0", {}, "row 3, column 'time': -20 is negative"),
        ("time,failed\n0,1\n20,1\n30,0", {}, "age 0"),
        ("time,failed\n10,1\n,1\n30,0", {}, "row 3.*blank"),
        ("time,failed\n10,1\n20,2\n30,0", {}, "row 3.*whether the unit failed"),
        ("time,failed,count\n10,1,-1\n20,1,1", {}, "no number of units"),
        ("time,failed,entry_age\n10,1,15\n20,1,1", {}, "less than the age"),
        ("time\n10\n20", {}, "no column 'failed'"),
        ("a,b\n10,1", {}, "no column 'time'"),
        (lives("time,status"), {}, "--column failed='status'"),
        (lives("hours,failed"), {"time_unit": "day"}, "is in h"),
        (lives("hours,failed,days", "1,3", "0,4"), {}, "--column time"),
        (lives("hours,failed,date,machine", "1,2020-01-01,A", "0,2021-01-01,A"), {}, "lives or dated"),
        (lives(), {"machines": 3}, "--machines is for a log"),
        (lives(), {"planned_cost": 1}, "go together"),
        (lives(), {"planned_cost": math.nan, "unplanned_cost": 2}, "--planned-cost is nan"),
        (lives(), {"planned_hours": 1, "unplanned_hours": 2}, "--time-unit"),
        (lives(), {"columns": {"tme": "x"}}, "Did you mean 'time'"),
        (lives(), {"scale": 3}, "table or --scale"),
    ],
)
def test_refusals(table, text, options, words):
    with pytest.raises(InputError, match=words):
        lifetimes(table(text), **options)


def test_the_overhaul_of_the_reliability_packages_manual():
    # It prints 493.19 and 0.0035, found on a grid.
    best = lifetimes(shape=2.5, scale=1000, planned_cost=1, unplanned_cost=5).overhaul.iloc[0]
    assert (best.interval, best.cost_rate) == (
        pytest.approx(493.19, rel=1e-3),
        pytest.approx(0.0035, abs=5e-5),
    )


def test_utilisation_counts_working_hours():
    # Closed form: 73 days of a 4,800-hour year are 960 working hours.
    options = {"planned_hours": 8, "unplanned_hours": 40, "hours_per_year": 4800}
    plan = lifetimes(shape=1, scale=73, time_unit="day", **options).overhaul
    assert plan.policy.tolist() == ["run to failure"]
    assert plan.technical_utilisation[0] == pytest.approx(0.96)


def test_the_command_writes_a_folder_and_guards_it(table, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path, folder = table(lives("hours,failed,item", "1,<b>", "0,<b>")), Path("runs/lifetimes")
    assert "Overhaul at an age of" in run(path, "--planned-cost", 1, "--unplanned-cost", 9)
    summary, page = (
        json.loads((folder / "summary.json").read_text()),
        (folder / "report.html").read_text("utf-8"),
    )
    assert summary["format"] == 1 and summary["shape_low"] < summary["shape"] < summary["shape_high"]
    assert summary["overhaul"]["interval"] < summary["scale"]
    assert page.count("<circle") == len(TIMES) and "<b>" not in page and "http" not in page
    assert (folder / "rates.csv").read_text().startswith("item,failures_per_year,shape,")
    with pytest.raises(InputError, match="--overwrite"):
        run(path)
    with pytest.raises(InputError, match="would replace the table"):
        run(folder / "lives.csv", "--overwrite")
    run(table(lives()), "--overwrite")
    assert not (folder / "rates.csv").exists()


def test_the_lives_of_a_log_can_be_read_again(tmp_path):
    first = lifetimes("example", out=tmp_path)
    assert lifetimes(tmp_path / "lives.csv").fits["shape"].tolist() == pytest.approx(
        first.fits["shape"].tolist()
    )
    with pytest.raises(InputError, match="--item"):
        lifetimes("example", planned_cost=1, unplanned_cost=5)


def test_two_failures_are_no_proof_of_wear_out():
    lives = [{"days": days, "failed": failed} for days, failed in ((360, 1), (380, 1), (200, 0))]
    fit = lifetimes(lives).fits.iloc[0]
    assert fit.shape_low > 1 and fit.pattern == "no ageing shown"
    assert fit.failures_per_year == pytest.approx(2 / 940 * 365)  # failures over the time watched
    assert lifetimes(lives, shape=3).fits.pattern[0] == "wear-out"
