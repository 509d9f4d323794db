"""The bulk carrier of Sen and Yang, Multiple Criteria Decision Support in Engineering Design (1998).

As restated by Parsons and Scott, Journal of Ship Research 48 (2004), and checked second-hand against the
genoxide library's statement of it. Its rounded constants are kept, since the published optima rest on them.
"""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.ship.form import centre_of_gravity, displacement
from loftsman.models.ship.powering import admiralty_coefficient

_ROUND_TRIP = 5_000  # nautical miles
_HANDLING_RATE = 8_000  # t/day
_FUEL_PRICE = 100  # GBP/t


def evaluate(
    length: Numeric,
    beam: Numeric,
    depth: Numeric,
    draught: Numeric,
    block_coefficient: Numeric,
    speed: Numeric,
) -> dict[str, Numeric]:
    mass = displacement(length, beam, draught, block_coefficient)
    froude_number = 0.5144 * speed / np.sqrt(9.8065 * length)
    power = mass ** (2 / 3) * speed**3 / admiralty_coefficient(block_coefficient, froude_number)

    steel = 0.034 * length**1.7 * beam**0.7 * depth**0.4 * block_coefficient**0.5
    outfit = length**0.8 * beam**0.6 * depth**0.3 * block_coefficient**0.1
    machinery = 0.17 * power**0.9
    lightship = steel + outfit + machinery
    deadweight = mass - lightship

    daily_fuel = 0.19 * power * 24 / 1000 + 0.2
    sea_days = _ROUND_TRIP / (24 * speed)
    cargo = deadweight - daily_fuel * (sea_days + 5) - 2 * np.sqrt(deadweight)
    port_days = 2 * (cargo / _HANDLING_RATE + 0.5)
    trips = 350 / (sea_days + port_days)

    price = 1.3 * (2000 * steel**0.85 + 3500 * outfit + 2400 * power**0.8)
    trip_cost = 1.05 * daily_fuel * sea_days * _FUEL_PRICE + 6.3 * np.power(deadweight, 0.8)
    annual_cost = 0.2 * price + 40_000 * np.power(deadweight, 0.3) + trips * trip_cost
    metacentric_radius = (0.085 * block_coefficient - 0.002) * beam**2 / (draught * block_coefficient)
    return {
        # A negative cost would look like the best of all.
        "transport_cost": np.where(cargo > 0, annual_cost / (trips * cargo), np.nan),
        "lightship": lightship,
        "annual_cargo": trips * cargo,
        "deadweight": deadweight,
        "displacement": mass,
        "froude_number": froude_number,
        "power": power,
        "steel_mass": steel,
        "outfit_mass": outfit,
        "machinery_mass": machinery,
        "cargo": cargo,
        "trips_per_year": trips,
        "price": price,
        "annual_cost": annual_cost,
        "gm": 0.53 * draught + metacentric_radius - centre_of_gravity(depth),
    }
