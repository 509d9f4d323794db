"""A rule base as its users see it: grades, and the rules behind them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from loftsman.arrays import Array
from loftsman.knowledge.fuzzy.batch import Batch, typed_choices
from loftsman.knowledge.fuzzy.inference import Conclusion, pieces, strengths
from loftsman.knowledge.fuzzy.system import ChoiceInput, Input, Output, System, clauses
from loftsman.knowledge.grader import Grades
from loftsman.tables import Column

_STRENGTHS_AT_ONCE = 2_000_000
_MOST_ROWS_AT_ONCE = 8_192


class Firing(NamedTuple):
    """The strength includes the rule's weight."""

    text: str
    line: int
    strength: float


class RuleBase:
    """A `Grader` made by `parse_rule_base` or `read_rule_base`."""

    def __init__(self, system: System, text: str, syntax: str, source: str) -> None:
        self.text, self.syntax, self.source = text, syntax, source
        self.rules = tuple(system.rules)
        self.notes = tuple(system.notes)
        self._system = system
        self._conclusions = {name: Conclusion(output, system) for name, output in system.outputs.items()}
        self._asked = [{each.variable for each in clauses(rule.condition)} for rule in self.rules]
        self._used = set().union(*self._asked, *(each.needs for each in self._conclusions.values()))

    def __repr__(self) -> str:
        return f"<RuleBase {self.source}: {len(self.rules)} rules for {', '.join(self.outputs)}>"

    @property
    def inputs(self) -> tuple[Column, ...]:
        """An input that no rule uses is not required."""
        return tuple(_column(each, name in self._used) for name, each in self._system.inputs.items())

    @property
    def input_ranges(self) -> dict[str, tuple[float, float]]:
        inputs = self._system.inputs.values()
        return {each.name: (each.low, each.high) for each in inputs if not isinstance(each, ChoiceInput)}

    @property
    def outputs(self) -> dict[str, tuple[float, float]]:
        return {name: (output.low, output.high) for name, output in self._system.outputs.items()}

    @property
    def variables(self) -> tuple[Input | Output, ...]:
        """With their terms, for drawing them."""
        return (*self._system.inputs.values(), *self._system.outputs.values())

    def grade(self, values: Mapping[str, Array]) -> Grades:
        grades, remarks, count = self._graded(values)
        texts = [""] * count
        for row, found in remarks.items():
            texts[row] = "; ".join(remark for _, remark in found)
        return Grades(grades, texts)

    def fired(self, design: Mapping[str, Any]) -> list[Firing]:
        """Strongest first. A rule that asks about a missing input does not fire."""
        return [firing for _, firing in self._firings(design)]

    def reasons(self, design: Mapping[str, Any]) -> dict[str, list[str]]:
        """The rules that fired, followed by any remarks. Without a grade, only the remarks that say why."""
        grades, remarks, _ = self._graded(self._alone(design))
        firings, reasons = self._firings(design), {}
        for name, conclusion in self._conclusions.items():
            own = set() if np.isnan(grades[name][0]) else set(conclusion.rules)
            reasons[name] = [f"{f.text} (strength {_shown(f.strength)})" for n, f in firings if n in own]
            reasons[name] += [
                text for about, text in remarks.get(0, ()) if about in {name, *conclusion.needs}
            ]
        return reasons

    def strongest(self, values: Mapping[str, Array], count: int = 3) -> list[str]:
        """For each row, a text such as "line 12 (0.80); line 9 (0.25)", which is empty if no rule fired."""
        texts: list[str] = []
        for _, strength in self._strengths(self._batch(values)):
            by_row = np.ascontiguousarray(strength.T)
            rows = np.arange(len(by_row))
            found: list[list[str]] = [[] for _ in rows]
            for _ in range(min(count, len(self.rules))):
                best = by_row.argmax(axis=1)
                for parts, number, level in zip(
                    found, best.tolist(), by_row[rows, best].tolist(), strict=True
                ):
                    if level:
                        parts.append(f"line {self.rules[number].line} ({_shown(level)})")
                by_row[rows, best] = 0
            texts += map("; ".join, found)
        return texts

    def _graded(
        self, values: Mapping[str, Any]
    ) -> tuple[dict[str, Array], dict[int, list[tuple[str, str]]], int]:
        """The grades, each row's remarks with the variable that they are about, and the number of rows."""
        batch = self._batch(values)
        grades = {name: np.empty(batch.count) for name in self._conclusions}
        for rows, strength in self._strengths(batch):
            for name, conclusion in self._conclusions.items():
                grades[name][rows] = conclusion.value(strength, batch.part(rows))
        for name, conclusion in self._conclusions.items():
            _remark_on(grades[name], conclusion, batch)
        return grades, batch.remarks, batch.count

    def _batch(self, values: Mapping[str, Any]) -> Batch:
        return Batch([each for name, each in self._system.inputs.items() if name in self._used], values)

    def _alone(self, design: Mapping[str, Any]) -> dict[str, list[Any]]:
        return {name: [design.get(name)] for name in self._used}

    def _strengths(self, batch: Batch) -> Iterator[tuple[slice, Array]]:
        """A few rows at a time, so that memory does not grow with rules times rows."""
        held = len(self.rules) + sum(len(each.terms) for each in self._system.inputs.values())
        for rows in pieces(batch.count, min(_MOST_ROWS_AT_ONCE, _STRENGTHS_AT_ONCE // held)):
            strength = strengths(self._system, batch.part(rows), len(range(batch.count)[rows]))
            for name, unusable in batch.unusable.items():
                if unusable[rows].any():
                    asking = np.array([name in asked for asked in self._asked])
                    strength[np.ix_(asking, unusable[rows])] = 0
            yield rows, strength

    def _firings(self, design: Mapping[str, Any]) -> list[tuple[int, Firing]]:
        [(_, strength)] = self._strengths(self._batch(self._alone(design)))
        levels = strength[:, 0].tolist()
        order = sorted((n for n, level in enumerate(levels) if level), key=lambda n: -levels[n])
        return [(n, Firing(self.rules[n].text, self.rules[n].line, levels[n])) for n in order]


def _remark_on(grade: Array, conclusion: Conclusion, batch: Batch) -> None:
    """Withdraws each grade that rests on a missing input, and remarks on the other blanks."""
    output = conclusion.output
    name, low, high = output.name, output.low, output.high
    blind = np.zeros(batch.count, dtype=bool)
    for needed in conclusion.needs:
        blind |= batch.unusable[needed]
    grade[blind] = np.nan
    silence = f"no rule fired for {name}"
    silence += f" (the file's DEFAULT of {output.default} is not used)" if output.default else ""
    for row in np.flatnonzero(np.isnan(grade) & ~blind).tolist():
        batch.remarks[row].append((name, silence))
    slack = 1e-9 * (high - low)
    for row in np.flatnonzero((grade < low - slack) | (grade > high + slack)).tolist():
        batch.remarks[row].append((name, f"{name} {grade[row]:g} is outside its range {low:g} to {high:g}"))


def _column(variable: Input, required: bool) -> Column:
    column = Column(variable.name, unit=variable.unit, required=required, allow_blank=True)
    if isinstance(variable, ChoiceInput):
        return replace(column, kind="choice", choices=typed_choices(variable))
    return column


def _shown(strength: float) -> str:
    return f"{strength:.2f}" if strength >= 0.005 else f"{strength:.1g}"
