"""The checks and limits that every syntax shares."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.fuzzy.shapes import Shape
from loftsman.knowledge.fuzzy.system import ChoiceInput, Input, Linear, Output, Rule, System, clauses
from loftsman.tables.table import quoted
from loftsman.typography import stray_sign

MOST_BYTES = 2_000_000
MOST_RULES = 10_000
MOST_CLAUSES = 100_000
MOST_WORDS = 10_000  # and signs, in one statement
MOST_VARIABLES = 100
MOST_TERMS = 200
MOST_SUGENO_TERMS = MOST_RULES  # a trained system has one for each rule
LARGEST_NUMBER = 1e30


class Builder:
    def __init__(self, source: str) -> None:
        self.source = source
        self.system = System()
        self._clauses = 0

    def fault(self, line: int, message: str) -> InputError:
        return InputError(f"{self.source}, line {line}: {message}")

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """Gives a shape's complaint its place."""
        try:
            yield
        except InputError:
            raise
        except ValueError as error:
            raise self.fault(line, str(error)) from None

    def known(self, line: int, name: str, valid: Collection[str], what: str) -> str:
        """The valid spelling of a name, whose case matters only where it tells two names apart."""
        if name in valid:
            return name
        alike = [other for other in valid if other.casefold() == name.casefold()]
        if len(alike) == 1:
            return alike[0]
        way_out = stray_sign(name[:100]) or suggestion(name[:100], valid)
        raise self.fault(line, f"{quoted(name)} is not {what}. {way_out}")

    def number(self, line: int, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if math.isnan(number) or "_" in text:
            way_out = stray_sign(text[:100]) or "Write it as 12.5 or 1.25e1, without quotes."
            raise self.fault(line, f"{quoted(text)} is not a number. {way_out}")
        if abs(number) > LARGEST_NUMBER:
            raise self.fault(line, f"{quoted(text)} is beyond the limit of {LARGEST_NUMBER:g}.")
        return number

    def add_variable(self, variable: Input | Output) -> None:
        inputs, outputs, line = self.system.inputs, self.system.outputs, variable.line
        if earlier := inputs.get(variable.name) or outputs.get(variable.name):
            raise self.fault(
                line, f"{quoted(variable.name)} is already declared on line {earlier.line}. Rename one."
            )
        if len(inputs) + len(outputs) == MOST_VARIABLES:
            raise self.fault(line, f"the limit is {MOST_VARIABLES} inputs and outputs. Split the rule base.")
        if not isinstance(variable, ChoiceInput) and not variable.low < variable.high:
            raise self.fault(
                line,
                f"the range of {quoted(variable.name)} is {variable.low:g} to {variable.high:g}. "
                "Its second number must be the larger.",
            )
        if isinstance(variable, Output):
            outputs[variable.name] = variable
        else:
            inputs[variable.name] = variable

    def add_term(self, line: int, variable: Input | Output, name: str, term: Any) -> None:
        owner = quoted(variable.name)
        if name in variable.terms:
            raise self.fault(line, f"{owner} already has {quoted(name)}. Rename or remove one.")
        most = MOST_SUGENO_TERMS if isinstance(term, Linear) else MOST_TERMS
        if len(variable.terms) >= most:
            raise self.fault(line, f"{owner} has more than the limit of {most:,} terms. Merge some.")
        if isinstance(variable, Output):
            first = next(iter(variable.terms.values()), term)
            if isinstance(first, Linear) != isinstance(term, Linear):
                raise self.fault(
                    line, f"{owner} mixes shapes (Mamdani) with values (Sugeno). Use one kind for an output."
                )
        variable.terms[name] = term

    def check_size(self, line: int, rules: int) -> None:
        if rules > MOST_RULES or self._clauses > MOST_CLAUSES:
            limit = f"{MOST_RULES:,} rules with {MOST_CLAUSES:,} conditions in all"
            raise self.fault(line, f"the limit is {limit}. Split the rule base.")

    def check_length(self, line: int, words: int) -> None:
        if words > MOST_WORDS:
            raise self.fault(line, f"the limit is {MOST_WORDS:,} words and signs a statement. Split it.")

    def add_rule(self, rule: Rule) -> None:
        self._clauses += sum(1 for _ in clauses(rule.condition))
        self.check_size(rule.line, len(self.system.rules) + 1)
        if not 0 <= rule.weight <= 1:
            raise self.fault(rule.line, f"the weight is {rule.weight:g}. It must be from 0 to 1.")
        if len(set(rule.conclusions)) < len(rule.conclusions):
            raise self.fault(rule.line, "the rule draws the same conclusion twice. Remove one.")
        self.system.rules.append(rule)

    def finish(self, first_line: int) -> System:
        system = self.system
        if not system.rules:
            raise self.fault(first_line, "there are no rules. A rule base needs inputs, outputs and rules.")
        for output in system.outputs.values():
            used = {
                conclusion.term: rule.line
                for rule in reversed(system.rules)
                for conclusion in rule.conclusions
                if conclusion.variable == output.name
            }
            if not used:
                raise self.fault(
                    output.line,
                    f"no rule concludes anything about {quoted(output.name)}. Add one, or remove it.",
                )
            for name, line in used.items():
                term = output.terms[name]
                # Such a rule would fire and yet have no say.
                if not isinstance(term, Linear) and not _has_area(term, output):
                    raise self.fault(
                        line,
                        f"{quoted(name)} has no area within the range of {quoted(output.name)}, "
                        f"{output.low:g} to {output.high:g}. Widen the term or the range.",
                    )
        return system


def _has_area(shape: Shape, output: Output) -> bool:
    knots = np.unique(np.clip([output.low, output.high, *shape.knots], output.low, output.high))
    return bool(shape((knots[1:] + knots[:-1]) / 2).max() > 1e-12)
