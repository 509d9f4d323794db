"""The work cycle of a grab crane, and the rate and power that follow. Speeds are in m/s, masses in t.

The cycle is our own. Its constants were chosen with four published crane ratings in view.
"""

from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY


def travel_time(distance: Numeric, speed: Numeric, acceleration: float) -> Numeric:
    """From rest to rest. A short move ends before it reaches `speed`.

    >>> float(travel_time(20, 2, 1)), float(travel_time(1, 2, 1))
    (12.0, 2.0)
    """
    reaches_speed = distance >= speed**2 / acceleration
    cruising = distance / speed + speed / acceleration
    return np.where(reaches_speed, cruising, 2 * np.sqrt(distance / acceleration))


def cycle_time(
    hoisting: Numeric, transfer: Numeric, overlap: Numeric, closing: Numeric, spotting: float
) -> Numeric:
    """Out and back. `overlap` is the share of the shorter motion that is made during the longer."""
    one_way = np.maximum(hoisting, transfer) + (1 - overlap) * np.minimum(hoisting, transfer)
    return 2 * one_way + 2 * closing + spotting


@dataclass(frozen=True)
class Stages:
    """A hold is dug freely, then more slowly, and cleaned up at the pace of a loader, at most in t/h."""

    lower_hold_share: float
    lower_hold_pace: float
    cleanup_share: float
    cleanup_pace: float
    max_cleanup_rate: float
    time_efficiency: float


def through_ship_rate(free_digging: Numeric, stages: Stages) -> Numeric:
    """The mean rate of one crane from the first grab to the last."""
    cleanup = np.minimum(stages.cleanup_pace * free_digging, stages.max_cleanup_rate)
    hours_a_tonne = (
        (1 - stages.lower_hold_share - stages.cleanup_share) / free_digging
        + stages.lower_hold_share / (stages.lower_hold_pace * free_digging)
        + stages.cleanup_share / cleanup
    )
    return stages.time_efficiency / hours_a_tonne


def hoist_power(mass: Numeric, speed: Numeric, efficiency: float) -> Numeric:
    """In kW."""
    return mass * GRAVITY * speed / efficiency
