"""The limits that a study's rules set, for a solver that sizes to them."""

import numpy as np

from loftsman.optim.study import Study


def upper_limits(study: Study) -> dict[str, float]:
    """The tightest fixed ceiling on each quantity that has one."""
    limits: dict[str, float] = {}
    given = study.parameter_values
    for rule in study.rules:
        left, right = rule.comparison.left, rule.comparison.right
        if rule.is_upper_limit and left.is_name and right.names <= given.keys():
            limits[left.text] = min(limits.get(left.text, np.inf), float(right(given)))
    return limits
