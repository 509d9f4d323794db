"""Loftsman's own syntax, the .rules file."""

from collections.abc import Iterator

from loftsman.knowledge.fuzzy.builder import MOST_TERMS, Builder
from loftsman.knowledge.fuzzy.sentences import Sentence
from loftsman.knowledge.fuzzy.shapes import PARAMETERS, Shape, make_shape, through
from loftsman.knowledge.fuzzy.system import ChoiceInput, Input, Linear, NumberInput, Output
from loftsman.knowledge.fuzzy.tokens import Cursor, Token, lexicon, scan
from loftsman.tables.table import quoted

_LEXICON = lexicon(r"#[^\n]*")
_SETTINGS = {
    "method": ("mamdani", "sugeno"),
    "conjunction": ("min", "product", "bounded_difference"),
    "disjunction": ("max", "probabilistic_sum", "bounded_sum"),
    "implication": ("min", "product"),
    "aggregation": ("max", "sum", "bounded_sum", "probabilistic_sum"),
    "defuzzifier": ("centroid", "bisector", "mean_of_maxima", "first_of_maxima", "last_of_maxima"),
}
_OPENING = "a word that starts a line, and no '=' follows it as in a term"
_SHAPES = (*PARAMETERS, "points")
_CONTINUATIONS = ("and", "or", "then", "with")
_RESERVED = ("if", "is", "not", *_CONTINUATIONS)


def read_rules(text: str, builder: Builder, first_line: int) -> None:
    settings: dict[str, str] = {}
    terms: list[tuple[Input | Output, Cursor]] = []
    rules: list[Cursor] = []
    variable: Input | Output | None = None
    for tokens in _statements(text, first_line, builder):
        cursor = Cursor(tokens, builder)
        if cursor.tokens[1].text == "=" and (variable or cursor.next.text not in _SETTINGS):
            if variable is None:
                raise cursor.fault("a term must come under the line of its input or output.")
            terms.append((variable, cursor))
            continue
        word = builder.known(cursor.line, tokens[0].text, ("input", "output", "if", *_SETTINGS), _OPENING)
        variable = None
        if word == "if":
            rules.append(cursor)
            builder.check_size(cursor.line, len(rules))
        elif word in _SETTINGS:
            _setting(cursor, word, settings)
        else:
            variable = _declaration(cursor)
            builder.add_variable(variable)
    # Terms and rules are read last, so that they may name what is declared below them.
    for owner, cursor in terms:
        _term(cursor, owner, settings.get("method"))
    for output in builder.system.outputs.values():
        _apply(settings, output, builder)
    for cursor in rules:
        Sentence(cursor, settings.get("conjunction", "min"), settings.get("disjunction", "max")).read()


def _statements(text: str, first_line: int, builder: Builder) -> Iterator[list[Token]]:
    """One at a time, so that a large file of something else is refused at its first line."""
    tokens: list[Token] = []
    for token in scan(text, _LEXICON, first_line, builder):
        if tokens and token.line > tokens[-1].line:
            last = tokens[-1].text.lower()
            if not (token.text.lower() in _CONTINUATIONS or last in _CONTINUATIONS or last == ","):
                yield tokens
                tokens = []
        tokens.append(token)
        builder.check_length(tokens[0].line, len(tokens))
    if tokens:
        yield tokens


def _setting(cursor: Cursor, name: str, settings: dict[str, str]) -> None:
    if name in settings:
        raise cursor.fault(f"the {name} is set twice. It holds for the whole file, so remove one.")
    cursor.expect(name)
    settings[name] = cursor.known(_SETTINGS[name], f"a known {name}")
    cursor.expect_end()


def _apply(settings: dict[str, str], output: Output, builder: Builder) -> None:
    if output.is_sugeno:
        output.aggregation, output.defuzzifier = "sum", "weighted_average"
    for name in ("implication", "aggregation", "defuzzifier"):
        if name in settings:
            if output.is_sugeno:
                raise builder.fault(
                    output.line,
                    f"{quoted(output.name)} is a Sugeno output and has no {name}. Remove the setting.",
                )
            setattr(output, name, settings[name])


def _new_name(cursor: Cursor, what: str) -> str:
    if cursor.next.text.lower() in _RESERVED:
        raise cursor.unexpected(what, "Put a name in double quotes if it is a word of the rule language.")
    return cursor.name(what)


