"""Evaluating designs for an explanation, apart from the search and its budget."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment, assess
from loftsman.optim.evaluators.backend import Backend
from loftsman.optim.evaluators.call import ModelCall, count_of
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.space import column_of
from loftsman.optim.study import Study


class Probe:
    """A backend that counts."""

    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self.count = 0

    def run(self, call: ModelCall, designs: Mapping[str, Array]) -> Iterator[tuple[slice, Outcome]]:
        self.count += count_of(designs)
        return self._backend.run(call, designs)

    def __call__(self, study: Study, designs: Mapping[str, Array]) -> Assessment:
        parts = sorted(self.run(ModelCall.of(study), designs), key=lambda done: done[0].start)
        return assess(study, designs, Outcome.joined([outcome for _, outcome in parts]))


def copies(study: Study, design: Mapping[str, Any], count: int = 1) -> dict[str, Array]:
    return {v.name: np.repeat(column_of(v, [design[v.name]]), count) for v in study.variables}


def changes_of(study: Study, difference: Array) -> dict[str, float]:
    """A difference of minimised objectives, by name and in the objectives' own signs."""
    return {
        o.name: float(o.sign * change) + 0.0 for o, change in zip(study.objectives, difference, strict=True)
    }
