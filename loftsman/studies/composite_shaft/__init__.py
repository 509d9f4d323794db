"""A filament-wound intermediate shaft: mass against outer diameter, beside the class rule's steel shaft."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

from loftsman.errors import InputError
from loftsman.optim.quantities import Integer, Parameter, Real, Validity, Variable
from loftsman.optim.study import Search, Study
from loftsman.rules.rule import Rule
from loftsman.rules.structure import shafting
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.composite_shaft.exhibits import NOT_COVERED, exhibits
from loftsman.studies.composite_shaft.model import OUTPUTS, design_torque, evaluate, steel_shaft
from loftsman.studies.composite_shaft.parameters import PARAMETERS
from loftsman.studies.composite_shaft.solving import solve
from loftsman.studies.declaring import as_designs, by_name

_PUBLISHED = by_name(PARAMETERS)
_NOTES = [
    "The ply and its safety factors default to those of one published example. They are no class "
    "requirement: a composite shaft is approved case by case, on tests of the real laminate.",
    "Torque, thrust and bending act together and stand still. Going astern reverses the thrust and loads the "
    "matrix in tension: check the design with a negative thrust and the astern torque.",
    "Each ply stress is held against its own allowable, with no interaction between them.",
]


def _variables(given: Mapping[str, Any]) -> list[Variable]:
    """Bounds that grow with the duty, so that rules and not bounds end the front."""
    steel = steel_shaft(given)
    size = steel.diameter * max(1, (given["required_rigidity"] or 0) / steel.rigidity) ** 0.25
    return [
        Real(
            "radius",
            round(0.2 * steel.diameter, 1),
            math.ceil(5 * size),
            unit="mm",
            meaning="Radius to the middle of the wall",
            synonyms=("mid-wall radius", "mean radius"),
            possible=(0, 50_000),
        ),
        Integer(
            "ply_pairs",
            1,
            math.ceil(0.2 * size / given["ply_thickness"]),
            unit="-",
            meaning="Pairs of plies, one at plus and one at minus the winding angle",
            possible=(0, 20_000),
        ),
        Integer(
            "winding_angle",
            30,
            60,
            unit="deg",
            meaning="Angle of the fibres to the axis",
            synonyms=("angle", "fibre angle", "ply angle"),
            possible=(0, 90),
        ),
    ]


def _rules(given: Mapping[str, Any]) -> Iterator[Rule]:
    yield from (*shafting.PLY_RULES, shafting.BUCKLING, shafting.THIN_WALL, shafting.WHIRLING)
    if given["thrust"] > 0:
        yield shafting.COLUMN_BUCKLING
    if given["required_rigidity"] != 0:
        yield shafting.rigidity_rule("required_rigidity" if given["required_rigidity"] else "steel_rigidity")
    if given["max_diameter"] is not None:
        yield Rule("max_diameter", "outer_diameter <= max_diameter", meaning="Room for the tube.")


def _remarks(given: Mapping[str, Any]) -> Iterator[str]:
    yield NOT_COVERED
    if given["design_torque"] is not None:
        yield (
            "design_torque replaces power. The steel shaft is sized for a rated torque of "
            f"{given['design_torque'] / given['torque_factor']:,.4g} kNm, which is that over torque_factor. "
            f"Whirling is still checked at the shaft_speed of {given['shaft_speed']:g} rpm."
        )
    kept = [name for name in ("thrust", "required_rigidity") if given[name] == _PUBLISHED[name]]
    if kept and not math.isclose(design_torque(given), design_torque(_PUBLISHED), rel_tol=0.01):
        yield (
            f"The torque is yours, but the published example still gives {' and '.join(kept)}. Set your own; "
            "required_rigidity=none asks for that of the steel shaft."
        )
    if given["steel_strength"] > (most := shafting.MOST_TENSILE_STRENGTH[given["steel_type"]]):
        yield f"The class formula counts only {most:g} MPa of the strength of {given['steel_type']} steel."


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    if given["modulus_across"] > given["modulus_along"]:
        raise InputError(
            f"modulus_across, {given['modulus_across']:,g} MPa, is above modulus_along, "
            f"{given['modulus_along']:,g} MPa. A ply is stiffest along its fibres: swap them, or correct one."
        )
    return Study(
        "composite-shaft",
        title=f"Composite shaft for {design_torque(given):,.5g} kNm",
        model=evaluate,
        vectorized=True,
        variables=_variables(given),
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass", "outer_diameter"],
        constraints=list(_rules(given)),
        validity=[
            Validity("winding_angle", 30, 60, "the lay-ups that the source examined"),
            Validity("radius_to_thickness", 10, 500, "the thin-wall formulas"),
        ],
        solve_exactly=solve,
        exhibits=exhibits,
        notes=_NOTES,
        remarks=list(_remarks(given)),
        search=Search(evaluations=5_000),
    )


_EXAMPLE_COLUMNS = ("name", "radius", "ply_pairs", "winding_angle")
_EXAMPLES = [
    ("Published: stiff enough", 335, 15, 45),
    ("Published: too soft", 150, 20, 45),
    ("Invented: slimmer", 290, 24, 45),
]
BLUEPRINT = Blueprint(PARAMETERS, _build, examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES))
