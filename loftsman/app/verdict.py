"""Why the recommended design was preferred: its grades, its runner-up, and how firm the choice is."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from loftsman.app.wording import change, figure
from loftsman.arrays import Array
from loftsman.knowledge import ranking
from loftsman.knowledge.phrases import listing
from loftsman.optim.choosing import Chooser
from loftsman.optim.explain.findings import Family, Grade, Verdict
from loftsman.optim.front import COMPROMISE_METHOD, DISTINCT
from loftsman.optim.judges import passed_over
from loftsman.optim.result import Result
from loftsman.optim.study import Study
from loftsman.studies.experience import criteria_of

_LEAST_FOR_FAMILIES = 20
_MOST_REASONS = 4
_NOTABLE_GRADE = 0.01  # as a share


def with_verdict(result: Result, chooser: Chooser) -> Result:
    study, design, valuation = result.study, result.recommended, chooser.valuation
    if design is None:
        return result
    notes = [
        *result.explanation.notes,
        *_unused(study, design, chooser),
        *(valuation.notes if valuation else ()),
    ]
    front = chooser.ledger.objectives[chooser.front] * chooser.signs
    row = int(np.flatnonzero(chooser.front == chooser.chosen)[0])
    number = _runner_up(chooser)
    runner_up = None if number is None else _designs(chooser, np.array([number]))[0]
    stability = []
    if len(front) > 1:
        weights, method = (valuation.weights, None) if valuation else (None, "balanced")
        stability = ranking.stability(front, criteria_of(study), row, weights, method=method).sentences()
    verdict = Verdict(
        method=_method(chooser),
        rates=valuation.sentences(front[row]) if valuation else [],
        runner_up=runner_up,
        comparison=list(_comparison(chooser, design, runner_up, number))
        if runner_up and number is not None
        else [],
        stability=stability,
        grades=list(grades_of(study, design)),
        families=_families(chooser, front, row) if len(front) >= _LEAST_FOR_FAMILIES else [],
    )
    return replace(result, explanation=replace(result.explanation, verdict=verdict, notes=notes))


def _method(chooser: Chooser) -> str:
    first, *others = chooser.ledger.study.objectives
    if not others:
        extreme = "greatest" if first.maximize else "least"
        return f"It has the {extreme} {first.name} of the feasible designs found."
    if len(chooser.front) == 1:
        return "No other feasible design found is better in any objective."
    if chooser.valuation and not chooser.by_portrait:
        return chooser.valuation.basis
    if chooser.valuation:
        return f"It has the highest value on the front by your preferences. {chooser.valuation.basis}"
    return f"It is the balanced compromise. {COMPROMISE_METHOD}"


def _unused(study: Study, design: Mapping[str, Any], chooser: Chooser) -> Iterator[str]:
    yield from passed_over(study.judges, {*study.parameter_values, *design})
    if study.preferences and not chooser.by_portrait and len(study.objectives) > 1:
        yield "The portrait's preferences say nothing about these objectives, so they were not used."


def _designs(chooser: Chooser, numbers: Array) -> list[dict[str, Any]]:
    batch = chooser.ledger.assessment(numbers).graded()[0]
    return [batch.design(row) for row in range(len(numbers))]


def _runner_up(chooser: Chooser) -> int | None:
    """The best design that is really another: by a choice or an integer, or else by its objectives."""
    ledger = chooser.ledger
    discrete = ledger.rows[:, ledger.space.is_discrete]
    others = chooser.feasible[(discrete[chooser.feasible] != discrete[chooser.chosen]).any(axis=1)]
    if len(others) == 0:
        apart = np.abs(ledger.objectives[chooser.front] - ledger.objectives[chooser.chosen]) / chooser.scale
        others = chooser.front[apart.max(axis=1) > DISTINCT]
    return int(others[chooser.loss(ledger.objectives[others]).argmin()]) if len(others) else None


def _comparison(
    chooser: Chooser, design: Mapping[str, Any], rival: Mapping[str, Any], number: int
) -> Iterator[str]:
    ledger, study = chooser.ledger, chooser.ledger.study
    free = ledger.space.free
    switched = [v for v, is_discrete in zip(free, ledger.space.is_discrete, strict=True) if is_discrete]
    if differences := [
        f"{v.name} {figure(rival[v.name])} in place of {figure(design[v.name])}"
        for v in switched
        if rival[v.name] != design[v.name]
    ]:
        yield f"The runner-up is the best design found with other choices: it has {listing(differences)}."
    else:
        yield "The runner-up is the best design that differs by a tenth of the front's range or more."
    better, worse = list[str](), list[str]()
    for objective in study.objectives:
        name, gap = objective.name, rival[objective.name] - design[objective.name]
        if abs(gap) > 1e-6 * abs(design[name]):
            amount = f"{name} ({change(gap, design[name], study.unit(name))})"
            (better if objective.sign * gap < 0 else worse).append(amount)
    if better and worse:
        yield f"It is better in {listing(better)}, but worse in {listing(worse)}."
        yield _weighing(chooser, number)
    elif worse:
        yield f"It is worse in {listing(worse)}, and better in no objective."
    else:
        yield "It is as good in every objective, so the choice between the two is yours."
    for own, other in zip(grades_of(study, design), grades_of(study, rival), strict=True):
        if (
            own.value is None
            or other.value is None
            or math.isclose(own.value, other.value, rel_tol=_NOTABLE_GRADE)
        ):
            continue
        shared = {reason.rpartition(" (")[0] for reason in own.reasons}
        why = next(
            (f", by: {reason}" for reason in other.reasons if reason.rpartition(" (")[0] not in shared), ""
        )
        yield f"Its {own.name} is {figure(other.value, digits=3)} against {figure(own.value, digits=3)}{why}."


def _weighing(chooser: Chooser, number: int) -> str:
    objectives = chooser.ledger.objectives[[chooser.chosen, number]]
    losses = chooser.loss(objectives) * (-1 if chooser.valuation else 1)
    digits = next((n for n in range(2, 9) if len({f"{loss:.{n}f}" for loss in losses}) > 1), 2)
    own, other = (f"{loss:.{digits}f}" for loss in losses)
    if own == other:
        return "The two balance equally well, so the choice between them is yours."
    if chooser.valuation and not chooser.by_portrait:
        return "Taken together, the loss outweighs the gain."
    if chooser.valuation:
        return f"By your preferences the loss outweighs the gain: its value is {other}, against {own}."
    weakest = chooser.ledger.study.objectives[int(chooser.scores(objectives)[1].argmax())].name
    return f"That is the poorer balance, weakest in {weakest}: it sums to {other}, against {own}."


def grades_of(study: Study, design: Mapping[str, Any], most_reasons: int = _MOST_REASONS) -> Iterator[Grade]:
    known = {**study.parameter_values, **design}
    for judge in study.judges:
        if not judge.lacks(known):
            reasons = judge.reasons(known)
            for output in judge.outputs:
                value = None if math.isnan(design[output.name]) else design[output.name]
                yield Grade(output.name, value, reasons[output.name][:most_reasons])


def _families(chooser: Chooser, front: Array, row: int) -> list[Family]:
    labels, representatives = ranking.families(front)
    return [
        Family(int((labels == label).sum()), typical, bool(labels[row] == label))
        for label, typical in enumerate(_designs(chooser, chooser.front[representatives]))
    ]
