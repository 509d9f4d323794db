"""A model whose outputs add up over its discrete variables, and which can therefore be solved exactly."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.optim.one_of_each import best_plans
from loftsman.optim.quantities import Choice
from loftsman.optim.space import every_value, searched_variables
from loftsman.optim.study import Study

_ROUND_OFF = 1e-12


@dataclass(frozen=True, eq=False)
class Separable:
    """`terms` takes the parameters and a column for each variable, of any lengths. For each output it gives
    what each variable's values add. An output among the `products` is the exponential of its sum.
    """

    terms: Callable[[Mapping[str, Any]], dict[str, list[Array]]]
    products: frozenset[str] = frozenset()

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        sums = {name: np.sum(terms, axis=0) for name, terms in self.terms(values).items()}
        return {name: np.exp(total) if name in self.products else total for name, total in sums.items()}

    def solve(self, study: Study) -> tuple[dict[str, Array], bool]:
        """The front, and whether it is exact. It is only a start if the study asks for more than totals."""
        options = {variable.name: every_value(variable) for variable in searched_variables(study)}
        terms = self.terms({**study.parameter_values, **options})
        sought = [(o.name, o.sign) for o in study.objectives if o.name in terms]
        limits, is_whole = dict.fromkeys(sought, np.inf), len(sought) == len(study.objectives)
        for rule in study.rules:
            left, right, sense = rule.comparison.left, rule.comparison.right, rule.comparison.sense
            if not right.names <= study.parameter_values.keys() or left.text not in {*terms, *options}:
                is_whole = False
            elif left.text in options:
                # An integer's bounds have been drawn in to it.
                is_whole &= sense in ("<=", ">=", "==") and not isinstance(
                    study.quantities[left.text], Choice
                )
            else:
                limit = float(right(study.parameter_values))
                limit = np.log(max(limit, 1e-300)) if left.text in self.products else limit
                slack = _ROUND_OFF * (1 if left.text in self.products else abs(limit))
                is_whole &= sense in ("<=", ">=")
                for sign in (1.0, -1.0) if rule.is_equality else (1.0,) if rule.is_upper_limit else (-1.0,):
                    limits[left.text, sign] = min(limits.get((left.text, sign), np.inf), sign * limit + slack)
        if not sought:
            return {name: column[:0] for name, column in options.items()}, False
        units = [
            np.column_stack([sign * terms[name][n] for name, sign in limits]) for n in range(len(options))
        ]
        plans, is_exact = best_plans(units, np.array(list(limits.values())), len(sought))
        designs = {name: column[plans[:, n]] for n, (name, column) in enumerate(options.items())}
        return designs, is_exact and is_whole
