"""Finding the columns of either kind of table. An export has several for one role, so they are ranked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.phrases import listed
from loftsman.studies.lifetimes.evidence import folded
from loftsman.tables import Column, Table, units
from loftsman.tables.sources import TableSource, read_source
from loftsman.tables.table import quoted

# The better header comes first.
_HEADERS = {
    "date": "failure date, date of failure, faildate, failed on, malfunction start date, malfunct start, "
    "malfunction start, malf start, breakdown date, date, reportdate, reported date, date reported, "
    "reported, reported on, date raised, raised, raised on, notification date, notif date, event date, "
    "timestamp, datetime, actstart, actual start, start date, basic start date, bas start date, order date, "
    "created on, date created, created, дата отказа, дата",
    "machine": "machine, equipment, assetnum, asset, machine id, equipment id, equipment number, "
    "equipment no, asset id, asset number, asset no, crane, vehicle, unit, unit id, tag, functional "
    "location, functional loc, оборудование",
    "item": "item, part, component, itemnum, object part, part name, spare part, part number, part no, "
    "material, assembly, деталь, узел",
    "position": "position, slot",
    "type": "order type, worktype, work order type, wo type, maintenance type, notification type, "
    "notifictn type, job type, event type, type, event, kind, вид работ",
    "status": "status, system status, order status, state",
    "order": "order, wonum, work order, work order number, wo number, wo no, order number, order no, wo, "
    "notification",
    "quantity": "quantity, qty",
    "failed": "failed, failure, is failure, отказ",
    "censored": "censored, suspended, suspension, right censored, survived",
    "count": "count, number of units, frequency, freq, quantity, qty, units, n, number",
    "entry_age": "entry age, age at entry, entry",
}
_SPELLINGS = {role: headers.split(", ") for role, headers in _HEADERS.items()}
ROLES = ("time", *_HEADERS)
_LIFE_WORDS = frozenset(
    {"time", "times", "life", "lives", "lifetime", "age", "ttf", "tbf", "duration", "runtime", "наработка"}
    | {"to", "at", "in", "failure", "operating", "running", "run", "service"}
)
_UNITS = ("min", "h", "day", "week", "month", "year", "cycles", "km")
_UNIT_OF = {spelling: unit for unit in _UNITS for spelling in units.spellings(unit)} | {"y": "year"}
_BRACKETS = re.compile(r"(.+?) ?[\[(](.*)[\])]")


@dataclass(frozen=True)
class Found:
    """A table read as text. `names` gives the column of its frame for each role that has one."""

    table: Table
    names: dict[str, str]
    chosen: frozenset[str]

    def texts(self, role: str) -> list[str | None]:
        return self.table.frame[self.names[role]].tolist() if role in self.names else [None] * len(self)

    def header(self, role: str) -> str:
        return self.table.headers[self.names[role]]

    def where(self, row: int, role: str) -> str:
        return self.table.where(row, self.names[role])

    def missing(self, role: str, advice: str) -> InputError:
        headers = listed(map(quoted, self.table.headers.values()), 15)
        return InputError(
            f"{self.table.source}: there is no column '{role}' among {headers}. {advice} "
            f"If it has another header, give --column {role}=HEADER."
        )

    def __len__(self) -> int:
        return len(self.table.frame)


def usual_unit(text: str) -> str:
    return _UNIT_OF.get(text.strip(" .").casefold(), text.strip())


def name_and_unit(header: str) -> tuple[str, str]:
    """
    >>> name_and_unit("Life (hours)"), name_and_unit("age_days"), name_and_unit("time")
    (('Life', 'h'), ('age_days', 'day'), ('time', ''))
    """
    if parts := _BRACKETS.fullmatch(header):
        return parts[1], usual_unit(parts[2])
    return header, next((_UNIT_OF[word] for word in _words(header) if word in _UNIT_OF), "")


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold())


def find_columns(source: TableSource, chosen: Mapping[str, str], **reading: Any) -> Found:
    for role in chosen:
        if role not in ROLES:
            raise InputError(f"--column names the role {quoted(role)}. {suggestion(role, ROLES)}")
    spellings = _SPELLINGS | {role: [] if folded(name) == "none" else [name] for role, name in chosen.items()}
    # The lives stay undeclared, because a column of text would lose a unit that is written under its header.
    lives = spellings.pop("time", None)
    by_key = {_key(name): name for names in spellings.values() for name in names}
    wanted = [
        Column(name, "text", required=False, allow_blank=True, is_suggested=False) for name in by_key.values()
    ]
    table = read_source(source, wanted, **reading)
    declared = {_key(name): name for name in table.frame if name not in table.extra}
    names = {}
    for role, options in spellings.items():
        if present := [declared[_key(name)] for name in options if _key(name) in declared]:
            names[role] = present[0]
    if found := _life_columns(table, lives):
        names["time"] = found[0]
    for role, name in chosen.items():
        if role not in names and folded(name) != "none":
            hint = suggestion(name, table.headers.values())
            raise InputError(f"{table.source}: has no column {quoted(name)} for --column {role}. {hint}")
    if len(found) > 1 and "date" not in names and _key(name_and_unit(found[0])[0]) != "time":
        raise InputError(
            f"{table.source}: the lives could be in {' or '.join(map(quoted, found[:2]))}. "
            "Choose with --column time=HEADER."
        )
    return Found(table, names, frozenset(role for role in chosen if role in names))


def _key(name: str) -> str:
    return "".join(_words(name))


def _life_columns(table: Table, chosen: list[str] | None) -> list[str]:
    stems = {name: name_and_unit(table.headers[name])[0] for name in table.extra}
    if chosen is not None:
        keys = set(map(_key, chosen))
        return [name for name, stem in stems.items() if keys & {_key(stem), _key(name)}][:1]
    known = _LIFE_WORDS | _UNIT_OF.keys()
    found = [name for name, stem in stems.items() if _words(stem) and known.issuperset(_words(stem))]
    return sorted(found, key=lambda name: _key(stems[name]) != "time")
