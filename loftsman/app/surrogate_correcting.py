"""Learning a correction to a built-in formula from measured results."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.app.surrogate_fitting import SurrogateFit, check_files, fit_table
from loftsman.app.surrogate_table import MOST_ROWS
from loftsman.app.wording import figure
from loftsman.errors import InputError
from loftsman.knowledge.phrases import counted
from loftsman.studies.catalogue import blueprint_named
from loftsman.studies.loading import load_study
from loftsman.studies.predicted.measured import compare
from loftsman.surrogates.fitting import COVERAGE, FEWEST_GROUPS, FEWEST_POINTS, SECONDS, check_settings
from loftsman.tables import Column
from loftsman.tables.sources import TableSource, read_source


def fit_correction(
    study: str,
    table: TableSource,
    target: str,
    settings: Mapping[str, Any] | None = None,
    *,
    difference: bool = False,
    coverage: float = COVERAGE,
    seconds: float = SECONDS,
    seed: int = 1,
    out: str | Path | None = None,
    report: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> SurrogateFit:
    """Learn the ratio, or the difference, of the column `target` to that output of a built-in study.

    Rows of one length and beam, or of one name in a column `hull`, are held out together.
    """
    check_settings(seconds, coverage, seed)
    check_files(out, report, overwrite)
    blueprint_named(study)
    loaded = load_study(study, settings)
    if loaded.predicted:
        raise InputError("A correction is learned against the plain formula. Leave out the surrogates.")
    found = compare(loaded, table, target, encoding=encoding, decimal=decimal, sheet=sheet)
    if len(found.measured) < FEWEST_POINTS:
        raise InputError(
            f"{found.source}: has too few rows to learn from: {len(found.measured)}. Give at least "
            f"{FEWEST_POINTS}. One known ship can correct bulk-carrier as its parent."
        )
    # As constants of the data, the formula's parameters are checked by any study that uses the correction.
    frame = found.particulars.assign(**found.tuning)
    frame = frame.rename(columns=lambda n: f"{n} [{loaded.unit(n)}]" if loaded.unit(n) else n)
    inputs, ratios = list(frame.columns), found.measured / found.formula
    name = f"{target}_{'difference' if difference else 'ratio'}"
    if difference:
        frame[f"{name} [{loaded.unit(target)}]"] = found.measured - found.formula
    else:
        frame[name] = ratios
    frame["hull"] = found.hulls
    hulls = frame["hull"].nunique()
    group, cautions = "hull" if hulls >= FEWEST_GROUPS else None, []
    if group is None:
        cautions.append(
            f"With {counted(hulls, 'hull')}, none can be held out. The error and the intervals hold for "
            f"the tested hulls only, and not for a new one. Give at least {FEWEST_GROUPS}."
        )
    bare = figure(float(np.sqrt(np.mean((found.measured - found.formula) ** 2))), loaded.unit(target), 3)
    against = (
        f"The measured {target} is from {ratios.min():.3f} to {ratios.max():.3f} times the "
        f"formula's, and {ratios.mean():.3f} on average. Uncorrected, the formula is off by {bare} (RMSE)."
    )
    read = replace(
        read_source(frame, [Column(name)], found.source, MOST_ROWS),
        row_numbers=found.rows,
        notes=(*found.notes,),
    )

    def as_correction(fitted: SurrogateFit) -> SurrogateFit:
        return replace(fitted, summary=[against, *fitted.summary], cautions=[*cautions, *fitted.cautions])

    return fit_table(read, name, inputs, group, coverage, seconds, seed, out, report, as_correction)
