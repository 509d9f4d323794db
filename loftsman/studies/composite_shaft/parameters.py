"""The brief of a composite shaft. The defaults are the published example, a chemical tanker."""

from loftsman.rules.structure.shafting import END_FACTORS, MOST_TENSILE_STRENGTH, PLANT_FACTORS
from loftsman.studies.declaring import NO_LIMIT, assumed, grouped, number, one_of, optional

_MODULI, _STRENGTHS, _SAFETY = ("MPa", 500, 1e6), ("MPa", 5, 10_000), ("-", 1, 20)

_DUTY = [
    number("power", 3360, "kW", 10, 100_000, "Rated power through the shaft"),
    number("shaft_speed", 200, "rpm", 20, 6_000, "Speed of the shaft at its rated power"),
    number("torque_factor", 1.5, "-", 1, 10, "Design torque over rated torque"),
    optional(
        "design_torque",
        "kNm",
        0.05,
        30_000,
        "Torque with torque_factor in it; replaces power",
        "from power and shaft_speed",
    ),
    number("thrust", 500.1, "kN", -20_000, 20_000, "Axial force; negative in tension"),
    number("bending_moment", 0, "kNm", 0, 10_000, "Bending moment from alignment and weight"),
    number("length", 2.8, "m", 0.3, 30, "Length of the tube between its end fittings"),
    number(
        "required_rigidity",
        77.4,
        "MN m2",
        0,
        20_000,
        "Least GJ, which is the stiffness in MN m/rad times the length; 0 for no limit",
        "that of the steel shaft",
    ),
    optional("max_diameter", "mm", 20, 6_000, "Greatest outer diameter of the tube", NO_LIMIT),
]

_PLY = [
    number("ply_thickness", 0.4545, "mm", 0.05, 5, "Thickness of one cured ply"),
    number("density", 1320, "kg/m3", 800, 4_000, "Density of the cured laminate"),
    number("modulus_along", 94_000, *_MODULI, "Modulus along the fibre, E1"),
    number("modulus_across", 8_600, *_MODULI, "Modulus across the fibre, E2"),
    number("shear_modulus", 4_700, *_MODULI, "Shear modulus in the plane of the ply, G12"),
    number("poisson_ratio", 0.279, "-", 0, 0.5, "Major Poisson ratio, nu12"),
    number("fibre_tension_strength", 1600, *_STRENGTHS, "Strength in tension along the fibre, Xt"),
    number("fibre_compression_strength", 550, *_STRENGTHS, "Strength in compression along the fibre, Xc"),
    number("matrix_tension_strength", 29, *_STRENGTHS, "Strength in tension across the fibre, Yt"),
    number("matrix_compression_strength", 100, *_STRENGTHS, "Strength in compression across the fibre, Yc"),
    number("shear_strength", 60, *_STRENGTHS, "Strength in shear in the plane of the ply, S12"),
]

_FACTORS = [
    number("fibre_tension_safety", 3.0, *_SAFETY, "Safety factor on tension along the fibre"),
    number("fibre_compression_safety", 3.0, *_SAFETY, "Safety factor on compression along the fibre"),
    number("matrix_tension_safety", 1.5, *_SAFETY, "Safety factor on tension across the fibre"),
    number("matrix_compression_safety", 3.0, *_SAFETY, "Safety factor on compression across the fibre"),
    number("shear_safety", 1.5, *_SAFETY, "Safety factor on shear in the ply"),
    number("buckling_safety", 3.0, *_SAFETY, "Safety factor on the buckling torque and thrust"),
    assumed("whirling_safety", 1.3, *_SAFETY, "Least whirling speed over shaft_speed"),
]

_STEEL = [
    assumed("steel_strength", 600, "MPa", 400, 1_500, "Tensile strength of the steel"),
    one_of("steel_type", "carbon", MOST_TENSILE_STRENGTH, "Kind of steel; it caps the strength that counts"),
    one_of("steel_ends", "flanges", END_FACTORS, "The feature that weakens the steel shaft most"),
    number("steel_bore_ratio", 0, "-", 0, 0.8, "Bore of the steel shaft over its outer diameter"),
    one_of("plant", "diesel", PLANT_FACTORS, "What drives the shaft"),
]

PARAMETERS = grouped(
    {"Duty": _DUTY, "Ply": _PLY, "Safety factors": _FACTORS, "The steel shaft beside it": _STEEL}
)
