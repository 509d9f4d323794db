"""When nothing is feasible: a smallest set of rules that conflict, and how far each would have to move.

A conflict must hold a broken rule of every design known. So the smallest such set is taken, and a search is
aimed at it alone. If that meets the set, its designs join those known and the next set is tried. This is the
implicit hitting set method (Moreno-Centeno and Karp, Operations Research 61, 2013, cited from memory).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment
from loftsman.optim.evaluators.call import take
from loftsman.optim.explain.aiming import STARTS, aim
from loftsman.optim.explain.findings import Conflict, Move
from loftsman.optim.explain.probe import Probe
from loftsman.optim.ledger import Ledger
from loftsman.optim.quantities import Real
from loftsman.optim.study import Study

_MOST_ROUNDS = 12
_MOST_RECALLED = 20_000  # of the run's own designs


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

        return cls(take(batch.designs, ran), batch.met[ran], table("attained"), table("required"))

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
        known = _aim(loose, known, practice[-1], practice[:-1], probe)
    granted = practice if known.meets(practice).any() else []
    everything = list(range(len(study.rules)))
    for _ in range(_MOST_ROUNDS):
        if known.meets(everything).any():
            return None
        members = _smallest_hitting_set(known, granted)
        aimed = granted + members
        known = _aim(loose, known, members[-1], aimed[:-1], probe)
        # The searches that measure the moves are further tries at the set, from other sides.
        for member in members:
            if not known.meets(aimed).any():
                known = _aim(loose, known, member, _without(everything, member), probe)
            if not known.meets(aimed).any() and not known.meets(_without(everything, member)).any():
                known = _aim(loose, known, member, _without(aimed, member), probe)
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


def _aim(study: Study, known: _Known, aimed: int, kept: Sequence[int], probe: Probe) -> _Known:
    """All that is known after a search for one rule, which keeps some others."""
    starts = take(known.designs, np.lexsort([known.shortfall([aimed]), known.shortfall(kept)])[:STARTS])
    found = aim(study, study.rules[aimed], [study.rules[position] for position in kept], starts, probe)
    return sum(map(_Known.of, found), known)
