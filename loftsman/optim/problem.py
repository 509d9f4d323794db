"""A study as a pymoo problem."""

from typing import Any

import numpy as np
import pandas as pd
from pymoo.core.problem import Problem

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.assessment import FAILED_VALUE, Assessment, evaluate, signed_by_verdict
from loftsman.optim.space import Space
from loftsman.optim.study import Study


class StudyProblem(Problem):
    """Every variable is a real column, so any of pymoo's algorithms can take the problem as it is.

    X holds `variable_names`: integers are rounded, and a choice is the index of its option. F holds
    `objective_names`, with those to be maximised negated. G holds `constraint_names`, as shares of their
    limits, the last being "failed". H holds the equalities.
    """

    def __init__(self, study: Study) -> None:
        self._study, self._space = study, Space(study)
        self.variable_names = [variable.name for variable in self._space.free]
        self.objective_names = [objective.name for objective in study.objectives]
        self.constraint_names = [rule.name for rule in study.rules if not rule.is_equality] + ["failed"]
        super().__init__(
            n_var=self._space.dimensions,
            n_obj=len(study.objectives),
            n_ieq_constr=len(self.constraint_names),
            n_eq_constr=sum(rule.is_equality for rule in study.rules),
            xl=self._space.lower,
            xu=self._space.upper,
        )

    def designs(self, x: Array | None) -> pd.DataFrame:
        """The variables and outputs, by name, of rows such as a result's X."""
        if x is None:
            raise InputError("X is None: pymoo found nothing feasible. Pass it return_least_infeasible=True.")
        return pd.DataFrame(self._assess(np.atleast_2d(x)).columns)

    def _assess(self, x: Array) -> Assessment:
        return evaluate(self._study, self._space.designs(self._space.snap(np.asarray(x, dtype=float))))

    def _evaluate(self, x: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        batch = self._assess(x)
        inequalities, equalities = [], []
        with np.errstate(all="ignore"):
            for rule, margin, excess in zip(self._study.rules, batch.margins, batch.excess.T, strict=True):
                if rule.is_equality:
                    equalities.append(excess)
                else:
                    inequalities.append(signed_by_verdict(-margin.relative, margin.met))
        failed = batch.failed[:, None]
        out["F"] = np.where(failed, FAILED_VALUE, batch.objectives)
        out["G"] = np.where(failed, FAILED_VALUE, np.column_stack([*inequalities, np.zeros(len(batch))]))
        if equalities:
            out["H"] = np.where(failed, FAILED_VALUE, np.column_stack(equalities))
