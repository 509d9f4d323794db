"""Righting levers at constant displacement, with the hull free to sink and trim at every heel."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship.hull.sections import Sections

HEELS = np.arange(0.0, 61, 5)
_DESIGNS_AT_ONCE = 48  # whose sections stay in the processor's cache
_MOST_STEPS = 15
# The last step of the waterline, as a share of the mean draught. The error goes as the square of it.
_UPRIGHT_STEP, _HEELED_STEP = 1e-4, 1e-2
_STEEPEST = 0.3  # slope of the keel, beyond which she is not afloat in any useful sense


@dataclass(frozen=True)
class Loading:
    """By designs, or by conditions and designs. Where `lcg` is NaN, it is placed to give her `trim`."""

    displacement: Numeric
    kg: Numeric
    lcg: Numeric = np.nan  # from the aft perpendicular
    free_surface: Numeric = 0.0  # the virtual rise of G: free-surface moments over the displacement
    trim: Numeric = 0.0


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """Arrays have the loading's shape and then an axis of heels. Free surfaces are allowed for.

    Where she sinks, or stands on end, `afloat` is false, the levers are zero and the water is at the deck.
    """

    sections: Sections
    loading: Loading
    heels: Array
    gz: Array
    gz_slope: Array  # m/rad
    level: Array  # the water surface, as in `Sections.immersed`
    slope: Array
    afloat: Array

    @property
    def gm(self) -> Array:
        return self.gz_slope[..., 0]

    @property
    def draught(self) -> Array:
        """Upright, amidships."""
        return self.level[..., 0]

    @property
    def trim(self) -> Array:
        return -self.slope[..., 0] * self.sections.length

    def draught_at(self, x: Numeric) -> Array:
        return self.draught + self.trim * (0.5 - x / self.sections.length)

    def immersion_angle(self, x: Numeric, y: Numeric, z: Numeric) -> Array:
        """The heel at which a point on the low side goes under, or the last heel if it stays dry."""
        x, y, z = (np.asarray(value)[..., None] for value in (x - self.sections.length / 2, y, z))
        heels = np.radians(self.heels)
        return first_zero(self.heels, z * np.cos(heels) - y * np.sin(heels) - self.level - self.slope * x)

    @property
    def deck_edge_angle(self) -> Array:
        """Amidships."""
        sections = self.sections
        middle = np.abs(sections.x - sections.length[:, None] / 2) - 1e3 * sections.y[..., -2]
        edge = np.arange(len(middle)), middle.argmin(axis=1), -2
        return self.immersion_angle(sections.length / 2, sections.y[edge], sections.z[edge])


def first_zero(grid: Array, values: Array) -> Array:
    """Where values along the last axis first fall to zero, or else the end of the grid."""
    fallen = values <= 0
    after = np.maximum(fallen.argmax(axis=-1), 1)
    above, below = (np.take_along_axis(values, at[..., None], -1)[..., 0] for at in (after - 1, after))
    share = np.clip(above / np.maximum(above - below, 1e-300), 0, 1)
    return np.where(fallen.any(axis=-1), grid[after - 1] + share * (grid[after] - grid[after - 1]), grid[-1])


def righting_curve(sections: Sections, loading: Loading, heels: Array = HEELS) -> RightingCurve:
    """`heels` start at 0 and rise, best by 5 degrees or less."""
    *given, _ = np.broadcast_arrays(
        loading.displacement / SEA_WATER,
        loading.kg,
        loading.lcg - sections.length / 2,
        -loading.trim / sections.length,
        sections.length,
    )
    weights, angles = np.array([np.atleast_2d(values) for values in given], float), np.radians(heels)
    parts = [slice(at, at + _DESIGNS_AT_ONCE) for at in range(0, len(sections.length), _DESIGNS_AT_ONCE)]
    with np.errstate(all="ignore"):
        found = np.concatenate(
            [_heeled(sections[part], weights[..., part], angles) for part in parts], axis=2
        )
    gz, gz_slope, level, slope, settled = found.reshape(5, *given[0].shape, len(heels))
    afloat, rise = settled.all(axis=-1), np.asarray(loading.free_surface)[..., None]
    gz = np.where(afloat[..., None], gz - rise * np.sin(angles), 0)
    gz_slope = np.where(afloat[..., None], gz_slope - rise * np.cos(angles), 0)
    level = np.where(afloat[..., None], level, sections.z.max(axis=(1, 2))[:, None])
    slope = np.where(afloat[..., None], slope, 0)
    return RightingCurve(sections, loading, np.asarray(heels, float), gz, gz_slope, level, slope, afloat)


class _Balance(NamedTuple):
    gz: Array
    gz_slope: Array
    level: Array
    slope: Array
    settled: Array
    level_rate: Array  # by heel
    slope_rate: Array
    lcg: Array


def _heeled(sections: Sections, weights: Array, heels: Array) -> Array:
    """Each heel starts from the waterline that the last two foretell, so one Newton step mostly does."""
    volume, kg, lcg, slope = weights
    box = 2 * sections.y.max(axis=(1, 2)) * sections.length
    level = np.minimum(1.15 * volume / box, 0.9 * sections.z.max(axis=(1, 2)))
    now = _settled(sections, 0.0, volume, kg, lcg, level, slope)
    found, level_bend, slope_bend = [now[:5]], -now.level, 0.0  # a wall-sided hull's, to begin with
    for heel, step in zip(heels[1:].tolist(), np.diff(heels).tolist(), strict=True):
        level = now.level + step * (now.level_rate + step / 2 * level_bend)
        slope = now.slope + step * (now.slope_rate + step / 2 * slope_bend)
        before, now = now, _settled(sections, heel, volume, kg, now.lcg, level, slope)
        level_bend = (now.level_rate - before.level_rate) / step
        slope_bend = (now.slope_rate - before.slope_rate) / step
        found.append(now[:5])
    return np.moveaxis(np.array(found), 0, -1)


def _settled(sections: Sections, heel: float, *state: Array, steps: int = _MOST_STEPS) -> _Balance:
    """`state` is the volume, KG, LCG, and a first level and slope. Each design stops by itself."""
    found = _balance(sections, heel, *state)
    if found.settled.all() or steps == 1:
        return found
    going = np.asarray((~found.settled & (np.abs(found.slope) < _STEEPEST)).any(axis=0))
    state = (*state[:3], found.level, found.slope)
    if not going.any():
        return found
    if going.sum() > len(going) / 2:  # quicker than picking them out
        return _Balance(*np.where(going, _settled(sections, heel, *state, steps=steps - 1), found))
    merged = np.array(found)
    merged[..., going] = _settled(sections[going], heel, *(part[:, going] for part in state), steps=steps - 1)
    return _Balance(*merged)


def _balance(
    sections: Sections, heel: float, volume: Array, kg: Array, lcg: Array, level: Array, slope: Array
) -> _Balance:
    """One Newton step to the volume, and to B under G along the ship. The lever is carried along with it.

    A hull that is wholly under water has no waterplane, and gets NaN.
    """
    under, kg_upwards = sections.immersed(heel, level, slope), kg * math.cos(heel)
    couple, missing = under.volume_v - under.volume * kg_upwards, volume - under.volume
    flotation = under.area_x / under.area
    stiffness = under.area_xx - flotation * under.area_x + couple
    tilt = (volume * lcg - under.volume_x - slope * couple - flotation * missing) / stiffness
    if not heel:
        is_held = np.isnan(lcg)
        tilt[is_held] = 0
        lcg = np.where(is_held, (under.volume_x + flotation * missing + slope * couple) / volume, lcg)
    sink = missing / under.area - flotation * tilt
    slope_rate = (flotation * under.area_t - under.area_tx) / stiffness
    level_rate = -under.area_t / under.area - flotation * slope_rate
    moment = under.volume_t + under.area_t * sink + under.area_tx * tilt
    inertia = under.area_tt + under.area_t * level_rate + under.area_tx * slope_rate

    step = (np.abs(sink) + np.abs(tilt) * (sections.length / 2)) * under.area / volume
    damping = 0.5 / np.maximum(step, 0.5)
    return _Balance(
        gz=moment / volume - kg * math.sin(heel),
        gz_slope=(under.volume_v + level * missing + inertia) / volume - kg_upwards,
        level=level + damping * sink,
        slope=slope + damping * tilt,
        settled=(step < (_HEELED_STEP if heel else _UPRIGHT_STEP)) & (np.abs(slope) < _STEEPEST),
        level_rate=level_rate,
        slope_rate=slope_rate,
        lcg=lcg,
    )