def _declaration(cursor: Cursor) -> Input | Output:
    line, is_input = cursor.line, cursor.expect("input", "output") == "input"
    name, unit = _new_name(cursor, "a name"), ""
    if cursor.next.kind == "unit":
        unit = cursor.next.text[1:-1].strip()
        cursor.position += 1
    if cursor.expect(*(("from", "is") if is_input else ("from",))) == "is":
        return _choices(cursor, name, unit, line)
    low = cursor.number()
    cursor.expect("to")
    high = cursor.number()
    cursor.expect_end("A unit goes in brackets after the name, and decimals take a point.")
    return NumberInput(name, line, low, high, unit, held=True) if is_input else Output(name, line, low, high)


def _choices(cursor: Cursor, name: str, unit: str, line: int) -> ChoiceInput:
    cursor.expect("one")
    cursor.expect("of")
    choices = [_new_name(cursor, "a choice")]
    while cursor.take(","):
        if len(choices) == MOST_TERMS:
            raise cursor.fault(f"{quoted(name)} has more than the limit of {MOST_TERMS} choices. Merge some.")
        choices.append(_new_name(cursor, "a choice"))
    cursor.expect_end("Separate choices with commas, and put one with spaces or signs in double quotes.")
    variable = ChoiceInput(name, line, tuple(choices), unit)
    for choice in choices:
        cursor.builder.add_term(line, variable, choice, tuple(float(other == choice) for other in choices))
    return variable


def _term(cursor: Cursor, variable: Input | Output, method: str | None) -> None:
    line, name = cursor.line, _new_name(cursor, "the name of a term")
    cursor.expect("=")
    term: Shape | Linear | tuple[float, ...]
    if isinstance(variable, ChoiceInput):
        term = _degrees(cursor, variable)
    elif isinstance(variable, Output) and _is_value(cursor, method):
        term = _linear(cursor)
        if not term.factors and not variable.low <= term.constant <= variable.high:
            raise cursor.fault(
                f"{term.constant:g} is outside the range of {quoted(variable.name)}, "
                f"{variable.low:g} to {variable.high:g}. Change the value or the range."
            )
    else:
        kind = cursor.known(_SHAPES, "a shape")
        with cursor.builder.at(line):
            if kind == "points":
                term = through(cursor.points())
            else:
                numbers = cursor.numbers()
                cursor.expect_end("Separate the numbers with spaces, and write decimals with a point.")
                term = make_shape(kind, numbers)
    cursor.expect_end()
    cursor.builder.add_term(line, variable, name, term)


def _is_value(cursor: Cursor, method: str | None) -> bool:
    word = cursor.next.text.strip('"')
    is_value = cursor.at_number or word in cursor.builder.system.inputs
    if method == "mamdani" and is_value:
        raise cursor.fault("a Mamdani term is a shape, such as 'triangle 0 5 10'. Or write 'method sugeno'.")
    if method == "sugeno" and not is_value and word.lower() in _SHAPES:
        raise cursor.fault("a Sugeno term is a value, such as '2 + 0.5 * beam'. Or write 'method mamdani'.")
    return is_value or method == "sugeno"


def _degrees(cursor: Cursor, variable: ChoiceInput) -> tuple[float, ...]:
    degrees: dict[str, float] = {}
    while not degrees or cursor.take(","):
        choice = cursor.known(variable.choices, f"a choice of {quoted(variable.name)}")
        if choice in degrees:
            raise cursor.fault(f"{quoted(choice)} is listed twice. Remove one.")
        degrees[choice] = cursor.number() if cursor.at_number else 1
        if not 0 <= degrees[choice] <= 1:
            raise cursor.fault(
                f"the degree of {quoted(choice)} is {degrees[choice]:g}. It must be from 0 to 1."
            )
    return tuple(degrees.get(choice, 0) for choice in variable.choices)


def _linear(cursor: Cursor) -> Linear:
    inputs = [name for name, given in cursor.builder.system.inputs.items() if isinstance(given, NumberInput)]
    constant, factors = 0.0, []
    sign = cursor.take("+", "-", "−") or "+"
    while sign:
        factor = 1.0 if sign == "+" else -1.0
        has_number = cursor.at_number
        if has_number:
            factor *= cursor.number()
        if not has_number or cursor.take("*") or cursor.next.kind in ("word", "name"):
            name = cursor.known(inputs, "a numeric input")
            factors.append((name, factor * cursor.number() if cursor.take("*") else factor))
        else:
            constant += factor
        sign = cursor.take("+", "-", "−")
    cursor.expect_end("A Sugeno term is a number plus multiples of inputs, such as '2 + 0.5 * beam'.")
    return Linear(constant, tuple(pair for pair in factors if pair[1]))
