"""Teaching a portrait what a designer prefers, on the front of a run."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.run_folder import FRONT_NAME, SUMMARY_NAME
from loftsman.app.summary import FORMAT_VERSION
from loftsman.errors import InputError
from loftsman.formats import check_format
from loftsman.knowledge import ranking
from loftsman.knowledge.portrait import Portrait, read_experience, update_portrait
from loftsman.knowledge.preferences import Answer, Interview, Preferences, value_function
from loftsman.knowledge.preferences.records import joined
from loftsman.optim.quantities import is_number
from loftsman.optim.result import Result
from loftsman.studies.experience import criteria_of
from loftsman.tables import Column, read_table, read_text

USUAL_QUESTIONS, MOST_QUESTIONS = 10, 200
Design = dict[str, Any]


@dataclass(frozen=True)
class Lesson:
    """`favourite` is the design of the front that the portrait now values most, or None if it cannot tell.

    `rates` are its rates of substitution there, in sentences. `answers` counts those just given.
    """

    answers: int
    favourite: Design | None
    weights: dict[str, float]
    rates: list[str]
    stability: list[str]
    notes: list[str]


@dataclass(frozen=True, eq=False)
class Front:
    """`designs` has the objectives first, then the variables."""

    project: str
    criteria: list[ranking.Criterion]
    designs: pd.DataFrame
    units: dict[str, str]

    def design(self, row: int) -> Design:
        return self.designs.iloc[row : row + 1].to_dict("records")[0]


def teach(
    run: Result | str | Path,
    portrait: str | Path,
    *,
    ask: Callable[[Design, Design], str] | None = None,
    questions: int = USUAL_QUESTIONS,
    weights: Mapping[str, float] | None = None,
    aspirations: Mapping[str, float] | None = None,
    importance: Mapping[str, float | str] | None = None,
) -> Lesson:
    """Add to a portrait, which is made if need be and saved after every answer.

    `ask` is shown two designs, and returns "first", "second", "equal", "skip", "undo" or "quit".
    """
    return teach_on(front_of(run), Path(portrait), ask, questions, weights, aspirations, importance)


def teach_on(
    front: Front,
    path: Path,
    ask: Callable[[Design, Design], str] | None,
    questions: int,
    weights: Mapping[str, float] | None,
    aspirations: Mapping[str, float] | None,
    importance: Mapping[str, float | str] | None,
) -> Lesson:
    if not 0 <= questions <= MOST_QUESTIONS:
        raise InputError(f"--questions is {questions}. Give a number from 0 to {MOST_QUESTIONS}.")
    for name, value in (*(weights or {}).items(), *(aspirations or {}).items()):
        if not is_number(value):
            raise InputError(f"The preference for '{name}' is {value!r}. Give a finite number.")
    criteria, names = front.criteria, [criterion.name for criterion in front.criteria]
    matrix = front.designs[names].to_numpy(float)
    judgements = [ranking.parse_judgement(*judged, names) for judged in (importance or {}).items()]
    if path.exists():
        joined(read_experience(path).preferences.criteria, criteria, f"in {path}", "in this run")

    def state(old: Preferences) -> Preferences:
        new = old.stating(criteria, weights=weights, aspirations=aspirations, importance=judgements)
        value_function(new, criteria, matrix)  # refuses what cannot be used, before it is saved
        return new

    # Saving first also shows that the file can be written, before anyone has answered anything.
    experience = update_portrait(path, lambda whole: _with(whole, state(whole.preferences)))
    saved: Sequence[Answer] = ()
    if ask and questions:
        earlier = len(experience.preferences.answers)
        interview = Interview(
            experience.preferences, criteria, matrix, by=experience.portrait.name, project=front.project
        )
        while len(saved) < questions and (pair := interview.question()):
            reply = ask(*map(front.design, pair))
            if reply == "quit":
                break
            interview.undo() if reply == "undo" else interview.answer(reply)
            saved = _save(path, saved, interview.preferences.answers[earlier:])
    return lesson_of(read_experience(path).preferences, front, len(saved))


def _with(portrait: Portrait, preferences: Preferences) -> Portrait:
    return portrait.model_copy(update={"preferences": preferences})


def _save(path: Path, saved: Sequence[Answer], now: Sequence[Answer]) -> Sequence[Answer]:
    """Only the last step is applied to the file, which someone else may be teaching too."""

    def change(whole: Portrait) -> Portrait:
        if len(now) < len(saved):
            return _with(whole, whole.preferences.without(saved[-1]))
        return _with(whole, whole.preferences.with_answers(now[len(saved) :]))

    update_portrait(path, change)
    return now


def lesson_of(preferences: Preferences, front: Front, answers: int) -> Lesson:
    matrix = front.designs[[criterion.name for criterion in front.criteria]].to_numpy(float)
    values = value_function(preferences, front.criteria, matrix)
    if values is None:
        return Lesson(answers, None, {}, [], [], ["The portrait says nothing about these objectives yet."])
    row = int(np.argmax(values.values(matrix)))
    stability = ranking.stability(matrix, front.criteria, row, values.weights).sentences()
    notes = [values.basis, *values.notes]
    return Lesson(answers, front.design(row), values.weights, values.sentences(matrix[row]), stability, notes)


def front_of(run: Result | str | Path) -> Front:
    if isinstance(run, Result):
        study, place, frame = run.study, "The run", run.front
        project, criteria, variables = (
            study.title or study.name,
            criteria_of(study),
            [v.name for v in study.variables],
        )
        units = {name: study.unit(name) for name in frame}
    else:
        place, (project, criteria, variables, units) = str(run), _summary(Path(run))
        wanted = [Column(criterion.name) for criterion in criteria]
        frame = read_table(Path(run, FRONT_NAME), wanted, decimal=".").frame if criteria else pd.DataFrame()
    if len(criteria) < 2 or len(frame) < 2:
        raise InputError(
            f"{place} has no trade-off to ask about. Teach on a run with two or more objectives and "
            "several designs on its front."
        )
    shown = dict.fromkeys([*(criterion.name for criterion in criteria), *variables])
    return Front(project, criteria, frame[[name for name in shown if name in frame]], units)


def _summary(folder: Path) -> tuple[str, list[ranking.Criterion], list[str], dict[str, str]]:
    """A run with nothing on its front has no criteria."""
    path = folder / SUMMARY_NAME
    if not path.is_file():
        raise InputError(f"{folder}: holds no finished run. Name the folder that loftsman run wrote.")
    text = read_text(path, limit=50_000_000)
    try:
        summary = json.loads(text)
        check_format(summary, FORMAT_VERSION, str(path))
        units = summary["units"]
        criteria = [
            ranking.Criterion(name=name, maximize=sense == "maximize", unit=units.get(name, ""))
            for sense in ("minimize", "maximize")
            for name in summary[sense]
        ]
        project = summary["title"] or summary["study"]
        return project, criteria if summary["recommended"] else [], summary.get("variables", []), units
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path}: is damaged. Write it anew with loftsman run --resume.") from None
