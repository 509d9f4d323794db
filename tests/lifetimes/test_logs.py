"""Work orders. Expected lives are counted on a calendar, or are those of the fleet that was simulated."""

import math
import random
from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest

from loftsman.app.lifetimes_fitting import lifetimes
from loftsman.errors import InputError

YEAR = {"start": "2021-01-01", "end": "2022-01-01"}
LOG = """
    date,machine,type,status
    2021-03-02,A,corrective,closed
    2021-01-31,A,corrective,closed
    2021-03-02,a,Corrective,closed
    2021-04-01,A,inspection,closed
    2021-06-10,A,corrective,closed
    2021-07-01,A,corrective,cancelled
    2021-05-01,B,corrective,closed
    2021-06-30,B,overhaul,closed
    unknown,B,corrective,closed
    2021-08-01,,corrective,closed
    2020-08-01,B,corrective,closed
"""


def spells(found):
    lives = found.lives
    return sorted(zip(lives.time, lives.failed, lives["count"], strict=True))


def fleet(machines, days, positions=1, aged=True, seed=1):
    """Orders of units with the shape 2 and the scale 500 days."""
    draw, rows = random.Random(seed), []
    for machine in range(machines):
        for position in range(positions):
            day = -3000.0 * aged
            while (day := day + draw.weibullvariate(500, 2)) < days:
                if day > 0:
                    when = datetime(2015, 1, 1) + timedelta(day)
                    rows.append({"date": when, "machine": machine, "item": "pump", "position": position})
    draw.shuffle(rows)
    return pd.DataFrame(rows), {"start": date(2015, 1, 1), "end": date(2015, 1, 1) + timedelta(days)}


def covers(found, name, truth):
    return found.fits[f"{name}_low"][0] < truth < found.fits[f"{name}_high"][0]


RATE = 365 / (500 * math.gamma(1.5))


def test_lives_rate_and_rows_set_aside(table):
    found = lifetimes(table(LOG), **YEAR)
    assert spells(found) == [(30, True, 1), (60, False, 1), (100, True, 1), (185, False, 1), (205, False, 1)]
    assert found.rates.failures_per_year[0] == pytest.approx(4 / 2)
    assert dict(zip(found.set_aside.row, found.set_aside.reason, strict=True)) == {
        4: "repeats row 2",
        5: "is no failure",
        7: "is cancelled",
        10: "has a date that cannot be read",
        11: "names no machine",
        12: "is outside the time watched",
    }
    assert found.cautions[0].startswith("2 row(s) that may be failures")


def test_machines_without_orders_count(table):
    assert lifetimes(table(LOG), machines=5, **YEAR).rates.failures_per_year[0] == pytest.approx(4 / 5)
    new = lifetimes(table(LOG), machines=5, new_at_start=True, **YEAR)
    assert {(365, False, 3), (120, True, 1)} < set(spells(new))
    assert (new.lives.time * new.lives["count"]).sum() == 5 * 365


def test_a_machine_is_watched_only_in_service(table):
    more = "2021-12-02,C,commissioned,\n2021-07-10,B,retired,\n1998-01-01,A,commissioned,"
    found = lifetimes(table(LOG + more), **YEAR)
    assert found.fits.exposure[0] == 365 + 190 + 30
    assert {(30, False, 1), (10, False, 1)} < set(spells(found))


@pytest.mark.parametrize("aged", [True, False])
def test_a_short_log_of_a_large_fleet_gives_the_true_life(aged):
    orders, period = fleet(1500, 600, aged=aged)
    found = lifetimes(orders, machines=1500, new_at_start=not aged, **period)
    assert (
        covers(found, "shape", 2) and covers(found, "scale", 500) and covers(found, "failures_per_year", RATE)
    )
    assert not any("silent" in caution or "steady" in caution for caution in found.cautions)


def test_several_units_on_a_machine():
    orders, period = fleet(10, 3000, positions=4)
    placed = lifetimes(orders, **period)
    assert covers(placed, "shape", 2) and covers(placed, "failures_per_year", RATE)
    pooled = lifetimes(orders.drop(columns="position"), per_machine={"Pump": 4}, **period)
    assert pooled.shape is None and "which of a machine's 4 units" in pooled.cautions[-1]
    assert pooled.rates.failures_per_year[0] == placed.rates.failures_per_year[0]


def test_the_example_finds_the_lives_it_was_drawn_from():
    fits = lifetimes("example").fits
    assert ((fits.shape_low < [1, 3, 1.8]) & (fits.shape_high > [1, 3, 1.8])).all()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "Notification;Equipment;Created on;Malfunct. start;Description",
            "{n};00{m};01.01.2024;{d:%d.%m.%Y};leak",
        ),
        ("wonum,assetnum,worktype,actstart,reportdate,status", "{n},{m},CM,,{d:%m/%d/%y %I:%M %p},CLOSE"),
        ("Equipment,Malfunction Start (Time),Malfunction Start (Date)", "{m},08:00,{d:%d-%b-%y}"),
        ("date,time,crane,hours,order", "{d:%Y%m%d},08:00,{m},3,standing"),
    ],
)
def test_exports(table, header, row):
    orders = fleet(5, 3000)[0].assign(date=lambda frame: frame.date.dt.floor("D"))
    lines = [row.format(n=n, m=order.machine, d=order.date) for n, order in enumerate(orders.itertuples())]
    assert lifetimes(table("\n".join([header, *lines]))).scale == pytest.approx(lifetimes(orders).scale)


