"""Every value that the bulk terminal study takes as given.

Money is in any one currency. The prices that are no assumptions are those of TU Delft's OpenTISim (2021).
"""

from typing import NamedTuple

from loftsman.models.port.drum_shaft import Shaft
from loftsman.models.port.rope import MECHANISM_GROUPS
from loftsman.optim.quantities import Parameter
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional, table_file


class Cargo(NamedTuple):
    density: float | None
    digging: str


# The densities lie within the ranges of the stowage factors in Wartsila's encyclopedia.
CARGOES = {
    "coal": Cargo(0.8, "easy"),
    "grain": Cargo(0.75, "easy"),
    "bauxite": Cargo(1.2, "hard"),
    "iron_ore": Cargo(2.25, "hard"),
    "other_easy": Cargo(None, "easy"),
    "other_hard": Cargo(None, "hard"),
}
# Transfer time, overlap, price, and the capacity and hoist speed that the price is for.
CRANE_TYPES = {
    "mobile": (33, 0, 3_325_000, 30, 100),
    "portal": (68 / 3, 0.5, 7_880_000, 25, 100),
    "gantry": (55 / 3, 0.5, 9_750_000, 50, 180),
}
# Mass factor, and the fill in easy and in hard digging.
GRAB_TYPES = {"standard": (1, 1, 0.9), "light": (0.85, 0.95, 0.75), "heavy": (1.25, 1, 1)}
DENSITIES = (0.1, 5)
_SHAFT = Shaft()


