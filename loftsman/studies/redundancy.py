"""Redundancy allocation: which components to put in parallel in each of several subsystems in series.

The problem is that of Fyffe, Hines and Lee (1968), with the mixing of types of Coit and Smith (1996). Both
were checked second-hand.
"""

import math
from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter
from loftsman.optim.separable import Separable
from loftsman.optim.study import Search, Study
from loftsman.rules.reliability import reliability_rule
from loftsman.rules.rule import Rule
from loftsman.studies import unit_tables
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import NO_LIMIT, by_name, one_of, optional, table_file
from loftsman.studies.table_checks import check_column
from loftsman.studies.unit_tables import LookUp, Options
from loftsman.tables import Column

_EXAMPLE = unit_tables.EXAMPLES / "redundancy.csv"
_SUBSYSTEM = Column("subsystem", "text", synonyms=("unit", "stage"))
_COMPONENT = Column("choice", "text", synonyms=("component", "option", "type"))
_FIGURES = [
    Column("reliability", unit="-"),
    Column("cost", synonyms=("price",)),
    Column("weight", synonyms=("mass",), required=False),
]
_MOST_MIXES, _MOST_MIXES_IN_ALL = 10_000, 100_000


def _mixes(read: Options, most: int, may_mix: bool) -> dict[str, list[tuple[str, ...]]]:
    counts = [
        math.comb(len(rows) + most, most) - 1 if may_mix else len(rows) * most for rows in read.rows.values()
    ]
    if max(counts) > _MOST_MIXES or sum(counts) > _MOST_MIXES_IN_ALL:
        raise InputError(
            f"{read.table.source}: gives {sum(counts):,} mixes; the limit is {_MOST_MIXES:,} in a subsystem "
            f"and {_MOST_MIXES_IN_ALL:,} in all. Lower most_components, or set mixing = false."
        )
    sizes = range(1, most + 1)
    return {
        name: [mix for size in sizes for mix in combinations_with_replacement(rows, size)]
        if may_mix
        else [(component,) * size for size in sizes for component in rows]
        for name, rows in read.rows.items()
    }


def _figures(read: Options, rows: dict[str, int], mixes: list[tuple[str, ...]]) -> Array:
    """A row for each mix: the logarithm of its reliability, then its totals."""
    counts, own = (
        np.array([[mix.count(component) for component in rows] for mix in mixes]),
        list(rows.values()),
    )
    failure = ((1 - read.figures["reliability"][own]) ** counts).prod(axis=1)
    totals = [counts @ column[own] for name, column in read.figures.items() if name != "reliability"]
    return np.column_stack([np.log1p(-failure), *totals])


def _rules(given: dict[str, float | None], read: Options) -> list[Rule]:
    if given["max_weight"] is not None and "weight" not in read.figures:
        raise InputError(f"max_weight is set, but {read.table.source} has no column 'weight'. Add it.")
    rules = {
        "required_reliability": reliability_rule("mission_reliability", "required_reliability"),
        "max_cost": Rule("max_cost", "cost <= max_cost", meaning="Most that the components may cost."),
        "max_weight": Rule("max_weight", "weight <= max_weight", meaning="Most that they may weigh."),
    }
    return [rule for name, rule in rules.items() if given[name] is not None]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    read = unit_tables.read_options(given["table"] or _EXAMPLE, _SUBSYSTEM, _COMPONENT, _FIGURES)
    reliability = read.figures["reliability"]
    is_chance = (reliability > 1e-9) & (reliability <= 1)
    check_column(
        read.table, "reliability", is_chance, "Give a chance above 0 and up to 1, or write it as 95%."
    )
    for name in read.figures.keys() & {"cost", "weight"}:
        check_column(read.table, name, read.figures[name] >= 0, "Give 0 or more.")
    mixes = _mixes(read, given["most_components"], given["mixing"])
    options = {name: {" + ".join(mix): row for row, mix in enumerate(found)} for name, found in mixes.items()}
    figures = {name: _figures(read, read.rows[name], found) for name, found in mixes.items()}
    model = Separable(LookUp(tuple(read.figures), options, figures), frozenset({"reliability"}))
    has_budget, has_target = given["max_cost"] is not None, given["required_reliability"] is not None
    return Study(
        "redundancy",
        title="Redundancy allocation",
        model=model,
        vectorized=True,
        variables=[
            Choice(name, list(found), meaning="Components in parallel") for name, found in options.items()
        ],
        parameters=parameters,
        outputs=[
            replace(read.outputs[0], unit="-", meaning="Chance that every subsystem lasts"),
            *read.outputs[1:],
        ],
        built_in=True,
        minimize=["cost"] if has_target or not has_budget else [],
        maximize=[] if has_target else ["reliability"],
        constraints=_rules(given, read),
        solve_exactly=model.solve,
        notes=["All components run, and fail independently. A common cause would undo much of the gain."],
        remarks=read.table.notes if given["table"] else [unit_tables.INVENTED],
        search=Search(evaluations=20_000),
    )


BLUEPRINT = Blueprint(
    parameters=[
        table_file("table", "A row for each choice of each subsystem, with its reliability and cost"),
        optional("max_cost", "", 0, 1e15, "Budget; the most reliable system within it is sought", NO_LIMIT),
        optional("max_weight", "", 0, 1e15, "Greatest total weight", NO_LIMIT),
        optional(
            "required_reliability",
            "-",
            0,
            1,
            "Target; the cheapest system that reaches it is sought",
            NO_LIMIT,
        ),
        one_of("most_components", 8, range(1, 13), "Most components in parallel in one subsystem", "-"),
        Parameter("mixing", True, meaning="Whether one subsystem may hold components of different types"),
    ],
    build=_build,
    table=_EXAMPLE,
)
