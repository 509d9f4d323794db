"""The composite tube beside the steel shaft."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from loftsman.optim.exhibits import Drawing, Exhibit, Label, Listing, Shape
from loftsman.optim.study import Study
from loftsman.rules.structure.shafting import STEEL_SOURCE
from loftsman.studies.composite_shaft.model import SteelShaft, steel_shaft

NOT_COVERED = (
    "Only the plain tube is sized. Not covered: end fittings and their joints, fatigue, delamination, "
    "torsional vibration, whirling of the whole line, wall buckling under thrust, impact, fire, heat and "
    "moisture."
)


def _ring(centre: float, outer: float, inner: float, tip: str) -> list[Shape]:
    turn = np.linspace(0, 2 * np.pi, 145)
    circles = [
        list(zip(centre + size / 2 * np.cos(turn), size / 2 * np.sin(turn), strict=True))
        for size in (outer, inner)
        if size > 0
    ]
    area = circles[0] + (circles[1][::-1] if inner > 0 else [])
    return [Shape(area, filled=True, tip=tip, weight=0), *map(Shape, circles)]


def _steel_shafts(design: Mapping[str, Any], steel: SteelShaft) -> dict[str, SteelShaft]:
    shafts = {"Steel, by the class formula": steel}
    if design["rigidity"] > 1.001 * steel.rigidity:
        diameter = steel.diameter * (design["rigidity"] / steel.rigidity) ** 0.25
        shafts["Steel, as stiff as the tube"] = replace(steel, diameter=diameter)
    return shafts


def _sections(design: Mapping[str, Any], shafts: Mapping[str, SteelShaft]) -> Drawing:
    outer = design["outer_diameter"]
    size = max(outer, *(steel.diameter for steel in shafts.values()))
    apart, shapes = 1.15 * size, _ring(0, outer, design["inner_diameter"], "Composite tube")
    lay_up = f"{design['plies']:.0f} plies at ±{design['winding_angle']}°"
    captions = [
        (
            "Composite tube",
            f"Ø {outer:.1f} × {design['wall_thickness']:.1f} mm, {lay_up}",
            f"{design['mass']:,.1f} kg, GJ {design['rigidity']:,.4g} MN m2",
        )
    ]
    for place, (name, steel) in enumerate(shafts.items(), start=1):
        bore = steel.diameter * steel.bore_ratio
        shapes += _ring(place * apart, steel.diameter, bore, name)
        section = f"Ø {steel.diameter:.1f} mm, " + (f"bore {bore:.1f} mm" if bore else "solid")
        captions.append((name, section, f"{steel.mass:,.1f} kg, GJ {steel.rigidity:,.4g} MN m2"))
    axis = Shape([(-0.55 * size, 0), (len(shafts) * apart + 0.55 * size, 0)], weight=0.5, dashed=True)
    line = 0.02 * len(captions) * size
    labels = [
        Label((place * apart, -size / 2 - line * (row + 1.2)), text)
        for place, lines in enumerate(captions)
        for row, text in enumerate(lines)
    ]
    return Drawing("The sections, to one scale", [*shapes, axis], labels=labels, unit="mm", text=NOT_COVERED)


def _comparison(design: Mapping[str, Any], shafts: Mapping[str, SteelShaft], length: float) -> Listing:
    table = pd.DataFrame(
        [
            (
                "Composite tube",
                *(design[n] for n in ("outer_diameter", "inner_diameter", "mass", "rigidity")),
            ),
            *((n, s.diameter, s.diameter * s.bore_ratio, s.mass, s.rigidity) for n, s in shafts.items()),
        ],
        columns=["shaft", "outer diameter [mm]", "bore [mm]", "mass [kg]", "rigidity [MN m2]"],
    )
    stiffness = table["rigidity [MN m2]"] / length
    table["stiffness [MN m/rad]"] = stiffness
    table["twist [deg]"] = math.degrees(design["torque"] / 1e3) / stiffness
    return Listing(
        "Composite against steel",
        table,
        file="comparison.csv",
        text=f"Each is {length:g} m long, without flanges, under {design['torque']:,.4g} kNm. "
        "A tube's metal end fittings will take back part of the saving. The steel diameter is class-style, "
        f"not an approval, and before any check of torsional vibration: {STEEL_SOURCE}",
    )


def exhibits(study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    steel = steel_shaft(study.parameter_values)
    shafts = _steel_shafts(design, steel)
    return [_sections(design, shafts), _comparison(design, shafts, steel.length)]
