"""What a life-extension study is given."""

from loftsman.optim.quantities import Parameter
from loftsman.rules.structure.worn_hull import KEPT_SHARE, SAFETY_FACTOR
from loftsman.studies.declaring import assumed, grouped, number, one_of, optional, table_file
from loftsman.studies.life_extension.costs import REPAIRED_SHARE
from loftsman.studies.plates import plates_parameter
from loftsman.studies.profiles import profiles_parameter

# These hold for the example's section alone, so that no other ship is judged by them unawares.
EXAMPLE_SHIP = {
    "age": 24,
    "length": 104,
    "beam": 17.6,
    "depth": 9.2,
    "block_coefficient": 0.8,
    "docking_cost": 650_000,
    "running_cost": 1_900_000,
    "new_ship_price": 15_000_000,
}


_BY_RULE = "the least of the Common Structural Rules"
_GROUPS = {
    "The ship. With a section of your own, give her own particulars": [
        table_file("table", "A row for each strake or group of longitudinals, with its thicknesses"),
        one_of("section", "half", ("half", "whole"), "What the table lists"),
        number("wanted_life", 10, "year", 1, 40, "Further service, from the gauging"),
        optional("age", "year", 0, 100, "Age of the ship at the gauging"),
        optional("length", "m", 15, 500, "Rule length"),
        optional("beam", "m", 3, 100, "Moulded beam"),
        optional("depth", "m", 1, 45, "Moulded depth; needed for S7 and S11"),
        optional("block_coefficient", "-", 0.3, 1, "Block coefficient; needed for S7 and S11"),
        assumed("yield_stress", 235, "MPa", 200, 500, "Yield stress, where the table gives none"),
        profiles_parameter("bulb flats of EN 10067"),
    ],
    "Required strength": [
        optional("still_water_hogging", "kNm", 0, 1e8, "Hogging that the loading manual permits", _BY_RULE),
        optional(
            "still_water_sagging", "kNm", 0, 1e8, "Sagging that the manual permits, without sign", _BY_RULE
        ),
        optional("hogging_moment", "kNm", 100, 1e8, "Your own hogging moment, with waves, in place of S11"),
        optional("sagging_moment", "kNm", 100, 1e8, "Your own sagging moment, with waves, without sign"),
        optional("required_modulus", "m3", 0.001, 500, "Your own least modulus when worn, in place of S7"),
        assumed("safety_factor", SAFETY_FACTOR, "-", 1, 3, "Least limit moment over design moment"),
        assumed(
            "modulus_share", KEPT_SHARE, "-", 0.5, 1.5, "Share of S7's modulus that a worn hull must keep"
        ),
    ],
    "Wear": [
        assumed("allowed_wear", 0.25, "-", 0.05, 0.6, "Share of the thickness, where the table has no limit"),
        assumed("coating_life", 0, "year", 0, 25, "First years without wear; it raises the rates derived"),
        assumed("least_wear_rate", 0.02, "mm/year", 0, 1, "Floor of a rate derived from a reading"),
        assumed("wear_factor", 1, "-", 0, 5, "Future rates of wear over those of the table"),
    ],
    "Repairs": [
        one_of("repairs", "both", ("both", "strips", "renewals"), "Kinds of repair on offer"),
        plates_parameter("6 to 40 mm"),
        assumed("min_strip_width", 200, "mm", 50, 800, "Narrowest strip"),
        number("max_strip_width", 800, "mm", 50, 800, "Widest strip"),
        assumed("strip_width_step", 100, "mm", 10, 800, "Step between the widths of strip"),
        assumed("max_strip_ratio", 2, "-", 0.5, 5, "Thickest strip, over its plate's thickness as built"),
        optional(
            "repair_length",
            "m",
            1,
            500,
            "Length of each strip and renewal",
            f"{REPAIRED_SHARE} of the length",
        ),
    ],
    "Money": [
        assumed("renewal_price", 5_000, "USD/t", 1, 1e6, "Price of steel renewed"),
        assumed("strip_price", 3_500, "USD/t", 1, 1e6, "Price of strips fitted"),
        optional("docking_cost", "USD", 0, 1e10, "The rest of a class repair, beside this plan's steel"),
        optional("running_cost", "USD/year", 0, 1e10, "Running cost of the ship after a class repair"),
        optional("new_ship_price", "USD", 1, 1e10, "Price of a ship to replace her"),
        assumed("discount_rate", 0.08, "-", 0, 0.5, "Yearly interest on capital"),
        assumed("renovation_extra", 0.125, "-", 0, 2, "Cost beyond a class repair's; 0.05 to 0.2 in 2001"),
        assumed("conversion_share", 0.2, "-", 0, 1, "Cost over a new ship's price; 0.1 to 0.3 in 2001"),
        assumed("conversion_life", 15, "year", 1, 60, "Service after a conversion"),
        assumed("conversion_saving", 0.1, "-", 0, 1, "Share of the running cost that a conversion saves"),
        assumed("new_ship_life", 25, "year", 1, 60, "Service of a new ship"),
        assumed("new_ship_saving", 0.25, "-", 0, 1, "Share of the running cost that a new ship saves"),
    ],
    "For the grades, which follow practice as reported in 2001": [
        one_of(
            "wanted_change",
            "nothing",
            ("nothing", "capacity", "purpose", "wave_height", "recorded_age"),
            "What the owner wants changed",
        ),
        Parameter("international", True, meaning="Whether she makes international voyages"),
        Parameter("age_limited_ports", False, meaning="Whether her ports or shippers turn away old ships"),
        Parameter("class_transfer", False, meaning="Whether she is to enter the Russian Maritime Register"),
    ],
}
PARAMETERS = grouped(_GROUPS)
