"""Numbers and lists in sentences."""

from collections.abc import Iterable

import numpy as np


def amount(value: float, unit: str = "", digits: int = 3) -> str:
    """
    >>> amount(1e6, "USD"), amount(0.4049, "-", 2), amount(12345.6), amount(2e-9)
    ('1,000,000 USD', '0.4', '12,300', '2e-09')
    """
    rounded = float(f"{value:.{digits}g}") + 0.0
    text = f"{rounded:,.15g}" if 1e-4 <= abs(rounded) < 1e15 else f"{rounded:.{digits}g}"
    return text if unit in ("", "-") else f"{text} {unit}"


def between(low: float, high: float, unit: str = "", digits: int = 3) -> str:
    """With enough digits to tell the ends apart.

    >>> between(8.3712, 8.3749, "t"), between(2, 2)
    ('8.371 to 8.375 t', '2')
    """
    for shown in range(digits, 10):
        if amount(low, digits=shown) != amount(high, digits=shown):
            return f"{amount(low, digits=shown)} to {amount(high, unit, shown)}"
    return amount(low, unit, 6)


def share(part: float) -> str:
    """Never rounded to all or nothing.

    >>> share(0.314), share(0.004), share(0.998), share(1)
    ('31 %', 'under 1 %', 'over 99 %', '100 %')
    """
    if 0 < part < 0.01 or 0.99 < part < 1:
        return "under 1 %" if part < 0.5 else "over 99 %"
    return f"{np.round(100 * part):.0f} %"


def listing(items: Iterable[str]) -> str:
    """
    >>> listing("a"), listing("abc")
    ('a', 'a, b and c')
    """
    *most, last = list(items) or [""]
    return f"{', '.join(most)} and {last}" if most else last


def listed(items: Iterable[str], most: int = 8) -> str:
    """A listing that is cut short.

    >>> listed("abcd", most=2)
    'a, b and 2 more'
    """
    shown = list(items)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most} more"]
    return listing(shown)


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
