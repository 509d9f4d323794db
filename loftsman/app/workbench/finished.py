"""A finished search: its front, and the study that its designs can be checked by."""

from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.run_folder import FRONT_NAME, SUMMARY_NAME
from loftsman.app.teaching import Front
from loftsman.app.workbench.brief import Brief, study_of
from loftsman.app.workbench.recovery import recorded_study, recovered_brief
from loftsman.app.workbench.runs import Run
from loftsman.app.workbench.workspace import Missing
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.assessment import Assessment, assess, evaluate
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.ledger import assess_stored
from loftsman.optim.quantities import Choice
from loftsman.optim.result import SCALE_SAMPLE
from loftsman.optim.space import column_of
from loftsman.optim.store import STORE_NAME, Store
from loftsman.optim.study import Study
from loftsman.studies import values
from loftsman.studies.experience import criteria_of
from loftsman.tables import Column, read_table

MOST_DESIGNS = 100_000
_SPOT_CHECKS = 5
_OWN_MODEL = "This run has a model or surrogates of its own, which the workbench never runs."


class Finished:
    """`designs` is the front, or else the one design that came nearest.

    Where the study cannot be rebuilt, `why_no_model` says so, and `study` knows only what the run recorded.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.summary = run, run.summary
        self.is_feasible = bool(self.summary["recommended"])
        self.designs = self._read_designs()
        self.study = recorded_study(self.summary, self.designs)
        self.criteria = criteria_of(self.study)
        names = [criterion.name for criterion in self.criteria]
        self.matrix = self.designs[names].to_numpy(float)
        self.recommended = self.row_of(self.summary["recommended"] or self.summary["nearest"])
        self.brief: Brief | None = None
        self.why_no_model = ""
        self.notes: list[str] = []
        try:
            self.brief = run.brief or recovered_brief(run)
            if self.brief is None:
                self.why_no_model = _OWN_MODEL
            else:
                self.study = self._verified(study_of(self.brief, run.workspace.existing))
        except InputError as error:
            self.why_no_model = run.workspace.tidy(f"The study of this run cannot be rebuilt: {error}")

    @cached_property
    def front(self) -> Front:
        units = {name: self.study.unit(name) for name in self.designs}
        return Front(self.summary["title"] or self.summary["study"], self.criteria, self.designs, units)

    @cached_property
    def own_values(self) -> Array | None:
        """The worth of each design, where a portrait or the study chose and its valuation can be rebuilt."""
        for valued in filter(None, (self.study.preferences, self.study.own_valuation)):
            if len(self.criteria) > 1 and (valuation := valued(self.study, self.matrix)):
                worth = valuation.values(self.matrix)
                return worth if worth[self.recommended] == worth.max() else None
        return None

    def row_of(self, design: Mapping[str, Any]) -> int:
        """The first with its objectives."""
        return int(
            (self.matrix == [design[criterion.name] for criterion in self.criteria]).all(axis=1).argmax()
        )

    def design(self, row: int) -> dict[str, Any]:
        if not 0 <= row < len(self.designs):
            raise Missing(f"This run has no design {row + 1}. Choose one from 1 to {len(self.designs):,}.")
        return self.front.design(row)

    def assessment(self, row: int) -> Assessment:
        design = self.design(row)
        designs = _variables(self.study, [design])
        if not self.why_no_model:
            return evaluate(self.study, designs)
        outputs = {
            o.name: np.array([design[o.name]], object if o.text else float) for o in self.study.outputs
        }
        return assess(self.study, designs, Outcome(outputs, [""]))

    @cached_property
    def usual_excess(self) -> Array:
        """The scale by which the run judged whether a limit of zero binds."""
        usual = np.zeros(len(self.study.rules))
        # Only the front's choices are known without a model, and the store has others.
        with suppress(InputError, KeyError), closing(Store.open(self.run.file(STORE_NAME))) as store:
            for records in store.read(np.arange(SCALE_SAMPLE)):
                batch = assess_stored(self.study, records)
                if not batch.failed.all():
                    usual = np.median(np.abs(batch.excess[~batch.failed]), axis=0)
        return usual

    def _read_designs(self) -> pd.DataFrame:
        if not self.is_feasible:
            return pd.DataFrame([{n: np.nan if v is None else v for n, v in self.summary["nearest"].items()}])
        if (count := self.summary["front_size"]) > MOST_DESIGNS:
            raise InputError(
                f"The front has {count:,} designs, and the workbench explores up to {MOST_DESIGNS:,}. "
                "Open its report, or rank front.csv from the command line."
            )
        texts = [name for name, value in self.summary["recommended"].items() if isinstance(value, str)]
        wanted = [Column(name) for name in (*self.summary["minimize"], *self.summary["maximize"])]
        wanted += [Column(name, "text", allow_blank=True) for name in texts]
        frame = read_table(self.run.file(FRONT_NAME), wanted, decimal=".").frame
        if len(frame) != count or self.summary["recommended"].keys() - set(frame):
            raise InputError(
                f"{self.run.file(FRONT_NAME)} is no longer as the run wrote it. Restore it, or write it anew "
                "with loftsman run --resume."
            )
        for name, value in self.summary["recommended"].items():
            if frame[name].isna().all():
                frame[name] = np.nan
            elif isinstance(value, bool):
                frame[name] = [values.truth(str(cell)) for cell in frame[name]]
        return frame

    def _verified(self, study: Study) -> Study:
        """Another version or a changed table would give figures that look right and are not this run's."""
        rows = np.unique(np.linspace(0, len(self.designs) - 1, _SPOT_CHECKS).astype(int))
        stored = self.designs.iloc[rows]
        limits = {rule["name"]: rule["limit"] for rule in self.summary["rules"]}
        if {rule.name: rule.limit for rule in study.rules} != limits:
            raise InputError("its rules are no longer the same. Run it again.")
        fresh = evaluate(study, _variables(study, stored.to_dict("records"))).graded()[0]

        def differs(name: str, column: Array) -> bool:
            is_compared = column.dtype == float and name in stored and stored[name].dtype.kind in "fiu"
            return is_compared and not np.allclose(column, stored[name], 1e-6, 1e-9, equal_nan=True)

        if any(differs(name, column) for name, column in fresh.outputs.items()):
            raise InputError("its model now gives other results. Run it again.")
        if any(differs(name, column) for name, column in fresh.grades.items()):
            if study.steering_judges:
                raise InputError("it was graded by a portrait that the workbench does not know.")
            self.notes.append("The run was graded by a portrait, whose rules are not known here.")
            return replace(study, judges=())
        return study


def _variables(study: Study, designs: Sequence[Mapping[str, Any]]) -> dict[str, Array]:
    columns = {}
    for variable in study.variables:
        if variable.name not in designs[0]:
            raise InputError(f"it has no variable '{variable.name}'. Run it again.")
        cells = [design[variable.name] for design in designs]
        if isinstance(variable, Choice):
            cells = [values.option(cell, variable.choices) for cell in cells]
        columns[variable.name] = column_of(variable, cells)
    return columns


def finished(run: Run) -> Finished:
    if not (run.is_done and run.file(FRONT_NAME).is_file()):
        raise InputError(f"{run.folder.name} is not a finished search, so it has no designs.")
    return _finished(run, tuple(run.file(name).stat().st_mtime_ns for name in (SUMMARY_NAME, FRONT_NAME)))


@lru_cache(maxsize=8)
def _finished(run: Run, changed: tuple[int, ...]) -> Finished:
    if not run.is_search:
        raise InputError(f"{run.folder.name} is not a search, so it has no designs.")
    try:
        return Finished(run)
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"{run.file(SUMMARY_NAME)}: is damaged. Write it anew: loftsman run --resume"
        ) from error
