"""When nothing is feasible: a smallest set of rules that conflict, and how far each would have to move.

A conflict must hold a broken rule of every design known. So the smallest such set is taken, and a search is
aimed at it alone. If that meets the set, its designs join those known and the next set is tried. This is the
implicit hitting set method (Moreno-Centeno and Karp, Operations Research 61, 2013, cited from memory).
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment, assess
from loftsman.optim.evaluators.call import ModelCall, take
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.explain.findings import Conflict, Move
from loftsman.optim.explain.probe import Probe, met_table
from loftsman.optim.explain.shortcut import relaxed
from loftsman.optim.ledger import BudgetSpent, Ledger
from loftsman.optim.quantities import Output, Real
from loftsman.optim.search import search
from loftsman.optim.store import Store
from loftsman.optim.study import Study
from loftsman.rules.rule import Rule

_MOST_ROUNDS = 12
_MOST_EVALUATIONS = 2_000  # of each search
_MOST_RECALLED = 20_000  # of the run's own designs
_STARTS = 10
_SHORTFALL = "shortfall_of_the_aimed_rules"


@dataclass(frozen=True)
class _Known:
    designs: dict[str, Array]
    met: Array  # a column for each rule, as are the rest
    attained: Array
    required: Array

    @classmethod
    def of(cls, batch: Assessment) -> "_Known":
        ran = ~batch.failed

        def table(side: str) -> Array:
            columns = [np.broadcast_to(getattr(margin, side), len(batch)) for margin in batch.margins]
            return np.column_stack(columns)[ran]

        return cls(take(batch.designs, ran), met_table(batch)[ran], table("attained"), table("required"))

    def __add__(self, other: "_Known") -> "_Known":
        return _Known(
            {name: np.concatenate([column, other.designs[name]]) for name, column in self.designs.items()},
            *(
                np.vstack([getattr(self, name), getattr(other, name)])
                for name in ("met", "attained", "required")
            ),
        )

    def meets(self, rules: list[int]) -> Array:
        return np.all(self.met[:, rules], axis=1)

    def shortfall(self, rules: Sequence[int]) -> Array:
        gap = np.abs(self.attained - self.required) / np.where(self.required == 0, 1, np.abs(self.required))
        return np.where(self.met, 0, gap)[:, list(rules)].sum(axis=1)


def find_conflict(ledger: Ledger, probe: Probe | None) -> Conflict | None:
    """Without a probe, only the run's own designs are used. None if a design meets every rule after all."""
    ran = np.flatnonzero(np.isfinite(ledger.violation))
    recalled = ran[np.argsort(ledger.violation[ran], kind="stable")[:_MOST_RECALLED]]
    known = _Known.of(ledger.assessment(recalled))
    study = ledger.study
    practice = [position for position, rule in enumerate(study.rules) if rule.basis == "practice"]
    if probe is None or (ledger.count >= ledger.space.size and not _has_hidden_freedom(ledger)):
        granted = practice if known.meets(practice).any() else []
        return _conflict(study, known, _smallest_hitting_set(known, granted), granted, probe is not None)

    loose, nominal = _loosened(study)
    known.designs.update({name: np.full(len(known.met), value) for name, value in nominal.items()})
    # Without the rules of practice some freak of a design meets almost any few rules.
    if not known.meets(practice).any():
        known += _aim(loose, known, practice[-1], practice[:-1], probe)
    granted = practice if known.meets(practice).any() else []
    everything = list(range(len(study.rules)))
    for _ in range(_MOST_ROUNDS):
        if known.meets(everything).any():
            return None
        members = _smallest_hitting_set(known, granted)
        aimed = granted + members
        known += _aim(loose, known, members[-1], aimed[:-1], probe)
        # The searches that measure the moves are further tries at the set, from other sides.
        for member in members:
            if not known.meets(aimed).any():
                known += _aim(loose, known, member, _without(everything, member), probe)
            if not known.meets(aimed).any() and not known.meets(_without(everything, member)).any():
                known += _aim(loose, known, member, _without(aimed, member), probe)
        if not known.meets(aimed).any():
            return _conflict(study, known, members, granted, searched=True)
    if known.meets(everything).any():
        return None
    return _conflict(study, known, _smallest_hitting_set(known, granted), granted, searched=False)


def _without(rules: list[int], left_out: int) -> list[int]:
    return [rule for rule in rules if rule != left_out]


