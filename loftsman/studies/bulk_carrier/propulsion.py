"""Power against speed, by the method that the user has chosen."""

from dataclasses import dataclass, fields
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import KNOT, SEA_WATER
from loftsman.models.ship import form
from loftsman.models.ship.holtrop import Hull, Resistance
from loftsman.models.ship.powering import HoltropPowering, quick_power
from loftsman.studies.stand_ins import stand_in_for

_WATERLINE_RATIO = 1.02  # over the length between perpendiculars (Kristensen)
_CENTRE_OF_BUOYANCY = 2.0  # per cent of the length forward of the middle
_BULB_HEIGHT = 0.4  # of its centre, in draughts
_RUDDER = 0.045  # both faces of a rudder of 1.6 % of L T, times its 1 + k2 of 1.4
_QUICK_RPM = 100.0


@dataclass(frozen=True)
class _ScaledHull(Hull):
    """Holtrop's curve, scaled to pass through a resistance that is known from elsewhere."""

    scale: Numeric = 1.0

    def resistance(self, speed: Numeric) -> Resistance:
        parts = vars(super().resistance(speed))
        return Resistance(**{name: self.scale * part for name, part in parts.items()})


class Propulsion:
    """`factor` scales the method's power. Speeds are in knots, and powers are for calm water, fully laden."""

    def __init__(self, design: SimpleNamespace, given: SimpleNamespace, factor: Numeric) -> None:
        self._design, self._given, self._factor = design, given, factor
        length, beam, draught, fullness = design.length, design.beam, design.draught, design.block_coefficient
        self._displacement = form.displacement(length, beam, draught, fullness)
        self.hull = Hull(
            length=_WATERLINE_RATIO * length,
            beam=beam,
            draught=draught,
            volume=self._displacement / SEA_WATER,
            midship_coefficient=form.midship_coefficient(fullness),
            waterplane_coefficient=form.waterplane_coefficient(fullness) / _WATERLINE_RATIO,
            lcb=_CENTRE_OF_BUOYANCY,
            bulb_area=given.bulb_area_share * beam * draught,
            bulb_height=_BULB_HEIGHT * draught,
            appendage_area=_RUDDER * length * draught,
        )
        self._holtrop, self._allowance = None, given.holtrop_factor
        if given.power_method == "holtrop":
            if stand_in := stand_in_for("resistance", given):
                formula = self.hull.resistance(design.speed * KNOT).total / 1000
                shape = {field.name: getattr(self.hull, field.name) for field in fields(Hull)}
                self.hull = _ScaledHull(**shape, scale=stand_in(formula, self.particulars()) / formula)
                self._allowance = 1.0  # it is for Holtrop's bias, which the data do not have
            self._holtrop = HoltropPowering(self.hull, design.speed, given.sea_margin, given.wake_cap)
            self._point = self._holtrop.at(design.speed)
            self.calm_power = factor * self._allowance * self._point.brake_power
        else:
            self.calm_power = self.power_at(design.speed)
        self.service_power = self.calm_power * (1 + given.sea_margin)

    def particulars(self) -> dict[str, Any]:
        """All that a surrogate may take as an input, named as the study names it."""
        design = self._design
        return {
            **vars(self._given),
            **vars(design),
            "displacement": self._displacement,
            "slenderness": design.length / np.cbrt(self.hull.volume),
            "length_beam_ratio": design.length / design.beam,
            "beam_draught_ratio": design.beam / design.draught,
            "length_depth_ratio": design.length / design.depth,
            "froude_number": self.hull.froude_number(design.speed * KNOT),
            "prismatic_coefficient": self.hull.prismatic_coefficient,
        }

    def power_at(self, speed: Numeric) -> Numeric:
        design = self._design
        if self._holtrop:
            return self._factor * self._allowance * self._holtrop.at(speed).brake_power
        # The quick formula gives the installed power, so the usual margins are taken out of it.
        installed = quick_power(design.length, self._displacement, design.block_coefficient, speed)
        return self._factor * installed * 0.9 / 1.15

    def speed_at(self, power: Numeric) -> Numeric:
        """By the secant method on logarithms, where the curve is nearly straight."""
        speed, reached = self._design.speed, self.calm_power
        exponent: Numeric = 3.3
        for _ in range(3):
            step = np.log(power / reached) / exponent
            speed, before = speed * np.exp(step), reached
            reached = self.power_at(speed)
            moved = np.abs(step) > 1e-9
            exponent = np.where(moved, np.log(reached / before) / np.where(moved, step, 1), exponent)
        return speed * (power / reached) ** (1 / exponent)

    def rpm_at(self, installed_power: Numeric) -> Numeric:
        """Along the propeller law from the service speed."""
        if not self._holtrop:
            return _QUICK_RPM
        return self._point.rpm * np.cbrt(installed_power / self.calm_power)

    def outputs(self) -> dict[str, Numeric]:
        outputs = {
            "froude_number": self.hull.froude_number(self._design.speed * KNOT),
            "prismatic_coefficient": self.hull.prismatic_coefficient,
        }
        if self._holtrop:
            propeller = self._holtrop.propeller
            outputs |= {
                "resistance": self._point.resistance,
                "wake_fraction": self._point.wake_fraction,
                "propeller_diameter": propeller.diameter,
                "pitch_ratio": propeller.pitch_ratio,
                "blade_area_ratio": propeller.area_ratio,
                "propeller_rpm": self._point.rpm,
                "propeller_efficiency": self._point.propeller_efficiency,
            }
        return outputs
