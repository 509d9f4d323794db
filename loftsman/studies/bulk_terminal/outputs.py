"""What the bulk terminal study returns, and where its methods hold."""

from loftsman.models.port.fatigue import GREATEST_OVERLOAD
from loftsman.models.port.terminal import FULLEST
from loftsman.optim.quantities import Validity
from loftsman.optim.study import Study
from loftsman.rules.port.hoist_shaft import BEYOND_THE_TESTS, MEANINGS
from loftsman.studies.declaring import as_outputs


def header(study: Study, name: str) -> str:
    return name if study.unit(name) in ("", "-") else f"{name} [{study.unit(name)}]"


YEARLY_COSTS = {
    "quay_cost": "Quay",
    "crane_cost": "Cranes",
    "grab_cost": "Grabs",
    "conveyor_cost": "Conveyors",
    "labour_cost": "Labour",
    "energy_cost": "Energy",
}
_HEADLINE = [
    ("cost_per_tonne", "", "Quayside cost of unloading a tonne"),
    ("ship_time", "h", "Mean time of a ship in port, waiting included"),
    ("total_cost_per_tonne", "", "The cost per tonne, with the ships' time"),
    ("investment", "", "Price of the quay, cranes, grabs, conveyors and any spares"),
    ("waiting_time", "h", "Mean wait for a berth"),
    ("berth_occupancy", "-", "Share of the time that a berth is taken"),
    ("annual_capacity", "t/year", "Traffic at which the wait reaches its limit, long stops aside"),
    ("availability", "-", "Share of the time that a crane can work"),
    ("cycle_time", "s", "Time of one grab cycle, in free digging"),
    ("through_ship_rate", "t/h", "Mean rate of one crane over a whole ship"),
    ("grab_mass", "t", "Mass of the empty grab"),
    ("rope_diameter", "mm", "Diameter of the closing ropes"),
    ("drum_diameter", "mm", "Least diameter of the drum for the ropes"),
    ("sheave_diameter", "mm", "Least diameter of a sheave for the ropes"),
    ("shaft_diameter", "mm", "Diameter of the hoist drum's shaft"),
]
_DETAIL = [
    ("cranes", "-", "Number of cranes in the whole terminal"),
    ("quay_length", "m", "Length of the quay for all berths"),
    ("berth_time", "h", "Mean time of a ship at the berth"),
    ("waiting_ratio", "-", "The wait over the time at the berth"),
    ("working_hours", "h/year", "Mean working time of one crane"),
    ("free_digging_rate", "t/h", "Rate of one crane at the top of the hold"),
    ("cargo_density", "t/m3", "Density of the cargo, as given or as usual"),
    ("payload", "t", "Cargo in one grab"),
    ("full_grab_mass", "t", "Mass of the grab filled to the brim"),
    ("capacity_use", "-", "Payload over the crane's capacity"),
    ("hoist_power", "kW", "Power of the hoist at the crane's capacity and full speed"),
    ("mean_power", "kW", "Mean power drawn by one crane at work"),
    ("bush_pressure", "MPa", "Pressure in a hinge bush of the full grab"),
    *((name, "MPa", meaning) for name, meaning in MEANINGS.items()),
    ("shaft_overload", "-", "Highest stress amplitude over the endurance limit needed"),
    ("crane_price", "", "Price of one crane"),
    ("grab_price", "", "Price of one grab"),
    *((name, "", f"{item}, for a year") for name, item in YEARLY_COSTS.items()),
]
OUTPUTS = [*as_outputs(_HEADLINE, headline=True), *as_outputs(_DETAIL)]

_SPARES_HEADLINE = [
    ("spares_cost", "", "Price of the spares to buy"),
    ("supply_availability", "-", "Share of the cranes that lack no part"),
    ("outage_delay", "h", "Part of the wait that comes from cranes being out for long spells"),
]
_SPARES_DETAIL = [
    ("outage_share", "-", "Share of the ship time that long crane stops cause"),
    ("outage_waiting_ratio", "-", "The waiting ratio, or 0 if the traffic is above annual_capacity"),
    ("reliability", "-", "Chance that no crane of a ship's berth lacks a part while it unloads"),
    ("berth_outage", "-", "Share of the time that every crane of a berth lacks a part"),
    ("holding_cost", "", "Holding the spares bought, for a year"),
]
SPARES_OUTPUTS = [*as_outputs(_SPARES_HEADLINE, headline=True), *as_outputs(_SPARES_DETAIL)]

VALIDITY = [
    Validity(
        "berth_occupancy",
        0,
        FULLEST,
        "a steady queue",
        consequence="ships come faster than they leave, so the real wait has no end",
    ),
    Validity(
        "shaft_overload", 0, GREATEST_OVERLOAD, "the fatigue curve's tests", consequence=BEYOND_THE_TESTS
    ),
]
SPARES_VALIDITY = [
    Validity(
        "outage_share",
        0,
        0.03,
        "the formula for long crane stops",
        consequence="so much of the ship time comes from long crane stops, whose formula is rough. "
        "Plan on the simulated time, and on less than annual_capacity",
    )
]
