"""The brief of a ro-ro deck. The defaults are the published example."""

from loftsman.optim.quantities import Parameter
from loftsman.rules.structure.hull_girder import MATERIAL_FACTORS
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional, table_file
from loftsman.studies.plates import plates_parameter

_METHOD = [
    one_of(
        "sizing",
        "grillage",
        ("grillage", "formulas"),
        "With grillage every design must pass the grillage; with formulas it only reports",
    ),
]

_DECK = [
    number("breadth", 19.2, "m", 4, 45, "Span of the transverses, from side to side"),
    number("length", 64.4, "m", 4, 250, "Length of the deck between the bulkheads"),
    number("transverse_spacing", 1.4, "m", 0.5, 5, "Distance from one transverse to the next"),
    one_of("girders", 8, range(1, 17), "Number of girders, placed about the centreline", "-"),
    number("girder_spacing", 2.1, "m", 0.5, 20, "Distance from one girder to the next", "evenly spread"),
    number("plating_thickness", 14, "mm", 4, 40, "Thickness of the deck plating, which is not sized here"),
    assumed("deck_height", 6, "m", 1.8, 20, "Height from the deck below to the top of this one"),
    optional("min_headroom", "m", 1, 20, "Least clear height under the unloaded framing", NO_LIMIT),
    optional(
        "max_deflection",
        "mm",
        1,
        1_000,
        "Greatest deflection of a lone transverse and, with sizing=grillage, of the grillage",
        NO_LIMIT,
    ),
]

_LOADS = [
    number("deck_load", 24.5, "kPa", 0.5, 300, "Uniform load, with any own weight and motion in it"),
    table_file("vehicles", "A row for each wheel or point load", "a fork-lift with 60 t on its front axle"),
    number("dynamic_factor", 1.0, "-", 0, 3, "Factor on every wheel and point load; 0 leaves them out"),
    number("load_with_vehicles", 0, "kPa", 0, 300, "Uniform load that acts together with each vehicle"),
]

_STRENGTH = [
    one_of("yield_stress", 390, MATERIAL_FACTORS, "Yield stress of the framing", "MPa"),
    number("allowable_factor", 0.65, "-", 0.2, 1, "Allowable stress times the material factor, over 235 MPa"),
    number("wear_allowance", 1.56, "mm", 0, 6, "Thickness taken off plating, web and flange for stresses"),
    number("girder_moment_divisor", 15, "-", 4, 100, "A girder's moment is q B² over it; usually 14 to 16"),
    number("girder_plating_share", 0.7, "-", 0.1, 1, "Plating that acts with a girder, over their spacing"),
    number("bulkhead_plating", 900, "mm", 100, 5_000, "Breadth of plating that acts with a girder's end"),
    number("end_zone", 7, "m", 0, 30, "Reach of a girder's strengthened ends, which are reported apart"),
]

_STOCK = [
    plates_parameter("8 to 40 mm by 1"),
    assumed("max_web_thickness", 24, "mm", 3, 100, "Thickest web; thicker plates serve only as flanges"),
    Parameter(
        "web_heights", list(range(200, 1501, 50)), unit="mm", meaning="Heights to try, clear of the flange"
    ),
    Parameter("flange_widths", list(range(100, 501, 10)), unit="mm", meaning="Widths of flange to try"),
]

_PROPORTIONS = [
    assumed("max_web_slenderness", 60, "-", 10, 200, "Greatest height of a web over its thickness"),
    assumed("max_flange_slenderness", 20, "-", 4, 50, "Greatest whole width of a flange over its thickness"),
    assumed("max_flange_to_web", 3, "-", 1, 10, "Greatest thickness of a flange over that of its web"),
]

PARAMETERS = grouped(
    {
        "Method": _METHOD,
        "Deck": _DECK,
        "Loads": _LOADS,
        "Strength": _STRENGTH,
        "Sizes to choose from": _STOCK,
        "Proportions": _PROPORTIONS,
    }
)
