"""A terminal's ship time and cost. The variables may be any arrays that broadcast together."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.finance import capital_recovery_factor
from loftsman.models.port import terminal
from loftsman.models.port.outages import Traffic, outage_delay
from loftsman.optim.study import Study
from loftsman.studies.bulk_terminal.catalogues import Catalogue
from loftsman.studies.bulk_terminal.equipment import equipment
from loftsman.studies.bulk_terminal.stockroom import Stockroom


def wear(given: SimpleNamespace, working_hours: Numeric) -> Numeric:
    """The factor on the list's failure rates, for a crane that works so many hours a year."""
    return given.failure_factor * (
        1 - given.wear_share + given.wear_share * working_hours / given.rated_hours
    )


@dataclass(frozen=True, eq=False)
class BulkTerminal:
    cranes: Catalogue | None = None
    grabs: Catalogue | None = None
    stockroom: Stockroom | None = None

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        given = SimpleNamespace(**values)
        found = equipment(given, self.cranes, self.grabs)
        cranes = given.berths * given.cranes_per_berth
        gang_rate = (
            terminal.gang_factor(given.cranes_per_berth, given.interference) * found["through_ship_rate"]
        )
        # The cargo must be lifted however often cranes stop, so their mean hours do not depend on that.
        hours = np.minimum(given.annual_cargo / (given.berths * gang_rate), given.operating_hours)
        found |= {
            "cranes": cranes,
            "working_hours": hours,
            "availability": np.asarray(given.base_availability),
        }
        if self.stockroom:
            found |= _spares(given, self.stockroom, found, given.call_size / gang_rate)
        unloading = given.call_size / gang_rate / found["availability"]
        found |= _ships(given, unloading, found.get("outage_delay"))
        found |= _costs(given, found, unloading)
        return {name: column for name, column in found.items() if name not in values}


def _spares(
    given: SimpleNamespace, stockroom: Stockroom, found: dict[str, Array], hours_on_a_ship: Array
) -> dict[str, Array]:
    supplied = stockroom.supplied(found["cranes"], wear(given, found["working_hours"]), given.spares_budget)
    years_on_a_ship = hours_on_a_ship / given.base_availability / given.operating_hours
    exposure = years_on_a_ship * wear(given, given.base_availability * given.operating_hours)
    one_lasts = supplied.availability * np.exp(-supplied.stop_rate * exposure)
    traffic = Traffic(
        ships_per_hour=given.annual_cargo / given.call_size / given.operating_hours,
        mooring=given.mooring_time,
        interference=given.interference,
        handling_shape=given.handling_shape,
        idle_wear=wear(given, 0),
        working_wear=wear(given, given.base_availability * given.operating_hours),
    )
    alone = given.call_size / (given.base_availability * found["through_ship_rate"])
    stop = supplied.stop_years * given.operating_hours
    return {
        "outage_delay": outage_delay(
            traffic, given.berths, given.cranes_per_berth, alone, supplied.availability, stop
        ),
        "spares_cost": supplied.cost,
        "supply_availability": supplied.availability,
        "availability": given.base_availability * supplied.availability,
        "berth_outage": (1 - supplied.availability) ** given.cranes_per_berth,
        "reliability": one_lasts**given.cranes_per_berth,
    }


def _ships(given: SimpleNamespace, unloading: Array, delay: Array | None) -> dict[str, Array]:
    at_berth = unloading + given.mooring_time
    occupancy = at_berth * (given.annual_cargo / given.call_size / given.operating_hours / given.berths)
    ratio = terminal.waiting_ratio(occupancy, given.berths, given.handling_shape)
    allowed = terminal.allowed_occupancy(
        given.berths, given.max_waiting_ratio or np.inf, given.handling_shape
    )
    of_outages = {}
    if delay is not None:
        # Berths that are too few anyway are for the rule on capacity to name, with what they can carry.
        is_roomy, ratio = occupancy <= allowed, ratio + delay / at_berth
        of_outages = {
            "outage_share": delay / ((1 + ratio) * at_berth),
            "outage_waiting_ratio": np.where(is_roomy, ratio, 0),
        }
    return of_outages | {
        "berth_time": at_berth,
        "berth_occupancy": occupancy,
        "waiting_ratio": ratio,
        "waiting_time": ratio * at_berth,
        "ship_time": (1 + ratio) * at_berth,
        "annual_capacity": given.annual_cargo * allowed / occupancy,
    }


def _costs(given: SimpleNamespace, found: dict[str, Array], unloading: Array) -> dict[str, Array]:
    def recovery(years: float) -> float:
        return capital_recovery_factor(given.interest_rate, years)

    length = terminal.quay_length(given.berths, given.ship_length, given.ship_gap, given.quay_allowance)
    wall = given.quay_price * length * (given.ship_draught + given.quay_extra_height)
    quay = wall + np.maximum(given.quay_mobilisation_share * wall, given.min_quay_mobilisation)
    count = found["cranes"]
    cranes, grabs = count * found["crane_price"], count * given.grabs_per_crane * found["grab_price"]
    conveyors = count * given.conveyor_price * found["free_digging_rate"]
    # A crane that waits for a part draws no power.
    powered = given.cranes_per_berth * found.get("supply_availability", 1)
    crane_hours_a_tonne = unloading * (powered / given.call_size)
    yearly = {
        "quay_cost": quay * recovery(given.quay_life) + given.quay_upkeep * wall,
        "crane_cost": cranes
        * (given.crane_delivery_factor * recovery(given.crane_life) + given.crane_upkeep),
        "grab_cost": grabs * (recovery(given.grab_life) + given.grab_upkeep),
        "conveyor_cost": conveyors * (recovery(given.conveyor_life) + given.conveyor_upkeep),
        "labour_cost": count * given.crew_per_crane * given.wage * given.operating_hours / given.worker_hours,
        "energy_cost": given.energy_price * given.annual_cargo * found["mean_power"] * crane_hours_a_tonne,
    }
    if "spares_cost" in found:
        yearly["holding_cost"] = given.holding_rate * found["spares_cost"]
    per_tonne = sum(yearly.values()) / given.annual_cargo
    return {
        "quay_length": length,
        "investment": quay
        + given.crane_delivery_factor * cranes
        + grabs
        + conveyors
        + found.get("spares_cost", 0),
        **yearly,
        "cost_per_tonne": per_tonne,
        "total_cost_per_tonne": per_tonne + found["ship_time"] * (given.ship_hour_cost / given.call_size),
    }


def stockroom_of(study: Study) -> Stockroom | None:
    assert isinstance(study.model, BulkTerminal)
    return study.model.stockroom
