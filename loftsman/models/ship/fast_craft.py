"""First estimates for fast monohull ferries.

The regressions are those of A. O. Kanifolsky, "Analysis of the main form parameters of fast single-hull
displacement ships", Visnyk of Odessa State Maritime University 6 (2001). They scatter widely, so they say
what is usual and never what must be. Speeds are in knots.
"""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY, KNOT
from loftsman.models.ship.holtrop import Hull
from loftsman.models.ship.hull import Lines

REGRESSION_FROUDE_RANGE = (0.40, 0.75)
HIGH_SPEED_FROM = 1.18  # the volume Froude number that defines a high-speed craft
_VEE_SECTIONS = -10  # Holtrop's stern coefficient


def volume_froude_number(volume: Numeric, speed: Numeric) -> Numeric:
    return speed * KNOT / np.sqrt(GRAVITY * np.cbrt(volume))


def usual_froude_number(volume_froude: Numeric) -> Numeric:
    """Equation 2, from 9 ships with r = 0.97."""
    return 0.29 * volume_froude + 0.10


def usual_block_coefficient(froude: Numeric) -> Numeric:
    """Equation 5, from 17 ships with r = -0.52."""
    return 0.66 - 0.42 * froude


def usual_length_beam_ratio(length: Numeric) -> Numeric:
    """Equation 6, from 14 ships with r = 0.71."""
    return 0.03 * length + 3.3


def waterjet_efficiency(speed: Numeric) -> Numeric:
    """Effective power over that at the jets' shafts: 1/(1 + 16.8/V).

    A fit for fast ferries by Karayannis and Molland, from memory and unchecked.
    """
    return speed / (speed + 16.8)


def structure_mass(
    length: Numeric, beam: Numeric, depth: Numeric, draught: Numeric, erections: Numeric, coefficient: Numeric
) -> Numeric:
    """[t] in Watson's form K E^1.36, where `erections` is the side area of the full-width superstructure."""
    return coefficient * (length * (beam + draught) + 0.85 * (length * (depth - draught) + erections)) ** 1.36


def transom_share(lines: Lines) -> Numeric:
    """The immersed transom's area over beam times draught."""
    form = lines.form
    return lines.sections.areas(form.draught)[:, 0] / (form.beam * form.draught)


def resistance_hull(lines: Lines, draught: Numeric, transom: Numeric) -> Hull:
    """The lines as Holtrop takes them, stretched to a draught. `transom` is their `transom_share`."""
    form = lines.asked
    return Hull(
        form.length,
        form.beam,
        draught,
        form.length * form.beam * draught * form.block_coefficient,
        form.midship_coefficient,
        form.waterplane_coefficient,
        100 * lines.form.lcb,
        stern=_VEE_SECTIONS,
        transom_area=transom * form.beam * draught,
    )
