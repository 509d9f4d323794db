"""Lightship of a bulk carrier after Watson and Gilfillan (D. G. M. Watson, Practical Ship Design, chapter 4).

The steel coefficients were read in the book; the formulas were checked against open implementations only.
"""

from loftsman.arrays import Numeric
from loftsman.models.ship.form import block_coefficient_at

STEEL_COEFFICIENT = 0.029  # K at the low end of its range, for higher-tensile steel
HULL_NUMERAL_RANGE = (3_000, 15_000)  # of Watson's thirteen bulk carriers
_ERECTIONS = 250  # m2, a usual allowance for deckhouse and forecastle


def hull_numeral(length: Numeric, beam: Numeric, depth: Numeric, draught: Numeric) -> Numeric:
    """Lloyd's equipment numeral E [m2] = L (B + T) + 0.85 L (D - T) + erections."""
    return length * (beam + draught) + 0.85 * length * (depth - draught) + _ERECTIONS


def steel_mass(
    numeral: Numeric, depth: Numeric, draught: Numeric, block_coefficient: Numeric, coefficient: Numeric
) -> Numeric:
    """Hull steel [t] = K E^1.36 (1 + 0.5 (Cb' - 0.70)), with Cb' taken at 0.8 D.

    K is 0.031 +/- 0.002 for a bulk carrier of mild steel.
    """
    fullness = block_coefficient_at(0.8 * depth, draught, block_coefficient)
    return coefficient * numeral**1.36 * (1 + 0.5 * (fullness - 0.70))


def outfit_mass(length: Numeric, beam: Numeric) -> Numeric:
    """Outfit without cranes [t] = (0.32 - L/1765) L B."""
    return (0.32 - length / 1765) * length * beam


def machinery_mass(installed_power: Numeric, rpm: Numeric) -> Numeric:
    """Main engine and the rest of the machinery [t] = 12 (MCR/rpm)^0.84 + 0.69 MCR^0.70, MCR in kW."""
    return 12 * (installed_power / rpm) ** 0.84 + 0.69 * installed_power**0.70
