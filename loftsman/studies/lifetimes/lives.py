"""A table of ready-made lives."""

from typing import Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.reliability.weibull import Records
from loftsman.studies.lifetimes.columns import Found, name_and_unit, usual_unit
from loftsman.studies.lifetimes.evidence import (
    WHOLE,
    Evidence,
    ItemEvidence,
    alike,
    check_item_count,
    folded,
    one_spelling,
)
from loftsman.tables import Column, Table
from loftsman.tables.choices import match_text
from loftsman.tables.sources import TableSource, read_source
from loftsman.tables.table import quoted
from loftsman.tables.units import is_unit

SHORTEST, LONGEST, MOST_COUNT = 1e-12, 1e15, 10**9
_FLAGS = ("failed", "censored", "status", "type")
_ENDINGS = dict.fromkeys(("f", "failed", "failure", "fail", "broken"), True) | dict.fromkeys(
    ("s", "c", "suspended", "suspension", "censored", "right censored", "running", "working", "survived"),
    False,
)


def holds_lives(found: Found) -> bool:
    """A log may have a column of hours too, and those are no lives."""
    if "date" not in found.names or "time" in found.chosen:
        return True
    has_endings = {"failed", "censored"} & found.names.keys() or any(
        all(folded(text) in _ENDINGS for text in set(found.texts(role))) for role in ("status", "type")
    )
    if "date" in found.chosen or "time" not in found.names or not has_endings:
        return False
    if "machine" not in found.names:
        return True
    raise InputError(
        f"{found.table.source}: may hold lives or dated work orders. Give --column "
        f"time={quoted(found.header('time'))} for lives, or --column date={quoted(found.header('date'))}."
    )


def read_lives(source: TableSource, found: Found, time_unit: str | None, **reading: Any) -> Evidence:
    if "time" not in found.names:
        role = "date" if "machine" in found.names and "failed" not in found.names else "time"
        raise found.missing(role, "Lives need 'time' and 'failed'; work orders need 'date' and 'machine'.")
    unit = _unit(found, time_unit)
    failed = _failed(found)
    table, numbers = _numbers(source, found, unit, reading)
    time, entry = numbers["time"], numbers.get("entry_age", np.zeros(len(found)))
    count = numbers.get("count", np.ones(len(found), dtype=int))
    for role, wrong, problem in (
        ("time", time < 0, "is negative. A life runs from fitting to failure: check the dates it came from"),
        ("time", failed & (time == 0), "is a failure at age 0, which no Weibull life has. Give its true age, "
         "or remove a unit that never worked"),
        ("time", (time > LONGEST) | ((time > 0) & (time < SHORTEST)), "is out of range. Use another unit"),
        ("count", (count < 0) | (count > MOST_COUNT), f"is no number of units. Give 0 to {MOST_COUNT:,}"),
        ("entry_age", (entry < 0) | (entry > time) | (failed & (entry == time)),
         "must be 0 or more, and less than the age at the end. Correct it"),
    ):  # fmt: skip
        for row in np.flatnonzero(wrong)[:1].tolist():
            raise InputError(f"{found.where(row, role)}: {numbers[role][row]:g} {problem}.")
    items = np.array(one_spelling(found.texts("item")) if "item" in found.names else [WHOLE] * len(found))
    for row in np.flatnonzero(items == "")[:1].tolist():
        raise InputError(f"{found.where(row, 'item')}: is blank. Name the item, or give --column item=none.")

    evidence = Evidence(table.source, unit, notes=list(table.notes))
    used = (count > 0) & (time > entry)
    for row in np.flatnonzero(~used).tolist():
        reason = "was watched for no time" if count[row] else "counts no units"
        evidence.set_aside.append((table.row_numbers[row], reason, f"time {time[row]:g}, count {count[row]}"))
    frame = pd.DataFrame({"item": items, "time": time, "failed": failed, "count": count, "entry_age": entry})
    frame = frame[used].reset_index(drop=True)
    check_item_count(table.source, frame["item"].nunique())
    for name, rows in frame.groupby("item"):
        records = Records(*(rows[key].to_numpy() for key in ("time", "failed", "count", "entry_age")))
        evidence.items.append(ItemEvidence(str(name), records, records.failures, records.exposure))
    evidence.lives = frame if entry.any() else frame.drop(columns="entry_age")
    _remark(evidence, found, failed)
    return evidence


