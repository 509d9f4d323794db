"""The rows of a maintenance log: when, on what, and whether it was a failure."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import IntEnum
from typing import NamedTuple

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.phrases import listed
from loftsman.studies.lifetimes.columns import Found
from loftsman.studies.lifetimes.evidence import WHOLE, Evidence, folded, one_spelling
from loftsman.tables.dates import read_dates
from loftsman.tables.table import quoted


class Kind(IntEnum):
    """Orders of one moment are taken in this sequence."""

    COMMISSIONED = 0
    FAILURE = 1
    RENEWAL = 2
    OTHER = 3
    RETIRED = 4


# SAP's PM01, PM02 and so on mean different things at different sites, so they are asked about.
_WORDS = {
    Kind.FAILURE: "failure, failed, fault, breakdown, bd, corrective, cm, emergency, em, repair, unplanned, "
    "unscheduled, reactive, malfunction, m2, отказ, аварийный",
    Kind.RENEWAL: "overhaul, renewal, planned replacement, preventive replacement, scheduled replacement",
    Kind.OTHER: "pm, preventive, preventative, planned, scheduled, routine, inspection, insp, service, "
    "lubrication, calibration, cal, cleaning, pdm, predictive, осмотр, то",
    Kind.COMMISSIONED: "commissioned",
    Kind.RETIRED: "retired, scrapped, decommissioned",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split(", ")}
_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "x"), Kind.FAILURE)
_FLAGS |= dict.fromkeys(("0", "no", "n", "false"), Kind.OTHER)
_CANCELLED = frozenset({"can", "cancel", "cancelled", "canceled", "rejected", "void", "dlfl", "duplicate"})
_ROLES = ("date", "machine", "item", "position", "type", "failed", "status", "order")


@dataclass(frozen=True)
class LogOptions:
    """What a log does not show."""

    start: str | date | None = None
    end: str | date | None = None
    date_order: str | None = None
    machines: int | None = None
    per_machine: Mapping[str, float] = field(default_factory=dict)
    new_at_start: bool = False
    failure_types: Sequence[str] = ()
    renewal_types: Sequence[str] = ()


class Order(NamedTuple):
    when: datetime
    kind: Kind
    row: int
    machine: str
    item: str
    position: str
    number: str


class Log:
    """The usable `orders` of a table by date, and the means to set a row aside."""

    def __init__(self, found: Found, options: LogOptions) -> None:
        self.found = found
        self.evidence = Evidence(found.table.source, "day", notes=list(found.table.notes))
        if "machine" not in found.names and options.machines != 1:
            raise found.missing("machine", "If the log is of one machine, give --machines 1.")
        unused = "type" if _type_role(found) == "failed" else "failed"
        roles = [role for role in _ROLES if role in found.names and role != unused]
        self._cells = list(zip(*map(found.texts, roles), strict=True))
        named = ", ".join(f"{role} is {quoted(found.header(role))}" for role in roles)
        self.evidence.notes.append(f"Columns: {named}.")
        self.orders = sorted(self._read(options))

    def row_number(self, row: int) -> int:
        return self.found.table.row_numbers[row]

    def set_aside(self, row: int, reason: str) -> None:
        cells = " | ".join(cell or "" for cell in self._cells[row])
        self.evidence.set_aside.append((self.row_number(row), reason, cells))

    def _names(self, role: str, otherwise: str) -> list[str]:
        found = self.found
        return one_spelling(found.texts(role)) if role in found.names else [otherwise] * len(found)

    def _read(self, options: LogOptions) -> list[Order]:
        found, evidence = self.found, self.evidence
        texts = found.texts("date")
        dates = read_dates(texts, options.date_order, lambda row: found.where(row, "date"), evidence.notes)
        unread = [row for row, when in enumerate(dates) if when is None and texts[row]]
        if 2 * len(unread) > sum(map(bool, texts)) or not any(dates):
            row = (unread or [0])[0]
            raise InputError(
                f"{found.where(row, 'date')}: {quoted(texts[row] or '')} is no date, nor is most of the "
                "column. Write dates like 2024-03-31, or name another column with --column date=HEADER."
            )
        cancelled = [bool(_CANCELLED.intersection(folded(text).split())) for text in found.texts("status")]
        kinds = _kinds(found, options, evidence)
        names = zip(
            self._names("machine", "1"), self._names("item", WHOLE), self._names("position", ""), strict=True
        )
        numbers = found.texts("order")
        orders, lost = [], 0
        for row, (when, kind, (machine, item, position)) in enumerate(zip(dates, kinds, names, strict=True)):
            if cancelled[row]:
                self.set_aside(row, "is cancelled")
            elif when is None or not machine:
                undated = "has a date that cannot be read" if texts[row] else "has no date"
                self.set_aside(row, "names no machine" if when else undated)
                lost += kind in (Kind.FAILURE, None)
            else:
                # Even an order that says nothing of a life shows that its machine was there.
                lacks_item = not item and kind in (Kind.FAILURE, Kind.RENEWAL)
                if kind is None or lacks_item or kind is Kind.OTHER:
                    reason = (
                        "has no type" if kind is None else "names no item" if lacks_item else "is no failure"
                    )
                    self.set_aside(row, reason)
                    lost += kind in (Kind.FAILURE, None)
                kind = Kind.OTHER if kind is None or lacks_item else kind
                orders.append(Order(when, kind, row, machine, item, position, folded(numbers[row])))
        if lost:
            evidence.cautions.append(
                f"{lost:,} row(s) that may be failures lack a date, machine, item or type, and are set "
                "aside. If they are failures, the rates are too low and the lives too long: complete them."
            )
        return orders


def _is_ticked(found: Found) -> bool:
    """SAP marks a breakdown with an X, and leaves the other rows blank."""
    return set(map(folded, found.texts("failed"))) - {""} == {"x"}


def _type_role(found: Found) -> str:
    """A column that marks failures with 1 and 0 says more than one of types, unless types are asked for."""
    is_flag = _is_ticked(found) or all(folded(text) in _FLAGS for text in set(found.texts("failed")))
    use_it = "failed" in found.chosen or "type" not in found.names or (is_flag and "type" not in found.chosen)
    return "failed" if use_it else "type"


def _kinds(found: Found, options: LogOptions, evidence: Evidence) -> list[Kind | None]:
    role = _type_role(found)
    stated = dict.fromkeys(options.renewal_types, Kind.RENEWAL) | dict.fromkeys(
        options.failure_types, Kind.FAILURE
    )
    if role not in found.names:
        if stated:
            raise found.missing("type", "--failure-type and --renewal-type need it.")
        evidence.cautions.append(
            "The log has no column of order types, so every row counts as a failure. If some are preventive "
            "work, the rates are too high: remove them, or give --column type=HEADER or, for a column "
            "that marks failures, --column failed=HEADER."
        )
        return [Kind.FAILURE] * len(found)
    types = one_spelling(found.texts(role))
    if role == "failed" and _is_ticked(found):
        types = [name or "no" for name in types]
    counts = Counter(filter(None, types))
    known = _KINDS | (_FLAGS if role == "failed" else {})
    kinds = {name: known.get(folded(name).removesuffix(" maintenance")) for name in counts}
    if options.failure_types:
        kinds = {name: Kind.OTHER if kind in (None, Kind.FAILURE) else kind for name, kind in kinds.items()}
    by_key = {folded(name): name for name in counts}
    for name, kind in stated.items():
        if folded(name) not in by_key:
            raise InputError(
                f"{evidence.source}: no order has the type {quoted(name)}. {suggestion(name, counts)}"
            )
        kinds[by_key[folded(name)]] = kind
    if both := set(map(folded, options.failure_types)) & set(map(folded, options.renewal_types)):
        raise InputError(f"{quoted(min(both))} is given as a failure type and as a renewal type. Keep one.")

    def types_of(kind: Kind | None) -> str:
        return listed(
            (f"{quoted(name)} ({counts[name]:,})" for name in sorted(kinds) if kinds[name] is kind), 10
        )

    if None in kinds.values():
        raise InputError(
            f"{evidence.source}, column {quoted(found.header(role))}: it is not known whether orders of type "
            f"{types_of(None)} are failures. Name every type that is with --failure-type, or give "
            f"--column {role}=none if all rows are."
        )
    meanings = {
        Kind.FAILURE: "Failures (--failure-type)",
        Kind.RENEWAL: "Planned renewals, which end a life without a failure (--renewal-type)",
        Kind.OTHER: "Other work, taken to leave a unit's age as it was",
    }
    evidence.notes += [
        f"{meaning}: {types_of(kind)}." for kind, meaning in meanings.items() if types_of(kind)
    ]
    return [kinds.get(name) for name in types]
