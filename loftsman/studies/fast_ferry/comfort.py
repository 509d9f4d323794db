"""What the passengers feel in the sea of the brief."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.models.constants import GRAVITY
from loftsman.models.ship.seakeeping import Motions, Seas
from loftsman.models.ship.seasickness import share_seasick, sickness_weighting
from loftsman.studies.seakeeping.operability import in_parts, vessel_of

SEATS = {"aft": -0.3, "amidships": 0.0, "forward": 0.3}  # shares of the length forward of amidships


def at_the_seats(known: Mapping[str, Any]) -> tuple[Array, Array]:
    """The rms acceleration [g] and the per cent seasick, each by headings, `SEATS` and designs."""
    seas, vessel = Seas(np.array([known["wave_period"]])), vessel_of(known)
    felt = []
    for heading in known["headings"]:
        motions = Motions(vessel, heading)
        accelerations = np.array([motions.acceleration(place) for place in SEATS.values()])
        felt.append(
            [seas.rms(accelerations), seas.rms(accelerations * sickness_weighting(motions.encounter))]
        )
    plain, weighted = known["wave_height"] * np.array(felt)[..., 0].swapaxes(0, 1)
    return plain, share_seasick(GRAVITY * weighted, known["crossing_time"])


def comfort(known: Mapping[str, Any]) -> dict[str, Array]:
    acceleration, seasick = np.concatenate([at_the_seats(part) for part in in_parts(known)], axis=-1)
    return {
        "vertical_acceleration": acceleration.max(axis=(0, 1)),
        "motion_sickness": seasick.mean(axis=(0, 1)),
    }
