"""A whole run: from a study to a result and its files."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app import run_folder
from loftsman.app.details import DETAILS_NAME, write_details
from loftsman.app.summary import write_summary
from loftsman.app.verdict import with_verdict
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.choosing import Chooser
from loftsman.optim.evaluators.backend import backend_for, check_backend
from loftsman.optim.evaluators.call import ModelCall
from loftsman.optim.explain.assemble import explain as explain_result
from loftsman.optim.ledger import Progress
from loftsman.optim.quantities import Choice, Real
from loftsman.optim.result import Result, conclude, shown_design
from loftsman.optim.resume import check_same_study, describe, resumed_search
from loftsman.optim.search import search
from loftsman.optim.solvers import solver_named
from loftsman.optim.space import column_of, searched_variables
from loftsman.optim.store import STORE_NAME, Store
from loftsman.optim.study import Search, Study
from loftsman.studies.designs_table import GivenDesigns, read_designs
from loftsman.studies.loading import as_study
from loftsman.tables import write_table
from loftsman.tables.sources import TableSource


def run(
    study: Study | str | Path,
    settings: Mapping[str, Any] | None = None,
    *,
    out: str | Path | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    solver: str | None = None,
    starting_designs: TableSource | None = None,
    portrait: str | Path | None = None,
    archive: str | Path | None = None,
    resume: bool = False,
    overwrite: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    explain: bool | None = None,
    sobol: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Search a study, a built-in's name or a study file, with `settings` as for `load_study`.

    The other arguments are the options of `loftsman run`. Without `out` no file is written. A study that
    nothing can meet raises no error: its result has no recommended design.
    """
    study = as_study(study, settings, portrait, archive)
    asked: dict[str, Any] = {"evaluations": evaluations, "seed": seed, "solver": solver}
    asked = {key: value for key, value in asked.items() if value is not None}
    folder = None if out is None else Path(out)

    # Whatever can be refused is refused before an earlier result is touched.
    solver_named(replace(study.search, **asked).solver)
    check_backend(workers, scheduler)
    ModelCall.of(study)
    if sobol is not None:
        from loftsman.optim.explain.variance import check_samples

        check_samples(sobol)
    starts = _starts(study, study.starting_designs if starting_designs is None else starting_designs)
    notes = [*study.remarks, *(starts.notes if starts else ())]
    if folder:
        run_folder.check_folder(folder, resume=resume, overwrite=overwrite)
    elif resume:
        raise InputError("resume needs `out`, the folder of the run to go on with.")

    with (
        backend_for(study, workers, scheduler) as backend,
        _opened(study, folder, asked, resume, notes) as (study, store),
    ):
        designs = _with_prototype(study, starts.designs if starts else None)
        ledger = search(study, store, backend=backend, starts=designs, folder=folder, progress=progress)
        chooser = Chooser(ledger)
        result = replace(conclude(chooser), notes=notes, folder=folder)
        if folder:
            write_table(result.front, folder / run_folder.FRONT_NAME)
        result = explain_result(result, chooser, backend, asked=explain, sobol=sobol)
        result = with_verdict(result, chooser)
        if study.exhibits:
            result = replace(result, exhibits=study.exhibits(study, shown_design(result)))
        if folder:
            from loftsman.app.report import write_report

            write_summary(result, folder / run_folder.SUMMARY_NAME)
            write_details(result.exhibits, folder / DETAILS_NAME)
            write_report(result, folder / run_folder.REPORT_NAME)
    return result


def read_evaluations(folder: str | Path) -> pd.DataFrame:
    """Every design that a run evaluated, in order, with `failure` saying why if the model failed."""
    path = Path(folder)
    with closing(Store.open(path / STORE_NAME if path.is_dir() else path)) as store:
        pieces = [
            pd.DataFrame(
                {**records.variables, **records.outcome.outputs, "failure": records.outcome.failures}
            )
            for records in store.read()
        ]
    return pd.concat(pieces, ignore_index=True) if pieces else pd.DataFrame({"failure": []})


@contextmanager
def _opened(
    study: Study, folder: Path | None, asked: Mapping[str, Any], resume: bool, notes: list[str]
) -> Iterator[tuple[Study, Store]]:
    """The store, and the study with the search settings that hold for it."""
    if folder is None:
        with closing(Store.temporary()) as store:
            yield replace(study, search=replace(study.search, **asked)), store
        return
    path, settings = folder / STORE_NAME, replace(study.search, **asked)
    with run_folder.locked(folder):
        if resuming := resume and path.exists():
            store = Store.open(path, for_writing=True)
        else:
            if resume:
                notes.append(f"{folder} held no run to resume, so a new one was started.")
            run_folder.clear_results(folder)
            store = Store.create(path, {"study": describe(study), **_settings_record(study, settings)})
        with closing(store):
            if resuming:
                check_same_study(study, store, str(folder))
                settings = replace(resumed_search(study, store.read_meta()), **asked)
                store.write_meta(_settings_record(study, settings))
                notes.append(f"Resumed after {store.count:,} stored evaluations.")
            yield replace(study, search=settings), store


def _settings_record(study: Study, settings: Search) -> dict[str, Any]:
    return {"search": asdict(settings), "declared": asdict(study.search), "loftsman": version("loftsman")}


def _with_prototype(study: Study, designs: dict[str, Array] | None) -> dict[str, Array] | None:
    if study.prototype is None:
        return designs
    joined = {}
    for variable in study.variables:
        value = study.prototype.get(variable.name, variable.default)
        if isinstance(variable, Choice) and value not in variable.choices:
            value = variable.default
        joined[variable.name] = column_of(variable, [*(designs[variable.name] if designs else ()), value])
    return joined


def _starts(study: Study, source: TableSource | None) -> GivenDesigns | None:
    if source is None:
        return None
    starts = read_designs(study, source)
    for variable in searched_variables(study):
        if isinstance(variable, Real):
            column = starts.designs[variable.name]
            for row in np.flatnonzero((column < variable.min) | (column > variable.max))[:1]:
                starts.notes.append(
                    f"{starts.table.where(int(row), variable.name)}: {column[row]:g} is outside the searched "
                    f"range, {variable.min:g} to {variable.max:g}. Such values start from its nearer end."
                )
    return starts
