"""Fatigue and yield of the solid shaft of a hoist drum, in N, mm and MPa. Every figure may be an array.

The drum sits on two hubs, each `hub_offset` from its bearing, and the shaft drives it. The shaft is checked
at the driving hub, where it bends to and fro once a turn and carries the whole torque.

`least_diameter` sizes a shaft, and `checked` gives the stresses that the rules limit:

>>> shaft = Shaft()
>>> moments = drum_moments(rope_pull=161_865, drum_diameter=1150, shaft=shaft)  # 50 t in grab duty
>>> cycles = drum_turns(lifts=2e6, lift_height=25_000, drum_diameter=1150)
>>> demand = demand_of(moments, cycles, loads=[1, 0.3], shares=[0.5, 0.5], shaft=shaft)  # full and empty
>>> diameter = 10 * np.ceil(least_diameter(demand, shaft) / 10)
>>> outputs = checked(diameter, demand, shaft)
>>> float(diameter), bool(outputs["required_endurance_limit"] <= outputs["allowed_endurance_limit"])
(250.0, True)
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from loftsman.arrays import Numeric
from loftsman.models.port.fatigue import CURVE_CYCLES, required_limit

_SIZING_PASSES = 12  # each cuts the error about twentyfold


@dataclass(frozen=True, eq=False)
class Shaft:
    """All are assumptions. The steel is a large quenched and tempered bar, such as 42CrMo4."""

    tensile_strength: Numeric = 750.0
    yield_strength: Numeric = 500.0
    endurance_ratio: float = 0.45  # of a polished specimen in rotating bending, to the tensile strength
    notch_factor: Numeric = 2.0  # the keyway or fit at the hub, with the finish
    fatigue_safety: float = 1.5
    yield_safety: float = 1.5
    ropes: float = 2  # that wind on the drum
    hub_offset: float = 250.0
    dynamic_factor: float = 1.2
    torque_swing: float = 0.5  # amplitude over peak: 0.5 from nothing to full, 1 if it reverses
    curve_cycles: float = CURVE_CYCLES


@dataclass(frozen=True, eq=False)
class Moments:
    """Von Mises equivalents, as bending moments under the full rope pull."""

    amplitude: Numeric
    peak: Numeric


@dataclass(frozen=True, eq=False)
class Demand:
    """Moments that, over the section modulus, give the endurance limit needed and the highest stress."""

    endurance: Numeric
    peak: Numeric


def hub_loads(rope_pull: Numeric, drum_diameter: Numeric, shaft: Shaft) -> tuple[Numeric, Numeric, Numeric]:
    """The force, bending moment and torque at the driving hub.

    `rope_pull` is that of one rope. The ropes are taken to load both hubs alike.
    """
    force = shaft.dynamic_factor * shaft.ropes * rope_pull / 2
    return force, force * shaft.hub_offset, force * drum_diameter


def drum_moments(rope_pull: Numeric, drum_diameter: Numeric, shaft: Shaft) -> Moments:
    _, bending, torque = hub_loads(rope_pull, drum_diameter, shaft)
    torsion = np.sqrt(3) / 2 * torque
    return Moments(np.hypot(bending, shaft.torque_swing * torsion), np.hypot(bending, torsion))


def drum_turns(lifts: Numeric, lift_height: Numeric, drum_diameter: Numeric, reeving: float = 1) -> Numeric:
    """Up and down. `reeving` is the rope wound for a unit of lift, which is 1 for a grab."""
    return 2 * lifts * lift_height * reeving / (np.pi * drum_diameter)


def demand_of(moments: Moments, cycles: Numeric, loads: ArrayLike, shares: ArrayLike, shaft: Shaft) -> Demand:
    """`loads` are shares of the full rope pull, and `shares` those of the turns, both along the last axis.

    The torque is counted as swinging with every turn, which errs on the safe side.
    """
    needed = required_limit(loads, shares, cycles, shaft.curve_cycles)
    return Demand(moments.amplitude * needed, moments.peak * np.max(loads, axis=-1))


def section_modulus(diameter: Numeric) -> Numeric:
    return np.pi * np.asarray(diameter, float) ** 3 / 32


def size_factor(diameter: Numeric) -> Numeric:
    """Shigley's fit for round bars, from memory. It ends at 254 mm, and is continued down to 0.6."""
    return np.clip(np.minimum(1.24 * diameter**-0.107, 1.51 * diameter**-0.157), 0.6, 1.0)


def specimen_limit(shaft: Shaft) -> Numeric:
    """The endurance limit of the polished steel. Strength above 1,400 MPa gains nothing more."""
    return shaft.endurance_ratio * np.minimum(shaft.tensile_strength, 1400)


def endurance_limit(diameter: Numeric, shaft: Shaft) -> Numeric:
    """Of the part in bending, before the safety factor."""
    return specimen_limit(shaft) * size_factor(diameter) / shaft.notch_factor


def checked(diameter: Numeric, demand: Demand, shaft: Shaft) -> dict[str, Numeric]:
    """The outputs that the two rules name."""
    modulus = section_modulus(diameter)
    peak = demand.peak / modulus
    return {
        "required_endurance_limit": demand.endurance / modulus,
        "allowed_endurance_limit": endurance_limit(diameter, shaft) / shaft.fatigue_safety,
        "shaft_stress": peak,
        "allowed_shaft_stress": np.broadcast_to(shaft.yield_strength / shaft.yield_safety, np.shape(peak)),
    }


def least_diameter(demand: Demand, shaft: Shaft) -> Numeric:
    """The diameter at which the stricter of the two rules is just met."""

    def diameter_for(moment: Numeric, stress: Numeric) -> Numeric:
        return np.cbrt(moment / stress / section_modulus(1))

    diameter: Numeric = 100.0
    for _ in range(_SIZING_PASSES):
        limit = endurance_limit(np.maximum(diameter, 1.0), shaft)
        diameter = diameter_for(demand.endurance, limit / shaft.fatigue_safety)
    return np.maximum(diameter, diameter_for(demand.peak, shaft.yield_strength / shaft.yield_safety))
