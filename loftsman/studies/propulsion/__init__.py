"""One shaft or two, the propeller and a low-speed engine, chosen together."""

import math
from collections.abc import Mapping, Sequence, Set
from typing import Any

from loftsman.models.ship.propeller import AREA_RATIO_RANGE, PITCH_RATIO_RANGE
from loftsman.optim.quantities import Choice, Integer, Parameter, Real, Validity, Variable
from loftsman.optim.study import Search, Study
from loftsman.rules.rule import Rule
from loftsman.rules.ship.propulsion import ENGINE_MARGIN, FIELD_RULES, LEAST_LOAD, PROPELLER_RULES
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import as_designs, by_name
from loftsman.studies.propulsion.brief import FILES, curve_for, settled
from loftsman.studies.propulsion.changeover_exhibits import CHANGEOVER_FILE
from loftsman.studies.propulsion.engines import Engines, read_engines
from loftsman.studies.propulsion.exhibits import exhibits
from loftsman.studies.propulsion.matching import search_plants
from loftsman.studies.propulsion.model import Plant
from loftsman.studies.propulsion.outputs import OUTPUTS
from loftsman.studies.propulsion.parameters import PARAMETERS

_OWN_LIMITS = [
    Rule("max_diameter", "propeller_diameter <= max_diameter", meaning="The propeller is covered and fits."),
    Rule("min_power", "installed_power >= min_power", meaning="She keeps her least installed power."),
]
_NOTES = [
    "The propellers are fixed-pitch ones of the Wageningen B-series at model scale, driven directly. "
    "Vibration, blade strength, the engine's height and the worth of a second engine as a reserve are not "
    "weighed.",
    "The wake, thrust deduction and rotative efficiency do not change with the speed or the diameter. That "
    "flatters a large propeller a little. Set a model test's values if you have them.",
    "Fuel is that of the main engines at one speed and draught, with the sea margin. The cost leaves out "
    "upkeep, lubricating oil and any change to the hull, and is for comparison only.",
]
_INVENTED = "The engines and their prices are invented. Name a maker's with --set engines=FILE."


def _variables(given: Mapping[str, Any], engines: Engines) -> list[Variable]:
    draught, figures = given["draught"], engines.figures
    smallest = min(0.3 * draught, 0.6 * (given["max_diameter"] or math.inf))
    weakest = (figures["derated_power"] * figures["min_rpm"] / figures["max_rpm"]).min()
    return [
        Choice("shafts", (1, 2), meaning="Shafts, each with its engine", synonyms=("screws", "propellers")),
        Choice("engine", engines.names.tolist(), meaning="Engine from the table"),
        Real(
            "rated_power",
            math.floor(weakest),
            math.ceil(figures["max_power"].max()),
            unit="kW",
            meaning="Contracted greatest continuous power of each engine",
            synonyms=("smcr", "cmcr", "rating"),
            possible=(10, 200_000),
        ),
        Real(
            "propeller_diameter",
            round(smallest, 2),
            draught,
            unit="m",
            meaning="Diameter of each propeller",
            synonyms=("diameter", "d"),
            possible=(0.2, 40),
        ),
        Real(
            "pitch_ratio",
            *PITCH_RATIO_RANGE,
            unit="-",
            meaning="Pitch over diameter",
            synonyms=("p/d",),
            possible=(0.3, 2),
        ),
        Real(
            "blade_area_ratio",
            *AREA_RATIO_RANGE,
            unit="-",
            meaning="Expanded blade area over disc area",
            synonyms=("ae/a0", "ear", "bar", "area ratio"),
            possible=(0.2, 1.5),
        ),
        Integer("blades", 4, 6, meaning="Blades of each propeller", synonyms=("z",), possible=(2, 8)),
    ]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    curve = curve_for(by_name(parameters))
    parameters = settled(parameters, curve)
    given = by_name(parameters)
    engines = read_engines(given["engines"] or FILES["engines"])
    factors = (
        f"Wake fraction and thrust deduction are {given['single_wake']:.3f} and "
        f"{given['single_thrust_deduction']:.3f} with one shaft, and {given['twin_wake']:.3f} and "
        f"{given['twin_thrust_deduction']:.3f} with two, which add {100 * given['twin_appendage_drag']:g} % "
        "of resistance."
    )
    return Study(
        "propulsion",
        title=f"Propulsion for {given['speed']:.4g} kn at a draught of {given['draught']:.4g} m",
        model=Plant(curve, engines),
        vectorized=True,
        variables=_variables(given, engines),
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["hourly_fuel", "total_cost"],
        constraints=[
            *PROPELLER_RULES,
            *FIELD_RULES,
            ENGINE_MARGIN,
            LEAST_LOAD,
            *(rule for rule in _OWN_LIMITS if given[rule.name]),
        ],
        validity=[
            Validity("pitch_ratio", *PITCH_RATIO_RANGE, "the B-series"),
            Validity("blade_area_ratio", *AREA_RATIO_RANGE, "the B-series"),
            Validity("service_load", 0.4, 1, "the part-load consumption"),
        ],
        own_search=search_plants,
        exhibits=exhibits,
        printed={"run": [CHANGEOVER_FILE]},
        notes=_NOTES,
        remarks=[*curve.notes, *engines.notes, *([] if given["engines"] else [_INVENTED]), factors],
        search=Search(evaluations=3_000),
    )


_COLUMNS = "name shafts engine rated_power propeller_diameter pitch_ratio blade_area_ratio blades"
_EXAMPLES = [
    ("Invented: one shaft", 1, "C50-8", 10_000, 4.65, 1.05, 0.8, 4),
    ("Invented: two shafts", 2, "A40-6", 5_400, 4.3, 1.1, 0.55, 4),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(_COLUMNS.split(), _EXAMPLES),
    files=FILES,
)