def _has_hidden_freedom(ledger: Ledger) -> bool:
    return ledger.space.variables != list(ledger.study.variables) or any(r.lever for r in ledger.study.rules)


def _smallest_hitting_set(known: _Known, granted: list[int]) -> list[int]:
    broken = np.unique(~known.met[known.meets(granted)], axis=0).astype(float)
    cost = np.ones(broken.shape[1])
    chosen = milp(cost, constraints=LinearConstraint(broken, lb=1), integrality=1, bounds=Bounds(0, 1)).x
    return np.flatnonzero(chosen > 0.5).tolist()


def _conflict(
    study: Study, known: _Known, members: list[int], granted: list[int], searched: bool
) -> Conflict:
    moves = []
    for member in members:
        enough = known.meets(_without(list(range(len(study.rules))), member))
        fitting = enough if enough.any() else known.meets(_without(granted + members, member))
        row = np.where(fitting, known.shortfall([member]), np.inf).argmin()
        required, reachable = float(known.required[row, member]), float(known.attained[row, member])
        design = {v.name: known.designs[v.name][row : row + 1].tolist()[0] for v in study.variables}
        moves.append(Move(study.rules[member].name, required, reachable, bool(enough.any()), design))
    return Conflict(
        [move.rule for move in moves], moves, searched, [study.rules[rule].name for rule in granted]
    )


def _loosened(study: Study) -> tuple[Study, dict[str, float]]:
    """The study with nothing sized to its rules, so that any of them can give way, and the freed levers."""
    rules, nominal = [], {}
    for rule in study.rules:
        value = study.parameter_values.get(rule.lever)
        if value and rule.lever not in rule.names:
            nominal[rule.lever] = value
            rule = rule.requiring(f"({rule.comparison.right.text}) * ({value!r} / {rule.lever})")
        rules.append(rule)
    return replace(
        study,
        variables=[*study.variables, *(Real(name, 0.1 * value, value) for name, value in nominal.items())],
        parameters=[parameter for parameter in study.parameters if parameter.name not in nominal],
        constraints=rules,
        closure=None,
        uncertain={},
    ), nominal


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


def _aim(study: Study, known: _Known, aimed: int, kept: Sequence[int], probe: Probe) -> _Known:
    """Search for the design that comes nearest to one rule while it keeps some others."""
    rule, held = study.rules[aimed], [study.rules[position] for position in kept]
    starts = take(known.designs, np.lexsort([known.shortfall([aimed]), known.shortfall(kept)])[:_STARTS])
    quick = relaxed(study)
    if quick is None or rule not in quick.rules:
        return _Known.of(_nearest(study, rule, held, starts, probe).under(study))
    found = _nearest(quick, rule, [one for one in held if one in quick.rules], starts, probe)
    # The best design for each set of rules met is all that a hitting set can learn from.
    order = np.lexsort([found.objectives[:, 0], found.violation])
    firsts = np.unique(met_table(found.under(quick))[order], axis=0, return_index=True)[1]
    checked = probe(study, take(found.designs, order[np.union1d(firsts, np.arange(len(order))[:_STARTS])]))
    left_out = [position for position in kept if study.rules[position] not in quick.rules]
    if not checked.failed[0] and (met_table(checked)[0, left_out].all() or not found.feasible.any()):
        return _Known.of(checked)
    starts = {name: np.append(column, checked.designs[name][:_STARTS]) for name, column in starts.items()}
    return _Known.of(checked) + _Known.of(_nearest(study, rule, held, starts, probe).under(study))


def _nearest(
    study: Study, rule: Rule, held: list[Rule], starts: Mapping[str, Array], probe: Probe
) -> Assessment:
    """All the designs of one aimed search, with the rule's shortfall as their objective."""
    aimed_study = replace(
        study,
        model=_WithShortfall(ModelCall.of(study), rule),
        outputs=[*study.outputs, Output(_SHORTFALL)],
        minimize=[_SHORTFALL],
        maximize=[],
        constraints=held,
        own_search=None,
        search=replace(
            study.search, solver="auto", evaluations=min(study.search.evaluations, _MOST_EVALUATIONS)
        ),
    )
    with closing(Store.temporary()) as store:
        ledger = search(aimed_study, store, backend=_UntilMet(aimed_study, probe), starts=starts)
        return ledger.assessment(np.arange(ledger.count))
