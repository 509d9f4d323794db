"""The box girder of a double-girder overhead or gantry crane."""

from collections.abc import Sequence, Set
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.optim.grid_front import grid_front
from loftsman.optim.quantities import Parameter, Validity
from loftsman.optim.study import Study
from loftsman.rules.port.crane_girder import GIRDER_RULES
from loftsman.rules.rule import Rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.crane_girder.exhibits import exhibits
from loftsman.studies.crane_girder.model import OUTPUTS, evaluate, required_cycles
from loftsman.studies.crane_girder.parameters import PARAMETERS
from loftsman.studies.crane_girder.sizes import variables
from loftsman.studies.declaring import as_designs, by_name

_LIMITS = [
    Rule("max_depth", "depth <= max_depth", meaning="The girder fits the headroom."),
    Rule("max_mass", "mass <= max_mass", meaning="Most that one girder may weigh."),
]
_BEAM_THEORY = Validity(
    "span_to_depth",
    8,
    60,
    "beam theory",
    consequence="the formulas hold from 8 to 60. A deeper girder also sags in shear, which is left out",
)
_NOTES = [
    "A concept design of one of the two girders. It proves no compliance with a crane standard.",
    "Not checked: the web's buckling under a wheel, wind, skewing, buffers, legs, cantilevers and the ends.",
    "The section is constant and has no longitudinal stiffeners. The greatest shear is taken together with "
    "the greatest moment, which errs on the safe side.",
    "Life is in full-load cycles, on a fatigue curve without a knee: past 5 million it is understated.",
    "The frequency is that of the girder on rigid ropes and supports. Their stretch lowers it.",
    "An exact solution tries every section on offer, but stores and counts only those of the front.",
]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = SimpleNamespace(**by_name(parameters))
    if given.wheelbase > given.span / 2:
        raise InputError(
            f"wheelbase, {given.wheelbase:g} m, is more than half the span of {given.span:g} m, "
            "which the formulas do not cover. Shorten it."
        )
    source = "required_life" if given.required_life else f"class {given.fatigue_class}"
    return Study(
        "crane-girder",
        title=f"Crane girder for {given.hoisted_mass:g} t over {given.span:g} m",
        model=evaluate,
        vectorized=True,
        variables=variables(given),
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass", "depth"],
        constraints=[*GIRDER_RULES, *(rule for rule in _LIMITS if getattr(given, rule.name) is not None)],
        validity=[_BEAM_THEORY],
        solve_exactly=grid_front,
        exhibits=exhibits,
        notes=[*_NOTES, f"The welds must last {required_cycles(given):,.0f} full-load cycles, by {source}."],
    )


_EXAMPLE_COLUMNS = ("name", "web_height", "width", "web_thickness", "flange_thickness")
_EXAMPLES = [
    ("Invented: light", 1300, 750, 8, 14),
    ("Invented: shallow", 950, 1000, 8, 22),
    ("Invented: too thin", 1200, 600, 6, 12),
]
BLUEPRINT = Blueprint(PARAMETERS, _build, examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES))
