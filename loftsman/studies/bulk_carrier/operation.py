"""The ship at work: her price, a round voyage, the freight that she needs and her CO2."""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.finance import capital_recovery_factor, required_freight_rate
from loftsman.rules.ship import marpol
from loftsman.studies.bulk_carrier.parameters import DISCHARGE_RATE, LOADING_RATE
from loftsman.studies.bulk_carrier.ship import Ship

_REFERENCE_DEADWEIGHT = 82_000


def price(ship: Ship) -> Numeric:
    given = ship.given
    per_kilowatt = given.machinery_price + ship.fuel.engine_price + ship.has_duct * given.duct_price
    return (
        given.fixed_price
        + ship.steel_mass * given.steel_price
        + ship.outfit_mass * given.outfit_price
        + ship.installed_power * per_kilowatt
        + ship.tank_volume * ship.fuel.tank_price
        + ship.cranes * given.crane_price
        + ship.air_area * given.air_price
    )


def round_voyage(ship: Ship, gross_tonnage: Numeric) -> dict[str, Numeric]:
    """Out with a full cargo and back in ballast, both at the service speed, bunkering once."""
    given, fuel, speed = ship.given, ship.fuel, ship.design.speed
    size = ship.deadweight / _REFERENCE_DEADWEIGHT
    laden_days, ballast_days = given.laden_distance / (24 * speed), given.ballast_distance / (24 * speed)
    laden_daily = ship.daily_diesel(ship.propulsion.service_power)
    ballast_daily = ship.daily_diesel(given.ballast_power_share * ship.propulsion.service_power)
    at_sea = laden_days * laden_daily + ballast_days * ballast_daily

    bunkers = at_sea * fuel.mass * (1 + given.fuel_reserve)
    stores = 2 * np.sqrt(ship.deadweight)  # water, stores and crew, after Sen and Yang
    left_for_cargo = ship.deadweight - bunkers - stores
    # With no room for cargo the freight rate would turn negative, and look like the best of all.
    cargo = np.where(left_for_cargo > 0, left_for_cargo, np.nan)

    loading = given.loading_rate or LOADING_RATE * size**0.8
    discharge = given.discharge_rate or DISCHARGE_RATE * size**0.8
    discharge = discharge * (1 + ship.has_double_side * given.double_side_discharge_gain)
    port_days = cargo / loading + cargo / discharge + given.waiting_days
    days = laden_days + ballast_days + port_days
    voyages = given.operating_days / days
    diesel = at_sea + port_days * ship.daily_diesel(0)
    co2 = diesel * fuel.co2

    ungeared = given.ungeared_port_share
    if ungeared is None:
        ungeared = np.interp(ship.deadweight, [40_000, 90_000], [0.5, 0])
    port_cost = 2 * (
        given.port_dues * gross_tonnage + (ship.cranes == 0) * ungeared * given.crane_hire * cargo
    )
    voyage_cost = diesel * fuel.cost + co2 * given.carbon_price + port_cost
    ship_price = price(ship)
    fixed_cost = (
        ship_price * capital_recovery_factor(given.interest_rate, given.life)
        + 365 * given.running_cost * size**given.running_cost_exponent
        + ship.cranes * given.crane_upkeep
    )
    cii = 1e6 * co2 / (ship.deadweight * (given.laden_distance + given.ballast_distance))
    required_cii = marpol.required_cii(ship.deadweight, given.cii_year)
    return {
        "freight_rate": required_freight_rate(fixed_cost, voyages, voyage_cost, cargo),
        "co2_per_tonne_mile": 1e6 * co2 / (cargo * given.laden_distance),
        "price": ship_price,
        "cargo": left_for_cargo,
        "bunkers": bunkers,
        "stores": stores,
        "daily_fuel": laden_daily * fuel.mass,
        "voyage_days": days,
        "voyage_cost": voyage_cost,
        "ungeared_calls": ungeared,
        "fuel_port_share": fuel.port_share,
        "annual_cargo": voyages * cargo,
        "annual_cost": fixed_cost + voyages * voyage_cost,
        "annual_co2": voyages * co2,
        "cii": cii,
        "required_cii": required_cii,
        "cii_rating": marpol.cii_rating(cii, required_cii),
    }
