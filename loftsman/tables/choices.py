"""Matching typed values to the choices that a column declares."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence

from loftsman.tables.numerals import read_numeral

Choice = str | int | float | bool

_TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "да", "истина"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "нет", "ложь"), False
)
# A dash at either end is a sign or part of a grade, as in -1 and A-.
_INNER_GAPS = re.compile(r"(?<=\w)[\s_-]+(?=\w)")


def _loose(text: str) -> str:
    return _INNER_GAPS.sub("", unicodedata.normalize("NFKC", text).casefold().rstrip("."))


_SPELLINGS: tuple[Callable[[str], str], ...] = (str, str.casefold, _loose)


def match_text(text: str, choices: Sequence[Choice]) -> Choice | None:
    """The one choice that the text stands for, by the strictest comparison that finds any.

    >>> match_text("Heavy Fuel", ["heavy_fuel", "lng"]), match_text("yes", [False, True])
    ('heavy_fuel', True)
    """
    for spelling in _SPELLINGS:
        if found := [choice for choice in choices if spelling(str(choice)) == spelling(text)]:
            return found[0] if len(found) == 1 else None
    numeral = read_numeral(text)
    if numeral and not numeral.unit and not numeral.ambiguous:
        if (number := match_number(numeral.value, choices)) is not None:
            return number
        text = f"{numeral.value:g}"
    truth = _TRUTHS.get(text.casefold())
    return next((choice for choice in choices if choice is truth), None)


def match_number(value: float, choices: Sequence[Choice]) -> Choice | None:
    numbers = (choice for choice in choices if not isinstance(choice, str | bool))
    return next((number for number in numbers if math.isclose(number, value, rel_tol=1e-9)), None)
