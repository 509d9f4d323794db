"""Ranking the rows of any table of variants."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.targets import check_table_target, free_header
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge import ranking
from loftsman.knowledge.phrases import counted, listing
from loftsman.knowledge.ranking.criteria import shares
from loftsman.knowledge.ranking.methods import check_method
from loftsman.tables import Column, Table, write_table
from loftsman.tables.sources import read_source


@dataclass(frozen=True, eq=False)
class Ranking:
    """`table` has the user's columns and rows in their order, with `rank` and `score`, and on request
    `family` and `typical`. `weights` add up to 1, and `limits` are each criterion's worst and best.
    `stability` says in sentences how firm the winner is, and `notes` how the input was taken.
    """

    table: pd.DataFrame
    weights: dict[str, float]
    limits: dict[str, tuple[float, float]]
    stability: list[str]
    notes: list[str]
    _headers: dict[str, str] = field(repr=False)
    _row_numbers: Sequence[int] = field(repr=False)


def rank(
    table: str | Path | pd.DataFrame | list[dict[str, Any]],
    *,
    minimize: str | Sequence[str] = (),
    maximize: str | Sequence[str] = (),
    weights: Mapping[str, float] | None = None,
    importance: Mapping[str, float | str] | None = None,
    limits: Mapping[str, tuple[float, float]] | None = None,
    method: str = "additive",
    families: int | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Ranking:
    """Rank the variants in a CSV or Excel file, a frame or a list of dicts.

    Give `weights` such as {"price": 3}, or `importance` such as {"price/speed": 3}, or neither.
    """
    check_method(method)
    check_table_target(out, overwrite)
    criteria = _criteria(minimize, maximize)
    names = [criterion.name for criterion in criteria]
    given, notes = _weights(names, weights, importance)
    columns = [Column(name, allow_blank=True) for name in names]
    read = read_source(table, columns, encoding=encoding, decimal=decimal, sheet=sheet)
    notes = [*read.notes, *notes]
    values = read.frame[names].to_numpy(dtype=float)
    whole = _whole_rows(read, names, values, notes)
    matrix = values[whole]

    scorer = ranking.Scorer(matrix, criteria, limits, given > 0)
    scores = scorer.scores(method, given)
    ranks = scorer.ranks(scores)
    added = {"rank": ranks, "score": scores.round(12) + 0.0}
    if families is not None:
        added |= _families(matrix, families, ranks, notes)
    notes += _remarks(scorer, matrix, names, limits or {}, ranks)
    firmness = ranking.stability(matrix, criteria, int(ranks.argmin()), given, method=method, limits=limits)

    frame, headers = _own_columns(read, names, list(added), notes)
    for name, column in added.items():
        series = pd.Series(column, index=np.flatnonzero(whole))
        # Only these types can hold a gap without turning into floats.
        frame[name] = series if whole.all() or name == "score" else series.convert_dtypes()
    if isinstance(table, pd.DataFrame):
        frame.index = table.index
    if out is not None:
        write_table(frame, out)
    return Ranking(
        frame,
        dict(zip(names, given.tolist(), strict=True)),
        dict(zip(names, zip(scorer.worst.tolist(), scorer.best.tolist(), strict=True), strict=True)),
        firmness.sentences(),
        notes,
        headers,
        read.row_numbers,
    )


def _criteria(minimize: str | Sequence[str], maximize: str | Sequence[str]) -> list[ranking.Criterion]:
    less, more = ([names] if isinstance(names, str) else list(names) for names in (minimize, maximize))
    if not less + more or not all(isinstance(name, str) and name.strip() for name in less + more):
        raise InputError("Name the columns to rank by, as in --minimize price --maximize speed.")
    for name in less:
        if name in more:
            raise InputError(f"'{name}' is both to be minimised and to be maximised. Keep one.")
    return [ranking.Criterion(name=name, maximize=name in more) for name in dict.fromkeys(less + more)]


def _weights(
    names: list[str], weights: Mapping[str, float] | None, importance: Mapping[str, float | str] | None
) -> tuple[Array, list[str]]:
    if weights and importance:
        raise InputError("--weight and --importance both set the weights. Use one of them.")
    if not importance:
        left_out = [name for name in names if weights and name not in weights]
        notes = [f"The weight of {listing(left_out)} is not given, and is taken as 1."] if left_out else []
        return shares(weights, names), notes
    found = ranking.priorities([ranking.parse_judgement(*judged, names) for judged in importance.items()])
    if unjudged := [name for name in names if name not in found.weights]:
        raise InputError(
            f"No judgement of importance names {listing(unjudged)}. "
            f"Add one, as in --importance {unjudged[0]}/{next(iter(found.weights))}=2."
        )
    return shares(found.weights, names), found.notes


def _whole_rows(table: Table, names: list[str], values: Array, notes: list[str]) -> Array:
    """A guess at a blank could crown a variant that nobody has assessed, so its row gets no rank."""
    blank = np.isnan(values)
    for name, column in zip(names, blank.T, strict=True):
        if column.all():
            raise InputError(f"{table.source}: column '{name}' is blank. Fill it in, or do not rank by it.")
    whole: Array = blank.sum(axis=1) == 0
    if not whole.all():
        row, column = np.argwhere(blank)[0]
        place = table.where(int(row), names[column])
        if not whole.any():
            raise InputError(f"{place}: is blank, and every row has such a gap. Complete at least one row.")
        notes.append(f"{place}: is blank. {counted(int((~whole).sum()), 'row')} with a blank got no rank.")
    return whole


def _families(matrix: Array, count: int, ranks: Array, notes: list[str]) -> dict[str, Array]:
    """Numbered from 1 in the order of their best members."""
    labels, representatives = ranking.families(matrix, count)
    if len(representatives) < count:
        notes.append(f"The rows differ too little for {count} families; there are {len(representatives)}.")
    best = [ranks[labels == family].min() for family in range(len(representatives))]
    numbers = np.argsort(np.argsort(best, kind="stable")) + 1
    return {"family": numbers[labels], "typical": np.isin(np.arange(len(matrix)), representatives)}


def _remarks(
    scorer: ranking.Scorer, matrix: Array, names: list[str], limits: Mapping[str, object], ranks: Array
) -> list[str]:
    notes = []
    for name, column, grades, *ends in zip(
        names, matrix.T, scorer.grades.T, scorer.worst, scorer.best, strict=True
    ):
        if name in limits and (beyond := int(np.sum((column < min(ends)) | (column > max(ends))))):
            notes.append(f"In {counted(beyond, 'row')}, {name} is beyond a limit and counts as that limit.")
        elif len(matrix) > 1 and not np.ptp(grades):
            notes.append(f"{name} is the same in every row, so it does not tell them apart.")
    if (winners := int(np.sum(ranks == 1))) > 1:
        notes.append(f"{winners:,} rows tie for first place. The stability is that of the first of them.")
    return notes


def _own_columns(
    table: Table, names: list[str], added: list[str], notes: list[str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The table under the user's own headers, and the header of each criterion."""
    headers: dict[str, str] = {}
    for name in table.frame.columns:
        header = table.headers[name] if name in names else name
        headers[name] = free_header(header, table, {*added, *headers.values()}, notes)
    frame = table.frame.copy()
    for name in names:
        if ((frame[name] % 1 == 0) & (frame[name].abs() < 2**53)).all():
            frame[name] = frame[name].astype(np.int64)
    return frame.rename(columns=headers), {name: headers[name] for name in names}
