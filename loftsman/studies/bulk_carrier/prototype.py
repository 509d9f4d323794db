"""The past ship most like the brief, as a starting design and as the parent."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.errors import InputError
from loftsman.knowledge.analogy import Feature, likeness, misspelt_features
from loftsman.models.ship.fleet import usual_dimension
from loftsman.optim.quantities import Parameter
from loftsman.studies.archives import PARTICULARS, read_archive, ship_name, wants_of
from loftsman.studies.blueprint import Adoption
from loftsman.studies.bulk_carrier.model import BulkCarrier
from loftsman.studies.bulk_carrier.parameters import CHOICES
from loftsman.studies.bulk_carrier.parent import check_parent
from loftsman.studies.declaring import by_name
from loftsman.tables import Column, Table

_DIMENSIONS = ("length", "beam", "depth", "draught")
_PORTS = {"length_overall": "max_length", "beam": "max_beam", "draught": "max_draught"}
_SIZE_WEIGHT = 6.0  # against 1 for each other feature
_FARTHEST_PARENT = 1.6  # as a ratio of deadweights
_MOST_CANDIDATES = 20


def adopt(parameters: Sequence[Parameter], archive: str | Path, features: Mapping[str, Feature]) -> Adoption:
    given = by_name(parameters)
    wanted = {name: f"..{given[limit]}" for name, limit in _PORTS.items() if given[limit] is not None}
    wanted["speed"] = sorted([given["min_speed"], given["max_speed"]])  # type: ignore[assignment]
    if not features:
        features = dict.fromkeys(wanted, Feature()) | {"deadweight": Feature(weight=_SIZE_WEIGHT)}
    size, *others = wants_of({"deadweight": given["required_deadweight"], **wanted}, features)
    others = [replace(want, column=replace(want.column, required=False)) for want in others]
    choices = [Column(name, "choice", choices=options, allow_blank=True) for name, options in CHOICES.items()]
    table = read_archive(archive, [size, *others], [*PARTICULARS.values(), *choices])
    stated = [w for w in others if w.column.name in table.frame and table.frame[w.column.name].notna().any()]
    found = likeness(table, [size, *stated])
    rows = [
        int(row) for row in np.argsort(-found.scores, kind="stable") if table.frame.deadweight.iloc[row] > 0
    ]
    if not rows:
        raise InputError(f"{table.source}: no ship has a deadweight above 0. Fill in that column.")
    ships = {row: _particulars(table, row, given["overall_length_ratio"]) for row in rows[:_MOST_CANDIDATES]}
    best = ship_name(table, rows[0])
    notes = [
        *table.notes,
        *misspelt_features(features, [size, *others]),
        f"The prototype is {best}, with a likeness of {found.scores[rows[0]]:.2f}.",
    ]
    start = _scaled(ships[rows[0]], given)
    if any(given[f"parent_{name}"] is not None for name in _DIMENSIONS):
        return Adoption(parameters, start, [*notes, "The parent is the one that you gave."])
    for row, ship in ships.items():
        if abs(math.log(ship["deadweight"] / given["required_deadweight"])) > math.log(_FARTHEST_PARENT):
            continue
        if with_parent := _as_parent(ship, parameters):
            name = ship_name(table, row)
            why = "" if row == rows[0] else ", the most alike of those whose figures suffice"
            return Adoption(with_parent, start, [*notes, f"The parent is {name}{why}."])
    notes.append(
        "No ship of like size has credible dimensions with a lightship, or with a power and a speed. "
        "There is no parent, and mass and power are not corrected."
    )
    return Adoption(parameters, start, notes)


def _particulars(table: Table, row: int, overall_ratio: float) -> dict[str, Any]:
    cells = table.frame.iloc[row]
    ship = {name: cells[name] for name in (*PARTICULARS, *CHOICES) if name in cells and pd.notna(cells[name])}
    ship |= {name: float(ship[name]) for name in ship.keys() & PARTICULARS.keys()}
    if "length_overall" in ship:
        ship.setdefault("length", ship["length_overall"] / overall_ratio)
    return ship


def _scaled(ship: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Her shape at the required deadweight, with the fleet's usual figures where she states none."""
    size = given["required_deadweight"]
    scale = (size / ship["deadweight"]) ** (1 / 3)
    design = {
        name: scale * ship[name] if name in ship else usual_dimension(name, size) for name in _DIMENSIONS
    }
    design |= {"block_coefficient": 0.85, "speed": ship.get("speed", given["min_speed"])}
    return design | {name: ship[name] for name in CHOICES if name in ship}


def _as_parent(ship: Mapping[str, Any], parameters: Sequence[Parameter]) -> list[Parameter] | None:
    figures = {f"parent_{name}": value for name, value in ship.items()}
    if "installed_power" in ship and "speed" in ship:
        figures["parent_power"] = ship["installed_power"]
    try:
        changed = [replace(p, value=figures[p.name]) if p.name in figures else p for p in parameters]
        check_parent(BulkCarrier().given(by_name(changed)))
    except InputError:
        return None
    return changed
