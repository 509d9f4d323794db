"""Each variable's values in rising order, so that a design is a row of rungs and a step has a direction."""

from collections.abc import Callable, Iterable

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.assessment import evaluate
from loftsman.optim.quantities import Choice, Variable
from loftsman.optim.space import column_of, searched_variables
from loftsman.optim.study import Study
from loftsman.studies.midship_section.hull import hull_of
from loftsman.studies.midship_section.model import MidshipSection
from loftsman.studies.midship_section.parameters import STEELS

_FEW = 40  # whole numbers, up to which all are tried
_WEB_STEP = 10  # mm
_BATCH = 4_000


def judged(study: Study, designs_of: Callable[[Array], dict[str, Array]], rows: Array) -> tuple[Array, Array]:
    """Objectives and violation, by the study's own model and rules."""
    batches = [evaluate(study, designs_of(part)) for part in np.array_split(rows, 1 + len(rows) // _BATCH)]
    return np.vstack([one.objectives for one in batches]), np.concatenate([one.violation for one in batches])


class Ladders:
    def __init__(self, study: Study) -> None:
        assert isinstance(study.model, MidshipSection)
        self.study, self.profiles, self.hull = study, study.model.profiles, hull_of(study.parameter_values)
        self.values = {v.name: self._allowed(v, self._rungs(v)) for v in searched_variables(study)}
        self.column = {name: position for position, name in enumerate(self.values)}
        self.heights = np.array([len(values) for values in self.values.values()])

    def columns(self, *endings: str) -> Array:
        return np.array([at for name, at in self.column.items() if name.endswith(endings)], dtype=int)

    def designs(self, rungs: Array) -> dict[str, Array]:
        return {name: values[rungs[:, self.column[name]]] for name, values in self.values.items()}

    def judged(self, rungs: Array) -> tuple[Array, Array]:
        return judged(self.study, self.designs, rungs)

    def _rungs(self, variable: Variable) -> Array:
        name = variable.name
        if isinstance(variable, Choice):
            order = self.profiles.name.tolist() if name.endswith("_profile") else list(STEELS)
            rising = sorted(variable.choices, key=float if variable.is_numeric else order.index)
            return column_of(variable, rising)
        low, high = int(variable.min), int(variable.max)
        tried: Iterable[int]
        if high - low <= _FEW:
            tried = range(low, high + 1)
        elif name == "web_spacing":
            tried = range(high // _WEB_STEP * _WEB_STEP, low, -_WEB_STEP)
        else:
            # Any wider spacing with as many stiffeners would only ask more of them.
            members = [one for one in self.hull.members.values() if f"{one.spacing}_spacing" == name]
            lengths = {1000 * field.length for member in members for field in member.fields}
            tried = (int(np.ceil(run / n - 1e-6)) for run in lengths for n in range(1, int(run / low) + 1))
        return np.unique([low, *(value for value in tried if low <= value <= high)])

    def _allowed(self, variable: Variable, values: Array) -> Array:
        """Without those that a limit on this variable alone forbids, unless it forbids them all."""
        given, kept = self.study.parameter_values, np.ones(len(values), dtype=bool)
        for rule in self.study.rules:
            if rule.names - given.keys() == {variable.name}:
                kept &= rule.check({**given, variable.name: values}).met
        return values[kept] if kept.any() else values
