"""The resistance curve, propulsion factors and margins of a bulk-carrier run's recommended ship."""

import math
from pathlib import Path

import numpy as np

from loftsman.errors import InputError
from loftsman.models.constants import KNOT
from loftsman.models.ship.holtrop import FULL_SHIP_RANGES, Hull
from loftsman.models.ship.powering import HoltropPowering
from loftsman.models.ship.shaft_factors import Factors, holtrop_twin_screw
from loftsman.studies.bulk_carrier.model import BulkCarrier
from loftsman.studies.bulk_carrier.parameters import PARAMETERS
from loftsman.studies.propulsion.resistance import Curve
from loftsman.studies.ship_from_run import RunShip, read_ship
from loftsman.studies.stand_ins import STAND_INS

_SPEED_SPAN = (0.7, 1.4)  # of her service speed
_SPEED_STEP = 0.25
_PREDICTED = "resistance_beyond_data"  # an output only of a run with a surrogate of the resistance


def curve_of_run(path: str | Path) -> Curve:
    run = read_ship(path)
    design = run.design
    if "resistance" not in design:
        raise InputError(
            f"{path}: that run's power is by the quick formula, which gives no resistance. "
            "Run it with power_method=holtrop."
        )
    given = {one.name: run.parameters.get(one.name, one.value) for one in PARAMETERS}
    speed, diameter = design["speed"], design["propeller_diameter"]
    hull, calm_power = _rebuilt(run, given)
    powering = HoltropPowering(hull, speed, given["sea_margin"], given["wake_cap"])
    point, propeller = powering.at(speed), powering.propeller
    single = Factors(
        point.wake_fraction, hull.thrust_deduction(diameter), hull.rotative_efficiency(propeller.area_ratio)
    )
    thrust_power = point.resistance * speed * KNOT * (1 - single.wake) / (1 - single.thrust_deduction)
    delivered = thrust_power / (point.propeller_efficiency * single.rotative_efficiency)
    known = {
        **{name: design[name] for name in ("speed", "draught", "block_coefficient")},
        **{name: given[name] for name in ("sea_margin", "engine_load")},
        **{f"single_{name}": value for name, value in single._asdict().items()},
        **{
            f"twin_{name}": value
            for name, value in holtrop_twin_screw(hull, speed * KNOT, diameter)._asdict().items()
        },
        "power_factor": calm_power / point.brake_power,
        "shaft_efficiency": delivered / point.brake_power,
        "max_diameter": diameter * max(design.get("propeller_immersion", 1), 1),
        "min_power": design["required_power"],
    }
    known = {name: round(float(value), 6) for name, value in known.items()}
    speeds = _speeds(hull, known["speed"])
    resistances = hull.resistance(speeds * KNOT).total / 1000
    return Curve(speeds, resistances, f"The curve of the ship in {path}", _notes(run, hull), known)


def _rebuilt(run: RunShip, given: dict[str, object]) -> tuple[Hull, float]:
    """Her hull and calm-water power by the bulk carrier's own model, which must still give the run's."""
    design = run.design
    try:
        values = {name: np.asarray(value) for name, value in design.items()}
        if _PREDICTED in design:
            given = given | {STAND_INS: {"resistance": lambda *_: design["resistance"]}}
        propulsion = BulkCarrier().ship(values | given).propulsion
        resistance = float(propulsion.hull.resistance(design["speed"] * KNOT).total) / 1000
        agrees = math.isclose(resistance, design["resistance"], rel_tol=1e-6) and math.isclose(
            float(propulsion.service_power), design["service_power"], rel_tol=1e-6
        )
    except (KeyError, TypeError, ValueError):
        agrees = False
    if not agrees:
        raise InputError(
            f"{run.source}: this Loftsman does not reproduce that run's resistance and power. "
            "Run bulk-carrier again."
        )
    return propulsion.hull, float(propulsion.calm_power)


def _speeds(hull: Hull, service: float) -> np.ndarray:
    fastest = FULL_SHIP_RANGES["froude_number"][1] / float(hull.froude_number(KNOT))
    low, high = math.floor(_SPEED_SPAN[0] * service), math.floor(min(_SPEED_SPAN[1] * service, fastest))
    steps = np.arange(low, high + _SPEED_STEP / 2, _SPEED_STEP)
    return np.sort(np.append(steps[np.abs(steps - service) > 1e-3], service))


def _notes(run: RunShip, hull: Hull) -> tuple[str, ...]:
    design = run.design
    notes = [
        f"The ship is the {design['deadweight']:,.0f} t bulk carrier of {run.source}. Unless you set them, "
        "the run gives her margins, propulsion factors, power_factor, min_power and max_diameter."
    ]
    if _PREDICTED in design:
        beyond = ", outside its data" if design[_PREDICTED] > 1e-5 else ""
        notes.append(
            f"Her resistance at {design['speed']:.3g} kn, {design['resistance']:,.0f} kN, was predicted by a "
            f"surrogate{beyond}. At other speeds it is Holtrop's curve, scaled to pass through that."
        )
    if design["fuel"] != "oil":
        notes.append(f"She burns {design['fuel']}, but consumption and prices here are the engine table's.")
    ratios = {"prismatic_coefficient": float(hull.prismatic_coefficient)} | design
    if outside := [
        f"{name} {ratios[name]:.3g}"
        for name, (low, high) in FULL_SHIP_RANGES.items()
        if not low <= ratios[name] <= high
    ]:
        what = "The shape of her curve" if _PREDICTED in design else "Her resistance"
        notes.append(f"{what} is by Holtrop, outside its full ships in {', '.join(outside)}.")
    return tuple(notes)
