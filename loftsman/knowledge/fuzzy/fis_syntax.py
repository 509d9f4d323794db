"""MATLAB's .fis file."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from loftsman.knowledge.fuzzy.builder import Builder
from loftsman.knowledge.fuzzy.shapes import Shape, make_shape
from loftsman.knowledge.fuzzy.system import (
    Condition,
    Input,
    Is,
    Joined,
    Linear,
    Not,
    NumberInput,
    Output,
    Rule,
)
from loftsman.tables.table import quoted
from loftsman.typography import stray_sign

# Our name for each function, and where its numbers stand in MATLAB's order.
_SHAPES = {
    "trimf": ("triangle", (0, 1, 2)),
    "trapmf": ("trapezoid", (0, 1, 2, 3)),
    "linsmf": ("rising", (0, 1)),
    "linzmf": ("falling", (0, 1)),
    "gaussmf": ("gaussian", (1, 0)),
    "gauss2mf": ("gaussian2", (1, 0, 3, 2)),
    "gbellmf": ("bell", (2, 0, 1)),
    "sigmf": ("sigmoid", (1, 0)),
    "dsigmf": ("sigmoid_difference", (1, 0, 3, 2)),
    "psigmf": ("sigmoid_product", (1, 0, 3, 2)),
    "smf": ("s_curve", (0, 1)),
    "zmf": ("z_curve", (0, 1)),
    "pimf": ("pi_curve", (0, 1, 2, 3)),
}
_PRODUCTS = {
    "min": "min",
    "prod": "product",
    "algebraic_product": "product",
    "einstein_product": "einstein_product",
}
_SUMS = {
    "max": "max",
    "probor": "probabilistic_sum",
    "algebraic_sum": "probabilistic_sum",
    "bounded_sum": "bounded_sum",
    "einstein_sum": "einstein_sum",
}
_METHODS = {
    "AndMethod": _PRODUCTS | {"bounded_difference": "bounded_difference"},
    "OrMethod": _SUMS,
    "ImpMethod": _PRODUCTS,
    "AggMethod": _SUMS | {"sum": "sum"},
}
_DEFUZZIFIERS = {
    "mamdani": {
        "centroid": "centroid",
        "bisector": "bisector",
        "mom": "mean_of_maxima",
        "som": "first_of_maxima",
        "lom": "last_of_maxima",
    },
    "sugeno": {"wtaver": "weighted_average", "wtsum": "weighted_sum"},
}
_QUOTES = "'\"‘’“”"
_COUNTS = ("NumInputs", "NumOutputs", "NumRules")
_SYSTEM_KEYS = ("Name", "Type", "Version", "DefuzzMethod", *_COUNTS, *_METHODS)
_TERM = re.compile(r"'(.*?)'\s*:\s*'(\w+)'\s*,\s*(\[[^\[\]]*\])")
_RULE = re.compile(r"([^,()]*),([^()]*)\(([^()]*)\)\s*:\s*(\S+)")


@dataclass
class _Section:
    title: str
    line: int
    builder: Builder
    rows: list[tuple[int, str]] = field(default_factory=list)
    entries: dict[str, tuple[int, str]] = field(default_factory=dict)

    def read_entries(self, keys: tuple[str, ...]) -> None:
        for line, row in self.rows:
            key, _, value = (part.strip() for part in row.partition("="))
            if self.title == "System" or not re.fullmatch(r"MF[0-9]{1,9}", key):
                key = self.builder.known(line, key, keys, f"a supported key of [{self.title}]")
            if key in self.entries:
                raise self.builder.fault(line, f"{key} appears twice in [{self.title}]. Remove one.")
            self.entries[key] = (line, value)

    def entry(self, key: str) -> tuple[int, str]:
        if key not in self.entries:
            raise self.builder.fault(
                self.line, f"[{self.title}] has no {key}. Add it, or export the file again."
            )
        return self.entries[key]

    def choice(self, key: str, valid: Mapping[str, str]) -> str:
        line, value = self.entry(key)
        return valid[self.builder.known(line, value.strip(_QUOTES), valid, f"a supported {key}")]

    def check_count(self, key: str, found: int) -> None:
        line, value = self.entry(key)
        if self.builder.number(line, value) != found:
            raise self.builder.fault(
                line, f"{key} is {value}, but there are {found}. Is the file cut short, or edited by hand?"
            )


def read_fis(text: str, builder: Builder, first_line: int) -> None:
    sections = _sections(text, builder, first_line)
    head = sections["System"]
    head.read_entries(_SYSTEM_KEYS)
    kind = head.choice("Type", {kind: kind for kind in _DEFUZZIFIERS})
    for role in ("Input", "Output"):
        count = sum(title.startswith(role) for title in sections)
        head.check_count(f"Num{role}s", count)
        for number in range(1, count + 1):
            if f"{role}{number}" not in sections:
                raise builder.fault(head.line, f"there is no [{role}{number}]. Number the sections from 1.")
            _variable(sections[f"{role}{number}"], sugeno=kind == "sugeno")
    for output in builder.system.outputs.values():
        output.defuzzifier = head.choice("DefuzzMethod", _DEFUZZIFIERS[kind])
        if kind == "sugeno":
            output.aggregation = "sum"
            _widen(output, builder.system.inputs)
        else:
            output.implication = head.choice("ImpMethod", _METHODS["ImpMethod"])
            output.aggregation = head.choice("AggMethod", _METHODS["AggMethod"])
        if output.defuzzifier in ("first_of_maxima", "last_of_maxima") and output.low < 0:
            builder.system.notes.append(
                f"{builder.source}: 'som' and 'lom' take the leftmost and the rightmost maximum of "
                f"{quoted(output.name)}. Some versions of MATLAB go by absolute value instead."
            )
    for key, usual in (("ImpMethod", "'prod'"), ("AggMethod", "'sum'")) if kind == "sugeno" else ():
        line, value = head.entries.get(key, (0, usual))
        if value != usual:
            builder.system.notes.append(
                f"{builder.source}, line {line}: {key} is taken as {usual}, as MATLAB does for Sugeno."
            )
    rows = sections["Rules"].rows if "Rules" in sections else []
    builder.check_size(sections.get("Rules", head).line, len(rows))
    head.check_count("NumRules", len(rows))
    joins = {"1": ("and", "AndMethod"), "2": ("or", "OrMethod")}
    operators = {code: (word, head.choice(key, _METHODS[key])) for code, (word, key) in joins.items()}
    names = {
        name: list(each.terms) for name, each in (builder.system.inputs | builder.system.outputs).items()
    }
    for line, row in rows:
        builder.add_rule(_rule(line, row, operators, names, builder))


def _sections(text: str, builder: Builder, first_line: int) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    current = None
    for line, row in enumerate(map(str.strip, text.split("\n")), first_line):
        if not row or row[0] in "%#":
            continue
        if row[0] == "[":
            title = row.strip("[] ").capitalize()
            if not re.fullmatch(r"(In|Out)put[0-9]{1,9}", title):
                builder.known(line, title, ("System", "Input1", "Output1", "Rules"), "a supported section")
            if title in sections:
                raise builder.fault(line, f"[{title}] appears twice. Remove one.")
            current = sections[title] = _Section(title, line, builder)
        elif current is None:
            way_out = stray_sign(row[:100]) or "Begin a comment with %."
            raise builder.fault(line, f"expected [System], but found {quoted(row)}. {way_out}")
        else:
            current.rows.append((line, row))
    if "System" not in sections:
        raise builder.fault(first_line, "there is no [System] section, with which a .fis file begins.")
    return sections


def _numbers(line: int, text: str, builder: Builder) -> list[float]:
    # MATLAB takes commas and spaces alike, so [-5 -2,5 0] would pass for four numbers.
    if (tight := re.search(r"\b([0-9]+),([0-9]+)", text)) and re.search(r"[\w.],?\s+[-+\w.]", text):
        raise builder.fault(
            line,
            f"{quoted(tight[0])} may be one number or two. Write {quoted(f'{tight[1]}.{tight[2]}')}, "
            "or put a space after the comma.",
        )
    words = text.strip("[] ").replace(",", " ").split()
    return [float(word) if word.lower() in ("inf", "-inf") else builder.number(line, word) for word in words]


def _variable(section: _Section, sugeno: bool) -> None:
    builder = section.builder
    section.read_entries(("Name", "Range", "NumMFs"))
    name = section.entry("Name")[1].strip(_QUOTES).strip() or section.title.lower()
    line, text = section.entry("Range")
    ends = _numbers(line, text, builder)
    if len(ends) != 2 or not all(map(math.isfinite, ends)):
        raise builder.fault(line, f"a Range is two finite numbers, such as [0 10], not {quoted(text)}.")
    is_input = section.title.startswith("Input")
    variable = (NumberInput if is_input else Output)(name, section.line, ends[0], ends[1])
    builder.add_variable(variable)
    count = sum(key.startswith("MF") for key in section.entries)
    section.check_count("NumMFs", count)
    for number in range(1, count + 1):
        line, text = section.entry(f"MF{number}")
        if not (match := _TERM.fullmatch(text)):
            wanted = "a term such as 'low':'trimf',[0 1 2]"
            raise builder.fault(line, f"expected {wanted}, not {quoted(text)}. {stray_sign(text)}".rstrip())
        make = _linear if sugeno and not is_input else _shape
        term = make(line, match[2], _numbers(line, match[3], builder), builder)
        # Rules go by position, so MATLAB lets terms share a name.
        label = f"{match[1]} (MF{number})" if match[1] in variable.terms else match[1]
        builder.add_term(line, variable, label, term)


def _shape(line: int, function: str, numbers: list[float], builder: Builder) -> Shape:
    kind, order = _SHAPES[builder.known(line, function, _SHAPES, "a supported membership function")]
    # Early versions of MATLAB pad the numbers to four with zeros.
    padded = len(numbers) == 4 and not any(numbers[len(order) :])
    if len(numbers) != len(order) and not padded:
        raise builder.fault(line, f"{function} takes {len(order)} numbers, not {len(numbers)}.")
    with builder.at(line):
        return make_shape(kind, [numbers[place] for place in order])


def _linear(line: int, function: str, numbers: list[float], builder: Builder) -> Linear:
    function = builder.known(line, function, ("constant", "linear"), "a function of a Sugeno output")
    inputs = list(builder.system.inputs) if function == "linear" else []
    if len(numbers) != len(inputs) + 1 or not all(map(math.isfinite, numbers)):
        raise builder.fault(line, f"this {function} term takes {len(inputs) + 1} finite numbers.")
    return Linear(numbers[-1], tuple(pair for pair in zip(inputs, numbers, strict=False) if pair[1]))


def _widen(output: Output, inputs: Mapping[str, Input]) -> None:
    """MATLAB makes no use of a Sugeno output's range, so files often leave it at [0 1]."""
    ends = {name: (each.low, each.high) for name, each in inputs.items() if isinstance(each, NumberInput)}
    for term in output.terms.values():
        assert isinstance(term, Linear)
        parts = [[factor * end for end in ends[name]] for name, factor in term.factors]
        output.low = min(output.low, term.constant + sum(map(min, parts)))
        output.high = max(output.high, term.constant + sum(map(max, parts)))


