"""Motion sickness from vertical acceleration, after ISO 2631-1:1997, annexes A and D.

The standard was not at hand. The weighting agrees with an open rational fit of it; the third is from memory.
"""

import numpy as np

from loftsman.arrays import Array, Numeric

LONGEST_EXPOSURE = 6  # h, of the trials behind the dose
_SICK_FOR_A_DOSE = 1 / 3  # per cent of unadapted adults, for each m/s^1.5


def sickness_weighting(frequency: Array) -> Array:
    """Wf, at a circular frequency [rad/s]. It is near 1 at 0.16 Hz, and falls away on both sides."""
    squared = (frequency / (2 * np.pi)) ** 2

    def second_order(corner: float, quality: float) -> Array:
        return (corner**2 - squared) ** 2 + squared * (corner / quality) ** 2

    band = squared**2 / (squared**2 + 0.08**4) * 0.63**4 / (squared**2 + 0.63**4)
    transition = 0.25**4 / second_order(0.25, 0.86)
    return np.sqrt(band * transition * second_order(0.0625, 0.8) / second_order(0.1, 0.8))


def share_seasick(weighted_rms: Numeric, hours: Numeric) -> Numeric:
    """Per cent who may vomit, for a weighted acceleration in m/s2."""
    return np.minimum(_SICK_FOR_A_DOSE * weighted_rms * np.sqrt(3600 * hours), 100)
