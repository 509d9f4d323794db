"""Learning the placement network from a table with a row for each past project."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError, suggestion
from loftsman.knowledge.networks.placement import THRESHOLD, Equipment, Placement, Project, weighted_sum
from loftsman.knowledge.phrases import listed
from loftsman.tables import Column, Table, from_frame
from loftsman.tables.choices import match_text
from loftsman.tables.numerals import is_number
from loftsman.tables.table import quoted
from loftsman.threads import one_thread

PROJECT_COLUMNS = (
    Column("project", "text", synonyms=("name", "ship", "vessel"), required=False, allow_blank=True),
    Column("tasks", "text", synonyms=("task",), allow_blank=True),
)
MOST_PROJECTS, MOST_TASKS, MOST_ITEMS, MOST_ZONES = 2000, 50, 200, 50

_SEPARATORS = re.compile(r"[;,+\n]")
_REMARKS = frozenset({"note", "notes", "remark", "remarks", "comment", "comments"})
_LEFT_OFF = frozenset({"", "-", "–", "—", "no", "n", "none", "false", "0", "n/a", "нет"})
_CARRIED = frozenset({"yes", "y", "x", "true", "1", "да"})
# A gentle curve leaves the widest margin, so a steeper one is kept only if it reproduces more.
_STEEPNESSES = (15.0, 60.0, 400.0)
_DECAY = 0.1


def learn_placement(table: Table, importance: Mapping[str, float]) -> Placement:
    """Weights that repeat past decisions. The table has `project`, `tasks` and a column for each item, whose
    cells hold its zones. Decisions show only importance times call, so the importance has to be stated.
    """
    notes: list[str] = []
    projects, items = _read(table, notes)
    tasks = list(dict.fromkeys(task for project in projects for task in project.tasks))
    weights = _importance(tasks, importance, table.source, notes)
    asked = np.array([[task in project.tasks for task in tasks] for project in projects])
    notes += _inseparable(tasks, asked)
    terms = asked * np.array(list(weights.values()))
    equipment = {}
    for item in items:
        calls = _fit_calls(terms, np.array([item in project.carried for project in projects]))
        equipment[item] = Equipment(
            tasks={task: call for task, call in zip(tasks, calls.tolist(), strict=True) if call},
            zones=_zone_weights([project.carried.get(item, ()) for project in projects]),
        )
    return Placement(tasks=weights, equipment=equipment, projects=tuple(projects), notes=tuple(notes))


def _read(table: Table, notes: list[str]) -> tuple[list[Project], list[str]]:
    _check_count(table.source, len(table.frame), MOST_PROJECTS, "projects")
    _check_count(table.source, table.frame.shape[1] - len(PROJECT_COLUMNS), MOST_ITEMS, "items")
    matched = from_frame(table.frame, PROJECT_COLUMNS, source=table.source)
    cells = {
        str(name): ["" if blank else _text(cell) for cell, blank in zip(column, column.isna(), strict=True)]
        for name, column in matched.frame.items()
    }
    items = _items(table, {name: cells[name] for name in matched.extra}, notes)
    tasks: list[str] = []
    zones: list[str] = []
    projects = []
    for row, typed in enumerate(cells["tasks"]):
        if not (asked := _names(typed, tasks)):
            raise InputError(f"{table.where(row)}: has no tasks. List them like 'supply; towing'.")
        carried = {}
        for item in items:
            cell = cells[item][row]
            if cell.casefold() in _CARRIED:
                carried[item] = tuple[str, ...]()
            elif cell.casefold() not in _LEFT_OFF:
                if is_number(cell) or "?" in cell:
                    raise InputError(
                        f"{table.where(row, item)}: {quoted(cell)} is not the name of a zone. Write one "
                        "such as 'aft' or 'hold 2', 'yes' if it is not known, or 'no' for an item left off."
                    )
                carried[item] = _names(cell, zones)
        _check_count(table.source, len(tasks), MOST_TASKS, "tasks")
        _check_count(table.source, len(zones), MOST_ZONES, "zones")
        name = cells["project"][row] if "project" in cells else ""
        projects.append(Project(name=name or f"project {row + 1}", tasks=asked, carried=carried))
    notes += _likely_slips("Task", Counter(task for project in projects for task in project.tasks))
    notes += _likely_slips("Zone", Counter(z for p in projects for used in p.carried.values() for z in used))
    return projects, items


def _text(cell: object) -> str:
    return f"{cell:g}" if isinstance(cell, float) else str(cell).strip()


def _items(table: Table, columns: dict[str, list[str]], notes: list[str]) -> list[str]:
    items: list[str] = []
    for name, cells in columns.items():
        filled = [cell for cell in cells if cell.casefold() not in _LEFT_OFF | _CARRIED]
        # Small whole numbers may be counts or numbered zones, and are refused later rather than lost here.
        measured = all(map(is_number, filled)) and any(len(cell) > 1 for cell in filled)
        if measured or name.casefold() in _REMARKS:
            notes.append(f"Column {quoted(name)} is left out: it holds numbers or remarks, not zones.")
        elif (twin := match_text(table.headers.get(name, name), items)) is not None:
            raise InputError(f"{table.source}: has two columns for '{twin}'. Merge them, or rename one.")
        else:
            items.append(name)
    if not items:
        raise InputError(
            f"{table.source}: has no equipment. Add a column for each item, and write in it the zone where "
            "each project carried it."
        )
    return items


def _check_count(source: str, count: int, most: int, things: str) -> None:
    if count > most:
        raise InputError(f"{source}: has more than {most:,} {things}, which is the limit. Split the table.")


def _names(cell: str, known: list[str]) -> tuple[str, ...]:
    """The names in a cell, each in the spelling first met. New ones are added to `known`."""
    names = []
    for name in filter(None, map(str.strip, _SEPARATORS.split(cell))):
        if (match := match_text(name, known)) is None:
            known.append(name)
        names.append(str(match or name))
    return tuple(dict.fromkeys(names))


def _likely_slips(kind: str, counts: Counter[str]) -> list[str]:
    common = [name for name, count in counts.items() if count > 1]
    return [
        f"{kind} '{name}' occurs once. If it is '{near[0]}' misspelt, correct it and learn again."
        for name, count in counts.items()
        if count == 1 and (near := difflib.get_close_matches(name, common, n=1, cutoff=0.8))
    ]


def _importance(
    tasks: list[str], stated: Mapping[str, float], source: str, notes: list[str]
) -> dict[str, float]:
    weights: dict[str, float] = {}
    for name, weight in stated.items():
        task = match_text(name.strip(), tasks)
        if task is None:
            raise InputError(f"{source}: no project has the task '{name}'. {suggestion(name, tasks)}")
        if not 0 <= weight <= 1:
            raise InputError(f"The importance of '{name}' is {weight:g}. Give a number from 0 to 1.")
        if weights.setdefault(str(task), float(weight)) != weight:
            raise InputError(f"The importance of '{task}' is given twice. Give it once.")
    if unstated := [task for task in tasks if task not in weights]:
        notes.append(f"No importance is stated for {listed(unstated)}, so it is taken as 1.")
    return {task: weights.get(task, 1.0) for task in tasks}


def _inseparable(tasks: list[str], asked: Array) -> list[str]:
    by_projects: dict[bytes, list[str]] = {}
    for task, column in zip(tasks, asked.T, strict=True):
        by_projects.setdefault(column.tobytes(), []).append(task)
    return [
        f"Tasks {listed(together)} always came together, so what each calls for alone is a guess."
        for together in by_projects.values()
        if len(together) > 1
    ]


def _fit_calls(terms: Array, carried: Array) -> Array:
    """Logistic regression about the threshold, with the weights held between 0 and 1."""
    from scipy.optimize import minimize
    from scipy.special import expit

    def loss(calls: Array, steepness: float) -> tuple[float, Array]:
        excess = steepness * (terms @ calls - THRESHOLD)
        value = np.sum(np.logaddexp(0, excess) - carried * excess) + _DECAY * calls @ calls
        return value, steepness * (expit(excess) - carried) @ terms + 2 * _DECAY * calls

    best = calls = np.zeros(terms.shape[1])
    fewest = carried.sum()
    for steepness in _STEEPNESSES:
        if not fewest:
            break
        with one_thread():
            calls = minimize(loss, calls, (steepness,), "L-BFGS-B", jac=True, bounds=[(0, 1)] * len(calls)).x
        for rounded in (calls.round(2), calls.round(4)):
            sums = np.array([weighted_sum(row) for row in (terms * rounded).tolist()])
            if (missed := np.sum((sums >= THRESHOLD) != carried)) < fewest:
                best, fewest = rounded, missed
    return best


def _zone_weights(used: list[tuple[str, ...]]) -> dict[str, float]:
    """Any zone that was once chosen is allowed, and one that was always chosen has the weight 1."""
    counts = Counter(zone for zones in used for zone in zones)
    placed = sum(map(bool, used))
    return {zone: round(THRESHOLD + (1 - THRESHOLD) * n / placed, 4) for zone, n in counts.most_common()}
