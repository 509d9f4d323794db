"""What a user gives of a web frame, beside its spans."""

from functools import partial

from loftsman.optim.quantities import Parameter
from loftsman.rules.structure.web_frame import LEVELS
from loftsman.studies.declaring import assumed, grouped, number, optional, table_file
from loftsman.studies.profiles import TEES_DEFAULT, profiles_parameter

_end = partial(Parameter, choices=("pinned", "clamped"), assumption=True)
_STEELS, _SAME_STEEL = ("MPa", 150, 1_000), "as yield_stress"

_FRAME = [
    table_file("table", "A row for each span, from the top down, with its plating and pressures"),
    profiles_parameter(TEES_DEFAULT),
    Parameter("levels", tuple(LEVELS), meaning="Checks to be passed", choices=tuple(LEVELS), several=True),
    number("frame_spacing", 2.0, "m", 0.3, 8, "Distance between web frames"),
    _end("top_end", "pinned", meaning="How the uppermost deck holds the frame"),
    _end("foot_end", "clamped", meaning="How the bottom structure holds the frame"),
]

_STEEL = [
    number("yield_stress", 315, *_STEELS, "Yield stress of the frame"),
    optional("flange_yield_stress", *_STEELS, "Yield stress of a flange in another steel", _SAME_STEEL),
    optional("plate_yield_stress", *_STEELS, "Yield stress of a shell in another steel", _SAME_STEEL),
    assumed("corrosion_addition", 0.5, "mm", 0, 6, "Thickness taken off web, flange and shell"),
    assumed("ice_corrosion_addition", 2.0, "mm", 0, 6, "Thickness taken off each in the ice belt"),
]

_FACTORS = [
    number("resistance_factor", 1.15, "-", 1, 2, "Partial safety factor on resistance"),
    number("material_factor", 1.02, "-", 1, 2, "Partial safety factor on the material"),
    assumed("still_water_factor", 1.0, "-", 1, 2, "Partial safety factor on still-water pressures"),
    assumed("wave_factor", 1.1, "-", 1, 2, "Partial safety factor on wave pressures"),
    assumed("bending_end_factor", 1.0, "-", 0.5, 2, "Factor on the section modulus that the formulas ask"),
    assumed("shear_end_factor", 1.0, "-", 0.5, 2, "Factor on the web area that the formulas ask"),
    number("plastic_ratio", 1.16, "-", 1, 2, "Plastic over elastic modulus, in the flooded and ice formulas"),
]

PARAMETERS = grouped({"Frame": _FRAME, "Steel": _STEEL, "Factors": _FACTORS})
