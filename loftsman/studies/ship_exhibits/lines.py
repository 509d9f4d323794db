"""The lines of one hull: drawings, hydrostatics, offsets and a mesh."""

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.models.constants import SEA_WATER
from loftsman.models.ship.hull import Lines, hydrostatics
from loftsman.models.ship.hull.mesh import stl
from loftsman.optim.exhibits import Attachment, Drawing, Label, Listing, Point, Shape

DRAWING_REFINE = 6
_STATIONS = (0, 0.5, 1, 1.5, 2, 2.5, *range(3, 18), 17.5, 18, 18.5, 19, 19.5, 19.75, 20)  # of 20


def _points(across: Array, up: Array) -> list[Point]:
    return list(zip(across.tolist(), up.tolist(), strict=True))


def _stations(lines: Lines) -> Array:
    """The usual ones, and those beyond the perpendiculars."""
    first, last = 20 * lines.sections.x[0, [0, -1]] / lines.form.length[0]
    return np.unique(np.round([first, *_STATIONS, *np.arange(20, last, 0.5), last], 6))


def _heights(top: float, most: int) -> Array:
    step = next(step for step in (0.1, 0.25, 0.5, 1, 2, 2.5, 5, 10, np.inf) if top / step <= most)
    return np.arange(step, top - 0.05 * step, step)


def no_hull(lines: Lines) -> Listing:
    """In place of the drawings, for a design with a fault."""
    text = "No lines are drawn or exported. The stability figures are those of the nearest fair hull."
    return Listing("No hull fits this design", pd.DataFrame({"Reason": lines.faults()}), text=text)


def body_plan(lines: Lines) -> Drawing:
    form, stations = lines.form, _stations(lines)
    sections = lines.sections_at(stations * form.length[0] / 20)
    half, depth, draught = form.beam[0] / 2, form.depth[0], form.draught[0]
    widest = 20 * float(np.mean(lines.member.shoulders()))
    shapes = [
        Shape(_points(y[:-1] * (1 if station > widest else -1), z[:-1]), tip=f"Station {station:g}")
        for station, y, z in zip(stations, sections.y[0], sections.z[0], strict=True)
    ]
    crown = float(sections.z.max())
    shapes += [
        Shape([(-half, depth), (0, crown), (half, depth)], weight=0.5),
        Shape([(0, -0.03 * depth), (0, 1.03 * crown)], weight=0.5),
        Shape([(-1.05 * half, 0), (1.05 * half, 0)], weight=0.5),
        Shape([(-1.05 * half, draught), (1.05 * half, draught)], dashed=True, tip="Design waterline"),
    ]
    labels = [
        Label((-half / 2, 1.05 * crown), "Afterbody"),
        Label((half / 2, 1.05 * crown), "Forebody"),
        *(Label((1.07 * half, height), f"{height:.2f} m", "start") for height in (draught, depth)),
    ]
    side = "forward of" if form.lcb[0] > 0 else "abaft"
    lcb = f"{100 * abs(form.lcb[0]):.1f} % of the length {side} amidships"
    text = (
        "Stations every twentieth of the length, and closer at the ends. "
        f"Cb {form.block_coefficient[0]:.3f}, Cw {form.waterplane_coefficient[0]:.3f}, "
        f"Cm {form.midship_coefficient[0]:.3f}, and the centre of buoyancy {lcb}. "
        "These are concept lines from a parametric family, not faired for flow."
    )
    return Drawing("Body plan", shapes, labels=labels, text=text)


def waterlines(lines: Lines) -> Drawing:
    form = lines.form
    sections = lines.sections_at(np.interp(np.linspace(0, 1, 600), *_by_share(lines.sections.x[0])))
    shapes = [Shape([(sections.x[0, 0], 0), (sections.x[0, -1], 0)], weight=0.5)]
    for height in (*form.draught[0] * np.array([0.1, 0.25, 0.5, 0.75, 1]), form.depth[0]):
        breadths = sections.half_breadths(height)[0]
        x, y = sections.x[0, ~np.isnan(breadths)], breadths[~np.isnan(breadths)]
        outline = [(x[0], 0), *_points(x, y), (x[-1], 0)]
        shapes.append(Shape(outline, tip=f"{height:.2f} m", weight=1.6 if height == form.draught[0] else 0.7))
    text = "At 10, 25, 50, 75 and 100 % of the draught, and at the deck. The bow is to the right."
    return Drawing("Waterlines", shapes, text=text)


def _by_share(values: Array) -> tuple[Array, Array]:
    return np.linspace(0, 1, len(values)), values


def profile_outline(lines: Lines) -> Shape:
    """The hull seen from starboard, for a study to draw its arrangement on."""
    x, z = lines.sections.x[0], lines.sections.z[0]
    return Shape([*_points(x, z[:, 0]), (x[-1], z[-1, -2]), (x[0], z[0, -2]), (x[0], z[0, 0])], weight=1.6)


def hydrostatics_table(lines: Lines) -> Listing:
    form = lines.form
    length, beam, design = form.length[0], form.beam[0], form.draught[0]
    top = min(1.25 * design, form.depth[0])
    draughts = np.unique(np.append(_heights(top, 12), design).round(4))
    found = hydrostatics(lines.sections, draughts[:, None])
    columns = {
        "Draught [m]": draughts,
        "Displacement [t]": found.displacement,
        "Cb": found.volume[:, 0] / (length * beam * draughts),
        "Waterplane [m2]": found.waterplane_area,
        "TPC [t/cm]": SEA_WATER * found.waterplane_area / 100,
        "MCT [t m/cm]": found.displacement * found.longitudinal_bm / (100 * length),
        "LCB [m]": found.lcb,
        "LCF [m]": found.lcf,
        "KB [m]": found.kb,
        "KM [m]": found.km,
    }
    table = pd.DataFrame({name: values.ravel().round(4) for name, values in columns.items()})
    text = (
        "Moulded, in sea water, on an even keel. LCB and LCF are from the aft perpendicular; MCT is on BML."
    )
    return Listing("Hydrostatics", table, file="hydrostatics.csv", text=text)


def offsets_table(lines: Lines) -> Listing:
    form, stations = lines.form, _stations(lines)
    sections = lines.sections_at(stations * form.length[0] / 20)
    heights = _heights(form.draught[0], 10)
    above = [height for height in _heights(form.depth[0], 12) if height > form.draught[0]]
    columns = {"Station": stations, "x [m]": sections.x[0], "Keel height [m]": sections.z[0, :, 0]}
    for height in sorted({0, heights[0] / 4, heights[0] / 2, *heights, form.draught[0], *above}):
        columns[f"WL {round(height, 3):g} [m]"] = sections.half_breadths(height)[0]
    columns |= {"Deck half breadth [m]": sections.y[0, :, -2], "Deck height [m]": sections.z[0, :, -2]}
    text = (
        "Half breadths at each waterline (WL), named by its height above the keel; x is from the aft "
        "perpendicular. A cell is empty where the hull does not reach down to the waterline."
    )
    return Listing(
        "Offsets", pd.DataFrame(columns).round(3) + 0.0, file="offsets.csv", text=text, most_rows=4
    )


def hull_files(lines: Lines) -> list[Listing | Attachment]:
    text = "A watertight mesh in metres, with x forward from the aft perpendicular and z up from the keel."
    return [offsets_table(lines), Attachment("Hull surface", "hull.stl", stl(lines.sections), text)]
