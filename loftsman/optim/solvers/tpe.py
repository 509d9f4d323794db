"""Optuna's tree-structured Parzen estimator, driven through the ledger.

The sampler works on a study in memory, which a resumed run rebuilds step by step. Each design is copied once
into a study on disk, for optuna-dashboard.
"""

import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState, create_trial
from sqlalchemy.exc import SQLAlchemyError

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.optim.assessment import FAILED_VALUE, signed_by_verdict
from loftsman.optim.ledger import Ledger
from loftsman.optim.quantities import Choice, Integer, Variable
from loftsman.optim.solvers import Settings
from loftsman.optim.solvers.sampling import add_untried

STORAGE_NAME = "optuna.sqlite"
_BATCH = 8  # fixed, so that the result does not depend on the number of workers


def solve(ledger: Ledger, settings: Settings) -> None:
    distributions = {variable.name: _distribution(variable) for variable in ledger.space.free}
    with _quietly(), ExitStack() as stack:
        record = None
        if settings.folder is not None:
            record = stack.enter_context(_recording(settings.folder / STORAGE_NAME, ledger, distributions))
        sampler = optuna.samplers.TPESampler(seed=settings.seed)
        study = optuna.create_study(directions=["minimize"] * len(ledger.study.objectives), sampler=sampler)
        rng = np.random.default_rng(settings.seed)
        told, asked = 0, np.empty(0, dtype=np.intp)
        while ledger.remaining > 0 and ledger.count < ledger.space.size:
            for number in np.setdiff1d(np.arange(told, ledger.count), asked):
                values, constraints = _verdict(ledger, number)
                params = _params(ledger.rows[number], distributions)
                study.add_trial(
                    create_trial(
                        params=params, distributions=distributions, values=values, constraints=constraints
                    )
                )
            told = ledger.count
            trials = [study.ask(distributions) for _ in range(_BATCH)]
            asked = ledger.evaluate(np.array([_row(trial.params, distributions) for trial in trials]))
            for trial, number in zip(trials, asked, strict=True):
                values, constraints = _verdict(ledger, number)
                trial.set_constraint("violation", constraints["violation"])
                study.tell(trial, values)
            if ledger.count == told:
                add_untried(ledger, _BATCH, rng)
                if ledger.count == told:
                    break
            if record:
                record.catch_up()


def _verdict(ledger: Ledger, number: Numeric) -> tuple[list[float], dict[str, float]]:
    """The sampler learns nothing from a failed trial, so it is shown an infeasible one."""
    values = np.nan_to_num(ledger.objectives[number], nan=FAILED_VALUE).tolist()
    return values, {"violation": min(float(ledger.violation[number]), FAILED_VALUE)}


class _Record:
    """The study on disk: a trial for each design, under the user's names and signs."""

    def __init__(self, storage: Any, ledger: Ledger, distributions: dict[str, BaseDistribution]) -> None:
        self._ledger, self._distributions, self._done = ledger, distributions, 0
        name, objectives = ledger.study.name, ledger.study.objectives
        directions: Any = ["maximize" if objective.maximize else "minimize" for objective in objectives]
        self._study = optuna.create_study(
            storage=storage, study_name=name, directions=directions, load_if_exists=True
        )
        trials = self._study.get_trials(deepcopy=False)
        is_same = all(trial.distributions == distributions for trial in trials)
        rows = np.array([_row(trial.params, distributions) for trial in trials if is_same])
        is_same &= [direction.name.lower() for direction in self._study.directions] == directions
        if not is_same or (trials and not ledger.holds(rows)):  # left by another run in this folder
            optuna.delete_study(study_name=name, storage=storage)
            self._study = optuna.create_study(storage=storage, study_name=name, directions=directions)
            rows = rows[:0]
        self._recorded = {row.tobytes() for row in rows}
        self._study.set_metric_names([objective.name for objective in objectives])

    def catch_up(self) -> None:
        ledger = self._ledger
        due = [n for n in range(self._done, ledger.count) if ledger.rows[n].tobytes() not in self._recorded]
        self._done = ledger.count
        if due:
            self._study.add_trials(self._trials(np.array(due)))

    def _trials(self, numbers: Array) -> Iterator[FrozenTrial]:
        ledger, study = self._ledger, self._ledger.study
        batch = ledger.assessment(numbers)
        excesses = {
            rule.name: signed_by_verdict(-margin.margin, margin.met)
            for rule, margin in zip(study.rules, batch.margins, strict=True)
        }
        for position, number in enumerate(numbers):
            outcome: dict[str, Any]
            if failure := batch.failures[position]:
                outcome = {"state": TrialState.FAIL, "user_attrs": {"failure": failure}}
            else:
                outcome = {
                    "values": (study.signs * ledger.objectives[number]).tolist(),
                    "constraints": {name: float(excess[position]) for name, excess in excesses.items()},
                }
            params = _params(ledger.rows[number], self._distributions)
            yield create_trial(params=params, distributions=self._distributions, **outcome)


@contextmanager
def _recording(path: Path, ledger: Ledger, distributions: dict[str, BaseDistribution]) -> Iterator[_Record]:
    try:
        # A URL would give "?" and "%" in the folder's name a meaning.
        storage = optuna.storages.RDBStorage(
            "sqlite://", engine_kwargs={"creator": lambda: sqlite3.connect(path, timeout=30)}
        )
        try:
            record = _Record(storage, ledger, distributions)
            try:
                yield record
            finally:
                record.catch_up()
        finally:
            storage.remove_session()
            storage.engine.dispose()
    except (SQLAlchemyError, optuna.exceptions.StorageInternalError) as error:
        raise InputError(
            f"{path}: {getattr(error, 'orig', error)}. Check the free space, delete this file and go on with "
            "--resume, which writes it afresh from the store."
        ) from error


@contextmanager
def _quietly() -> Iterator[None]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            warnings.filterwarnings("ignore", category=RuntimeWarning, module="optuna")
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def _distribution(variable: Variable) -> BaseDistribution:
    if isinstance(variable, Choice):
        return CategoricalDistribution([np.asarray(option).item() for option in variable.choices])
    if isinstance(variable, Integer):
        return IntDistribution(int(variable.min), int(variable.max))
    return FloatDistribution(variable.min, variable.max)


def _row(params: dict[str, Any], distributions: dict[str, BaseDistribution]) -> list[float]:
    return [float(kind.to_internal_repr(params[name])) + 0.0 for name, kind in distributions.items()]


def _params(row: Array, distributions: dict[str, BaseDistribution]) -> dict[str, Any]:
    pairs = zip(distributions.items(), row.tolist(), strict=True)
    return {name: kind.to_external_repr(value) for (name, kind), value in pairs}
