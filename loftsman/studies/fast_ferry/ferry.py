"""The balance of a ferry: her lines, decks, power and masses, and the draught at which she floats."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import KNOT, SEA_WATER
from loftsman.models.ship import fast_craft
from loftsman.models.ship.hull import DEEP_V, Form, loft
from loftsman.studies.stand_ins import stand_in_for

SUPERSTRUCTURE_LENGTH = 0.85  # from the transom, over the length
_AIM_ABOVE = 1e-3  # t, so that round-off never leaves a design overweight
_MOST_STEPS, _SETTLED = 12, 1e-13  # the last in metres


def required_areas(given: SimpleNamespace) -> tuple[float, float]:
    """For vehicles and for passengers [m2]."""
    return given.cars * given.car_area, given.passengers * given.passenger_area


class Ferry:
    """A batch of designs. `given` has their variables and the parameters."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.given = given = SimpleNamespace(**values)
        midship = given.block_coefficient / given.prismatic_coefficient
        dimensions = given.length, given.beam, given.depth, given.draught
        self.lines = loft(
            DEEP_V, Form(*dimensions, given.block_coefficient, given.waterplane_coefficient, midship)
        )
        sections = self.lines.sections
        self._transom = fast_craft.transom_share(self.lines)
        plan = 2 * (sections.weights * sections.y[..., -2]).sum(axis=-1)
        self.deck_area = given.decks * given.usable_deck_share * plan
        # The decks are shared out as they are needed, with the vehicles lowest.
        vehicles, passengers = required_areas(given)
        self.vehicle_share = vehicles / (vehicles + passengers)
        self.superstructure_height = given.decks * given.deck_height
        self.side_area = SUPERSTRUCTURE_LENGTH * given.length * self.superstructure_height
        self.efficiency = given.propulsive_efficiency or fast_craft.waterjet_efficiency(given.speed)
        self.weigh(given.draught)

    def weigh(self, draught: Numeric) -> None:
        """With the same coefficients at this draught."""
        given = self.given
        self.hull = fast_craft.resistance_hull(self.lines, draught, self._transom)
        self.displacement = SEA_WATER * self.hull.volume
        self._resistance_scale: Numeric = 1.0
        if stand_in := stand_in_for("resistance", given):
            formula = self.resistance(given.speed)
            self._resistance_scale = stand_in(formula, self._particulars(draught)) / formula
        self.service_power = self.calm_power(given.speed) * (1 + given.sea_margin)
        self.installed_power = self.service_power / given.engine_load
        self.hourly_fuel = 1e-6 * given.main_sfc * self.service_power
        structure = fast_craft.structure_mass(
            given.length, given.beam, given.depth, draught, self.side_area, given.structure_coefficient
        )
        light = {
            "Structure": structure,
            "Outfit of the vehicle decks": given.vehicle_outfit * self.vehicle_share * self.deck_area,
            "Outfit of the passenger decks": given.passenger_outfit
            * (1 - self.vehicle_share)
            * self.deck_area,
            "Machinery": given.machinery_specific_mass * self.installed_power / 1000,
        }
        self.lightship = (1 + given.mass_margin) * sum(light.values())
        self.masses: dict[str, Numeric] = light | {
            "Margin": given.mass_margin * sum(light.values()),
            "Passengers": given.passengers * given.passenger_mass,
            "Vehicles": given.cars * given.car_mass + given.freight,
            "Fuel": self.hourly_fuel * given.endurance / given.speed * (1 + given.fuel_reserve),
            "Crew and stores": given.passengers * given.stores_mass,
        }
        self.total_mass = sum(self.masses.values())

    def _particulars(self, draught: Numeric) -> dict[str, Any]:
        """All that a surrogate may take as an input, named as the study names it."""
        given = self.given
        return vars(given) | {
            "draught": draught,
            "displacement": self.displacement,
            "slenderness": given.length / np.cbrt(self.hull.volume),
            "length_beam_ratio": given.length / given.beam,
            "beam_draught_ratio": given.beam / draught,
            "froude_number": self.hull.froude_number(KNOT * given.speed),
        }

    def resistance(self, speed: Numeric) -> Numeric:
        """In calm water [kN], at a speed in knots."""
        given = self.given
        return (
            self._resistance_scale
            * given.holtrop_factor
            * (1 + given.appendage_drag)
            * self.hull.resistance(speed * KNOT).total
            / 1000
        )

    def calm_power(self, speed: Numeric) -> Numeric:
        """Brake power [kW]. The propulsors keep the efficiency that they have at the service speed."""
        return self.resistance(speed) * speed * KNOT / (self.efficiency * self.given.transmission_efficiency)


def floating_draught(
    designs: Mapping[str, Array], parameters: Mapping[str, Any], bounds: tuple[float, float]
) -> Array:
    """The draught at which she displaces her own mass, or the nearer of the bounds.

    The shape of her sections does not depend on it, so she is lofted once.
    """
    draught = np.clip(np.minimum(designs["beam"] / 6, designs["depth"] / 2), *bounds)
    with np.errstate(all="ignore"):
        ferry = Ferry({**parameters, **designs, "draught": draught})
        per_metre = ferry.displacement / draught
        slope, surplus = 0.7 * per_metre, ferry.displacement - ferry.total_mass - _AIM_ABOVE
        for _ in range(_MOST_STEPS):  # secant steps; each design stops by itself, whatever the batch
            step = np.clip(draught - np.nan_to_num(surplus / slope), *bounds) - draught
            if not (step := np.where(np.abs(step) > _SETTLED, step, 0)).any():
                break
            draught, before = draught + step, surplus
            ferry.weigh(draught)
            surplus = ferry.displacement - ferry.total_mass - _AIM_ABOVE
            secant = np.clip((surplus - before) / step, 0.1 * per_metre, per_metre)
            slope = np.where(step == 0, slope, secant)
    return draught
