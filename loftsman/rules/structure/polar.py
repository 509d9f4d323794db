"""Ice loads, plating and frames of the Polar Classes, after IACS UR I2.

Lengths are in m, forces in MN, pressures and stresses in MPa, and displacements in thousands of tonnes. Loads
and plating were checked against open implementations; the wear margins, the belt's extent and the frames are
from memory.
"""

from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Numeric

EDITION = "IACS UR I2"
BELT_BELOW = 1.5  # the lightest waterline in ice
FRAME_WEAR = 1.0  # mm
# Patch height over spacing at which I2.7 loads a longitudinal most. Below it the formula falls to nothing,
# and would pass a frame for standing further from its neighbours, so we hold the load at this peak.
_WORST_RATIO = 1.2**0.5


@dataclass(frozen=True)
class PolarClass:
    crushing: float
    flexure: float
    patch: float
    displacement: float
    midbody: float  # the area factor of the ice belt there
    wear: float  # mm, of a coated bow, which is no less than the midbody's
    belt_above: float  # the deepest waterline


CLASSES = {
    "PC1": PolarClass(17.69, 68.60, 2.01, 250, 0.70, 3.5, 1.5),
    "PC2": PolarClass(9.89, 46.80, 1.75, 210, 0.65, 3.5, 1.5),
    "PC3": PolarClass(6.06, 21.17, 1.53, 180, 0.55, 3.5, 1.5),
    "PC4": PolarClass(4.50, 13.48, 1.42, 130, 0.55, 2.5, 1.5),
    "PC5": PolarClass(3.10, 9.00, 1.31, 70, 0.50, 2.5, 1.0),
    "PC6": PolarClass(2.40, 5.49, 1.17, 40, 0.45, 2.0, 1.0),
    "PC7": PolarClass(1.80, 4.06, 1.11, 22, 0.45, 2.0, 1.0),
}


@dataclass(frozen=True)
class Patch:
    force: float
    width: float
    height: float
    area_factor: float

    @property
    def pressure(self) -> float:
        return self.force / (self.width * self.height)


def midbody_patch(ice: PolarClass, displacement: float) -> Patch:
    size = min(max(displacement, 10), ice.displacement) ** 0.64
    force = 0.36 * ice.crushing * (size + 0.1 * max(displacement - ice.displacement, 0))
    width = force / (0.639 * force**0.61 * ice.patch)
    return Patch(force, width, width / 3.6, ice.midbody)


def _peak_across(spacing: Numeric) -> Numeric:
    return np.maximum(1.2, 1.8 - spacing)


def plate_thickness(
    patch: Patch, spacing: Numeric, span: Numeric, yield_stress: Numeric, *, is_transverse: bool
) -> Numeric:
    """In mm, without the wear margin (I2.4)."""
    peak = _peak_across(spacing) if is_transverse else np.maximum(1.5, 2.2 - 1.2 * spacing)
    plain = 500 * spacing * np.sqrt(patch.area_factor * peak * patch.pressure / yield_stress)
    if is_transverse:
        return plain / (1 + spacing / (2 * np.minimum(patch.height, span - spacing / 4)))
    covered = np.minimum(patch.height / spacing, 1)
    return plain / (1 + spacing / (2 * span)) * np.sqrt(2 * covered - covered**2)


def frame_needs(
    patch: Patch,
    spacing: Numeric,
    span: Numeric,
    yield_stress: Numeric,
    web: Numeric,
    flange: Numeric,
    *,
    is_transverse: bool,
) -> tuple[Numeric, Numeric]:
    """Shear area [cm2] and plastic modulus [cm3] of a frame with fixed ends (I2.6 and I2.7).

    `web` and `flange` are its areas in cm2: the more of the web that shear uses, the less is left to bend.
    """
    pressure = patch.area_factor * patch.pressure
    if is_transverse:
        loaded = np.minimum(span, patch.height)
        force, lever = pressure * _peak_across(spacing) * loaded * spacing, 1 - 0.5 * loaded / span
    else:
        ratio = np.maximum(patch.height / spacing, _WORST_RATIO)
        breadth = (1 - 0.3 / ratio) * np.where(ratio < 2, patch.height * (1 - 0.25 * ratio), spacing)
        peak = np.where(span >= patch.width / 2, 1, 2 - 2 * span / patch.width)
        force, lever = pressure * peak * breadth * span, 0.5
    area = 1e4 * 0.5 * force / (0.577 * yield_stress)
    used = np.minimum(area / web, 1)
    share = 1 / (2 + (np.sqrt(1 - used**2) - 1) / (1 + 2 * flange / web))
    if is_transverse:  # the patch may also stand near an end
        share = np.maximum(share, (1 - 1 / (2 * used * lever)) / 0.275)
    return area, 1e6 * force * lever * span * share / (4 * yield_stress)


def plastic_modulus(
    area: Numeric, centroid: Numeric, web_thickness: Numeric, breadth: Numeric, thickness: Numeric
) -> Numeric:
    """In mm3, of a profile on plating, as I2.5.8 takes it: the neutral axis lies no lower than its toe."""
    plating = breadth * thickness
    excess = np.maximum(area - plating, 0)
    return area * centroid + np.minimum(area, plating) * thickness / 2 - excess**2 / (4 * web_thickness)
