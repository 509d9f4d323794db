"""The commands `spares` and `lifetimes`, declared as studies are, so that the same form serves them."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from loftsman.app.lifetimes_fitting import lifetimes, read_evidence
from loftsman.app.spares_planning import read_fleet, spares
from loftsman.app.workbench.brief import Brief, Locate, parameter_from
from loftsman.errors import InputError
from loftsman.optim.quantities import Parameter
from loftsman.studies import lifetimes as lifetimes_package
from loftsman.studies.spares import parts
from loftsman.studies.spares.question import Question
from loftsman.tables import parse_number

_UNSET = "auto"  # a choice that leaves the option out
_LISTS = ("failure_types", "renewal_types")
_PAIRS = ("columns", "per_machine")


class Read(NamedTuple):
    """`roles` is by header, for a table whose columns are not asked for by name."""

    remarks: Sequence[str]
    roles: Mapping[str, str]


@dataclass(frozen=True)
class Planner:
    """`read` takes the command's options, reads its tables, and returns what it has to say of them."""

    summary: str
    parameters: Sequence[Parameter]
    command: Callable[..., object]
    read: Callable[[dict[str, Any]], Read]
    example: Path
    example_name: str
    example_options: Mapping[str, str]  # what the form starts with, so that the example runs as it is

    def options(self, brief: Brief, locate: Locate) -> dict[str, Any]:
        declared = inspect.signature(self.command).parameters
        options = {name: argument.default for name, argument in declared.items()}
        for name, text in brief.parameters.items():
            options[name] = _option(parameter_from(self.parameters, name, text, locate), options[name])
        return options | ({} if "table" in brief.parameters else {"table": self.example_name})

    def reworded(self, message: str) -> str:
        """With the form's names for the command's flags."""
        names = {parameter.name.replace("_", "-"): parameter.name for parameter in self.parameters}
        names |= {flag.removesuffix("s"): name for flag, name in names.items() if name in _LISTS + _PAIRS}
        message = re.sub(r"\bwith --", "under --", message)
        return re.sub(r"--([a-z-]+)", lambda found: names.get(found[1], found[0]), message)


def _option(parameter: Parameter, usual: Any) -> Any:
    name, value = parameter.name, parameter.value
    if value in (None, _UNSET):
        return usual
    if name not in _LISTS + _PAIRS:
        return value
    items = [item.strip() for item in value.split(";") if item.strip()]
    if name in _LISTS:
        return items
    pairs = {key.strip(): text.strip() for key, _, text in (item.rpartition("=") for item in items)}
    if "" in pairs:
        raise InputError(f"{name} is '{value}'. Write NAME=VALUE, with a semicolon before the next.")
    return pairs if name == "columns" else {key: parse_number(text, "-") for key, text in pairs.items()}


def _field(group: str, name: str, meaning: str, if_none: str = "not given", **more: Any) -> Parameter:
    return Parameter(name, more.pop("value", None), meaning=meaning, if_none=if_none, group=group, **more)


def _reading() -> list[Parameter]:
    field = partial(_field, "How the table is read")
    return [
        field("sheet", "The workbook's sheet, by name or number", "the one that fits"),
        field("decimal", "The decimal mark", "", value=_UNSET, choices=(_UNSET, ".", ",")),
        field("encoding", "The text encoding, such as cp1251", "told from the file"),
    ]


