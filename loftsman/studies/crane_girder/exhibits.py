"""The drawing of a girder's section, and the utilisation of its checks."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from loftsman.optim.exhibits import Drawing, Exhibit, Label, Listing, Shape
from loftsman.optim.quantities import Choice
from loftsman.optim.study import Study
from loftsman.rules.port.crane_girder import GIRDER_RULES, utilisation
from loftsman.rules.rule import Rule
from loftsman.studies.assumption_effects import assumption_effects
from loftsman.studies.sketching import corners

_FLANGE_CHECKS = {"top": ("flange_strength",), "bottom": ("diaphragm_weld",)}
_WEB_CHECKS = {
    "rail": ("web_strength", "web_slenderness", "rail_weld"),
    "far": ("web_strength", "web_slenderness"),
}


def exhibits(study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    checks = _checks(study, {**study.parameter_values, **design})
    used = dict(zip(checks["check"], checks["utilisation"], strict=True))
    return [
        _section(design, study.parameter_values["rail_height"], used),
        Listing(
            "Utilisation of every check",
            checks,
            file="checks.csv",
            text=f"Utilisation is demand over capacity: above 1 a check fails.{_at_ends(study, design)}",
        ),
        assumption_effects(study, design, "utilisation"),
    ]


def _at_ends(study: Study, design: Mapping[str, Any]) -> str:
    ends = [
        size.name
        for size in study.variables
        if isinstance(size, Choice) and not size.is_fixed
        if design[size.name] in (min(size.choices), max(size.choices))
    ]
    return f" At an end of the sizes on offer, so more might do better: {', '.join(ends)}." if ends else ""


def _checks(study: Study, values: Mapping[str, Any]) -> pd.DataFrame:
    """A check that is switched off is still shown. One that the user has rewritten is shown as rewritten."""
    active = {rule.name: rule for rule in study.rules}
    off = {rule.name: rule for rule in study.switched_off}

    def row(rule: Rule) -> tuple[Any, ...]:
        margin = rule.check(values)
        attained, limit, used = map(float, (margin.attained, margin.required, utilisation(rule, values)))
        verdict = ("met" if margin.met else "fails") + ("" if rule.name in active else ", switched off")
        return rule.name, rule.meaning, attained, limit, rule.unit, used, verdict

    return pd.DataFrame(
        [row((off | active).get(rule.name, rule)) for rule in GIRDER_RULES],
        columns=["check", "meaning", "attained", "limit", "unit", "utilisation", "verdict"],
    )


def _plate(left: float, low: float, right: float, high: float, **style: Any) -> Shape:
    return Shape(corners(left, low, right, high), filled=True, **style)


def _section(design: Mapping[str, Any], rail: float, used: Mapping[str, float]) -> Drawing:
    width, depth, height = design["width"], design["depth"], design["web_height"]
    web, flange = design["web_thickness"], design["flange_thickness"]
    gap = 0.035 * max(depth, width)

    def worst(checks: tuple[str, ...]) -> dict[str, Any]:
        name = max(checks, key=used.__getitem__)
        return {"utilisation": used[name], "tip": f"{name} {used[name]:.2f}"}

    top, bottom = (worst(checks) for checks in _FLANGE_CHECKS.values())
    near, far = (worst(checks) for checks in _WEB_CHECKS.values())
    shapes = [
        _plate(0, 0, width, flange, **bottom),
        _plate(0, depth - flange, width, depth, **top),
        _plate(0, flange, web, depth - flange, **near),
        _plate(width - web, flange, width, depth - flange, **far),
        _plate(web / 2 - rail / 3, depth, web / 2 + rail / 3, depth + rail, tip="Rail"),
        Shape([(0, depth / 2), (width, depth / 2)], dashed=True, weight=0.5, tip="Neutral axis"),
        Shape([(0, -gap / 2), (0, -gap), (width, -gap), (width, -gap / 2)], weight=0.5),
    ]
    flanges, webs = (f"{long:.5g} × {thick:.4g}" for long, thick in ((width, flange), (height, web)))
    labels = [
        Label((width + gap, depth - flange), f"Flange {flanges}: {top['tip']}", "start"),
        Label((width + gap, 0), f"Flange {flanges}: {bottom['tip']}", "start"),
        Label((width + gap, depth / 2), f"Web {webs}: {far['tip']}", "start"),
        Label((-gap, depth / 2), f"Web {webs}: {near['tip']}", "end"),
        Label((-gap - rail / 3, depth + rail / 2), "Rail", "end"),
        Label((width / 2, -1.8 * gap), f"{width:.5g} wide, {depth:.5g} deep"),
    ]
    return Drawing(
        "Section of the girder",
        shapes,
        labels=labels,
        unit="mm",
        text="Each plate is coloured by its most used check. Of the rail only the height is to scale.",
    )
