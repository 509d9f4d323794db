"""What a ship should carry for her tasks, and where."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from loftsman.app.portraits import added_to
from loftsman.app.targets import check_table_target
from loftsman.errors import InputError
from loftsman.knowledge import networks
from loftsman.knowledge.networks.past_projects import PROJECT_COLUMNS
from loftsman.knowledge.portrait import Portrait, read_experience
from loftsman.tables import write_table
from loftsman.tables.sources import TableSource, read_source

EXAMPLES = {
    name: Path(networks.__file__).with_name("examples") / file
    for name, file in (("example", "placement.toml"), ("example-projects", "projects.csv"))
}


@dataclass(frozen=True, eq=False)
class Outfit:
    """`table` has a row for each item, with `carried`, `allowed_zones`, `best_zone` and the `reason`."""

    table: pd.DataFrame
    notes: list[str]


def equip(
    source: TableSource,
    tasks: Sequence[str],
    *,
    importance: Mapping[str, float] | None = None,
    out: str | Path | None = None,
    portrait: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Outfit:
    """`source` is a portrait with a placement, or a table of past projects to learn one from.

    `portrait` has the placement added to it.
    """
    check_table_target(out, overwrite)
    is_example = isinstance(source, str) and source in EXAMPLES
    if is_example:
        source = EXAMPLES[str(source)]
    if isinstance(source, str | Path) and Path(source).suffix.lower() in (".toml", ".json"):
        placement, notes = read_experience(source).placement, []
        if placement is None:
            raise InputError(f"{source}: has no [placement]. Add one, or name a table of past projects.")
        if importance:
            raise InputError(f"--importance is for learning from past projects. Edit the tasks in {source}.")
    else:
        table = read_source(source, PROJECT_COLUMNS, encoding=encoding, decimal=decimal, sheet=sheet)
        placement, notes = networks.learn_placement(table, importance or {}), list(table.notes)
    decisions = placement.equip(tasks)
    if portrait is not None:
        added_to(Path(portrait), Portrait(placement=placement), overwrite)
    if out is not None:
        write_table(decisions, out)
    return Outfit(decisions, [*(["The example is invented."] if is_example else notes), *placement.summary()])
