"""From a brief and a batch of sections to the girder's outputs."""

from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.port.box_girder import Box, Crane
from loftsman.optim.evaluators.outcome import DesignFailedError
from loftsman.optim.quantities import Output
from loftsman.rules.port import crane_girder as code
from loftsman.studies.declaring import as_outputs

OUTPUTS = [
    Output("mass", unit="kg", meaning="Mass of one girder with diaphragms, without fittings", headline=True),
    Output("depth", unit="mm", meaning="Depth over the flanges", headline=True),
    Output("life", unit="cycles", meaning="Full-load cycles that the weaker weld lasts", headline=True),
    Output("deflection", unit="mm", meaning="Deflection under the loaded trolley", headline=True),
    Output("frequency", unit="Hz", meaning="First vertical frequency, with the load on", headline=True),
    Output(
        "utilisation", unit="-", meaning="Highest demand over capacity of the eight checks", headline=True
    ),
    Output("governing_check", meaning="The check with the highest utilisation", headline=True, text=True),
    *as_outputs(
        [
            ("area", "cm2", "Area of the section"),
            ("inertia", "cm4", "Inertia for vertical bending"),
            ("side_inertia", "cm4", "Inertia for horizontal bending"),
            ("bending_moment", "kNm", "Vertical bending moment, with its factors"),
            ("side_moment", "kNm", "Horizontal bending moment, with its factors"),
            ("bending_stress", "MPa", "Stress at a corner, from both moments"),
            ("shear_stress", "MPa", "Shear stress in the web under the rail, with torsion"),
            ("web_stress", "MPa", "Bending with shear, each raised to allow for buckling"),
            ("design_strength", "MPa", "Yield strength over the material factor"),
            ("allowed_flange_stress", "MPa", "Design strength, reduced for buckling"),
            ("allowed_deflection", "mm", "Span over the deflection ratio"),
            ("flange_stress_range", "MPa", "Stress range in the flange, from the loaded trolley"),
            ("allowed_flange_stress_range", "MPa", "Range in the flange that lasts the required life"),
            ("wheel_stress_range", "MPa", "Stress range in the web under a wheel"),
            ("allowed_wheel_stress_range", "MPa", "Range under a wheel that lasts the required life"),
            ("web_slenderness", "-", "Web height over thickness"),
            ("required_width", "mm", "Least width for the span and the web height"),
            ("span_to_depth", "-", "Span over depth"),
        ]
    ),
]


def required_cycles(given: SimpleNamespace) -> float:
    return given.required_life or code.class_cycles(int(given.fatigue_class.removeprefix("S")))


def evaluate(**values: Any) -> dict[str, Numeric]:
    given = SimpleNamespace(**values)
    sizes = (given.web_height, given.width, given.web_thickness, given.flange_thickness)
    box = Box(*(np.asarray(size, float) for size in sizes))
    if np.any(box.width <= 2 * box.web_thickness):
        raise DesignFailedError("the two webs together are as thick as the box is wide. Widen it")
    crane = Crane(
        span=given.span * 1e3,
        wheelbase=given.wheelbase * 1e3,
        hoisted_mass=given.hoisted_mass * 1e3,
        trolley_mass=given.trolley_mass * 1e3,
        fittings=given.fittings_mass / 1e3,
    )
    plates = given.steel_density * 1e-6 * box.upright.area * crane.span
    # Equal areas are common, and round-off must not make one of them the lighter.
    mass = np.round((1 + given.diaphragm_mass_share) * plates, 6)
    stiffness = given.youngs_modulus * box.upright.inertia
    hoisting = code.hoisting_factor(int(given.hoisting_class.removeprefix("HC")), given.hoist_speed / 60)
    outputs = {
        "mass": mass,
        "depth": box.depth,
        "deflection": crane.deflection(stiffness),
        "allowed_deflection": crane.span / given.deflection_ratio,
        "frequency": crane.frequency(stiffness, mass),
        "area": box.upright.area / 1e2,
        "inertia": box.upright.inertia / 1e4,
        "side_inertia": box.sideways.inertia / 1e4,
        "web_slenderness": box.web_height / box.web_thickness,
        "required_width": np.maximum(
            crane.span / given.max_span_to_width, box.web_height / given.max_height_to_width
        ),
        "span_to_depth": crane.span / box.depth,
        **_strength(given, box, crane, hoisting, crane.line_load(mass)),
        **_fatigue(given, box, crane, hoisting),
    }
    used = np.array([code.utilisation(rule, values | outputs) for rule in code.GIRDER_RULES])
    names = np.array([rule.name for rule in code.GIRDER_RULES])
    return outputs | {"utilisation": used.max(axis=0), "governing_check": names[used.argmax(axis=0)]}


def _strength(
    given: SimpleNamespace, box: Box, crane: Crane, hoisting: float, weight: Numeric
) -> dict[str, Numeric]:
    wheel = given.load_factor * crane.wheel_load(hoisting, given.weight_factor)
    line = given.load_factor * given.weight_factor * weight
    moment = crane.moment(wheel, line)
    side_moment = given.load_factor * given.side_load_share * crane.moment(crane.wheel_load(), weight)
    bending = moment / box.upright.least_modulus + side_moment / box.sideways.least_modulus
    shear = crane.web_shear_stress(box, wheel, line)

    steel, web = given.yield_strength, box.web_height / box.web_thickness
    strength = steel / given.material_factor
    return {
        "bending_moment": moment / 1e6,
        "side_moment": side_moment / 1e6,
        "bending_stress": bending,
        "shear_stress": shear,
        "web_stress": np.hypot(
            bending / code.web_reduction(web, steel),
            np.sqrt(3) * shear / code.shear_reduction(web, steel, given.diaphragm_spacing),
        ),
        "design_strength": strength,
        "allowed_flange_stress": strength * code.flange_reduction(box.width / box.flange_thickness, steel),
    }


def _fatigue(given: SimpleNamespace, box: Box, crane: Crane, hoisting: float) -> dict[str, Numeric]:
    wheel = crane.wheel_load() * (1 + hoisting) / 2
    in_flange = crane.moment(wheel) / box.upright.least_modulus
    spread = given.wheel_contact + 2 * (given.rail_height + box.flange_thickness)
    in_web = wheel / (box.web_thickness * spread)
    diaphragm = given.diaphragm_weld_category / given.fatigue_factor
    rail, cycles = given.rail_weld_category / given.fatigue_factor, required_cycles(given)
    return {
        "life": np.minimum(
            code.weld_life(diaphragm, in_flange), code.weld_life(rail, in_web) / code.WHEEL_PASSES
        ),
        "flange_stress_range": in_flange,
        "allowed_flange_stress_range": code.weld_strength(diaphragm, cycles),
        "wheel_stress_range": in_web,
        "allowed_wheel_stress_range": code.weld_strength(rail, code.WHEEL_PASSES * cycles),
    }
