"""Form coefficients and initial stability of a full ship, from its main dimensions.

The regressions are those collected by O. V. Pankova, "The features of bulker technical properties
mathematical model" (Admiral Makarov National University of Shipbuilding).
"""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import SEA_WATER


def displacement(length: Numeric, beam: Numeric, draught: Numeric, block_coefficient: Numeric) -> Numeric:
    """Displacement in sea water [t]."""
    return SEA_WATER * length * beam * draught * block_coefficient


def midship_coefficient(block_coefficient: Numeric) -> Numeric:
    """Cm = 1.006 - 0.0056 Cb^-3.56."""
    return 1.006 - 0.0056 * block_coefficient**-3.56


def waterplane_coefficient(block_coefficient: Numeric) -> Numeric:
    """Cw = Cb / (0.471 + 0.551 Cb)."""
    return block_coefficient / (0.471 + 0.551 * block_coefficient)


def block_coefficient_at(waterline: Numeric, draught: Numeric, block_coefficient: Numeric) -> Numeric:
    """Block coefficient at another waterline [m]: Cb + (1 - Cb)(h - T)/(3 T) (Watson and Gilfillan)."""
    return block_coefficient + (1 - block_coefficient) * (waterline - draught) / (3 * draught)


def usual_block_coefficient(length: Numeric, beam: Numeric, draught: Numeric, speed_kn: Numeric) -> Numeric:
    """The fullness that suits a bulk carrier's speed: 0.8217 f L^0.42 B^-0.3072 T^0.1721 v^-0.6135, f = 1.04.

    >>> round(usual_block_coefficient(222, 32.26, 14.45, 14.3), 3)
    0.88
    """
    return 0.8217 * 1.04 * length**0.42 * beam**-0.3072 * draught**0.1721 * speed_kn**-0.6135


def metacentre_above_keel(beam: Numeric, draught: Numeric, block_coefficient: Numeric) -> Numeric:
    """KM [m] = B (0.08 (B/T) / sqrt(Cm) + (0.9 - 0.3 Cm - 0.1 Cb) / (B/T)).

    The paper calls this the metacentric height; it is the metacentre's height above the keel.
    """
    midship = midship_coefficient(block_coefficient)
    ratio = beam / draught
    return beam * (0.08 * ratio / np.sqrt(midship) + (0.9 - 0.3 * midship - 0.1 * block_coefficient) / ratio)


def centre_of_gravity(depth: Numeric) -> Numeric:
    """KG [m] of a bulk carrier with a homogeneous cargo: 1 + 0.52 D."""
    return 1 + 0.52 * depth


def roll_period(waterline_length: Numeric, beam: Numeric, draught: Numeric, gm: Numeric) -> Numeric:
    """Natural roll period [s] = 2 C B / sqrt(GM) (Intact Stability Code 2008, part A, 2.3.4).

    NaN where GM is not positive: such a ship has no upright roll.
    """
    coefficient = 0.373 + 0.023 * beam / draught - 0.043 * waterline_length / 100
    return 2 * coefficient * beam / np.sqrt(np.where(gm > 0, gm, np.nan))


def fresh_water_draught(draught: Numeric, block_coefficient: Numeric, density: Numeric) -> Numeric:
    """Draught [m] of the same ship in water of another density [t/m3], taking her sides as vertical."""
    sinkage = (SEA_WATER / density - 1) * block_coefficient / waterplane_coefficient(block_coefficient)
    return draught * (1 + sinkage)
