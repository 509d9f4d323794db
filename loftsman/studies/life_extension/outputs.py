"""What a life-extension study returns."""

from loftsman.optim.quantities import Output, Validity
from loftsman.studies.life_extension.costs import OPTIONS
from loftsman.studies.life_extension.model import HORIZON

CAPACITIES = {
    "hogging_strength": ("kNm", "Limit moment in hogging"),
    "sagging_strength": ("kNm", "Limit moment in sagging"),
    "top_modulus": ("m3", "Section modulus at the highest member"),
    "bottom_modulus": ("m3", "Section modulus at the keel"),
}


def _lives(suffix: str, state: str) -> list[Output]:
    meaning = f"Time until the first limit is reached, {state}; at most {HORIZON}"
    return [
        Output(f"years_left{suffix}", unit="year", meaning=meaning, headline=True),
        Output(f"life_ended_by{suffix}", meaning=f"The first limit, {state}", headline=True, text=True),
        Output(f"girder_years_left{suffix}", unit="year", meaning=f"Life of the girder's strength, {state}"),
    ]


OUTPUTS = [
    Output("mass", unit="t", meaning="Steel added or renewed", headline=True),
    Output("repair_plan", meaning="Renewals and strips, counting each side", headline=True, text=True),
    Output("renewed_mass", unit="t", meaning="Steel renewed"),
    Output("strip_mass", unit="t", meaning="Steel added as strips"),
    Output("repair_cost", unit="USD", meaning="Cost of the steel added or renewed", headline=True),
    *_lives("_as_is", "with no repair"),
    *_lives("", "after the repairs"),
    *(
        output
        for name, (unit, meaning) in CAPACITIES.items()
        for output in (
            Output(f"{name}_as_is", unit=unit, meaning=f"{meaning}, as gauged", headline=unit == "kNm"),
            Output(name, unit=unit, meaning=f"{meaning}, at the end of the wanted life"),
            Output(f"required_{name}", unit=unit, meaning=f"{meaning}: the least allowed", optional=True),
        )
    ),
    Output("wear_used", unit="-", meaning="Greatest loss over allowed loss, at the end of the wanted life"),
    Output("worn_out_share", unit="-", meaning="Share of the steel that wears out, if not renewed"),
    Output("modulus_gain", unit="-", meaning="What the repairs add to the modulus today, as a share"),
    Output("unchecked_longitudinals", unit="-", meaning="How many the table says too little of to check"),
    Output("final_age", unit="year", meaning="Age at the end of the wanted life"),
    *(
        Output(
            f"{option}_annual_cost",
            unit="USD/year",
            meaning=f"Capital and running cost of a {option.replace('_', ' ')}",
            headline=True,
            optional=True,
        )
        for option in OPTIONS
    ),
]
VALIDITY = [
    Validity("modulus_gain", 0, 0.4, "the experience with strips that Egorov reported in 2001"),
    Validity(
        "unchecked_longitudinals",
        0,
        0,
        "the check of buckling",
        consequence="they are TAKEN NOT TO BUCKLE, so the strength and the years left may be too high. "
        "Give each a profile of the catalogue and a span",
    ),
]
