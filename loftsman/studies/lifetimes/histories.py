"""From work orders to lives: each place on a machine holds one unit after another.

A unit's age is unknown until its first failure or renewal in the log. That spell counts towards the rate but
is no life. The spell still running at the end is a life that has not failed.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.phrases import listed
from loftsman.models.reliability.weibull import Records
from loftsman.studies.lifetimes.columns import Found
from loftsman.studies.lifetimes.evidence import Evidence, ItemEvidence, alike, check_item_count, folded
from loftsman.studies.lifetimes.orders import Kind, Log, LogOptions, Order
from loftsman.studies.lifetimes.watch import DAY, Watch, watch_fleet
from loftsman.tables.table import quoted

_CLEAR_TREND = 3.0  # standard deviations
# Rows of one order that lie further apart are separate failures booked to a standing order.
_ONE_JOB = 7 * DAY


class _Life(NamedTuple):
    item: str
    machine: str
    position: str
    began: datetime
    ended: datetime
    failed: bool
    units: int = 1
    row: int | None = None


def read_log(found: Found, options: LogOptions) -> Evidence:
    log = Log(found, options)
    evidence = log.evidence
    watches, orders = watch_fleet(log, options)
    by_item: dict[str, list[Order]] = defaultdict(list)
    for order in orders:
        by_item[order.item].append(order)
    check_item_count(evidence.source, len(by_item))
    stated = _stated_units(options.per_machine, list(by_item))
    days = sum(watch.days for watch in watches.values())
    new = Counter(watch for watch in watches.values() if watch.from_new)
    from_new = 2 * sum(watch.days * count for watch, count in new.items()) > days
    all_lives, trends = [], []
    for name, own in sorted(by_item.items()):
        units, is_pooled = _units(log, own, stated.get(name))
        own = list(_without_repeats(log, own, watches, is_pooled))
        lives = [] if is_pooled else list(_lives(log, own, watches, new, name, units))
        failures = [order for order in own if order.kind is Kind.FAILURE]
        why = f"the log does not say which of a machine's {units} units failed (add a column 'position')"
        evidence.items.append(
            ItemEvidence(name, _records(lives), len(failures), units * days, units, from_new, why * is_pooled)
        )
        all_lives += lives
        if not from_new and abs(trend := _trend(failures, watches)) > _CLEAR_TREND:
            trends.append(f"{quoted(name)} ({'rising' if trend > 0 else 'falling'})")
    frame = pd.DataFrame(all_lives, columns=_Life._fields).rename(columns={"units": "count"})
    frame.insert(5, "time", _records(all_lives).time)
    evidence.lives = frame.astype({"row": "Int64"}).drop(
        columns=[] if "position" in found.names else "position"
    )
    evidence.cautions += alike("machine", (order.machine for order in log.orders)) + alike("item", by_item)
    _remark(log, options, trends)
    if any(order.kind is Kind.RENEWAL for order in orders):
        evidence.cautions.append(
            "The rates count failures only. Units for the planned renewals come on top of any stock "
            "that is worked out from them."
        )
    return evidence


def _stated_units(per_machine: Mapping[str, float], items: list[str]) -> dict[str, int]:
    by_key = {folded(name): name for name in items}
    for name in per_machine:
        if folded(name) not in by_key:
            raise InputError(
                f"--per-machine names {quoted(name)}, which has no failure or renewal in the log. "
                f"{suggestion(name, items)}"
            )
    return {by_key[folded(name)]: int(units) for name, units in per_machine.items()}


def _units(log: Log, orders: list[Order], stated: int | None) -> tuple[int, bool]:
    """The units of an item on one machine, and whether their orders cannot be told apart."""
    places = {(order.machine, order.position) for order in orders if order.position}
    named = len({position for _, position in places})
    most = max(Counter(machine for machine, _ in places).values(), default=0)
    source, item = log.evidence.source, quoted(orders[0].item)
    if stated is None and most < named == len(places):
        raise InputError(
            f"{source}: no two machines share a position of {item}, so the number on one machine is not "
            f"clear. Give --per-machine {item}=N."
        )
    if stated is not None and stated < most:
        raise InputError(
            f"--per-machine gives {stated} for {item}, but {source} shows {most} positions on one machine. "
            "Correct one of them."
        )
    units = stated or max(named, 1)
    return units, units > 1 and not all(order.position for order in orders)


def _without_repeats(
    log: Log, orders: list[Order], watches: dict[str, Watch], is_pooled: bool
) -> Iterator[Order]:
    seen: dict[tuple[object, ...], Order] = {}
    for order in orders:
        place, watch = (order.machine, order.position), watches[order.machine]
        # Two of several units may fail on one day, but then each has its own order.
        keys: list[tuple[object, ...]] = [(place, order.when, order.number if is_pooled else "")]
        keys += [(place, order.number)] if order.number else []
        if earlier := [
            seen[key].row for key in keys if key in seen and order.when - seen[key].when <= _ONE_JOB
        ]:
            log.set_aside(order.row, f"repeats row {log.row_number(earlier[0])}")
        elif watch.from_new and order.when == watch.start:
            log.set_aside(order.row, "falls at age 0")
        else:
            seen |= dict.fromkeys(keys, order)
            yield order


def _lives(
    log: Log, orders: list[Order], watches: dict[str, Watch], new: Counter[Watch], item: str, units: int
) -> Iterator[_Life]:
    places: dict[tuple[str, str], list[Order]] = defaultdict(list)
    for order in orders:
        places[order.machine, order.position if units > 1 else ""].append(order)
    untouched = Counter({watch: machines * units for watch, machines in new.items()})
    for (machine, position), history in sorted(places.items()):
        watch = watches[machine]
        untouched[watch] -= 1
        began = watch.start if watch.from_new else None
        for order in history:
            if began is not None and order.when > began:
                failed = order.kind is Kind.FAILURE
                yield _Life(item, machine, position, began, order.when, failed, row=log.row_number(order.row))
            began = order.when
        if began is not None and watch.end > began:
            yield _Life(item, machine, position, began, watch.end, False)
    for watch, count in (+untouched).items():
        yield _Life(item, "", "", watch.start, watch.end, False, count)


def _records(lives: list[_Life]) -> Records:
    return Records(
        np.array([(life.ended - life.began) / DAY for life in lives], dtype=float),
        np.array([life.failed for life in lives], dtype=bool),
        np.array([life.units for life in lives], dtype=int),
        np.zeros(len(lives)),
    )


def _trend(failures: list[Order], watches: dict[str, Watch]) -> float:
    """Laplace's test (Cox and Lewis, 1966, from memory): how far failures lean to the end of their watch."""
    shares = [(o.when - watches[o.machine].start) / DAY / watches[o.machine].days - 0.5 for o in failures]
    return sum(shares) * math.sqrt(12 / max(len(shares), 1))


