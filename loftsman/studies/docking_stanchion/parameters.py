"""The brief of a docking stanchion. The defaults are Manukhin and Popov's ship."""

from loftsman.optim.quantities import Parameter
from loftsman.studies.declaring import assumed, grouped, number
from loftsman.studies.profiles import TEES_DEFAULT, profiles_parameter

_DOCKING = [
    number("docking_weight", 31.36, "MN", 0.1, 1_000, "Weight of the ship in dock; 1,000 t is 9.81 MN"),
    number("keel_track_length", 94.5, "m", 5, 400, "Length of the line of keel blocks"),
    number("compartment_length", 13.6, "m", 1, 60, "Mean length of the two compartments beside the bulkhead"),
]

_BULKHEAD = [
    number("span", 4.3, "m", 0.5, 25, "Length of the stanchion, from its foot to a deck"),
    number("keel_web_area", 100, "cm2", 0, 2_000, "Area of the centre keel girder's web"),
    number("flat_keel_width", 1.32, "m", 0, 4, "Width of the flat keel, over which plating is credited"),
    number("lowest_strake_thickness", 6, "mm", 3, 60, "Thickness of the bulkhead's lowest strake"),
    number("mean_plate_thickness", 5.6, "mm", 3, 60, "Mean thickness of the bulkhead over the span"),
    number("stiffener_spacing", 0.545, "m", 0.2, 1.5, "Spacing of the bulkhead's vertical stiffeners"),
    number("stiffener_area", 22, "cm2", 1, 500, "Area of one bare stiffener"),
    assumed(
        "stiffener_inertia",
        2_480,
        "cm4",
        1,
        2_000_000,
        "Inertia of a stiffener, with plating of the spacing or a sixth of the span, whichever is less",
    ),
]

_METHOD = [
    profiles_parameter(TEES_DEFAULT),
    number("yield_stress", 260, "MPa", 150, 1_000, "Yield stress of stanchion, bulkhead and keel"),
    number("shear_yield_ratio", 0.5, "-", 0.3, 0.6, "Yield stress in shear over that in tension"),
    number("safety_factor", 1.5, "-", 1, 4, "Safety factor on the blocks' reaction; usually 1.5 to 2"),
    number("uneven_reaction_factor", 1.3, "-", 1, 4, "Peak reaction over the mean; usually 1.25 to 1.3"),
    number("top_force_ratio", 0.3, "-", 0, 1, "Axial force at the top over that at the foot"),
    Parameter("credit_bulkhead", True, meaning="Whether plating and stiffeners share the load"),
    assumed(
        "stiffener_share",
        1.0,
        "-",
        0,
        2,
        "Stresses in the first and second stiffener together, over the stanchion's",
    ),
]

OF_THE_SHIP = [*_DOCKING, *_BULKHEAD]
PARAMETERS = grouped({"Docking": _DOCKING, "Bulkhead": _BULKHEAD, "Steel and method": _METHOD})
