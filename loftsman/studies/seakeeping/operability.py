"""The share of the time in which ships keep within their seakeeping limits."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import KNOT
from loftsman.models.ship.seakeeping import Seas, Vessel
from loftsman.rules.ship import nordforsk
from loftsman.studies.seakeeping.scatter import Scatter

HIGHEST_CREDITED = 20.0  # m; a linear model puts no end to the swell that a ship can ride
_DESIGNS_AT_ONCE = 64  # whose responses stay in the processor's cache
_OF_A_SHIP = ("length", "beam", "draught", "block_coefficient", "speed", "roll_period", "bow_height")


def in_parts(known: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """A study's parameters, variables and outputs, for a few designs at a time."""
    columns = np.broadcast_arrays(*(np.atleast_1d(known[name]).astype(float) for name in _OF_A_SHIP))
    for at in range(0, len(columns[0]), _DESIGNS_AT_ONCE):
        part = (column[at : at + _DESIGNS_AT_ONCE] for column in columns)
        yield {**known, **dict(zip(_OF_A_SHIP, part, strict=True))}


def vessel_of(known: Mapping[str, Any]) -> Vessel:
    hull = {name: known[name] for name in ("length", "beam", "draught", "block_coefficient")}
    roll = {name: known[name] for name in ("roll_period", "roll_damping")}
    return Vessel(**hull, **roll, speed=KNOT * known["speed"])


def limits_of(known: Mapping[str, Any]) -> dict[str, Numeric]:
    usual = nordforsk.limits(known["seakeeping_limits"], known["length"])
    return {name: known[f"{name}_limit"] or limit for name, limit in usual.items()}


def limiting_heights(known: Mapping[str, Any], seas: Seas) -> Array:
    """By criteria, headings, designs and periods. A ship with no roll period is unstable, and gets 0."""
    vessel, allowed, bridge = vessel_of(known), limits_of(known), known["bridge_position"] - 0.5
    heights = [
        nordforsk.limiting_heights(vessel, heading, seas, allowed, known["bow_height"], bridge)
        for heading in known["headings"]
    ]
    return np.minimum(np.nan_to_num(np.stack(heights, axis=1)), HIGHEST_CREDITED)


def workable(scatter: Scatter, heights: Array) -> Array:
    """The share of each sea state that is no higher than the limit. `heights` end in an axis of periods."""
    limit, spread = heights[..., scatter.period_index], scatter.highest - scatter.lowest
    within = np.clip((limit - scatter.lowest) / np.where(spread > 0, spread, 1), 0, 1)
    return np.where(spread > 0, within, limit >= scatter.lowest)


@dataclass(frozen=True, eq=False)
class AtSea:
    """A ship study's model, with the seakeeping outputs added to its own."""

    calm: Callable[..., Mapping[str, Any]]
    scatter: Scatter

    def __call__(self, **values: Any) -> dict[str, Any]:
        found, scatter = dict(self.calm(**values)), self.scatter
        seas, shares, heights = Seas(scatter.periods), [], []
        for part in in_parts(values | found):
            least = limiting_heights(part, seas).min(axis=0)
            shares.append(1 - (1 - workable(scatter, least)).mean(axis=0) @ scatter.shares)
            heights.append(least.mean(axis=0)[:, scatter.period_index] @ scatter.shares)
        # Rounded, so that the order of a sum cannot set apart two ships that lose the same seas.
        operability = np.concatenate(shares).round(12) + 0.0
        return found | {"operability": operability, "limiting_wave_height": np.concatenate(heights)}
