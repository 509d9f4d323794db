"""A deck's framing by the formulas, and then by the grillage."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.structure.grillage_loads import LoadCase
from loftsman.optim.quantities import Output
from loftsman.studies.roro_deck.framing import MEMBERS, Member, allowables, deck_of, formula_outputs
from loftsman.studies.roro_deck.verification import batch_outputs, loadings_of

_AT_ONCE = 100  # designs, each of which holds its girder's modes
OUTPUTS = (
    Output("mass", unit="kg/m2", meaning="Mass of the webs and flanges alone", headline=True),
    Output("total_mass", unit="t", meaning="Mass of the webs and flanges of the whole deck", headline=True),
    Output(
        "structural_depth", unit="mm", meaning="Depth from the top of the deck to the lowest flange's face"
    ),
    Output("headroom", unit="m", meaning="Height under the flanges, before the deck deflects", headline=True),
    Output("deflection", unit="mm", meaning="Deflection of a lone transverse under the deck load"),
    *(Output(f"{kind}_modulus", unit="cm3", meaning="Net section modulus, with plating") for kind in MEMBERS),
    *(Output(f"required_{kind}_modulus", unit="cm3", meaning="Modulus by the formula") for kind in MEMBERS),
    Output("allowable_stress", unit="MPa", meaning="Allowable stress in bending"),
    Output("grillage_transverse_stress", unit="MPa", meaning="Greatest bending stress in a transverse"),
    Output(
        "grillage_girder_stress",
        unit="MPa",
        meaning="Greatest bending stress in a girder, between its end zones",
    ),
    Output(
        "grillage_shear_stress", unit="MPa", meaning="Greatest mean shear in a web, outside the end zones"
    ),
    Output("grillage_deflection", unit="mm", meaning="Greatest deflection in any load case", headline=True),
    Output(
        "grillage_utilisation",
        unit="-",
        meaning="Worst stress over its allowable",
        headline=True,
    ),
    Output("grillage_verdict", meaning="Verdict outside the girders' end zones", headline=True, text=True),
    Output("bulkhead_moment", unit="kNm", meaning="Greatest moment at the end of a girder", headline=True),
    Output("bulkhead_utilisation", unit="-", meaning="Utilisation of the girders' plain ends", headline=True),
)


def verdict(utilisation: float) -> str:
    return "passes" if utilisation <= 1 else f"OVERSTRESSED by {max(100 * (utilisation - 1), 0.1):.1f} %"


@dataclass(frozen=True, eq=False)
class RoroDeck:
    cases: Sequence[LoadCase]

    def __call__(self, /, **given: Any) -> dict[str, Numeric]:
        deck, (transverse, girder) = deck_of(given), (Member.of(kind, given) for kind in MEMBERS)
        loadings = loadings_of(deck, self.cases, given)
        pieces = [
            batch_outputs(deck, transverse[rows], girder[rows], loadings)
            for rows in (slice(start, start + _AT_ONCE) for start in range(0, len(girder), _AT_ONCE))
        ]
        found = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
        return {
            **formula_outputs(transverse, girder),
            "allowable_stress": allowables(given)[0],
            **found,
            "grillage_verdict": list(map(verdict, found["grillage_utilisation"])),
        }
