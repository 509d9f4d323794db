"""The frame in elevation, with its load, moment and shear diagrams beside it."""

from collections.abc import Sequence

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.exhibits import Chart, Drawing, Label, Series, Shape
from loftsman.rules.rule import Rule
from loftsman.studies.sketching import corners
from loftsman.studies.web_frame.frame import INTACT, Frames
from loftsman.studies.web_frame.model import limited

_ALONG = np.linspace(0, 1, 41)[:, None]


def _decks(frame: Frames) -> Array:
    """Their heights above the foot, from the top down."""
    return np.append(np.cumsum(frame.spans.length[::-1])[::-1], 0)


def _curves(frame: Frames, case: int) -> tuple[Array, Array, Array]:
    """Height, moment and shear, with a column for each span."""
    loading, ends, along = frame.loading(case), frame.end_moments(case), _ALONG * frame.spans.length
    return _decks(frame)[:-1] - along, loading.moment(along, *ends), loading.shear(along, *ends)


def _diagram(
    title: str, heights: Array, values: Array, axis: float, size: float, marked: Sequence[tuple[int, int]]
) -> tuple[list[Shape], list[Label]]:
    """Drawn about an upright axis. `marked` are the points, as place and span, that get their figure."""
    across = axis + 0.13 * size * values / np.abs(values).max()
    outline = [(axis, heights[0, 0]), *zip(across.T.ravel(), heights.T.ravel(), strict=True), (axis, 0.0)]
    labels = [Label((axis, heights[0, 0] + 0.05 * size), title)]
    for point in marked:
        side, inwards = np.sign(values[point]), {0: -0.022, -1: 0.008}.get(point[0], 0.0)
        if abs(values[point]) > 1e-6:
            at = across[point] + side * 0.008 * size, heights[point] + inwards * size
            labels.append(Label(at, f"{values[point]:,.1f}", "start" if side > 0 else "end"))
    return [Shape(outline, filled=True)], labels


def frame_drawing(frame: Frames, held: Sequence[Rule]) -> Drawing:
    spans, decks, profiles = frame.spans, _decks(frame), frame.profiles[0]
    count, deepest = len(spans.labels), profiles.height.max() / 1e3
    size = max(decks[0], 5 * deepest)
    axes = deepest + size * np.array([0.55, 0.95])
    shapes = [Shape([(-0.2 * size, z), (axes[1] + 0.15 * size, z)], weight=0.4, dashed=True) for z in decks]
    labels = [
        Label((deepest + 0.02 * size, decks[0] + 0.012 * size), frame.given["top_end"], "start"),
        Label((deepest + 0.02 * size, -0.028 * size), frame.given["foot_end"], "start"),
    ]
    used = np.array([frame.checks[limited(rule)][0] for rule in held])
    for span in range(count):
        top, foot, worst = decks[span], decks[span + 1], used[:, span].max()
        web, height = profiles.web_height[span] / 1e3, profiles.height[span] / 1e3
        lines = [
            f"{span + 1}. {spans.labels[span][:20] or 'Span'}, {spans.length[span]:g} m",
            profiles.name[span][:28] + (", ice belt" if spans.in_ice[span] else ""),
            f"{held[int(used[:, span].argmax())].name} {worst:.3f}",
        ]
        shapes += [
            Shape(corners(0, foot, web, top), filled=True, utilisation=worst, tip="; ".join(lines)),
            Shape(corners(web, foot, height, top), filled=True, weight=1.2),
        ]
        shown = lines if top - foot > 0.085 * size else lines[1:2]
        for line, text in enumerate(shown):
            level = (top + foot) / 2 + 0.025 * size * (len(shown) / 2 - line - 0.8)
            labels.append(Label((deepest + 0.02 * size, level), text, "start"))
    shapes += [Shape([(0, z), (deepest + 0.1 * size, z)], weight=2) for z in decks]
    shapes.append(Shape([(0, 0), (0, decks[0])], weight=2.5))

    (heights, moment, shear), loading = _curves(frame, INTACT), frame.loading(INTACT)
    load = loading.top + _ALONG * (loading.foot - loading.top)
    feet, tops = [(-1, span) for span in range(count)], [(0, span) for span in range(count)]
    peaks = [(int(at), span) for span, at in enumerate(moment.argmin(axis=0)) if 3 < at < len(_ALONG) - 4]
    for title, values, axis, marked in (
        ("Load [kN/m]", load, -0.17 * size, [tops[0], *feet]),
        ("Moment [kNm]", moment, axes[0], [tops[0], *feet, *peaks]),
        ("Shear [kN]", shear, axes[1], [*tops, *feet]),
    ):
        outlines, figures = _diagram(title, heights, values, axis - 0.06 * size * (axis < 0), size, marked)
        shapes, labels = outlines + shapes, labels + figures
    text = (
        "The shell is on the left of the frame, which is to scale. Each span is coloured by its most "
        "utilised rule of strength, at the chosen levels. The diagrams are for the intact ship's factored "
        "loads, with hogging positive."
    )
    return Drawing("The frame", shapes, labels=labels, text=text)


def diagrams(frame: Frames) -> list[Chart]:
    """Both load cases, against what each span may carry when intact."""
    curves = {("Intact", "Flooded")[case]: _curves(frame, case) for case in frame.cases}
    below = (_decks(frame)[0] - curves["Intact"][0]).T.ravel().tolist()
    charts = []
    for which, title, unit, limits in (
        (1, "Bending moment", "kNm", frame.permissible_moments(1.0)),
        (2, "Shear force", "kN", [frame.permissible_shear] * 2),
    ):
        series = [Series(name, below, curve[which].T.ravel().tolist()) for name, curve in curves.items()]
        upper, lower = (limit[0].repeat(len(_ALONG)).tolist() for limit in limits)
        steps = [*upper, np.nan, *(-limit for limit in lower)]
        series.append(Series("Permissible, intact", [*below, np.nan, *below], steps, "dashed"))
        charts.append(Chart(title, series, x_title="Below the top [m]", y_title=f"{title} [{unit}]"))
    return charts
