"""The loads on a section: hull girder moments, cargo, ballast and the sea, in three cases."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass
from functools import cached_property
from types import SimpleNamespace

import numpy as np
from scipy.optimize import brentq

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.models.constants import GRAVITY, SEA_WATER
from loftsman.models.ship.form import displacement
from loftsman.models.structure.midship_members import Member, Point
from loftsman.models.structure.midship_outline import Dimensions
from loftsman.rules.structure import design_pressures as pressures
from loftsman.rules.structure import hull_girder
from loftsman.rules.structure.local_scantlings import DYNAMIC, STATIC, Acceptance
from loftsman.studies.midship_section.arrangement import given_or

_CARGO_SHARE, _HOLDS_SHARE = 0.85, 0.8  # of the displacement, and of the length
_ALTERNATE = 1.85  # four holds of seven take it all, and a tenth of a hold's usual cargo more
_PART_DRAUGHT = 0.67  # share of the draught at which one hold may be full


@dataclass(frozen=True)
class Case:
    name: str
    acceptance: Acceptance
    wave: Callable[[float, Numeric, Numeric], Numeric] | None
    wave_moment: float  # shares of the greatest
    heave: float


# The rules combine 0.35 of the heave with a head sea; the rest of 0.5 stands for pitch in the midship holds.
CASES = (
    Case("still water", STATIC, None, 0, 0),
    Case("head sea", DYNAMIC, pressures.head_sea, 1, 0.5),
    Case("beam sea", DYNAMIC, pressures.beam_sea, 0.5, 1),
)


@dataclass(frozen=True, eq=False)
class Loading:
    """The pressures at some points of a member in each case, along the first of three axes."""

    names: tuple[str, ...]
    pressure: Array
    height: Array
    moment: Array
    acceptance: Acceptance


class Loads:
    def __init__(self, given: SimpleNamespace, size: Dimensions) -> None:
        self._given, self._size = given, size
        form = given.length, given.beam, given.block_coefficient
        self.is_bulk = given.section == "bulk_carrier"
        self.has_empty_holds = self.is_bulk and given.loading == "alternate"
        self.displacement = displacement(given.length, given.beam, given.draught, given.block_coefficient)
        self.ballast_draught = given_or(given.ballast_draught, 0.45 * given.draught)
        usual_hold = min(26, given.length / 5) if self.is_bulk else 0.15 * given.length
        self.hold_length = given_or(given.hold_length, usual_hold)
        self.density = given_or(given.cargo_density, 3.0 if self.is_bulk else SEA_WATER)
        self.heave = pressures.heave(given.length, given.block_coefficient)
        self._even_cargo = _CARGO_SHARE * self.displacement * self.hold_length / (_HOLDS_SHARE * given.length)
        least = hull_girder.still_water_moments(*form)
        self.least_still_water = np.abs(least)
        self.still_water = np.array(
            [given_or(given.hogging_moment, least[0]), given_or(given.sagging_moment, -least[1])]
        )
        self.wave = np.abs(hull_girder.wave_moments(*form))
        self.hogging, self.sagging = self.still_water + self.wave
        self.still_water_shear = given_or(given.shear_force, self._usual_shear())
        self.shear = self.still_water_shear + hull_girder.wave_shear(*form)
        self.hold_cargo, self._heap_top = self._dense_cargo() if self.is_bulk else (0.0, 0.0)

    def _usual_shear(self) -> float:
        if self.is_bulk:  # an empty hold among full ones hangs half its missing cargo on each bulkhead
            return (0.5 if self.has_empty_holds else 0.3) * GRAVITY * self._even_cargo
        # Tanks empty from side to side: the rules' least for a tanker (CSR Pt 1 Ch 4 Sec 4, from memory).
        return 0.4 * SEA_WATER * GRAVITY * self._given.beam * self._given.draught * self.hold_length

    def heap(self, across: Numeric, top: float | None = None) -> Numeric:
        """The surface of dense cargo: level over half the hold, then falling at half its angle of repose."""
        fall = np.tan(np.radians(self._given.angle_of_repose / 2))
        return (self._heap_top if top is None else top) - fall * np.maximum(across - self._size.inner / 2, 0)

    def _filled(self, top: float) -> float:
        size = self._size
        across = size.inner * (np.arange(200) + 0.5) / 200
        floor = np.interp(across, [size.tank_top, size.inner], [size.double_bottom_height, size.hopper_top])
        roof = np.interp(
            across,
            [size.hatch_width / 2, size.inner],
            [size.hatch_strake_foot, size.topside_foot],
            left=size.depth + size.camber,
        )
        depth = np.clip(self.heap(across, top), floor, roof) - floor
        return float(2 * size.inner * depth.mean() * self.hold_length)

    def _dense_cargo(self) -> tuple[float, float]:
        brim = self._size.depth + self._size.camber
        most = self.density * self._filled(brim)
        usual = self._even_cargo * (_ALTERNATE if self.has_empty_holds else 1)
        cargo = given_or(self._given.hold_cargo, min(usual, most))
        if cargo > most:
            raise InputError(
                f"hold_cargo is {cargo:,.0f} t, but a hold {self.hold_length:.4g} m long takes {most:,.0f} t "
                f"at {self.density:g} t/m3. Lessen it, or raise cargo_density or hold_length."
            )
        return cargo, brentq(lambda top: self.density * self._filled(top) - cargo, 0, brim)

    @cached_property
    def _full_density(self) -> float:
        return max(1.0, self._even_cargo / self._filled(self._size.depth + self._size.camber))

    def _sea(self, point: Point, case: Case) -> float:
        given, (y, z) = self._given, point
        # The deck is given the pressure at its edge.
        across, z = (1, given.depth) if z >= given.depth else (2 * y / given.beam, z)
        wave = case.wave(given.length, across, min(z / given.draught, 1)) if case.wave else 0
        return max(wave + SEA_WATER * GRAVITY * (given.draught - z), 0)

    def _cargoes(self, point: Point, slope: float, case: Case) -> Iterator[tuple[str, float]]:
        size, (y, z), repose = self._size, point, self._given.angle_of_repose
        weight, head = 1 + case.heave * self.heave, size.depth + size.camber - z
        if self.is_bulk:
            yield "dense cargo", weight * pressures.dry_bulk(self.heap(y) - z, self.density, slope, repose)
            yield "full hold", weight * pressures.dry_bulk(head, self._full_density, slope, repose)
        else:
            yield "liquid cargo", weight * pressures.liquid(head, self.density) + pressures.VAPOUR_PRESSURE

    def _pressures(self, member: Member, point: Point, case: Case) -> Iterator[tuple[str, float]]:
        """Each acts with the other face dry, but the sea at the ballast draught backs a full tank."""
        faces, z = member.faces, point[1]
        if "sea" in faces or "weather" in faces:
            least = pressures.least_on_deck(self._given.length) if "weather" in faces and case.wave else 0
            yield "sea", max(self._sea(point, case), least)
        if "ballast" in faces:
            head = self._size.depth + self._size.camber + pressures.AIR_PIPE - z
            backing = pressures.liquid(self.ballast_draught - z) if "sea" in faces else 0
            yield "ballast", (1 + case.heave * self.heave) * pressures.liquid(head) - backing
        if "cargo_tank" in faces or ("hold" in faces and not member.in_topside):
            yield from self._cargoes(point, member.slope, case)

    def on(self, member: Member, points: tuple[Point, ...]) -> Loading:
        rows = []
        for case in CASES:
            moment = (self.still_water + case.wave_moment * self.wave).max()
            for point in points:
                load, pressure = max(self._pressures(member, point, case), key=lambda found: found[1])
                figures = (pressure, point[1], moment, *astuple(case.acceptance))
                rows.append((f"{load}, {case.name}, {pressure:.0f} kPa", figures))
        pressure, height, moment, *shares = np.array([row[1] for row in rows]).T[:, :, None, None]
        return Loading(tuple(row[0] for row in rows), pressure, height, moment, Acceptance(*shares))

    def on_double_bottom(self) -> tuple[str, float]:
        """The greatest difference between cargo and sea, in a head sea."""
        size, draught, case = self._size, self._given.draught, CASES[1]
        point = (size.tank_top / 2, size.double_bottom_height)
        net = {"sea under an empty hold": self._sea((point[0], 0), case)}
        for name, pressure in self._cargoes(point, 0, case):
            is_laden = name == "dense cargo" and self.has_empty_holds
            net[f"{name} less sea"] = pressure - pressures.liquid(
                draught * (1 if is_laden else _PART_DRAUGHT)
            )
        name = max(net, key=lambda load: net[load])
        return f"{name}, {net[name]:.0f} kPa", net[name]
