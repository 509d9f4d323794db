"""How the recommended design answers to a small change of each variable and parameter."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from loftsman.optim.assessment import Assessment
from loftsman.optim.explain.findings import Sensitivity
from loftsman.optim.explain.probe import Probe, changes_of, copies
from loftsman.optim.quantities import Choice, Integer, Parameter, Variable, is_number
from loftsman.optim.result import Result, shown_design
from loftsman.optim.space import Space, column_of
from loftsman.optim.study import Study

STEP = 0.01
_MOST_OPTIONS = 20
_MOST_SIZES = 4  # of a longer list, only the next smaller and larger are tried


def sensitivities(result: Result, probe: Probe) -> list[Sensitivity]:
    """Nothing is optimised again. Only a variable that closes a balance follows the change."""
    study, design = result.study, shown_design(result)
    origin = study.minimised(design)

    def finding(name: str, value: Any, changed: Any, batch: Assessment, row: int) -> Sensitivity:
        is_parameter = name in study.parameter_values
        if batch.failed[row]:
            return Sensitivity(name, is_parameter, value, changed, {}, [])
        difference = batch.objectives[row] - origin
        changes = changes_of(study, np.where(np.abs(difference) > 1e-10 * np.abs(origin), difference, 0))
        breaks = [rule.name for rule, met in zip(study.rules, batch.met[row], strict=True) if not met]
        return Sensitivity(name, is_parameter, value, changed, changes, breaks)

    space = Space(study, study.variables)
    trials = [
        (variable, value) for variable in space.free for value in _others(variable, design[variable.name])
    ]
    found = []
    if trials:
        designs = copies(study, design, len(trials))
        for row, (variable, value) in enumerate(trials):
            designs[variable.name][row] = column_of(variable, [value])[0]
        batch = probe(study, space.designs(space.rows(designs)))
        found = [finding(v.name, design[v.name], value, batch, row) for row, (v, value) in enumerate(trials)]
    for parameter in study.parameters:
        if (value := _nudged(parameter, study)) is not None:
            changed = study.with_parameters({parameter.name: value})
            space = Space(changed, changed.variables)
            batch = probe(changed, space.designs(space.rows(copies(study, design))))
            found.append(finding(parameter.name, parameter.value, value, batch, 0))
    return found


def _others(variable: Variable, value: Any) -> Iterator[Any]:
    if isinstance(variable, Choice):
        if variable.is_numeric and len(variable.choices) > _MOST_SIZES:
            sizes = sorted(variable.choices)
            place = sizes.index(value)
            yield from (size for size in sizes[max(place - 1, 0) : place + 2] if size != value)
        elif len(variable.choices) <= _MOST_OPTIONS:
            yield from (option for option in variable.choices if option != value)
        return
    width = variable.max - variable.min
    step = 1 if isinstance(variable, Integer) else min(STEP * (abs(value) or width), width / 2)
    yield value + step if value + step <= variable.max else value - step


def _nudged(parameter: Parameter, study: Study) -> float | None:
    value = parameter.value
    if parameter.choices or not is_number(value):
        return None
    step = STEP * abs(value) or STEP
    # A whole number may be a count in a user's model.
    if isinstance(value, int) and (not study.built_in or value == 0) and parameter.max > 1:
        step = max(1, round(step))
    return value + step if value + step <= parameter.max else value - step
