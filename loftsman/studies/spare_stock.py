"""The stock of one fleet's spares as a study, for the store, other objectives and limits, and pymoo.

It is the plainest model of the command `spares`: one site, and unlimited repair.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.models.reliability.backorders import DAYS_PER_YEAR, availability_loss, periodic_backorders
from loftsman.optim.quantities import Integer, Output, Parameter
from loftsman.optim.separable import Separable
from loftsman.optim.study import Search, Study
from loftsman.rules.reliability import reliability_rule
from loftsman.studies import unit_tables
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import NO_LIMIT, by_name, optional, table_file
from loftsman.studies.spares.parts import EXAMPLE, Parts, read_parts
from loftsman.studies.table_checks import check_column

_LEAST_SHORTAGE = 1e-6  # the chance of one at the largest stock that is considered
_GREATEST_LOSS = 50.0  # an availability of e^-50 is none, and can still be added up
_MOST_STOCK = 2_000


@dataclass(frozen=True, eq=False)
class _Terms:
    parts: Parts
    names: list[str]

    def __call__(self, values: Mapping[str, Any]) -> dict[str, list[Array]]:
        parts, machines = self.parts, values["machines"]
        daily = _daily_demand(parts, machines) * values["failure_factor"]
        terms: dict[str, list[Array]] = {"spares_cost": [], "availability": [], "backorders": []}
        for row, name in enumerate(self.names):
            stock, pipeline = (
                values[name],
                daily[row] * parts.turnaround_days[row] * values["turnaround_factor"],
            )
            backorders = periodic_backorders(pipeline, daily[row] * parts.review_days[row], stock)
            loss = availability_loss(backorders, machines, parts.per_machine[row])
            terms["spares_cost"].append(np.maximum(stock - parts.on_hand[row], 0) * parts.price[row])
            terms["availability"].append(-np.minimum(loss, _GREATEST_LOSS))
            terms["backorders"].append(backorders)
        return terms


def _daily_demand(parts: Parts, machines: float) -> Array:
    return machines * parts.per_machine * parts.failures_per_year / DAYS_PER_YEAR


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    from scipy.stats import poisson

    given = by_name(parameters)
    parts = read_parts(given["table"] or EXAMPLE)
    names = unit_tables.variable_names(parts.item.tolist(), "item", parts.table.source)
    days = parts.turnaround_days * given["turnaround_factor"] + parts.review_days
    most = poisson.isf(
        _LEAST_SHORTAGE, _daily_demand(parts, given["machines"]) * given["failure_factor"] * days
    )
    most = np.maximum(np.nan_to_num(most), parts.on_hand)
    way_out = f"It would need over {_MOST_STOCK:,} spares. Plan it with: loftsman spares"
    check_column(parts.table, "failures_per_year", most - parts.on_hand <= _MOST_STOCK, way_out)
    model = Separable(_Terms(parts, list(names.values())), frozenset({"availability"}))
    has_budget, has_target = given["budget"] is not None, given["required_availability"] is not None
    return Study(
        "spare-stock",
        title=f"Spares for {given['machines']:g} machines",
        model=model,
        vectorized=True,
        variables=[
            Integer(name, int(low), int(high), meaning="Spares held", synonyms=(text,), possible=(-1, 1e10))
            for (text, name), low, high in zip(names.items(), parts.on_hand, most, strict=True)
        ],
        parameters=parameters,
        outputs=[
            Output("spares_cost", meaning="Price of the spares to buy", headline=True),
            Output("availability", unit="-", meaning="Share of machines that lack no part", headline=True),
            Output("backorders", unit="-", meaning="Mean number of parts waited for", headline=True),
        ],
        built_in=True,
        minimize=["spares_cost"] if has_target or not has_budget else [],
        maximize=[] if has_target else ["availability"],
        constraints=[reliability_rule("spares_budget", "budget")] * has_budget
        + [reliability_rule("availability", "required_availability")] * has_target,
        solve_exactly=model.solve,
        notes=["Failures are Poisson, repairs never queue, and fitting a spare takes no time."],
        remarks=parts.notes if given["table"] else [unit_tables.INVENTED],
        search=Search(evaluations=20_000),
    )


BLUEPRINT = Blueprint(
    parameters=[
        table_file("table", "The parts list"),
        Parameter("machines", 4, unit="-", meaning="Machines in the fleet", min=1, max=100_000),
        optional("budget", "", 0, 1e15, "Budget; the most available stock within it is sought", NO_LIMIT),
        optional(
            "required_availability",
            "-",
            0,
            1,
            "Target; the cheapest stock that reaches it is sought",
            NO_LIMIT,
        ),
        Parameter("failure_factor", 1.0, unit="-", meaning="Factor on every failure rate", min=0, max=100),
        Parameter("turnaround_factor", 1.0, unit="-", meaning="Factor on every turnaround", min=0, max=100),
    ],
    build=_build,
    table=EXAMPLE,
)