def test_date_cells_of_a_workbook(tmp_path):
    orders, book = fleet(5, 3000)[0], openpyxl.Workbook()
    for row in [["Orders"], ["Equipment", "Malfunct. start"], *zip(orders.machine, orders.date, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert lifetimes(tmp_path / "log.xlsx").scale == pytest.approx(lifetimes(orders).scale)


def test_site_codes_are_asked_about(table):
    path = table(LOG.replace("orrective", "").replace("inspection", "PM03").replace("overhaul", "PM02"))
    with pytest.raises(InputError, match=r"'PM02' \(1\), 'PM03' \(1\).*--failure-type"):
        lifetimes(path)
    named = lifetimes(path, failure_types=["C"], renewal_types=["pm02"], **YEAR)
    assert spells(named) == spells(lifetimes(table(LOG), **YEAR))


def test_a_mistyped_year_cannot_stretch_the_log():
    orders, period = fleet(5, 3000)
    orders.loc[0, "date"] = datetime(2061, 1, 1)
    with pytest.raises(InputError, match=r"row 1.*2061.*--end"):
        lifetimes(orders)
    assert lifetimes(orders, **period).set_aside.row.tolist() == [1]


def test_a_machine_that_falls_silent_is_named():
    orders, period = fleet(3, 3000, positions=8)
    orders = orders[(orders.machine != 1) | (orders.date < datetime(2018, 1, 1))]
    assert any("silent on '1'" in caution for caution in lifetimes(orders, **period).cautions)


def test_names_that_may_be_one_are_named():
    orders = fleet(5, 3000)[0].assign(
        machine=lambda frame: "STS-0" + frame.machine.astype(str), item="Hoist motor"
    )
    assert not any("apart" in caution for caution in lifetimes(orders).cautions)
    orders.loc[:2, "item"] = ["Hoist motr", "ＨＯＩＳＴ motor.", "hoist_motor"]
    orders.loc[3, "machine"] = "STS1"
    found = lifetimes(orders)
    assert len(found.fits) == 2
    assert all(any(name in caution for caution in found.cautions) for name in ("'STS1'", "'Hoist motr'"))


def test_a_trend_is_named():
    days = [round(3000 * (n / 60) ** 0.4) for n in range(1, 61)]
    orders = [{"date": date(2010, 1, 1) + timedelta(day)} for day in days]
    assert any("rising" in caution for caution in lifetimes(orders, machines=1, start="2010-01-01").cautions)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("date,machine\n01/02/2021,A\n03/04/2021,A", {}, "row 2, column 'date'.*--date-order"),
        ("date,machine\nsoon,A\nlater,A", {}, "is no date"),
        ("date,who\n2021-01-01,A", {}, "--machines 1"),
        ("date,machine\n2021-01-01,A\n2021-01-01,B", {}, "one moment"),
        ("date,machine\n2021-01-01,A\n2021-05-01,B", {}, "no failure came at a known age"),
        ("date,machine,type\n2021-01-01,A,PM\n2021-05-01,B,PM", {}, "no failures"),
        (LOG, {"machines": 1}, "names 2"),
        (LOG, {"machines": 0}, "whole number"),
        (LOG, {"start": "2030-01-01"}, "no usable order"),
        (LOG, {"end": "01/02/2022"}, "--end.*ambiguous"),
        (LOG, {"new_at_start": True}, "--start"),
        (LOG, {"per_machine": {"pump": 2}}, "--per-machine names 'pump'"),
        (LOG, {"failure_types": ["corective"]}, "Did you mean 'corrective'"),
        (LOG, {"time_unit": "h"}, "in days"),
        (LOG, {"columns": {"date": "when"}}, "has no column 'when'"),
    ],
)
def test_refusals(table, text, options, words):
    with pytest.raises(InputError, match=words):
        lifetimes(table(text), **options)


def test_a_column_of_ticks_marks_the_failures():
    dates = ["2020-02-21", "2020-04-03", "2021-05-05", "2020-03-02", "2021-11-07", "2021-12-07"]
    log = {"Equipment": list("AAABBB"), "Malfunct. start": dates, "Breakdown": ["X", "", "X", "X", "X", ""]}
    found = lifetimes(pd.DataFrame(log), columns={"failed": "Breakdown"}, shape=1)
    assert found.fits.failures.item() == 4 and set(found.set_aside.reason) == {"is no failure"}


def test_a_log_whose_dates_are_not_found_is_asked_for_them(table):
    with pytest.raises(InputError, match="--column date=HEADER"):
        lifetimes(table("Asset,When\nRTG01,2022-01-03"))


def test_amounts_are_typed_as_for_spares(command):
    life = ("lifetimes", "--shape", "2,5", "--scale", "1 000", "--time-unit", "h")
    done = command(*life, "--planned-hours", "480 min", "--unplanned-hours", "40")
    assert "Overhaul at an age of 493" in done.out  # the published example in test_lives
