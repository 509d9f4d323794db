"""Archives of past ships, and the usual names of their particulars."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.analogy import Feature, Want, feature_named, parse_want
from loftsman.knowledge.networks.naming import identifier, label
from loftsman.studies.ship_variables import MAIN_PARTICULARS
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source

ARCHIVES = {"bulk-carriers": Path(__file__).with_name("bulk_carrier") / "built_ships.csv"}
PARTICULARS = {
    name: Column(name, unit=unit, synonyms=synonyms, allow_blank=True)
    for name, unit, synonyms in [
        *((name, unit, synonyms) for name, (unit, _, synonyms) in MAIN_PARTICULARS.items()),
        ("deadweight", "t", ("dwt",)),
        ("length_overall", "m", ("loa",)),
        ("lightship", "t", ("lightweight", "lwt", "ldt")),
        ("installed_power", "kW", ("mcr", "power")),
        ("gross_tonnage", "-", ("gt",)),
        ("hold_volume", "m3", ("hold", "grain capacity")),
    ]
}
NAME = Column("name", "text", synonyms=("ship", "vessel", "ship name"), required=False, allow_blank=True)


def wants_of(given: Mapping[str, Any], features: Mapping[str, Feature]) -> list[Want]:
    wants: dict[str, Want] = {}
    for name, value in given.items():
        column = usual_column(name)
        if column.name in wants:
            raise InputError(f"'{name}' is the same as '{column.name}', which is wanted already. Keep one.")
        if value is None or not str(value).strip():
            raise InputError(f"The wanted '{name}' has no value. Give one, or leave it out.")
        wants[column.name] = parse_want(column, value, feature_named(features, column))
    return list(wants.values())


def usual_column(name: str) -> Column:
    """A unit in the name, as in "LOA (ft)", is that of the wanted value."""
    bare, unit, _ = label(name)
    for column in PARTICULARS.values():
        # A single letter may well be something else in the user's archive.
        if bare in (column.name, *(identifier(word) for word in column.synonyms if len(word) > 1)):
            return replace(column, unit=unit or column.unit)
    return Column(name)


def read_archive(
    source: TableSource, wants: Sequence[Want], more: Sequence[Column] = (), **reading: Any
) -> Table:
    """`more` are columns to read if the archive has them."""
    if isinstance(source, str | Path) and not Path(source).suffix and not Path(source).is_file():
        if str(source) not in ARCHIVES:
            raise InputError(
                f"'{source}' is neither a built-in archive nor a file. {suggestion(str(source), ARCHIVES)}"
            )
        source = ARCHIVES[str(source)]
        stated = [label(header)[0] for header in read_source(source, [NAME]).frame]
        for name in (want.column.name for want in wants if want.column.name not in stated):
            raise InputError(f"The built-in archive does not state '{name}'. {suggestion(name, stated)}")
    optional = [replace(column, required=False) for column in (NAME, *more)]
    return read_source(source, [*optional, *(want.column for want in wants)], **reading)


def ship_name(table: Table, row: int) -> str:
    """By the column of names, or else by the first column if that holds text."""
    for key in (NAME.name, *(key for key in table.frame.columns[:1] if key in table.extra)):
        if key in table.frame and isinstance(cell := table.frame[key].iloc[row], str) and cell:
            return cell
    return f"row {table.row_numbers[row]}"
