"""The operability limits of NORDFORSK, "Assessment of ship performance in a seaway" (1987).

They are practice and no law. Lateral acceleration is left out, since the motions have no sway or yaw.
"""

from collections.abc import Mapping

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import GRAVITY
from loftsman.models.ship.seakeeping import Motions, Seas, Vessel

SOURCE = "NORDFORSK 1987, general operability limiting criteria"
UNCHECKED = "they come from a secondary copy, and the straight line between lengths is ours"
SHIP_TYPES = ("merchant", "naval", "fast_small_craft")
CRITERIA = {
    "bow_acceleration": ("g", "Vertical acceleration at the forward perpendicular, rms"),
    "bridge_acceleration": ("g", "Vertical acceleration at the bridge, rms"),
    "roll": ("deg", "Roll, rms"),
    "slamming": ("-", "Probability of a slam in a wave"),
    "deck_wetness": ("-", "Probability of green water in a wave"),
}
_BOW, _SLAMMING_PLACE = 0.5, 0.35  # shares of the length forward of amidships
_SLAMMING_FROUDE = 0.093  # Ochi's threshold of the velocity at which the keel re-enters


def limits(ship_type: str, length: Numeric) -> dict[str, Numeric]:
    """By the names of `CRITERIA`."""
    bow, slamming = np.interp(length, (100, 330), (0.275, 0.05)), np.interp(length, (100, 300), (0.03, 0.01))
    table = {
        "merchant": (bow, 0.15, 6, slamming, 0.05),
        "naval": (0.275, 0.2, 4, 0.03, 0.05),
        "fast_small_craft": (0.65, 0.275, 4, 0.03, 0.05),
    }
    return dict(zip(CRITERIA, table[ship_type], strict=True))


def limiting_heights(
    vessel: Vessel,
    heading: float,
    seas: Seas,
    allowed: Mapping[str, Numeric],
    bow_height: Numeric,
    bridge: float,
) -> Array:
    """The significant height that reaches each limit, by `CRITERIA`, designs and periods.

    `bridge` is a share of the length forward of amidships. Peaks follow Rayleigh's distribution.
    """

    def column(values: Numeric) -> Array:
        return np.reshape(values, (-1, 1))

    motions = Motions(vessel, heading)
    keel = motions.relative(_SLAMMING_PLACE)
    threshold = _SLAMMING_FROUDE * np.sqrt(GRAVITY * column(vessel.length))
    clearance = np.hypot(
        column(vessel.draught) / seas.rms(keel), threshold / seas.rms(motions.encounter * keel)
    )
    freeboard = np.maximum(column(bow_height), 0) / seas.rms(motions.relative(_BOW))
    rms = {
        "bow_acceleration": seas.rms(motions.acceleration(_BOW)),
        "bridge_acceleration": seas.rms(motions.acceleration(bridge)),
        "roll": np.degrees(seas.rms(motions.roll)),
    }
    heights = {name: column(allowed[name]) / np.maximum(values, 1e-12) for name, values in rms.items()}
    for name, reach in (("slamming", clearance), ("deck_wetness", freeboard)):
        heights[name] = reach / np.sqrt(-2 * np.log(column(allowed[name])))
    return np.stack([heights[name] for name in CRITERIA])
