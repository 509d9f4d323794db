"""What a user may set in the crane girder study."""

from loftsman.models.structure.section import STEEL_DENSITY
from loftsman.optim.quantities import Parameter
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional

_BY_SPAN = "follows the span"
_GROUPS = {
    "The crane": [
        number("span", 28, "m", 4, 80, "Span between the end carriages"),
        number("hoisted_mass", 32, "t", 0.5, 600, "The load with its hook block, grab or spreader"),
        assumed("trolley_mass", 9, "t", 0, 300, "Mass of the whole trolley, on both girders"),
        assumed("wheelbase", 3, "m", 0.3, 15, "Distance between the trolley's two wheels on one girder"),
        assumed("rail_height", 100, "mm", 10, 250, "Height of the rail, which spreads a wheel's load"),
        assumed("fittings_mass", 120, "kg/m", 0, 2000, "Rail, walkway and cables on one girder"),
        number("hoist_speed", 30, "m/min", 1, 200, "Steady speed of hoisting"),
        one_of("hoisting_class", "HC3", ("HC1", "HC2", "HC3", "HC4"), "Class of EN 1991-3; HC1 is gentlest"),
    ],
    "Requirements": [
        one_of(
            "fatigue_class",
            "S6",
            (f"S{step}" for step in range(10)),
            "Class of EN 1991-3; S6 is a million full-load cycles, and each doubles the last",
        ),
        optional(
            "required_life", "cycles", 1e4, 1e8, "Life in full-load cycles", "that of the fatigue class"
        ),
        assumed("deflection_ratio", 750, "-", 200, 3000, "Least span over the deflection under the trolley"),
        assumed("min_frequency", 2, "Hz", 0.1, 20, "Least vertical frequency with the load on"),
        optional("max_depth", "mm", 200, 8000, "Greatest depth over the flanges", NO_LIMIT),
        optional("max_mass", "kg", 100, 1e6, "Greatest mass of one girder", NO_LIMIT),
    ],
    "Sizes on offer": [
        Parameter("web_thicknesses", [6, 8, 10, 12, 14, 16], unit="mm", meaning="Plates for the webs"),
        Parameter(
            "flange_thicknesses",
            [8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40],
            unit="mm",
            meaning="Plates for the flanges",
        ),
        optional("min_web_height", "mm", 200, 8000, "Lowest web", _BY_SPAN),
        optional("max_web_height", "mm", 200, 8000, "Highest web", _BY_SPAN),
        optional("min_width", "mm", 150, 4000, "Narrowest box", _BY_SPAN),
        optional("max_width", "mm", 150, 4000, "Widest box", _BY_SPAN),
        number("size_step", 50, "mm", 5, 500, "Step of the web height and the width"),
    ],
    "Steel and welds": [
        number("yield_strength", 355, "MPa", 200, 700, "Yield strength of the thickest plate"),
        number("youngs_modulus", 210_000, "MPa", 180_000, 220_000, "Young's modulus of the steel"),
        number("steel_density", STEEL_DENSITY, "t/m3", 7.5, 8.2, "Density of the steel"),
        assumed("diaphragm_weld_category", 80, "MPa", 36, 160, "Stress range that lasts 2 million cycles"),
        assumed(
            "rail_weld_category", 71, "MPa", 36, 160, "Weld category under the rail; 36 for fillet welds"
        ),
    ],
    "Factors and proportions": [
        assumed("load_factor", 1.35, "-", 1, 2, "Partial factor on all loads, for strength"),
        assumed("weight_factor", 1.1, "-", 1, 1.5, "Dynamic factor on the trolley and the girder"),
        assumed("material_factor", 1.1, "-", 1, 2, "Partial factor on the yield strength"),
        assumed("fatigue_factor", 1.15, "-", 1, 2, "Partial factor on the strength of welds"),
        assumed("side_load_share", 0.1, "-", 0, 0.5, "Horizontal load over the weights"),
        assumed("diaphragm_mass_share", 0.1, "-", 0, 0.5, "Diaphragms and welds over the four plates"),
        assumed("diaphragm_spacing", 1.5, "-", 0.5, 5, "Spacing of the diaphragms, over the web height"),
        assumed("wheel_contact", 50, "mm", 0, 200, "Length over which a wheel bears on the rail"),
        assumed("max_web_slenderness", 180, "-", 40, 300, "Greatest web height over thickness"),
        assumed("max_span_to_width", 60, "-", 20, 100, "Greatest span over width"),
        assumed("max_height_to_width", 3, "-", 1, 6, "Greatest web height over width"),
    ],
}
PARAMETERS = grouped(_GROUPS)
