"""Whatever the study and the solver, the front is all that is feasible and unbeaten, and nothing else.

Expected: the model and the rules are run again in plain Python, and designs are compared pair by pair.
"""

import itertools
import math
import operator
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import loftsman
from loftsman import Choice, Integer, Parameter, Real
from loftsman.optim.solvers import SOLVERS

OUTPUTS = ("p", "q", "r")
SENSES = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt, "==": operator.eq}
OPTIONS = [("S235", "S355", "S460"), (8, 10, 12, 15), (0.5, 0.75), (1, 2.5, 4), (False, True), (1, "a", 2.5)]
shares = st.sampled_from([0.5, 0.3, 0.8, 0.1, 0, 1])


def share_of(variable, value):
    if isinstance(variable, Choice):
        return variable.choices.index(value) / (len(variable.choices) - 1)
    return (value - variable.min) / ((variable.max - variable.min) or 1)


@dataclass
class Case:
    """Each output is a bowl with its own centre. Rounding gives plateaus and ties."""

    variables: list
    centres: list
    digits: int
    failure: str
    fails_from: float
    signs: dict  # of the objectives: 1 to minimise, -1 to maximise
    limits: list  # name, sense, required value
    vectorized: bool

    def outputs(self, design):
        """None where the model fails."""
        place = [share_of(variable, design[variable.name]) for variable in self.variables]
        if self.failure and sum(place) / len(place) > self.fails_from:
            return None
        depths = (math.dist(place, centre) ** 2 / len(place) for centre in self.centres)
        return {name: round(depth, self.digits) for name, depth in zip(OUTPUTS, depths, strict=True)}

    def allows(self, values):
        """The manual grants an equality a millionth, and a limit that is not strict its round-off."""
        for name, sense, required in self.limits:
            slack = {"==": 1e-6 * (abs(required) or 1), "<": -1, ">": -1}.get(sense, 1e-12 * abs(required))
            if not (SENSES[sense](values[name], required) or abs(values[name] - required) <= slack):
                return False
        return True

    def scores(self, values):
        return tuple(sign * values[name] for name, sign in self.signs.items())

    def unbeaten(self, designs):
        worked = [design | found for design in designs if (found := self.outputs(design))]
        scores = {self.scores(values) for values in worked if self.allows(values)}
        return {a for a in scores if not any(b != a and all(map(operator.le, b, a)) for b in scores)}

    def study(self, asked):
        def one(**design):
            design.pop("required", None)
            asked.append(design)
            if found := self.outputs(design):
                return found
            if self.failure == "raises":
                raise ArithmeticError("no convergence")
            # An output that no objective or rule uses fails the design too, however good the rest looks.
            return {"p": -9, "q": 9, "r": -9, "spare": math.nan}

        def many(required=None, **columns):
            rows = zip(*(column.tolist() for column in columns.values()), strict=True)
            found = [one(**dict(zip(columns, row, strict=True))) for row in rows]
            return {name: [each.get(name, 0) for each in found] for name in (*OUTPUTS, "spare")}

        limits = [f"{name} {sense} {required!r}" for name, sense, required in self.limits]
        parameters = []
        if limits:  # one is written the other way round, and by a parameter
            name, sense, required = self.limits[0]
            limits[0] = f"required {sense.translate(str.maketrans('<>', '><'))} {name}"
            parameters = [Parameter("required", required)]
        return loftsman.Study(
            "random",
            model=many if self.vectorized else one,
            vectorized=self.vectorized,
            variables=self.variables,
            parameters=parameters,
            minimize=[name for name, sign in self.signs.items() if sign > 0],
            maximize=[name for name, sign in self.signs.items() if sign < 0],
            constraints=limits,
        )


