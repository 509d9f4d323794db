"""Every value that the propulsion study takes as given."""

from loftsman.optim.quantities import Parameter
from loftsman.studies.declaring import assumed, grouped, number, optional, table_file
from loftsman.studies.ship_from_run import ship_parameter

# What is left open and does not come from a bulk-carrier run.
USUAL = {"sea_margin": 0.15, "engine_load": 0.9, "power_factor": 1.0, "shaft_efficiency": 0.98}


def _usual(name: str, low: float, high: float, meaning: str) -> Parameter:
    return assumed(name, None, "-", low, high, meaning, if_none=f"the run's, or else {USUAL[name]:g}")


_HERS = "the run's or the example's"
_SHIP = [
    table_file("resistance_curve", "Table of calm-water resistance or effective power against speed"),
    ship_parameter("the ship of the resistance curve"),
    optional("speed", "kn", 3, 50, "Service speed", if_none=_HERS),
    optional("draught", "m", 1.5, 30, "Draught of the resistance curve", if_none=_HERS),
    optional(
        "block_coefficient", "-", 0.4, 0.95, "Fullness, for the wake and thrust deduction", if_none=_HERS
    ),
    table_file("engines", "Table of engines with their layout fields"),
]
_PROPELLER = [
    number("single_diameter_ratio", 0.65, "-", 0.35, 1, "Greatest diameter over draught with one shaft"),
    number("twin_diameter_ratio", 0.6, "-", 0.35, 1, "Greatest diameter over draught with two shafts"),
    optional(
        "max_diameter", "m", 0.5, 20, "Greatest diameter", if_none="what a run's ship covers in ballast"
    ),
]
_FACTORS = [
    *(
        assumed(f"{kind}_{name}", None, "-", low, high, f"{meaning} with {shafts}", if_none="estimated")
        for kind, shafts in (("single", "one shaft"), ("twin", "two shafts"))
        for name, low, high, meaning in (
            ("wake", -0.1, 0.6, "Wake fraction"),
            ("thrust_deduction", 0, 0.4, "Thrust deduction"),
            ("rotative_efficiency", 0.85, 1.15, "Relative rotative efficiency"),
        )
    ),
    assumed("twin_appendage_drag", 0.04, "-", -0.2, 0.5, "Share of resistance that two shafts add"),
    _usual("power_factor", 0.3, 2, "Power needed over that predicted"),
    _usual("shaft_efficiency", 0.85, 1, "Power at the propeller over that of the engine"),
]
_UNCERTAINTY = [
    assumed("wake_uncertainty", 0.03, "-", 0, 0.15, "Error either way in twin_wake, against one shaft's"),
    assumed("thrust_deduction_uncertainty", 0.02, "-", 0, 0.15, "Error either way in twin_thrust_deduction"),
    assumed("appendage_drag_uncertainty", 0.02, "-", 0, 0.15, "Error either way in twin_appendage_drag"),
]
_RATING = [
    _usual("sea_margin", 0, 1, "Power added for weather and fouling"),
    _usual("engine_load", 0.4, 1, "Greatest share of the rating used in service: 1 less the engine margin"),
    assumed("min_engine_load", 0.5, "-", 0.1, 1, "Least share of the rating used in service"),
    assumed("light_running_margin", 0.05, "-", 0, 0.15, "Rpm on trials above the layout curve's"),
    optional("min_power", "kW", 0, 300_000, "Least installed power", if_none="the run's, or no limit"),
    assumed("part_load_saving", 0.025, "-", 0, 0.1, "Consumption saved at 70 % of the rating"),
    assumed("service_sfc_factor", 1.05, "-", 1, 1.5, "Fuel burnt in service over that on the test bed"),
]
_COST = [
    assumed("engine_price", 11_000, "USD/t", 0, 200_000, "Price of an engine that has none in the table"),
    assumed("shaft_line_price", 900_000, "USD", 0, 1e8, "Price of each shaft with its propeller and rudder"),
    assumed("fuel_price", 580, "USD/t", 0, 10_000, "Price of fuel"),
    assumed("sea_days", 250, "day", 1, 366, "Days under way in a year"),
    number("life", 15, "year", 1, 60, "Years of fuel that are counted"),
    number("interest_rate", 0, "-", 0, 0.5, "Rate at which later years' fuel is discounted"),
]

PARAMETERS = grouped(
    {
        "Ship and engines": _SHIP,
        "Room for the propeller": _PROPELLER,
        "Propulsion factors": _FACTORS,
        "Uncertainty, for the changeover speed only": _UNCERTAINTY,
        "Margins and consumption": _RATING,
        "Cost": _COST,
    }
)
