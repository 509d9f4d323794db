"""What a wound tube weighs and bears, and the steel shaft that it would replace."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.structure.laminate import Laminate, Ply, Tube
from loftsman.models.structure.section import SHEAR_MODULUS, STEEL_DENSITY
from loftsman.optim.quantities import Output
from loftsman.rules.structure import shafting

_KILOWATTS_PER_RPM = math.pi / 30  # in one kNm
_stress = partial(Output, unit="MPa")

OUTPUTS = (
    Output("mass", unit="kg", meaning="Mass of the tube, without end fittings", headline=True),
    Output("outer_diameter", unit="mm", meaning="Outer diameter of the tube", headline=True),
    Output(
        "inner_diameter", unit="mm", meaning="Bore of the tube, and diameter of the mandrel", headline=True
    ),
    Output("plies", unit="-", meaning="Number of plies in the wall", headline=True),
    Output("wall_thickness", unit="mm", meaning="Thickness of all the plies", headline=True),
    Output("radius_to_thickness", unit="-", meaning="Mid-wall radius over wall thickness"),
    Output("torque", unit="kNm", meaning="The design torque", headline=True),
    Output("rigidity", unit="MN m2", meaning="Rigidity in torsion, GJ", headline=True),
    Output("stiffness", unit="MN m/rad", meaning="Stiffness in torsion, GJ over the length"),
    Output("twist", unit="deg", meaning="Twist from end to end, under the design torque"),
    Output("buckling_torque", unit="kNm", meaning="Torque at which the wall buckles"),
    Output("buckling_thrust", unit="kN", meaning="Thrust at which the tube buckles, with pinned ends"),
    Output("whirling_speed", unit="rpm", meaning="First critical speed of the tube alone", headline=True),
    _stress("fibre_tension_stress", meaning="Greatest tension along the fibre"),
    _stress("fibre_compression_stress", meaning="Greatest compression along the fibre"),
    _stress("matrix_tension_stress", meaning="Greatest tension across the fibre"),
    _stress("matrix_compression_stress", meaning="Greatest compression across the fibre"),
    _stress("shear_stress", meaning="Greatest shear in the plane of a ply"),
    Output(
        "steel_diameter", unit="mm", meaning="Diameter of a steel shaft by the class formula", headline=True
    ),
    Output("steel_mass", unit="kg", meaning="Mass of the steel shaft, without flanges", headline=True),
    Output("steel_rigidity", unit="MN m2", meaning="GJ of the steel shaft", headline=True),
)


@dataclass(frozen=True)
class SteelShaft:
    """In the units of the outputs."""

    diameter: float
    bore_ratio: float
    length: float

    @property
    def mass(self) -> float:
        return math.pi / 4 * self.diameter**2 * (1 - self.bore_ratio**2) * self.length * STEEL_DENSITY / 1e3

    @property
    def rigidity(self) -> float:
        return SHEAR_MODULUS * math.pi / 32 * self.diameter**4 * (1 - self.bore_ratio**4) / 1e12


def design_torque(given: Mapping[str, Any]) -> float:
    rated = given["power"] / given["shaft_speed"] / _KILOWATTS_PER_RPM
    return given["design_torque"] or given["torque_factor"] * rated


def steel_shaft(given: Mapping[str, Any]) -> SteelShaft:
    """The class formula has its own margin, so it takes the rated torque."""
    diameter = shafting.steel_shaft_diameter(
        design_torque(given) / given["torque_factor"] * _KILOWATTS_PER_RPM,
        min(given["steel_strength"], shafting.MOST_TENSILE_STRENGTH[given["steel_type"]]),
        shafting.PLANT_FACTORS[given["plant"]],
        shafting.END_FACTORS[given["steel_ends"]],
        given["steel_bore_ratio"],
    )
    return SteelShaft(diameter, given["steel_bore_ratio"], given["length"])


def evaluate(**given: Any) -> dict[str, Numeric]:
    ply = Ply(given["modulus_along"], given["modulus_across"], given["shear_modulus"], given["poisson_ratio"])
    radius, plies = given["radius"], 2 * given["ply_pairs"]
    thickness = plies * given["ply_thickness"]
    tube = Tube(Laminate(ply, given["winding_angle"]), radius, thickness)
    torque, steel, rigidity = design_torque(given), steel_shaft(given), tube.rigidity / 1e12
    length = given["length"] * 1e3
    sides = [
        tube.ply_stresses(torque * 1e6, -given["thrust"] * 1e3, side * given["bending_moment"] * 1e6)
        for side in (1, -1)
    ]
    fibre, matrix, shear = np.concatenate(sides, axis=1)
    return {
        "mass": tube.area * given["length"] * given["density"] / 1e6,
        "outer_diameter": 2 * radius + thickness,
        "inner_diameter": 2 * radius - thickness,
        "plies": plies,
        "wall_thickness": thickness,
        "radius_to_thickness": radius / thickness,
        "torque": torque,
        "rigidity": rigidity,
        "stiffness": rigidity / given["length"],
        "twist": np.degrees(torque / 1e3 * given["length"] / rigidity),
        "buckling_torque": tube.buckling_torque(length) / 1e6,
        "buckling_thrust": tube.buckling_thrust(length) / 1e3,
        "whirling_speed": 60 * tube.bending_frequency(length, given["density"] / 1e12, given["thrust"] * 1e3),
        "fibre_tension_stress": fibre.max(axis=0, initial=0),
        "fibre_compression_stress": (-fibre).max(axis=0, initial=0),
        "matrix_tension_stress": matrix.max(axis=0, initial=0),
        "matrix_compression_stress": (-matrix).max(axis=0, initial=0),
        "shear_stress": np.abs(shear).max(axis=0),
        "steel_diameter": steel.diameter,
        "steel_mass": steel.mass,
        "steel_rigidity": steel.rigidity,
    }
