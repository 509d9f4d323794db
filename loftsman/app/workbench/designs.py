"""One design of a run, as it is or with some values changed, held against the study."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import Field

from loftsman.app.verdict import grades_of
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.finished import Finished
from loftsman.errors import InputError
from loftsman.optim.assessment import Assessment, evaluate
from loftsman.optim.choosing import Neighbourhood
from loftsman.optim.evaluators.backend import ThisProcess
from loftsman.optim.exhibits import Exhibit
from loftsman.optim.explain.costs import rule_costs
from loftsman.optim.explain.findings import Grade, RuleCost
from loftsman.optim.explain.probe import Probe
from loftsman.optim.quantities import Choice, Integer, Real, Variable
from loftsman.optim.standing import standings
from loftsman.studies import values
from loftsman.studies.designs_table import read_designs

_MOST_REASONS = 20


class DesignName(Message):
    """With `solve`, the variable that the search solves for follows the changes, unless it is among them."""

    row: int
    changes: dict[Text, Text] = Field(default={})
    solve: bool = True


class FieldErrors(InputError):
    def __init__(self, fields: Mapping[str, str]) -> None:
        super().__init__(next(iter(fields.values())))
        self.fields = dict(fields)


class Design:
    def __init__(self, run: Finished, name: DesignName) -> None:
        self.run, self.name, self.original = run, name, run.design(name.row)
        batch = self._changed() if name.changes else run.assessment(name.row)
        if batch.failed[0]:
            raise InputError(f"This design cannot be evaluated: {batch.why_failed(0)}")
        self.study = batch.study
        batch, warnings = batch.graded()
        self.values = batch.design(0)
        self.warnings = warnings[0]
        if run.why_no_model and isinstance(stored := self.original.get("warnings"), str) and stored:
            self.warnings = [stored]
        self.rules = standings(batch, 0, run.usual_excess)
        self.broken = [standing for standing in self.rules if not standing.met]
        self.binding = [standing for standing in self.rules if standing.binding]

    @property
    def label(self) -> str:
        label = f"Design {self.name.row + 1}" if self.run.is_feasible else "The nearest design"
        return f"{label}, changed" if self.name.changes else label

    @property
    def is_recommended(self) -> bool:
        return self.run.is_feasible and self.name.row == self.run.recommended and not self.name.changes

    @cached_property
    def exhibits(self) -> list[Exhibit]:
        return list(self.study.exhibits(self.study, self.values)) if self.study.exhibits else []

    @cached_property
    def grades(self) -> list[Grade]:
        return list(grades_of(self.study, self.values, _MOST_REASONS))

    @property
    def recorded_costs(self) -> list[RuleCost]:
        costs = self.run.summary["explanation"]["rule_costs"] if self.is_recommended else []
        return [RuleCost(**cost) for cost in costs]

    @property
    def why_no_costs(self) -> str:
        if self.run.why_no_model:
            return "What they cost needs the model."
        if self.study.own_search:
            return "What each costs would take this study's whole search. Change its limit and run again."
        return "What they cost is worked out for designs on the front." * bool(
            self.name.changes or self.broken
        )

    def costs(self) -> list[RuleCost]:
        if self.why_no_costs:
            raise InputError(self.why_no_costs)
        around = Neighbourhood(self.run.matrix * self.study.signs, self.name.row)
        return self.recorded_costs or rule_costs(
            self.study, self.values, self.binding, around, Probe(ThisProcess())
        )

    def _changed(self) -> Assessment:
        study, changes = self.run.study, self.name.changes
        if self.run.why_no_model:
            raise InputError(f"{self.run.why_no_model} Check a changed design with: loftsman check")
        variables = {variable.name: variable for variable in study.variables}
        typed, errors = {name: self.original[name] for name in variables}, {}
        for name, text in changes.items():
            try:
                values.check_keys({name: text}, variables)
                typed[name] = _value(variables[name], text)
            except InputError as error:
                errors[name] = str(error)
        if errors:
            raise FieldErrors(errors)
        given = read_designs(study, [typed], any_size=True)
        designs, closure = given.designs, study.closure
        solved = variables[closure.variable] if closure else None
        if closure and self.name.solve and closure.variable not in changes and isinstance(solved, Real):
            others = {name: column for name, column in designs.items() if name != solved.name}
            with np.errstate(all="ignore"):
                designs[solved.name] = closure.solve(others, study.parameter_values, (solved.min, solved.max))
        return evaluate(replace(study, variables=given.variables), designs)


def _value(variable: Variable, text: str) -> Any:
    if isinstance(variable, Choice):
        if not variable.possible:
            return values.option(text, variable.choices)
        size = float(variable.default)
        variable = Real(variable.name, size, size, unit=variable.unit, possible=variable.possible)
    value = values.number(text, variable.unit)
    if isinstance(variable, Integer) and (value != int(value) or abs(value) > 1e15):
        raise InputError(f"{text} is not a whole number of ordinary size. Give one.")
    if fault := variable.why_impossible(value):
        raise InputError(fault)
    return value
