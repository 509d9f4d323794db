"""Weights that the designer stated, by typing them or by judging importance in pairs."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from loftsman.arrays import Array
from loftsman.knowledge.phrases import listing
from loftsman.knowledge.preferences.records import Preferences
from loftsman.knowledge.ranking.importance import priorities

_LEAST_WEIGHT = 1e-6  # of the greatest; at 0 a dominated design could tie with the best


def stated_weights(preferences: Preferences, names: Sequence[str]) -> tuple[Array | None, list[str]]:
    """Shares for the criteria in `names`, or None if none has a stated weight; and notes."""
    found = priorities(preferences.importance)
    if not {*preferences.weights, *found.weights} & set(names):
        return None, []
    known = [criterion.name for criterion in preferences.criteria] or names
    weights = dict.fromkeys([*known, *found.weights], 1.0) | preferences.weights
    for group in found.groups:
        total = sum(weights[name] for name in group)
        blend = dict(group)
        if len(group.keys() & preferences.weights.keys()) > 1 and total:
            blend = {name: (part + weights[name] / total) / 2 for name, part in group.items()}
        weights |= {name: total * part for name, part in blend.items()}

    notes = found.notes
    unstated = [name for name in names if name not in preferences.weights and name not in found.weights]
    if left_out := [name for name in unstated if name in weights]:
        beside = "1, beside the typed weights" if preferences.weights else "the mean of the others"
        notes.append(f"The weight of {listing(left_out)} is not stated, and is taken as {beside}.")
    usual = fmean(weights[name] for name in names if name in weights)
    result = np.array([weights.get(name, usual) for name in names])
    result = np.maximum(result, _LEAST_WEIGHT * (result.max() or 1))
    return result / result.sum(), notes