def _spares_parameters() -> list[Parameter]:
    fleet, goal = partial(_field, "Fleet"), partial(_field, "Goal: a budget or a target", min=0)
    supply, ships = (
        partial(_field, "Supply"),
        partial(_field, "Cost of waiting ships: all five or none", min=0),
    )
    columns = "item, per_machine, failures_per_year, turnaround_days, price"
    return [
        fleet("table", f"Parts list: {columns}", "an invented example", is_file=True),
        fleet("machines", "Like machines that the stock serves", "counted by a table below", min=1),
        fleet("rates", "Failure rates to use, such as those of a lifetimes run", "the list's", is_file=True),
        goal("budget", "Get the most for this money, in the currency of the prices"),
        goal("availability", "Reach this at least cost, as 0.98 or 98 %", unit="-", max=1),
        supply("repair_channels", "Repairs that can go on at once", "any number", min=1),
        supply("voyage_days", "No resupply for so long", "resupplied", unit="day", min=0),
        supply("sites", "A depot's sites: site, machines, shipping_days", "one site", is_file=True),
        supply("fleet", "Machine models: model, machines, output", "one model", is_file=True),
        supply("throughput", "With a table of models: reach this at least cost", min=0),
        supply("maximize", "What a budget buys", "", value=_UNSET, choices=(_UNSET, "throughput")),
        supply("simulate", "Check the plan by simulation", "", value=False),
        ships("ships_per_year", "Ships that call", unit="-"),
        ships("handling_days", "A ship's mean time at the berth if all machines work", unit="day"),
        ships("berths", "Ships handled at once"),
        ships("ship_day_cost", "Cost of a ship's day in port"),
        ships("holding_rate", "A spare's yearly cost as a share of its price", unit="-"),
        *_reading(),
    ]


def _read_spares(options: dict[str, Any]) -> Read:
    reads = read_fleet(**{name: options[name] for name in inspect.signature(read_fleet).parameters})
    Question(**{name: options[name] for name in inspect.signature(Question).parameters})
    return Read([note for read in reads if read for note in read.notes], {})


def _lifetimes_parameters() -> list[Parameter]:
    log, orders = partial(_field, "Log"), partial(_field, "What the orders mean")
    overhaul = partial(_field, "Overhauls: costs, hours or both", min=0)
    units = (_UNSET, "h", "day", "week", "month", "year")
    return [
        log("table", "Dated work orders, or lives with time and failed", "an invented example", is_file=True),
        log("start", "When the log began, as 2019-01-01", "its first order"),
        log("end", "When it ended", "its last order"),
        log("machines", "The fleet, with machines that had no order", "those in the log", min=1),
        log("item", "Fit only this item", "every item"),
        orders("per_machine", "Units on one machine, as Twistlock=8; Rope=2", "one of each"),
        orders("new_at_start", "Every unit was new when the log began", "", value=False),
        orders("failure_types", "Order types that are failures, as PM01; Breakdown", "the usual words"),
        orders("renewal_types", "Order types that renew a unit before it fails", "the usual words"),
        orders("columns", "Headers that are not recognised, as date=Reported", "found by name"),
        orders(
            "date_order", "The order within a date", "", value=_UNSET, choices=(_UNSET, "dmy", "mdy", "ymd")
        ),
        orders("time_unit", "The unit of ready-made lives", "", value=_UNSET, choices=units),
        orders("hours_per_year", "A unit's running hours in a year", "8760", unit="h", min=1, max=8784),
        overhaul("planned_cost", "Cost of an overhaul"),
        overhaul("unplanned_cost", "Whole cost of a failure"),
        overhaul("planned_hours", "Working hours lost to an overhaul", unit="h"),
        overhaul("unplanned_hours", "Working hours lost to a failure", unit="h"),
        overhaul("shape", "Take this Weibull shape as known", "fitted", unit="-"),
        *_reading(),
    ]


def _read_lifetimes(options: dict[str, Any]) -> Read:
    evidence = read_evidence(options["table"], options)
    counts = f"It gives {len(evidence.lives):,} lives, and {len(evidence.set_aside):,} rows are set aside."
    return Read([counts, *evidence.notes, *evidence.cautions], evidence.roles)


PLANNERS = {
    "spares": Planner(
        "The spare parts to stock, for a budget or a target availability",
        _spares_parameters(),
        spares,
        _read_spares,
        parts.EXAMPLE,
        parts.EXAMPLE_NAME,
        {"machines": "6", "budget": "250000"},
    ),
    "lifetimes": Planner(
        "Lives, failure rates and overhaul intervals from a maintenance log",
        _lifetimes_parameters(),
        lifetimes,
        _read_lifetimes,
        Path(lifetimes_package.__file__).with_name("example_log.csv"),
        "example",
        {},
    ),
}
