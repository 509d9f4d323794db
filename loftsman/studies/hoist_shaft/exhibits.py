"""What the report shows of one shaft: where it is checked, and how its spectrum uses its life."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.models.port import drum_shaft, fatigue
from loftsman.models.port.drum_shaft import Shaft
from loftsman.optim.exhibits import Chart, Drawing, Exhibit, Label, Listing, Series, Shape
from loftsman.optim.study import Study
from loftsman.studies.assumption_effects import assumption_effects
from loftsman.studies.hoist_shaft.model import HoistShaft
from loftsman.studies.sketching import corners


def exhibits_of(model: HoistShaft, study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    given, spectrum = SimpleNamespace(**study.parameter_values, **design), model.spectrum
    shaft = model.shaft(given, model.steels.names.index(given.steel))
    order = np.argsort(-spectrum.levels, kind="stable")
    levels, shares, cycles = spectrum.levels[order], spectrum.shares[order], model.cycles(given)
    stresses = given.stress_amplitude * levels / levels[0]
    damage = fatigue.damage_per_cycle(stresses, shares, given.allowed_endurance_limit, given.curve_cycles)
    steps = {"stress amplitude [MPa]": stresses, "cycles": cycles * shares, "life used": cycles * damage}
    return [
        *([] if spectrum.is_stress else [_driving_end(given, shaft)]),
        _endurance(given, shaft),
        _life_chart(given, stresses, shares, cycles),
        Listing(
            "The spectrum in this shaft",
            pd.DataFrame(({} if spectrum.is_stress else {"load": levels}) | steps),
            file="spectrum.csv",
            text="A step at or below the allowed endurance limit uses none of the life.",
        ),
        assumption_effects(study, design, "least_diameter"),
    ]


def _driving_end(given: SimpleNamespace, shaft: Shaft) -> Drawing:
    force, bending, torque = drum_shaft.hub_loads(1e3 * given.rope_pull, given.drum_diameter, shaft)
    radius, drum, hub = given.diameter / 2, given.drum_diameter / 2, given.hub_offset
    top = max(drum, 1.6 * radius)
    gap, left, right = top / 14, -1.5 * top, hub + 2 * top
    shares = {
        "fatigue": given.required_endurance_limit / given.allowed_endurance_limit,
        "yield": given.shaft_stress / given.allowed_shaft_stress,
    }
    shapes = [
        Shape([(right, drum), (hub, drum), (hub, -drum), (right, -drum)], weight=2, tip="Drum"),
        Shape(corners(hub, -drum, hub + gap, drum), filled=True, tip="Driving hub"),
        Shape(corners(left, -radius, right, radius), filled=True, utilisation=max(shares.values())),
        Shape(
            [(0, -radius), (-gap, -radius - 2 * gap), (gap, -radius - 2 * gap)], filled=True, tip="Bearing"
        ),
        Shape([(left - gap, 0), (right + gap, 0)], weight=0.5, dashed=True),
        Shape([(hub, -top - gap), (hub, top + 1.5 * gap)], dashed=True, tip="Checked section"),
        Shape([(0, -top - gap), (0, -top - 2 * gap), (hub, -top - 2 * gap), (hub, -top - gap)], weight=0.5),
    ]
    used = ", ".join(f"{check} {share:.2f}" for check, share in shares.items())
    labels = [
        Label((hub, top + 2 * gap), f"Checked here: bending {bending / 1e6:,.4g} kNm, utilisation in {used}"),
        Label(
            (left, radius + gap),
            f"Ø {given.diameter:g} {given.steel}, torque {torque / 1e6:,.4g} kNm",
            "start",
        ),
        Label((-1.5 * gap, -radius - 2 * gap), f"Bearing, {force / 1e3:,.4g} kN", "end"),
        Label((right, top + gap / 2), f"Drum Ø {given.drum_diameter:g}", "end"),
        Label((hub / 2, -top - 3.2 * gap), f"{hub:g}"),
    ]
    text = "In mm. Loads are at the full rope pull, with the dynamic factor. Hub and bearing are schematic."
    return Drawing("The driving end of the drum", shapes, labels=labels, unit="mm", text=text)


def _endurance(given: SimpleNamespace, shaft: Shaft) -> Listing:
    steps = [
        ("Endurance limit of a polished specimen", drum_shaft.specimen_limit(shaft), "MPa"),
        ("Times the size factor", drum_shaft.size_factor(given.diameter), "-"),
        ("Over the notch factor", shaft.notch_factor, "-"),
        ("Endurance limit of the shaft", given.endurance_limit, "MPa"),
        ("Over the safety factor", given.fatigue_safety, "-"),
        ("Allowed", given.allowed_endurance_limit, "MPa"),
        ("Needed for the spectrum and the life", given.required_endurance_limit, "MPa"),
    ]
    rows = [(step, float(value), unit) for step, value, unit in steps]
    return Listing(
        "From the steel to the endurance limit", pd.DataFrame(rows, columns=["Step", "Value", "Unit"])
    )


def _life_chart(given: SimpleNamespace, stresses: Array, shares: Array, cycles: float) -> Chart:
    lives = np.geomspace(min(fatigue.FEWEST_CYCLES, cycles), max(1e9, 10 * cycles), 200)
    needed = fatigue.required_limit(stresses, shares, lives, given.curve_cycles)
    decades, allowed = np.log10(lives).tolist(), given.allowed_endurance_limit
    return Chart(
        "The endurance limit that a life calls for",
        [
            Series("Needed at this diameter", decades, needed.tolist()),
            Series("Allowed in this steel", [decades[0], decades[-1]], [allowed] * 2, "dashed"),
            Series("Required life", [np.log10(cycles)], [given.required_endurance_limit], "points"),
        ],
        x_title="Life, as a power of ten: 7 is ten million cycles",
        y_title="Endurance limit [MPa]",
        text="The shaft lasts as long as the curve stays below the dashed line. The curve has a kink where "
        "it passes a step of the spectrum, which then does no more damage.",
    )
