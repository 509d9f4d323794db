"""The command teach."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loftsman.app.commands.options import numbers, option, pairs
from loftsman.app.terminal import typed

if TYPE_CHECKING:
    from loftsman.app.teaching import Design, Front, Lesson

_REPLIES = {"1": "first", "a": "first", "2": "second", "b": "second", "=": "equal"}
_REPLIES |= {
    key: word for word in ("first", "second", "equal", "skip", "undo", "quit") for key in (word, word[0])
}
_PROMPT = "Which is better? 1, 2, (e)qual, (s)kip, (u)ndo or (q)uit: "
_MOST_VARIABLES_SHOWN = 15


def teach(
    run: Annotated[Path, typer.Argument(metavar="RUN_DIR", help="The folder of a finished run.")],
    portrait: Annotated[Path, option("The portrait to add to; it is made if need be.", metavar="FILE")],
    questions: Annotated[
        int | None, option("How many to ask: 10, or none if you type your preferences.", metavar="N")
    ] = None,
    weight: Annotated[list[str] | None, option("An objective's weight. Repeatable.", metavar="COL=W")] = None,
    aspire: Annotated[list[str] | None, option("A level to reach. Repeatable.", metavar="COL=VALUE")] = None,
    importance: Annotated[
        list[str] | None, option("A matters N times as much as B. Repeatable.", metavar="A/B=N")
    ] = None,
) -> None:
    """Learn your preferences by asking which of two designs is better."""
    from loftsman.app import teaching

    front = teaching.front_of(run)
    if questions is None:
        questions = 0 if weight or aspire or importance else teaching.USUAL_QUESTIONS
    lesson = teaching.teach_on(
        front,
        portrait,
        _Questioner(front, questions),
        questions,
        numbers(weight, "--weight", "price=2"),
        numbers(aspire, "--aspire", "price=44000000", front.units),
        pairs(importance, "--importance", "price/freight_rate=3"),
    )
    _print_lesson(lesson, front, portrait)


class _Questioner:
    def __init__(self, front: "Front", questions: int) -> None:
        self._front, self._questions, self._answered = front, questions, 0

    def __call__(self, first: "Design", second: "Design") -> str:
        from loftsman.app.terminal import print_table, say

        say(f"\nQuestion {self._answered + 1} of {self._questions}", "bold")
        print_table(["", "", "1", "2", "better"], self._rows(first, second), right=[2, 3])
        while (reply := _reply()) is None or (reply == "undo" and not self._answered):
            say("There is no answer to take back yet." if reply else "That is not one of the answers.")
        self._answered += -1 if reply == "undo" else 1
        return reply

    def _rows(self, first: "Design", second: "Design") -> list[list[str]]:
        from loftsman.app.wording import figure, percent

        criteria, rows = {criterion.name: criterion for criterion in self._front.criteria}, []
        for name, one in first.items():
            other, edge = second[name], ""
            if name in criteria and one != other:
                edge = "1" if (one > other) == criteria[name].maximize else "2"
                edge += f", by {percent(abs(one - other) / max(abs(one), abs(other)))}"
            digits = next((n for n in (4, 5, 6) if not edge or figure(one, "", n) != figure(other, "", n)), 7)
            cells = [figure(value, "", digits) for value in (one, other)]
            if name in criteria or cells[0] != cells[1]:
                rows.append([name, self._front.units.get(name, "").strip("-"), *cells, edge])
        return rows[: len(criteria) + _MOST_VARIABLES_SHOWN]


def _reply() -> str | None:
    try:
        reply = input(_PROMPT)
    except (EOFError, KeyboardInterrupt):
        print()
        return "quit"
    if not sys.stdin.isatty():
        print()
    return _REPLIES.get(reply.strip(" \t\r.\ufeff").lower())


def _print_lesson(lesson: "Lesson", front: "Front", portrait: Path) -> None:
    from loftsman.app.terminal import print_table, say
    from loftsman.app.wording import figure, percent

    say(f"\n{' '.join(lesson.notes)}")
    if lesson.favourite:
        say("\nYour favourite on this front", "bold")
        shares = {name: percent(weight) for name, weight in lesson.weights.items()}
        rows = (
            [name, figure(value), front.units.get(name, "").strip("-"), shares.get(name, "")]
            for name, value in lesson.favourite.items()
        )
        print_table(["", "", "", "weight"], rows, right=[1, 3])
        say("\n".join(["", *lesson.rates, " ".join(lesson.stability)]))
    say(f"\nSaved in {portrait}. To let it choose, give loftsman run: --portrait {typed(portrait)}")
