"""Which machines, berths or yard areas to upgrade: one option for each, under budgets.

The problem is that of Alekhin and Vauchsky, Marine Intellectual Technologies, 2021, no. 4 (54), vol. 2, read
second-hand. Their pruning alone leaves plans that break the limits, so it is solved exactly here.
"""

from collections.abc import Sequence, Set

import numpy as np

from loftsman.optim.quantities import Choice, Parameter
from loftsman.optim.separable import Separable
from loftsman.optim.study import MOST_OBJECTIVES, Search, Study
from loftsman.rules.rule import Rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import NO_LIMIT, by_name, optional, table_file
from loftsman.studies.unit_tables import (
    EXAMPLES,
    INVENTED,
    LookUp,
    read_options,
)
from loftsman.tables import Column

_EXAMPLE = EXAMPLES / "renewal.csv"
_UNIT = Column("unit", "text", synonyms=("area", "machine", "berth", "asset"))
_OPTION = Column("option", "text", synonyms=("choice", "upgrade", "variant"))
_INVESTMENT = Column("investment", synonyms=("cost", "price", "capex"))
_LESS_IS_BETTER = ("investment", "duration", "labour", "labor", "running_cost", "downtime", "co2")


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    read = read_options(given["table"] or _EXAMPLE, _UNIT, _OPTION, [_INVESTMENT])
    figures = np.column_stack(list(read.figures.values()))
    model = Separable(LookUp(tuple(read.figures), read.rows, dict.fromkeys(read.rows, figures)))
    sought = [name for name in read.figures if name in _LESS_IS_BETTER][:MOST_OBJECTIVES]
    remarks = list(read.table.notes) if given["table"] else [INVENTED]
    if others := [name for name in read.figures if name not in sought]:
        remarks.append(
            f"These totals count only if you name them as objectives or limits: {', '.join(others)}."
        )
    budget = Rule("budget", "investment <= budget", meaning="Most that may be invested.")
    return Study(
        "renewal",
        title="Renewal plan",
        model=model,
        vectorized=True,
        variables=[
            Choice(name, list(rows), meaning=f"Option for {read.labels[name]}")
            for name, rows in read.rows.items()
        ],
        parameters=parameters,
        outputs=read.outputs,
        built_in=True,
        minimize=sought,
        constraints=[] if given["budget"] is None else [budget],
        solve_exactly=model.solve,
        notes=["Every figure adds up over the units, as durations do only along a critical path."],
        remarks=remarks,
        search=Search(evaluations=20_000),
    )


BLUEPRINT = Blueprint(
    parameters=[
        table_file("table", "A row for each option of each unit, with its investment and other figures"),
        optional("budget", "", 0, 1e15, "Greatest total investment", NO_LIMIT),
    ],
    build=_build,
    table=_EXAMPLE,
)
