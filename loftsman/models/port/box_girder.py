"""One simply supported box girder of a double-girder crane, in N, mm and kg.

It carries two of the trolley's four wheels, on a rail above one web. Every figure may be an array.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import GRAVITY
from loftsman.models.structure.section import Section, stack

_MODAL_SHARE = 17 / 35  # of a beam's own mass that moves with its middle (Rayleigh)


@dataclass(frozen=True, eq=False)
class Box:
    """`width` is over the outer faces of the webs, and `web_height` is clear of the flanges."""

    web_height: Numeric
    width: Numeric
    web_thickness: Numeric
    flange_thickness: Numeric

    @property
    def depth(self) -> Numeric:
        return self.web_height + 2 * self.flange_thickness

    @cached_property
    def upright(self) -> Section:
        flange = (self.width, self.flange_thickness)
        return stack(flange, (2 * self.web_thickness, self.web_height), flange)

    @cached_property
    def sideways(self) -> Section:
        web = (self.depth, self.web_thickness)
        return stack(web, (2 * self.flange_thickness, self.width - 2 * self.web_thickness), web)


@dataclass(frozen=True, eq=False)
class Crane:
    """`fittings` is the mass of rail and walkway on each mm of a girder."""

    span: float
    wheelbase: float
    hoisted_mass: float
    trolley_mass: float
    fittings: float

    def wheel_load(self, on_hoisted: float = 1.0, on_trolley: float = 1.0) -> float:
        """With a factor on each mass."""
        return GRAVITY * (on_hoisted * self.hoisted_mass + on_trolley * self.trolley_mass) / 4

    def moment(self, wheel_load: float, line_load: Numeric = 0.0) -> Numeric:
        """The greatest, for a wheelbase of up to 0.586 of the span."""
        lever = (self.span - self.wheelbase / 2) ** 2 / (2 * self.span)
        return wheel_load * lever + line_load * self.span**2 / 8

    def line_load(self, girder_mass: Numeric) -> Numeric:
        return GRAVITY * (girder_mass / self.span + self.fittings)

    def web_shear_stress(self, box: Box, wheel_load: float, line_load: Numeric) -> Numeric:
        """In the web under the rail, with the trolley at an end. The rail's offset twists the box."""
        wheels = wheel_load * (2 - self.wheelbase / self.span)
        both_webs = 2 * box.web_height * box.web_thickness
        return (wheels + line_load * self.span / 2 + wheels / 2) / both_webs

    def deflection(self, stiffness: Numeric) -> Numeric:
        """Under the loaded trolley at midspan. The girder's own sag is taken up by its camber."""
        to_wheel = (self.span - self.wheelbase) / 2
        return self.wheel_load() * to_wheel * (3 * self.span**2 - 4 * to_wheel**2) / (24 * stiffness)

    def frequency(self, stiffness: Numeric, girder_mass: Numeric) -> Numeric:
        """The first vertical one in Hz, with the load at midspan on rigid ropes."""
        own = girder_mass + self.fittings * self.span
        moving = (self.hoisted_mass + self.trolley_mass) / 2 + _MODAL_SHARE * own
        return np.sqrt(48_000 * stiffness / (self.span**3 * moving)) / (2 * np.pi)
