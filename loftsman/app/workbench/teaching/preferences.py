"""Which is better? The server keeps no interview: each answer is added to the portrait as it then stands."""

from collections.abc import Callable
from typing import Any

from loftsman.app.teaching import lesson_of
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.finished import Finished
from loftsman.app.workbench.teaching.portraits import PortraitFile, revision
from loftsman.errors import InputError
from loftsman.knowledge.portrait import Portrait
from loftsman.knowledge.preferences import Answer, Interview, Preferences, value_function
from loftsman.knowledge.preferences.interview import answer_about
from loftsman.knowledge.preferences.records import Verdict


class Reply(Message):
    first: int
    second: int
    verdict: Verdict
    undo: bool = False


class Stated(Message):
    weights: dict[Text, float]
    aspirations: dict[Text, float]
    revision: Text


def question(run: Finished, file: PortraitFile) -> dict[str, Any]:
    _check_trade_off(run)
    held = file.read()
    interview = Interview(held.preferences, run.criteria, run.matrix, by=held.portrait.name)
    return {"pair": interview.question(), "answers": len(held.preferences.answers)}


def reply(run: Finished, file: PortraitFile, given: Reply) -> None:
    _check_trade_off(run)
    if run.design(given.first) == run.design(given.second):
        raise InputError("The two designs are the same. Reload the page for another question.")

    def change(whole: Portrait) -> Preferences:
        answer, held = _answer(run, given, whole.name), whole.preferences.stating(run.criteria)
        return held.without(answer) if given.undo else held.with_answers([answer])

    file.change(_of_preferences(change))


def lesson(run: Finished, file: PortraitFile) -> dict[str, Any]:
    found = lesson_of(file.read().preferences, run.front, 0)
    return {
        "row": found.favourite and run.row_of(found.favourite),
        **{key: getattr(found, key) for key in ("weights", "rates", "stability", "notes")},
    }


def stated(run: Finished, file: PortraitFile) -> dict[str, Any]:
    part = _stated_part(run, file.read().portrait)
    return part | {"revision": revision(part)}


def state(run: Finished, file: PortraitFile, given: Stated) -> str:
    """What the portrait says of other projects' objectives stays."""

    def change(whole: Portrait) -> Preferences:
        names = {criterion.name for criterion in run.criteria}
        others = {
            key: {name: value for name, value in getattr(whole.preferences, key).items() if name not in names}
            for key in ("weights", "aspirations")
        }
        new = whole.preferences.model_copy(update=others).stating(
            run.criteria, weights=given.weights, aspirations=given.aspirations
        )
        value_function(new, run.criteria, run.matrix)  # refuses what cannot be used, before it is saved
        return new

    what = "the weights or aspirations"
    return file.replace(what, lambda whole: _stated_part(run, whole), given.revision, _of_preferences(change))


def _stated_part(run: Finished, whole: Portrait) -> dict[str, Any]:
    said = {"weights": whole.preferences.weights, "aspirations": whole.preferences.aspirations}
    return {key: {c.name: told[c.name] for c in run.criteria if c.name in told} for key, told in said.items()}


def _of_preferences(change: Callable[[Portrait], Preferences]) -> Callable[[Portrait], Portrait]:
    return lambda whole: whole.model_copy(update={"preferences": change(whole)})


def _answer(run: Finished, given: Reply, by: str) -> Answer:
    names = [criterion.name for criterion in run.criteria]
    ranges = {
        name: (min(cells), max(cells)) for name, cells in zip(names, run.matrix.T.tolist(), strict=True)
    }
    pair = run.matrix[[given.first, given.second]]
    return answer_about(names, pair, verdict=given.verdict, ranges=ranges, by=by, project=run.front.project)


def _check_trade_off(run: Finished) -> None:
    if min(run.matrix.shape) < 2:
        raise InputError("This run has no trade-off to ask about. That takes two objectives and two designs.")