_BRIEF = [
    one_of("cargo", "coal", CARGOES, "Cargo, which sets the density and the ease of digging"),
    optional("bulk_density", "t/m3", *DENSITIES, "Density of the cargo", if_none="usual for the cargo"),
    number("annual_cargo", 6_000_000, "t/year", 10_000, 1e9, "Cargo to unload"),
    number("call_size", 65_000, "t", 200, 450_000, "Mean cargo of a ship"),
    number("ship_length", 220, "m", 30, 450, "Length overall of the ship that the quay is built for"),
    number("ship_draught", 13, "m", 1, 30, "Draught of the ship that the quay is built for"),
    number("ship_hour_cost", 730, "", 0, 1e9, "Worth of an hour of a ship's time, such as its demurrage"),
    number("lift_height", 25, "m", 5, 80, "Mean lift from the hold to the hopper"),
    number(
        "max_waiting_ratio", 0.3, "-", 0.001, 20, "Greatest mean wait, over the time at the berth", NO_LIMIT
    ),
    number("max_grab_mass", 20, "t", 0.5, 200, "Heaviest empty grab that the ships allow", NO_LIMIT),
    number("max_hoist_power", 2000, "kW", 10, 50_000, "Greatest hoist power of one crane", NO_LIMIT),
]
_ON_OFFER = [
    table_file(
        "crane_catalogue", "Cranes on offer, as in example_cranes.csv", "every type, capacity and speed"
    ),
    table_file("grab_catalogue", "Grabs on offer, as in example_grabs.csv", "every type and volume"),
    Parameter(
        "crane_capacities",
        [16, 20, 25, 32, 40, 50, 63, 80],
        unit="t",
        meaning="Capacities to try, without a catalogue",
    ),
    Parameter(
        "hoist_speeds", list(range(60, 201, 20)), unit="m/min", meaning="Speeds to try, without a catalogue"
    ),
    Parameter(
        "grab_volumes", list(range(4, 61, 2)), unit="m3", meaning="Volumes to try, without a catalogue"
    ),
]
_SPARES = [
    table_file("parts", "Parts list of one crane, as in example_parts.csv", "spares are not planned"),
    Parameter("spares_budgets", [], meaning="Budgets to compare; if empty, a series that suits the parts"),
    optional("max_spares_cost", "", 0, 1e15, "Most to spend on spares; it is one of the budgets", NO_LIMIT),
    assumed("base_availability", 0.95, "-", 0.3, 1, "Availability of a crane that never waits for a part"),
    assumed("rated_hours", 3000, "h/year", 100, 8760, "Working hours at which the list's rates hold"),
    assumed("wear_share", 0.8, "-", 0, 1, "Share of those failures that follow work and not the calendar"),
    assumed("failure_factor", 1, "-", 0.01, 100, "Factor on every failure rate"),
    assumed("holding_rate", 0.2, "-", 0, 1, "Yearly interest, storage and ageing of spares, over price"),
]
_BERTHS = [
    assumed("operating_hours", 8400, "h/year", 1000, 8760, "Hours in which the terminal works"),
    number("mooring_time", 3, "h", 0, 48, "Time to berth and to leave, together"),
    assumed("interference", 0.95, "-", 0.5, 1, "Factor on the rate of all cranes, for each further one"),
    assumed("handling_shape", 2, "-", 0.5, 100, "Erlang shape of the time at the berth; more is steadier"),
    number("simulated_ships", 10_000, "-", 0, 1_000_000, "Calls in the simulated check; 0 leaves it out"),
]
_CYCLE = [
    assumed("hoist_acceleration", 0.8, "m/s2", 0.05, 5, "Acceleration of the ropes"),
    assumed("closing_travel", 12, "m", 0, 60, "Rope wound to close or open the grab"),
    assumed("spotting_time", 5, "s", 0, 120, "Time to place the grab, in each cycle"),
    assumed("lower_hold_share", 0.35, "-", 0, 1, "Share of the cargo dug from the lower hold"),
    assumed("lower_hold_pace", 0.7, "-", 0.05, 1, "Rate in the lower hold, over the free-digging rate"),
    assumed("cleanup_share", 0.15, "-", 0, 1, "Share of the cargo that a loader must gather"),
    assumed("cleanup_pace", 0.35, "-", 0.01, 1, "Rate in cleaning up, over the free-digging rate"),
    assumed("max_cleanup_rate", 300, "t/h", 10, 10_000, "Most that a loader feeds to one crane"),
    assumed("time_efficiency", 0.9, "-", 0.1, 1, "Share of the time not lost to shifts and hatch changes"),
    optional(
        "through_ship_share",
        "-",
        0.05,
        1,
        "Through-ship over free-digging rate; replaces the stages of digging and time_efficiency",
        if_none="from the stages",
    ),
    assumed("drive_efficiency", 0.85, "-", 0.3, 1, "Efficiency from the supply to the ropes"),
    assumed("energy_factor", 2.5, "-", 1, 10, "Energy of a whole cycle, over that of lifting the load"),
]
_CRANES = [
    parameter
    for kind, (transfer, overlap, price, capacity, speed) in CRANE_TYPES.items()
    for parameter in (
        assumed(f"{kind}_transfer_time", transfer, "s", 1, 300, "Time of the swing or trolley run, one way"),
        assumed(f"{kind}_overlap", overlap, "-", 0, 1, "Share of the shorter motion made during the longer"),
        assumed(f"{kind}_price", price, "", 1, 1e12, f"Price of a known {kind} crane, from OpenTISim"),
        number(f"{kind}_priced_capacity", capacity, "t", 1, 300, "Capacity that the price is for"),
        assumed(f"{kind}_priced_speed", speed, "m/min", 10, 400, "Hoist speed that the price is for"),
    )
] + [
    assumed("drive_price_share", 0.25, "-", 0, 1, "Share of a crane's price that follows its power"),
    assumed("capacity_exponent", 0.6, "-", 0, 2, "Exponent of capacity in the price of the structure"),
    assumed("power_exponent", 0.8, "-", 0, 2, "Exponent of power in the price of the drives"),
]
_GRABS = [
    assumed("grab_base_mass", 2.4, "t", 0, 20, "Fixed part of a standard grab's mass, by Nemag's rule"),
    assumed("grab_mass_slope", 0.4, "-", 0.05, 3, "Further mass of a grab for each tonne that it holds"),
    *(
        parameter
        for kind, (factor, easy, hard) in GRAB_TYPES.items()
        for parameter in (
            assumed(f"{kind}_mass_factor", factor, "-", 0.2, 5, f"Factor on the mass of a {kind} grab"),
            assumed(f"{kind}_easy_fill", easy, "-", 0.1, 1, "Fill in easy digging, as of coal or grain"),
            assumed(f"{kind}_hard_fill", hard, "-", 0.1, 1, "Fill in hard digging, as of ores"),
        )
    ),
]
HOIST = [
    one_of("mechanism_group", "M8", MECHANISM_GROUPS, "Duty of the hoist"),
    assumed("rope_load_share", 0.33, "-", 0.05, 1, "Share of the crane's capacity on one closing rope"),
    assumed(
        "rope_breaking_factor", 0.356, "-", 0.2, 0.6, "Breaking force over grade times d²; 6x36, from memory"
    ),
    assumed("rope_grade", 1960, "MPa", 1000, 2500, "Strength of the rope's wires"),
    number("rope_step", 2, "mm", 0.1, 10, "Step to which rope diameters are rounded up"),
    assumed("max_rope_diameter", 56, "mm", 5, 200, "Thickest closing rope", NO_LIMIT),
    assumed("shaft_life", 2_000_000, "-", 100_000, 1e9, "Lifts that the drum shaft must last"),
    Parameter("shaft_loads", [1, 0.3], unit="-", meaning="Shaft loads over the rated pull", assumption=True),
    Parameter(
        "shaft_load_shares", [0.5, 0.5], unit="-", meaning="Share of turns at each load", assumption=True
    ),
    optional(
        "max_shaft_diameter", "mm", 20, 2000, "Thickest drum shaft, or that of a crane to check", NO_LIMIT
    ),
    number("shaft_step", 10, "mm", 0.1, 100, "Step to which shaft diameters are rounded up"),
    *(
        assumed(f"shaft_{name}", getattr(_SHAFT, name), unit, least, most, meaning)
        for name, unit, least, most, meaning in (
            ("tensile_strength", "MPa", 300, 2000, "Tensile strength of the shaft's steel"),
            ("yield_strength", "MPa", 150, 1800, "Yield strength of the shaft's steel"),
            ("endurance_ratio", "-", 0.2, 0.6, "Endurance limit of a specimen over the tensile strength"),
            ("notch_factor", "-", 1, 6, "Notch factor of the keyway or fit at the hub"),
            ("fatigue_safety", "-", 1, 5, "Safety factor on the endurance limit"),
            ("yield_safety", "-", 1, 5, "Safety factor on yield"),
            ("ropes", "-", 1, 8, "Ropes that wind on the drum"),
            ("hub_offset", "mm", 10, 2000, "Distance from the drum's hub to its bearing"),
            ("dynamic_factor", "-", 1, 3, "Dynamic factor on the rope pull"),
            ("torque_swing", "-", 0, 1, "Amplitude of the torque over its peak"),
            ("curve_cycles", "-", 1e4, 1e7, "Life at twice the endurance limit"),
        )
    ),
]
_COSTS = [
    number("interest_rate", 0.08, "-", 0, 0.5, "Yearly interest on capital"),
    number("ship_gap", 15, "m", 0, 100, "Quay beyond a ship's end"),
    number("quay_allowance", 1.1, "-", 1, 2, "Factor on the length of a quay of several berths"),
    number("quay_extra_height", 5.5, "m", 0, 30, "Height of the wall beyond the ship's draught"),
    number("quay_price", 5600, "", 0, 1e9, "Price of a square metre of the quay wall's face"),
    number("quay_mobilisation_share", 0.02, "-", 0, 1, "Cost of setting up the works, over the quay's price"),
    number("min_quay_mobilisation", 2_500_000, "", 0, 1e12, "Least cost of setting up the works"),
    number("quay_life", 50, "year", 1, 200, "Time over which the quay is paid for"),
    number("quay_upkeep", 0.02, "-", 0, 1, "Yearly maintenance and insurance of the quay, over its price"),
    number("crane_delivery_factor", 1.15, "-", 1, 3, "Price of an erected crane over its bare price"),
    assumed("crane_life", 25, "year", 1, 100, "Time over which a crane is paid for"),
    number("crane_upkeep", 0.03, "-", 0, 1, "Yearly maintenance and insurance of a crane, over its price"),
    assumed("grabs_per_crane", 2, "-", 1, 10, "Grabs for each crane, with those in reserve"),
    assumed("grab_price_per_tonne", 8000, "", 0, 1e9, "Price of a grab, for each tonne of its own mass"),
    assumed("grab_life", 8, "year", 1, 50, "Time over which a grab is paid for"),
    assumed("grab_upkeep", 0.1, "-", 0, 1, "Yearly maintenance of a grab, over its price"),
    number("conveyor_price", 1200, "", 0, 1e9, "Price of conveyors, for each t/h of free-digging rate"),
    number("conveyor_life", 10, "year", 1, 100, "Time over which the conveyors are paid for"),
    number("conveyor_upkeep", 0.11, "-", 0, 1, "Yearly maintenance and insurance, over the conveyors' price"),
    number("crew_per_crane", 3, "-", 0, 50, "Workers for a crane on each shift, with or without a ship"),
    number("wage", 16_750, "", 0, 1e9, "Cost of one worker for a year"),
    number("worker_hours", 1300, "h/year", 500, 4000, "Time that one worker is on shift"),
    number("energy_price", 0.1, "", 0, 1e6, "Price of a kWh"),
]
_GRADES = [
    one_of("cargo_state", "loose", ("loose", "lumpy", "frozen", "varied"), "State of the cargo in the hold"),
    one_of("lubrication", "regular", ("regular", "scant"), "Lubrication of the grabs' joints"),
    assumed("bush_load_share", 0.25, "-", 0.01, 2, "Load on one hinge bush, over the full grab's weight"),
    assumed("bush_diameter", 200, "mm", 20, 1000, "Diameter of a hinge bush"),
    assumed("bush_length", 250, "mm", 20, 1000, "Length of a hinge bush"),
]
_GROUPS = {
    "Cargo, traffic and ships": _BRIEF,
    "Equipment on offer": _ON_OFFER,
    "Availability and spares": _SPARES,
    "Berths": _BERTHS,
    "Work cycle": _CYCLE,
    "Crane types": _CRANES,
    "Grab types": _GRABS,
    "Ropes and drum shaft": HOIST,
    "Costs, in any one currency": _COSTS,
    "For the grades only": _GRADES,
}
PARAMETERS = grouped(_GROUPS)
