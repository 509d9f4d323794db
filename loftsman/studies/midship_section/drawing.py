"""Half the section to scale: between two webs, and at a web."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from loftsman.models.structure.midship_members import Line, Member, Point
from loftsman.models.structure.profiles import Profiles
from loftsman.optim.exhibits import Drawing, Label, Shape
from loftsman.studies.midship_section.checks import stiffeners_name
from loftsman.studies.midship_section.hull import Hull
from loftsman.studies.midship_section.structure import Structure
from loftsman.studies.midship_section.variables import spelt
from loftsman.studies.sketching import scalar

_BELOW = {"centre_girder": 0.5, "keel": 0.6, "bottom": 0.2, "side_girder": 0.2}  # where the leader points
_THIN = 0.4  # pixels


@dataclass(frozen=True)
class Verdict:
    """An element's size in words, and the rule that it has least margin on."""

    size: str
    rule: str
    utilisation: float

    @property
    def text(self) -> str:
        return f"{self.size}: {spelt(self.rule)} {self.utilisation:.2f}"


def _girder_places(structure: Structure) -> list[int]:
    panels, girders = scalar(structure.layout.bottom_panels), int(scalar(structure.layout.side_girders))
    return [int(np.ceil(n * panels / girders)) for n in range(1, girders + 1)]


def _placed(structure: Structure, member: Member, lines: tuple[Line, ...]) -> list[Line]:
    if member.function != "side_girder":
        return list(lines)
    pitch = structure.hull.size.tank_top / scalar(structure.layout.bottom_panels)
    return [Line((n * pitch, 0), (n * pitch, member.length)) for n in _girder_places(structure)]


def _profile(foot: Point, normal: Point, profile: Profiles) -> list[Point]:
    (y, z), (across, up), shape = foot, normal, profile.shape.item()
    height, width = scalar(profile.height) / 1000, scalar(profile.flange_width) / 1000
    ends = {"tee": (0.5, -0.5), "flat": ()}.get(shape, (1.0,))
    top = y + height * across, z + height * up
    return [foot, top, *((top[0] + end * width * up, top[1] - end * width * across) for end in ends)]


def _longitudinals(structure: Structure, member: Member) -> Iterator[list[Point]]:
    profile, spacing = structure.scantlings[member.name].profile, structure.layout.spacing(member)
    assert profile is not None
    for position, field in enumerate(_placed(structure, member, member.fields)):
        panels = int(scalar(field.panels(spacing)))
        places = {*range(1, panels), *([] if field.edge is None else [field.edge * panels])}
        if member.name in ("bottom", "inner_bottom") and position == 0:
            places -= {n if member.name == "bottom" else panels - n for n in _girder_places(structure)}
        yield from (_profile(field.at(place / panels), field.normal, profile) for place in sorted(places))


def _frame(structure: Structure) -> list[Point]:
    size, profile = structure.hull.size, structure.scantlings["side"].profile
    assert profile is not None
    y, depth = size.beam / 2, scalar(profile.height) / 1000
    rises = (depth * np.tan(np.radians(angle)) for angle in (size.hopper_angle, size.topside_angle))
    foot, head = size.hopper_top - next(rises), size.topside_foot + next(rises)
    return [(y, size.topside_foot), (y - depth, head), (y - depth, foot), (y, size.hopper_top)]


def _spread(wanted: list[float], gap: float) -> list[float]:
    """Rising heights, moved apart about their own middle until they are `gap` apart."""
    steps = gap * np.arange(len(wanted))
    return (isotonic_regression(np.array(wanted) - steps).x + steps).tolist()


