"""Which machines to put on a ship, and which to hold in standby, so that she is finished in the planned time.

Problems (1) and (2) of Zubko, Postan and Korniets, Bulletin of Odessa State Maritime University 6 (2001),
read second-hand. The paper poses them and gives no method.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.reliability import mission
from loftsman.optim.quantities import Choice, Output, Parameter
from loftsman.optim.study import Search, Study
from loftsman.rules.reliability import reliability_rule
from loftsman.rules.rule import Rule
from loftsman.studies import unit_tables
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import assumed, by_name, number, one_of, table_file
from loftsman.studies.table_checks import check_column, check_distinct
from loftsman.tables import Column, read_table

_EXAMPLE = unit_tables.EXAMPLES / "standby.csv"
_ROLES = ("off", "working", "standby")  # in the order of the model's codes
_MOST_MACHINES = 10
_COLUMNS = [
    Column("machine", "text", synonyms=("name", "equipment")),
    Column("age", unit="h"),
    Column("shape", unit="-", synonyms=("beta",)),
    Column("scale", unit="h", synonyms=("eta",)),
    Column("cost"),
    Column("standby_cost", required=False),
]
_ENOUGH_LINES = Rule(
    "working >= lines_needed", "working >= lines_needed", meaning="Enough machines work from the start."
)
_NOTES = [
    "The job fails as soon as too few machines work. A quick repair could still save it, so the chance is "
    "on the safe side.",
    "Machines fail independently, and a standby takes over at once.",
    "Each machine's risk is spread evenly over the job. With a standby, that is close only if the job is "
    "short beside the lives.",
]


@dataclass(frozen=True, eq=False)
class _Lines:
    names: list[str]
    columns: dict[str, Array]
    _chances: dict[tuple[float, ...], Array] = field(default_factory=dict)  # of the last parameters used

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        roles = sum(
            code * (np.column_stack([values[n] for n in self.names]) == role)
            for code, role in enumerate(_ROLES)
        )
        is_working, is_waiting = np.equal(roles, mission.WORKING), np.equal(roles, mission.STANDBY)
        return {
            "cost": is_working @ self.columns["cost"] + is_waiting @ self.columns["standby_cost"],
            "reliability": self._of_all(values)[np.dot(roles, 3 ** np.arange(len(self.names)))],
            "working": is_working.sum(axis=1),
            "standing_by": is_waiting.sum(axis=1),
        }

    def every_arrangement(self, study: Study) -> tuple[dict[str, Array], bool]:
        """The safest first, so that it wins among equally cheap ones."""
        order = np.argsort(-self._of_all(study.parameter_values), kind="stable")
        roles = np.array(_ROLES)[mission.every_arrangement(len(self.names))[order]]
        allowed = [
            np.isin(column, getattr(v, "choices", ()))
            for v, column in zip(study.variables, roles.T, strict=True)
        ]
        return dict(zip(self.names, roles[np.all(allowed, axis=0)].T, strict=True)), True

    def _of_all(self, given: Mapping[str, Any]) -> Array:
        key = duration, needed, wear = given["planned_time"], given["lines_needed"], given["standby_wear"]
        if key not in self._chances:
            hazards = mission.job_hazard(
                self.columns["age"], duration, self.columns["shape"], self.columns["scale"]
            )
            self._chances.clear()
            self._chances[key] = mission.chances(np.nan_to_num(hazards, nan=np.inf), needed, wear)
        return self._chances[key]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    table = read_table(given["table"] or _EXAMPLE, _COLUMNS)
    frame = table.frame
    check_distinct(table, "machine")
    if not given["lines_needed"] <= len(frame) <= _MOST_MACHINES:
        raise InputError(
            f"{table.source}: lists {len(frame)} machines. Give from lines_needed, {given['lines_needed']}, "
            f"to {_MOST_MACHINES}."
        )
    columns = {
        column.name: frame[column.name].to_numpy(float) for column in _COLUMNS[1:] if column.name in frame
    }
    for name, column in columns.items():
        is_life = name in ("shape", "scale")
        check_column(
            table,
            name,
            column > 0 if is_life else column >= 0,
            f"Give {'more than 0' if is_life else '0 or more'}.",
        )
    remarks = list(table.notes) if given["table"] else [unit_tables.INVENTED]
    if "standby_cost" not in columns:
        columns["standby_cost"] = columns["cost"]
        remarks.append("The table has no standby_cost, so a machine costs as much waiting as working.")
    names = unit_tables.variable_names(frame.machine.tolist(), "machine", table.source)
    model, has_target = _Lines(list(names.values()), columns), given["required_reliability"] is not None
    return Study(
        "standby",
        title=f"Machines for a job of {given['planned_time']:g} h",
        model=model,
        vectorized=True,
        variables=[
            Choice(name, _ROLES, meaning=f"Role of {text}", synonyms=(text,)) for text, name in names.items()
        ],
        parameters=parameters,
        outputs=[
            Output("cost", meaning="Cost of the working and waiting machines, for the job", headline=True),
            Output("reliability", unit="-", meaning="Chance of finishing in the planned time", headline=True),
            Output("working", unit="-", meaning="Machines that work from the start", headline=True),
            Output("standing_by", unit="-", meaning="Machines that wait", headline=True),
        ],
        built_in=True,
        minimize=["cost"],
        maximize=[] if has_target else ["reliability"],
        constraints=[
            _ENOUGH_LINES,
            *([reliability_rule("mission_reliability", "required_reliability")] if has_target else []),
        ],
        solve_exactly=model.every_arrangement,
        notes=_NOTES,
        remarks=remarks,
        search=Search(evaluations=3 ** len(frame)),
    )


BLUEPRINT = Blueprint(
    parameters=[
        table_file("table", "A row for each machine, with its age, Weibull life and cost for the job"),
        number("planned_time", 48, "h", 1e-3, 1e6, "Length of the job"),
        one_of("lines_needed", 2, range(1, 11), "Machines that must work throughout", "-"),
        number(
            "required_reliability",
            0.99,
            "-",
            0,
            1,
            "Least chance of finishing in time",
            "the whole trade-off of cost and chance",
        ),
        assumed("standby_wear", 0, "-", 0, 1, "Failure rate waiting over that working"),
    ],
    build=_build,
    table=_EXAMPLE,
)
