"""The mass and payload of a rope grab, in t.

The mass restates the grab maker Nemag's rule, payload = (capacity - 2.4) / 1.4, as TU Delft's OpenTISim
quotes it. No maker's table was fitted, and the rule is not for dredging grabs.
"""

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY


def grab_mass(contents: Numeric, type_factor: Numeric, base: float, slope: float) -> Numeric:
    """`contents` is the mass of cargo that fills the grab to the brim.

    >>> round(grab_mass(0.8 * 44, 0.85, base=2.4, slope=0.4), 3)
    14.008
    """
    return type_factor * (base + slope * contents)


def bush_pressure(carried_mass: Numeric, diameter: float, length: float) -> Numeric:
    """In MPa, over the projected area of a plain bush whose sizes are in mm."""
    return 1000 * GRAVITY * carried_mass / (diameter * length)
