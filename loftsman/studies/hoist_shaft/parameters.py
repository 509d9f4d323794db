"""What a user may set in the hoist shaft study."""

from loftsman.models.port.drum_shaft import Shaft
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional, table_file

_USUAL = Shaft()


# These turn loads into stresses, so a spectrum of stresses has no use for them.
DRUM = [
    number("rope_pull", 80, "kN", 0.1, 5000, "Pull in one rope, at full load"),
    number("drum_diameter", 800, "mm", 50, 6000, "Diameter of the drum, to the middle of the rope"),
    number("ropes", _USUAL.ropes, "-", 1, 8, "Number of ropes that wind on the drum"),
    assumed("hub_offset", _USUAL.hub_offset, "mm", 0, 3000, "Distance from a bearing to the drum's hub"),
    assumed("dynamic_factor", _USUAL.dynamic_factor, "-", 1, 3, "Dynamic factor on the rope pull"),
    assumed(
        "torque_swing",
        _USUAL.torque_swing,
        "-",
        0,
        1,
        "Amplitude of the torque over its peak; 1 if it reverses",
    ),
]
_GROUPS = {
    "Duty": [
        table_file("spectrum", "A row for each step: load, stress or stress_range, and cycles or share"),
        optional(
            "required_life",
            "cycles",
            1,
            1e12,
            "Life in turns of the shaft",
            "the sum of the spectrum's cycles",
        ),
        optional("max_diameter", "mm", 5, 1500, "Thickest shaft that fits", NO_LIMIT),
    ],
    "The drum, for a spectrum of loads": DRUM,
    "For a spectrum of stresses": [
        optional(
            "stress_diameter", "mm", 5, 1500, "Diameter of the shaft that the stresses are for", "not given"
        ),
        one_of("stress_kind", "bending", ("bending", "torsion"), "Whether the stresses are normal or shear"),
    ],
    "The shaft": [
        table_file("steels", "A row for each steel, with its strengths and the price of a kg"),
        number(
            "shaft_length", 2500, "mm", 10, 20_000, "Length of the shaft, for the mass and the cost alone"
        ),
        number("diameter_step", 5, "mm", 0.5, 50, "Step between the diameters that are tried"),
        assumed("stress_concentration", 2.2, "-", 1, 6, "Stress concentration at the hub, with the finish"),
        assumed(
            "endurance_ratio",
            _USUAL.endurance_ratio,
            "-",
            0.2,
            0.6,
            "A polished specimen's limit over its tensile strength",
        ),
        assumed("fatigue_safety", _USUAL.fatigue_safety, "-", 1, 5, "Safety factor on the endurance limit"),
        assumed("yield_safety", _USUAL.yield_safety, "-", 1, 5, "Safety factor on the yield strength"),
        number("curve_cycles", round(_USUAL.curve_cycles), "cycles", 1e4, 1e7, "Life at twice the limit"),
    ],
}
PARAMETERS = grouped(_GROUPS)
