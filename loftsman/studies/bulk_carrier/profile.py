"""One bulk carrier seen from starboard, with her holds."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.ship.hull import Lines
from loftsman.models.ship.powering import SHAFT_HEIGHT
from loftsman.models.ship.propeller import usual_diameter
from loftsman.optim.exhibits import Drawing, Label, Shape
from loftsman.studies.bulk_carrier.arrangement import HATCH_HEIGHT, HATCH_SHARE, PROPELLER_PLACE
from loftsman.studies.bulk_carrier.conditions import Conditions
from loftsman.studies.ship_exhibits import profile_outline
from loftsman.studies.sketching import corners, scalar

_HOLDS_UP_TO = {120: 3, 150: 4, 205: 5, 255: 7, np.inf: 9}  # by length [m], as usually built


def _box(
    aft: Numeric, length: Numeric, height: Numeric, floor: float, tip: str, filled: bool = False
) -> Shape:
    outline = corners(scalar(aft), floor, scalar(aft + length), floor + scalar(height))
    return Shape([*outline, outline[0]], tip=tip, filled=filled)


def profile(afloat: Conditions, lines: Lines) -> Drawing:
    layout, form = afloat.arrangement, lines.form
    length, depth, draught = scalar(form.length), scalar(form.depth), scalar(form.draught)
    count = next(holds for longest, holds in _HOLDS_UP_TO.items() if length <= longest)
    bulkheads = np.linspace(scalar(layout.engine_bulkhead), scalar(layout.collision_bulkhead), count + 1)
    tank_top = min(scalar(form.beam) / 20, 0.15 * depth)
    shapes, labels = [], [Label((0.65 * bulkheads[0], 0.8 * depth), "Engine")]
    for number, (forward, aft) in enumerate(pairwise(bulkheads[::-1]), start=1):
        hold, middle = forward - aft, (forward + aft) / 2
        shapes += [
            _box(aft, hold, depth - tank_top, tank_top, f"Hold {number}", filled=True),
            _box(middle - HATCH_SHARE * hold / 2, HATCH_SHARE * hold, HATCH_HEIGHT, depth, "Hatch"),
        ]
        labels.append(Label((middle, 0.8 * depth), f"Hold {number}"))
    erections = {"Deckhouse": layout.house, "Forecastle": layout.forecastle, "Fuel tanks": layout.deck_tanks}
    shapes += [_box(*block, depth, name) for name, block in erections.items() if scalar(block.length) > 0]
    shapes += [profile_outline(lines), *_stern_gear(lines), *_cranes(afloat, bulkheads)]
    shapes += [Shape([(x, 0), (x, tank_top)]) for x in bulkheads]

    ends = np.array([-0.03, 1.015]) * length
    for name, heights in {
        "Summer": [draught] * 2,
        "Ballast": [afloat.curve.draught_at(x)[3, 0] for x in ends],
    }.items():
        shapes.append(Shape(list(zip(ends, heights, strict=True)), dashed=True, tip=f"{name} waterline"))
        labels.append(Label((1.02 * length, heights[1]), name, "start"))
    text = (
        f"{count} equal holds, as is usual for her length, with the summer waterline and that in ballast on "
        "arrival. The layout is schematic: it places the masses and the windage."
    )
    return Drawing("Profile", shapes, labels=labels, text=text)


def _stern_gear(lines: Lines) -> Iterator[Shape]:
    length, diameter = scalar(lines.form.length), scalar(usual_diameter(lines.form.draught))
    place, shaft, turn = PROPELLER_PLACE * length, SHAFT_HEIGHT * diameter, np.linspace(0, 2 * np.pi, 41)
    blades = zip(place + 0.06 * diameter * np.sin(2 * turn), shaft + diameter / 2 * np.sin(turn), strict=True)
    yield Shape(list(blades), filled=True, tip=f"Propeller, {diameter:.2f} m")
    yield Shape([(place, shaft), (lines.member.style.sternpost * length, shaft)], weight=2)
    aft, forward = max(-0.014 * length, lines.sections.x[0, 0]), 0.008 * length
    top = lines.sections_at(np.array([forward])).z[0, 0, 0] - 0.03 * diameter
    yield _box(aft, forward - aft, top - 0.05 * diameter, 0.05 * diameter, "Rudder")


def _cranes(afloat: Conditions, bulkheads: Array) -> Iterator[Shape]:
    ship, between = afloat.ship, bulkheads[1:-1]
    depth, height, hold = scalar(ship.design.depth), ship.given.crane_height, bulkheads[1] - bulkheads[0]
    count = min(round(scalar(ship.cranes)), len(between))
    for x in between[np.linspace(0, len(between) - 1, count).round().astype(int)]:
        yield _box(x - 1.5, 3, 1.2 * height, depth, "Crane")
        yield Shape(
            [
                (x + 1.5, depth + 0.8 * height),
                (x + 0.85 * hold, depth + 0.8 * height),
                (x + 1.5, depth + 1.2 * height),
            ]
        )
