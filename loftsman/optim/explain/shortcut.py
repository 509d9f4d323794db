"""Optimising without a study's dear outputs.

Leaving rules out can only improve an optimum. So one that is found without them, and meets them all the same,
is an optimum of the whole study.
"""

from dataclasses import replace

from loftsman.optim.study import Study


def relaxed(study: Study) -> Study | None:
    """The study by its shortcut, less the rules that then lack a value. None if there is no such study."""
    if study.shortcut is None or study.predicted:  # a surrogate may take any output as its input
        return None
    same = {*study.shortcut.same_outputs, *study.parameter_values, *(v.name for v in study.variables)}
    for judge in study.judges:
        if not judge.lacks(same):
            same.update(output.name for output in judge.outputs)
    if not same.issuperset(objective.name for objective in study.objectives):
        return None
    return replace(
        study.with_parameters(study.shortcut.parameters),
        constraints=[rule for rule in study.rules if rule.names <= same],
        shortcut=None,
    )
