"""The part of a front that the report's charts show."""

import math
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.wording import headline_names
from loftsman.optim.front import scaled, spread_out
from loftsman.optim.quantities import Choice
from loftsman.optim.result import Result, shown_design
from loftsman.optim.study import Study

MOST_POINTS = 1_000
_MOST_VARIABLES = 24


def chart_data(result: Result) -> dict[str, Any] | None:
    """None if there is no trade-off to show."""
    study, front = result.study, result.front
    if len(front) < 2:
        return None
    objectives = np.column_stack([o.sign * front[o.name].to_numpy(float) for o in study.objectives])
    chosen = [o.sign * shown_design(result)[o.name] for o in study.objectives]
    recommended, shares = int((objectives == chosen).all(axis=1).argmax()), scaled(objectives)
    kept = np.sort(spread_out(shares, MOST_POINTS, np.append(recommended, shares.argmin(axis=0))))
    shown = front.iloc[kept]
    return {
        "columns": chart_columns(study, shown),
        "recommended": int(np.searchsorted(kept, recommended)),
        "rows": (kept + 2).tolist(),  # as a spreadsheet numbers them, under the header
        "warnings": shown["warnings"].tolist() if study.validity or study.judges else [],
    }


def chart_columns(study: Study, shown: pd.DataFrame) -> list[dict[str, Any]]:
    """The objectives first, then the other quantities that are worth a look."""
    senses = {o.name: o.sense for o in study.objectives}
    variables = [variable.name for variable in study.variables if variable.name not in study.tabulated]
    hidden = {*variables[_MOST_VARIABLES:], *study.tabulated} - senses.keys()
    columns = []
    for name in dict.fromkeys([*senses, *headline_names(study, shown.columns)]):
        if name in hidden:
            continue
        values = shown[name].tolist()
        is_text = isinstance(study.quantities.get(name), Choice) or shown[name].dtype.kind not in "fiu"
        if is_text and name not in senses:
            values = list(map(str, values))
        else:
            values = [float(f"{value:.9g}") if math.isfinite(value) else None for value in values]
        unit = study.unit(name)
        columns.append(
            {
                "name": name,
                "unit": "" if unit == "-" else unit,
                "sense": senses.get(name, ""),
                "isVariable": name in variables,
                "isText": is_text and name not in senses,
                "values": values,
            }
        )
    return columns
