"""Predicting each row of a user's table by a surrogate."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from loftsman.app.surrogate_findings import extent
from loftsman.app.targets import beside_own_columns, check_table_target
from loftsman.app.wording import figure, percent
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.networks.naming import label
from loftsman.knowledge.phrases import listed
from loftsman.surrogates import Input, Prediction, Surrogate, read_surrogate
from loftsman.tables import Column, Table, units, write_table
from loftsman.tables.choices import match_text
from loftsman.tables.sources import TableSource, read_source


@dataclass(frozen=True, eq=False)
class Predictions:
    """`table` has the user's columns, then `column`, the same with `_low` and `_high`, `outside_data` and
    `remarks`, which say why a row is outside the data or has no prediction. `unit` is the predictions'.
    """

    table: pd.DataFrame
    column: str
    coverage: float
    notes: list[str]
    unit: str = ""


def predict(
    surrogate: str | Path | Surrogate,
    table: TableSource,
    *,
    out: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Predictions:
    """Predict each row of a CSV or Excel file, a frame or a list of dicts by a surrogate or its file."""
    check_table_target(out, overwrite)
    model = surrogate if isinstance(surrogate, Surrogate) else read_surrogate(surrogate)
    wanted = [_column(each) for each in (*model.inputs, *model.constants)]
    read = read_source(table, wanted, encoding=encoding, decimal=decimal, sheet=sheet)
    given = [each for each in (*model.inputs, *model.constants) if each.name not in read.absent]
    columns = {each.name: _values(each, read.frame[each.name]) for each in given}
    found, name = model.predict(columns), f"predicted_{model.target}"
    added = {
        name: found.value,
        f"{name}_low": found.low,
        f"{name}_high": found.high,
        "outside_data": found.outside,
        "remarks": _remarks(given, columns, found),
    }
    notes = [*read.notes, *_assumed(model, read), *_against_results(model, read, found)]
    frame = beside_own_columns(read, added, notes, {each.name: each.unit for each in given})
    if out is not None:
        write_table(frame, out)
    return Predictions(frame, name, model.coverage, notes, model.unit)


def _column(each: Input) -> Column:
    # A header with a unit is no synonym: it would match without the unit being looked at.
    synonyms = (each.header,) if each.header and not label(each.header).unit else ()
    return Column(
        each.name,
        "text" if each.choices else "number",
        each.unit,
        synonyms,
        required=not each.is_constant,
        allow_blank=True,
    )


def _values(each: Input, cells: pd.Series) -> Array:
    if not each.choices:
        return cells.to_numpy(float, na_value=np.nan)
    texts = cells.fillna("").astype(str)
    known = {text: str(match_text(text, each.choices) or text) for text in set(texts)}
    if each.is_constant:
        known[""] = each.choices[0]
    return texts.map(known).to_numpy(str)


def _remarks(given: list[Input], columns: dict[str, Array], found: Prediction) -> Array:
    reasons: dict[int, list[str]] = {row: [] for row in np.flatnonzero(found.outside).tolist()}
    for each in given:
        values = columns[each.name]
        blank = (values == "" if each.choices else np.isnan(values)) & (not each.is_constant)
        for row in np.flatnonzero(blank | (each.beyond(values) > 0)).tolist():
            reasons[row].append(
                f"{each.name} is blank"
                if blank[row]
                else f"{each.name} is {figure(values[row].item(), digits=6)} and the data have {extent(each)}"
            )
    remarks = np.full(len(found.value), "", object)
    for row, why in reasons.items():
        remarks[row] = "; ".join(why) or "each input is in range, but the data have no such combination"
    return remarks


def _assumed(model: Surrogate, table: Table) -> list[str]:
    """What could not be checked, and would give a wrong number with no flag if it were otherwise."""
    notes = []
    for each in (*model.inputs, *model.constants):
        header = table.headers.get(each.name, each.name)
        if not each.choices and not each.unit and label(header).unit not in ("", "-"):
            notes.append(
                f"Column '{header}' is not converted, since the fitted table gave no unit for {each.name}. "
                f"It had {extent(each)}: check that the unit is the same."
            )
    if absent := [f"{each.name} = {extent(each)}" for each in model.constants if each.name in table.absent]:
        notes.append(f"The predictions hold for {listed(absent)}, as in all the fitted rows.")
    return notes


def _against_results(model: Surrogate, table: Table, found: Prediction) -> list[str]:
    """A table that has the target too is a test of the surrogate."""
    for key in table.extra:
        if label(key).name != label(model.target).name or table.frame[key].dtype.kind not in "iuf":
            continue
        try:
            factor = units.factor(label(key).unit, model.unit)
        except InputError:
            continue
        actual = factor * table.frame[key].to_numpy(float, na_value=np.nan)
        if (both := np.isfinite(actual + found.value)).any():
            rmse = float(np.sqrt(np.mean((actual - found.value)[both] ** 2)))
            covered = np.mean(((found.low <= actual) & (actual <= found.high))[both])
            return [
                f"Against the table's own {key}: RMSE {figure(rmse, model.unit, 3)}, and the intervals hold "
                f"{percent(covered)}. That is a fair test only of rows that the surrogate was not fitted to."
            ]
    return []
