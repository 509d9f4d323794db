"""The value function that preferences imply for one project, and what it says in real units."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.knowledge.phrases import amount, between, counted, listing
from loftsman.knowledge.preferences.model import Draws, Model, curve, model_for, slope, worst_loss
from loftsman.knowledge.preferences.records import Preferences
from loftsman.knowledge.preferences.sampler import posterior
from loftsman.knowledge.preferences.stated import stated_weights
from loftsman.knowledge.ranking.criteria import Criterion, checked_matrix, signs, spread

_KNOTS = np.linspace(0, 1, 129)
_BALANCED_DRAWS, _ROWS_AT_ONCE = 32, 2000
_NUDGE = 1e-6
_LIKELY = (0.1, 0.9)
# Missing an aspiration by 2 % of the range costs as much as all the criteria together can give.
_PENALTY, _PENALTY_GROWTH, _PENALTY_ROUNDING = 50.0, 5.0, 0.0005
_LEAST_PAYING_WEIGHT = 0.02
_FEW_ANSWERS_EACH = 3  # for each rate


@dataclass(frozen=True)
class Rate:
    """A `step` better in `name` is worth `amount` of `paid_in`; 80 % likely from `low` to `high`.

    These two are None for stated weights, which carry no measure of doubt.
    """

    name: str
    step: float
    paid_in: str
    amount: float
    low: float | None = None
    high: float | None = None


class ValueFunction:
    """The mean of the value functions that fit the preferences.

    `weights` has, by name, each criterion's share of the value between the ends of the front. `basis` says
    what the function rests on, and `notes` what had to be assumed.
    """

    def __init__(self, preferences: Preferences, model: Model, front: Array) -> None:
        count = front.shape[1]
        self.criteria = model.criteria[:count]
        self._model, self._names = model, [criterion.name for criterion in self.criteria]
        self._aspirations = {n: level for n, level in preferences.aspirations.items() if n in self._names}
        self._widths = spread(front.min(axis=0), front.max(axis=0))
        self._weighed = {name for answer in model.answers for name in answer.first}
        if model.stated is not None:
            self._weighed |= {*_stated_names(preferences), *(c.name for c in preferences.criteria)}
            self._weighed |= set() if preferences.criteria else set(self._names)
        self.notes = [*stated_weights(preferences, self._names)[1], *self._coverage(preferences, front)]
        self.basis = _basis(preferences, model, self._names)

        if model.answers:
            self._draws = model.draws(posterior(model))
            self.notes += _doubts(model, self._draws, count)
        else:
            gains = (np.ones(count) if model.stated is None else model.stated) / model.usual
            self._draws = Draws(gains[None], np.full((1, count), 1e-12), *np.zeros((3, 1)))
        ends = np.sort(model.positions(np.array([front.min(axis=0), front.max(axis=0)])), axis=0)
        ends = ends if self._widths.any() else np.array([np.zeros(count), np.ones(count)])
        gains, bends, balance = (
            self._draws.gains[:, :count],
            self._draws.bends[:, :count],
            self._draws.balance,
        )
        curved = curve(ends[1], bends) - curve(ends[0], bends)
        swings = gains * (curved + balance[:, None] * (ends[1] - ends[0] - curved))
        # Each function has the same say in the mean, however much of its value lies on this front.
        self._says = 1 / swings.sum(axis=1)
        parts = swings * self._says[:, None]
        self.weights = dict(zip(self._names, parts.mean(axis=0).tolist(), strict=True))
        self.weight_ranges = dict(
            zip(self._names, np.quantile(parts, _LIKELY, axis=0).T.tolist(), strict=True)
        )
        summed = self._says * (1 - balance) / len(gains)
        self._slopes = np.array([summed @ (gains * slope(knot, bends)) for knot in _KNOTS]).T
        self._worst, self._best = self._mean(ends)
        if not self._best > self._worst:
            raise InputError(
                "The answers in the portrait are about values so far from this front's that they cannot tell "
                "its designs apart. Check their exponents, or remove them."
            )

    def values(self, matrix: Numeric) -> Array:
        """Higher is better: from 0 for the front's worst in everything to 1, less missed aspirations."""
        designs = checked_matrix(np.atleast_2d(matrix), self.criteria)
        total = (self._mean(self._model.positions(designs)) - self._worst) / (self._best - self._worst)
        for column, (name, sign) in enumerate(zip(self._names, signs(self.criteria), strict=True)):
            if name in self._aspirations:
                width = self._widths[column] or self._model.spans[column]
                short = sign * (self._aspirations[name] - designs[:, column]) / width
                short = _PENALTY_ROUNDING * np.logaddexp(0, short / _PENALTY_ROUNDING)
                total -= _PENALTY * short * (1 + _PENALTY_GROWTH * short)
        return total

    def _mean(self, positions: Array) -> Array:
        """The curves are averaged once for all designs; the worst criterion needs a sample for each."""
        total = np.sum([_integral(*column) for column in zip(self._slopes, positions.T, strict=True)], axis=0)
        says = np.cumsum(self._says * self._draws.balance) / len(self._says)
        if says[-1] > 0:
            drawn = np.searchsorted(says, says[-1] * (np.arange(_BALANCED_DRAWS) + 0.5) / _BALANCED_DRAWS)
            for start in range(0, len(positions), _ROWS_AT_ONCE):
                rows = slice(start, start + _ROWS_AT_ONCE)
                total[rows] -= says[-1] * worst_loss(self._draws.gains[drawn], positions[rows]).mean(axis=0)
        return total

    def rates(self, design_row: Numeric) -> list[Rate]:
        """The marginal rates of substitution at a design, aspirations aside, in the first criterion that
        has weight. There are none for a criterion that is constant or that the preferences do not weigh.
        """
        design = checked_matrix(np.atleast_2d(design_row), self.criteria)[0]
        spans = self._model.spans[: len(design)]
        here, nudges = self._model.positions(design), _NUDGE * np.eye(len(design))
        mean = (self._mean(here + nudges) - self._mean(here - nudges)) / spans
        inside = here.clip(0, 1)
        slopes = (self._draws.values(inside + nudges) - self._draws.values(inside - nudges)) / spans
        slopes = np.maximum(slopes, 1e-18 / spans)  # against round-off where a curve is nearly flat
        told = [k for k, name in enumerate(self._names) if name in self._weighed and self._widths[k]]
        if len(told) < 2:
            return []
        paying = next((k for k in told if self.weights[self._names[k]] >= _LEAST_PAYING_WEIGHT), told[0])
        rates = []
        for column in (k for k in told if k != paying):
            step = float(f"1e{np.floor(np.log10(self._widths[column] / 2)):.0f}")
            worth = float(step * mean[column] / mean[paying])
            likely: tuple[float, ...] = ()
            if self._model.answers:
                low, high = np.quantile(step * slopes[:, column] / slopes[:, paying], _LIKELY).tolist()
                likely = min(low, worth), max(high, worth)
            rates.append(Rate(self._names[column], step, self._names[paying], worth, *likely))
        return rates

    def sentences(self, design_row: Numeric) -> list[str]:
        """The rates at a design, and how it stands to each aspiration."""
        by_name = dict(zip(self._names, self.criteria, strict=True))
        lines = []
        for rate in self.rates(design_row):
            paid, bought = by_name[rate.paid_in], by_name[rate.name]
            line = (
                f"You would {'give up' if paid.maximize else 'pay'} {amount(rate.amount, paid.unit, 2)} of "
                f"{paid.name} for {amount(rate.step, bought.unit)} "
                f"{'more' if bought.maximize else 'less'} {bought.name}"
            )
            if rate.low is not None and rate.high is not None:
                line += f" (80 % likely {between(rate.low, rate.high, digits=2)})"
            lines.append(f"{line}.")
        design = dict(zip(self._names, np.ravel(design_row).tolist(), strict=True))
        for name, level in self._aspirations.items():
            unit = by_name[name].unit
            short = (level - design[name]) * (1 if by_name[name].maximize else -1)
            aspiration = f"your aspiration of {amount(level, unit, 6)} for {name}"
            missed = f"It misses {aspiration} by {amount(short, unit, 2)}."
            lines.append(missed if short > 0 else f"It meets {aspiration}.")
        return lines

    def _coverage(self, preferences: Preferences, front: Array) -> Iterator[str]:
        answers = self._model.answers
        spoken_of = [*_stated_names(preferences), *preferences.aspirations]
        spoken_of += [name for answer in preferences.answers for name in answer.first]
        if absent := [name for name in dict.fromkeys(spoken_of) if name not in self._names]:
            yield f"This project is not judged by {listing(absent)}; that part of the preferences is unused."
        if unweighed := [name for name in self._names if name not in self._weighed]:
            yield f"The preferences do not weigh {listing(unweighed)}, so an average weight is assumed."
        beyond = []
        for name, column, width in zip(self._names, front.T, self._widths, strict=True):
            if taught := [answer.range_of(name) for answer in answers if name in answer.first]:
                low, high = np.min(taught), np.max(taught)
                if max(low - column.min(), column.max() - high) > 0.25 * max(width, high - low):
                    beyond.append(f"{name} (taught on {between(low, high)})")
        if beyond:
            yield (
                f"This front reaches well beyond the answers in {listing(beyond)}. The rates carry over "
                "in real units; a few answers about this front would check them."
            )


