"""A hull from its main dimensions and form coefficients, and how it floats. All in batches.

x runs forward from the aft perpendicular, y to starboard and z up from the keel, in metres. Masses are in
tonnes, in sea water, and angles in degrees. Trim is the draught aft less the draught forward.

>>> form = Form(100, 16, 9, 2.7, block_coefficient=0.38, waterplane_coefficient=0.79, midship_coefficient=0.6)
>>> lines = loft(DEEP_V, form)
>>> lines.faults()
['']
>>> level = hydrostatics(lines.sections, draught=2.7)
>>> round(float(level.volume[0]) / (100 * 16 * 2.7), 4)
0.38
>>> curve = righting_curve(lines.sections, Loading(level.displacement, kg=7.0, lcg=level.lcb))
>>> curve.gz.shape  # designs, heels
(1, 13)
"""

from loftsman.models.ship.hull.family import DEEP_V, FULL, Style
from loftsman.models.ship.hull.lofting import TOLERANCE, Form, Lines, loft
from loftsman.models.ship.hull.righting import HEELS, Loading, RightingCurve, righting_curve
from loftsman.models.ship.hull.sections import Sections
from loftsman.models.ship.hull.upright import Hydrostatics, hydrostatics, side_above_water

__all__ = [
    "DEEP_V",
    "FULL",
    "HEELS",
    "TOLERANCE",
    "Form",
    "Hydrostatics",
    "Lines",
    "Loading",
    "RightingCurve",
    "Sections",
    "Style",
    "hydrostatics",
    "loft",
    "righting_curve",
    "side_above_water",
]
