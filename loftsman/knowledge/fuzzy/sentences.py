"""The if-then sentence, which .rules and .fcl files share."""

from collections.abc import Iterable, Mapping

from loftsman.knowledge.fuzzy.system import Condition, Input, Is, Joined, Not, Output, Rule
from loftsman.knowledge.fuzzy.tokens import Cursor
from loftsman.tables.table import quoted

MOST_NESTING = 20
_HEDGES = ("very", "somewhat", "extremely", "seldom", "slightly", "any")


class Sentence:
    """Reads one rule. 'not' binds tightest, then 'and', then 'or'."""

    def __init__(self, cursor: Cursor, conjunction: str, disjunction: str) -> None:
        self.cursor = cursor
        self.system = cursor.builder.system
        self.conjunction = conjunction
        self.disjunction = disjunction

    def read(self) -> None:
        cursor = self.cursor
        start, line = cursor.position, cursor.line
        cursor.expect("if")
        condition = self._alternatives(0)
        cursor.expect("then", "and", "or")
        opening = cursor.text_since(start)
        conclusions: list[Is] = []
        weights, endings = [], []
        while not conclusions or cursor.take("and", ","):
            place = cursor.position
            conclusions.append(self._conclusion())
            weights.append(self._weight())
            endings.append(cursor.text_since(place))
        cursor.expect_end("Join conclusions with 'and', and give a weight as 'with weight 0.8'.")
        parts: Iterable[tuple[tuple[Is, ...], float | None, str]]
        if all(weight is None for weight in weights[:-1]):
            parts = [(tuple(conclusions), weights[-1], cursor.text_since(start))]
        else:
            parts = zip(zip(conclusions), weights, (f"{opening} {end}" for end in endings), strict=True)
        for drawn, weight, text in parts:
            cursor.builder.add_rule(Rule(condition, drawn, 1 if weight is None else weight, text, line))

    def _alternatives(self, depth: int) -> Condition:
        parts = [self._requirements(depth)]
        while self.cursor.take("or"):
            parts.append(self._requirements(depth))
        return parts[0] if len(parts) == 1 else Joined(self.disjunction, tuple(parts))

    def _requirements(self, depth: int) -> Condition:
        parts = [self._single(depth)]
        while self.cursor.take("and"):
            parts.append(self._single(depth))
        return parts[0] if len(parts) == 1 else Joined(self.conjunction, tuple(parts))

    def _single(self, depth: int) -> Condition:
        cursor = self.cursor
        if depth > MOST_NESTING:
            raise cursor.fault(f"the condition is nested deeper than the limit of {MOST_NESTING}. Split it.")
        if cursor.take("not"):
            return Not(self._single(depth + 1))
        if cursor.take("("):
            inner = self._alternatives(depth + 1)
            cursor.expect(")")
            return inner
        if cursor.next.text in self.system.outputs:
            raise cursor.fault(
                f"{quoted(cursor.next.text)} is an output, and outputs in conditions are not supported. "
                "Grade it with one rule base, and make it an input of another."
            )
        variable = self._variable(self.system.inputs, "an input")
        return Not(self._term(variable)) if cursor.take("not") else self._term(variable)

    def _conclusion(self) -> Is:
        bracketed = self.cursor.take("(")
        variable = self._variable(self.system.outputs, "an output")
        if self.cursor.take("not"):
            raise self.cursor.fault("'not' is not supported in a conclusion. Give the opposite its own term.")
        conclusion = self._term(variable)
        if bracketed:
            self.cursor.expect(")")
        return conclusion

    def _variable(self, variables: Mapping[str, Input | Output], what: str) -> Input | Output:
        variable = variables[self.cursor.known(variables, what)]
        self.cursor.expect("is")
        return variable

    def _term(self, variable: Input | Output) -> Is:
        word = self.cursor.next.text
        if word.lower() in _HEDGES and word.lower() not in map(str.lower, variable.terms):
            raise self.cursor.fault(f"the hedge {quoted(word)} is not supported. Define a term for it.")
        return Is(variable.name, self.cursor.known(variable.terms, f"a term of {quoted(variable.name)}"))

    def _weight(self) -> float | None:
        if not self.cursor.take("with"):
            return None
        self.cursor.take("weight")
        if self.cursor.next.text in self.system.inputs:
            raise self.cursor.fault("a variable as a weight is not supported. Give a number from 0 to 1.")
        weight = self.cursor.number()
        if self.cursor.next.text == "," and self.cursor.tokens[self.cursor.position + 1].kind == "number":
            raise self.cursor.fault("write the weight with a decimal point, as in 0.8.")
        return weight
