"""Volumes of a bulk carrier from her main dimensions.

The shares are our own, rounded from the stated holds and tonnages of the ships in
docs/studies/bulk-carrier-validation.md.
"""

from loftsman.arrays import Numeric
from loftsman.models.ship.form import block_coefficient_at

_ENDS_AND_HATCHES = 1.06  # camber, hatch coamings and the hull beyond the perpendiculars
_ERECTIONS = 27  # m3 of deckhouse and forecastle for each metre of length


def hull_volume(
    length: Numeric, beam: Numeric, depth: Numeric, draught: Numeric, block_coefficient: Numeric
) -> Numeric:
    """Moulded volume [m3] up to the deck at side."""
    return length * beam * depth * block_coefficient_at(depth, draught, block_coefficient)


def enclosed_volume(hull: Numeric, length: Numeric) -> Numeric:
    """All enclosed spaces [m3], as the tonnage convention counts them."""
    return _ENDS_AND_HATCHES * hull + _ERECTIONS * length
