"""The rules that a fast ferry is held to, and the ranges in which the methods hold."""

from types import SimpleNamespace

from loftsman.models.ship.fast_craft import HIGH_SPEED_FROM, REGRESSION_FROUDE_RANGE
from loftsman.models.ship.holtrop import BROADEST
from loftsman.optim.quantities import Validity
from loftsman.rules.rule import Rule
from loftsman.studies.fast_ferry.outputs import STABILITY_RULES
from loftsman.studies.seakeeping import MOTIONS_RANGE
from loftsman.studies.ship_exhibits import HULL_FORM

_ANY_RATIO = 1_000
_PORT = {"max_length": "length_overall", "max_beam": "beam", "max_draught": "draught"}
_BRIEF = [
    ("weight_balance", "displacement >= total_mass", "She floats no deeper than her draught."),
    ("excess_displacement", "displacement <= 1.02 * total_mass", "She floats at most 2 % lighter."),
    ("deck_area", "deck_area >= required_deck_area", "Room for the cars and passengers."),
    ("spare_area", "deck_area <= (1 + max_spare_area) * required_deck_area", "No larger a ship than asked."),
]
_PROPORTIONS = [
    ("min_length_beam", "length_beam_ratio >= 5.1", "The broadest hulls built."),
    ("max_length_beam", "length_beam_ratio <= 7.1", "The narrowest hulls built."),
    ("min_beam_draught", "beam_draught_ratio >= 4.8", "The deepest sections built."),
    ("max_beam_draught", "beam_draught_ratio <= 7.1", "The shallowest sections built."),
    ("min_midship", "midship_coefficient >= 0.5", "A straight V. Finer sections are hollow."),
]
_CROWDING = Rule(
    "crowding_heel",
    "crowding_heel <= 10",
    meaning="Heel with all passengers on one side.",
    basis="statutory",
    clause="part A, 3.1.1",
    edition="Intact Stability Code 2008",
    unchecked="the clause number; the limit was seen second-hand",
)
_FREEBOARD = [
    Rule(
        name,
        f"freeboard {sense} {name}_share * length",
        meaning=why,
        basis="practice",
        clause="our own limit",
    )
    for name, sense, why in [
        ("min_freeboard", ">=", "Stands in for damage stability and the strength of the hull girder."),
        ("max_freeboard", "<=", "Keeps the search from adding depth as ballast, to ease her motions."),
    ]
]
FORM_FIT = Rule(
    "form_fit",
    "form_fit >= min_form_fit",
    meaning="She is like built fast ferries on the whole, though she may leave any one regression.",
    basis="practice",
    clause="Kanifolsky's regressions, as fuzzy preferences",
    way_out="A lower min_form_fit allows a less usual hull.",
)
VALIDITY = [
    Validity("froude_number", 0.55, 0.8, "Holtrop's high-speed formula"),
    Validity("beam_draught_ratio", 2.1, 4.0, "the ship types behind Holtrop's method"),
    Validity("length_beam_ratio", 3.9, 9.5, "the ship types behind Holtrop's method"),
    Validity(
        "length_beam_ratio",
        BROADEST + 1,
        _ANY_RATIO,
        "Holtrop's high-speed formula",
        consequence=f"Holtrop's wave resistance falls to nothing at {BROADEST}, so her power is far too low",
    ),
    Validity("prismatic_coefficient", 0.55, 0.67, "Holtrop's fine ships"),
    Validity("froude_number", *REGRESSION_FROUDE_RANGE, "Kanifolsky's regressions"),
    Validity("volume_froude_number", HIGH_SPEED_FROM, 3, "high-speed craft short of planing"),
    Validity("length", 60, 130, "the built ferries that this study was compared with"),
    MOTIONS_RANGE,
]


def rules_for(given: SimpleNamespace) -> list[Rule]:
    port = [
        (name, f"{quantity} <= {name}", f"Port limit on {quantity.replace('_', ' ')}.")
        for name, quantity in _PORT.items()
        if getattr(given, name) is not None
    ]
    return [
        *(
            Rule(name, limit, meaning=meaning, clause="the brief")
            for name, limit, meaning in (*_BRIEF, *port)
        ),
        HULL_FORM,
        *_FREEBOARD,
        *STABILITY_RULES,
        _CROWDING,
        *(
            Rule(name, limit, meaning=meaning, basis="practice", clause="proportions of the built fleet")
            for name, limit, meaning in _PROPORTIONS
        ),
    ]
