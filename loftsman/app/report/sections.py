"""The rows of the report's tables."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from loftsman.app import wording
from loftsman.optim.explain.findings import Sensitivity
from loftsman.optim.quantities import Choice, Parameter, Real, is_number
from loftsman.optim.result import Result, shown_design
from loftsman.optim.study import Study

_MOST_PARAMETERS = 15


def unit(study: Study, name: str) -> str:
    return "" if study.unit(name) == "-" else study.unit(name)


def meaning(study: Study, name: str) -> str:
    return study.quantities[name].meaning if name in study.quantities else ""


def objective_cards(result: Result) -> list[dict[str, Any]]:
    cards, design = [], shown_design(result)
    for objective in result.study.objectives:
        value, card = design[objective.name], {"name": objective.name, "position": None}
        if len(result.front) > 1:
            ends = result.front[objective.name].astype(float).agg(["min", "max"]).tolist()
            best, worst = ends[::-1] if objective.maximize else ends
            position = (value - best) / (worst - best) if worst != best else 0
            card |= {"best": best, "worst": worst, "position": round(100 * abs(position), 1)}
        cards.append(card | {"value": value, "sense": objective.sense})
    return cards


def particulars(result: Result) -> list[str]:
    objectives = {objective.name for objective in result.study.objectives}
    elsewhere = objectives | {grade.name for grade in result.study.grades if result.recommended}
    return [n for n in wording.headline_names(result.study, shown_design(result)) if n not in elsewhere]


def differing(study: Study, designs: Sequence[Mapping[str, Any]]) -> list[str]:
    """The variables, objectives and grades that tell these designs apart."""
    names = dict.fromkeys(
        item.name for items in (study.variables, study.objectives, study.grades) for item in items
    )
    return [
        n for n in names if n in designs[0] and len({wording.figure(design[n]) for design in designs}) > 1
    ]


def grades_note(study: Study) -> str:
    return next((note for note in study.notes if "model-labelled" in note), "")


def other_outputs(result: Result) -> list[str]:
    design = shown_design(result)
    shown = set(wording.headline_names(result.study, design))
    return [name for name in design if name not in shown]


def changes(
    study: Study, design: Mapping[str, Any], found: Mapping[str, float] | None
) -> list[tuple[str, str]]:
    """For each objective, the change in words and whether it is better or worse."""
    cells = []
    for objective in study.objectives:
        name = objective.name
        if not found:
            cells.append(("no result", ""))
            continue
        verdict = "" if found[name] == 0 else "better" if objective.sign * found[name] < 0 else "worse"
        cells.append((wording.change(found[name], design[name], study.unit(name)), verdict))
    return cells


def other_choices(result: Result) -> list[Sensitivity]:
    quantities = result.study.quantities
    shown = [found for found in result.explanation.sensitivities if found.name not in result.study.tabulated]
    return [found for found in shown if isinstance(quantities[found.name], Choice)]


def variable_steps(result: Result) -> list[Sensitivity]:
    steps = [s for s in result.explanation.sensitivities if s.name not in result.study.tabulated]
    return [s for s in steps if isinstance(result.study.quantities[s.name], Real)]


def strongest_parameters(result: Result) -> list[Sensitivity]:
    design = shown_design(result)

    def strength(found: Sensitivity) -> float:
        return max((abs(amount / (design[name] or 1)) for name, amount in found.changes.items()), default=0)

    parameters = [s for s in result.explanation.sensitivities if s.is_parameter and (strength(s) or s.breaks)]
    return sorted(parameters, key=strength, reverse=True)[:_MOST_PARAMETERS]


def parameter_groups(study: Study) -> list[tuple[str, list[Parameter]]]:
    """A group that the user has left wholly empty, such as the parent ship, is not shown."""
    groups = [(group, list(members)) for group, members in groupby(study.parameters, lambda p: p.group)]
    return [
        (group, members)
        for group, members in groups
        if any(p.value is not None for p in members if not p.choices) or all(p.choices for p in members)
    ]


def parameter_value(parameter: Parameter) -> str:
    if parameter.value is None:
        return parameter.if_none
    if parameter.choices and is_number(parameter.value):
        return str(parameter.value)
    return wording.figure(parameter.value, parameter.unit, digits=8)


def rival_differences(result: Result) -> str:
    robustness, design = result.explanation.robustness, shown_design(result)
    rival = robustness.strongest_rival if robustness and robustness.strongest_rival else design
    return ", ".join(
        f"{variable.name} {wording.figure(rival[variable.name], variable.unit)}"
        for variable in result.study.variables
        if wording.figure(rival[variable.name]) != wording.figure(design[variable.name])
    )
