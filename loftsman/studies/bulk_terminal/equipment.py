"""One crane with its grab and hoist, whatever terminal it stands in."""

from collections.abc import Iterable
from dataclasses import fields
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.models.constants import GRAVITY
from loftsman.models.port import crane_cycle, drum_shaft, rope
from loftsman.models.port.fatigue import required_limit
from loftsman.models.port.grab import bush_pressure, grab_mass
from loftsman.models.port.terminal import price_factor
from loftsman.studies.bulk_terminal.catalogues import Catalogue
from loftsman.studies.bulk_terminal.parameters import CARGOES, CRANE_TYPES, DENSITIES, GRAB_TYPES, HOIST

_OF_THE_HOIST = ["lift_height", *(parameter.name for parameter in HOIST)]


class _Types:
    """The parameters of each design's type, such as `mobile_price` for a mobile crane."""

    def __init__(self, given: SimpleNamespace, kinds: Iterable[str], chosen: Array) -> None:
        self._given, self._kinds = given, sorted(kinds)
        self._positions = np.searchsorted(self._kinds, chosen)

    def __getitem__(self, name: str) -> Array:
        values = np.array([getattr(self._given, f"{kind}_{name}") for kind in self._kinds], dtype=float)
        return np.asarray(values[self._positions])


def _listed_or(row: dict[str, Array], name: str, estimate: Array) -> Array:
    return np.where(np.isnan(row[name]), estimate, row[name]) if name in row else estimate


def equipment(given: SimpleNamespace, cranes: Catalogue | None, grabs: Catalogue | None) -> dict[str, Array]:
    crane, grab = _crane(given, cranes), _grab(given, grabs)
    transfer, overlap = crane.pop("transfer_time"), crane.pop("overlap")
    capacity, speed = crane["crane_capacity"], crane["hoist_speed"] / 60
    hoisting, closing = (
        crane_cycle.travel_time(distance, speed, given.hoist_acceleration)
        for distance in (given.lift_height, given.closing_travel)
    )
    cycle = crane_cycle.cycle_time(hoisting, transfer, overlap, closing, given.spotting_time)
    free_digging = 3600 * grab["payload"] / cycle
    if given.through_ship_share is None:
        stages = crane_cycle.Stages(*(getattr(given, field.name) for field in fields(crane_cycle.Stages)))
        through_ship = crane_cycle.through_ship_rate(free_digging, stages)
    else:
        through_ship = given.through_ship_share * free_digging
    lifted, mean_speed = grab["grab_mass"] + grab["payload"], given.lift_height / cycle
    capacities, which = np.unique(capacity, return_inverse=True)
    return {
        **crane,
        **grab,
        "capacity_use": grab["payload"] / capacity,
        "cycle_time": cycle,
        "free_digging_rate": free_digging,
        "through_ship_rate": through_ship,
        "hoist_power": crane_cycle.hoist_power(capacity, speed, given.drive_efficiency),
        "mean_power": given.energy_factor
        * crane_cycle.hoist_power(lifted, mean_speed, given.drive_efficiency),
        **{
            name: column[which]
            for name, column in _hoist(_hoist_settings(given), tuple(capacities.tolist())).items()
        },
    }


def _crane(given: SimpleNamespace, catalogue: Catalogue | None) -> dict[str, Array]:
    if catalogue:
        row = catalogue.rows(given.crane)
    else:
        row = {"type": given.crane_type, "capacity": given.crane_capacity, "hoist_speed": given.hoist_speed}
    usual = _Types(given, CRANE_TYPES, row["type"])
    price = usual["price"] * price_factor(
        row["capacity"] / usual["priced_capacity"],
        row["hoist_speed"] / usual["priced_speed"],
        given.drive_price_share,
        (given.capacity_exponent, given.power_exponent),
    )
    return {
        "crane_type": row["type"],
        "crane_capacity": row["capacity"],
        "hoist_speed": row["hoist_speed"],
        "crane_price": _listed_or(row, "price", price),
        **{name: _listed_or(row, name, usual[name]) for name in ("transfer_time", "overlap")},
    }


def _grab(given: SimpleNamespace, catalogue: Catalogue | None) -> dict[str, Array]:
    row = catalogue.rows(given.grab) if catalogue else {"type": given.grab_type, "volume": given.grab_volume}
    usual, cargo = _Types(given, GRAB_TYPES, row["type"]), CARGOES[given.cargo]
    density = np.asarray(given.bulk_density or cargo.density)
    contents = density * row["volume"]
    estimate = grab_mass(contents, usual["mass_factor"], given.grab_base_mass, given.grab_mass_slope)
    mass = _listed_or(row, "mass", estimate)
    on_a_bush = given.bush_load_share * (mass + contents)
    return {
        "grab_type": row["type"],
        "grab_volume": row["volume"],
        "grab_mass": mass,
        "full_grab_mass": mass + contents,
        "payload": _listed_or(row, "fill", usual[f"{cargo.digging}_fill"]) * contents,
        "grab_price": _listed_or(row, "price", given.grab_price_per_tonne * mass),
        "bush_pressure": bush_pressure(on_a_bush, given.bush_diameter, given.bush_length),
        "cargo_density": density,
        **({"grab_max_density": np.nan_to_num(row["max_density"], nan=DENSITIES[1])} if catalogue else {}),
    }


def _hoist_settings(given: SimpleNamespace) -> tuple[Any, ...]:
    values = (getattr(given, name) for name in _OF_THE_HOIST)
    return tuple(tuple(value) if isinstance(value, list) else value for value in values)


@lru_cache(maxsize=16)  # a run tries hundreds of briefs, and most have the same hoists
def _hoist(settings: tuple[Any, ...], capacities: tuple[float, ...]) -> dict[str, Array]:
    given, capacity = SimpleNamespace(**dict(zip(_OF_THE_HOIST, settings, strict=True))), np.array(capacities)
    duty, pull = (
        rope.MECHANISM_GROUPS[given.mechanism_group],
        given.rope_load_share * capacity * GRAVITY * 1000,
    )
    least = rope.least_rope_diameter(pull, duty, given.rope_breaking_factor, given.rope_grade)
    diameter = rope.rounded_up(least, given.rope_step)
    drum = duty.drum * diameter

    shaft = drum_shaft.Shaft(*(getattr(given, f"shaft_{field.name}") for field in fields(drum_shaft.Shaft)))
    turns = drum_shaft.drum_turns(given.shaft_life, 1000 * given.lift_height, drum)
    loads, shares = given.shaft_loads, np.divide(given.shaft_load_shares, sum(given.shaft_load_shares))
    demand = drum_shaft.demand_of(drum_shaft.drum_moments(pull, drum, shaft), turns, loads, shares, shaft)
    needed = rope.rounded_up(drum_shaft.least_diameter(demand, shaft), given.shaft_step)
    fitted = np.minimum(needed, given.max_shaft_diameter or np.inf)
    return {
        "rope_diameter": diameter,
        "drum_diameter": drum,
        "sheave_diameter": duty.sheave * diameter,
        "shaft_diameter": fitted,
        "shaft_overload": max(loads) / required_limit(loads, shares, turns, shaft.curve_cycles),
        **drum_shaft.checked(fitted, demand, shaft),
    }
