"""The rate of hulls and GZ curves in batches, what a finer mesh changes, and built ships."""

import time
from collections.abc import Iterator
from statistics import median

import numpy as np
import pandas as pd

import loftsman
from benchmarks.built_ships import brief_of, built_ships
from benchmarks.tables import print_table
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship import form
from loftsman.models.ship.hull import DEEP_V, FULL, Form, Loading, RightingCurve, Style, loft, righting_curve
from loftsman.rules.ship import stability

_COUNT = 1_000
_SHOWN = {
    "gm": ".1f",
    "ballast_gm": ".1f",
    "gz_peak_angle": ".0f",
    "downflooding_angle": ".0f",
    "weather_area_ratio": ".1f",
    "propeller_immersion": ".2f",
}


def _fleet(style: Style, count: int) -> Form:
    between = np.random.default_rng(0).uniform
    length = between(120, 330, count) if style is FULL else between(60, 140, count)
    beam = length / between(5.2, 7.1, count)
    if style is FULL:
        block, draught = between(0.75, 0.9, count), beam / between(2.2, 3.6, count)
        waterplane, midship = form.waterplane_coefficient(block) + 0.02, form.midship_coefficient(block)
        return Form(length, beam, 1.4 * draught, draught, block, waterplane, midship, 0.02)
    block, draught = between(0.3, 0.5, count), beam / between(4.8, 7.1, count)
    return Form(length, beam, 3 * draught, draught, block, between(0.75, 0.82, count), block / 0.63)


def _checked(style: Style, ships: Form, refine: int = 1) -> tuple[RightingCurve, stability.Criteria]:
    lines = loft(style, ships, refine)
    mass = SEA_WATER * ships.length * ships.beam * ships.draught * ships.block_coefficient
    loading = Loading(
        mass, (0.57 if style is FULL else 0.8) * ships.depth, (0.5 + lines.form.lcb) * ships.length
    )
    curve = righting_curve(lines.sections, loading, np.linspace(0, 60, 12 * refine + 1))
    return curve, stability.criteria(curve, (0.1 * ships.length, 0.2 * ships.beam, 1.2 * ships.depth))


def _rows() -> Iterator[list[str]]:
    for style in (FULL, DEEP_V):
        ships, seconds = _fleet(style, _COUNT), []
        for _ in range(5):
            start = time.process_time()
            _checked(style, ships)
            seconds.append(time.process_time() - start)
        (coarse, rough), (fine, exact) = (_checked(style, _fleet(style, 100), refine) for refine in (1, 6))
        yield [
            style.name,
            f"{_COUNT / median(seconds):,.0f}",
            f"{1000 * np.abs(coarse.gz - fine.gz[:, ::6]).max():.0f}",
            f"{100 * np.abs(rough.each['gz_area_40'] / exact.each['gz_area_40'] - 1).max():.2f}",
            f"{np.abs(rough.each['gz_peak_angle'] - exact.each['gz_peak_angle']).max():.1f}",
        ]


def built_ships_checked() -> Iterator[tuple[str, pd.Series]]:
    """At their own dimensions and deadweight. A depth that is not published is taken as 1.38 draughts."""
    for ship in (ship for ship in built_ships() if "draught" in ship):
        study = loftsman.load_study("bulk-carrier", brief_of(ship, ()))
        design = {
            "length": ship.get("length") or ship["length_overall"] / 1.03,
            "beam": ship["beam"],
            "depth": ship.get("depth", 1.38 * ship["draught"]),
            "draught": ship["draught"],
            "speed": ship.get("speed", 14),
            "gear": "cranes" if ship["deadweight"] < 70_000 else "gearless",
        } | {"fuel": "oil", "side": "single", "energy_saving": "none"}
        columns = {name: np.array([value]) for name, value in design.items()}
        design["block_coefficient"] = study.closure.solve(columns, study.parameter_values, (0.65, 0.92))[0]
        yield ship["name"], loftsman.check(study, [design]).table.iloc[0]


def main() -> None:
    title = "Lines, GZ and criteria in batches of 1,000; the greatest change in 100 hulls six times as fine"
    print_table(
        title, ["Hulls", "Curves a second", "GZ, mm", "Area to 40°, %", "Heel of the peak, °"], _rows()
    )
    rows = (
        [name, *(format(found[output], style) for output, style in _SHOWN.items())]
        for name, found in built_ships_checked()
    )
    print_table("Built ships", ["Ship", *_SHOWN], rows)
