"""From a table and the options of `lifetimes` to the evidence about each item."""

from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.studies.lifetimes.columns import find_columns, usual_unit
from loftsman.studies.lifetimes.evidence import Evidence, folded
from loftsman.studies.lifetimes.histories import read_log
from loftsman.studies.lifetimes.lives import holds_lives, read_lives
from loftsman.studies.lifetimes.orders import LogOptions
from loftsman.tables.sources import TableSource
from loftsman.tables.table import quoted


def read_evidence(table: TableSource | None, options: Mapping[str, Any]) -> Evidence:
    def words(name: str) -> tuple[str, ...]:
        return (options[name],) if isinstance(options[name], str) else tuple(options[name] or ())

    log = LogOptions(
        options["start"],
        options["end"],
        options["date_order"],
        options["machines"] and int(options["machines"]),
        options["per_machine"] or {},
        options["new_at_start"],
        words("failure_types"),
        words("renewal_types"),
    )
    for_logs = [name for name, value in vars(log).items() if value]
    unit = usual_unit(options["time_unit"] or "")
    if table is None:
        _refuse(for_logs, "no table is given")
        return Evidence("a stated shape and scale", unit)
    is_example = isinstance(table, str) and table == "example" and not Path(table).is_file()
    if is_example:
        table = str(files("loftsman.studies.lifetimes").joinpath("example_log.csv"))
    reading = {name: options[name] for name in ("encoding", "decimal", "sheet")}
    found = find_columns(table, options["columns"] or {}, **reading)
    if is_example:
        notes = ("The example log is invented.",)
        found = replace(found, table=replace(found.table, source="example", notes=notes))
    if holds_lives(found):
        evidence = read_lives(table, found, unit, **reading)
        _refuse(for_logs, f"{evidence.source} holds ready-made lives")
    elif unit not in ("", "day"):
        raise InputError(
            f"{found.table.source}: is a dated log, whose lives are in days. Leave out --time-unit."
        )
    else:
        evidence = read_log(found, log)
    evidence.roles = {found.header(role): role for role in found.names}
    if (name := options["item"]) is None:
        return evidence
    if "item" in found.names:
        return _only(evidence, name)
    items = [replace(item, name=name) for item in evidence.items]
    return replace(evidence, items=items, lives=evidence.lives.assign(item=name))


def _refuse(for_logs: list[str], because: str) -> None:
    if for_logs:
        flag = for_logs[0].replace("_", "-").replace("types", "type")
        raise InputError(f"--{flag} is for a log of dated work orders, and {because}. Leave it out.")


def _only(evidence: Evidence, name: str) -> Evidence:
    items = [item for item in evidence.items if folded(item.name) == folded(name)]
    if not items:
        hint = suggestion(name, (item.name for item in evidence.items))
        raise InputError(f"{evidence.source}: has no lives of the item {quoted(name)}. {hint}")
    lives = evidence.lives[evidence.lives["item"] == items[0].name].reset_index(drop=True)
    return replace(evidence, items=items, lives=lives)
