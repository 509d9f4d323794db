"""The limits on what a portrait holds, checked before any work is done on it."""

from collections.abc import Iterator, Sequence
from typing import Any

from loftsman.errors import InputError
from loftsman.knowledge.networks.graded import MOST_EXAMPLES, MOST_INPUTS
from loftsman.knowledge.networks.past_projects import MOST_PROJECTS

# Paths of keys, in which * is any name or position. A team's parts count together with its members'.
_MOST_IN_ALL = {
    "members": (100, "members"),
    "rules": (1_000, "rule bases"),
    "networks": (1_000, "learned graders"),
    "preferences.answers": (5_000, "answers"),
    "preferences.importance": (2_000, "judgements of importance"),
}
_MOST_IN_EACH = {
    "analogy": (1_000, "features"),
    "preferences.criteria": (500, "criteria"),
    "preferences.weights": (500, "weights"),
    "placement.tasks": (500, "tasks"),
    "placement.equipment": (500, "items of equipment"),
    "placement.equipment.*.zones": (500, "zones"),
    "placement.projects": (MOST_PROJECTS, "past projects"),
    "networks.*.examples.*": (MOST_EXAMPLES, "examples"),
    "networks.*.network.numbers": (MOST_INPUTS, "inputs"),
    "networks.*.network.choices": (MOST_INPUTS, "inputs"),
    "networks.*.network.choices.*": (100, "values of a choice"),
    "networks.*.network.groups": (30, "groups of neurons"),
    "networks.*.network.groups.*.neurons": (30, "neurons in a group"),
}


def check_sizes(content: dict[str, Any], source: str) -> None:
    """`content` is as parsed, and may be of any shape."""
    portraits = list(_with_members(content))
    for combine, limits in ((sum, _MOST_IN_ALL), (max, _MOST_IN_EACH)):
        for path, (most, things) in limits.items():
            count = combine([0, *map(len, _parts(portraits, ["*", *path.split(".")]))])
            if count > most:
                raise InputError(
                    f"{source}: has {count:,} {things}, over the limit of {most:,}. "
                    "Remove some, or use a second portrait."
                )


def _with_members(content: Any) -> Iterator[Any]:
    yield content
    for member in _parts(content, ["members", "*"]):
        yield from _with_members(member)


def _parts(content: Any, keys: Sequence[str]) -> list[Any]:
    """The tables and lists at a path."""
    found = [content]
    for key in keys:
        if key == "*":
            found = [item for part in found for item in (part.values() if isinstance(part, dict) else part)]
        else:
            found = [part.get(key) for part in found if isinstance(part, dict)]
        found = [part for part in found if isinstance(part, dict | list)]
    return found
