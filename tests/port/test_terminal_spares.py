"""The terminal with a parts list, and its simulation."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

import loftsman
from loftsman.models.port.outages import Traffic, outage_delay
from loftsman.models.port.terminal_simulation import SimulatedTerminal, simulate_terminal
from loftsman.models.reliability.simulation import SimulatedPart
from loftsman.studies.bulk_terminal import BLUEPRINT
from loftsman.studies.bulk_terminal.simulated import simulated
from loftsman.studies.bulk_terminal.stockroom import Stockroom
from loftsman.studies.spares.parts import read_parts

NAME, PARTS = "bulk-terminal", BLUEPRINT.files["example_parts"]
DESIGN = dict(BLUEPRINT.examples[0])
FEW = {"parts": PARTS, "crane_type": "mobile", "grab_type": "light", "berths": "1..2", "simulated_ships": 0}
QUEUE = SimulatedTerminal(
    1, ships_per_year=100, hours_per_year=8000, mooring=4, unloading=[36], handling_shape=2
)


@pytest.fixture(scope="module")
def result():
    return loftsman.run(NAME, FEW | {"simulated_ships": 10_000})


def holds(estimate, value):
    """Within one and a half times the interval, so that no lucky seed is needed."""
    return abs(estimate.mean - value) <= 0.75 * (estimate.high - estimate.low)


@pytest.mark.parametrize("wear", [1.0, 0.43, 1.3])
def test_the_stock_against_every_stock_with_scipys_poisson(tmp_path, wear):
    path = tmp_path / "parts.csv"
    path.write_text(
        "item,per_machine,failures_per_year,turnaround_days,price\na,1,0.3,90,5000\nb,2,0.8,30,1000\nc,1,0.1,200,7000"
    )
    fitted, prices = np.array([1, 2, 1]), [5000, 1000, 7000]
    pipelines = 4 * wear * fitted * [0.3 * 90, 0.8 * 30, 0.1 * 200] / 365
    stocks, away = np.array(list(product(range(4), range(16), range(3)))), np.arange(40)[:, None, None]
    waiting = (np.maximum(away - stocks, 0) * poisson.pmf(away, pipelines)).sum(axis=0)
    availability = ((1 - waiting / (4 * fitted)) ** fitted).prod(axis=1)
    budgets = np.array([0, 6500, 15_000])
    found = Stockroom(read_parts(path)).supplied(np.full(3, 4), np.full(3, wear), budgets)
    best = [availability[stocks @ prices <= budget].max() for budget in budgets]
    assert 1 - found.availability == pytest.approx(1 - np.array(best), rel=1e-4)


def test_with_calendar_failures_the_availability_is_the_spares_planners():
    settings = {"parts": PARTS, "wear_share": 0}
    row = loftsman.check(NAME, [DESIGN | {"spares_budget": 250_000}], settings).table.iloc[0]
    planned = loftsman.run("spare-stock", {"table": PARTS, "machines": 4, "budget": 250_000}).recommended
    assert row.availability == pytest.approx(0.95 * planned["availability"])
    assert row.spares_cost == planned["spares_cost"]
    # The same terminal with that availability given costs less by holding the spares, and uses more energy.
    plain = loftsman.check(NAME, [DESIGN], {"base_availability": row.availability}).table.iloc[0]
    assert row.ship_time - row.outage_delay == pytest.approx(plain.ship_time)
    extra = 0.2 * row.spares_cost - plain.energy_cost * (1 - planned["availability"])
    assert row.cost_per_tonne == pytest.approx(plain.cost_per_tonne + extra / 6e6)


def test_the_purchase_list_adds_up_and_the_simulation_agrees(result):
    design, bought = result.recommended, result.details["purchase_list"]
    assert 0 < bought.cost.sum() == design["spares_cost"] <= design["spares_budget"]
    played = result.details["simulation"].set_index("quantity")
    assert played.simulated["availability"] == pytest.approx(design["availability"], abs=0.01)
    assert played.simulated["ship_time [h]"] == pytest.approx(design["ship_time"], rel=0.05)


def test_the_answer_follows_the_worth_of_a_ships_hour(result):
    answer = result.exhibits[0]
    assert answer.title == "A third crane, or more spares?"
    assert answer.text.startswith("More spares, and no third crane.") and "breaks long_stops" in answer.text
    assert answer.table["total cost per tonne"].min() == pytest.approx(
        result.recommended["total_cost_per_tonne"]
    )
    assert loftsman.run(NAME, FEW | {"ship_hour_cost": 5000}).exhibits[0].text.startswith("Both.")


def test_check_prints_the_answer_and_the_simulation_for_any_budget(command, tmp_path):
    path = tmp_path / "designs.csv"
    pd.DataFrame([DESIGN | {"spares_budget": 123_456}]).to_csv(path, index=False)
    done = command(
        "check", NAME, path, "--set", f"parts={PARTS}", "--set", "simulated_ships=200", "--set", "berths=2"
    )
    assert "A third crane, or more spares?" in done.out and "Checked by simulation" in done.out


def test_long_stops_of_a_lone_crane_against_the_fluid_queue():
    """Stops of mean length d, a share q of the time, delay a flow by q d / (1 - load / availability)."""
    traffic = Traffic(0.01, mooring=0, interference=1, handling_shape=2, idle_wear=1, working_wear=1)
    delays = outage_delay(traffic, 1, 1, 30.0, np.array([0.9, 1, 0.2]), np.full(3, 1e6))
    assert delays == pytest.approx([0.1 * 1e6 / (1 - 0.3 / 0.9), 0, 0], rel=0.01, abs=1e-9)


@pytest.mark.parametrize(("berths", "cranes", "cargo"), [(1, 1, 8e5), (1, 3, 2e6), (2, 2, 5e6)])
def test_a_terminal_without_spares_against_the_simulation(berths, cranes, cargo):
    settings = {"parts": PARTS, "annual_cargo": cargo, "simulated_ships": 10_000}
    design = DESIGN | {"berths": berths, "cranes_per_berth": cranes, "spares_budget": 0}
    row = loftsman.check(NAME, [design], settings).table.iloc[0]
    played = simulated(loftsman.load_study(NAME, settings), row.to_dict()).ship_time
    assert row.ship_time - row.outage_delay < played.low and "long crane stops" in row.warnings
    assert row.ship_time == pytest.approx(played.mean, rel=0.25)


def test_dear_spares_do_not_leave_a_lone_crane_without_them():
    """With downtime spread evenly, the design chosen here was simulated at 2.7 times its ship time."""
    found = loftsman.run(NAME, FEW | {"annual_cargo": 1e6, "holding_rate": 0.6, "berths": 1})
    played = simulated(found.study.with_parameters({"simulated_ships": 10_000}), found.recommended)
    assert played.ship_time.mean == pytest.approx(found.recommended["ship_time"], rel=0.1)


@pytest.mark.slow
def test_reliability_rules_apply():
    front = loftsman.run(NAME, FEW | {"rules.availability": 0.945, "rules.mission_reliability": 0.995}).front
    assert len(front) and front.availability.min() >= 0.945 and front.reliability.min() >= 0.995
    capped = loftsman.run(NAME, FEW | {"max_spares_cost": 33_000})
    assert 30_000 < capped.recommended["spares_cost"] <= 33_000
    assert any("long crane stops" in warning for warning in capped.warnings)


@pytest.mark.parametrize(("berths", "ratio"), [(1, 0.75), (2, 0.255639)])
def test_the_simulated_queue_against_the_exact_erlang_2_wait(berths, ratio):
    """Pollaczek and Khinchine for one berth, and the Markov chain of the phases for two, both half full."""
    found = simulate_terminal(replace(QUEUE, berths=berths, ships_per_year=100 * berths), 40_000)
    assert holds(found.waiting_time, 40 * ratio) and holds(found.ship_time, 40 * (1 + ratio))
    assert holds(found.berth_occupancy, 0.5) and found.waiting_time.high < 1.2 * found.waiting_time.low


def test_simulated_cranes_against_closed_forms():
    """Without spares, a crane is out for one turnaround after each failure."""
    port = replace(QUEUE, ships_per_year=40, parts=[SimulatedPart(2, 1.0, 18.25, stock=0)])
    assert holds(simulate_terminal(port, 20_000).supply_availability, 1 / 1.1)
    # Orders go out every 36.5 days. A tenth of the cranes fail in that time, and wait half of it on average.
    reviewed = replace(port, parts=[SimulatedPart(1, 1.0, 0, stock=0)], review_days=[36.5])
    assert holds(simulate_terminal(reviewed, 20_000).supply_availability, (1 - np.exp(-0.1)) / 0.1)
    # If only work wears it, the 40 ships take 18 % of the year whenever they are served.
    worked = replace(port, idle_wear=0, working_wear=2)
    assert holds(simulate_terminal(worked, 20_000).supply_availability, 1 - 0.18 * 2 * 0.1)
