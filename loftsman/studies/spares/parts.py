"""The parts list."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.studies.spares import columns
from loftsman.studies.spares.cells import check_unique, folded, listed, numbers
from loftsman.studies.spares.mtbf import read_with_rates
from loftsman.studies.spares.rates import read_rates
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source
from loftsman.tables.table import quoted

EXAMPLE_NAME = "container-cranes"
EXAMPLE = Path(__file__).with_name("container_cranes.csv")
MOST_PARTS = 50_000


@dataclass(frozen=True, eq=False)
class Parts:
    """One array element for each row. `model` is empty, and `review_days` 0, where the list has none."""

    item: Array
    per_machine: Array
    failures_per_year: Array
    turnaround_days: Array
    price: Array
    on_hand: Array
    repairable: Array
    review_days: Array
    shape: Array
    model: Array
    notes: list[str]
    table: Table

    def __len__(self) -> int:
        return len(self.item)

    @property
    def labels(self) -> list[str]:
        """A name for each row that no other row has."""
        if len(set(map(folded, self.item))) == len(self):
            return list(self.item)
        return [f"{model}: {item}" for model, item in zip(self.model, self.item, strict=True)]

    @property
    def other_names(self) -> pd.DataFrame:
        """Part numbers and descriptions, under the list's own headers."""
        names = [name for name in columns.NAMES[1:] if name in self.table.frame]
        return self.table.frame[names].fillna("").rename(columns=self.table.headers)


def read_parts(
    source: TableSource,
    *,
    rates: TableSource | None = None,
    by_model: bool = False,
    resupplied: bool = True,
    **reading: Any,
) -> Parts:
    """`rates` fills or replaces failure rates. Parts that are not `resupplied` need no turnaround."""
    is_example = (
        isinstance(source, str | Path)
        and str(source) in (EXAMPLE_NAME, "example")
        and not Path(source).is_file()
    )

    def read(*for_rate: Column) -> Table:
        wanted = (
            *(
                Column(name, "text", required=False, allow_blank=True, is_suggested=False)
                for name in columns.NAMES
            ),
            columns.PER_MACHINE,
            *for_rate,
            columns.TURNAROUND if resupplied else columns.optional(columns.TURNAROUND),
            *columns.OTHERS,
            columns.SHAPE,
            columns.MODEL if by_model else columns.optional(columns.MODEL),
        )
        return read_source(EXAMPLE if is_example else source, wanted, "parts list", MOST_PARTS, **reading)

    table = _named(read_with_rates(read, may_lack=rates is not None))
    frame, notes = table.frame, [*table.notes, *_guessed_units(table)]
    if is_example:
        notes.append("The container-crane parts list is invented. Buy nothing on the strength of it.")
    models = [""] * len(frame) if "model" in table.absent else [name or "" for name in frame["model"]]
    if not by_model:
        _check_one_model(table, models)
    _check_one_currency(table)
    check_unique(table, "item", "Merge the two rows, or name them apart.", list(map(folded, models)))
    parts = Parts(
        item=frame["item"].to_numpy(dtype=object),
        per_machine=numbers(table, "per_machine", 1, columns.MOST_FITTED).astype(int),
        failures_per_year=numbers(table, "failures_per_year", 0, columns.MOST_RATE),
        turnaround_days=numbers(table, "turnaround_days", 0, columns.MOST_DAYS, blank=0),
        price=numbers(table, "price", 1e-4, 1e12, way_out="Give the price of one unit, 0.0001 to 1e12."),
        on_hand=numbers(table, "on_hand", 0, 1e9, blank=0).astype(int),
        repairable=np.array(frame.get("kind", ["repairable"] * len(frame))) == "repairable",
        review_days=numbers(table, "review_days", 0, columns.MOST_DAYS, blank=0),
        shape=numbers(table, "shape", 0.1, 50, blank=1),
        model=np.array(models, dtype=object),
        notes=notes,
        table=table,
    )
    for row in np.flatnonzero(parts.repairable & (parts.review_days > 0))[:1].tolist():
        raise InputError(
            f"{table.where(row, 'review_days')}: only a consumable is ordered at intervals. "
            "Clear the cell, or give the part the kind 'consumable'."
        )
    if unused := [name for name in table.extra if name != "source"]:
        notes.append(f"{table.source}: these columns are not used: {listed(unused)}.")
        notes[-1] += " If one holds the stock you have, call it 'on_hand'." * ("on_hand" in table.absent)
    if rates is None:
        return parts
    given = read_rates(rates, table, encoding=reading.get("encoding"), decimal=reading.get("decimal"))
    return replace(
        parts,
        failures_per_year=np.where(
            np.isnan(given.failures_per_year), parts.failures_per_year, given.failures_per_year
        ),
        shape=np.where(np.isnan(given.shape), parts.shape, given.shape),
        notes=notes + given.notes,
    )


def _named(table: Table) -> Table:
    """With the best of its names as the column `item`."""
    present = [name for name in columns.NAMES if name not in table.absent]
    if not present:
        raise InputError(
            f"{table.source}: there is no column 'item'. The headers found are "
            f"{', '.join(map(quoted, table.headers.values()))}. Add or rename columns."
        )
    for row in np.flatnonzero([not name for name in table.frame[present[0]]])[:1].tolist():
        raise InputError(f"{table.where(row, present[0])}: is blank. Name the part, or remove the row.")
    return replace(
        table,
        frame=table.frame.rename(columns={present[0]: "item"}),
        headers={**table.headers, "item": table.headers[present[0]]},
    )


def _guessed_units(table: Table) -> list[str]:
    """A lead time is as often kept in weeks, and a failure rate by the hour."""
    return [
        f"{table.source}: {quoted(header)} names no unit, and is read as {meaning}."
        for column, meaning in ((columns.RATE, "failures a year of one unit"), (columns.TURNAROUND, "days"))
        if folded(header := table.headers.get(column.name, ""))
        in set(column.synonyms) - {"annual failure rate"}
        and not any(quoted(header) in note for note in table.notes)
    ]


def _check_one_currency(table: Table) -> None:
    named = [(row, text) for row, text in enumerate(table.frame.get("currency", ())) if text]
    for row, text in named:
        if folded(text) != folded(named[0][1]):
            raise InputError(
                f"{table.where(row, 'currency')}: {quoted(text)} is not {quoted(named[0][1])} like the "
                "rows above. Convert all prices to one currency."
            )


def _check_one_model(table: Table, models: list[str]) -> None:
    for row, model in enumerate(models):
        if folded(model) != folded(models[0]):
            raise InputError(
                f"{table.where(row, 'model')}: {quoted(model)} is a second machine model. Say how many "
                "machines each has with --fleet FILE, or rename the column if it means something else."
            )
