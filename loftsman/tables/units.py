"""The units that may stand in a header or after a number, and the factors between them."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from loftsman.errors import InputError
from loftsman.tables.table import quoted

_FOOT = 0.3048
_INCH = 0.0254
_POUND = 0.45359237
_GRAVITY = 9.80665
_POUND_FORCE = _POUND * _GRAVITY
_DAY = 86_400.0

# Dimension -> spellings -> size. Spellings are in the form that `_tidy` gives them.
_SIZES: dict[str, dict[str, float]] = {
    "ratio": {"- 1 fraction ratio dimensionless": 1, "% percent pct": 0.01},
    "count": {"pcs pc pieces шт": 1},
    "length": {
        "m metre metres meter meters м": 1,
        "mm millimetres millimeters мм": 1e-3,
        "cm см": 1e-2,
        "km км": 1e3,
        "ft foot feet фут": _FOOT,
        "in inch inches": _INCH,
        "nmi nm NM nauticalmile nauticalmiles": 1852,
    },
    "area": {"m2 sqm м2 квм": 1, "cm2 см2": 1e-4, "mm2 мм2": 1e-6, "ft2 sqft": _FOOT**2, "in2": _INCH**2},
    "volume": {
        "m3 cbm м3 кубм": 1,
        "l L litre litres liter liters л": 1e-3,
        "cm3 см3": 1e-6,
        "mm3 мм3": 1e-9,
        "ft3 cuft cbft": _FOOT**3,
        "in3": _INCH**3,
    },
    "second moment of area": {"m4 м4": 1, "cm4 см4": 1e-8, "mm4 мм4": 1e-12, "in4": _INCH**4},
    "mass": {
        "kg кг": 1,
        "g г": 1e-3,
        "t tonne tonnes mt metricton metrictons т тонн": 1e3,
        "lb lbs": _POUND,
        "LT longton longtons": 2240 * _POUND,
        "shortton shorttons": 2000 * _POUND,
    },
    "time": {
        "s sec second seconds с сек": 1,
        "min minute minutes мин": 60,
        "h hr hrs hour hours ч час": 3600,
        "d day days calendarday calendardays сут дн дней": _DAY,
        "week weeks wk wks нед": 7 * _DAY,
        "month months mth mths мес": 365 / 12 * _DAY,
        "year years yr yrs annum год лет": 365 * _DAY,
    },
    "cycles": {"cycle cycles": 1},
    "speed": {
        "m/s м/с": 1,
        "kn kt kts knot knots уз узл узлы узлов": 1852 / 3600,
        "km/h kph kmh км/ч": 1 / 3.6,
        "m/min м/мин": 1 / 60,
        "ft/s": _FOOT,
        "mph": 5280 * _FOOT / 3600,
    },
    "power": {
        "W Вт": 1,
        "kW кВт": 1e3,
        "MW МВт": 1e6,
        "PS metrichp лс": 75 * _GRAVITY,
        "imperialhp": 550 * _FOOT * _POUND_FORCE,
    },
    "force": {
        "N Н": 1,
        "kN кН": 1e3,
        "MN МН": 1e6,
        "kgf кгс": _GRAVITY,
        "tf тс": 1e3 * _GRAVITY,
        "lbf": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
    },
    "moment": {"Nm Нм": 1, "kNm кНм": 1e3, "MNm МНм": 1e6},
    "stress": {
        "Pa N/m2 Па": 1,
        "kPa kN/m2 кПа": 1e3,
        "MPa N/mm2 МПа Н/мм2": 1e6,
        "GPa ГПа": 1e9,
        "bar бар": 1e5,
        "psi": _POUND_FORCE / _INCH**2,
        "ksi": 1e3 * _POUND_FORCE / _INCH**2,
    },
    "angle": {"deg degree degrees ° град": 1, "rad рад": 180 / math.pi},
    "rate of rotation": {"rpm r/min об/мин": 1},
    "dollars": {"USD $ US$": 1},
    "euros": {"EUR €": 1},
    "pounds sterling": {"GBP £": 1},
    "roubles": {"RUB ₽ руб": 1},
}
_AMBIGUOUS = {
    "power": ("hp bhp shp horsepower", "metric or imperial horsepower", "'metric hp' or 'imperial hp'"),
    "mass": ("ton tons", "a metric, long or short ton", "'t', 'long ton' or 'short ton'"),
    "time": (
        "workingday workingdays workday workdays businessday businessdays",
        "five, six or seven to a week",
        "calendar 'days'",
    ),
    "length": ("mi mile miles", "a nautical or a statute mile", "'nmi' or 'km'"),
}


class _Unit(NamedTuple):
    dimension: str
    size: float


_UNITS = {
    spelling: _Unit(dimension, size)
    for dimension, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_AMBIGUOUS_DIMENSIONS = {
    spelling: dimension
    for dimension, (spellings, _, _) in _AMBIGUOUS.items()
    for spelling in spellings.split()
}


def _tidy(unit: str) -> str:
    text = re.sub(r"(?:^| )p\.a\.?$", "/year", unicodedata.normalize("NFKC", unit))
    text = re.sub(r"(?:^|[ _])per[ _]", "/", text, flags=re.IGNORECASE)
    text = re.sub(r"^(?:failures?|times) ?/", "/", text, flags=re.IGNORECASE)
    text = f"1{text}" if text.startswith("/") else text
    return re.sub(r"[\s_.^*·⋅()\[\]]", "", re.sub("[–—−]", "-", text))


def _meanings(unit: str) -> list[_Unit]:
    """What a spelling may mean, the exact case first: headers come in capitals, so KN may be knots."""
    found = [_UNITS[unit]] if unit in _UNITS else []
    found += [meaning for spelling, meaning in _UNITS.items() if spelling.casefold() == unit.casefold()]
    if not found and unit.count("/") == 1:
        above, below = map(_meanings, unit.split("/"))
        found = [_Unit(f"{a.dimension} per {b.dimension}", a.size / b.size) for a in above for b in below]
    return found


def spellings(unit: str) -> list[str]:
    """
    >>> spellings("week")
    ['week', 'weeks', 'wk', 'wks', 'нед']
    """
    return [spelling for spelling, meaning in _UNITS.items() if meaning == _UNITS[unit]]


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    unit = _tidy(text)
    return unit != "1" and (bool(_meanings(unit)) or unit.casefold() in _AMBIGUOUS_DIMENSIONS)


def is_percent(text: str) -> bool:
    return _UNITS.get(_tidy(text).casefold()) == _UNITS["%"]


def measures_the_same(given: str, wanted: str) -> bool:
    """Whether `given` is of the dimension of `wanted`, even if its size is ambiguous."""
    return _ambiguity(given, wanted) is not None or _factor(given, wanted) is not None


def same_unit(first: str, second: str) -> bool:
    return _factor(first, second) == 1


def factor(given: str, wanted: str) -> float:
    """What turns a number in the unit `given` into one in `wanted`; 1 if either is not stated.

    >>> factor("ft", "m")
    0.3048
    """
    found = _factor(given, wanted) if given and wanted else 1.0
    if found is not None:
        return found
    if ambiguity := _ambiguity(given, wanted):
        raise InputError(f"the unit {quoted(given)} {ambiguity}")
    way_out = "Give a plain number" if wanted == "-" else f"Give the value in {wanted}"
    if meanings := _meanings(_tidy(given)):
        raise InputError(f"the unit {quoted(given)} measures {meanings[0].dimension}. {way_out}.")
    raise InputError(f"the unit {quoted(given)} is not known. {way_out}.")


@lru_cache(maxsize=1024)
def _factor(given: str, wanted: str) -> float | None:
    given, wanted = _tidy(given), _tidy(wanted)
    if given.casefold() == wanted.casefold():
        return 1.0
    for target in _meanings(wanted)[:1]:
        for meaning in _meanings(given):
            if meaning.dimension == target.dimension:
                return meaning.size / target.size
            if {meaning, target} == {_UNITS["-"], _UNITS["pcs"]}:
                return 1.0
    return None


def _ambiguity(given: str, wanted: str) -> str | None:
    dimension = _AMBIGUOUS_DIMENSIONS.get(_tidy(given).casefold())
    if dimension is None or all(target.dimension != dimension for target in _meanings(_tidy(wanted))[:1]):
        return None
    _, meanings, spellings = _AMBIGUOUS[dimension]
    return f"is ambiguous: it may be {meanings}. Write {spellings}."
