"""The Fuzzy Control Language of IEC 61131-7, with the named shapes that jFuzzyLogic and fuzzylite add."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from loftsman.knowledge.fuzzy.builder import Builder
from loftsman.knowledge.fuzzy.sentences import Sentence
from loftsman.knowledge.fuzzy.shapes import Polyline, Shape, make_shape, through
from loftsman.knowledge.fuzzy.system import Linear, NumberInput, Output
from loftsman.knowledge.fuzzy.tokens import Cursor, Token, lexicon, scan
from loftsman.tables.table import quoted

_LEXICON = lexicon(r"(?://|#)[^\n]*|\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)")
_BLOCKS = {
    "var_input": "end_var",
    "var_output": "end_var",
    "fuzzify": "end_fuzzify",
    "defuzzify": "end_defuzzify",
    "ruleblock": "end_ruleblock",
}
# Our name for each shape, and where its numbers stand in the file if their order is not ours.
_SHAPES: dict[str, tuple[str, tuple[int, ...]]] = {
    "trian": ("triangle", ()),
    "trape": ("trapezoid", ()),
    "gauss": ("gaussian", ()),
    "gauss2": ("gaussian2", ()),
    "gbell": ("bell", (2, 0, 1)),
    "sigm": ("sigmoid", (1, 0)),
    "Triangle": ("triangle", ()),
    "Trapezoid": ("trapezoid", ()),
    "Gaussian": ("gaussian", ()),
    "GaussianProduct": ("gaussian2", ()),
    "Bell": ("bell", ()),
    "Sigmoid": ("sigmoid", ()),
    "SShape": ("s_curve", ()),
    "ZShape": ("z_curve", ()),
    "PiShape": ("pi_curve", ()),
}
_SUMS = {
    "MAX": "max",
    "ASUM": "probabilistic_sum",
    "PROBOR": "probabilistic_sum",
    "BSUM": "bounded_sum",
    "ESUM": "einstein_sum",
}
_PRODUCTS = {"MIN": "min", "PROD": "product", "EPROD": "einstein_product"}
_SETTINGS = {
    "AND": _PRODUCTS | {"BDIF": "bounded_difference"},
    "OR": _SUMS,
    "ACT": _PRODUCTS,
    # NSUM divides the whole sum by one number, which moves no defuzzified value.
    "ACCU": _SUMS | {"NSUM": "sum", "SUM": "sum", "UnboundedSum": "sum"},
    "METHOD": {
        "COG": "centroid",
        "COGS": "weighted_average",
        "COA": "bisector",
        "MM": "mean_of_maxima",
        "LM": "first_of_maxima",
        "RM": "last_of_maxima",
    },
}
# The standard pairs these by De Morgan's law, so a block need name only one.
_DUALS = {
    "min": "max",
    "product": "probabilistic_sum",
    "bounded_difference": "bounded_sum",
    "einstein_product": "einstein_sum",
}
_TYPES = ("REAL", "LREAL", "INT", "SINT", "DINT", "LINT", "UINT", "USINT", "UDINT", "ULINT")
_KEYWORDS = {
    "fuzzify": ("TERM", "RANGE"),
    "defuzzify": ("TERM", "RANGE", "METHOD", "DEFAULT", "ACCU"),
    "ruleblock": ("RULE", "AND", "OR", "ACT", "ACCU"),
}


@dataclass
class _Block:
    kind: str
    name: str
    line: int
    statements: list[Cursor]
    settings: dict[str, str] = field(default_factory=dict)
    items: list[Cursor] = field(default_factory=list)
    ends: tuple[float, float] | None = None


def read_fcl(text: str, builder: Builder, first_line: int) -> None:
    tokens = list(scan(text, _LEXICON, first_line, builder))
    blocks = list(_blocks(Cursor(tokens, builder))) if tokens else []
    defuzzifiers: dict[str, _Block] = {}
    names = {"fuzzify": _declared(blocks, "var_input"), "defuzzify": _declared(blocks, "var_output")}
    for block in blocks:
        if block.kind in _KEYWORDS:
            _sort_statements(block)
        if block.kind in names:
            where = "VAR_INPUT" if block.kind == "fuzzify" else "VAR_OUTPUT"
            block.name = builder.known(block.line, block.name, names[block.kind], f"declared in {where}")
            _variable(block, builder)
        if block.kind == "defuzzify":
            defuzzifiers[block.name] = block
    for name, line in names["defuzzify"].items():
        if name not in defuzzifiers:
            raise builder.fault(
                line, f"{quoted(name)} has no DEFUZZIFY block. Add one, or remove the output."
            )
    for block in blocks:
        if block.kind == "ruleblock":
            _rules(block, defuzzifiers, builder)
    for name, block in defuzzifiers.items():
        _set_methods(builder.system.outputs[name], block, builder)


def _blocks(cursor: Cursor) -> Iterator[_Block]:
    cursor.expect("function_block")
    if cursor.next.text.lower() not in _BLOCKS:
        cursor.name("the name of the function block")
    while not cursor.take("end_function_block"):
        if cursor.next.kind == "end":
            raise cursor.unexpected("END_FUNCTION_BLOCK", "Is the file cut short?")
        line = cursor.line
        kind = cursor.known([name.upper() for name in _BLOCKS], "a supported block").lower()
        is_named = kind in _KEYWORDS and cursor.next.text.upper() not in _KEYWORDS["ruleblock"]
        name = cursor.name("a name") if is_named else ""
        yield _Block(kind, name, line, list(_statements(cursor, _BLOCKS[kind])))
    if cursor.take("function_block"):
        raise cursor.fault("a second FUNCTION_BLOCK is not supported. Give each its own file.")
    cursor.expect_end()


def _statements(cursor: Cursor, closing: str) -> Iterator[Cursor]:
    tokens: list[Token] = []
    while True:
        token, word = cursor.next, cursor.next.text.lower()
        if token.kind == "end" or (word != closing and word in (*_BLOCKS.values(), "end_function_block")):
            raise cursor.unexpected(closing.upper())
        cursor.position += 1
        # fuzzylite leaves out the semicolon after a rule.
        if tokens and word in (";", closing, "rule"):
            yield Cursor(tokens, cursor.builder)
            tokens = []
        if word == closing:
            return
        if word != ";":
            tokens.append(token)
            cursor.builder.check_length(tokens[0].line, len(tokens))


def _declared(blocks: list[_Block], kind: str) -> dict[str, int]:
    names = {}
    for cursor in (statement for block in blocks if block.kind == kind for statement in block.statements):
        while True:
            names[cursor.name("the name of a variable")] = cursor.line
            if cursor.expect(":", ",") == ":":
                break
        cursor.known(_TYPES, "a supported type")
        cursor.expect_end("End a declaration with ';'. Initial values and ranges are not supported here.")
    return names


def _sort_statements(block: _Block) -> None:
    for cursor in block.statements:
        keyword = cursor.known(_KEYWORDS[block.kind], f"supported in {block.kind.upper()}")
        if keyword in ("TERM", "RULE"):
            block.items.append(cursor)
            continue
        if keyword in block.settings or (keyword == "RANGE" and block.ends):
            raise cursor.fault(f"{keyword} appears twice in this block. Remove one.")
        cursor.expect(":=", ":")
        if keyword == "RANGE":
            cursor.expect("(")
            low = cursor.number()
            cursor.expect("..")
            block.ends = (low, cursor.number())
            cursor.expect(")")
        elif keyword == "DEFAULT":
            block.settings[keyword] = (
                "" if cursor.take("nan") else cursor.take("nc").upper() or f"{cursor.number():g}"
            )
        else:
            valid = _SETTINGS[keyword]
            block.settings[keyword] = valid[cursor.known(valid, f"a supported {keyword} setting")]
        cursor.expect_end("Is a ';' missing?")


def _term(cursor: Cursor, is_output: bool) -> tuple[int, str, Shape | Linear]:
    line, name = cursor.line, cursor.name("the name of a term")
    cursor.expect(":=")
    term: Shape | Linear
    with cursor.builder.at(line):
        if cursor.next.text == "(":
            if any(token.kind == "word" for token in cursor.tokens[cursor.position :]):
                raise ValueError("a variable as a point is not supported. Give numbers, and end with ';'.")
            term = through(cursor.points())
        elif cursor.at_number:
            place = cursor.number()
            term = Linear(place) if is_output else make_shape("triangle", [place] * 3)
        elif cursor.take("ramp"):
            foot, top = cursor.number(), cursor.number()
            term = make_shape("rising" if foot < top else "falling", sorted((foot, top)))
        else:
            kind, order = _SHAPES[cursor.known(_SHAPES, "a supported membership function")]
            numbers = cursor.numbers()
            term = make_shape(kind, [numbers[i] for i in order] if len(order) == len(numbers) else numbers)
    cursor.expect_end("Is a ';' missing?")
    return line, name, term


def _span(block: _Block, terms: list[Shape | Linear], builder: Builder) -> tuple[float, float]:
    """The range of a variable that states none: as far as its terms reach."""
    places: list[float] = []
    for term in terms:
        if isinstance(term, Linear):
            places.append(term.constant)
        elif isinstance(term, Polyline) or block.kind == "fuzzify":
            places += term.knots
        elif term.kind == "gaussian":
            places += [term.numbers[0] + widths * term.numbers[1] for widths in (-4, 4)]
        else:
            places = []
            break
    if len(set(places)) < 2:
        raise builder.fault(
            block.line, f"the terms of {quoted(block.name)} set no range. Add RANGE := (0 .. 10);"
        )
    return min(places), max(places)


def _variable(block: _Block, builder: Builder) -> None:
    is_output = block.kind == "defuzzify"
    terms = [_term(cursor, is_output) for cursor in block.items]
    low, high = block.ends or _span(block, [term for _, _, term in terms], builder)
    variable = (Output if is_output else NumberInput)(block.name, block.line, low, high)
    builder.add_variable(variable)
    for line, name, term in terms:
        builder.add_term(line, variable, name, term)


def _rules(block: _Block, defuzzifiers: dict[str, _Block], builder: Builder) -> None:
    settings, rules = block.settings, builder.system.rules
    dual = next((one for one, other in _DUALS.items() if other == settings.get("OR")), "min")
    conjunction = settings.get("AND", dual)
    first = len(rules)
    builder.check_size(block.line, first + len(block.items))
    for cursor in block.items:
        cursor.name("the number of the rule")
        cursor.expect(":")
        Sentence(cursor, conjunction, settings.get("OR", _DUALS[conjunction])).read()
    for name in dict.fromkeys(each.variable for rule in rules[first:] for each in rule.conclusions):
        agreed = defuzzifiers[name].settings
        for keyword, method in (("ACT", settings.get("ACT", "min")), ("ACCU", settings.get("ACCU"))):
            if method and agreed.setdefault(keyword, method) != method:
                raise builder.fault(
                    block.line,
                    f"two {keyword} methods for {quoted(name)} are not supported. Make them agree.",
                )


def _set_methods(output: Output, block: _Block, builder: Builder) -> None:
    name, settings = quoted(output.name), block.settings
    if "METHOD" not in settings:
        raise builder.fault(block.line, f"{name} has no METHOD. Add METHOD : COG;")
    output.defuzzifier, output.default = settings["METHOD"], settings.get("DEFAULT", "")
    output.implication, output.aggregation = settings.get("ACT", "min"), settings.get("ACCU", "max")
    if not output.is_sugeno:
        if output.defuzzifier == "weighted_average":
            raise builder.fault(block.line, "COGS is for singletons, and these terms are shapes. Use COG.")
        return
    if output.defuzzifier not in ("centroid", "weighted_average"):
        raise builder.fault(block.line, f"{name} has singletons, for which only COG and COGS are supported.")
    conclusions = (each for rule in builder.system.rules for each in rule.conclusions)
    drawn = [output.terms[each.term] for each in conclusions if each.variable == output.name]
    # Programs differ on what to assume here, by as much as a tenth of the range.
    if "ACCU" not in settings and len(set(drawn)) < len(drawn):
        raise builder.fault(
            block.line,
            f"several rules share a singleton of {name}, and no ACCU says how they combine. "
            "Add ACCU : NSUM; to count each rule, or ACCU : MAX; to count the strongest.",
        )
