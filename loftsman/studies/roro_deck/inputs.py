"""Reading and checking what a user gives for a deck: its layout, sizes and loads."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.constants import GRAVITY
from loftsman.models.structure.grillage import Deck
from loftsman.models.structure.grillage_loads import SIDE_CLEARANCE, LoadCase
from loftsman.optim.quantities import is_number
from loftsman.studies.plates import read_plates
from loftsman.studies.roro_deck.framing import deck_of, girder_spacing
from loftsman.studies.table_checks import check_column, unused_columns
from loftsman.tables import Column, Table, read_table

VEHICLES, PLATES = (Path(__file__).with_name(name) for name in ("vehicles.csv", "plates.csv"))
_LEAST_BAYS, _MOST_BAYS = 4, 120
_MOST_SECTIONS = 5_000_000
_MOST_LOADS, _MOST_CASES, _MOST_LINES = 1_000, 20, 40
_MOST_RESULTS = 20_000_000  # places on the deck times positions of the loads
_MOST_LOAD, _LONGEST_VEHICLE = 5_000, 60  # kN, m
_LOAD_COLUMNS = [
    Column("case", "text", synonyms=("vehicle", "load case", "name")),
    Column("placement", "choice", choices=("moving", "fixed"), required=False),
    Column("x", unit="m", synonyms=("along",)),
    Column("y", unit="m", synonyms=("across",)),
    Column("load", unit="kN", synonyms=("force", "wheel load"), required=False),
    Column("mass", unit="t", required=False),
]


def checked_deck(given: Mapping[str, Any]) -> tuple[Deck, list[str]]:
    deck = deck_of(given)
    if not _LEAST_BAYS <= deck.bays <= _MOST_BAYS:
        raise InputError(
            f"length, {given['length']:g} m, gives {deck.bays} bays of {deck.spacing:g} m. The grillage "
            f"takes {_LEAST_BAYS} to {_MOST_BAYS}: change length or transverse_spacing."
        )
    spacing, outermost = girder_spacing(given), deck.girders[0]
    if outermost < spacing / 4 or spacing > deck.breadth:
        raise InputError(
            f"{given['girders']} girders {spacing:g} m apart do not fit a breadth of {deck.breadth:g} m. "
            "Give fewer girders, or girder_spacing=none to spread them evenly."
        )
    remarks = []
    if not math.isclose(deck.length, given["length"], rel_tol=1e-3):
        remarks.append(f"The grillage has {deck.bays} whole bays, and so is {deck.length:g} m long.")
    if outermost > 1.5 * spacing:
        remarks.append(
            f"The outer girders are {outermost:.3g} m from the sides. girder_spacing=none evens them out."
        )
    return deck, remarks


def _plain(sizes: Any) -> list[float]:
    return sorted({int(size) if size == int(size) else float(size) for size in np.round(sizes, 3)})


def _listed(given: Mapping[str, Any], name: str, least: int, most: int) -> list[float]:
    sizes = given[name] if isinstance(given[name], list | tuple) else [given[name]]
    for size in sizes or ["nothing"]:
        if not (is_number(size) and least <= size <= most):
            raise InputError(f"{name} holds {size!r}. List sizes from {least} to {most:,} mm.")
    return _plain(sizes)


def read_sizes(given: Mapping[str, Any]) -> tuple[dict[str, list[float]], tuple[str, ...]]:
    """What each dimension of a tee may be, and notes on the reading."""
    source, wear = given["plates"] or PLATES, given["wear_allowance"]
    plates, notes = read_plates(source)
    if plates[0] <= wear:
        raise InputError(f"{source}: wear_allowance leaves nothing of a {plates[0]:g} mm plate. Drop it.")
    if given["plating_thickness"] <= wear:
        raise InputError(f"wear_allowance, {wear:g} mm, leaves nothing of the plating. Lower it.")
    if plates[0] > given["max_web_thickness"]:
        raise InputError(f"{source}: has no plate thin enough for a web. Raise max_web_thickness.")
    sizes = {
        "web_height": _listed(given, "web_heights", 100, 4_000),
        "web_thickness": _plain(plates[plates <= given["max_web_thickness"]]),
        "flange_width": _listed(given, "flange_widths", 40, 1_500),
        "flange_thickness": _plain(plates),
    }
    if (count := math.prod(map(len, sizes.values()))) > _MOST_SECTIONS:
        raise InputError(
            f"The sizes give {count:,} sections, and the limit is {_MOST_SECTIONS:,}. "
            "List fewer web_heights, flange_widths or plates."
        )
    return sizes, notes


def read_cases(path: str | Path, deck: Deck) -> tuple[list[LoadCase], list[str]]:
    table = read_table(path, _LOAD_COLUMNS)
    frame, notes = table.frame, list(table.notes)
    if ("load" in table.absent) == ("mass" in table.absent):
        raise InputError(f"{table.source}: needs either a column 'load', in kN, or 'mass', in t. Give one.")
    if len(frame) > _MOST_LOADS or frame["case"].nunique() > _MOST_CASES:
        raise InputError(
            f"{table.source}: has more than {_MOST_CASES} cases or {_MOST_LOADS:,} loads. Keep the heaviest."
        )
    column, factor = ("load", 1.0) if "mass" in table.absent else ("mass", GRAVITY)
    loads = factor * frame[column].to_numpy(float)
    way_out = f"Give a downward load above 0 and up to {_MOST_LOAD:,} kN, on one wheel or foot."
    check_column(table, column, (loads > 0) & (loads <= _MOST_LOAD), way_out)
    if "placement" in table.absent:
        notes.append(f"{table.source} has no column 'placement', so every case moves over the whole deck.")
    notes += unused_columns(table)
    # A slip of capitals or spacing must not split a vehicle into two lighter ones.
    keys = frame["case"].str.casefold().str.replace(r"[\s_-]+", "", regex=True)
    cases = [_case(table, (keys == key).to_numpy(bool), loads, deck) for key in keys.unique()]
    if sum(_results(case, deck) for case in cases) > _MOST_RESULTS:
        raise InputError(
            f"{table.source}: its vehicles have too many positions on this deck. Keep the heaviest vehicles, "
            "or merge twin wheels into one load."
        )
    read = (f"'{case.name}', {case.load.sum():,.0f} kN on {len(case.load)} point(s)" for case in cases)
    return cases, [*notes, f"The load cases are: {'; '.join(read)}."]


def _case(table: Table, own: Array, loads: Array, deck: Deck) -> LoadCase:
    name = table.frame["case"][own].iloc[0]
    x, y = (table.frame[axis].to_numpy(float) for axis in "xy")
    placements = {"moving"} if "placement" in table.absent else set(table.frame["placement"][own])
    place, moves = f"{table.where(int(own.argmax()))}: '{name}'", "moving" in placements
    if len(placements) > 1:
        raise InputError(f"{place} is both moving and fixed. Give all its rows one placement.")
    if len(set(y[own])) > _MOST_LINES:
        raise InputError(f"{place} has more than {_MOST_LINES} different y. Merge loads that stand close.")
    if not moves:
        on_deck = "Measure a fixed load from {}, 0 to {:g} m."
        check_column(
            table,
            "x",
            ~own | ((x >= 0) & (x <= deck.length + 1e-9)),
            on_deck.format("a bulkhead", deck.length),
        )
        check_column(
            table, "y", ~own | ((y >= 0) & (y <= deck.breadth)), on_deck.format("the side", deck.breadth)
        )
    elif np.ptp(y[own]) > deck.breadth - 2 * SIDE_CLEARANCE or np.ptp(x[own]) > _LONGEST_VEHICLE:
        raise InputError(
            f"{place} is {np.ptp(x[own]):g} m long and {np.ptp(y[own]):g} m wide, too large to move on this "
            "deck. Give x and y in m, or make its placement fixed."
        )
    return LoadCase(name, x[own], y[own], loads[own], moves)


def _results(case: LoadCase, deck: Deck) -> int:
    positions, lanes = case.count_on(deck)
    return positions * lanes * deck.bays * (len(deck.girders) + len(set(case.y)) + 3)
