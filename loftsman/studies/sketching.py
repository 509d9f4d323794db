"""What the studies' drawings and tables of one design share."""

import numpy as np

from loftsman.arrays import Numeric
from loftsman.optim.exhibits import Point


def scalar(value: Numeric) -> float:
    """The only element of a batch of one design."""
    return float(np.asarray(value).item())


def corners(left: float, low: float, right: float, high: float) -> list[Point]:
    """Of an upright rectangle."""
    return [(left, low), (right, low), (right, high), (left, high)]
