"""What each binding rule costs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.choosing import Chooser, Neighbourhood
from loftsman.optim.evaluators.call import count_of
from loftsman.optim.explain.findings import RuleCost
from loftsman.optim.explain.polish import NO_GAIN, polish
from loftsman.optim.explain.probe import Probe, changes_of, copies
from loftsman.optim.explain.shortcut import relaxed
from loftsman.optim.quantities import Choice, Integer
from loftsman.optim.space import Space
from loftsman.optim.standing import Standing
from loftsman.optim.study import Study

EASING = 0.01  # of the required value, or in the rule's unit where that is zero
_MOST_SWITCHES = 24
_NUDGE = 1e-3

_Optimum = tuple[dict[str, Any], Array]  # a design and its objectives


def rule_costs(
    study: Study,
    design: dict[str, Any],
    all_binding: Sequence[Standing],
    chooser: Chooser | Neighbourhood,
    probe: Probe,
) -> list[RuleCost]:
    # A study with its own search would need all of it again for each rule.
    if not all_binding or study.own_search:
        return []
    balances = _balances(study, design, probe)
    binding = [standing for standing in all_binding if standing.rule.name not in balances]

    def merit(found: _Optimum | None) -> float:
        return float(chooser.loss(found[1][None])[0]) if found else np.inf

    def optimum(of: Study, start: dict[str, Any]) -> _Optimum | None:
        if of.solve_exactly:
            return _solved(of, chooser, probe)
        return _polished(of, start, chooser, probe)

    def best(*found: _Optimum | None) -> _Optimum | None:
        """The first, unless another is better by more than round-off."""
        least = min(map(merit, found))
        return next(one for one in found if merit(one) <= least + 1e-6)

    # What the search left to gain must not be credited to the easing.
    origin = optimum(study, design) or (design, study.minimised(design))
    easings = [_eased(study, standing) for standing in binding]
    held = [optimum(eased_study, origin[0]) for eased_study, _ in easings]

    # An eased limit may let another choice win. One optimisation with all of them eased sifts the choices.
    rivals = []
    if not study.solve_exactly and (switched := _switched(study, origin[0])):
        loosest = reduce(lambda eased, standing: _eased(eased, standing)[0], binding, study)
        largest_gain = merit(origin) - merit(best(origin, *held))
        bar = merit(optimum(loosest, origin[0])) + largest_gain
        sifted = (optimum(loosest, start) for start in switched)
        rivals = [found[0] for found in sifted if found and merit(found) <= bar]
    origin = best(origin, *(optimum(study, rival) for rival in rivals)) or origin

    costs = {
        standing.rule.name: RuleCost(
            standing.rule.name, standing.required, _eased(study, standing)[1], None, {}
        )
        for standing in all_binding
        if standing.rule.name in balances
    }
    for standing, (eased_study, eased), same_choices in zip(binding, easings, held, strict=True):
        changes, switches = None, {}
        if found := best(same_choices, *(optimum(eased_study, rival) for rival in rivals)):
            difference = found[1] - origin[1]
            noise = (1e-7 if study.solve_exactly else NO_GAIN) * chooser.scale
            changes = changes_of(study, np.where(np.abs(difference) > noise, difference, 0))
            switches = {
                v.name: found[0][v.name] for v in _discrete(study) if found[0][v.name] != design[v.name]
            }
        costs[standing.rule.name] = RuleCost(standing.rule.name, standing.required, eased, changes, switches)
    return [costs[standing.rule.name] for standing in all_binding]


def _balances(study: Study, design: dict[str, Any], probe: Probe) -> set[str]:
    """The rules that the closure meets whatever they ask. With no lever, easing one would seem to be free."""
    space = Space(study, study.variables)
    if not study.closure or study.closure.variable in (variable.name for variable in space.free):
        return set()
    shift = _NUDGE * np.vstack([np.zeros(len(space.free)), np.diag(~space.is_discrete)])
    start = space.to_unit(space.rows(copies(study, design)))
    closed = space.designs(space.from_unit(np.where(start + shift > 1, start - shift, start + shift)))
    opened = copies(study, design)
    opened[study.closure.variable] = opened[study.closure.variable] * (1 + _NUDGE)
    excess = probe(study, {name: np.append(opened[name], closed[name]) for name in opened}).excess
    held = np.ptp(excess[1:], axis=0) < 1e-6 * np.abs(excess[0] - excess[1])
    return {rule.name for rule, is_held in zip(study.rules, held, strict=True) if is_held and not rule.lever}


def _polished(
    study: Study, start: dict[str, Any], chooser: Chooser | Neighbourhood, probe: Probe
) -> _Optimum | None:
    if quick := relaxed(study):
        found = polish(quick, start, chooser.scores, probe)
        if found is None:
            return None
        batch = probe(study, copies(study, found[0]))
        if batch.feasible[0]:
            return batch.design(0), batch.objectives[0]
    return polish(study, start, chooser.scores, probe)


def _solved(study: Study, chooser: Chooser | Neighbourhood, probe: Probe) -> _Optimum | None:
    assert study.solve_exactly
    designs, is_exact = study.solve_exactly(study)
    if not (is_exact and count_of(designs)):
        return None
    batch = probe(study, designs)
    row = int(np.where(batch.feasible, chooser.loss(batch.objectives), np.inf).argmin())
    return (batch.design(row), batch.objectives[row]) if batch.feasible[row] else None


def _discrete(study: Study) -> list[Choice | Integer]:
    return [variable for variable in study.variables if isinstance(variable, Choice | Integer)]


def _switched(study: Study, design: dict[str, Any]) -> list[dict[str, Any]]:
    """The design with one choice changed, or one integer moved by a step."""
    switched = []
    for variable in _discrete(study):
        value = design[variable.name]
        if isinstance(variable, Choice):
            others = [option for option in variable.choices if option != value]
        else:
            others = [step for step in (value - 1, value + 1) if variable.min <= step <= variable.max]
        switched += [design | {variable.name: other} for other in others]
    return switched[:_MOST_SWITCHES]


def _eased(study: Study, standing: Standing) -> tuple[Study, float]:
    """An equality has no easy side, so its required value is raised."""
    rule, required = standing.rule, standing.required
    direction = 1 if rule.is_upper_limit or rule.is_equality else -1
    shift = direction * EASING * (abs(required) or 1)
    if rule.lever and required:
        lever = study.parameter_values[rule.lever] * (1 + shift / required)
        return study.with_parameters({rule.lever: lever}), required + shift
    eased = rule.requiring(f"({rule.comparison.right.text}) + {shift!r}")
    return replace(
        study, constraints=[eased if other.name == rule.name else other for other in study.rules]
    ), required + shift
