"""Deciding which explanations a result gets, and making them."""

from dataclasses import replace
from typing import Any

from loftsman.optim.choosing import Chooser
from loftsman.optim.evaluators.backend import Backend
from loftsman.optim.explain.findings import Conflict, Explanation
from loftsman.optim.explain.probe import Probe, copies
from loftsman.optim.ledger import Ledger
from loftsman.optim.result import Result, usual_excess
from loftsman.optim.standing import standings

_COST_OF_A_RULE = 0.05  # in relative shortfall


def explain(
    result: Result, chooser: Chooser, backend: Backend, *, asked: bool | None, sobol: int | None
) -> Result:
    """The result with its explanation.

    A user's model is called only for what was `asked`, for `sobol` or for the study's uncertain ranges.
    """
    # scipy's statistics and optimisers take a second to import, so each waits until it is wanted.
    study, ledger, probe = result.study, chooser.ledger, Probe(backend)
    parts: dict[str, Any] = {}
    notes: list[str] = []
    thorough = study.built_in if asked is None else asked
    if result.recommended is None:
        # Every evaluation has met the balance, so by themselves they would blame what merely follows from it.
        thorough = thorough or study.closure is not None
        from loftsman.optim.explain.conflict import find_conflict

        parts["conflict"] = find_conflict(ledger, probe if thorough else None)
        if parts["conflict"] is None:
            notes.append("A closer search met every rule after all. Run again with more --evaluations.")
        elif thorough:
            result = _with_plainest_nearest(result, ledger, parts["conflict"], probe)
    elif thorough:
        from loftsman.optim.explain.costs import rule_costs
        from loftsman.optim.explain.sensitivity import sensitivities

        parts |= {
            "rule_costs": rule_costs(study, result.recommended, result.binding, chooser, probe),
            "sensitivities": sensitivities(result, probe),
        }
    if result.recommended and study.uncertain and asked is False:
        notes.append("The uncertain ranges were not tried, because of --no-explain.")
    elif result.recommended and study.uncertain:
        from loftsman.optim.explain.robustness import robustness

        parts["robustness"] = robustness(chooser, probe)
    if sobol:
        from loftsman.optim.explain import variance

        found = {"variables": variance.of_variables(study, sobol, probe)}
        if result.recommended:
            found["parameters"] = variance.of_parameters(study, result.recommended, sobol, probe)
        parts["sobol"] = [index for indices in found.values() for index in indices or ()]
        notes += [
            f"The {inputs} have no Sobol indices, because the model fails within their ranges. Narrow them."
            for inputs, indices in found.items()
            if indices is None
        ]
    return replace(result, explanation=Explanation(**parts, evaluations=probe.count, notes=notes))


def _with_plainest_nearest(result: Result, ledger: Ledger, conflict: Conflict, probe: Probe) -> Result:
    """The least total shortfall may nibble at many rules. A design that breaks fewer says more."""
    least = ledger.violation.min() + _COST_OF_A_RULE * len(result.broken)
    for move in conflict.moves:
        batch = probe(result.study, copies(result.study, move.design))
        score = batch.violation[0] + _COST_OF_A_RULE * (~batch.met).sum()
        if batch.violation[0] > 0 and score < least:
            least = score
            rules = standings(batch, 0, usual_excess(ledger))
            batch, warnings = batch.graded()
            result = replace(result, nearest=batch.design(0), rules=rules, warnings=warnings[0])
    return result
