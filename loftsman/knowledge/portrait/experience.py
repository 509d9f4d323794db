"""A portrait ready for use, with a team's members joined into one voice."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from loftsman.errors import InputError
from loftsman.knowledge.analogy import Feature, merged_features
from loftsman.knowledge.fuzzy import RuleBase
from loftsman.knowledge.grader import Grader
from loftsman.knowledge.networks.placement import Equipment, Placement
from loftsman.knowledge.portrait.contents import Portrait
from loftsman.knowledge.portrait.panel import Panel, Unrounded
from loftsman.knowledge.preferences import Preferences
from loftsman.knowledge.record import means_by_name


@dataclass(frozen=True, eq=False)
class Experience:
    """A team's own grades, features and placement override its members'. All their preferences count."""

    portrait: Portrait
    source: str
    rule_bases: dict[str, RuleBase] = field(default_factory=dict)
    members: dict[str, "Experience"] = field(default_factory=dict)

    def graders(self, *, unrounded: bool = False) -> dict[str, Grader]:
        """By name, each after those whose grades it uses."""
        found: list[tuple[str, Grader]] = [*self.rule_bases.items()]
        for network in self.portrait.networks.values():
            found.append((network.output, Unrounded(network) if unrounded else network))
        own = {output for _, grader in found for output in grader.outputs}
        voices: dict[str, dict[str, Grader]] = {}
        for name, member in self.members.items():
            for grader in member.graders(unrounded=unrounded).values():
                for output in (output for output in grader.outputs if output not in own):
                    voices.setdefault(output, {})[name] = grader
        found += [(output, Panel(output, panel, self.source)) for output, panel in voices.items()]
        return self._in_order(found)

    @cached_property
    def preferences(self) -> Preferences:
        others = [member.preferences for member in self.members.values()]
        return self.portrait.preferences.merged(others) if others else self.portrait.preferences

    @cached_property
    def analogy(self) -> dict[str, Feature]:
        return merged_features([member.analogy for member in self.members.values()]) | self.portrait.analogy

    @cached_property
    def placement(self) -> Placement | None:
        stated = [member.placement for member in self.members.values() if member.placement]
        if self.portrait.placement or len(stated) < 2:
            return self.portrait.placement or next(iter(stated), None)
        equipment = {}
        for name in dict.fromkeys(name for one in stated for name in one.equipment):
            # A member who knows a task, and leaves it out for an item, has given it a weight of 0.
            items = [(one, one.equipment[name]) for one in stated if name in one.equipment]
            zones = dict.fromkeys((zone for _, item in items for zone in item.zones), 0.0)
            equipment[name] = Equipment(
                tasks=_means([dict.fromkeys(one.tasks, 0.0) | item.tasks for one, item in items]),
                zones=_means([zones | item.zones for _, item in items if item.zones]),
            )
        try:
            return Placement(tasks=_means([one.tasks for one in stated]), equipment=equipment)
        except ValueError:
            raise InputError(
                f"{self.source}: the members spell a task, item or zone of their placements differently. "
                "Give each one spelling."
            ) from None

    def _in_order(self, found: list[tuple[str, Grader]]) -> dict[str, Grader]:
        giver: dict[str, int] = {}
        for position, (name, grader) in enumerate(found):
            for output in grader.outputs:
                if giver.setdefault(output, position) != position:
                    raise InputError(
                        f"{self.source}: both '{found[giver[output]][0]}' and '{name}' give the grade "
                        f"'{output}'. Rename the grade in one of them."
                    )
        needs = {
            position: [giver[column.name] for column in grader.inputs if column.name in giver]
            for position, (_, grader) in enumerate(found)
        }
        try:
            order = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            names = " and ".join(f"'{found[position][0]}'" for position in error.args[1][1:])
            raise InputError(f"{self.source}: {names} need each other's grades. Break the circle.") from None
        named: dict[str, Grader] = {}
        for name, grader in (found[position] for position in order):
            named[f"{name} ({len(named) + 1})" if name in named else name] = grader
        return named


def _means(tables: list[Mapping[str, float]]) -> dict[str, float]:
    return {name: round(mean, 6) for name, mean in means_by_name(tables).items()}
