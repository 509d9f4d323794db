"""Reading the table of a frame's spans."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.studies.table_checks import check_column, numbers_within, unused_columns
from loftsman.tables import Column, Table, read_table

MOST_SPANS = 30
_PRESSURES = ("still", "wave", "flooded_still", "flooded_wave")
_ENDS = ("top", "foot")


def _figure(name: str, unit: str, *synonyms: str, required: bool = False) -> Column:
    return Column(name, unit=unit, synonyms=synonyms, required=required, allow_blank=not required)


def _pressure(kind: str, end: str, *, required: bool) -> Column:
    synonyms = [f"{kind}_bottom"] if end == "foot" else []
    return _figure(f"{kind}_{end}", "kPa", *synonyms, required=required)


_RANGES = {
    _figure("length", "m", "span length", "l", required=True): (0.3, 30),
    _figure("plate_thickness", "mm", "shell thickness", "plating", "t", required=True): (3, 100),
    _figure("longitudinal_depth", "mm", "longitudinals", "h0", required=True): (0, 1_000),
    **{
        _pressure(kind, end, required=index < 2): (0, 2_000)
        for index, kind in enumerate(_PRESSURES)
        for end in _ENDS
    },
    _figure("ice_modulus", "cm3"): (0, 1_000_000),
    _figure("ice_shear_area", "cm2"): (0, 5_000),
    _figure("compression", "kN"): (-50_000, 50_000),
}
_LABEL = Column("span", "text", synonyms=("name", "tweendeck"), required=False, allow_blank=True)


@dataclass(frozen=True, eq=False)
class SpanTable:
    """From the top down. `pressures` has the axes: intact or flooded, still or wave, top or foot, span."""

    labels: tuple[str, ...]
    length: Array
    plate_thickness: Array
    longitudinal_depth: Array
    ice_modulus: Array
    ice_shear_area: Array
    compression: Array
    pressures: Array

    @property
    def variables(self) -> list[str]:
        return [f"span_{number}" for number in range(1, len(self.labels) + 1)]

    @property
    def in_ice(self) -> Array:
        return (self.ice_modulus > 0) | (self.ice_shear_area > 0)

    @property
    def floods(self) -> bool:
        return bool(self.pressures[1].any())

    def title(self, span: int) -> str:
        return f"span {span + 1}" + (f" ({self.labels[span]})" if self.labels[span] else "")


def read_spans(path: str | Path) -> tuple[SpanTable, list[str]]:
    """The spans, and notes on how they were read."""
    table = read_table(path, [_LABEL, *_RANGES])
    count = len(table.frame)
    if count > MOST_SPANS:
        raise InputError(
            f"{table.source}: has {count:,} spans, and the limit is {MOST_SPANS}. Give one frame."
        )
    given = {column.name: numbers_within(table, column, *span) for column, span in _RANGES.items()}
    is_depth = (given["longitudinal_depth"] == 0) | (given["longitudinal_depth"] >= 20)
    check_column(
        table, "longitudinal_depth", is_depth, "Give it in mm, or 0 where there are no longitudinals."
    )
    for kind in _PRESSURES:
        for row in np.flatnonzero(np.isnan(given[f"{kind}_top"]) != np.isnan(given[f"{kind}_foot"]))[:1]:
            raise InputError(f"{table.where(int(row))}: has one of {kind}_top and {kind}_foot. Give both.")
    given = {name: np.nan_to_num(figures) for name, figures in given.items()}
    pressures = np.reshape(
        [given.pop(f"{kind}_{end}") for kind in _PRESSURES for end in _ENDS], (2, 2, 2, -1)
    )
    if not pressures[0].any():
        raise InputError(f"{table.source}: every still-water and wave pressure is 0. Give them in kPa.")
    labels = [""] * count if "span" in table.absent else table.frame["span"].tolist()
    names = tuple(label if isinstance(label, str) else "" for label in labels)
    spans = SpanTable(names, pressures=pressures, **given)
    return spans, [*table.notes, *_doubts(table, spans)]


def _doubts(table: Table, spans: SpanTable) -> list[str]:
    doubts, still = unused_columns(table), spans.pressures[0, 0]
    if still[:, 0].sum() > still[:, -1].sum():
        doubts.append(
            f"{table.source}: the still-water pressure is higher in the first span than in the last. "
            "The rows are taken to run from the top down."
        )
    for row in np.flatnonzero((spans.ice_modulus > 0) != (spans.ice_shear_area > 0))[:1]:
        doubts.append(
            f"{table.where(int(row))}: has one of ice_modulus and ice_shear_area, and the other is unchecked."
        )
    if not spans.floods:
        doubts.append(f"{table.source} has no flooded pressures, so flooding is not checked.")
    return doubts
