"""The plan of a deck by utilisation, and its two sections."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from loftsman.arrays import Array
from loftsman.models.structure.grillage import Deck
from loftsman.optim.exhibits import Drawing, Label, Shape
from loftsman.studies.roro_deck.framing import Member, allowables
from loftsman.studies.roro_deck.verification import Stresses, end_bays
from loftsman.studies.sketching import corners


def utilisations(
    deck: Deck, transverse: Member, girder: Member, stresses: Stresses, moves: bool
) -> tuple[Array, Array]:
    """Of each transverse by panel, and of each bay by girder, in the worst position of the load."""
    response, (bending, shear) = stresses.response, allowables(transverse.given)
    at_stations = 1e3 * np.abs(response.transverse_moment).max(axis=0) / transverse.modulus / bending
    force = np.abs(response.transverse_shear).max(axis=0) + response.shear_spread
    stretches = np.maximum(at_stations[..., 1:], at_stations[..., :-1])
    stretches = np.maximum(stretches, 1e3 * force / transverse.shear_area / shear)
    middles = (response.stations[:, 1:] + response.stations[:, :-1]) / 2
    panels = np.column_stack(
        [
            stretches[:, (middles >= low) & (middles <= high)].max(axis=1)
            for low, high in pairwise(deck.panel_edges)
        ]
    )
    moments, forces = (
        np.abs(one).max(axis=(0, 2)) for one in (response.girder_moment, response.girder_shear)
    )
    at_nodes = 1e3 * moments / stresses.girder_moduli[:, None] / bending
    bays = np.maximum.reduce([at_nodes[1:], at_nodes[:-1], 1e3 * forces / girder.shear_area / shear])
    if not moves:
        return panels, bays
    # The positions that were left out are mirror images of those tried.
    panels, bays = (
        np.maximum.reduce([one, one[::-1], one[:, ::-1], one[::-1, ::-1]]) for one in (panels, bays)
    )
    return panels, bays


def plan(deck: Deck, girder: Member, panels: Array, bays: Array) -> Drawing:
    length, breadth, nodes = deck.length, deck.breadth, deck.nodes
    shapes = [Shape([(0, 0), (length, 0), (length, breadth), (0, breadth), (0, 0)], weight=1.5)]
    for (row, panel), share in np.ndenumerate(panels):
        ends = [(nodes[row + 1], y) for y in deck.panel_edges[panel : panel + 2]]
        shapes.append(Shape(ends, utilisation=share, weight=3, tip=f"Transverse {row + 1}: {share:.3f}"))
    for (bay, number), share in np.ndenumerate(bays):
        ends = [(x, deck.girders[number]) for x in nodes[bay : bay + 2]]
        shapes.append(
            Shape(ends, utilisation=share, weight=3, tip=f"Girder {number + 1}, bay {bay + 1}: {share:.3f}")
        )
    gap = max(length / 990, breadth / 720) * 14  # about a line of text
    labels = [
        Label((length / 2, -1.2 * gap), f"{length:g} × {breadth:g} m, {deck.bays - 1} transverses"),
        Label((-0.6 * gap, breadth / 2), "bulkhead", angle=90),
        Label((length + 1.2 * gap, breadth / 2), "bulkhead", angle=90),
    ]
    if zone := deck.spacing * end_bays(deck, girder.given):
        for edge, middle in ((zone, zone / 2), (length - zone, length - zone / 2)):
            shapes.append(Shape([(edge, -gap), (edge, breadth + gap)], dashed=True))
            labels.append(Label((middle, breadth + 0.5 * gap), "end zone"))
    text = "Each stretch of beam in its worst load case, in bending or shear. Point at one for its figure."
    return Drawing("Plan of the deck", shapes, labels=labels, text=text)


def designation(member: Member) -> str:
    web = f"{member.web_height:g} × {member.web_thickness:g}"
    return f"{web} / {member.flange_width:g} × {member.flange_thickness:g}"


def _outline(member: Member, centre: float, utilisation: float) -> Iterator[Shape]:
    top = 0.0
    for name, width, height in (
        ("Plating", member.plating, member.given["plating_thickness"]),
        ("Web", member.web_thickness, member.web_height),
        ("Flange", member.flange_width, member.flange_thickness),
    ):
        left, right, bottom = centre - width / 2, centre + width / 2, top - height
        outline = corners(left, top, right, bottom)
        share = None if name == "Plating" else utilisation
        yield Shape(
            outline, filled=True, utilisation=share, weight=0.5, tip=f"{name} {width:g} × {height:g} mm"
        )
        top = bottom
    axis = -member.section(member.plating).centroid
    yield Shape(
        [(centre - member.plating / 4, axis), (centre + member.plating / 4, axis)], dashed=True, weight=0.7
    )


def sections(members: Sequence[Member], shares: Sequence[float]) -> Drawing:
    shapes, labels, left = list[Shape](), [], 0.0
    width = 1.1 * sum(max(member.plating, member.flange_width) for member in members)
    depth = max(m.given["plating_thickness"] + m.web_height + m.flange_thickness for m in members)
    line = max(width / 990, depth / 720) * 18
    for member, share in zip(members, shares, strict=True):
        room = 1.1 * max(member.plating, member.flange_width)
        centre, left = left + room / 2, left + room
        shapes += _outline(member, centre, share)
        lines = (
            f"{member.kind.capitalize()} {designation(member)}",
            f"net modulus {member.modulus:,.0f} cm3, utilisation {share:.3f}",
        )
        labels += [Label((centre, -depth - line * (row + 1.2)), text) for row, text in enumerate(lines)]
    return Drawing(
        "The sections",
        shapes,
        labels=labels,
        unit="mm",
        text="Web / flange in mm, with the plating that acts with each and the neutral axis. The colour is "
        "the grillage's utilisation, outside the end zones.",
    )
