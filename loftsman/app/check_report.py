"""The page of a check: each given design with its rules, and all that the study shows of it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.app.details import write_details
from loftsman.errors import InputError
from loftsman.optim.assessment import Assessment
from loftsman.optim.exhibits import Chart
from loftsman.optim.standing import standings
from loftsman.studies.designs_table import GivenDesigns

MOST_DESIGNS = 20


def check_report_target(path: Path, overwrite: bool) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a report is a web page. End the name with .html.")
    for taken in (path, _details(path)):
        if taken.exists() and not overwrite:
            raise InputError(f"{taken} exists already. Name another report, or replace it with --overwrite.")


def _details(path: Path) -> Path:
    return path.with_name(f"{path.stem}-details")


def write_check_report(batch: Assessment, given: GivenDesigns, notes: Sequence[str], path: Path) -> None:
    from loftsman.app.report.exhibits import laid_out
    from loftsman.app.report.page import scripts, write_page

    study, warnings, has_charts = batch.study, batch.graded()[1], False
    designs: list[dict[str, Any]] = []
    for row in range(min(len(batch), MOST_DESIGNS)):
        designs.append(
            {"label": given.label(row), "failure": batch.why_failed(row) if batch.failed[row] else ""}
        )
        if batch.failed[row]:
            continue
        exhibits = study.exhibits(study, batch.design(row)) if study.exhibits else ()
        folder = f"{_details(path).name}/row-{given.row_number(row)}"
        write_details(exhibits, path.parent / folder)
        has_charts |= any(isinstance(exhibit, Chart) for exhibit in exhibits)
        designs[-1] |= {
            "feasible": batch.feasible[row],
            "figures": batch.design(row),
            "warnings": warnings[row],
            "rules": standings(batch, row, np.zeros(len(study.rules))),
            "exhibits": laid_out(exhibits),
            "folder": folder,
        }
    if len(batch) > MOST_DESIGNS:
        notes = [f"These are the first {MOST_DESIGNS} of {len(batch):,} designs.", *notes]
    write_page(
        "check.html", path, study=study, designs=designs, notes=notes, scripts=scripts(charts=has_charts)
    )
