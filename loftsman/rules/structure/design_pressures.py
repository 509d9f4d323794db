"""Design pressures amidships in kPa, after the Common Structural Rules, Pt 1 Ch 4. Lengths are in m.

Checked against an open implementation. They are two of the rules' seven kinds of wave.
"""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY, SEA_WATER
from loftsman.rules.structure.hull_girder import wave_coefficient

AIR_PIPE = 0.76  # above the deck
VAPOUR_PRESSURE = 25.0


def liquid(head: Numeric, density: float = SEA_WATER) -> Numeric:
    return density * GRAVITY * np.maximum(head, 0)


def _wave(length: float, wave_length: float) -> float:
    return wave_coefficient(length) * np.sqrt((max(length, 110) + wave_length - 125) / length)


def head_sea(length: float, across: Numeric, up: Numeric) -> Numeric:
    """At the scantling draught. `across` is a share of the half beam, and `up` of the draught."""
    return 1.05 * 0.9 * 3 * (1.21 - 0.66) * (up + across + 1) * _wave(length, 1.2 * length)


def beam_sea(length: float, across: Numeric, up: Numeric) -> Numeric:
    """On the weather side, at the scantling draught."""
    return 4.5 * 0.8 * 0.8 * (2 * up + 2.5 * across + 0.5) * _wave(length, 0.6 * length)


def least_on_deck(length: float) -> float:
    return min(34.3, 14.9 + 0.195 * length)


def heave(length: float, block_coefficient: float) -> float:
    """a0, the acceleration as a share of gravity."""
    return (1.58 - 0.47 * block_coefficient) * (2.4 / length**0.5 + 34 / length - 600 / length**2)


def dry_bulk(head: Numeric, density: float, slope: float, angle_of_repose: float) -> Numeric:
    """On a plate at `slope` degrees to the horizontal."""
    tilt = np.radians(slope)
    share = np.cos(tilt) ** 2 + (1 - np.sin(np.radians(angle_of_repose))) * np.sin(tilt) ** 2
    return share * liquid(head, density)
