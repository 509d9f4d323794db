"""The sizes that the search may choose from."""

import math
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Variable, is_number
from loftsman.studies.values import listed

_USUAL_SPAN = 28  # m; the ranges below suit it, and widen for any other
_USUAL_RANGES = {"web_height": (800, 2600), "width": (300, 1200)}
_SMALLEST = 200
_THINNEST, _THICKEST, _MOST_PLATES = 3, 100, 100
# Meaning, other headers, and the sizes beyond which a figure must be in another unit.
_VARIABLES = {
    "web_height": ("Height of the webs, clear of the flanges", ("hw",), (100, 10_000)),
    "width": ("Width over the outer faces of the webs", ("b", "box width"), (100, 5_000)),
    "web_thickness": ("Thickness of each web", ("tw",), (2, 150)),
    "flange_thickness": ("Thickness of each flange", ("tf",), (2, 150)),
}


def variables(given: SimpleNamespace) -> list[Variable]:
    offered = {
        "web_height": _steps("web_height", given),
        "width": _steps("width", given),
        "web_thickness": _plates("web_thicknesses", given),
        "flange_thickness": _plates("flange_thicknesses", given),
    }
    return [
        Choice(name, offered[name], unit="mm", meaning=meaning, synonyms=synonyms, possible=possible)
        for name, (meaning, synonyms, possible) in _VARIABLES.items()
    ]


def _steps(name: str, given: SimpleNamespace) -> list[float]:
    step, scale = given.size_step, given.span / _USUAL_SPAN
    usual_low, usual_high = _USUAL_RANGES[name]
    low, high = getattr(given, f"min_{name}"), getattr(given, f"max_{name}")
    if low is None:
        low = step * math.ceil(max(usual_low * min(scale, 1), _SMALLEST) / step)
        low = low if high is None else min(low, high)
    if high is None:
        high = max(usual_high * max(scale, 1), low)
    if low > high:
        raise InputError(f"min_{name}, {low:g} mm, is above max_{name}, {high:g} mm. Swap them, or move one.")
    return [_tidy(low + step * count) for count in range(int((high - low) / step + 1e-9) + 1)]


def _plates(name: str, given: SimpleNamespace) -> list[float]:
    plates = listed(getattr(given, name))
    if not 0 < len(plates) <= _MOST_PLATES:
        raise InputError(f"{name} lists {len(plates)} plates. List from 1 to {_MOST_PLATES}, as in 8,10,12.")
    for plate in plates:
        if not (is_number(plate) and _THINNEST <= plate <= _THICKEST):
            raise InputError(f"{name} lists {plate!r}. Give numbers from {_THINNEST} to {_THICKEST} mm.")
    return sorted({_tidy(plate) for plate in plates})


def _tidy(size: float) -> float:
    """As it would be typed, so that a table's cell can match it."""
    rounded = round(float(size), 6)
    return int(rounded) if rounded.is_integer() else rounded
