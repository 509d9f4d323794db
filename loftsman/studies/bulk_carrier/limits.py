"""The rules that a bulk carrier is held to, for a given brief."""

import math
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from loftsman.models.constants import SEA_WATER
from loftsman.optim.quantities import is_number
from loftsman.rules.rule import Rule
from loftsman.rules.ship import load_line, marpol, stability, waterways
from loftsman.studies.bulk_carrier.parameters import PARAMETERS
from loftsman.studies.declaring import by_name
from loftsman.studies.ship_exhibits import HULL_FORM

_EEDI_WAY_OUT = "Ships lower their EEDI by another fuel, by energy-saving devices or by a smaller engine."
_POWER_WAY_OUT = "A level 2 assessment may allow a smaller engine: set minimum_power_level = 2."
# A design meets this by the sizing of her engine. A built ship may not.
SERVICE_SPEED = Rule(
    "service_speed",
    "service_power <= engine_load * installed_power",
    meaning="Power to keep the service speed.",
)
_NORMAL_BALLAST: dict[str, Any] = {
    "basis": "class-style",
    "clause": "normal ballast condition",
    "edition": "IACS UR S25",
    "unchecked": "all of it, from memory",
}
FULL_STABILITY = [
    HULL_FORM,
    *stability.rules(),
    Rule(
        "propeller_immersion",
        "propeller_immersion >= 1",
        meaning="The propeller is under water in every condition.",
        way_out="More ballast sinks it: raise ballast_share, as for a flooded hold.",
        **_NORMAL_BALLAST,
    ),
    Rule("ballast_trim", "ballast_trim <= 0.015 * length", meaning="Trim in ballast.", **_NORMAL_BALLAST),
    Rule(
        "laden_trim",
        "laden_trim <= 0.01 * length",
        meaning="Trim with a homogeneous cargo and no ballast.",
        basis="practice",
        clause="our own limit",
    ),
]
_FULL_HULL = 0.88
_PRACTICE = [
    (
        "fullness",
        "block_coefficient <= min(usual_block_coefficient + 0.06, 0.9)",
        "Fullness that suits the speed, and no more than the fullest hulls built.",
    ),
    (
        "min_fullness",
        "block_coefficient >= min(usual_block_coefficient + 0.03, 0.78)",
        "The finest hulls built.",
    ),
    ("course_keeping", "(1 - block_coefficient) * length_beam_ratio >= 0.7", "A run long enough to steer."),
    ("min_slenderness", "slenderness >= 4.45", "The stubbiest hulls built."),
    (
        "max_slenderness",
        "slenderness <= min(5.05, 5.35 - deadweight / 650000)",
        "The most slender hulls built.",
    ),
    ("min_length_beam", "length_beam_ratio >= 5.2", "The broadest hulls built."),
    ("max_length_beam", "length_beam_ratio <= 7.2", "The narrowest hulls built."),
    ("min_beam_draught", "beam_draught_ratio >= 2.2", "The deepest sections built."),
    ("max_beam_draught", "beam_draught_ratio <= 3.6", "The shallowest sections built."),
    ("min_length_depth", "length_depth_ratio >= 10", "The deepest hull girders built."),
    ("max_length_depth", "length_depth_ratio <= 13.5", "The most flexible hull girders built."),
]


def tightest_limits(given: SimpleNamespace) -> dict[str, float]:
    tightest = {}
    for name in ("length", "beam", "draught"):
        limits = [
            getattr(given, f"max_{name}"),
            *(getattr(waterways.WATERWAYS[way], name) for way in given.waterways),
        ]
        tightest[name] = min(filter(is_number, limits), default=math.inf)
    return tightest | {"depth": 1.3 * tightest["draught"]}


def rules_for(given: SimpleNamespace) -> list[Rule]:
    level = given.minimum_power_level
    minimum_power = marpol.minimum_power_rule(level, lever=f"level_{level}_power_share")
    return [
        *_brief(given),
        *(rule for name in given.waterways for rule in waterways.rules(name)),
        *load_line.rules(given.freeboard_type),
        stability.INITIAL_STABILITY,
        *(FULL_STABILITY if given.stability == "full" else ()),
        replace(marpol.eedi_rule(given.eedi_phase), way_out=_EEDI_WAY_OUT),
        replace(minimum_power, way_out=_POWER_WAY_OUT if level == 1 else ""),
        *(
            Rule(name, limit, meaning=meaning, basis="practice", clause="proportions of the built fleet")
            for name, limit, meaning in [*_PRACTICE, _draught_for_size(given)]
        ),
    ]


def _draught_for_size(given: SimpleNamespace) -> tuple[str, str, str]:
    # A deeper ship is always cheaper, and only her ports hold her back.
    deepest = "1.06 * usual_draught"
    if given.max_draught is not None:
        return "draught_for_size", f"draught <= {deepest}", "The deepest ships built for their size."
    limit, meaning = "usual_draught", "Stands in for the ports, where the brief names no draught."
    box = tightest_limits(given)
    if math.isfinite(area := box["length"] / given.overall_length_ratio * box["beam"]):
        limit = f"max(usual_draught, min({deepest}, displacement / {SEA_WATER * _FULL_HULL * area:.0f}))"
        meaning += " It gives way where the limits on length and beam need a deeper ship."
    return "draught_for_size", f"draught <= {limit}", meaning


def _brief(given: SimpleNamespace) -> list[Rule]:
    def owners(name: str, limit: str, meaning: str, lever: str = "") -> Rule:
        way_out = forgotten if name in (*port, "deadweight") else ""
        return Rule(name, limit, meaning=meaning, clause="the brief", lever=lever, way_out=way_out)

    port = {"max_length": "length_overall", "max_beam": "beam", "max_draught": "draught"}
    default = by_name(PARAMETERS)
    forgotten, unset = (
        "",
        [f"{name} {default[name]:g} m" for name in port if getattr(given, name) == default[name]],
    )
    if unset and given.required_deadweight > default["required_deadweight"]:
        forgotten = (
            f"The brief still has limits of the default Kamsarmax: {', '.join(unset)}. "
            "Set them for your ports, or lift each as in --set max_beam=none."
        )
    return [
        owners(
            "deadweight", "deadweight >= required_deadweight", "Required deadweight.", "required_deadweight"
        ),
        owners(
            "excess_deadweight", "deadweight <= 1.01 * required_deadweight", "No larger a ship than asked."
        ),
        owners("hold_volume", "hold_volume >= required_hold_volume", "Room for a full cargo."),
        *(
            owners(name, f"{quantity} <= {name}", f"Port limit on {quantity.replace('_', ' ')}.")
            for name, quantity in port.items()
            if getattr(given, name) is not None
        ),
        owners("min_speed", "speed >= min_speed", "Least service speed."),
        owners("max_speed", "speed <= max_speed", "Greatest service speed."),
    ]
