"""Reading a GZ curve between its computed heels: levers, areas, peaks and crossings."""

from functools import cache

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.ship.hull.righting import first_zero

_STEP = 0.5  # degrees


@cache
def _hermite(heels: tuple[float, ...]) -> tuple[Array, Array]:
    """Finer heels, and the matrix that takes levers and their slopes to a cubic spline through them."""
    knots, fine = np.array(heels), np.arange(0, heels[-1] + _STEP / 2, _STEP)
    left = np.minimum(np.searchsorted(knots, fine, side="right"), len(knots) - 1) - 1
    gap = np.diff(knots)[left]
    t, columns = (fine - knots[left]) / gap, np.arange(len(fine))
    basis = np.zeros((2, len(knots), len(fine)))
    basis[:, left, columns] = (1 + 2 * t) * (1 - t) ** 2, np.radians(gap) * t * (1 - t) ** 2
    basis[:, left + 1, columns] = (3 - 2 * t) * t**2, np.radians(gap) * (t - 1) * t**2
    return fine, basis.reshape(-1, len(fine))


class Levers:
    """GZ curves at every half degree, and the areas under them [m rad]."""

    def __init__(self, heels: Array, gz: Array, gz_slope: Array) -> None:
        self.heels, basis = _hermite(tuple(heels))
        self.gz = (np.concatenate([gz, gz_slope], axis=-1)[..., None, :] @ basis)[..., 0, :]
        self._areas = np.radians(_STEP) * (np.cumsum(self.gz, axis=-1) - (self.gz + self.gz[..., :1]) / 2)

    def at(self, heel: Numeric) -> Array:
        return np.sign(heel) * self._read(heel)[0]

    def area_to(self, heel: Numeric) -> Array:
        return self._read(heel)[1]

    def _read(self, heel: Numeric) -> tuple[Array, Array]:
        place = np.broadcast_to(np.nan_to_num(np.abs(heel)) / _STEP, self.gz.shape[:-1])
        left = np.minimum(place.astype(int), len(self.heels) - 2)
        flat = left + len(self.heels) * np.arange(left.size).reshape(left.shape)
        share, before = np.minimum(place - left, 1), self.gz.take(flat)
        lever = before + share * (self.gz.take(flat + 1) - before)
        return lever, self._areas.take(flat) + np.radians(_STEP) * share * (before + lever) / 2

    def peak(self, low: float, high: Array) -> Array:
        """The heel of the greatest lever between two heels."""
        within = (self.heels >= low) & (self.heels <= np.maximum(high, low)[..., None] + _STEP)
        best = np.where(within, self.gz, -np.inf).argmax(axis=-1)
        middle = np.clip(best, 1, len(self.heels) - 2)
        three = np.take_along_axis(self.gz, middle[..., None] + np.arange(-1, 2), -1)
        before, top, after = np.moveaxis(three, -1, 0)
        shift = np.clip((after - before) / np.maximum(2 * (2 * top - before - after), 1e-12), -1, 1)
        return np.clip(_STEP * (middle + shift), low, np.maximum(high, low))

    def crossing(self, lever: Array) -> Array:
        """The first heel at which GZ reaches a heeling lever."""
        return first_zero(self.heels, lever[..., None] - self.gz)