def _remark(log: Log, options: LogOptions, trends: list[str]) -> None:
    evidence, lives = log.evidence, log.evidence.lives
    evidence.notes.append(
        "Lives are calendar days, with idle time and repairs in them. "
        + (
            "Every unit was new at the start."
            if options.new_at_start
            else "A unit's age is unknown until its first failure or renewal, so that spell counts towards "
            "the rate but is no life (--new-at-start makes it one)."
        )
    )
    if "item" in log.found.names:
        several = [
            f"{item.per_machine} of {quoted(item.name)}" for item in evidence.items if item.per_machine != 1
        ]
        evidence.notes.append(
            f"Every machine is taken to carry {listed(several) + ', and ' if several else ''}one unit of "
            f"each {'other ' if several else ''}item. If it carries more, the rate of one unit is too high: "
            "give --per-machine ITEM=N."
        )
    else:
        evidence.cautions.append(
            "The log names no parts, so the fit is of the times between a machine's failures. Those are "
            "lives only if each repair makes it as good as new. Add a column 'item' for a fit of each part."
        )
    if any(folded(text) not in ("", "0", "1", "1.0") for text in set(log.found.texts("quantity"))):
        evidence.cautions.append(
            f"Column {quoted(log.found.header('quantity'))} is not used: an order counts as one failure. If "
            "it stands for several, the rates are too low: give each a row, with its position."
        )
    if brief := int((lives.failed & (lives.time < 1)).sum()):
        evidence.cautions.append(
            f"{brief:,} failure(s) came within a day of the order before. If they are second reports of one "
            "fault, remove them: they lower the shape. The lives list their rows."
        )
    if trends:
        evidence.cautions.append(
            f"Failures do not come at a steady pace over the log: {listed(trends)}. Its average may not "
            "hold now, and a repair may not renew. Try a later --start."
        )
