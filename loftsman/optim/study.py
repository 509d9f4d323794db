"""What a study is: variables, parameters, a model, objectives and rules."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.optim.exhibits import Exhibit
from loftsman.optim.judges import Judge, Valuation, judges_for
from loftsman.optim.quantities import Choice, Output, Parameter, Predicted, Validity, Variable, is_number
from loftsman.rules.rule import Rule, rules_from_limit

if TYPE_CHECKING:
    from loftsman.optim.ledger import Ledger
    from loftsman.optim.problem import StudyProblem
    from loftsman.optim.solvers import Settings

MOST_OBJECTIVES = 6
MOST_VARIABLES = 500
MOST_EVALUATIONS = 10_000_000


@dataclass(frozen=True)
class Closure:
    """A variable that the search solves for, so that a balance holds in every design it tries.

    `solve` takes the other variables, the parameters and the variable's bounds.
    """

    variable: str
    solve: Callable[[Mapping[str, Array], Mapping[str, Any], tuple[float, float]], Array]
    purpose: str


@dataclass(frozen=True)
class Shortcut:
    """Parameter values under which the model is much quicker, and the outputs that they leave as they are."""

    parameters: Mapping[str, Any]
    same_outputs: frozenset[str]


@dataclass(frozen=True)
class Objective:
    name: str
    maximize: bool

    @property
    def sense(self) -> str:
        return "maximised" if self.maximize else "minimised"

    @property
    def sign(self) -> float:
        """The factor that turns it into something to minimise."""
        return -1.0 if self.maximize else 1.0


@dataclass(frozen=True)
class Search:
    """How a study is searched, unless a run says otherwise."""

    evaluations: int = 10_000
    seed: int = 1
    solver: str = "auto"

    def __post_init__(self) -> None:
        _check_whole("evaluations", self.evaluations, 1, MOST_EVALUATIONS)
        _check_whole("seed", self.seed, 0, 2**32 - 1)


def _check_whole(name: str, value: Any, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} is {value!r}. Give a whole number from {least} to {most:,}.")


@dataclass(frozen=True, eq=False)
class Study:
    """A design problem.

    The model takes the variables and parameters as keyword arguments and returns a dict of outputs: arrays
    with an element per design if `vectorized`, else the values of one design. `constraints` are limits as
    text, or `Rule` objects. Declaring `outputs` is optional; it gives them units and catches misspelt names
    before the model runs. A call of the model may take `time_limit` seconds, and one that fails is tried
    `retries` times more. `uncertain` gives parameters a range, to test the recommended design against.
    """

    name: str
    _: KW_ONLY
    model: Callable[..., Mapping[str, Any]]
    variables: Sequence[Variable]
    minimize: Sequence[str] = ()
    maximize: Sequence[str] = ()
    constraints: Sequence[str | Rule] = ()
    parameters: Sequence[Parameter] = ()
    outputs: Sequence[Output] = ()
    vectorized: bool = False
    title: str = ""
    time_limit: float | None = None
    retries: int = 0
    uncertain: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # The rest serves the built-in studies and the study file.
    validity: Sequence[Validity] = ()
    predicted: Sequence[Predicted] = ()
    closure: Closure | None = None
    shortcut: Shortcut | None = None  # for the searches behind an explanation
    as_built: Callable[["Study"], "Study"] | None = None  # holds what the model sizes, as parameters move
    # Gives designs and whether they hold the exact front; if not, the search starts from them.
    solve_exactly: Callable[["Study"], tuple[dict[str, Array], bool]] | None = None
    own_search: Callable[["Ledger", "Settings"], None] | None = None  # stands in for the solver "auto"
    # Takes one design's variables and outputs, feasible or not, and gives its drawings and tables.
    exhibits: Callable[["Study", Mapping[str, Any]], Sequence[Exhibit]] | None = None
    tabulated: frozenset[str] = frozenset()  # variables that the exhibits list, and summaries leave out
    printed: Mapping[str, Sequence[str]] = field(default_factory=dict)  # files of listings, by command
    notes: Sequence[str] = ()  # its assumptions, for the report
    remarks: Sequence[str] = ()  # how its input was read, for every command to print
    switched_off: Sequence[Rule] = ()
    built_in: bool = False  # its outputs are all declared, and its model costs next to nothing
    starting_designs: Path | None = None
    prototype: Mapping[str, Any] | None = None  # a design to start from, which may leave out choices
    judges: Sequence[Judge] = ()
    preferences: Callable[["Study", Array], Valuation | None] | None = None  # takes the front's objectives
    own_valuation: Callable[["Study", Array], Valuation | None] | None = None  # where preferences are silent
    search: Search = field(default_factory=Search)

    def __post_init__(self) -> None:
        for name in ("variables", "minimize", "maximize", "constraints", "parameters", "outputs"):
            given = getattr(self, name)
            object.__setattr__(self, name, (given,) if isinstance(given, str) else tuple(given))
        self._check_quantities()
        self._check_objectives()
        self._check_uncertain()
        if self.time_limit is not None and not (is_number(self.time_limit) and 0 < self.time_limit <= 1e6):
            raise InputError(f"time_limit is {self.time_limit!r}. Give seconds, above 0 and up to 1,000,000.")
        _check_whole("retries", self.retries, 0, 100)
        for rule in self.rules:
            for name in sorted(rule.names):
                self._check_numeric(name, f"The limit '{rule.limit}'")
            if rule.names <= self.parameter_values.keys():
                raise InputError(
                    f"The limit '{rule.limit}' names no variable or output, so no design can change it."
                )

    def problem(self) -> "StudyProblem":
        """The study as a pymoo problem, ready for `pymoo.optimize.minimize`."""
        from loftsman.optim.problem import StudyProblem

        return StudyProblem(self)

    @cached_property
    def objectives(self) -> tuple[Objective, ...]:
        return (
            *(Objective(name, maximize=False) for name in self.minimize),
            *(Objective(name, maximize=True) for name in self.maximize),
        )

    @cached_property
    def signs(self) -> Array:
        return np.array([objective.sign for objective in self.objectives])

    def minimised(self, design: Mapping[str, Any]) -> Array:
        """The objectives of one design, with those to be maximised negated."""
        return self.signs * [design[objective.name] for objective in self.objectives]

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        rules: dict[str, Rule] = {}
        for given in self.constraints:
            for rule in (
                [given] if isinstance(given, Rule) else rules_from_limit(given, set(self.parameter_values))
            ):
                rule = replace(rule, unit=rule.unit or self._unit_of_limit(rule))
                if rules.setdefault(rule.name, rule) != rule:
                    raise InputError(f"Two rules are called '{rule.name}'. Rename one.")
        return tuple(rules.values())

    @cached_property
    def parameter_values(self) -> dict[str, Any]:
        return {parameter.name: parameter.value for parameter in self.parameters}

    @cached_property
    def quantities(self) -> dict[str, Variable | Parameter | Output]:
        declared: list[Variable | Parameter | Output] = [*self.variables, *self.parameters, *self.outputs]
        return {quantity.name: quantity for quantity in (*declared, *self.grades)}

    @cached_property
    def grades(self) -> tuple[Output, ...]:
        return tuple(output for judge in self.judges for output in judge.outputs)

    @cached_property
    def steering_judges(self) -> tuple[Judge, ...]:
        """Those that the objectives and rules depend on."""
        return judges_for(self.judges, self.used_names)

    @cached_property
    def used_names(self) -> list[str]:
        """All that the objectives and rules name."""
        return [*self.minimize, *self.maximize, *(name for rule in self.rules for name in sorted(rule.names))]

    @cached_property
    def needed_outputs(self) -> tuple[str, ...]:
        """The model's outputs that the objectives and rules use."""
        given = {item.name for items in (self.variables, self.parameters, self.grades) for item in items}
        return tuple(name for name in dict.fromkeys(self.used_names) if name not in given)

    def unit(self, name: str) -> str:
        return self.quantities[name].unit if name in self.quantities else ""

    def with_parameters(self, values: Mapping[str, Any]) -> "Study":
        """The same variables and rules under other parameter values, which are not held to their ranges."""
        parameters = [
            Parameter(old.name, values[old.name], unit=old.unit, meaning=old.meaning)
            if old.name in values
            else old
            for old in self.parameters
        ]
        return replace(self, parameters=parameters, uncertain={})

    def _unit_of_limit(self, rule: Rule) -> str:
        sides = (rule.comparison.left, rule.comparison.right)
        return next((self.unit(side.text) for side in sides if side.is_name and self.unit(side.text)), "")

    def _check_quantities(self) -> None:
        examples = {
            "variables": 'Real("x", 0, 1)',
            "parameters": 'Parameter("p", 2)',
            "outputs": 'Output("y")',
        }
        for key, example in examples.items():
            for item in (item for item in getattr(self, key) if not hasattr(item, "name")):
                raise InputError(f"{key} holds {item!r}. Give a list such as [loftsman.{example}].")
        if not 0 < len(self.variables) <= MOST_VARIABLES:
            raise InputError(
                f"The study has {len(self.variables)} variables. Give it from 1 to {MOST_VARIABLES}."
            )
        names = Counter(
            item.name
            for items in (self.variables, self.parameters, self.outputs, self.grades)
            for item in items
        )
        for name, count in names.items():
            if not name.isidentifier():
                raise InputError(
                    f"'{name}' cannot be a name. Use letters, digits and _, and start with a letter."
                )
            if count > 1:
                raise InputError(f"'{name}' names two variables, parameters, outputs or grades. Rename one.")

    def _check_objectives(self) -> None:
        names = [objective.name for objective in self.objectives]
        if not 0 < len(names) <= MOST_OBJECTIVES:
            raise InputError(
                f"The study has {len(names)} objectives. "
                f"Name from 1 to {MOST_OBJECTIVES} in minimize and maximize."
            )
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"'{name}' stands twice in minimize and maximize. Keep one.")
            if name in self.parameter_values:
                raise InputError(f"'{name}' is a parameter, so it cannot be an objective. Name an output.")
            self._check_numeric(name, "An objective")

    def _check_uncertain(self) -> None:
        for name, (low, high) in self.uncertain.items():
            parameter = self.quantities.get(name)
            if not isinstance(parameter, Parameter):
                hint = suggestion(name, self.parameter_values)
                raise InputError(f"The uncertain '{name}' is not a parameter. {hint}")
            if parameter.choices or not (parameter.is_bounded or is_number(parameter.value)):
                raise InputError(f"The uncertain '{name}' is not a quantity, so it has no range. Remove it.")
            if not (is_number(low) and is_number(high) and low < high):
                raise InputError(
                    f"The uncertain '{name}' runs from {low} to {high}. Give the lower end first."
                )
            for end in (low, high):
                replace(parameter, value=end)

    def _check_numeric(self, name: str, user: str) -> None:
        match self.quantities.get(name):
            case None if self.built_in:
                hint = suggestion(name, self.quantities)
                raise InputError(f"{user} names '{name}', which the study does not have. {hint}")
            case Choice(is_numeric=False) | Output(text=True):
                raise InputError(f"{user} names '{name}', which is text. Name a number.")
            case Parameter(value=value) if not is_number(value) and not isinstance(value, bool):
                raise InputError(
                    f"{user} names the parameter '{name}', which is {value!r}. Set it to a number."
                )
