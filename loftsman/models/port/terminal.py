"""Ships at the berths of a terminal, and what its quay and cranes cost.

The quay's length and price follow the agribulk module of TU Delft's OpenTISim (2021). The wait is Erlang's
for the M/M/c queue, scaled for Erlang-k handling: exact for one berth, and a little low for more.
"""

from functools import lru_cache

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.reliability.berth_queue import ships_present

# At an occupancy of 1 the queue grows without end. Beyond this one, the wait at this one is given.
FULLEST = 0.999


def gang_factor(cranes: Numeric, interference: float) -> Numeric:
    """How many lone cranes the cranes on one ship are worth."""
    return cranes * interference ** (cranes - 1.0)


def waiting_ratio(occupancy: Numeric, berths: Numeric, handling_shape: float) -> Array:
    """The mean wait for a berth over the mean time at it.

    >>> round(float(waiting_ratio(0.5, 1, handling_shape=2)), 6)
    0.75
    """
    loads, counts = np.broadcast_arrays(np.clip(occupancy, 1e-9, FULLEST) * berths, berths)
    ratio = np.empty(loads.shape)
    for count in np.unique(berths):
        load = loads[own := counts == count]
        ratio[own] = np.maximum(ships_present(load, int(count)) / load - 1, 0)
    return ratio * (1 + 1 / handling_shape) / 2


def allowed_occupancy(berths: Numeric, most_ratio: float, handling_shape: float) -> Array:
    """The occupancy at which the waiting ratio reaches its limit."""
    allowed = [_allowed_occupancy(int(count), most_ratio, handling_shape) for count in np.ravel(berths)]
    return np.reshape(allowed, np.shape(berths))


@lru_cache(maxsize=256)
def _allowed_occupancy(berths: int, most_ratio: float, handling_shape: float) -> float:
    low, high = 0.0, FULLEST
    for _ in range(5):  # each pass narrows it a thousandfold
        tried = np.linspace(low, high, 1001)
        last = int((waiting_ratio(tried[1:-1], berths, handling_shape) <= most_ratio).sum())
        low, high = tried[last], tried[last + 1]
    return float(low)


def quay_length(berths: Numeric, ship_length: float, gap: float, allowance: float) -> Numeric:
    """`allowance` is a factor on a row of several berths."""
    return np.where(berths == 1, ship_length + 2 * gap, allowance * berths * (ship_length + gap))


def price_factor(
    capacity_ratio: Numeric, speed_ratio: Numeric, drive_share: float, exponents: tuple[float, float]
) -> Numeric:
    """A crane's price over that of a known one. The structure grows with capacity, the drives with power."""
    structure, drives = capacity_ratio ** exponents[0], (capacity_ratio * speed_ratio) ** exponents[1]
    return (1 - drive_share) * structure + drive_share * drives
