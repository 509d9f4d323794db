"""Wageningen B-series propellers in open water, at a Reynolds number of 2e6.

The polynomials in wageningen_b.csv are those of Oosterveld and van Oossanen, Int. Shipbuilding Progress 22
(1975), checked second-hand against two open implementations. Speeds are in m/s and forces in N.
"""

import csv
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import GRAVITY, SEA_WATER

PITCH_RATIO_RANGE = (0.5, 1.4)
AREA_RATIO_RANGE = (0.30, 1.05)
_DENSITY = 1000 * SEA_WATER


@cache
def _series(quantity: str, blades: int) -> Array:
    """Coefficients of KT or KQ, indexed by the powers of J, P/D and AE/A0."""
    coefficients = np.zeros((4, 7, 3))
    text = files(__package__).joinpath("wageningen_b.csv").read_text(encoding="utf-8")
    for term in csv.DictReader(text.splitlines()):
        if term["quantity"] == quantity:
            powers = int(term["exp_j"]), int(term["exp_pd"]), int(term["exp_aeao"])
            coefficients[powers] += float(term["coefficient"]) * blades ** int(term["exp_z"])
    return coefficients


def _polynomial(coefficients: Array, x: Numeric) -> Numeric:
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient
    return value


@dataclass(frozen=True)
class WorkingPoint:
    advance_ratio: Numeric
    efficiency: Numeric  # in open water
    rpm: Numeric


@dataclass(frozen=True)
class Propeller:
    diameter: Numeric
    pitch_ratio: Numeric
    area_ratio: Numeric
    blades: int

    def _cubic_in_advance(self, quantity: str) -> Array:
        # Pitches shared by a whole batch are raised to their powers only once.
        pitch = np.array(self.pitch_ratio, dtype=float, ndmin=np.ndim(self.area_ratio))
        pitch_powers = np.vander(pitch.ravel(), 7, increasing=True).T
        by_area = np.einsum("jpa,pn->ajn", _series(quantity, self.blades), pitch_powers)
        return _polynomial(by_area.reshape(3, 4, *pitch.shape), self.area_ratio)

    @cached_property
    def _thrust_cubic(self) -> Array:
        return self._cubic_in_advance("KT")

    @cached_property
    def _torque_cubic(self) -> Array:
        return self._cubic_in_advance("KQ")

    def thrust_coefficient(self, advance_ratio: Numeric) -> Numeric:
        return _polynomial(self._thrust_cubic, advance_ratio)

    def torque_coefficient(self, advance_ratio: Numeric) -> Numeric:
        return _polynomial(self._torque_cubic, advance_ratio)

    def working_point(self, thrust: Numeric, advance_speed: Numeric) -> WorkingPoint:
        """Where the propeller gives this thrust: KT(J)/J^2 = thrust / (rho D^2 Va^2)."""
        loading = thrust / (_DENSITY * (self.diameter * advance_speed) ** 2)
        k0, k1, k2, k3 = self._thrust_cubic
        # KT is nearly straight, so a line through it starts Newton's method close to the root.
        slope = k0 / self.pitch_ratio
        advance = 2 * k0 / (slope + np.sqrt(slope**2 + 4 * loading * k0))
        k2 = k2 - loading
        for _ in range(4):
            residual = k0 + advance * (k1 + advance * (k2 + advance * k3))
            advance = advance - residual / (k1 + advance * (2 * k2 + 3 * advance * k3))
        efficiency = loading * advance**3 / (2 * np.pi * self.torque_coefficient(advance))
        return WorkingPoint(advance, efficiency, 60 * advance_speed / (advance * self.diameter))


def keller_area_ratio(thrust: Numeric, diameter: Numeric, blades: int, shaft_depth: Numeric) -> Numeric:
    """Least AE/A0 of a single screw against cavitation, by Keller's formula as in Holtrop and Mennen."""
    pressure = 99047 + _DENSITY * GRAVITY * shaft_depth
    return 0.2 + (1.3 + 0.3 * blades) * thrust / (diameter**2 * pressure)


def usual_diameter(draught: Numeric) -> Numeric:
    """Propeller diameter [m] of a bulk carrier: 0.395 T + 1.3 (Kristensen, checked second-hand)."""
    return 0.395 * draught + 1.3


def best_pitched(
    diameter: Numeric, area_ratio: Numeric, blades: int, thrust: Numeric, advance_speed: Numeric
) -> Propeller:
    """The propeller of this diameter and blade area whose pitch gives the thrust most efficiently.

    Efficiency is flat near its peak, so the top of a parabola through three pitches finds it, and unlike a
    search it varies smoothly with the design. It suits the heavily loaded screws of cargo ships.
    """
    middle, step = 0.8, 0.1
    batch_axes = np.broadcast(diameter, area_ratio, thrust, advance_speed).ndim
    pitches = np.reshape([middle - step, middle, middle + step], (3, *[1] * batch_axes))
    trials = Propeller(diameter, pitches, area_ratio, blades)
    low, mid, high = trials.working_point(thrust, advance_speed).efficiency
    curvature = np.maximum(2 * mid - low - high, 1e-9)
    shift = np.clip(0.5 * (high - low) / curvature, -2, 2)
    return Propeller(diameter, middle + step * shift, area_ratio, blades)
