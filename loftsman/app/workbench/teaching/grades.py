"""Grading designs by hand, and learning a grader from the grades."""

from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from loftsman.app.summary import plain_data
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.finished import Finished
from loftsman.app.workbench.teaching.portraits import PortraitFile, revision
from loftsman.app.workbench.workspace import Conflict
from loftsman.errors import InputError
from loftsman.knowledge.networks import LearnedGrader, learn_grader
from loftsman.knowledge.networks.graded import FEWEST_EXAMPLES
from loftsman.optim.front import scaled, spread_out
from loftsman.studies.values import check_keys
from loftsman.tables import Column
from loftsman.tables.sources import read_source
from loftsman.tables.table import quoted

GRADES_NAME = "grades.json"
_MORE_TO_GRADE = 12


class Mark(Message):
    """`was` is the grade that the page showed. None takes a grade back."""

    row: int
    grade: Annotated[int, Field(ge=1, le=5)] | None
    was: int | None


class Inputs(Message):
    inputs: list[Text]


class Grading:
    """Each grade stays with the run, beside its whole design, so that a changed front cannot shift it."""

    def __init__(self, run: Finished, target: str) -> None:
        if not target.isidentifier() or len(target) > 60 or target in run.study.quantities:
            raise InputError(
                f"{quoted(target)} cannot name a grade. Give one word that is not a quantity of this study, "
                "such as appeal or ease_of_building."
            )
        self._run, self._target = run, target
        self._workspace, self._path = run.run.workspace, run.run.folder / GRADES_NAME

    def sheet(self, file: PortraitFile) -> dict[str, Any]:
        run, known = self._run, file.read().portrait.networks.get(self._target)
        given = {mark["row"]: mark["grade"] for mark in self._marks() if self._is_current(mark)}
        count = _MORE_TO_GRADE * (1 + len(given) // _MORE_TO_GRADE)
        rows = spread_out(scaled(run.matrix), count, np.array([run.recommended])).tolist()
        return {
            "rows": [{"row": row, "grade": given.get(row)} for row in dict.fromkeys([*rows, *given])],
            "inputs": known and known.network.names,
            "summary": known.summary() if known else [],
            "fewest": FEWEST_EXAMPLES,
        }

    def mark(self, given: Mark) -> None:
        design = self._design(given.row)
        with self._workspace.lock:
            record, marks = self._workspace.read_record(self._path).get("grades", {}), self._marks()
            held = next((mark["grade"] for mark in marks if mark["design"] == design), None)
            if held not in (given.was, given.grade):
                now = "has had its grade taken back" if held is None else f"has been graded {held}"
                raise Conflict(f"Design {given.row + 1} {now} in another tab. Grade it again to change that.")
            marks = [mark for mark in marks if mark["design"] != design]
            marks.append({"row": given.row, "grade": given.grade, "design": design})
            self._workspace.write_record(self._path, {"grades": record | {self._target: marks}})

    def learn(self, file: PortraitFile, inputs: list[str]) -> list[str]:
        """A grader of that name that the portrait has already keeps its inputs and its examples."""
        run, target = self._run, self._target
        known = file.read().portrait.networks.get(target)
        names = list(known.network.names) if known else list(dict.fromkeys(inputs))
        if not names:
            raise InputError("Nothing is ticked. Tick what your grades depend on.")
        check_keys(dict.fromkeys(names), run.designs.columns.tolist())
        directions = {c.name: "rising" if c.maximize else "falling" for c in run.criteria if c.name in names}
        earlier = []
        if known:
            self._check_units(known)
            directions = {n: curve.direction for n, curve in known.network.numbers.items() if curve.stated}
            cases = zip(*(known.examples[name] for name in names), strict=True)
            earlier = list(zip(cases, known.examples[target], strict=True))
        own = [(tuple(mark["design"][name] for name in names), mark["grade"]) for mark in self._marks()]
        regraded = {_key(case) for case, _ in own}
        rows = [(*case, grade) for case, grade in earlier if _key(case) not in regraded]
        rows += [(*case, grade) for case, grade in own if grade is not None]
        if len(rows) < FEWEST_EXAMPLES:
            raise InputError(f"Learning takes at least {FEWEST_EXAMPLES} graded designs. Grade some more.")
        units = {name: run.study.unit(name) for name in names}
        headers = [name if unit in ("", "-") else f"{name} [{unit}]" for name, unit in units.items()]
        grader = learn_grader(
            read_source(pd.DataFrame(rows, columns=[*headers, target]), [Column(target)]),
            target,
            inputs=names if known else (),
            rising=[name for name, direction in directions.items() if direction == "rising"],
            falling=[name for name, direction in directions.items() if direction == "falling"],
        )
        file.replace(
            f"the grader '{target}'",
            lambda whole: whole.networks.get(target),
            revision(known),
            lambda whole: whole.model_copy(update={"networks": whole.networks | {target: grader}}),
        )
        return grader.summary()

    def _check_units(self, known: LearnedGrader) -> None:
        for name, curve in known.network.numbers.items():
            if curve.unit.strip("-") != (unit := self._run.study.unit(name).strip("-")):
                raise InputError(
                    f"The portrait learnt '{self._target}' with {name} in {curve.unit or 'no unit'}, and "
                    f"this study has it in {unit or 'no unit'}. Give the grade another name."
                )

    def _marks(self) -> list[dict[str, Any]]:
        return self._workspace.read_record(self._path).get("grades", {}).get(self._target, [])

    def _design(self, row: int) -> dict[str, Any]:
        return dict(plain_data(self._run.design(row)))

    def _is_current(self, mark: dict[str, Any]) -> bool:
        return mark["row"] < len(self._run.designs) and mark["design"] == self._design(mark["row"])


def _key(case: tuple[Any, ...]) -> tuple[str, ...]:
    """The same for a design as it was graded and as a grader keeps it."""
    return tuple(str(v).lower() if isinstance(v, str | bool | None) else f"{v:.12g}" for v in case)
