"""Concept design of a fast monohull ferry, for a payload and a speed."""

from collections.abc import Sequence, Set
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.knowledge.portrait import read_experience
from loftsman.optim.quantities import Parameter, Real
from loftsman.optim.study import Closure, Search, Study
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import as_designs, by_name
from loftsman.studies.experience import with_experience
from loftsman.studies.fast_ferry.exhibits import exhibits
from loftsman.studies.fast_ferry.ferry import floating_draught, required_areas
from loftsman.studies.fast_ferry.limits import FORM_FIT, VALIDITY, rules_for
from loftsman.studies.fast_ferry.model import fast_ferry
from loftsman.studies.fast_ferry.outputs import OUTPUTS
from loftsman.studies.fast_ferry.parameters import PARAMETERS
from loftsman.studies.seakeeping import COASTAL_SEA, SeagoingStudy
from loftsman.studies.ship_variables import main_variables

_PORTRAIT = Path(__file__).with_name("experience.toml")
# Shares of a usual length for the payload, wide enough that rules and not bounds stop the search.
_SPANS = {"length": (0.6, 1.5), "beam": (0.1, 0.26), "depth": (0.03, 0.12), "draught": (0.01, 0.06)}
_MEANINGS = {
    "length": "Length on the waterline",
    "depth": "Depth to the main deck, the highest whose buoyancy counts",
    "draught": "Draught at rest, fully laden",
    "block_coefficient": "Block coefficient at that draught",
}
_FURTHER_VARIABLES = [
    Real(name, low, high, unit="-", meaning=meaning, synonyms=synonyms, possible=possible)
    for name, low, high, meaning, synonyms, possible in [
        ("prismatic_coefficient", 0.6, 0.67, "Prismatic coefficient", ("cp",), (0.4, 0.85)),
        (
            "waterplane_coefficient",
            0.75,
            0.82,
            "Waterplane area over length times beam",
            ("cw", "cwp"),
            (0.5, 1),
        ),
        ("decks", 0.6, 4.5, "Decks from the main deck up; a fraction is a part deck", (), (0, 10)),
    ]
]
_NOTES = [
    "Holtrop's method is used beyond its hulls: fast ferries are much wider for their draught. Against six "
    "ferries of known displacement its power is from 16 % too low to 43 % too high.",
    "Comfort comes from closed-form motions meant for slower ships, with no dynamic lift, slamming or ride "
    "control. It ranks designs roughly, and its level has not been compared with any ferry's.",
    "Every mass and its height is an assumption, for an aluminium ship with diesels. Set them from a ship of "
    "your own. The centre of gravity is taken to lie over the centre of buoyancy.",
    "Intact stability is held to the Intact Stability Code, with the early peak allowed to wide hulls. "
    "Only the hull up to the main deck counts. The High-Speed Craft Code, damage and turning are left out.",
    "The grades of form centre on published regressions. Their widths are illustrative and model-labelled.",
]
_preferences = cache(read_experience)


def _variables(given: SimpleNamespace) -> list[Real]:
    usual = 6.6 * sum(required_areas(given)) ** (1 / 3)
    bounds = {name: (round(low * usual, 1), round(high * usual, 1)) for name, (low, high) in _SPANS.items()}
    main = main_variables(bounds | {"block_coefficient": (0.3, 0.5), "speed": (given.speed, given.speed)})
    hull = [replace(one, meaning=_MEANINGS.get(one.name, one.meaning)) for one in main if one.name != "speed"]
    return [*hull, *_FURTHER_VARIABLES]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = SimpleNamespace(**by_name(parameters))
    for name in ("passengers", "cars"):
        if getattr(given, name) % 1:
            raise InputError(f"{name} is {getattr(given, name):g}. Give a whole number, with no separator.")
    if given.min_freeboard_share > given.max_freeboard_share:
        raise InputError("min_freeboard_share is above max_freeboard_share. Move one of them.")
    cars = f" and {given.cars:,.0f} cars" if given.cars else ""
    study = SeagoingStudy(
        "fast-ferry",
        title=f"Fast ferry for {given.passengers:,.0f} passengers{cars} at {given.speed:g} kn",
        model=fast_ferry,
        vectorized=True,
        variables=_variables(given),
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["installed_power", "motion_sickness"],
        maximize=["deck_area"],
        constraints=rules_for(given),
        validity=VALIDITY,
        closure=Closure("draught", floating_draught, "she displaces her own mass"),
        exhibits=exhibits,
        notes=_NOTES,
        search=Search(evaluations=4_000),
        example_scatter=COASTAL_SEA,
    )
    # A rule can name a grade only once the study has it.
    graded = with_experience(study, _preferences(_PORTRAIT))
    return replace(graded, constraints=[*study.constraints, FORM_FIT])


_EXAMPLE_COLUMNS = ("name", *_MEANINGS, "beam", *(variable.name for variable in _FURTHER_VARIABLES))
_EXAMPLES = [
    ("Invented: compact", 90, 5.4, 2.47, 0.38, 14.5, 0.635, 0.78, 2.7),
    ("Invented: roomy", 102, 5.9, 2.39, 0.36, 16, 0.635, 0.78, 2.6),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES),
    files={"example_waves": COASTAL_SEA},
    portrait=_PORTRAIT,
)
