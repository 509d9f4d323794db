"""A search for the design that comes nearest to one rule while it keeps some others."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment, assess
from loftsman.optim.evaluators.call import ModelCall, take
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.explain.probe import Probe
from loftsman.optim.explain.shortcut import relaxed
from loftsman.optim.ledger import BudgetSpent
from loftsman.optim.quantities import Output
from loftsman.optim.search import search
from loftsman.optim.store import Store
from loftsman.optim.study import Study
from loftsman.rules.rule import Rule

STARTS = 10
_MOST_EVALUATIONS = 2_000
_SHORTFALL = "shortfall_of_the_aimed_rules"


def aim(
    study: Study, rule: Rule, held: list[Rule], starts: Mapping[str, Array], probe: Probe
) -> Iterator[Assessment]:
    """Batches of the designs that it found, held against all the rules of the study."""
    quick = relaxed(study)
    if quick and rule in quick.rules:
        found = _nearest(quick, rule, [one for one in held if one in quick.rules], starts, probe)
        # The best design for each set of rules met is all that a hitting set can learn from.
        order = np.lexsort([found.objectives[:, 0], found.violation])
        firsts = np.unique(found.under(quick).met[order], axis=0, return_index=True)[1]
        checked = probe(study, take(found.designs, order[np.union1d(firsts, np.arange(len(order))[:STARTS])]))
        yield checked
        left_out = [one in held and one not in quick.rules for one in study.rules]
        if not checked.failed[0] and (checked.met[0, left_out].all() or not found.feasible.any()):
            return
        starts = {name: np.append(column, checked.designs[name][:STARTS]) for name, column in starts.items()}
    yield _nearest(study, rule, held, starts, probe).under(study)


def _nearest(
    study: Study, rule: Rule, held: list[Rule], starts: Mapping[str, Array], probe: Probe
) -> Assessment:
    """All the designs of one aimed search, with the rule's shortfall as their objective."""
    # A small budget brings in the surrogates, which cost more than a built-in model does.
    budget = _MOST_EVALUATIONS if study.built_in else min(study.search.evaluations, _MOST_EVALUATIONS)
    aimed_study = replace(
        study,
        model=_WithShortfall(ModelCall.of(study), rule),
        outputs=[*study.outputs, Output(_SHORTFALL)],
        minimize=[_SHORTFALL],
        maximize=[],
        constraints=held,
        own_search=None,
        search=replace(study.search, solver="auto", evaluations=budget),
    )
    with closing(Store.temporary()) as store:
        ledger = search(aimed_study, store, backend=_UntilMet(aimed_study, probe), starts=starts)
        return ledger.assessment(np.arange(ledger.count))


@dataclass(frozen=True)
class _WithShortfall:
    """The model, with the relative shortfall of one rule as a further output."""

    call: ModelCall
    rule: Rule

    def __call__(self, /, **values: Any) -> Mapping[str, Any]:
        outputs = self.call.model(
            **{name: values[name] for name in (*self.call.variables, *self.call.parameters)}
        )
        return {**outputs, _SHORTFALL: -self.rule.check({**values, **outputs}).relative}


class _UntilMet:
    """A backend that ends an aimed search once a design meets its rules, which settles the question."""

    def __init__(self, study: Study, probe: Probe) -> None:
        self._study, self._probe, self._is_met = study, probe, False

    def run(self, call: ModelCall, designs: Mapping[str, Array]) -> Iterator[tuple[slice, Outcome]]:
        if self._is_met:
            raise BudgetSpent
        for part, outcome in self._probe.run(call, designs):
            if _SHORTFALL in outcome.outputs and (is_past := outcome.outputs[_SHORTFALL] < 0).any():
                keeps_the_rest = assess(self._study, take(designs, part), outcome).feasible
                self._is_met |= bool((is_past & keeps_the_rest).any())
            yield part, outcome
