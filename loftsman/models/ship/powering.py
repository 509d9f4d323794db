"""Calm-water brake power of a single-screw ship against speed, by two methods."""

from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY, KNOT
from loftsman.models.ship.holtrop import Hull
from loftsman.models.ship.propeller import best_pitched, keller_area_ratio, usual_diameter

_SHAFT_EFFICIENCY = 0.99
_BLADES = 4
_MOST_AREA_RATIO = 1.5
_LEAST_AREA_RATIO = 0.40  # the narrowest four-bladed propeller of the series
SHAFT_HEIGHT = 0.53  # in diameters above the keel
ADMIRALTY_FULLNESS_RANGE = (0.63, 0.75)


@dataclass(frozen=True)
class PowerPoint:
    brake_power: Numeric  # kW
    resistance: Numeric  # kN
    wake_fraction: Numeric
    rpm: Numeric
    propeller_efficiency: Numeric


class HoltropPowering:
    """A hull with the B-series propeller that suits its design speed [kn] and sea margin."""

    def __init__(self, hull: Hull, design_speed_kn: Numeric, sea_margin: float, wake_cap: float) -> None:
        self._hull = hull
        self._diameter = usual_diameter(hull.draught)
        self._thrust_deduction = hull.thrust_deduction(self._diameter)
        # The wake hardly changes with speed, so the design speed's serves the whole curve.
        self._wake = np.minimum(hull.wake_fraction(design_speed_kn * KNOT, self._diameter), wake_cap)
        speed = design_speed_kn * KNOT
        thrust = hull.resistance(speed).total / (1 - self._thrust_deduction)
        shaft_depth = hull.draught - SHAFT_HEIGHT * self._diameter
        area = keller_area_ratio(thrust * (1 + sea_margin), self._diameter, _BLADES, shaft_depth)
        # Far beyond the series, which is flagged, its polynomials give no thrust at all.
        area = np.clip(area, _LEAST_AREA_RATIO, _MOST_AREA_RATIO)
        self.propeller = best_pitched(self._diameter, area, _BLADES, thrust, speed * (1 - self._wake))

    def at(self, speed_kn: Numeric) -> PowerPoint:
        speed = speed_kn * KNOT
        resistance = self._hull.resistance(speed).total
        thrust, advance_speed = resistance / (1 - self._thrust_deduction), speed * (1 - self._wake)
        point = self.propeller.working_point(thrust, advance_speed)
        efficiency = point.efficiency * self._hull.rotative_efficiency(self.propeller.area_ratio)
        power = thrust * advance_speed / (efficiency * _SHAFT_EFFICIENCY)
        return PowerPoint(power / 1000, resistance / 1000, self._wake, point.rpm, point.efficiency)


def admiralty_coefficient(block_coefficient: Numeric, froude_number: Numeric) -> Numeric:
    """a + b Fn of Sen and Yang (1998). NaN where it is not positive."""
    a = 4977.06 * block_coefficient**2 - 8105.61 * block_coefficient + 4456.51
    b = -10847.2 * block_coefficient**2 + 12817 * block_coefficient - 6960.32
    coefficient = a + b * froude_number
    return np.where(coefficient > 0, coefficient, np.nan)


def quick_power(
    length: Numeric, displacement: Numeric, block_coefficient: Numeric, speed_kn: Numeric
) -> Numeric:
    """Installed power [kW] = displacement^(2/3) v^3 / (a + b Fn), as Pankova takes it from Sen and Yang.

    The paper labels it horsepower, but its size is that of kilowatts.
    """
    froude_number = speed_kn * KNOT / np.sqrt(GRAVITY * length)
    return displacement ** (2 / 3) * speed_kn**3 / admiralty_coefficient(block_coefficient, froude_number)
