"""The bulk carrier model: variables and parameters in, every output out."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship import capacity, fleet, form
from loftsman.rules.ship import load_line, marpol, tonnage
from loftsman.rules.ship.waterways import TROPICAL_FRESH_WATER
from loftsman.studies.bulk_carrier.conditions import Conditions
from loftsman.studies.bulk_carrier.operation import round_voyage
from loftsman.studies.bulk_carrier.outputs import outputs_of
from loftsman.studies.bulk_carrier.parameters import CHOICES
from loftsman.studies.bulk_carrier.parent import corrections
from loftsman.studies.bulk_carrier.ship import Ship, fullness_for

_VARIABLES = ("length", "beam", "depth", "draught", "block_coefficient", "speed", *CHOICES)
_FOREBODY_FULLNESS = 0.01  # by which the forward waterplane's coefficient exceeds the whole one's


@dataclass(frozen=True)
class BulkCarrier:
    """With `built_for`, the engine and tanks are sized for those parameters and not for the given ones."""

    sized_to_minimum_power: bool = True
    built_for: Mapping[str, Any] | None = None

    def __call__(self, **values: Any) -> dict[str, Numeric]:
        ship = self.ship(values)
        design, given = ship.design, ship.given
        found = _masses_and_power(ship) | _volumes(ship) | _load_line(design, given)
        found |= round_voyage(ship, found["gross_tonnage"]) | _proportions(ship) | ship.propulsion.outputs()
        stowage = given.stowage_factor or fleet.usual_stowage_factor(ship.deadweight)
        found["required_hold_volume"] = stowage * found["cargo"]
        found |= _eedi(ship, found["hold_volume"])
        found |= Conditions(ship, found["cargo"], found["bunkers"], found["stores"]).outputs()
        return {output.name: found[output.name] for output in outputs_of(given.power_method, given.stability)}

    def ship(self, values: Mapping[str, Any]) -> Ship:
        """From the variables and parameters together."""
        design = SimpleNamespace(**{name: values[name] for name in _VARIABLES})
        given = self.given({name: value for name, value in values.items() if name not in _VARIABLES})
        ship = Ship(design, given, corrections(given))
        if self.built_for:
            nominal = self.given(self.built_for)
            ship.keep_plant_of(Ship(design, nominal, corrections(nominal)))
        return ship

    def close_deadweight(
        self, designs: Mapping[str, Array], parameters: Mapping[str, Any], bounds: tuple[float, float]
    ) -> Array:
        given = self.given(parameters)
        design = SimpleNamespace(**designs)
        return fullness_for(given.required_deadweight, design, given, corrections(given), bounds)

    def given(self, parameters: Mapping[str, Any]) -> SimpleNamespace:
        return SimpleNamespace(**parameters, sized_to_minimum_power=self.sized_to_minimum_power)


def _masses_and_power(ship: Ship) -> dict[str, Numeric]:
    masses = ("displacement", "deadweight", "lightship", "steel_mass", "outfit_mass", "machinery_mass")
    others = ("options_mass", "hull_numeral", "installed_power", "required_power", "tank_volume")
    return {name: getattr(ship, name) for name in (*masses, *others)} | {
        "service_power": ship.propulsion.service_power
    }


def _volumes(ship: Ship) -> dict[str, Numeric]:
    design, given = ship.design, ship.given
    hull = capacity.hull_volume(
        design.length, design.beam, design.depth, design.draught, design.block_coefficient
    )
    holds = hull * given.hold_share * (1 - ship.has_double_side * given.double_side_hold_loss)
    holds = holds - ship.tank_volume * ship.fuel.hold_loss
    # Tanks that take nothing from the holds stand on deck, and are measured.
    on_deck = ship.tank_volume * np.maximum(1 - ship.fuel.hold_loss, 0)
    gross = tonnage.gross_tonnage(capacity.enclosed_volume(hull, design.length) + on_deck)
    net = tonnage.net_tonnage(gross, holds, design.depth, design.draught)
    return {"hold_volume": holds, "gross_tonnage": gross, "net_tonnage": net}


def _load_line(design: SimpleNamespace, given: SimpleNamespace) -> dict[str, Numeric]:
    length, depth = design.length, design.depth
    fullness = form.block_coefficient_at(0.85 * depth, design.draught, design.block_coefficient)
    share, height = given.forecastle_length, given.forecastle_height
    required = load_line.freeboard(length, depth, fullness, given.freeboard_type, share, height)
    forward_waterplane = form.waterplane_coefficient(fullness) + _FOREBODY_FULLNESS
    freeboard = depth - design.draught
    return {
        "freeboard": freeboard,
        "required_freeboard": required.summer / 1000,
        "bow_height": freeboard + (height if share >= load_line.LEAST_FORECASTLE else 0),
        "required_bow_height": load_line.least_bow_height(length, depth, fullness, forward_waterplane) / 1000,
        "bow_area": length * (0.15 * freeboard + min(share, 0.15) * height),
        "required_bow_area": load_line.least_bow_area(length, required),
    }


def _proportions(ship: Ship) -> dict[str, Numeric]:
    design = ship.design
    length, beam, draught, fullness = design.length, design.beam, design.draught, design.block_coefficient
    return {
        "length_overall": length * ship.given.overall_length_ratio,
        "fresh_water_draught": form.fresh_water_draught(draught, fullness, TROPICAL_FRESH_WATER),
        "length_beam_ratio": length / beam,
        "beam_draught_ratio": beam / draught,
        "length_depth_ratio": length / design.depth,
        "slenderness": length / np.cbrt(ship.displacement / SEA_WATER),
        "usual_block_coefficient": form.usual_block_coefficient(length, beam, draught, design.speed),
        "usual_draught": fleet.usual_dimension("draught", ship.deadweight),
    }


def _eedi(ship: Ship, hold_volume: Numeric) -> dict[str, Numeric]:
    given, co2 = ship.given, ship.fuel.certified_co2
    speed = ship.propulsion.speed_at(marpol.EEDI_ENGINE_LOAD * ship.installed_power)
    factor = marpol.capacity_correction(ship.deadweight, ship.lightship, hold_volume, csr=True)
    attained = marpol.attained_eedi(
        ship.installed_power, given.main_sfc * co2, given.auxiliary_sfc * co2, factor * ship.deadweight, speed
    )
    required = marpol.required_eedi(ship.deadweight, given.eedi_phase)
    return {"reference_speed": speed, "eedi": attained, "required_eedi": required}
