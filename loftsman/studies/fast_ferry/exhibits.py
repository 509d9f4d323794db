"""The drawings, curves and tables of one fast ferry."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from loftsman.models.constants import KNOT
from loftsman.models.ship.hull import DEEP_V, Lines, loft
from loftsman.optim.exhibits import Chart, Drawing, Exhibit, Label, Listing, Shape
from loftsman.optim.study import Study
from loftsman.studies import ship_exhibits as shown
from loftsman.studies.fast_ferry.comfort import SEATS, at_the_seats
from loftsman.studies.fast_ferry.conditions import CONDITIONS, Conditions, heights_of
from loftsman.studies.fast_ferry.ferry import SUPERSTRUCTURE_LENGTH, Ferry
from loftsman.studies.seakeeping.exhibits import heading_named


def exhibits(study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    variables = {variable.name: np.array([design[variable.name]], float) for variable in study.variables}
    with np.errstate(all="ignore"):
        ferry = Ferry(variables | study.parameter_values)
        afloat = Conditions(ferry)
        performance: list[Exhibit] = [
            _masses(ferry),
            _power(ferry),
            _comfort({**study.parameter_values, **design}),
        ]
    if any(ferry.lines.faults()):
        return [shown.no_hull(ferry.lines), *performance]
    lines = loft(DEEP_V, ferry.lines.asked, shown.DRAWING_REFINE)
    weakest = int(afloat.criteria.each["weather_area_ratio"][:, 0].argmin())
    return [
        _profile(ferry, lines),
        shown.body_plan(lines),
        shown.waterlines(lines),
        *performance,
        _conditions(afloat),
        shown.criteria_table(afloat.criteria, CONDITIONS, study.rules),
        shown.gz_chart(afloat.criteria, weakest, CONDITIONS[weakest].lower()),
        shown.hydrostatics_table(lines),
        *shown.hull_files(lines),
    ]


def _profile(ferry: Ferry, lines: Lines) -> Drawing:
    form, height = lines.form, float(ferry.superstructure_height[0])
    length, depth, draught = float(form.length[0]), float(form.depth[0]), float(form.draught[0])
    shapes = [
        shown.profile_outline(lines),
        Shape([(-0.03 * length, draught), (1.1 * length, draught)], dashed=True),
    ]
    labels = []

    def front(level: float) -> tuple[float, float]:
        """Raked about its middle, which keeps the side area."""
        return length * (SUPERSTRUCTURE_LENGTH + 0.3 * (0.5 - level)), depth + level * height

    for name, low, high in (("Vehicles", 0, ferry.vehicle_share), ("Passengers", ferry.vehicle_share, 1)):
        if high > low:
            corners = [(0, front(low)[1]), front(low), front(high), (0, front(high)[1]), (0, front(low)[1])]
            shapes.append(Shape(corners, filled=name == "Passengers", tip=name))
            caption = f"{name}, {(high - low) * ferry.deck_area[0]:,.0f} m²"
            labels.append(Label((0.38 * length, depth + (low + high) / 2 * height), caption))
    text = (
        f"{ferry.given.decks[0]:.2f} decks from the main deck up, where a fraction is a mezzanine or a short "
        "saloon. The layout is schematic: it places the masses and the windage."
    )
    return Drawing("Profile", shapes, labels=labels, text=text)


def _masses(ferry: Ferry) -> Listing:
    heights = heights_of(ferry)
    masses, centres = (np.hstack([of[name] for name in ferry.masses]) for of in (ferry.masses, heights))
    table = pd.DataFrame(
        {
            "Item": [*ferry.masses, "Total"],
            "Mass [t]": np.append(masses, masses.sum()).round(1),
            "Above the keel [m]": np.append(centres, masses @ centres / masses.sum()).round(2),
        }
    )
    text = f"She displaces {ferry.displacement[0]:,.1f} t. Every item rests on assumed parameters."
    return Listing("Weight balance", table, file="masses.csv", text=text)


def _power(ferry: Ferry) -> Chart:
    given = ferry.given
    speeds = given.speed * np.linspace(0.55, 1.12, 40)
    calm = ferry.calm_power(speeds)
    powers = {
        "Calm water": calm,
        f"With the sea margin of {100 * given.sea_margin:g} %": calm * (1 + given.sea_margin),
    }
    slow, fast = np.array([0.4, 0.55]) / ferry.hull.froude_number(KNOT)
    text = (
        f"Fully laden, with a propulsive efficiency of {ferry.efficiency:.2f} throughout. From {slow:.1f} to "
        f"{fast:.1f} kn, Holtrop's wave resistance is a straight line between his two formulas."
    )
    service = given.speed, float(ferry.service_power[0])
    return shown.speed_power_chart(speeds, powers, float(ferry.installed_power[0]), service, text)


def _comfort(known: Mapping[str, Any]) -> Listing:
    acceleration, seasick = at_the_seats({**known, "roll_period": np.nan})
    table = pd.DataFrame(
        acceleration[..., 0].round(3), columns=[f"{seat.capitalize()} [g]" for seat in SEATS]
    )
    table.insert(0, "Heading", [heading_named(heading) for heading in known["headings"]])
    table["Seasick [%]"] = seasick[..., 0].mean(axis=1).round(1)
    text = (
        f"Vertical acceleration, rms, in Hs {known['wave_height']:g} m and Tz {known['wave_period']:g} s, "
        f"and the passengers sick within {known['crossing_time']:g} h. The formulas are meant for slower "
        "ships, and know no dynamic lift, slamming or ride control. They make both ends alike, though a "
        "real bow moves more. Use the figures only to compare designs."
    )
    return Listing("Passenger comfort", table, file="comfort.csv", text=text)


def _conditions(afloat: Conditions) -> Listing:
    columns = {
        "Displacement [t]": afloat.loading.displacement,
        "Draught [m]": afloat.curve.draught,
        "KG [m]": afloat.loading.kg,
        "GM, corrected [m]": afloat.curve.gm,
        "Crowding heel [deg]": afloat.crowding_heel,
    }
    table = pd.DataFrame(
        {"Condition": CONDITIONS} | {name: of[:, 0].round(2) for name, of in columns.items()}
    )
    text = "On an even keel, with all passengers. A tenth of the fuel and stores is left on arrival."
    return Listing("Loading conditions", table, file="conditions.csv", text=text)
