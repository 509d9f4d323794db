"""When each machine of a log was watched. A rate is only as good as this."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise

from loftsman.errors import InputError
from loftsman.knowledge.phrases import listed
from loftsman.studies.lifetimes.orders import Kind, Log, LogOptions, Order
from loftsman.tables.dates import read_dates
from loftsman.tables.table import quoted

DAY = timedelta(days=1)
# A silence that evenly scattered orders would leave less often than this is remarked on.
_UNLIKELY = 0.001


@dataclass(frozen=True)
class Watch:
    start: datetime
    end: datetime
    from_new: bool

    @property
    def days(self) -> float:
        return (self.end - self.start) / DAY


def watch_fleet(log: Log, options: LogOptions) -> tuple[dict[str, Watch], list[Order]]:
    """The watch on each machine, and the failures and renewals within it."""
    whole = _period(log, options)
    histories: dict[str, list[Order]] = defaultdict(list)
    for order in log.orders:
        histories[order.machine].append(order)
    watches, kept, silent = {}, [], []
    for machine, orders in sorted(histories.items()):
        came = min((order.when for order in orders if order.kind is Kind.COMMISSIONED), default=None)
        left = max((order.when for order in orders if order.kind is Kind.RETIRED), default=whole.end)
        from_new = whole.from_new if came is None else came >= whole.start
        watch = Watch(max(came or whole.start, whole.start), min(left, whole.end), from_new)
        work = [order for order in orders if order.kind not in (Kind.COMMISSIONED, Kind.RETIRED)]
        for order in work:
            if order.kind is Kind.OTHER:
                continue
            if watch.start <= order.when <= watch.end and watch.days > 0:
                kept.append(order)
            else:
                log.set_aside(order.row, "is outside the time watched")
        if watch.days > 0:
            watches[machine] = watch
            if _is_oddly_silent(watch, work, len(histories)):
                silent.append(quoted(machine))
    if silent:
        log.evidence.cautions.append(
            f"The log is silent on {listed(silent)} for an unlikely time at its start or end. If a machine "
            "was not in service then, the rates are too low and the lives too long: correct --start and "
            "--end, or add an order of the type 'commissioned' or 'retired'."
        )
    return watches | _unseen(log, options, whole, len(watches)), sorted(kept)


def _is_oddly_silent(watch: Watch, orders: list[Order], machines: int) -> bool:
    days = sorted({(o.when - watch.start) // DAY for o in orders if watch.start <= o.when <= watch.end})
    if not days:
        return False
    silence = max(days[0], watch.days - days[-1] - 1) / watch.days
    return silence > 0.1 and 2 * machines * (1 - silence) ** len(days) < 10 * _UNLIKELY


def _unseen(log: Log, options: LogOptions, whole: Watch, seen: int) -> dict[str, Watch]:
    if options.machines is None:
        log.evidence.notes.append(
            f"The fleet is taken to be the {seen:,} machine(s) in the log. If others had no order, the rates "
            "are too high: give --machines."
        )
        return {}
    if options.machines < seen:
        raise InputError(
            f"--machines is {options.machines}, but {log.evidence.source} names {seen:,}. Count every "
            "machine that was watched, or correct the names in the log."
        )
    log.evidence.notes.append(f"The fleet is {options.machines:,} machine(s), {seen:,} of them in the log.")
    return {f"(without orders, {number + 1})": whole for number in range(options.machines - seen)}


def _period(log: Log, options: LogOptions) -> Watch:
    start, end = _stated(options.start, "--start", options), _stated(options.end, "--end", options)
    if options.new_at_start and start is None:
        raise InputError("--new-at-start needs the day on which the units were new. Give --start too.")
    # A machine may have been commissioned long before anyone kept this log.
    orders = [
        order
        for order in log.orders
        if order.kind is not Kind.COMMISSIONED
        and (start is None or order.when >= start)
        and (end is None or order.when.date() <= end.date())
    ]
    if not orders:
        within = " between --start and --end" if start or end else ""
        raise InputError(f"{log.evidence.source}: has no usable order{within}. Check the dates and machines.")
    _check_strays(log, orders, start is None, end is None)
    whole = Watch(start or orders[0].when, max(end or orders[-1].when, orders[-1].when), options.new_at_start)
    if whole.days <= 0:
        raise InputError(
            f"{log.evidence.source}: all its orders are of one moment, so it shows no life. Give a longer "
            "log."
        )
    log.evidence.notes.append(
        f"The machines are taken to be in service from {whole.start:%Y-%m-%d} "
        f"({'--start' if start else 'the first order; --start changes it'}) to {whole.end:%Y-%m-%d} "
        f"({'--end' if end else 'the last order; --end changes it'})."
    )
    # A period that begins and ends with an order is short by about one gap at each end.
    if (guessed := (start is None) + (end is None)) and guessed > 0.05 * len(orders):
        log.evidence.cautions.append(
            f"The first and last of only {len(orders)} orders say little of how long the log was kept, and "
            "make the rates too high. Give --start and --end."
        )
    if end is None and whole.end > datetime.now() + DAY:
        log.evidence.cautions.append(
            "The last order lies in the future, and the time until then counts as work without a failure. "
            "Give --end."
        )
    return whole


def _check_strays(log: Log, orders: list[Order], open_start: bool, open_end: bool) -> None:
    """One mistyped year would add its distance to the service of every machine."""
    span, few = orders[-1].when - orders[0].when, max(len(orders) // 20, 1)
    between = len({order.when.date() for order in orders}) - 2
    for before, (earlier, later) in enumerate(pairwise(orders), 1):
        share = (later.when - earlier.when) / span if span else 0
        if share < 0.1 or later.when - earlier.when < 90 * DAY or (1 - share) ** between > _UNLIKELY / 100:
            continue
        for is_stray, order, flag in (
            (open_start and before <= few, earlier, "--start"),
            (open_end and len(orders) - before <= few, later, "--end"),
        ):
            if is_stray:
                raise InputError(
                    f"{log.found.where(order.row, 'date')}: {order.when:%Y-%m-%d} lies "
                    f"{(later.when - earlier.when).days:,} days from the rest of the log, and would stretch "
                    f"the time watched. Correct it, or give {flag}."
                )


def _stated(value: str | date | None, flag: str, options: LogOptions) -> datetime | None:
    if value is None:
        return None
    (when,) = read_dates([str(value)], options.date_order, lambda _: flag, [])
    if when is None:
        raise InputError(f"{flag}: {quoted(str(value))} is no date. Write it like 2024-03-31.")
    return when