def _picked(line: int, text: str, names: Mapping[str, list[str]], builder: Builder) -> list[tuple[Is, bool]]:
    """The terms that one side of a rule names, and whether each is negated."""
    numbers = [builder.number(line, word) for word in text.split()]
    if len(numbers) != len(names):
        raise builder.fault(line, f"expected a number for each of {', '.join(names)}, not {quoted(text)}.")
    picked = []
    for (name, terms), number in zip(names.items(), numbers, strict=True):
        if not number.is_integer():
            raise builder.fault(line, f"the hedge in {number:g} is not supported. Define a term for it.")
        if abs(number) > len(terms):
            raise builder.fault(line, f"{quoted(name)} has no term {abs(number):g}. It has {len(terms)}.")
        if number:
            picked.append((Is(name, terms[int(abs(number)) - 1]), number < 0))
    if not picked:
        raise builder.fault(line, "a rule needs at least one condition and one conclusion that is not 0.")
    return picked


def _rule(
    line: int, row: str, operators: dict[str, tuple[str, str]], names: dict[str, list[str]], builder: Builder
) -> Rule:
    match = _RULE.fullmatch(row)
    if not match or match[4] not in operators:
        raise builder.fault(line, f"expected a rule such as '1 2, 1 (1) : 1', not {quoted(row)}.")
    system = builder.system
    asked = _picked(line, match[1], {name: names[name] for name in system.inputs}, builder)
    drawn = _picked(line, match[2], {name: names[name] for name in system.outputs}, builder)
    word, operator = operators[match[4]]
    weight = builder.number(line, match[3])
    sides = [[f"{each.variable} is {'not ' * no}{each.term}" for each, no in side] for side in (asked, drawn)]
    text = f"if {f' {word} '.join(sides[0])} then {' and '.join(sides[1])}"
    parts: list[Condition] = [Not(each) if negated else each for each, negated in asked]
    conclusions = tuple(_opposite(line, each, builder) if negated else each for each, negated in drawn)
    text += f" with weight {weight:g}" if weight != 1 else ""
    return Rule(Joined(operator, tuple(parts)), conclusions, weight, text, line)


def _opposite(line: int, conclusion: Is, builder: Builder) -> Is:
    terms = builder.system.outputs[conclusion.variable].terms
    term = terms[conclusion.term]
    if isinstance(term, Linear):
        raise builder.fault(line, "a negated Sugeno conclusion is not supported. Make its number positive.")
    # No name in the file can hold a line break, so this one is free.
    name = f"not\n{conclusion.term}"
    terms[name] = term.complement()
    return Is(conclusion.variable, name)
