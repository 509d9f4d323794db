"""A bulk carrier's hull, afloat in the four standard loading conditions of a cargo ship."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship import capacity, form
from loftsman.models.ship.hull import FULL, Form, Lines, Loading, RightingCurve, loft, righting_curve
from loftsman.models.ship.powering import SHAFT_HEIGHT
from loftsman.models.ship.propeller import usual_diameter
from loftsman.rules.ship import stability
from loftsman.studies.bulk_carrier.arrangement import PROPELLER_PLACE, Arrangement
from loftsman.studies.bulk_carrier.ship import Ship
from loftsman.studies.ship_exhibits import fit_of

CONDITIONS = ("Laden, departure", "Laden, arrival", "Ballast, departure", "Ballast, arrival")
_IS_LADEN = np.array([[True], [True], [False], [False]])
_CONSUMABLES_LEFT = np.array([[1], [0.1], [1], [0.1]])
_LCB_RANGE = (0.0, 0.03)  # of the length, forward of amidships
_MOST_STOWED_AFT = 0.02  # bunkers and stores, as a share of the displacement; the rest goes beside the holds
_MOST_STERN_OVERHANG = 0.02
_FULLEST_SECTION = 0.999


class Mass(NamedTuple):
    tonnes: Numeric
    x: Numeric
    z: Numeric


class Conditions:
    """Arrays are by conditions and designs."""

    def __init__(self, ship: Ship, cargo: Numeric, bunkers: Numeric, stores: Numeric) -> None:
        self.ship, self.arrangement = ship, Arrangement(ship)
        design, given = ship.design, ship.given
        hull = capacity.hull_volume(
            design.length, design.beam, design.depth, design.draught, design.block_coefficient
        )
        self.cargo, self.consumables = _IS_LADEN * cargo, _CONSUMABLES_LEFT * (bunkers + stores)
        self.ballast = ~_IS_LADEN * np.minimum(SEA_WATER * given.ballast_share * hull, cargo)
        self.loading = self._loading([*self._lightship(), *self._deadweight(bunkers, stores)])

    @cached_property
    def lines(self) -> Lines:
        return loft(FULL, self._form())

    @cached_property
    def curve(self) -> RightingCurve:
        return righting_curve(self.lines.sections, self.loading)

    @cached_property
    def criteria(self) -> stability.Criteria:
        return stability.criteria(self.curve, self.arrangement.opening, self.arrangement.windage())

    def _lightship(self) -> list[Mass]:
        ship, layout = self.ship, self.arrangement
        length, depth = ship.design.length, ship.design.depth
        # The regression is for a plain ship with her cargo, so only what she lacks is placed apart.
        usual = form.centre_of_gravity(depth)
        cranes, tanks = ship.cranes * ship.given.crane_mass, ship.tank_volume * ship.fuel.tank_mass
        return [
            Mass(ship.steel_mass + ship.options_mass - cranes - tanks, 0.505 * length, usual),
            Mass(ship.outfit_mass, 0.4 * length, usual),
            Mass(ship.machinery_mass, 0.65 * layout.engine_bulkhead, usual),
            Mass(cranes, layout.cargo_centre, depth + ship.given.crane_height),
            Mass(tanks, layout.house.aft, self._fuel_height()),
        ]

    def _deadweight(self, bunkers: Numeric, stores: Numeric) -> list[Mass]:
        ship, layout, depth = self.ship, self.arrangement, self.ship.design.depth
        aft = np.minimum(_MOST_STOWED_AFT * ship.displacement / (bunkers + stores), 1)
        place = aft * 0.8 * layout.engine_bulkhead + (1 - aft) * layout.cargo_centre
        return [
            Mass(self.cargo, layout.cargo_centre, form.centre_of_gravity(depth)),
            Mass(_CONSUMABLES_LEFT * bunkers, place, self._fuel_height()),
            Mass(_CONSUMABLES_LEFT * stores, place, form.centre_of_gravity(depth)),
            Mass(self.ballast, layout.cargo_centre, 0.42 * depth),  # double bottom, hoppers and topside tanks
        ]

    def _fuel_height(self) -> Numeric:
        layout, depth = self.arrangement, self.ship.design.depth
        below, on_deck = form.centre_of_gravity(depth), depth + layout.deck_tanks.height / 2
        return below + layout.share_on_deck * (on_deck - below)

    def _loading(self, masses: list[Mass]) -> Loading:
        ship, given = self.ship, self.ship.given
        total = sum(mass.tonnes for mass in masses)
        slack_tanks = given.free_surface_correction * ship.displacement / total
        return Loading(
            total,
            kg=sum(mass.tonnes * mass.z for mass in masses) / total,
            # The ballast is spread to give the trim that is asked for.
            lcg=np.where(_IS_LADEN, sum(mass.tonnes * mass.x for mass in masses) / total, np.nan),
            free_surface=slack_tanks + ~_IS_LADEN * given.ballast_free_surface,
            trim=~_IS_LADEN * given.ballast_trim_share * ship.design.length,
        )

    def _form(self) -> Form:
        """The centre of buoyancy is put where she sails on an even keel, as far as such a hull allows."""
        design, given = self.ship.design, self.ship.given
        block = design.block_coefficient
        return Form(
            design.length,
            design.beam,
            design.depth,
            design.draught,
            block,
            waterplane_coefficient=form.waterplane_coefficient(block) + given.transom_waterplane,
            midship_coefficient=np.minimum(form.midship_coefficient(block), _FULLEST_SECTION),
            lcb=np.clip(np.nan_to_num(self.loading.lcg[0] / design.length - 0.5), *_LCB_RANGE),
            stern_overhang=min(given.overall_length_ratio - 1, _MOST_STERN_OVERHANG),
        )

    def propeller_immersion(self) -> Array:
        """The water above the lowest blade tip, in diameters."""
        design = self.ship.design
        water = self.curve.draught_at(PROPELLER_PLACE * design.length) / usual_diameter(design.draught)
        return water - (SHAFT_HEIGHT - 0.5)

    def outputs(self) -> dict[str, Numeric]:
        design, kg = self.ship.design, self.loading.kg[0]
        if self.ship.given.stability == "full":
            found = self._afloat()
        else:
            metacentre = form.metacentre_above_keel(design.beam, design.draught, design.block_coefficient)
            found = {"gm": metacentre - kg - self.loading.free_surface[0]}
        period = form.roll_period(self.ship.propulsion.hull.length, design.beam, design.draught, found["gm"])
        return found | {"kg": kg, "roll_period": period}

    def _afloat(self) -> dict[str, Numeric]:
        design, curve, hull = self.ship.design, self.curve, self.lines.asked
        return {
            **fit_of(self.lines),
            **self.criteria.worst(),
            "waterplane_coefficient": hull.waterplane_coefficient,
            "midship_coefficient": hull.midship_coefficient,
            "lcb": (0.5 + hull.lcb) * design.length,
            "gm": curve.gm[0],
            "laden_trim": np.abs(curve.trim[:2]).max(axis=0),
            "ballast": self.ballast[2],
            "ballast_gm": curve.gm[2:].min(axis=0),
            "ballast_trim": self.loading.trim[2],
            "ballast_draught_aft": curve.draught_at(0)[2:].min(axis=0),
            "ballast_draught_forward": curve.draught_at(design.length)[2:].min(axis=0),
            "propeller_immersion": self.propeller_immersion().min(axis=0),
        }
