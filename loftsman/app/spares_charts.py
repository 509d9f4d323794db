"""The curves of a spares plan, as coordinates for the report's drawings."""

import math
from typing import Any

import numpy as np

from loftsman.app import spares_wording as wording
from loftsman.app.wording import figure
from loftsman.arrays import Array
from loftsman.studies.spares.solving import Solution

_MOST_DOTS = 250
_RIGHT, _TOP, _BOTTOM, _DIGIT_WIDTH = 940, 16, 316, 9


def charts(found: Solution) -> list[dict[str, Any]]:
    curve, point = found.curve, found.point
    cost, spent = found.money.amount(curve.cost), found.amount(point.cost)
    if len(cost) < 2:
        return []
    drawn = []
    if curve.throughput is not None and point.throughput is not None:
        drawn.append(_chart("Throughput", cost, curve.throughput, (spent, point.throughput)))
    if found.question.objective != "throughput":
        title = f"{wording.measure(found).capitalize()}, %"
        drawn.insert(0, _chart(title, cost, 100 * curve.availability, (spent, 100 * point.availability)))
    if (port := found.question.port) and found.reached:
        yearly, least = (
            port.yearly_cost(cost, curve.availability),
            float(port.yearly_cost(spent, point.availability)),
        )
        if (shown := yearly <= 1.5 * least).sum() > 1:
            drawn.append(_chart("Yearly cost", cost[shown], yearly[shown], (spent, least)))
    return drawn


def _chart(title: str, cost: Array, value: Array, plan: tuple[float, float]) -> dict[str, Any]:
    """Drawn as steps, because money between two points buys nothing more."""
    across, up = _ticks(np.r_[0, cost, plan[0]]), _ticks(np.r_[value, plan[1]])
    labels = [f"{tick:,.10g}" for tick in up]
    left = 16 + _DIGIT_WIDTH * max(6, *map(len, labels))

    def x(amount: Any) -> Any:
        return np.interp(amount, across[[0, -1]], [left, _RIGHT]).round(1)

    def y(amount: Any) -> Any:
        return np.interp(amount, up[[0, -1]], [_BOTTOM, _TOP]).round(1)

    xs, ys = x(cost), y(value)
    seen = np.flatnonzero(np.r_[True, (np.diff(xs) != 0) | (np.diff(ys) != 0)])
    dots = seen[np.unique(np.round(xs[seen] * _MOST_DOTS / _RIGHT), return_index=True)[1]]
    return {
        "title": title,
        "frame": (left, _RIGHT, _TOP, _BOTTOM),
        "path": f"M{xs[0]},{ys[0]}" + "".join(f"H{xs[k]}V{ys[k]}" for k in seen[1:]),
        "dots": [
            (xs[k], ys[k], f"{wording.money(cost[k])}: {figure(float(value[k]), digits=6)}") for k in dots
        ],
        "across": [(x(tick), wording.money(tick)) for tick in across],
        "up": list(zip(y(up), labels, strict=True)),
        "plan": (x(plan[0]), y(plan[1])),
    }


def _ticks(values: Array) -> Array:
    low, high = float(values.min()), float(values.max())
    rough = max(high - low, 1e-6 * high, 1e-9) / 7
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / step)
    return np.arange(first, max(math.ceil(high / step - 1e-9), first + 1) + 1) * step
