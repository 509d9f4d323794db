"""The page of a fitted surrogate."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from loftsman.app.report.page import scripts, write_page
from loftsman.app.surrogate_findings import family_weights
from loftsman.surrogates import Fit
from loftsman.surrogates.effects import Effect

if TYPE_CHECKING:
    from loftsman.app.surrogate_fitting import SurrogateFit

_MOST_POINTS, _MOST_CURVES, _WORST_ROWS = 2000, 12, 5
_HELD, _MISSED, _GUIDE = "#0b5c8a", "#e69f00", "#5b6873"


def write_surrogate_report(
    fitted: "SurrogateFit", fit: Fit, effects: Sequence[Effect], source: str, path: Path
) -> None:
    surrogate, held_out = fit.surrogate, fitted.held_out
    target = _titled(surrogate.target, surrogate.unit)
    drawn = held_out.sample(min(len(held_out), _MOST_POINTS), random_state=0)
    ends = [held_out.actual.min(), held_out.actual.max()]
    errors = (held_out.predicted - held_out.actual).abs()
    write_page(
        "surrogate.html",
        path,
        fitted=fitted,
        surrogate=surrogate,
        source=source,
        drawn=len(drawn),
        charts=[
            _scatter(drawn, drawn.predicted, ends, ends, target, "predicted"),
            _scatter(drawn, drawn.predicted - drawn.actual, ends, [0, 0], target, "predicted less actual"),
        ],
        worst=held_out.loc[errors.nlargest(_WORST_ROWS).index].to_dict("records"),
        curves=[_curve(effect, effects, target) for effect in effects[:_MOST_CURVES]],
        errors=fit.errors,
        weights=family_weights(fit),
        scripts=scripts(charts=True),
    )


def _titled(name: str, unit: str) -> str:
    # plotly reads tags in its texts
    return html.escape(
        name if unit in ("", "-") or unit in name.split("_")[-1] else f"{name} [{unit}]", False
    )


def _layout(across: str, up: str, height: int) -> dict[str, Any]:
    return {
        "xaxis": {"title": {"text": across}, "zeroline": False, "automargin": True},
        "yaxis": {"title": {"text": up}, "zeroline": False, "automargin": True},
        "margin": {"t": 30, "b": 45, "l": 55, "r": 10},
        "legend": {"orientation": "h", "y": 1.1},
        "height": height,
    }


def _scatter(
    rows: pd.DataFrame, heights: pd.Series, ends: list[float], ideal: Sequence[float], target: str, up: str
) -> dict[str, Any]:
    held = rows.actual.between(rows.low, rows.high)
    guide = {
        "x": ends,
        "y": ideal,
        "mode": "lines",
        "showlegend": False,
        "line": {"color": _GUIDE, "width": 1},
    }
    points = [
        {
            "name": name,
            "x": rows.actual[which].tolist(),
            "y": heights[which].tolist(),
            "text": [f"row {number}" for number in rows.row[which]],
            "mode": "markers",
            "marker": {"color": colour, "size": 6, "opacity": 0.75},
        }
        for name, which, colour in (("within its interval", held, _HELD), ("beyond it", ~held, _MISSED))
    ]
    return {"data": [guide, *points], "layout": _layout(f"actual {target}", up, 420)}


def _curve(effect: Effect, every: Sequence[Effect], target: str) -> dict[str, Any]:
    """All curves share one scale, so that a slight effect looks slight."""
    each, levels = effect.input, effect.levels.tolist()
    layout = _layout(_titled(each.name, each.unit), target, 250)
    means = np.concatenate([one.means for one in every])
    margin = 0.06 * np.ptp(means)
    layout["yaxis"]["range"] = [means.min() - margin, means.max() + margin]
    layout["xaxis"]["type"] = "category" if each.choices else "log" if each.logarithmic else "linear"
    trace = {
        "x": [html.escape(level, False) for level in levels] if each.choices else levels,
        "y": effect.means.tolist(),
        "mode": "markers" if each.choices else "lines",
        "marker": {"color": _HELD, "size": 11},
    }
    return {"data": [trace], "layout": layout}
