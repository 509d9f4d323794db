"""The threshold network that says what a ship carries for its tasks, and where.

After Gaikovich, Lukin and Timofeev, Marine Intellectual Technologies, 2021, no. 4 (54), vol. 2. The neuron
and the three sets of weights are theirs; the wiring is our completion.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, model_validator

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.phrases import counted, listed
from loftsman.knowledge.record import Record
from loftsman.tables.choices import match_text

if TYPE_CHECKING:
    import pandas as pd

THRESHOLD = 0.5
Weight = Annotated[float, Field(ge=0, le=1, strict=True)]
Name = Annotated[str, Field(pattern=r"\S")]


def weighted_sum(terms: Iterable[float]) -> float:
    """Rounded, so that weights which make exactly a half on paper do so here."""
    return round(math.fsum(terms), 12)


class Equipment(Record):
    """How far each task calls for an item, and how well each zone suits it. One left out counts as 0."""

    tasks: dict[Name, Weight]
    zones: dict[Name, Weight] = Field(default_factory=dict)

    @property
    def allowed_zones(self) -> list[str]:
        """The best comes first."""
        ranked = sorted(self.zones, key=lambda zone: -self.zones[zone])
        return [zone for zone in ranked if self.zones[zone] >= THRESHOLD]


class Project(Record):
    """A past decision: the items carried, each with the zones it stood in if those are known."""

    name: Name
    tasks: tuple[Name, ...] = Field(min_length=1)
    carried: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)


class Placement(Record):
    """`tasks` holds the importance of each task."""

    tasks: dict[Name, Weight] = Field(min_length=1)
    equipment: dict[Name, Equipment] = Field(min_length=1)
    projects: tuple[Project, ...] = ()
    notes: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        zones = dict.fromkeys(zone for item in self.equipment.values() for zone in item.zones)
        for kind, names in (("tasks", self.tasks), ("items", self.equipment), ("zones", zones)):
            _check_distinct(kind, names)
        for name, item in self.equipment.items():
            _check_known(f"equipment '{name}'", "task", item.tasks, self.tasks)
        for project in self.projects:
            owner = f"project '{project.name}'"
            _check_known(owner, "task", project.tasks, self.tasks)
            _check_known(owner, "item", project.carried, self.equipment)
            for used in project.carried.values():
                _check_known(owner, "zone", used, zones)
        return self

    def equip(self, tasks: Sequence[str]) -> pd.DataFrame:
        """A row for each item: item, sum, carried, allowed_zones, best_zone, no_zone and reason."""
        import pandas as pd

        wanted = self._wanted([tasks] if isinstance(tasks, str) else tasks)
        return pd.DataFrame([self._decision(name, wanted) for name in self.equipment])

    def summary(self) -> list[str]:
        """Sentences for the console."""
        lines = [f"{counted(len(self.tasks), 'task')} and {counted(len(self.equipment), 'item')}."]
        if self.projects:
            lines += self._record_on_past_projects()
        if never := [name for name in self.equipment if self._sum(name, self.tasks) < THRESHOLD]:
            lines.append(f"Never carried, whatever the tasks: {listed(never)}.")
        if homeless := [name for name, item in self.equipment.items() if not item.allowed_zones]:
            lines.append(f"No zone is allowed for: {listed(homeless)}.")
        return [*lines, *self.notes]

    def _wanted(self, tasks: Sequence[str]) -> list[str]:
        if not tasks:
            raise InputError(f"No task is given. Name at least one. {suggestion('', self.tasks)}")
        found = {task: match_text(task.strip(), list(self.tasks)) for task in tasks}
        for task, match in found.items():
            if match is None:
                raise InputError(f"There is no task '{task}'. {suggestion(task, self.tasks)}")
        return [task for task in self.tasks if task in found.values()]

    def _terms(self, name: str, tasks: Iterable[str]) -> dict[str, float]:
        return {task: self.tasks[task] * self.equipment[name].tasks.get(task, 0.0) for task in tasks}

    def _sum(self, name: str, tasks: Iterable[str]) -> float:
        return weighted_sum(self._terms(name, tasks).values())

    def _decision(self, name: str, tasks: list[str]) -> dict[str, Any]:
        total = self._sum(name, tasks)
        carried = total >= THRESHOLD
        zones = self.equipment[name].allowed_zones if carried else []
        terms = sorted(self._terms(name, tasks).items(), key=lambda term: -term[1])
        calls = " + ".join(f"{task} {term:g}" for task, term in terms if term)
        if carried:
            reason = f"Carried: {calls} reaches {THRESHOLD}. {self._why_there(name)}"
        elif calls:
            reason = f"Left off: {calls} is under {THRESHOLD}."
        else:
            reason = "Left off: none of these tasks calls for it."
        return {
            "item": name,
            "sum": total,
            "carried": carried,
            "allowed_zones": ", ".join(zones),
            "best_zone": zones[0] if zones else "",
            "no_zone": carried and not zones,
            "reason": reason,
        }

    def _why_there(self, name: str) -> str:
        item = self.equipment[name]
        if not item.allowed_zones:
            return f"No zone suits it: none has a weight of {THRESHOLD} or more."
        top = max(item.zones.values())
        best = [zone for zone in item.allowed_zones if item.zones[zone] == top]
        if len(best) > 1:
            return f"Zones {listed(best)} suit it equally ({top:g})."
        return f"Zone {best[0]} suits it best ({top:g})."

    def _record_on_past_projects(self) -> list[str]:
        missed = [
            f"{project.name} {'carried' if name in project.carried else 'left off'} {name}"
            for project in self.projects
            for name in self.equipment
            if (self._sum(name, project.tasks) >= THRESHOLD) != (name in project.carried)
        ]
        decisions = len(self.projects) * len(self.equipment)
        lines = [
            f"It reproduces {decisions - len(missed):,} of {counted(decisions, 'decision')} to carry or "
            f"leave off an item in {counted(len(self.projects), 'past project')}."
        ]
        if missed:
            lines.append(
                f"Not reproduced: {listed(missed)}. Such decisions conflict with others, or rest on "
                "something besides the tasks, or need a task to be more important."
            )
        best = [
            zones[0] in used if (zones := self.equipment[name].allowed_zones) else False
            for project in self.projects
            for name, used in project.carried.items()
            if used
        ]
        if best:
            lines.append(f"Its best zone is the one chosen in {sum(best):,} of {counted(len(best), 'case')}.")
        return lines


def _check_known(owner: str, kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"{owner} names the unknown {kind} '{name}'. {suggestion(name, known)}")


def _check_distinct(kind: str, names: Iterable[str]) -> None:
    seen: list[str] = []
    for name in names:
        if (twin := match_text(name, seen)) is not None:
            raise ValueError(f"the {kind} '{twin}' and '{name}' differ only in spelling. Use one name.")
        seen.append(name)
