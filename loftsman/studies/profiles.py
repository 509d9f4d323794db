"""Reading a catalogue of profiles."""

from functools import partial
from pathlib import Path

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.models.structure.profiles import Profiles, equivalent_angle
from loftsman.models.structure.section import Section, stack
from loftsman.optim.quantities import Output, Parameter, Validity
from loftsman.studies.declaring import table_file
from loftsman.studies.table_checks import (
    check_column,
    check_distinct,
    numbers_of,
    optional_column,
    refuse_rows,
)
from loftsman.studies.unit_tables import EXAMPLES
from loftsman.tables import Column, Table, read_table

MOST_PROFILES = 2_000
WELDED_TEES, TEES_DEFAULT = EXAMPLES / "welded_tees.csv", "an invented series of welded tees"
SLENDERNESS_OUTPUTS = (
    Output("web_slenderness", unit="-", meaning="Height of a web over its thickness, at most"),
    Output("flange_slenderness", unit="-", meaning="Width of a flange over its thickness, at most"),
)
# Usual proportions of a tee, for studies that make no check of local buckling. They are no class rule.
SLENDERNESS_VALIDITY = tuple(
    Validity(
        f"{part}_slenderness",
        0,
        most,
        f"a check without {part} buckling",
        consequence=f"above {most} the {part} may buckle, which is not checked",
    )
    for part, most in (("web", 60), ("flange", 20))
)
_refuse = partial(refuse_rows, named_by="profile")
_SHAPES = ("tee", "angle", "bulb", "flat")
_MOST_MISMATCH = 0.2  # fillets and tapers explain a few per cent; more is a slip of the unit or the row


_COLUMNS = [
    Column("profile", "text", synonyms=("name", "designation", "section")),
    Column("shape", "choice", choices=_SHAPES, synonyms=("type",), required=False, allow_blank=True),
    optional_column("height", "mm", "h", "depth"),
    optional_column("web_height", "mm", "hw"),
    Column("web_thickness", unit="mm", synonyms=("tw", "t")),
    optional_column("flange_width", "mm", "bf"),
    optional_column("flange_thickness", "mm", "tf"),
    optional_column("area", "cm2"),
    optional_column("centroid", "cm"),
    optional_column("inertia", "cm4"),
]


def profiles_parameter(if_none: str) -> Parameter:
    return table_file("profiles", "Your own catalogue of profiles", if_none)


def own_or_tees(path: str | Path | None) -> tuple[Profiles, tuple[str, ...]]:
    """A user's catalogue or else the welded tees, with notes."""
    profiles, notes = read_profiles(path or WELDED_TEES)
    if not path:
        notes += ("The tees are an invented series. Name your yard's with --set profiles=FILE.",)
    if (profiles.shape != "tee").any():
        notes += (f"{path}: angles, bulbs and flats are taken to bend without twisting or tripping.",)
    return profiles, notes


def slenderness(profiles: Profiles, loss: Numeric = 0.0) -> dict[str, Array]:
    (web, height), (width, flange) = profiles.layers(loss)
    return {"web_slenderness": height / web, "flange_slenderness": width / np.maximum(flange, 1e-3)}


def read_profiles(path: str | Path) -> tuple[Profiles, tuple[str, ...]]:
    """The catalogue, lightest first, and notes on how it was read."""
    table = read_table(path, _COLUMNS)
    if len(table.frame) > MOST_PROFILES:
        raise InputError(f"{table.source}: has more than {MOST_PROFILES:,} profiles. Keep those in stock.")
    names = table.frame["profile"]
    check_distinct(table, "profile")
    given = {column.name: _sizes(table, column.name) for column in _COLUMNS[2:]}
    shape = _shapes(table, given)
    web, width, flange = _outline(table, given, shape)
    built = stack((given["web_thickness"], web), (width, flange))
    profiles = Profiles(
        names.to_numpy(object),
        shape,
        web,
        given["web_thickness"],
        width,
        flange,
        *_tabled(table, given, built),
    )
    return profiles[np.argsort(profiles.area, kind="stable")], table.notes


def _sizes(table: Table, name: str) -> Array:
    """NaN where there is none, which people also write as 0."""
    sizes = numbers_of(table, name)
    if name in ("area", "centroid", "inertia"):
        check_column(table, name, ~(sizes <= 0), "Give a value above 0, or leave it blank.")
        return sizes
    least, most = (2, 150) if name.endswith("thickness") else (20, 5_000)
    is_none = np.isnan(sizes) | ((sizes == 0) & name.startswith("flange"))
    check_column(table, name, is_none | ((sizes >= least) & (sizes <= most)), f"Give {least} to {most} mm.")
    return np.where(is_none, np.nan, sizes)


def _shapes(table: Table, given: dict[str, Array]) -> Array:
    has_width, has_flange = ~np.isnan(given["flange_width"]), ~np.isnan(given["flange_thickness"])
    _refuse(table, has_width != has_flange, "has half a flange. Give flange_width and flange_thickness.")
    stated = [None] * len(has_flange) if "shape" in table.absent else table.frame["shape"].tolist()
    shape = np.array([cell if isinstance(cell, str) else "" for cell in stated], dtype=object)
    shape[(shape == "") & has_flange] = "tee"
    _refuse(table, shape == "", "has no flange. Say in a column 'shape' whether it is a bulb or a flat.")
    is_flanged = np.isin(shape, ("tee", "angle"))
    _refuse(table, is_flanged & ~has_flange, "needs a flange_width and a flange_thickness.")
    _refuse(table, ~is_flanged & has_flange, "is a bulb or a flat. Leave its flange blank.")
    _refuse(table, given["flange_width"] <= given["web_thickness"], "has a flange no wider than its web.")
    return shape


def _outline(table: Table, given: dict[str, Array], shape: Array) -> tuple[Array, Array, Array]:
    width, flange = np.nan_to_num(given["flange_width"]), np.nan_to_num(given["flange_thickness"])
    height = np.where(np.isnan(given["height"]), given["web_height"] + flange, given["height"])
    _refuse(table, np.isnan(height), "needs a height, over the flange, or a web_height, clear of it.")
    is_at_odds = np.abs(height - flange - given["web_height"]) > 0.5
    _refuse(table, is_at_odds, "has a height that is not its web_height plus its flange. Keep one.")
    _refuse(table, height - flange <= given["web_thickness"], "has a web that is thicker than it is high.")
    is_bulb = shape == "bulb"
    _refuse(table, is_bulb & (height < 60), "is lower than any bulb flat. Give 60 mm or more.")
    angle = equivalent_angle(height, given["web_thickness"])
    web, width, flange = np.where(is_bulb, angle, (height - flange, width, flange))
    return web, width, flange


def _tabled(table: Table, given: dict[str, Array], built: Section) -> list[Array]:
    """A maker's figures where there are some, and else those of the outline."""
    figures = []
    for name, unit, factor in (("area", "cm2", 1e2), ("centroid", "cm", 10), ("inertia", "cm4", 1e4)):
        stated, computed = given[name] * factor, getattr(built, name)
        for row in np.flatnonzero(np.abs(stated / computed - 1) > _MOST_MISMATCH)[:1]:
            raise InputError(
                f"{table.where(int(row), name)}: is {given[name][row]:g} {unit}, but the dimensions give "
                f"{computed[row] / factor:.4g} for the bare profile. Correct it, or leave it blank."
            )
        figures.append(np.where(np.isnan(stated), computed, stated))
    return figures
