"""Hydrostatics of upright hulls at a given draught and trim."""

from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship.hull.sections import Sections


@dataclass(frozen=True)
class Hydrostatics:
    volume: Array
    lcb: Array  # from the aft perpendicular, as is lcf
    kb: Array
    waterplane_area: Array
    lcf: Array
    bm: Array
    longitudinal_bm: Array

    @property
    def displacement(self) -> Array:
        return SEA_WATER * self.volume

    @property
    def km(self) -> Array:
        return self.kb + self.bm


def hydrostatics(sections: Sections, draught: Numeric, trim: Numeric = 0.0) -> Hydrostatics:
    """The draught is amidships. It and the trim may have a leading axis, of conditions."""
    level, slope = np.broadcast_arrays(draught, -trim / sections.length)
    under = sections.immersed(0.0, np.atleast_2d(level), np.atleast_2d(slope))
    middle, centre = sections.length / 2, under.area_x / under.area
    found = (
        under.volume,
        middle + under.volume_x / under.volume,
        under.volume_v / under.volume,
        under.area,
        middle + centre,
        under.area_tt / under.volume,
        (under.area_xx - under.area * centre**2) / under.volume,
    )
    return Hydrostatics(*(values.reshape(level.shape) for values in found))


def side_above_water(sections: Sections, draught: Numeric, trim: Numeric = 0.0) -> tuple[Array, Array]:
    """The hull's area in profile up to the deck at side [m2], and its centre's height above the keel."""
    aftwards = 0.5 - sections.x / sections.length[:, None]
    water = np.asarray(draught)[..., None] + np.asarray(trim)[..., None] * aftwards
    deck = sections.z[..., -2]
    lowest = np.clip(water, sections.z[..., 0], deck)
    strips = sections.weights * (deck - lowest)
    area = strips.sum(axis=-1)
    return area, (strips * (deck + lowest) / 2).sum(axis=-1) / np.maximum(area, 1e-9)
