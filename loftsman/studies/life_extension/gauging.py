"""Reading a thickness-gauging report of one section: a row for each strake or group of longitudinals."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from loftsman.errors import InputError, suggestion
from loftsman.studies.profiles import read_profiles
from loftsman.studies.table_checks import (
    check_distinct,
    numbers_within,
    optional_column,
    refuse_rows,
    unused_columns,
)
from loftsman.studies.unit_tables import EXAMPLES
from loftsman.tables import Column, Table, read_table

MOST_ROWS = 300
ENDS = ["y1", "z1", "y2", "z2"]
READINGS = ("gauged", "gauged_port", "gauged_starboard")
_MOST_EXCESS = 1.25  # of a reading over the as-built thickness; rolling tolerance explains far less
_MOST_MISMATCH = 0.2  # between a row and its profile; more is a slip
_PROFILE_FIGURES = ("area", "centroid", "inertia", "height", "web_height", "web_thickness", "flange_width")


def _read_on(*sides: str) -> list[str]:
    return [f"{word} {side}" for word in ("gauged", "measured") for side in sides]


_NUMBERS = [
    Column("y1", unit="m"),
    Column("z1", unit="m"),
    optional_column("y2", "m"),
    optional_column("z2", "m"),
    Column(
        "as_built", unit="mm", synonyms=("as built thickness", "original", "original thickness", "org thk")
    ),
    optional_column(
        "gauged", "mm", "gauged thickness", "measured", "measured thickness", "remaining thickness"
    ),
    optional_column("gauged_port", "mm", *_read_on("port", "p", "ps")),
    optional_column("gauged_starboard", "mm", *_read_on("starboard", "stbd", "s", "sb")),
    optional_column("wear_rate", "mm/year", "corrosion rate", "rate"),
    optional_column("years_in_service", "year"),
    optional_column(
        "allowed_diminution", "mm", "allowable diminution", "max allowable diminution", "max alwb dim"
    ),
    optional_column("least_thickness", "mm", "renewal thickness", "minimum thickness"),
    optional_column("spacing", "mm", "stiffener spacing"),
    optional_column("span", "mm"),
    optional_column("area", "cm2"),
    optional_column("count", "", "quantity"),
    optional_column("yield_stress", "MPa", "yield", "ReH"),
]
_WORDS = [
    Column("profile", "text", required=False, allow_blank=True),
    Column(
        "framing", "choice", choices=("longitudinal", "transverse", "rigid"), required=False, allow_blank=True
    ),
    Column("strip", "choice", choices=(True, False), synonyms=("doubler",), required=False, allow_blank=True),
]
_MEMBER = Column(
    "member", "text", synonyms=("name", "strake", "strake position", "structural member", "item")
)
_RANGES = {
    **dict.fromkeys(("y1", "y2"), (-80, 80)),
    **dict.fromkeys(("z1", "z2"), (-5, 60)),
    "as_built": (3, 100),
    **dict.fromkeys((*READINGS, "least_thickness"), (1, 125)),
    "wear_rate": (0, 2),
    "years_in_service": (0, 100),
    "allowed_diminution": (0.5, 30),
    "spacing": (150, 6_000),
    "span": (150, 60_000),
    "area": (1, 1_000),
    "count": (1, 100),
    "yield_stress": (200, 500),
}


refuse = partial(refuse_rows, named_by="member")


def read_gauging(path: str | Path, profiles: str | Path | None) -> tuple[Table, pd.DataFrame, list[str]]:
    """The table, its checked rows with every column present, and notes.

    The rows gain `is_plate`, their profile's figures in mm, and `girth`, the breadth of plate in m that has
    their area.
    """
    table = read_table(path, [_MEMBER, *_NUMBERS, *_WORDS])
    if len(table.frame) > MOST_ROWS:
        raise InputError(
            f"{table.source}: has more than {MOST_ROWS} rows. Give one section, and group its longitudinals."
        )
    rows = pd.DataFrame({"member": table.frame["member"].to_numpy(object)})
    check_distinct(table, "member")
    for column in _NUMBERS:
        rows[column.name] = numbers_within(table, column, *_RANGES[column.name])
    for column in _WORDS:
        cells = [None] * len(rows) if column.name in table.absent else table.frame[column.name].tolist()
        rows[column.name] = np.array(["" if pd.isna(cell) else cell for cell in cells], dtype=object)
    rows["profile"] = rows["profile"].replace(["-", "–", "n/a"], "")
    notes = [*table.notes, *unused_columns(table), *_size_longitudinals(table, rows, profiles)]
    _check_shapes(table, rows)
    _check_thicknesses(table, rows)
    return table, rows, notes


def _size_longitudinals(table: Table, rows: pd.DataFrame, path: str | Path | None) -> list[str]:
    """Adds the figures of each profile, and fills in the area of those that have none."""
    rows[[f"profile_{figure}" for figure in _PROFILE_FIGURES]] = np.nan
    named = np.flatnonzero(rows["profile"] != "")
    if len(named) == 0:
        return []
    catalogue, notes = read_profiles(path or EXAMPLES / "bulb_flats.csv")
    positions = {_plain(name): position for position, name in enumerate(catalogue.name)}
    for row in named:
        name = rows.at[row, "profile"]
        if _plain(name) in positions:
            profile = catalogue[positions[_plain(name)]]
            for figure in _PROFILE_FIGURES:
                rows.at[row, f"profile_{figure}"] = getattr(profile, figure)
        elif pd.isna(rows.at[row, "area"]):
            raise InputError(
                f"{table.where(int(row), 'profile')}: there is no profile '{name}'. "
                f"{suggestion(name, catalogue.name)} Otherwise give its area, or a catalogue as `profiles`."
            )
    refuse(
        table,
        (100 * rows["area"] / rows["profile_area"] - 1).abs() > _MOST_MISMATCH,
        "has an area that is not its profile's. Give that of one bare longitudinal, or leave it blank.",
    )
    refuse(
        table,
        (rows["as_built"] / rows["profile_web_thickness"] - 1).abs() > _MOST_MISMATCH,
        "has an as_built that is not the thickness of its profile's web. Correct one.",
    )
    rows["area"] = rows["area"].fillna(rows["profile_area"] / 100)
    return list(notes)


def _plain(name: str) -> str:
    return "".join(name.casefold().replace("×", "x").replace("*", "x").split())


def _check_shapes(table: Table, rows: pd.DataFrame) -> None:
    rows["is_plate"] = is_plate = rows["area"].isna()
    refuse(table, rows["y2"].isna() != rows["z2"].isna(), "has half of a second point. Give y2 and z2.")
    rows[["y2", "z2"]] = rows[["y2", "z2"]].fillna({"y2": rows["y1"], "z2": rows["z1"]})
    length = np.hypot(rows["y2"] - rows["y1"], rows["z2"] - rows["z1"])
    refuse(
        table,
        is_plate & (length < 0.02),
        "has no breadth. Give a plate both of its edges, and a longitudinal its profile or area.",
    )
    refuse(table, is_plate & (rows["count"] > 1), "has a count, but no profile or area. Give it one.")
    refuse(
        table,
        ~is_plate & (length > 0.02) & ~(rows["count"] > 1),
        "has two points and a profile or area. Give longitudinals their count, and a plate neither.",
    )
    rows["count"] = rows["count"].fillna(1)
    refuse(table, rows["count"] % 1 != 0, "has a count that is not whole. List a centreline one by itself.")
    refuse(table, ~is_plate & rows["strip"].eq(True), "is a longitudinal, and takes no strip. Write no.")
    rows["framing"] = np.where(is_plate, rows["framing"].replace("", "longitudinal"), "rigid")
    refuse(
        table,
        (rows["framing"] != "rigid") & rows["spacing"].isna(),
        "needs the spacing of its stiffeners. If it cannot buckle, as a round bilge, set framing 'rigid'.",
    )
    rows["girth"] = np.where(is_plate, length, rows["count"] * rows["area"] / rows["as_built"] / 10)


def _check_thicknesses(table: Table, rows: pd.DataFrame) -> None:
    has = rows[list(READINGS)].notna()
    refuse(
        table,
        ~has.any(axis=1) & rows["wear_rate"].isna(),
        "has no reading and no rate of wear. Give gauged, gauged_port and gauged_starboard, or wear_rate.",
    )
    is_twice = has["gauged"] & (has["gauged_port"] | has["gauged_starboard"])
    refuse(table, is_twice, "has a reading for both sides and one for a single side. Keep one kind.")
    if ("gauged_port" in table.absent) != ("gauged_starboard" in table.absent):
        raise InputError(
            f"{table.source}: has readings of one side only. Give the columns gauged_port and "
            "gauged_starboard, or one column, gauged."
        )
    ratios = rows[list(READINGS)].div(rows["as_built"], axis=0)
    refuse(table, ratios.max(axis=1) > _MOST_EXCESS, "is gauged far thicker than as built. Correct one.")
    if 2 * (ratios.min(axis=1) > 1.02).sum() > len(rows):
        raise InputError(
            f"{table.source}: most readings are above the as-built thickness. Swap the two headers."
        )
    is_twice = rows["allowed_diminution"].notna() & rows["least_thickness"].notna()
    allowed = rows["as_built"] - rows["least_thickness"]
    is_at_odds = is_twice & ((allowed - rows["allowed_diminution"]).abs() > 0.11)
    refuse(table, is_at_odds, "has a least_thickness and an allowed_diminution that disagree. Keep one.")
    rows["allowed_diminution"] = allowed = np.fmin(allowed, rows["allowed_diminution"])
    refuse(
        table,
        (allowed <= 0) | (allowed > 0.6 * rows["as_built"]),
        "may lose none, or over 60 %, of its thickness. Give its limit of wear in mm, not in per cent.",
    )
