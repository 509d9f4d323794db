"""Concept design of a bulk carrier, from an owner's brief."""

from collections.abc import Sequence, Set
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.models.ship.fleet import usual_dimension
from loftsman.optim.quantities import Choice, Parameter, Variable
from loftsman.optim.study import Closure, Search, Shortcut, Study
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.bulk_carrier.exhibits import exhibits
from loftsman.studies.bulk_carrier.limits import SERVICE_SPEED, rules_for, tightest_limits
from loftsman.studies.bulk_carrier.model import BulkCarrier
from loftsman.studies.bulk_carrier.outputs import outputs_of, validity_of
from loftsman.studies.bulk_carrier.parameters import CHOICES, PARAMETERS
from loftsman.studies.bulk_carrier.parent import check_parent
from loftsman.studies.bulk_carrier.prototype import adopt
from loftsman.studies.declaring import as_designs, by_name
from loftsman.studies.seakeeping import OPEN_SEA, SeagoingStudy
from loftsman.studies.ship_variables import main_variables

# Around the usual dimensions for the deadweight, wide enough that rules and not bounds stop the search.
_SPANS = {"length": (0.75, 1.3), "beam": (0.7, 1.4), "depth": (0.65, 1.3), "draught": (0.6, 1.15)}
_CHOICE_MEANINGS = {
    "fuel": ("Fuel of the main engine and generators", ("fuel type", "main fuel")),
    "gear": ("Cargo gear", ("cargo gear", "gear type")),
    "side": ("Side structure of the holds", ("side structure", "side type", "hull type")),
    "energy_saving": ("Pre-swirl duct, with or without air lubrication", ("esd", "energy saving devices")),
}
_NOTES = [
    "Every speed is for the summer draught. The service speed includes the sea margin; yards often quote a "
    "speed at a lighter draught, which is higher.",
    "CO2 is counted at the funnel, as in the EEDI and CII. Methane slip and the making of the fuel are left "
    "out, which flatters LNG and fossil methanol.",
    "Prices are indicative. They rank designs; they are no quotation.",
    "The full check of intact stability takes a homogeneous cargo and ballast, on departure and arrival. "
    "The centres of gravity, the windage and the downflooding opening are estimates. In ballast she "
    "is shallower than the ships behind the weather criterion. Grain, ore and damage are not checked.",
    "The built-in grades (fuel_fit, gear_fit, side_fit, roll_comfort and suitability) come from an "
    "illustrative, model-labelled rule base, unless your portrait replaces them.",
]
_INITIAL_ONLY = (
    "With stability = initial, only an estimate of the laden GM is a rule. "
    "The report gives the full criteria for the design that it shows; check others with stability = full."
)


def _variables(given: SimpleNamespace) -> list[Variable]:
    bounds, limits = {}, tightest_limits(given)
    for name, (low, high) in _SPANS.items():
        usual = usual_dimension(name, given.required_deadweight)
        # Reaching below the port limits lets an impossible brief be told how large a ship would fit.
        bounds[name] = (round(min(low * usual, 0.9 * limits[name]), 1), round(high * usual, 1))
    return [
        *main_variables(bounds | {"block_coefficient": (0.65, 0.92), "speed": (8, 20)}),
        *(
            Choice(name, CHOICES[name], meaning=meaning, synonyms=synonyms)
            for name, (meaning, synonyms) in _CHOICE_MEANINGS.items()
        ),
    ]


def _as_built(study: Study) -> Study:
    assert isinstance(study.model, BulkCarrier)
    model = replace(study.model, built_for=study.parameter_values)
    return replace(study, model=model, constraints=[*study.constraints, SERVICE_SPEED], as_built=None)


def _without_righting_levers(power_method: str) -> Shortcut:
    names = frozenset(output.name for output in outputs_of(power_method, "initial"))
    return Shortcut({"stability": "initial"}, names - {"gm", "roll_period"})


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    model = BulkCarrier(sized_to_minimum_power="minimum_power" not in switched_off)
    given = model.given(by_name(parameters))
    if given.min_speed > given.max_speed:
        raise InputError(
            f"min_speed, {given.min_speed:g} kn, is above max_speed, {given.max_speed:g} kn. "
            "Swap them, or move one."
        )
    notes = list(_NOTES)
    found = check_parent(given)
    if given.parent_length:
        notes.append(
            f"The parent ship scales the masses by {found.mass:.3f} and the power by {found.power:.3f}."
        )
    return SeagoingStudy(
        "bulk-carrier",
        title=f"Bulk carrier of {given.required_deadweight:,.0f} t",
        model=model,
        vectorized=True,
        variables=_variables(given),
        parameters=parameters,
        outputs=outputs_of(given.power_method, given.stability),
        built_in=True,
        minimize=["freight_rate", "co2_per_tonne_mile", "price"],
        constraints=rules_for(given),
        validity=validity_of(given.power_method),
        closure=Closure("block_coefficient", model.close_deadweight, "the deadweight is met exactly"),
        shortcut=_without_righting_levers(given.power_method) if given.stability == "full" else None,
        as_built=_as_built,
        exhibits=exhibits,
        notes=notes,
        remarks=[] if given.stability == "full" else [_INITIAL_ONLY],
        search=Search(evaluations=10_000),
    )


_EXAMPLE_COLUMNS = ("name", "length", "beam", "depth", "draught", "block_coefficient", "speed", *CHOICES)
_EXAMPLES = [
    ("Invented: on oil", 225, 32.26, 20.2, 14.45, 0.888, 14, "oil", "gearless", "single", "none"),
    ("Invented: on LNG", 225.3, 32.26, 20.4, 14.45, 0.893, 13, "lng", "gearless", "single", "duct"),
    ("Invented: geared", 222, 32.26, 19.8, 14.2, 0.87, 14, "methanol", "cranes", "double", "duct_and_air"),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES),
    portrait=Path(__file__).with_name("experience.toml"),
    files={"example_waves": OPEN_SEA},
    adopt=adopt,
)
