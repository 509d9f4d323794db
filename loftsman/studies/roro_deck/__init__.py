"""Transverses and girders of a pillarless ro-ro deck: mass against headroom."""

from collections.abc import Iterator, Mapping, Sequence, Set
from functools import partial
from typing import Any

from loftsman.optim.quantities import Choice, Parameter, Validity
from loftsman.optim.study import Search, Study
from loftsman.rules.rule import Rule
from loftsman.rules.structure.roro_deck import GRILLAGE, MODULUS_RULES, proportion_rules
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import as_designs, by_name
from loftsman.studies.roro_deck.exhibits import exhibits
from loftsman.studies.roro_deck.framing import MEMBERS, SIZES
from loftsman.studies.roro_deck.inputs import PLATES, VEHICLES, checked_deck, read_cases, read_sizes
from loftsman.studies.roro_deck.model import OUTPUTS, RoroDeck
from loftsman.studies.roro_deck.parameters import PARAMETERS
from loftsman.studies.roro_deck.solving import solve

_NOTES = [
    "The sizing formulas were derived from one deck. The grillage is the direct analysis that their authors "
    "ask for: beams that bend and shear, transverses pinned at the sides, girders clamped at the bulkheads.",
    "The deck's own weight and the ship's motions are not added. Put them into deck_load, load_with_vehicles "
    "and dynamic_factor.",
    "Not covered: plating and longitudinals under wheels, buckling and tripping beyond the limits of "
    "proportion, cut-outs, racking, hull girder stress, fatigue and vibration.",
]
_ENDS = Validity(
    "bulkhead_utilisation",
    0,
    1,
    "plain girder ends",
    consequence="the girders NEED STRENGTHENING at the bulkheads, which the mass leaves out",
)


def _variables(sizes: Mapping[str, Sequence[float]], wear: float) -> Iterator[Choice]:
    """What is possible also catches sizes in metres, and a plate that would wear away."""
    size_of = partial(Choice, unit="mm")
    meaning = "Height of both members' webs, from web_heights"
    yield size_of("web_height", sizes["web_height"], meaning=meaning, possible=(50, 5_000))
    for kind in MEMBERS:
        for size in SIZES:
            is_width = size == "flange_width"
            stock = "flange_widths" if is_width else "plates"
            yield size_of(
                f"{kind}_{size}",
                sizes[size],
                meaning=f"The {kind}'s {size.replace('_', ' ')}, from {stock}",
                possible=(20, 2_000) if is_width else (max(wear, 2), 200),
            )


def _rules(given: Mapping[str, Any]) -> Iterator[Rule]:
    yield from MODULUS_RULES
    if given["sizing"] == "grillage":
        yield GRILLAGE
    for kind in MEMBERS:
        yield from proportion_rules(kind)
    if given["min_headroom"] is not None:
        yield Rule("min_headroom", "headroom >= min_headroom", meaning="Clear height under the framing.")
    if given["max_deflection"] is not None:
        yield Rule("max_deflection", "deflection <= max_deflection", meaning="Sag of a lone transverse.")
        if given["sizing"] == "grillage":
            limit = "grillage_deflection <= max_deflection"
            yield Rule("max_grillage_deflection", limit, meaning="Sag of the grillage, in every load case.")


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    deck, remarks = checked_deck(given)
    sizes, size_notes = read_sizes(given)
    cases, case_notes = read_cases(given["vehicles"] or VEHICLES, deck)
    way_out = (
        "" if given["sizing"] == "grillage" else ". Run with --set sizing=grillage for designs that pass"
    )
    return Study(
        "roro-deck",
        title=f"Ro-ro deck of {given['length']:g} × {given['breadth']:g} m",
        model=RoroDeck(cases),
        vectorized=True,
        variables=list(_variables(sizes, given["wear_allowance"])),
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass", "web_height"],
        constraints=list(_rules(given)),
        validity=[
            Validity("grillage_utilisation", 0, 1, "a sound deck", f"the deck is OVERSTRESSED{way_out}"),
            _ENDS,
        ],
        solve_exactly=partial(solve, cases),
        exhibits=partial(exhibits, cases, sizes),
        notes=_NOTES,
        remarks=[*remarks, *size_notes, *(case_notes if given["vehicles"] else ())],
        search=Search(evaluations=400),  # each is a grillage under hundreds of load positions
    )


_EXAMPLE_COLUMNS = ("name", "web_height", *(f"{kind}_{size}" for kind in MEMBERS for size in SIZES))
_EXAMPLES = [
    ("Published deck", 750, 14, 250, 30, 14, 160, 22),
    ("Invented: wider flange", 750, 14, 280, 30, 14, 160, 22),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES),
    files={"vehicles": VEHICLES, "plates": PLATES},
)
