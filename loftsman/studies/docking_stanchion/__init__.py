"""A bulkhead's stanchion under the keel blocks' reaction."""

import math
from collections.abc import Sequence, Set
from functools import partial
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter
from loftsman.optim.study import Study
from loftsman.rules.structure.docking import DOCKING_RULES
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import by_name
from loftsman.studies.docking_stanchion.exhibits import exhibits_of
from loftsman.studies.docking_stanchion.model import OUTPUTS, Stanchion, demands
from loftsman.studies.docking_stanchion.parameters import OF_THE_SHIP, PARAMETERS
from loftsman.studies.profiles import (
    SLENDERNESS_VALIDITY,
    WELDED_TEES,
    own_or_tees,
)

_NOTES = [
    "The ship stands on one line of keel blocks. An overhang or a heavy compartment can load a bulkhead "
    "beyond uneven_reaction_factor.",
    "The credit for plating and stiffeners rests on finite-element models of one ship, 105 m long.",
    "Scantlings are used as given, with no corrosion addition. Local buckling and tripping are not checked.",
]


def _remarks(given: SimpleNamespace) -> list[str]:
    found, remarks = demands(given), []
    kept = [one.name for one in OF_THE_SHIP if getattr(given, one.name) == one.value]
    if 0 < len(kept) < len(OF_THE_SHIP):
        remarks.append(
            f"These are still those of the published ship of 105 m: {', '.join(kept)}. "
            "Set each that differs in yours."
        )
    if given.credit_bulkhead and found["stiffener_stability"] < 1:
        needed = math.ceil(given.stiffener_inertia / found["stiffener_stability"])
        remarks.append(
            "The bulkhead's stiffeners are not stable, so neither they nor the plating are credited. They "
            f"would need a stiffener_inertia of {needed:,} cm4."
        )
    if found["required_area"] == 0:
        remarks.append("The keel girder and the bulkhead carry the whole reaction, so any area will do.")
    return remarks


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = SimpleNamespace(**by_name(parameters))
    if given.compartment_length > given.keel_track_length:
        raise InputError(
            f"compartment_length, {given.compartment_length:g} m, is more than keel_track_length, "
            f"{given.keel_track_length:g} m. Give the length of keel that one bulkhead carries."
        )
    catalogue, notes = own_or_tees(given.profiles)
    model = Stanchion(catalogue)
    return Study(
        "docking-stanchion",
        title="Docking stanchion",
        model=model,
        vectorized=True,
        variables=[
            Choice(
                "profile",
                catalogue.name.tolist(),
                meaning="Profile of the stanchion",
                synonyms=("stanchion",),
            )
        ],
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass"],
        constraints=DOCKING_RULES,
        validity=SLENDERNESS_VALIDITY,
        exhibits=partial(exhibits_of, model),
        notes=_NOTES,
        remarks=[*notes, *_remarks(given)],
    )


BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=[
        {"name": "Invented: light", "profile": "T500x10+200x18"},
        {"name": "Invented: sturdy", "profile": "T630x16+280x25"},
    ],
    files={"profiles": WELDED_TEES},
)
