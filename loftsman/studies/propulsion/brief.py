"""Settling the brief: which ship, and a value for each parameter that was left open."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from loftsman.errors import InputError
from loftsman.models.constants import KNOT, SEA_WATER
from loftsman.models.ship.shaft_factors import Factors, first_estimate
from loftsman.optim.quantities import Parameter
from loftsman.studies.propulsion.parameters import USUAL
from loftsman.studies.propulsion.resistance import Curve, read_curve

FILES = {name: Path(__file__).with_name(f"{name}.csv") for name in ("resistance_curve", "engines")}
_EXAMPLE_SHIP = {"speed": 18.5, "draught": 7.2, "block_coefficient": 0.62}
_KINDS = {"single": 1, "twin": 2}
# Resistance over the dynamic pressure on the draught squared. Ships lie from about 0.1 to 2.
_CREDIBLE_DRAG = (0.02, 20)


def curve_for(given: Mapping[str, Any]) -> Curve:
    if given["ship"]:
        if own := [n for n in ("resistance_curve", "draught", "block_coefficient") if given[n] is not None]:
            raise InputError(
                f"The run in ship gives the hull, so leave out {', '.join(own)}, or set each to none. "
                "Leave out speed too, unless you want another than the run's."
            )
        # It brings the whole bulk carrier model with it.
        from loftsman.studies.propulsion.run_ship import curve_of_run

        return curve_of_run(given["ship"])
    if given["resistance_curve"]:
        return read_curve(given["resistance_curve"])
    note = (
        "The ship is an invented ro-ro. Name your own with --set resistance_curve=FILE or --set ship=RUN_DIR."
    )
    example = read_curve(FILES["resistance_curve"])
    return replace(example, source="The example curve", notes=(note,), known=_EXAMPLE_SHIP)


def settled(parameters: Sequence[Parameter], curve: Curve) -> list[Parameter]:
    """With numbers in place of what was left open, so that the report shows them and can vary them."""
    values = USUAL | curve.known | {one.name: one.value for one in parameters if one.value is not None}
    factors = [f"{kind}_{name}" for kind in _KINDS for name in Factors._fields]
    needed = ["speed", "draught", *([] if values.keys() >= set(factors) else ["block_coefficient"])]
    if missing := [name for name in needed if name not in values]:
        settings = " ".join(f"--set {name}=..." for name in missing)
        raise InputError(f"{curve.source}: the ship of this curve needs her particulars. Add {settings}")
    for kind, shafts in _KINDS.items() if "block_coefficient" in values else ():
        for name, value in first_estimate(values["block_coefficient"], shafts)._asdict().items():
            values.setdefault(f"{kind}_{name}", round(value, 6))
    _check(values, curve)
    return [replace(one, value=values.get(one.name)) for one in parameters]


def _check(values: Mapping[str, Any], curve: Curve) -> None:
    speed, low, high = values["speed"], curve.speeds[0], curve.speeds[-1]
    if not low <= speed <= high:
        raise InputError(
            f"{curve.source} runs from {low:.4g} to {high:.4g} kn, and speed is {speed:g} kn. "
            "A curve is never extrapolated: choose a speed on it, or give a longer one."
        )
    resistance, draught = float(curve.at(speed)), values["draught"]
    drag = resistance / (0.5 * SEA_WATER * (speed * KNOT * draught) ** 2)
    if not _CREDIBLE_DRAG[0] <= drag <= _CREDIBLE_DRAG[1]:
        raise InputError(
            f"{curve.source} gives {resistance:,.4g} kN at {speed:g} kn, which no ship of {draught:g} m "
            "draught has. Check the draught, and state the unit in the header, as in 'resistance [MN]'."
        )
    if values["min_engine_load"] > values["engine_load"]:
        raise InputError(
            f"min_engine_load, {values['min_engine_load']:g}, is above engine_load, "
            f"{values['engine_load']:g}. Lower the first."
        )
