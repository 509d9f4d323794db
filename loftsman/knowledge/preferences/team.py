"""Where the members of a team disagree."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from loftsman.errors import InputError
from loftsman.knowledge.phrases import amount, counted, share
from loftsman.knowledge.preferences.records import Preferences, joined
from loftsman.knowledge.preferences.value import value_function
from loftsman.knowledge.ranking.criteria import Criterion

_LEAST_WEIGHT_GAP = 0.15


def disagreements(named: Mapping[str, Preferences]) -> list[str]:
    """A sentence for each clear difference between two members, who are given by name."""
    lines: list[str] = []
    for (one, first), (other, second) in combinations(named.items(), 2):
        try:
            criteria = {
                c.name: c for c in joined(first.criteria, second.criteria, f"for {one}", f"for {other}")
            }
        except InputError as error:
            lines.append(str(error))
            continue
        lines += _weights({one: first, other: second}, criteria)
        for name, level in first.aspirations.items():
            if (rival := second.aspirations.get(name, level)) != level:
                unit = criteria[name].unit if name in criteria else ""
                lines.append(
                    f"{one} aspires to {amount(level, unit, 6)} for {name}, and {other} to "
                    f"{amount(rival, unit, 6)}."
                )
        choices = [_choices(first), _choices(second)]
        both = choices[0].keys() & choices[1].keys()
        if opposed := sum(choices[0][pair] != choices[1][pair] for pair in both):
            lines.append(
                f"{one} and {other} chose opposite designs in {opposed} of the "
                f"{counted(len(both), 'pair')} that both decided."
            )
    return lines


def _choices(member: Preferences) -> dict[object, dict[str, float]]:
    decided = [answer for answer in member.answers if answer.verdict in ("first", "second")]
    return {answer.pair: answer.first if answer.verdict == "first" else answer.second for answer in decided}


def _weighed(member: Preferences, otherwise: list[str]) -> list[str]:
    names = [name for answer in member.answers if answer.verdict != "skip" for name in answer.first]
    if member.weights or member.importance:
        names += [criterion.name for criterion in member.criteria] or otherwise
        names += [*member.weights, *(name for j in member.importance for name in (j.more, j.less))]
    return list(dict.fromkeys(names))


def _weights(two: Mapping[str, Preferences], criteria: Mapping[str, Criterion]) -> Iterator[str]:
    """Compared over the same ranges, and only where the likely weights of the two do not overlap."""
    (one, first), (other, second) = two.items()
    either = _weighed(first, []) + _weighed(second, [])
    names = [name for name in _weighed(first, either) if name in _weighed(second, either)]
    if len(names) < 2:
        return
    answers = first.answers + second.answers
    ranges = [[a.range_of(name) for a in answers if name in a.first] or [(0, 1)] for name in names]
    corners = np.array([[np.min(found), np.max(found)] for found in ranges]).T
    shared = [criteria.get(name, Criterion(name=name)) for name in names]
    mine, theirs = (value_function(member, shared, corners) for member in (first, second))
    if mine is None or theirs is None:
        return
    for name in names:
        lows, highs = zip(mine.weight_ranges[name], theirs.weight_ranges[name], strict=True)
        if max(lows) > min(highs) and abs(mine.weights[name] - theirs.weights[name]) >= _LEAST_WEIGHT_GAP:
            yield (
                f"{one} gives {name} {share(mine.weights[name])} of the weight, and {other} "
                f"{share(theirs.weights[name])}."
            )