def value_function(
    preferences: Preferences, criteria: Sequence[Criterion], front_matrix: Numeric
) -> ValueFunction | None:
    """None if the preferences say nothing about these criteria."""
    front = checked_matrix(front_matrix, criteria)
    model = model_for(preferences, criteria, front, asking=False)
    aspires = any(criterion.name in preferences.aspirations for criterion in criteria)
    if not (model.answers or aspires or model.stated is not None):
        return None
    return ValueFunction(preferences, model, front)


def _integral(slopes: Array, positions: Array) -> Array:
    """Of positive slopes, straight between the knots and constant beyond: so smooth and strictly rising."""
    gap = _KNOTS[1]
    at_knots = np.concatenate([[0], np.cumsum(slopes[1:] + slopes[:-1]) * gap / 2])
    inside = np.clip(positions, 0, 1)
    knot = (inside / gap).astype(int)
    here = np.interp(inside, _KNOTS, slopes)
    return at_knots[knot] + (inside - _KNOTS[knot]) * (slopes[knot] + here) / 2 + (positions - inside) * here


def _stated_names(preferences: Preferences) -> list[str]:
    return [*preferences.weights, *(name for j in preferences.importance for name in (j.more, j.less))]


def _basis(preferences: Preferences, model: Model, names: Sequence[str]) -> str:
    stated = ["typed weights"] if preferences.weights.keys() & set(names) else []
    if any(j.more in names or j.less in names for j in preferences.importance):
        stated.append(f"{counted(len(preferences.importance), 'judgement')} of importance")
    levels = len(preferences.aspirations.keys() & set(names))
    aspired = [counted(levels, "aspiration level")] if levels else []
    if not model.answers:
        return f"The value function is set by {listing(stated + aspired)}."
    start = f", starting from {listing(stated)}" if stated else ""
    held = f", and held to {aspired[0]}" if aspired else ""
    return f"The value function is learned from {counted(len(model.answers), 'answer')}{start}{held}."


def _doubts(model: Model, draws: Draws, count: int) -> Iterator[str]:
    evidence = model.evidence(model.answers)
    against = (model.leads(draws, evidence) * evidence.sides < -draws.blur[:, None]).mean(axis=0) > 0.5
    if against.any():
        yield f"The value function goes against {against.sum()} of the {len(against)} answers."
    if len(model.answers) < _FEW_ANSWERS_EACH * (count - 1):
        yield (
            f"With only {counted(len(model.answers), 'answer')} the rates are rough. "
            f"About {4 * (count - 1)} answers would narrow them."
        )
