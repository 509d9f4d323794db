"""Elastic properties of a cross-section about a horizontal axis, in any one unit of length.

Every figure may be an array, with an element for each design or part.
"""

from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Numeric

STEEL_DENSITY = 7.85  # t/m3
YOUNGS_MODULUS = 206_000.0  # MPa, as the class rules take it
SHEAR_MODULUS = YOUNGS_MODULUS / 2.6


@dataclass(frozen=True, eq=False)
class Section:
    """`inertia` is about the centroid. `low` and `high` are the heights of the outer faces.

    >>> square = rectangle(2, 1) + rectangle(2, 1, base=1)
    >>> float(square.inertia) == 2**4 / 12, float(square.least_modulus) == 2**3 / 6
    (True, True)
    """

    area: Numeric
    centroid: Numeric
    inertia: Numeric
    low: Numeric
    high: Numeric

    def __add__(self, other: "Section") -> "Section":
        area = self.area + other.area
        share = other.area / np.where(area == 0, 1, area)
        gap = other.centroid - self.centroid
        return Section(
            area,
            self.centroid + share * gap,
            self.inertia + other.inertia + self.area * share * gap**2,
            np.minimum(self.low, other.low),
            np.maximum(self.high, other.high),
        )

    def summed(self, axis: int = -1) -> "Section":
        """The parts along one axis as a whole."""
        area, centroid, inertia, low, high = np.broadcast_arrays(*vars(self).values())
        total = area.sum(axis, keepdims=True)
        middle = (area * centroid).sum(axis, keepdims=True) / np.where(total == 0, 1, total)
        whole = (inertia + area * (centroid - middle) ** 2).sum(axis)
        return Section(total.squeeze(axis), middle.squeeze(axis), whole, low.min(axis), high.max(axis))

    def times(self, factor: Numeric) -> "Section":
        """So many side by side, or the share of one that is effective."""
        return Section(self.area * factor, self.centroid, self.inertia * factor, self.low, self.high)

    def raised(self, height: Numeric) -> "Section":
        return Section(self.area, self.centroid + height, self.inertia, self.low + height, self.high + height)

    def modulus_at(self, height: Numeric) -> Numeric:
        return self.inertia / np.abs(height - self.centroid)

    @property
    def least_modulus(self) -> Numeric:
        return self.inertia / np.maximum(self.high - self.centroid, self.centroid - self.low)


def rectangle(breadth: Numeric, height: Numeric, base: Numeric = 0.0) -> Section:
    return Section(breadth * height, base + height / 2, breadth * height**3 / 12, base, base + height)


def stack(*layers: tuple[Numeric, Numeric]) -> Section:
    """Rectangles, each as breadth and height, one upon another from height 0."""
    whole = rectangle(*layers[0])
    for breadth, height in layers[1:]:
        whole += rectangle(breadth, height, whole.high)
    return whole


def strip(length: Numeric, thickness: Numeric, start: Numeric, end: Numeric) -> Section:
    """A thin plate at any slope, whose edges are at the heights `start` and `end`."""
    area, low, high = length * thickness, np.minimum(start, end), np.maximum(start, end)
    return Section(area, (low + high) / 2, area * (high - low) ** 2 / 12, low, high)
