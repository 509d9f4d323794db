"""Every value that the midship section study takes as given."""

from loftsman.optim.quantities import Parameter
from loftsman.rules.structure.polar import CLASSES
from loftsman.studies.declaring import assumed, grouped, number, one_of, optional
from loftsman.studies.plates import plates_parameter
from loftsman.studies.profiles import profiles_parameter
from loftsman.studies.ship_from_run import ship_parameter

STEELS = {"A": 235, "AH32": 315, "AH36": 355, "AH40": 390}  # by strength; toughness is not chosen
KAMSARMAX = {"length": 225, "beam": 32.26, "depth": 20, "draught": 14.4, "block_coefficient": 0.87}


def _particular(name: str, unit: str, low: float, high: float, meaning: str) -> Parameter:
    return number(name, None, unit, low, high, meaning, if_none=f"the run's, or {KAMSARMAX[name]:g}")


def _usual(name: str, unit: str, low: float, high: float, meaning: str, if_none: str) -> Parameter:
    return assumed(name, None, unit, low, high, meaning, if_none=if_none)


_SECTION = [
    one_of("section", "bulk_carrier", ("bulk_carrier", "box"), "Kind of section"),
    ship_parameter("the particulars below"),
    one_of("polar_class", "none", ("none", *CLASSES), "Class of the ice belt"),
]
_PARTICULARS = [
    _particular("length", "m", 1, 1000, "Length between perpendiculars, taken as the rule length"),
    _particular("beam", "m", 1, 200, "Moulded beam"),
    _particular("depth", "m", 1, 100, "Moulded depth at side"),
    _particular("draught", "m", 1, 100, "Scantling draught"),
    _particular("block_coefficient", "-", 0.3, 1, "Block coefficient at the scantling draught"),
    Parameter(
        "side",
        None,
        meaning="Side of a bulk carrier's holds",
        choices=("single", "double"),
        if_none="the run's, or single",
    ),
]
_ARRANGEMENT = [
    _usual("double_bottom_height", "m", 0.6, 6, "Height of the double bottom", "beam / 18; a box, beam / 15"),
    _usual("bilge_radius", "m", 0.3, 8, "Radius of the bilge", "beam / 18"),
    _usual("camber", "m", 0, 3, "Rise of the deck, to the hatch side or a box's centre", "beam / 55"),
    _usual("double_side_width", "m", 0.6, 10, "Width of a double side", "beam / 27; a box, beam / 15"),
    _usual("hopper_width", "m", 0.5, 30, "Width from the shell to the foot of the hopper", "0.14 beam"),
    assumed("hopper_angle", 45, "deg", 20, 70, "Slope of the hopper"),
    _usual("hatch_width", "m", 1, 100, "Width of the hatch opening", "0.47 beam"),
    assumed("topside_angle", 30, "deg", 10, 60, "Slope of the topside tank's bottom"),
    _usual(
        "hold_length",
        "m",
        5,
        80,
        "Length of a hold or cargo tank",
        "26 m, at most length / 5; a box, 0.15 length",
    ),
    optional(
        "side_girders",
        "-",
        1,
        12,
        "Double-bottom girders on each side, with the outermost",
        if_none="the fewest that the rule allows",
    ),
    assumed("max_frame_spacing", 1000, "mm", 300, 2000, "Widest spacing of the hold frames of a single side"),
    Parameter("centre_bulkhead", True, meaning="Whether a box has a bulkhead on its centreline"),
]
_LOADS = [
    _usual("hogging_moment", "kNm", 0, 1e8, "Still-water hogging moment", "the rules' least"),
    _usual("sagging_moment", "kNm", 0, 1e8, "Still-water sagging moment, without sign", "the rules' least"),
    _usual("shear_force", "kN", 0, 1e7, "Still-water shear force", "from the cargo of a hold"),
    one_of(
        "loading",
        "alternate",
        ("alternate", "homogeneous"),
        "Whether a bulk carrier may sail with every other hold empty",
    ),
    _usual("hold_cargo", "t", 100, 2e5, "Most dense cargo in a bulk hold", "from displacement and loading"),
    _usual("cargo_density", "t/m3", 0.5, 5, "Density of the densest cargo", "3; a box's liquid, 1.025"),
    assumed("angle_of_repose", 30, "deg", 10, 50, "Angle of repose of the bulk cargo"),
    _usual("grab_mass", "t", 0, 100, "Mass of an empty grab", "20, 30 from 200 m, 35 from 250 m"),
    _usual("ballast_draught", "m", 0.5, 50, "Least draught amidships at sea", "0.45 draught"),
    number("owner_extra", 0, "mm", 0, 5, "Added to every corrosion addition, and so to the net rules only"),
]
_STOCK = [
    Parameter("steels", ("A", "AH32", "AH36"), meaning="Steels to use", choices=tuple(STEELS), several=True),
    profiles_parameter("bulb flats, and invented flat bars and welded tees"),
    plates_parameter("even steps"),
    number("plate_step", 0.5, "mm", 0.1, 5, "Step of thickness from 6 mm, without a table of plates"),
    number("thickest_plate", 50, "mm", 8, 100, "Thickest plate, without a table of plates"),
]
_COST = [
    *(
        assumed(f"price_{steel.lower()}", price, "USD/t", 0, 50_000, f"Price of plate of steel {steel}")
        for steel, price in zip(STEELS, (700, 750, 790, 880), strict=True)
    ),
    assumed("profile_surcharge", 150, "USD/t", 0, 50_000, "Extra for rolled or welded profiles"),
    assumed("labour_rate", 35, "USD/h", 0, 1000, "Cost of an hour, with overheads"),
    assumed("handling_hours", 5, "h/t", 0, 200, "Cutting, forming, moving and erecting"),
    assumed("fillet_hours", 1.1, "h/m", 0, 50, "Fitting and welding a stiffener or web, on both sides"),
    assumed("butt_hours", 0.1, "h/(m mm)", 0, 5, "Welding a seam or butt, for each mm of thickness"),
    assumed("joint_hours", 2.5, "h", 0, 50, "A longitudinal's passage through a web, or a frame's bracket"),
]
_MASS = [
    assumed("web_allowance", 0.2, "-", 0, 1, "Brackets, collars and stiffening on transverse members"),
    assumed("length_share", 0.9, "-", 0.5, 1, "Mean mass of a metre of hull over that amidships"),
    _usual("steel_estimate", "t", 100, 5e5, "Hull steel to compare with", "the run's, or Watson's formula"),
]
_GROUPS = {
    "Section": _SECTION,
    "Particulars": _PARTICULARS,
    "Arrangement": _ARRANGEMENT,
    "Loads": _LOADS,
    "Stock": _STOCK,
    "Cost": _COST,
    "Mass": _MASS,
}
PARAMETERS = grouped(_GROUPS)
