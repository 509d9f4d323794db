"""Asking which of two designs is better, each time about the pair that teaches the most."""

from collections.abc import Sequence
from typing import get_args

import moocore
import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.preferences.model import logistic, model_for
from loftsman.knowledge.preferences.records import Answer, Preferences, Verdict
from loftsman.knowledge.preferences.sampler import posterior, updated
from loftsman.knowledge.ranking.criteria import Criterion, checked_matrix, signs

_MOST_DESIGNS = 400
_FUNCTIONS = 500
_CONTENDERS, _LANDMARKS = 30, 15
_LANDMARK_SHARE = 0.1
_LEAST_DIFFERENCE = 0.02  # of a range; nobody can choose between designs that are closer


class Interview:
    """Questions about the rows of `front_matrix`. The same answers and seed give the same questions."""

    def __init__(
        self,
        preferences: Preferences,
        criteria: Sequence[Criterion],
        front_matrix: Numeric,
        seed: int = 1,
        by: str = "",
        project: str = "",
    ) -> None:
        self._front = checked_matrix(front_matrix, criteria)
        self._earlier, self._criteria = preferences, tuple(criteria)
        self._seed, self._by, self._project = abs(seed), by, project
        self._names = [criterion.name for criterion in criteria]
        self._model = model_for(preferences, criteria, self._front, asking=True)
        low, high = self._front.min(axis=0), self._front.max(axis=0)
        self._ranges = dict(zip(self._names, zip(low.tolist(), high.tolist(), strict=True), strict=True))
        self._widths = (high - low) / self._model.spans[: len(criteria)]
        gains = self._front * signs(criteria)
        rows = np.flatnonzero(moocore.is_nondominated(-gains)) if len(criteria) > 1 else np.array([0])
        points = self._model.positions(self._front[rows]) / np.where(
            self._widths > 1e-9, self._widths, np.inf
        )
        kept = _far_apart(points, _MOST_DESIGNS)
        self._rows, self._points = rows[kept], points[kept]
        self._answers: list[Answer] = []
        # One more of each than there are answers, so that an undo returns to exactly where it was.
        self._codes = [posterior(self._model)]
        self._questions: list[tuple[int, int] | None] = []

    @property
    def preferences(self) -> Preferences:
        """The earlier preferences with the answers of this interview added."""
        if not self._answers:
            return self._earlier
        return self._earlier.stating(self._criteria).with_answers(self._answers)

    def question(self) -> tuple[int, int] | None:
        """Two rows of the front, the same until they are answered; None when no pair is left to ask."""
        if len(self._questions) == len(self._answers):
            self._questions.append(self._best_question())
        return self._questions[-1]

    def answer(self, verdict: str) -> None:
        """Say "first", "second", "equal" or "skip" to the open question."""
        if verdict not in get_args(Verdict):
            raise InputError(f"'{verdict}' is not an answer. {suggestion(str(verdict), get_args(Verdict))}")
        pair = self.question()
        if pair is None:
            raise InputError("There is no question left to answer. Teach on another front to add more.")
        answer = self._record(*pair, verdict)
        earlier = [*self._model.answers, *(a for a in self._answers if a.verdict != "skip")]
        codes = updated(self._model, self._codes[-1], earlier, [] if verdict == "skip" else [answer])
        self._codes.append(codes)
        self._answers.append(answer)

    def undo(self) -> bool:
        """Take back this interview's last answer and reopen its question. False if there is none."""
        if not self._answers:
            return False
        self._answers.pop()
        self._codes.pop()
        del self._questions[len(self._answers) + 1 :]
        return True

    def _record(self, first: int, second: int, verdict: str) -> Answer:
        told = {"verdict": verdict, "ranges": self._ranges, "by": self._by, "project": self._project}
        return answer_about(self._names, self._front[[first, second]], **told)

    def _best_question(self) -> tuple[int, int] | None:
        random = np.random.default_rng([self._seed, len(self._earlier.answers) + len(self._answers)])
        draws = self._model.draws(self._codes[-1][:_FUNCTIONS]).coarse()
        values = draws.values(self._model.positions(self._front[self._rows]))
        values /= np.maximum(draws.gains[:, : len(self._names)] @ self._widths, 1e-20)[:, None]

        # What matters most is the order of the designs that may be best; the rest keep the rates honest.
        contenders = values[random.choice(_FUNCTIONS, _CONTENDERS, replace=False)].argmax(axis=1)
        landmarks = np.arange(min(_LANDMARKS, len(self._rows)))
        doubts = np.hstack(
            [_centred(values[:, contenders]), _LANDMARK_SHARE * _centred(values[:, landmarks])]
        )
        asked = {a.pair for a in self._earlier.answers if a.by == self._by} | {a.pair for a in self._answers}
        for pool in (np.union1d(contenders, landmarks), np.arange(min(len(self._rows), 100))):
            one, other = (pool[side] for side in np.triu_indices(len(pool), 1))
            lead = (values[:, one] - values[:, other]) / draws.blur[:, None]
            first = draws.slips[:, None] + (1 - 2 * draws.slips[:, None]) * logistic(lead)
            chance = first.mean(axis=0)
            # The variance of those values that the answer is expected to remove.
            worth = ((doubts.T @ first) ** 2).sum(axis=0) / (chance * (1 - chance))
            distinct = np.abs(self._points[one] - self._points[other]).max(axis=1) >= _LEAST_DIFFERENCE
            for best in np.lexsort((-worth, ~distinct)):
                # In random order, or the habit of pressing one key would pass for a preference.
                left, right = random.permutation(self._rows[[one[best], other[best]]]).tolist()
                if self._record(left, right, "skip").pair not in asked:
                    return left, right
        return None


def answer_about(names: Sequence[str], pair: Array, **told: object) -> Answer:
    one, other = (dict(zip(names, row, strict=True)) for row in pair.tolist())
    return Answer.model_validate({"first": one, "second": other, **told})


def _centred(values: Array) -> Array:
    """Without what is common to a function or to a design, since neither changes with an answer."""
    values = values - values.mean(axis=1, keepdims=True)
    return values - values.mean(axis=0)


def _far_apart(points: Array, count: int) -> Array:
    """Positions of at most `count` points, each as far as can be from those before it."""
    thinned = np.arange(0, len(points), 1 + len(points) // 20_000)
    rows = np.union1d(thinned, points.argmax(axis=0))
    columns = points[rows].T.copy()
    taken, gaps = [int(columns[0].argmax())], np.full(len(rows), np.inf)
    while len(taken) < min(count, len(rows)):
        gaps = np.minimum(gaps, sum((column - column[taken[-1]]) ** 2 for column in columns))
        if gaps.max() == 0:
            break
        taken.append(int(gaps.argmax()))
    return rows[taken]
