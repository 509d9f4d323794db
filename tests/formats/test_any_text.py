"""Each parser answers any text with a result that can be used, or with our own error."""

import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import loftsman
from loftsman import InputError
from loftsman.knowledge.fuzzy import parse_rule_base
from loftsman.knowledge.portrait import read_experience
from loftsman.rules.rule import rules_from_limit

SAMPLES = Path(__file__).with_name("format_1")
CURVED = """\
defuzzifier bisector
input wave [m] from 0 to 10
  low = z_curve 2 6
  high = bell 8 2 3
input gear is one of cranes, "no gear"
  some = cranes 1, "no gear" 0.2
output risk from 0 to 10
  small = gaussian 2 1
  large = points (4, 0) (8, 1) (10, 0.5)
if not (wave is high or gear is some) then risk is small
if wave is not low then risk is large with weight 0.5
"""
SUGENO = """\
input wave from 0 to 10
  low = sigmoid 4 -2
output risk from 0 to 10
  small = 1
  large = 2 + 0.5 * wave
if wave is low then risk is small
if wave is not low then risk is large
"""
OWN_STUDY = """\
model = "changed.py:evaluate"
minimize = ["cost"]
constraints = ["t * ribs >= 4"]
[variables]
t = { min = 1, max = 12, unit = "mm" }
ribs = { min = 1, max = 5, integer = true }
grade = { choices = ["S235", "S355"] }
[parameters]
rate = { value = 7.5, unit = "USD/mm" }
[outputs]
cost = { unit = "USD" }
[rules]
affordable = { limit = "cost <= 500", basis = "owner" }
[uncertain]
rate = { min = 5, max = 10 }
"""
NUMBERS = [
    "0",
    "-1",
    "1",
    "7",
    "0.5",
    "1e-320",
    "1e-30",
    "1e30",
    "-1e30",
    "1e308",
    "1e999",
    "nan",
    "inf",
    "9" * 400,
]
SIGNS = [
    *"()[]{}'\",:;=.#%*\\\n\r\t\0 –“é",
    "(*",
    "'''",
    "''",
    '""',
    "[]",
    "{}",
    "true",
    "2020-01-01",
    "²",
    "٣",
]


def sample(name):
    return (SAMPLES / name).read_text("utf-8")


@st.composite
def mutations(draw, text):
    """The text with a few numbers, words or lines changed. Most such texts get deep into a parser."""
    for _ in range(draw(st.integers(1, 3))):
        kind = draw(st.sampled_from(["number", "value", "word", "line"]))
        pattern = {
            "number": r"(?<![\w.])\d[\d.]*",
            "value": r'(?<== )(?:"[^"\n]*"|[\d.]+|\[[^\]\n]*\]|\{[^}\n]*\})',
            "word": r"\w+|\S",
            "line": r".+\n",
        }[kind]
        if not (found := list(re.finditer(pattern, text))):
            continue
        old, other = (draw(st.randoms(use_true_random=False)).choice(found) for _ in range(2))
        pool = NUMBERS if kind == "number" else ["", other[0], old[0] + other[0], *SIGNS, *NUMBERS]
        new = draw(st.sampled_from(["", other[0], old[0] * 2] if kind == "line" else pool))
        text = text[: old.start()] + new + text[old.end() :]
    return text


def use_rules(text, syntax):
    try:
        rules = parse_rule_base(text, "r", syntax=syntax)
    except InputError as error:
        assert re.match(r"r, line \d+: ", str(error))
        return
    spans = rules.input_ranges
    values = {
        column.name: np.resize(np.array(column.choices, object), 7)
        if column.choices
        else np.linspace(*spans[column.name], 7)
        for column in rules.inputs
    }
    grades = rules.grade(values)
    for column in grades.values.values():
        assert all(np.isfinite(grade) or remark for grade, remark in zip(column, grades.remarks, strict=True))


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("rules", CURVED),
        ("rules", SUGENO),
        *((syntax, sample(f"risk.{syntax}")) for syntax in ("fis", "fcl")),
    ],
    ids=["curved", "sugeno", "fis", "fcl"],
)
@given(data=st.data())
def test_a_changed_rule_base(syntax, text, data):
    use_rules(data.draw(mutations(text)), syntax)


@given(st.text(), st.sampled_from(["rules", "fis", "fcl"]))
def test_any_text_as_a_rule_base(text, syntax):
    use_rules(text, syntax)


@given(
    st.text()
    | st.lists(st.sampled_from([*"ab+-*/^<>", "<=", "max", "yield", "or", *SIGNS, *NUMBERS])).map("".join)
    | mutations("5 <= max(a, -2) / sqrt(b ^ 2 + 1.5) <= 7 * lambda")
)
def test_any_text_as_a_limit(text):
    try:
        rules = rules_from_limit(text)
    except InputError:
        return
    for rule in rules:
        # A run stores a limit as this text, and reads it again.
        assert rules_from_limit(rule.limit)[0].comparison == rule.comparison
        with np.errstate(all="ignore"):
            assert rule.check(dict.fromkeys(rule.names, np.ones(2))).met.dtype == bool


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (loftsman.load_study, OWN_STUDY),
        (loftsman.load_study, re.sub(r"(?m)^(portrait|resistance|inside_data) .*", "", sample("study.toml"))),
        (read_experience, sample("team.toml")),
        (read_experience, sample("grader.json")),
    ],
    ids=["own study", "built-in study", "portrait", "json"],
)
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_a_changed_file(tmp_path_factory, read, text, data):
    path = tmp_path_factory.getbasetemp() / "changed.toml"
    path.with_suffix(".py").write_text("def evaluate(**given): ...")
    path.write_text(text, "utf-8")
    read(path)
    path.write_text(data.draw(mutations(text)), "utf-8")
    try:
        read(path)
    except InputError as error:
        assert str(error).startswith(str(path))
