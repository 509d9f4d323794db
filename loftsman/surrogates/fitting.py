"""Fitting a surrogate to arrays, and measuring its error on rows that it did not see."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.surrogates.domain import domain_of, gaps
from loftsman.surrogates.inputs import coded, describe
from loftsman.surrogates.intervals import Spread, calibrated, signs_of_error
from loftsman.surrogates.surrogate import Accuracy, Surrogate, blended
from loftsman.surrogates.validation import Folds, blend_weights, folds_of
from loftsman.threads import one_thread

if TYPE_CHECKING:
    from loftsman.surrogates.contest import Entry

FEWEST_POINTS, FEWEST_GROUPS = 5, 3
SECONDS, TRIALS, COVERAGE = 120.0, 12, 0.9


@dataclass(frozen=True, eq=False)
class Fit:
    """`predicted`, `low` and `high` are held-out predictions for `rows`, which are positions in the data.

    `errors` has the least held-out RMSE of each family. `finished` is false if time cut the trials short.
    """

    surrogate: Surrogate
    rows: Array
    predicted: Array
    low: Array
    high: Array
    errors: dict[str, float]
    candidates: int
    finished: bool


def check_settings(seconds: float, coverage: float, seed: int) -> None:
    if not seconds > 0:
        raise InputError(f"--seconds {seconds:g}: the time budget must be above 0.")
    if not 0.5 <= coverage <= 0.99:
        raise InputError(f"--coverage {coverage:g}: give a share from 0.5 to 0.99, as in --coverage 0.95.")
    if not 0 <= seed < 2**32:
        raise InputError(f"--seed {seed}: give a whole number from 0 to {2**32 - 1}.")


def fit_surrogate(
    columns: Mapping[str, Any],
    targets: Any,
    *,
    target: str = "y",
    units: Mapping[str, str] | None = None,
    headers: Mapping[str, str] | None = None,
    groups: Any = None,
    coverage: float = COVERAGE,
    seconds: float = SECONDS,
    trials: int = TRIALS,
    families: Sequence[str] = (),
    seed: int = 1,
) -> Fit:
    """Learn `targets` from complete columns: numbers, or texts for a choice.

    `units` go by name, the target's included. Rows with one label in `groups` are held out together; without
    it, repeats of a point are. `families` narrows the candidates, and `trials` counts the tuned ones.
    """
    from loftsman.surrogates.contest import Contest
    from loftsman.surrogates.families import FAMILIES

    check_settings(seconds, coverage, seed)
    for family in set(families) - set(FAMILIES):
        raise InputError(f"There is no family of models '{family}'. {suggestion(family, FAMILIES)}")
    units, headers = units or {}, headers or {}
    arrays, y = {name: np.asarray(column) for name, column in columns.items()}, np.asarray(targets, float)
    _check_complete(arrays, y, target)
    every = [
        describe(name, each, units.get(name, ""), headers.get(name, "")) for name, each in arrays.items()
    ]
    inputs = tuple(each for each in every if not each.is_constant)
    if not inputs:
        raise InputError("No input varies. Add columns that tell the rows apart.")
    x = coded(inputs, arrays)
    folds = folds_of(_group_numbers(x, groups), seed)
    # The rest of the time is for fitting the chosen models to all rows.
    share = 0.85 if len(folds.splits) > 1 else 0.6
    contest = Contest(x, y, folds, seed, time.monotonic() + share * seconds)
    with one_thread():
        finished = contest.run(list(families or FAMILIES), trials)
        entries, actual = contest.entries, y[folds.rows]
        if not entries:
            raise InputError("No model of these families could be fitted. Allow other families.")
        values = np.column_stack([entry.values for entry in entries])
        weights = blend_weights(values - actual[:, None], folds.group, seed)
        members = [
            entry.candidate.fitted(x, y, seed, weight)
            for entry, weight in zip(entries, weights, strict=True)
            if weight
        ]
        members.sort(key=lambda member: -member.weight)
        gap = np.concatenate([gaps(np.delete(x, rows, axis=0), x[rows]) for rows in folds.splits])
        domain = domain_of(x, gap)
        # Data that come close to zero and never pass it are taken for a quantity that cannot.
        floor = 0.0 if 0 <= y.min() < 0.05 * y.max() else -np.inf
        held_out = _HeldOut(values, gap, y, folds, floor, coverage)
        spread = held_out.judged(weights, np.full(len(actual), True))[2]
        predicted, half = held_out.without_each_fold(seed)
    surrogate = Surrogate(
        target=target,
        unit=units.get(target, ""),
        inputs=inputs,
        constants=tuple(each for each in every if each.is_constant),
        coverage=coverage,
        accuracy=_accuracy(y, np.abs(predicted - actual), half),
        never_negative=floor == 0,
        spread=Spread(low=y.min(), high=y.max(), weights=spread),
        members=tuple(members),
        domain=domain,
    )
    low, high = np.maximum(predicted - half, floor), predicted + half
    return Fit(surrogate, folds.rows, predicted, low, high, _least_errors(entries), len(entries), finished)


def _check_complete(arrays: dict[str, Array], y: Array, target: str) -> None:
    for name, column in {**arrays, target: y}.items():
        if column.shape != (y.size,):
            raise InputError(f"'{name}' must have one value for each of the {y.size} results.")
        if column.dtype.kind == "f" and not np.isfinite(column).all():
            raise InputError(f"'{name}' has blank or infinite values. Leave those rows out.")
    if len(y) < FEWEST_POINTS:
        raise InputError(f"There are too few rows to learn from: {len(y)}. Give at least {FEWEST_POINTS}.")
    if np.ptp(y) == 0:
        raise InputError(f"'{target}' is {y[0]:g} in every row, so there is nothing to learn.")
    if not 1e-100 < np.ptp(y) < 1e101:
        raise InputError(f"'{target}' spans {np.ptp(y):g}, which is too extreme. Give it in another unit.")


def _group_numbers(x: Array, groups: Any) -> Array:
    points = np.unique(x, axis=0, return_inverse=True)[1].ravel()
    if points.max() + 1 < FEWEST_POINTS:
        raise InputError(
            f"The rows repeat only {points.max() + 1} different points. Give at least {FEWEST_POINTS}."
        )
    if groups is None:
        return points
    numbers = np.unique(np.asarray(groups).astype(str), return_inverse=True)[1]
    if numbers.shape != points.shape:
        raise InputError(f"The groups must have one label for each of the {len(x)} results.")
    if numbers.max() + 1 < FEWEST_GROUPS:
        raise InputError(
            f"There are too few groups to hold some out: {numbers.max() + 1}. "
            f"Give at least {FEWEST_GROUPS}, or leave out --group."
        )
    return numbers


@dataclass(frozen=True, eq=False)
class _HeldOut:
    """`values` has each candidate's predictions of the held-out rows, and `y` all targets."""

    values: Array
    gap: Array
    y: Array
    folds: Folds
    floor: float
    coverage: float

    def judged(self, weights: Array, known: Array) -> tuple[Array, Array, Array]:
        """A blend's predictions and half-widths, and the spread that its errors on `known` rows call for."""
        predicted, disagreement = blended(self.values, weights)
        predicted = np.maximum(predicted, self.floor)
        signs = signs_of_error(predicted, self.gap, disagreement, self.y.min(), self.y.max())
        errors = predicted - self.y[self.folds.rows]
        spread = calibrated(signs[known], errors[known], self.folds.fold[known], self.coverage)
        return predicted, signs @ spread, spread

    def without_each_fold(self, seed: int) -> tuple[Array, Array]:
        """Each fold's predictions and half-widths by the blend and the spread that the others chose.

        Those that all folds chose would flatter themselves.
        """
        errors = self.values - self.y[self.folds.rows, None]
        predicted, half = np.empty(len(errors)), np.empty(len(errors))
        for fold in np.unique(self.folds.fold):
            own = self.folds.fold == fold
            weights = blend_weights(errors[~own], self.folds.group[~own], seed)
            values, half_widths, _ = self.judged(weights, ~own)
            predicted[own], half[own] = values[own], half_widths[own]
        return predicted, half


def _accuracy(y: Array, sizes: Array, half_widths: Array) -> Accuracy:
    return Accuracy(
        rows=len(y),
        held_out=len(sizes),
        rmse=np.sqrt(np.mean(sizes**2)),
        mean_error=sizes.mean(),
        worst_error=sizes.max(),
        r_squared=1 - np.mean(sizes**2) / y.var(),
        covered=float(np.mean(sizes <= half_widths)),
    )


def _least_errors(entries: Sequence[Entry]) -> dict[str, float]:
    errors: dict[str, float] = {}
    for entry in sorted(entries, key=lambda entry: entry.rmse):
        errors.setdefault(entry.candidate.family, entry.rmse)
    return errors
