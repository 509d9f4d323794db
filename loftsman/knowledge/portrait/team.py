"""Where the members of a team disagree."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.knowledge import preferences
from loftsman.knowledge.analogy import Feature
from loftsman.knowledge.fuzzy import RuleBase
from loftsman.knowledge.grader import Grader, unit_factors
from loftsman.knowledge.networks import LearnedGrader, Placement
from loftsman.knowledge.phrases import amount, listing, share
from loftsman.knowledge.portrait.experience import Experience
from loftsman.knowledge.portrait.panel import Panel

_TRIALS = 2_000
_GRADE_GAP = 0.15  # of the scale
_WEIGHT_GAP = 0.15
_CLOSENESS_GAP = 0.3


def disagreements(team: Experience) -> list[str]:
    lines = preferences.disagreements({name: member.preferences for name, member in team.members.items()})
    for grader in team.graders().values():
        if isinstance(grader, Panel) and len(grader.members) > 1:
            lines += _on_grades(grader)
    for (one, first), (other, second) in combinations(team.members.items(), 2):
        lines += _on_analogy(one, first.analogy, other, second.analogy)
        if first.placement and second.placement:
            lines += _on_placement(one, first.placement, other, second.placement)
    return lines


def _on_grades(panel: Panel) -> Iterator[str]:
    """The members grade the same random designs, drawn within the ranges that they share."""
    rng, spans = np.random.default_rng(0), _spans(panel)
    designs: dict[str, Array] = {
        column.name: rng.choice(np.array(column.choices, dtype=object), _TRIALS)
        if column.choices
        else np.interp(rng.random(_TRIALS), (0, 1), spans.get(column.name, (0, 1)))
        for column in panel.inputs
    }
    grades = {name: opinion.values[panel.output] for name, opinion in panel.opinions(designs).items()}
    low, high = panel.outputs[panel.output]
    for one, other in combinations(grades, 2):
        gaps = np.abs(grades[one] - grades[other])
        if not (apart := gaps > _GRADE_GAP * (high - low)).any():
            continue
        worst = int(np.nanargmax(gaps))
        where = listing(f"{c.name} {_shown(designs[c.name][worst], c.unit)}" for c in panel.inputs)
        yield (
            f"{one} and {other} differ on {panel.output} by more than {share(_GRADE_GAP)} of its scale in "
            f"{share(apart.sum() / (gaps >= 0).sum())} of random designs. At {where}, {one} gives "
            f"{amount(grades[one][worst], digits=2)} and {other} {amount(grades[other][worst], digits=2)}."
        )


def _shown(value: Any, unit: str) -> str:
    return amount(value, unit) if isinstance(value, float) else str(value)


def _spans(grader: Grader) -> dict[str, tuple[float, float]]:
    """The range of each numeric input."""
    if isinstance(grader, RuleBase):
        return grader.input_ranges
    if isinstance(grader, LearnedGrader):
        return {name: (curve.at[0], curve.at[-1]) for name, curve in grader.network.numbers.items()}
    assert isinstance(grader, Panel)
    spans: dict[str, tuple[float, float]] = {}
    for name, member in grader.members.items():
        factors = unit_factors(member, {column.name: column.unit for column in grader.inputs}, name)
        for key, ends in _spans(member).items():
            low, high = (end / factors.get(key, 1) for end in ends)
            known = spans.get(key, (low, high))
            spans[key] = max(low, known[0]), min(high, known[1])
    return spans


def _on_analogy(
    one: str, first: Mapping[str, Feature], other: str, second: Mapping[str, Feature]
) -> Iterator[str]:
    both = [name for name in first if name in second]
    totals = [sum(features[name].weight for name in both) or 1.0 for features in (first, second)]
    for name in both:
        mine, theirs = first[name].weight / totals[0], second[name].weight / totals[1]
        if abs(mine - theirs) >= _WEIGHT_GAP:
            yield f"In analogy, {one} weighs {name} {share(mine)}, and {other} {share(theirs)}."
        for wanted, offers in first[name].closeness.items():
            for offered, value in offers.items():
                rival = second[name].closeness.get(wanted, {}).get(offered, value)
                if abs(value - rival) >= _CLOSENESS_GAP - 1e-9:
                    yield (
                        f"For a wanted {name} '{wanted}', {one} rates '{offered}' {value:g}, "
                        f"and {other} {rival:g}."
                    )


def _on_placement(one: str, first: Placement, other: str, second: Placement) -> Iterator[str]:
    """For each task that both know, and for all of them together."""
    tasks = [task for task in first.tasks if task in second.tasks]
    items = [item for item in first.equipment if item in second.equipment]
    for asked in [[task] for task in tasks] + [tasks] * (len(tasks) > 1):
        mine, theirs = (placement.equip(asked).set_index("item").carried for placement in (first, second))
        for item in (item for item in items if mine[item] != theirs[item]):
            carries, omits = (one, other) if mine[item] else (other, one)
            yield f"For {listing(asked)}, {carries} carries the {item}, and {omits} leaves it off."
    for item in items:
        mine, theirs = (placement.equipment[item].allowed_zones[:1] for placement in (first, second))
        if mine and theirs and mine != theirs:
            yield f"{one} puts the {item} in zone {mine[0]}, and {other} in zone {theirs[0]}."
