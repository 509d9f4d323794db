"""From propellers, an engine and its rating to power, fuel and cost."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import KNOT
from loftsman.models.finance import capital_recovery_factor
from loftsman.models.ship.engine_layout import part_load_factor, rpm_along
from loftsman.models.ship.propeller import Propeller
from loftsman.rules.ship.propulsion import areas_of_series, cavitation_area_ratio
from loftsman.studies.propulsion.engines import Engines
from loftsman.studies.propulsion.outputs import OUTPUTS
from loftsman.studies.propulsion.resistance import Curve

_SHAFT_HEIGHT = 0.55  # in diameters above the keel


def by_shafts(given: SimpleNamespace, name: str) -> Numeric:
    return np.where(given.shafts == 1, getattr(given, f"single_{name}"), getattr(given, f"twin_{name}"))


@dataclass(frozen=True, eq=False)
class Plant:
    """Its methods take the variables and parameters together."""

    curve: Curve
    engines: Engines

    def __call__(self, **values: Any) -> dict[str, Numeric]:
        found = self.propellers(values)
        found |= self._rating(SimpleNamespace(**values, **found))
        return {output.name: found[output.name] for output in OUTPUTS}

    def loading(self, values: Mapping[str, Any]) -> dict[str, Numeric]:
        """What follows from the shafts, diameter and blades alone."""
        given = SimpleNamespace(**values)
        resistance, diameter = self.curve.at(given.speed), given.propeller_diameter
        drag = resistance * (1 + given.twin_appendage_drag * (given.shafts == 2))
        thrust = drag / (given.shafts * (1 - by_shafts(given, "thrust_deduction")))
        depth = np.maximum(given.draught - _SHAFT_HEIGHT * diameter, 0)
        narrowest, widest = areas_of_series(given.blades)
        in_service = 1000 * thrust * (1 + given.sea_margin)
        return {
            "resistance": resistance,
            "thrust": thrust,
            "diameter_draught_ratio": diameter / given.draught,
            "allowed_diameter_ratio": by_shafts(given, "diameter_ratio"),
            "cavitation_area_ratio": cavitation_area_ratio(
                in_service, diameter, given.blades, depth, given.shafts
            ),
            "narrowest_area_ratio": narrowest,
            "widest_area_ratio": widest,
        }

    def propellers(self, values: Mapping[str, Any]) -> dict[str, Numeric]:
        """All that does not depend on the engine."""
        given, found = SimpleNamespace(**values), self.loading(values)
        thrust, inflow = found["thrust"], 1 - by_shafts(given, "wake")
        speed = given.speed * KNOT
        advance, efficiency, rpm = _working_points(given, 1000 * thrust, speed * inflow)
        behind = efficiency * by_shafts(given, "rotative_efficiency")
        delivered = given.shafts * thrust * speed * inflow / behind
        calm = given.power_factor * delivered / given.shaft_efficiency
        service = calm * (1 + given.sea_margin)
        return found | {
            "advance_ratio": advance,
            "propeller_efficiency": efficiency,
            "propeller_rpm": rpm,
            "hull_efficiency": (1 - by_shafts(given, "thrust_deduction")) / inflow,
            "propulsive_efficiency": found["resistance"] * speed / delivered,
            "calm_power": calm,
            "service_power": service,
            "service_rpm": rpm_along(service, calm, rpm) / (1 + given.light_running_margin),
        }

    def _rating(self, given: SimpleNamespace) -> dict[str, Numeric]:
        rows = self.engines.rows_of(given.engine)
        field, figures = self.engines.field(rows), self.engines.figures
        mass, price = figures["mass"][rows], figures["price"][rows]
        installed = given.shafts * given.rated_power
        rpm = rpm_along(installed, given.service_power, given.service_rpm)
        load, rated_sfc = given.service_power / installed, field.rated_sfc(given.rated_power, rpm)
        sfc = rated_sfc * part_load_factor(load, given.part_load_saving) * given.service_sfc_factor
        hourly = sfc * given.service_power / 1000
        daily = 24 * hourly / 1000
        fuel_cost = daily * given.sea_days * given.fuel_price
        fuel_cost = fuel_cost / capital_recovery_factor(given.interest_rate, given.life)
        price = np.where(np.isnan(price), mass * given.engine_price, price)
        purchase = given.shafts * (price + given.shaft_line_price)
        return {
            "hourly_fuel": hourly,
            "daily_fuel": daily,
            "total_cost": purchase + fuel_cost,
            "purchase_cost": purchase,
            "fuel_cost": fuel_cost,
            "engine_mass": given.shafts * mass,
            "installed_power": installed,
            "rated_rpm": rpm,
            "tip_speed": np.pi * given.propeller_diameter * rpm / 60,
            "service_load": load,
            "rated_sfc": rated_sfc,
            "service_sfc": sfc,
            "greatest_rating": field.greatest_power(rpm),
            "least_rating": field.least_power(rpm),
            "engine_max_rpm": field.max_rpm,
            "engine_min_rpm": field.min_rpm,
        }


def _working_points(given: SimpleNamespace, thrust: Array, advance_speed: Array) -> Array:
    """Rows of advance ratio, efficiency and rpm. The series takes one number of blades at a time."""
    blades, *columns = np.broadcast_arrays(
        given.blades,
        given.propeller_diameter,
        given.pitch_ratio,
        given.blade_area_ratio,
        thrust,
        advance_speed,
    )
    found = np.empty((3, *blades.shape))
    for count in np.unique(blades):
        rows = blades == count
        diameter, pitch, area, force, inflow = (column[rows] for column in columns)
        point = Propeller(diameter, pitch, area, int(count)).working_point(force, inflow)
        found[:, rows] = point.advance_ratio, point.efficiency, point.rpm
    # Far outside the series its polynomials give efficiencies that mean nothing.
    return np.where((found[1] > 0) & (found[1] < 1), found, np.nan)