def _pointed_at(structure: Structure, member: Member) -> Point:
    lines = _placed(structure, member, member.lines)
    line = lines[-1 if member.function == "side_girder" else len(lines) // 2]
    shares = _BELOW | {"inner_bottom": 0.08, "inner_side": 0.7, "topside": 0.4, "deck": 0.3}
    return line.at(0.25 if "bulkhead" in member.name else shares.get(member.name, 0.5))


def _line_height(hull: Hull) -> float:
    """Of text, in m, at the scale that the page will give the drawing."""
    return 15 / min(570 / (hull.size.depth + hull.size.camber), 540 / (hull.size.beam / 2))


def _captions(structure: Structure, texts: Mapping[str, list[str]]) -> Iterator[Shape | Label]:
    hull, size, line = structure.hull, structure.hull.size, _line_height(structure.hull)
    points = {name: _pointed_at(structure, member) for name, member in hull.members.items()}
    outside = [n for n, m in hull.members.items() if m.faces[0] in ("sea", "weather") or n == "stringer"]
    groups = {
        name: "outside" if name in outside else "centre" if "bulkhead" in name else "inside"
        for name in points
    }
    places: dict[str, tuple[float, float]] = {}
    for depth, name in enumerate(sorted(_BELOW, key=lambda name: -points[name][0])):
        places[name] = points[name][0] + 0.3 * line, -line * (1.2 + 2.2 * depth)
    inside = min(size.tank_top, size.inner - 1) - 2 * line
    for group, across in (("outside", size.beam / 2 + 2 * line), ("inside", inside), ("centre", 2.5 * line)):
        names = sorted(
            (n for n in points if groups[n] == group and n not in _BELOW), key=lambda n: points[n][1]
        )
        heights = [points[name][1] + (3 * line if name == "deck" else 0) for name in names]
        if group == "inside":
            top = size.topside_foot if hull.is_bulk else size.depth - line
            heights = np.clip(heights, size.double_bottom_height + 3 * line, top).tolist()
        places |= {name: (across, z) for name, z in zip(names, _spread(heights, 2.4 * line), strict=True)}
    for name, (y, z) in places.items():
        if name == "hatch_strake":
            y, z = points[name][0] - line, points[name][1]
        is_inside = groups[name] == "inside" and name not in _BELOW
        yield Shape([points[name], (y + (0.3 if is_inside else -0.3) * line, z)], weight=_THIN)
        for row, text in enumerate(texts[name]):
            yield Label((y, z - row * line), text, "end" if is_inside else "start")


def _centreline(hull: Hull) -> Iterator[Shape | Label]:
    top = hull.size.depth + hull.size.camber + _line_height(hull)
    yield Shape([(0, 0), (0, top)], weight=_THIN, dashed=True)
    yield Label((0, top + 0.6 * _line_height(hull)), "CL")


def _datums(structure: Structure) -> Iterator[Shape | Label]:
    hull, size, line = structure.hull, structure.hull.size, _line_height(structure.hull)
    yield from _centreline(hull)
    levels = {"neutral axis": scalar(structure.girder.gross.centroid), "draught": hull.given.draught}
    if hull.ice:
        levels |= dict(zip(("ice belt from", "ice belt to"), hull.ice_belt, strict=True))
    for name, z in levels.items():
        yield Shape([(0, z), (size.beam / 2, z)], weight=_THIN, dashed=True)
        yield Label((2.5 * line, z + 0.6 * line), f"{name} {z:.2f} m", "start")


def _drawing(title: str, parts: list[Shape | Label], text: str) -> Drawing:
    shapes = [part for part in parts if isinstance(part, Shape)]
    return Drawing(title, shapes, labels=[part for part in parts if isinstance(part, Label)], text=text)


def _coloured(points: list[Point], name: str, verdict: Verdict, weight: float, filled: bool = False) -> Shape:
    tip = f"{spelt(name)}, {verdict.text}"
    return Shape(points, filled=filled, utilisation=verdict.utilisation, tip=tip, weight=weight)


def ordinary_section(structure: Structure, verdicts: Mapping[str, Verdict]) -> Drawing:
    parts: list[Shape | Label] = []
    texts = {}
    for name, member in structure.hull.members.items():
        plate, element = verdicts[f"{name}_plate"], stiffeners_name(member)
        texts[name] = [f"{spelt(name)} {plate.text}"]
        if member.fields:
            texts[name].append(verdicts[element].text)
            bars = (
                [_frame(structure)] if member.framing == "transverse" else _longitudinals(structure, member)
            )
            parts += [_coloured(bar, element, verdicts[element], 1.8) for bar in bars]
    for name, member in structure.hull.members.items():
        for line in _placed(structure, member, member.lines):
            parts.append(_coloured([line.start, line.end], name, verdicts[f"{name}_plate"], 3.5))
    text = (
        "Half the section, to scale. A caption gives the plate in mm and, below it, the stiffeners and "
        "their spacing; each is followed by its governing rule and utilisation."
    )
    return _drawing(
        "The midship section", [*_centreline(structure.hull), *parts, *_captions(structure, texts)], text
    )


def web_section(structure: Structure, verdicts: Mapping[str, Verdict]) -> Drawing:
    hull, line = structure.hull, _line_height(structure.hull)
    parts: list[Shape | Label] = []
    for name, web in hull.webs.items():
        hole = [*web.opening[:1], *web.opening[::-1]]
        parts.append(
            _coloured([*web.outline, web.outline[0], *hole], name, verdicts[name], _THIN, filled=True)
        )
        across, up = np.array(web.outline).T
        if across.max() > hull.size.beam / 2 - 1e-6:
            at = (hull.size.beam / 2 + line, (up.min() + up.max()) / 2)
        elif name == "deck_web":
            at = (hull.size.beam / 10, up.max() + line)
        elif name == "bulkhead_web":
            at = (across.max() + line, up.min() + 2 * line)
        else:
            at = (hull.size.beam / 10, up.min() - line)
        parts.append(Label(at, f"{spelt(name)} {verdicts[name].text}", "start"))
    for member in hull.members.values():
        parts += [Shape([one.start, one.end], weight=1.5) for one in _placed(structure, member, member.lines)]
    text = "The transverse members as their mass is counted. Manholes and brackets are not drawn."
    return _drawing("The section at a web frame", [*parts, *_datums(structure)], text)
