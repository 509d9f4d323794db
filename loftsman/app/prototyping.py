"""Ranking an archive of past ships against the wanted features."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.targets import beside_own_columns, check_table_target
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.analogy import Want, likeness, lost_for, misspelt_features
from loftsman.knowledge.portrait import read_experience
from loftsman.optim.quantities import is_number
from loftsman.studies.archives import read_archive, ship_name, usual_column, wants_of
from loftsman.tables import write_table
from loftsman.tables.sources import TableSource


@dataclass(frozen=True, eq=False)
class Prototypes:
    """`table` is the archive, best first, with `rank`, `score`, `stated` (the share of the weight with
    figures) and `lost_for`. `names` are the ships in that order, and `weights` add up to 1.
    """

    table: pd.DataFrame
    names: list[str]
    weights: dict[str, float]
    notes: list[str]


def prototype(
    archive: TableSource,
    want: Mapping[str, Any],
    *,
    weights: Mapping[str, float] | None = None,
    portrait: str | Path | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Prototypes:
    """`want` gives each feature a variant, a number or a range. `weights` override the portrait's."""
    check_table_target(out, overwrite)
    if not want:
        raise InputError("Nothing is wanted. Name a feature, as in --want deadweight=82000.")
    features = {} if portrait is None else read_experience(portrait).analogy
    wants = _weighted(wants_of(want, features), weights or {})
    read = read_archive(archive, wants, encoding=encoding, decimal=decimal, sheet=sheet)
    found = likeness(read, wants)
    notes = [*read.notes, *found.notes, *misspelt_features(features, wants)]
    if portrait is not None and not features:
        notes.append(f"{portrait} has no [analogy], so it has no effect here.")
    added = {
        "rank": pd.Series(found.scores).rank(method="min", ascending=False).astype("Int64").array,
        "score": found.scores,
        "stated": (~found.gaps @ found.weights).round(12),
        "lost_for": [lost_for(read, wants, found, row) for row in range(len(read.frame))],
    }
    order = np.argsort(-found.scores, kind="stable")
    units = {each.column.name: each.column.unit for each in wants}
    frame = beside_own_columns(read, added, notes, units).iloc[order].reset_index(drop=True)
    if out is not None:
        write_table(frame, out)
    shares = dict(zip(units, found.weights.tolist(), strict=True))
    return Prototypes(frame, [ship_name(read, int(row)) for row in order], shares, notes)


def _weighted(wants: list[Want], weights: Mapping[str, float]) -> list[Want]:
    by_name = {want.column.name: want for want in wants}
    for typed, weight in weights.items():
        if (name := usual_column(typed).name) not in by_name:
            raise InputError(f"A weight names '{typed}', which is not wanted. {suggestion(typed, by_name)}")
        if not is_number(weight) or weight < 0:
            raise InputError(f"The weight of '{typed}' is {weight}. Give a number that is 0 or more.")
        feature = by_name[name].feature.model_copy(update={"weight": weight})
        by_name[name] = replace(by_name[name], feature=feature)
    return list(by_name.values())
