"""What a search found."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.assessment import Assessment
from loftsman.optim.choosing import Chooser
from loftsman.optim.exhibits import Exhibit, Listing
from loftsman.optim.explain.findings import Explanation
from loftsman.optim.ledger import Ledger
from loftsman.optim.standing import Standing, standings
from loftsman.optim.study import Study

SCALE_SAMPLE = 2_000


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`front` has a row for each feasible design that no other beats, in order of the first objective.

    If nothing is feasible it is empty, `recommended` is None and `nearest` is the design that breaks the
    rules least. `rules` and `warnings` are those of the recommended or nearest design. `exact` says that
    the front is proven, by enumeration or by an exact method.
    """

    study: Study
    front: pd.DataFrame
    recommended: dict[str, Any] | None
    nearest: dict[str, Any] | None
    rules: list[Standing]
    warnings: list[str]
    evaluations: int
    feasible: int
    failed: int
    first_failure: str
    exact: bool
    explanation: Explanation = field(default_factory=Explanation)
    notes: list[str] = field(default_factory=list)
    folder: Path | None = None
    exhibits: Sequence[Exhibit] = ()

    def __repr__(self) -> str:
        return (
            f"<Result of {self.study.name}: {len(self.front):,} on the front, {self.evaluations:,} evaluated>"
        )

    @property
    def details(self) -> dict[str, pd.DataFrame]:
        """The study's own tables of the recommended or nearest design, by the stem of their files."""
        listings = [one for one in self.exhibits if isinstance(one, Listing) and one.file]
        return {Path(listing.file).stem: listing.table for listing in listings}

    @property
    def binding(self) -> list[Standing]:
        return [standing for standing in self.rules if standing.binding]

    @property
    def broken(self) -> list[Standing]:
        return [standing for standing in self.rules if not standing.met]


def shown_design(result: Result) -> dict[str, Any]:
    return result.recommended or result.nearest or {}


def conclude(chooser: Chooser) -> Result:
    ledger, front = chooser.ledger, chooser.front
    if ledger.failed == ledger.count:
        raise InputError(f"All {ledger.count:,} evaluations failed. The first: {ledger.first_failure}")
    shown, warnings = ledger.assessment(np.array([chooser.chosen])).graded()
    return Result(
        study=ledger.study,
        front=_frame(ledger, front) if len(front) else _table(shown).iloc[:0],
        recommended=shown.design(0) if len(front) else None,
        nearest=None if len(front) else shown.design(0),
        rules=standings(shown, 0, usual_excess(ledger)),
        warnings=warnings[0],
        evaluations=ledger.count,
        feasible=ledger.feasible,
        failed=ledger.failed,
        first_failure=ledger.first_failure,
        exact=ledger.holds_exact_front or ledger.count >= ledger.space.size,
    )


def usual_excess(ledger: Ledger) -> Array:
    ran = np.flatnonzero(np.isfinite(ledger.violation))[:SCALE_SAMPLE]
    return np.median(np.abs(ledger.excess[ran]), axis=0)


def _frame(ledger: Ledger, numbers: Array) -> pd.DataFrame:
    # In pieces, because rows come out of the store as Python objects, several times their size.
    pieces = np.array_split(numbers, 1 + len(numbers) // 20_000)
    return pd.concat([_table(ledger.assessment(piece)) for piece in pieces], ignore_index=True)


def _table(batch: Assessment) -> pd.DataFrame:
    batch, warnings = batch.graded()
    table = pd.DataFrame(batch.columns)
    if batch.study.validity or batch.study.judges:
        table["warnings"] = ["; ".join(row) for row in warnings]
    return table
