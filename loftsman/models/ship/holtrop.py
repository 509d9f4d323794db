"""Calm-water resistance and single-screw propulsion factors after Holtrop and Mennen.

Holtrop and Mennen, "An approximate power prediction method", Int. Shipbuilding Progress 29 (1982), and
Holtrop, "A statistical re-analysis of resistance and propulsion data", same journal, 31 (1984). The formulas
were checked second-hand, against open implementations and the quoted results of the 1982 example.
Symbols such as c1 and m1 are the papers'. Speeds are in m/s and forces in N.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY, SEA_WATER, VISCOSITY

_DENSITY = 1000 * SEA_WATER
# The ends' fineness turns negative in a near box, and the run with the buoyancy far aft. Both are held here,
# so that the rules can say what is wrong.
_BLUNTEST = 0.001
BROADEST = 2  # length over beam, at which the wave resistance at high speed has fallen to nothing

# The ships behind the regression, for tankers and bulk carriers.
FULL_SHIP_RANGES = {
    "froude_number": (0.0, 0.24),
    "prismatic_coefficient": (0.73, 0.85),
    "length_beam_ratio": (5.1, 7.1),
    "beam_draught_ratio": (2.4, 3.2),
}


@dataclass(frozen=True)
class Resistance:
    friction: Numeric  # of a flat plate, without the form factor
    appendages: Numeric
    waves: Numeric
    bulb: Numeric
    transom: Numeric
    correlation: Numeric
    total: Numeric


@dataclass(frozen=True)
class Hull:
    """A hull on an even keel. Terms that do not depend on speed are computed once."""

    length: Numeric  # on the waterline; the coefficients refer to it too
    beam: Numeric
    draught: Numeric
    volume: Numeric
    midship_coefficient: Numeric
    waterplane_coefficient: Numeric
    lcb: Numeric  # centre of buoyancy, per cent of the length forward of the middle
    stern: float = 0.0  # -10 V sections, 0 normal, +10 U sections
    bulb_area: Numeric = 0.0
    bulb_height: Numeric = 0.0
    transom_area: Numeric = 0.0
    appendage_area: Numeric = 0.0  # each appendage's wetted area times its 1 + k2, summed
    edition: Literal[1982, 1984] = 1984

    @cached_property
    def block_coefficient(self) -> Numeric:
        return self.volume / (self.length * self.beam * self.draught)

    @cached_property
    def prismatic_coefficient(self) -> Numeric:
        return self.block_coefficient / self.midship_coefficient

    @cached_property
    def wetted_surface(self) -> Numeric:
        cb, cm = self.block_coefficient, self.midship_coefficient
        shape = 0.453 + 0.4425 * cb - 0.2862 * cm - 0.003467 * self.beam / self.draught
        shape = shape + 0.3696 * self.waterplane_coefficient
        return self.length * (2 * self.draught + self.beam) * np.sqrt(cm) * shape + 2.38 * self.bulb_area / cb

    @cached_property
    def length_of_run(self) -> Numeric:
        cp = self.prismatic_coefficient
        return self.length * np.maximum(1 - cp + 0.06 * cp * self.lcb / (4 * cp - 1), _BLUNTEST)

    @cached_property
    def form_factor(self) -> Numeric:
        """1 + k1."""
        cp, depth_ratio = self.prismatic_coefficient, self.draught / self.length
        if self.edition == 1982:
            shallow = 48.20 * np.maximum(depth_ratio - 0.02, 0) ** 2.078 + 0.479948
            c12 = np.where(depth_ratio > 0.05, depth_ratio**0.2228446, shallow)
            shape = (self.beam / self.length_of_run) ** 0.92497 * (0.95 - cp) ** -0.521448
            return (1 + 0.003 * self.stern) * (0.93 + c12 * shape * (1 - cp + 0.0225 * self.lcb) ** 0.6906)
        return 0.93 + (
            0.487118
            * (1 + 0.011 * self.stern)
            * (self.beam / self.length) ** 1.06806
            * depth_ratio**0.46106
            * (self.length / self.length_of_run) ** 0.121563
            * (self.length**3 / self.volume) ** 0.36486
            * (1 - cp) ** -0.604247
        )

    @cached_property
    def entrance_angle(self) -> Numeric:
        """Half angle of entrance of the waterline [deg]."""
        return 1 + 89 * np.exp(
            -((self.length / self.beam) ** 0.80856)
            * (1 - self.waterplane_coefficient) ** 0.30484
            * np.maximum(1 - self.prismatic_coefficient - 0.0225 * self.lcb, _BLUNTEST) ** 0.6367
            * (self.length_of_run / self.beam) ** 0.34574
            * (100 * self.volume / self.length**3) ** 0.16302
        )

    @cached_property
    def bulb_factor(self) -> Numeric:
        """c2, the share of the wave resistance that the bulb leaves."""
        immersion = 0.31 * np.sqrt(self.bulb_area) + self.draught - self.bulb_height
        return np.exp(-1.89 * np.sqrt(0.56 * self.bulb_area**1.5 / (self.beam * self.draught * immersion)))

    @cached_property
    def correlation_allowance(self) -> Numeric:
        shallow_bow = 0.04 - np.minimum(self.draught / self.length, 0.04)
        bow_term = 0.003 * np.sqrt(self.length / 7.5) * self.block_coefficient**4 * self.bulb_factor
        return 0.006 * (self.length + 100) ** -0.16 - 0.00205 + bow_term * shallow_bow

    def froude_number(self, speed: Numeric) -> Numeric:
        return speed / np.sqrt(GRAVITY * self.length)

    def friction_coefficient(self, speed: Numeric) -> Numeric:
        """The ITTC 1957 line."""
        return 0.075 / (np.log10(speed * self.length / VISCOSITY) - 2) ** 2

    def resistance(self, speed: Numeric) -> Resistance:
        """Resistance of the clean hull on trials."""
        pressure = 0.5 * _DENSITY * speed**2
        shear = pressure * self.friction_coefficient(speed)
        friction = shear * self.wetted_surface
        others = (
            shear * self.appendage_area,
            self._wave_resistance(self.froude_number(speed)),
            self._bulb_resistance(speed),
            pressure * self.transom_area * self._transom_coefficient(speed),
            pressure * self.wetted_surface * self.correlation_allowance,
        )
        return Resistance(friction, *others, total=friction * self.form_factor + sum(others))

    def wake_fraction(self, speed: Numeric, diameter: Numeric) -> Numeric:
        """It grows without bound for very full hulls, so a search must cap it."""
        length, beam, draught = self.length, self.beam, self.draught
        cb, cp = self.block_coefficient, self.prismatic_coefficient
        viscous = self.form_factor * self.friction_coefficient(speed) + self.correlation_allowance
        breadth = beam / draught
        wide = (7 * breadth - 25) / np.maximum(breadth - 3, 2)
        c8 = self.wetted_surface / (length * diameter) * np.where(breadth < 5, breadth, wide)
        c9 = np.where(c8 < 28, c8, 32 - 16 / np.maximum(c8 - 24, 4))
        immersion = draught / diameter
        c11 = np.where(immersion < 2, immersion, 0.0833333 * immersion**3 + 1.33333)
        friction_wake = c9 * viscous * length / draught
        stern_term = c11 * viscous / self._stern_fineness
        potential_wake = np.sqrt(beam / (length * self._stern_fineness))
        if self.edition == 1982:
            fullness = 0.11434 / (0.95 - cb) - 0.09726 / (0.95 - cp)
            wake = friction_wake * (0.0661875 + 1.21756 * stern_term) + 0.24558 * potential_wake + fullness
            return wake + self.stern * (0.75 * viscous + 0.002)
        c19 = np.where(
            cp < 0.7,
            0.12997 / (0.95 - cb) - 0.11056 / (0.95 - cp),
            0.18567 / (1.3571 - self.midship_coefficient) - 0.71276 + 0.38648 * cp,
        )
        wake = friction_wake * (0.050776 + 0.93405 * stern_term) + 0.27915 * potential_wake + c19
        return (1 + 0.015 * self.stern) * wake

    def thrust_deduction(self, diameter: Numeric) -> Numeric:
        breadth, section = self.beam / self.length, self.beam * self.draught
        if self.edition == 1982:
            broad = 0.25 - 0.003328402 / (np.maximum(breadth, 1 / 5.2) - 0.134615385)
            c10 = np.where(breadth < 1 / 5.2, breadth, broad)
            deduction = 0.001979 / (breadth * self._stern_fineness) + 1.0585 * c10 - 0.00524
            return deduction - 0.1418 * diameter**2 / section + 0.0015 * self.stern
        run = (1 - self.prismatic_coefficient + 0.0225 * self.lcb) ** 0.01762
        return (
            0.25014 * breadth**0.28956 * (np.sqrt(section) / diameter) ** 0.2624 / run + 0.0015 * self.stern
        )

    def rotative_efficiency(self, area_ratio: Numeric) -> Numeric:
        return 0.9922 - 0.05908 * area_ratio + 0.07424 * (self.prismatic_coefficient - 0.0225 * self.lcb)

    @cached_property
    def _stern_fineness(self) -> Numeric:
        """1 - CP1."""
        return np.maximum(1 - (1.45 * self.prismatic_coefficient - 0.315 - 0.0225 * self.lcb), _BLUNTEST)

    @cached_property
    def _wave_scale(self) -> Numeric:
        c5 = 1 - 0.8 * self.transom_area / (self.beam * self.draught * self.midship_coefficient)
        return self.bulb_factor * c5 * self.volume * _DENSITY * GRAVITY

    @cached_property
    def _c1_m1(self) -> tuple[Numeric, Numeric]:
        breadth, cp = self.beam / self.length, self.prismatic_coefficient
        c7 = np.where(breadth < 0.25, breadth, 0.5 - 0.0625 / breadth)
        c7 = np.where(breadth < 0.11, 0.229577 * breadth**0.33333, c7)
        c1 = 2223105 * c7**3.78613 * (self.draught / self.beam) ** 1.07961
        c16 = np.where(cp < 0.8, 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3, 1.73014 - 0.7067 * cp)
        m1 = 0.0140407 * self.length / self.draught - 1.75254 * np.cbrt(self.volume) / self.length
        return c1 * (90 - self.entrance_angle) ** -1.37565, m1 - 4.79323 * breadth - c16

    @cached_property
    def _c15_lambda(self) -> tuple[Numeric, Numeric]:
        c15 = np.clip(-1.69385 + (self.length / np.cbrt(self.volume) - 8) / 2.36, -1.69385, 0)
        return c15, 1.446 * self.prismatic_coefficient - 0.03 * np.minimum(self.length / self.beam, 12)

    def _wave_branch(self, froude: Numeric, factor: Numeric, exponent: Numeric) -> Numeric:
        c15, wavelength = self._c15_lambda
        if self.edition == 1982:
            humps = c15 * self.prismatic_coefficient**2 * np.exp(-0.1 / froude**2)
        else:
            humps = 0.4 * c15 * np.exp(-0.034 * froude**-3.29)
        power = exponent * froude**-0.9 + humps * np.cos(wavelength / froude**2)
        return factor * self._wave_scale * np.exp(power)

    def _wave_resistance(self, froude: Numeric) -> Numeric:
        if self.edition == 1982 or not np.any(froude > 0.40):
            return self._wave_branch(froude, *self._c1_m1)
        c17 = 6919.3 * self.midship_coefficient**-1.3346 * (self.volume / self.length**3) ** 2.00977
        c17 = c17 * np.maximum(self.length / self.beam - BROADEST, 0) ** 1.40692
        m3 = -7.2035 * (self.beam / self.length) ** 0.326869 * (self.draught / self.beam) ** 0.605375
        slow = self._wave_branch(np.minimum(froude, 0.40), *self._c1_m1)
        fast = self._wave_branch(np.maximum(froude, 0.55), c17, m3)
        return slow + np.clip((10 * froude - 4) / 1.5, 0, 1) * (fast - slow)

    def _bulb_resistance(self, speed: Numeric) -> Numeric:
        if not np.any(self.bulb_area):
            return 0.0
        size = np.sqrt(np.maximum(self.bulb_area, 1e-12))
        emergence = 0.56 * size / (self.draught - 1.5 * self.bulb_height)
        froude = speed / np.sqrt(GRAVITY * (self.draught - self.bulb_height - 0.25 * size) + 0.15 * speed**2)
        return 0.11 * np.exp(-3 / emergence**2) * froude**3 * size**3 * _DENSITY * GRAVITY / (1 + froude**2)

    def _transom_coefficient(self, speed: Numeric) -> Numeric:
        if not np.any(self.transom_area):
            return 0.0
        depth = 2 * np.maximum(self.transom_area, 1e-12) / (self.beam * (1 + self.waterplane_coefficient))
        return 0.2 * np.maximum(1 - 0.2 * speed / np.sqrt(GRAVITY * depth), 0)