@st.composite
def variables(draw, name, kinds):
    kind = draw(st.sampled_from(kinds))
    if kind is Choice:
        return Choice(name, draw(st.sampled_from(OPTIONS)))
    low, span = draw(st.sampled_from([0, -3, 200])), draw(st.sampled_from([1, 4, 40, 10_000, 0]))
    return kind(name, low, low + span)


@st.composite
def limits(draw, numeric):
    variable = draw(st.sampled_from([None, None, None, *numeric]))
    sense = draw(st.sampled_from(["<=", ">=", "<=", "<", ">", "=="]))
    if variable is None:
        return draw(st.sampled_from(OUTPUTS)), sense, draw(st.sampled_from([0.1, 0.2, 0.05, 0.3, 0]))
    if isinstance(variable, Choice):
        return variable.name, sense, float(draw(st.sampled_from(variable.choices)))
    return variable.name, sense, variable.min + draw(shares) * (variable.max - variable.min)


@st.composite
def cases(draw):
    kinds = draw(
        st.sampled_from([(Real, Integer, Choice), (Real,), (Integer, Choice), (Integer,), (Choice,)])
    )
    chosen = [draw(variables(name, kinds)) for name in "abcd"[: draw(st.sampled_from([3, 2, 4, 1]))]]
    numeric = [one for one in chosen if not isinstance(one, Choice) or one.is_numeric]
    names = draw(st.permutations([*OUTPUTS, *(one.name for one in numeric)]))
    return Case(
        chosen,
        centres=[[draw(shares) for _ in chosen] for _ in OUTPUTS],
        digits=draw(st.sampled_from([15, 2])),
        failure=draw(st.sampled_from(["nan", "raises", ""])),
        fails_from=draw(st.sampled_from([0.6, 0.3])),
        signs={name: draw(st.sampled_from([1, -1])) for name in names[: draw(st.sampled_from([2, 3, 1]))]},
        limits=[draw(limits(numeric)) for _ in range(draw(st.sampled_from([2, 1, 3, 0])))],
        vectorized=draw(st.booleans()),
    )


def values_of(variable):
    return variable.choices if isinstance(variable, Choice) else range(variable.min, variable.max + 1)


def lies_within(variable, value):
    return variable.min <= value <= variable.max if type(variable) is Real else value in values_of(variable)


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=16)
@given(case=cases(), seed=st.integers(0, 99))
def test_the_front_is_feasible_unbeaten_and_complete(solver, case, seed):
    # Past the first generation or sample, and for auto past the budget that it hands to the surrogates.
    budget = {"auto": 260, "surrogate": 24, "tpe": 24, "sobol": 40}.get(solver, 130)
    asked = []
    try:
        result = loftsman.run(case.study(asked), solver=solver, evaluations=budget, seed=seed)
    except loftsman.InputError as error:
        assert "evaluations failed" in str(error) and not any(map(case.outputs, asked))
        return
    tried = [dict(items) for items in {tuple(design.items()) for design in asked}]
    assert result.evaluations == len(tried) <= budget
    assert result.failed == sum(case.outputs(design) is None for design in tried)

    rows = result.front.to_dict("records")
    for row in rows:
        design = {variable.name: row[variable.name] for variable in case.variables}
        assert design in tried and all(lies_within(one, design[one.name]) for one in case.variables)
        assert {name: row[name] for name in OUTPUTS} == case.outputs(design)
        assert case.allows(row)
    assert sorted(map(case.scores, rows)) == sorted(case.unbeaten(tried))
    if rows:
        assert case.scores(result.recommended) in map(case.scores, rows)
    else:
        assert result.recommended is None and not case.allows(result.nearest)
    if result.exact and not any(type(variable) is Real for variable in case.variables):
        axes = {variable.name: values_of(variable) for variable in case.variables}
        if np.prod([len(axis) for axis in axes.values()], dtype=float) < 2_000:
            every = [dict(zip(axes, row, strict=True)) for row in itertools.product(*axes.values())]
            assert set(map(case.scores, rows)) == case.unbeaten(every)