def _remark(evidence: Evidence, found: Found, failed: Array) -> None:
    roles = [role for role in ("time", _flag(found), "count", "entry_age", "item") if role in found.names]
    evidence.notes.append(
        f"Columns: {', '.join(f'{role} is {quoted(found.header(role))}' for role in roles)}."
    )
    if unused := [found.table.headers[n] for n in found.table.frame if n not in map(found.names.get, roles)]:
        evidence.notes[-1] += f" Not used: {', '.join(map(quoted, unused[:10]))}."
    evidence.cautions += alike("item", (item.name for item in evidence.items))
    if failed.all():
        evidence.cautions.append(
            "Every life ends in a failure. If other units are still working, add them with failed = 0: "
            "without them the lives come out too short."
        )


def _unit(found: Found, stated: str | None) -> str:
    in_header, unit = name_and_unit(found.header("time"))[1], usual_unit(stated or "")
    if in_header and unit and in_header != unit:
        raise InputError(
            f"{found.table.source}: column {quoted(found.header('time'))} is in {in_header}, but --time-unit "
            f"says {unit}. Leave the option out, or correct the header."
        )
    return in_header or unit


def _numbers(
    source: TableSource, found: Found, unit: str, reading: dict[str, Any]
) -> tuple[Table, dict[str, Array]]:
    """Read again, now that the columns of numbers and their unit are known."""
    columns = {
        role: Column(name_and_unit(found.header(role))[0], "integer")
        if role == "count"
        else Column(name_and_unit(found.header(role))[0], unit=unit if is_unit(unit) else "")
        for role in ("time", "count", "entry_age")
        if role in found.names
    }
    if "entry_age" in columns and name_and_unit(found.header("entry_age"))[1] not in ("", unit):
        raise InputError(f"{found.where(0, 'entry_age')}: is not in the unit of the lives. Use one unit.")
    flag = Column(found.names[_flag(found)], "text")
    table = read_source(source, [*columns.values(), flag], **reading)
    if list(table.row_numbers) != list(found.table.row_numbers):
        raise InputError(
            f"{table.source}: it is not clear which rows are data. Keep only the header and the lives."
        )
    return table, {role: table.frame[column.name].to_numpy() for role, column in columns.items()}


def _flag(found: Found) -> str:
    for role in sorted(_FLAGS, key=lambda role: role not in found.chosen):
        if role in found.names:
            return role
    raise found.missing("failed", "Add it, with 1 for a failure and 0 for a unit still working at that age.")


def _failed(found: Found) -> Array:
    role = _flag(found)
    texts = found.texts(role)
    meanings = {}
    for text in dict.fromkeys(texts):
        truth = match_text(text or "", (False, True))
        if folded(text) in _ENDINGS:
            meanings[text] = _ENDINGS[folded(text)]
        elif truth is None:
            raise InputError(
                f"{found.where(texts.index(text), role)}: {quoted(text) if text else 'a blank'} does not say "
                "whether the unit failed. Write 1 or 0 in a column 'failed', or F or S."
            )
        elif role in ("failed", "censored") or folded(found.header(role)) == "event":
            meanings[text] = truth != (role == "censored")
        else:
            # Statistics packages disagree on whether a status of 1 is a failure.
            header = quoted(found.header(role))
            raise InputError(
                f"{found.where(texts.index(text), role)}: {quoted(text or '')} may mean failed or working. "
                f"Give --column failed={header} if 1 is a failure, or --column censored={header}."
            )
    return np.array([meanings[text] for text in texts])
