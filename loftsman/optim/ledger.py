"""The one door between a solver and the model: it keeps the budget, the cache and the store."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.assessment import Assessment, assess
from loftsman.optim.evaluators.call import take
from loftsman.optim.evaluators.outcome import Outcome
from loftsman.optim.space import Space, columns_of
from loftsman.optim.store import Records, Store
from loftsman.optim.study import Study

# Takes designs; yields the positions and outcomes of some of them as soon as they are done.
Evaluator: TypeAlias = Callable[[Mapping[str, Array]], Iterator[tuple[slice, Outcome]]]


class BudgetSpent(Exception):
    """Ends a solver: it asked for a new design and no evaluations are left."""


@dataclass(frozen=True)
class Progress:
    """How far a run has come."""

    evaluations: int
    budget: int
    feasible: int
    failed: int
    first_failure: str


class _Sheet:
    """Evaluated designs as one growing array of records, with a look-up by design."""

    def __init__(self, space: Space) -> None:
        self.dtype = np.dtype(
            [
                ("row", float, (space.dimensions,)),
                ("objectives", float, (len(space.study.objectives),)),
                ("excess", float, (len(space.study.rules),)),
                ("violation", float),
                ("id", np.int64),
            ]
        )
        self._buffer = np.empty(1024, self.dtype)
        self.count = 0
        self.positions: dict[int, int] = {}

    @property
    def records(self) -> Array:
        return self._buffer[: self.count]

    def extend(self, records: Array, keys: list[int]) -> None:
        end = self.count + len(records)
        if end > len(self._buffer):
            # Memory that is never written costs nothing, and fewer copies mean a lower peak.
            grown = np.empty(4 * end, self.dtype)
            grown[: self.count] = self.records
            self._buffer = grown
        self._buffer[self.count : end] = records
        self.positions.update(zip(keys, range(self.count, end), strict=True))
        self.count = end


def _keys(rows: Array) -> list[int]:
    """A 64-bit hash of each row. Two of a million designs share one about once in 40 million runs."""
    if rows.shape[1] == 0:
        return [0] * len(rows)
    packed = np.ascontiguousarray(rows).view(f"V{rows.itemsize * rows.shape[1]}")
    return list(map(hash, packed.ravel().tolist()))


class Ledger:
    """Designs are numbered in the order in which the solver first asks for them.

    To resume, the solver is simply run again. What the store holds is served without calling the model, so a
    solver retraces its path exactly. Once it asks for something new, it is shown the rest of the store too.
    """

    def __init__(
        self,
        space: Space,
        evaluator: Evaluator,
        store: Store,
        budget: int,
        progress: Callable[[Progress], None] | None = None,
        workers: Callable[[], int] = lambda: 1,
    ) -> None:
        self.space, self.study, self.budget = space, space.study, budget
        self._evaluator, self._store, self._progress = evaluator, store, progress
        self._workers = workers
        self.feasible = self.failed = 0
        self.first_failure = ""
        self.holds_exact_front = False
        self._seen, self._stored = _Sheet(space), _Sheet(space)
        for records in store.read():
            batch = assess_stored(self.study, records)
            rows = space.rows(batch.designs)
            self._stored.extend(self._tally(rows, batch, records.ids), _keys(rows))

    @property
    def count(self) -> int:
        return self._seen.count

    @property
    def remaining(self) -> int:
        return self.budget - self.count

    @property
    def unrevealed(self) -> int:
        """How many stored evaluations the solver has not been shown yet."""
        return self._store.count - self.count

    @property
    def rows(self) -> Array:
        return self._seen.records["row"]

    @property
    def objectives(self) -> Array:
        return self._seen.records["objectives"]

    @property
    def excess(self) -> Array:
        return self._seen.records["excess"]

    @property
    def violation(self) -> Array:
        return self._seen.records["violation"]

    def evaluate(self, rows: Array) -> Array:
        """The number of each design. Evaluates what the budget allows before it raises BudgetSpent."""
        keys = _keys(rows)
        seen, stored = self._seen.positions, self._stored.positions
        unseen = {key: position for position, key in enumerate(keys) if key not in seen}
        fresh = [key for key in unseen if key not in stored]
        allowed = fresh[: max(self.budget - self._store.count, 0)]
        records = self._run(rows[[unseen[key] for key in allowed]])
        if stored:
            self._stored.extend(records, allowed)
            self._reveal([key for key in unseen if key in stored])
            if fresh:
                self.reveal_store()
        else:
            self._seen.extend(records, allowed)
        if len(allowed) < len(fresh):
            raise BudgetSpent
        return np.array([seen[key] for key in keys], dtype=np.intp)

    def workers(self) -> int:
        """How many designs can run at once, for a solver that sizes its next batch by that.

        The answers are stored. A resumed run gets the old ones while it retraces its path, whatever
        workers it has now.
        """
        changes = [c for c in self._store.read_meta().get("workers", []) if c["from"] <= self.count]
        before = changes[-1]["count"] if changes else 1
        if self.unrevealed:
            return before
        if (now := self._workers()) != before:
            self._store.write_meta({"workers": [*changes, {"from": self.count, "count": now}]})
        return now

    def unseen(self, rows: Array) -> int:
        """How many of these designs the solver has not asked for before."""
        return sum(key not in self._seen.positions for key in set(_keys(rows)))

    def holds(self, rows: Array) -> bool:
        """Whether all these designs have been evaluated, in this run or before it was resumed."""
        return all(key in self._seen.positions or key in self._stored.positions for key in _keys(rows))

    def reveal_store(self) -> None:
        """Take in the stored evaluations that the solver has not asked for."""
        self._reveal([key for key in self._stored.positions if key not in self._seen.positions])
        self._stored = _Sheet(self.space)

    def assessment(self, numbers: Array) -> Assessment:
        """Everything that is known about these designs, read back from the store."""
        ids = self._seen.records["id"][numbers]
        chunks = list(self._store.read(ids))
        variables = {
            name: [v for chunk in chunks for v in chunk.variables[name]] for name in chunks[0].variables
        }
        whole = Records(np.sort(ids), dict(variables), Outcome.joined([chunk.outcome for chunk in chunks]))
        return assess_stored(self.study, whole, order=np.searchsorted(whole.ids, ids))

    def _reveal(self, keys: list[int]) -> None:
        self._seen.extend(self._stored.records[[self._stored.positions[key] for key in keys]], keys)

    def _run(self, rows: Array) -> Array:
        records = np.empty(len(rows), self._seen.dtype)
        if len(rows) == 0:
            return records
        designs = self.space.designs(rows)
        for part, outcome in self._evaluator(designs):
            batch = assess(self.study, take(designs, part), outcome)
            ids = self._store.append(batch.designs, batch.outputs, batch.failures)
            records[part] = self._tally(rows[part], batch, ids)
            if self._progress:
                self._progress(
                    Progress(self._store.count, self.budget, self.feasible, self.failed, self.first_failure)
                )
        return records

    def _tally(self, rows: Array, batch: Assessment, ids: Array) -> Array:
        self.feasible += int(batch.feasible.sum())
        self.failed += int(batch.failed.sum())
        self.first_failure = self.first_failure or next(filter(None, batch.failures), "")
        records = np.empty(len(rows), self._seen.dtype)
        records["row"], records["id"], records["violation"] = rows, ids, batch.violation
        records["objectives"] = np.where(batch.failed[:, None], np.nan, batch.objectives)
        records["excess"] = np.where(batch.failed[:, None], np.nan, batch.excess)
        return records


def assess_stored(study: Study, records: Records, order: Array | None = None) -> Assessment:
    order = np.arange(len(records.ids)) if order is None else order
    designs = take(columns_of(study.variables, records.variables), order)
    outputs = take(records.outcome.outputs, order)
    batch = assess(study, designs, Outcome(outputs, [""] * len(order)))
    # The stored verdict stands: a gap here may be an output that only other designs returned.
    batch.failures[:] = [records.outcome.failures[row] for row in order]
    return batch
