"""Heave, pitch and roll of a monohull in closed form, and their statistics in long-crested seas.

Heave and pitch are those of Jensen, Mansour and Olsen, "Estimation of ship motions using closed-form
expressions", Ocean Engineering 31 (2004), checked second-hand. They are kept complex here, so that the two
add up with their phases. Roll is a damped oscillator driven by the wave slope, since the paper's roll damping
jumps at a beam of three draughts and would mislead a search.

Responses are per metre of wave amplitude. A heading of 180 degrees is head seas.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import GRAVITY

FREQUENCIES = np.geomspace(0.2, 2.5, 121)  # rad/s; closest where the narrow peaks of roll lie
PERIOD_RANGE = (3.0, 18.0)  # of the Tz whose spectra these frequencies mostly cover
GREATEST_FROUDE = 0.4  # our own limit: the formulas rest on strip theory, and know no dynamic lift
# Of the Bretschneider spectrum: the zero-crossing, peak, mean (m0/m1) and energy (m-1/m0) periods.
PERIOD_OVER_TZ = {"tz": 1.0, "tp": 1.4077, "t1": 1.0864, "te": 1.2067}


@dataclass(frozen=True)
class Vessel:
    """Numbers, or arrays with an element per design."""

    length: Numeric
    beam: Numeric
    draught: Numeric
    block_coefficient: Numeric
    speed: Numeric  # m/s
    roll_period: Numeric
    roll_damping: Numeric  # share of the critical


class Motions:
    """At one heading. Arrays are by designs and frequencies.

    A `place` is a share of the length forward of amidships.
    """

    def __init__(self, vessel: Vessel, heading: float, frequencies: Array = FREQUENCIES) -> None:
        columns = np.broadcast_arrays(*(np.reshape(getattr(vessel, f.name), (-1, 1)) for f in fields(vessel)))
        self._ship = ship = Vessel(*columns)
        self._heading, self._frequencies = np.radians(heading), frequencies
        self._number = frequencies**2 / GRAVITY
        along = self._number * np.cos(self._heading)
        self.encounter = frequencies - along * ship.speed
        self._phase = along * ship.length / 2  # of the wave at the bow
        self._decay = np.exp(-self._number * ship.draught)
        self._mean_of_wave = np.sinc(self._phase / np.pi)

    @cached_property
    def _section(self) -> Array:
        """The heave of a slice of the equivalent box."""
        ratio = self.encounter / self._frequencies
        depth = self._number * self._ship.draught
        width = self._number * self._ship.block_coefficient * self._ship.beam
        squared = np.maximum(ratio**2, 1e-12)  # the damping vanishes where she keeps pace with the wave
        damping = (2 * np.sin(width * squared / 2) * np.exp(-depth * squared)) ** 2 / (width * squared)
        force = self._decay * (1 - depth + 1j * damping / np.sqrt(squared))
        return force / (1 - 2 * depth * squared + 1j * np.sign(ratio) * damping)

    @cached_property
    def heave(self) -> Array:
        return self._section * self._mean_of_wave

    @cached_property
    def pitch(self) -> Array:
        """[rad], bow up."""
        phase, is_small = self._phase, np.abs(self._phase) < 1e-3
        moment = (self._mean_of_wave - np.cos(phase)) / np.where(is_small, 1, phase)
        return -6j / self._ship.length * np.where(is_small, phase / 3, moment) * self._section

    @cached_property
    def roll(self) -> Array:
        """The amplitude [rad]."""
        tuning = self.encounter * self._ship.roll_period / (2 * np.pi)
        slope = self._number * self._decay * np.abs(np.sin(self._heading) * self._mean_of_wave)
        return slope / np.sqrt((1 - tuning**2) ** 2 + (2 * self._ship.roll_damping * tuning) ** 2)

    def vertical(self, place: float) -> Array:
        return self.heave + place * self._ship.length * self.pitch

    def acceleration(self, place: float) -> Array:
        """Vertical, on the centreline [g]."""
        return self.encounter**2 / GRAVITY * self.vertical(place)

    def relative(self, place: float) -> Array:
        """The hull's rise over the undisturbed wave."""
        return self.vertical(place) - np.exp(-2j * place * self._phase)


class Seas:
    """Bretschneider spectra with a significant height of 1 m, one for each zero-crossing period."""

    def __init__(self, periods: Array, frequencies: Array = FREQUENCIES) -> None:
        steep = (2 * np.pi / np.asarray(periods) / frequencies[:, None]) ** 4 / np.pi
        gaps = np.pad(np.diff(frequencies), 1)
        self._energies = steep * np.exp(-steep) * ((gaps[1:] + gaps[:-1]) / (8 * frequencies))[:, None]

    def rms(self, response: Array) -> Array:
        """By designs and periods. It is proportional to the significant height."""
        return np.sqrt((response.real**2 + response.imag**2) @ self._energies)
