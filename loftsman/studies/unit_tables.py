"""What the studies that are built from a user's table share."""

import keyword
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.networks.naming import identifier, label
from loftsman.optim.quantities import Output
from loftsman.optim.study import MOST_VARIABLES
from loftsman.tables import Column, Table, read_table
from loftsman.tables.numerals import is_number

EXAMPLES = Path(__file__).with_name("examples")
INVENTED = "The table is an invented example. Name your own with --set table=FILE."


def variable_names(labels: Sequence[str], kind: str, source: str) -> dict[str, str]:
    """A name that limits can use, for each distinct label."""
    names: dict[str, str] = {}
    for text in dict.fromkeys(labels):
        name = identifier(text)
        name = f"{kind}_{name.strip('_')}" if name.startswith("_") or keyword.iskeyword(name) else name
        if twin := next((other for other, taken in names.items() if taken == name), None):
            raise InputError(f"{source}: '{twin}' and '{text}' differ only in spelling. Rename one.")
        names[text] = name
        if len(names) > MOST_VARIABLES:
            raise InputError(
                f"{source}: has more than {MOST_VARIABLES} of them, the limit of a study. Split it."
            )
    return names


@dataclass(frozen=True, eq=False)
class Options:
    """`rows` has, by a unit's variable, the row of each of its options. `figures` hold the numbers."""

    table: Table
    labels: dict[str, str]
    rows: dict[str, dict[str, int]]
    figures: dict[str, Array]
    outputs: list[Output]


def read_options(path: str | Path, unit: Column, option: Column, known: Sequence[Column] = ()) -> Options:
    """A row for each option of each unit. Further columns of numbers are figures too."""
    table = read_table(path, [unit, option, *known])
    further = [name for name in table.extra if _is_mostly_numbers(table.frame[name].dropna().tolist())]
    if further:
        table = read_table(path, [unit, option, *known, *map(Column, further)])
    figures, outputs = {}, list[Output]()
    for key in (*(column.name for column in known if column.name not in table.absent), *further):
        name, measure = _name_and_unit(table.headers[key])
        name = name if key in further else key
        if name in figures:
            raise InputError(f"{path}: two columns are both called '{name}'. Rename one.")
        figures[name] = table.frame[key].to_numpy(float)
        outputs.append(Output(name, unit=measure, meaning="Total of the chosen options", headline=True))
    names = variable_names(table.frame[unit.name].tolist(), unit.name, table.source)
    rows: dict[str, dict[str, int]] = {name: {} for name in names.values()}
    for row, (owner, choice) in enumerate(zip(table.frame[unit.name], table.frame[option.name], strict=True)):
        if rows[names[owner]].setdefault(choice, row) != row:
            raise InputError(f"{table.where(row, option.name)}: '{owner}' has '{choice}' twice. Rename one.")
    return Options(table, {name: text for text, name in names.items()}, rows, figures, outputs)


def _name_and_unit(header: str) -> tuple[str, str]:
    """What stands in square brackets is a unit, even one as unusual as kUSD."""
    if parts := re.fullmatch(r"(.+?)\s*\[(.+)\]", header):
        return identifier(parts[1]), parts[2]
    return label(header)[:2]


def _is_mostly_numbers(cells: list[Any]) -> bool:
    cells = [cell for cell in cells if cell != ""]
    return 2 * sum(map(is_number, cells)) > len(cells)


@dataclass(frozen=True, eq=False)
class LookUp:
    """The terms of a separable model with fixed figures. `figures` has a row for each option."""

    outputs: tuple[str, ...]
    options: dict[str, dict[str, int]]
    figures: dict[str, Array]

    def __call__(self, values: Mapping[str, Any]) -> dict[str, list[Array]]:
        chosen = [
            self.figures[unit][[positions[option] for option in values[unit].tolist()]]
            for unit, positions in self.options.items()
        ]
        return {name: [rows[:, column] for rows in chosen] for column, name in enumerate(self.outputs)}
