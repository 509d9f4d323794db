import re
from pathlib import Path

import pytest

from loftsman.errors import InputError
from loftsman.knowledge.fuzzy import parse_rule_base, read_rule_base

DESIGN = {"roll_period": 10.5, "gear": "cranes"}


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("is short and", "is shrot and", 10, "Did you mean 'short'?"),
        ("if roll_period", "if rol_period", 10, "Did you mean 'roll_period'?"),
        ("gear is cranes", "gear is crane", 10, "Did you mean 'cranes'?"),
        ("then comfort", "then comfrot", 10, "Did you mean 'comfort'?"),
        ("cranes then", "cranes than", 10, "Did you mean 'then'?"),
        ("input gear", "inptu gear", 6, "Did you mean 'input'?"),
        ("mamdani ", "mandani ", 2, "Did you mean 'mamdani'?"),
        ("trapezoid", "trapezium", 4, "Did you mean 'trapezoid'?"),
        ("9 14 20", "9 14", 5, "takes 3 numbers"),
        ("9 14 20", "14 9 20", 5, "must not decrease"),
        ("9 14 20", "9,5 20", 5, "decimals with a point"),
        ("9 14 20", "9 14 1e999", 5, "beyond the limit"),
        ("10 2", "10 0", 9, "width of a gaussian cannot be 0"),
        ("5 to 30", "30 to 5", 3, "must be the larger"),
        ("easy =", "short =", 5, "already has 'short'"),
        ("output comfort", "output gear", 7, "already declared on line 106"),
        ("weight 0.8", "weight 8", 11, "from 0 to 1"),
        ("weight 0.8", "weight 0,8", 11, "decimal point"),
        ("is easy)", "is easy", 11, "expected ')'"),
        ("is short and", "is very short and", 10, "hedge 'very' is not supported"),
        ("gear is cranes", "comfort is poor", 10, "outputs in conditions are not supported"),
        ("is poor\n", "is poor or comfort is good\n", 10, "Join conclusions with 'and'"),
        ("triangle 0 0 5", "triangle 10 12 14", 10, "no area within the range"),
        ("triangle 0 0 5", "2", 8, "method sugeno"),
        ("mamdani ", "sugeno ", 8, "method mamdani"),
        ("cranes\n", "cranes\n  geared = cranes 2\n", 7, "from 0 to 1"),
        ("cranes\n", "cranes\noutput cost from 0 to 1\n", 7, "no rule concludes anything about 'cost'"),
        ("if roll", "if " + "not " * 5_000 + "roll", 10, "limit of 20"),
        ("if roll", "if " + "(" * 50_000, 10, "limit is 10,000 words"),
        ("gearless, ", "".join(f"c{k}, " for k in range(300)), 6, "limit of 200"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_gets_its_line_and_the_way_out(comfort, edited, old, new, line, message):
    with pytest.raises(InputError, match=rf"^portrait.toml, line {line + 100}: .*{re.escape(message)}"):
        parse_rule_base(edited(comfort.text, old, new), "portrait.toml", first_line=101)


@pytest.mark.parametrize(
    "pieces",
    [
        ("if roll_period is short and", "IF Roll_Period IS Short\n  AND"),
        ("cranes then", "cranes  # why\n then"),
        ("gear is cranes", '(not "gear" is gearless)'),
        ("with weight 0.8", "with .8"),
        ("method mamdani", ""),
    ],
)
def test_other_ways_to_say_the_same(comfort, edited, pieces):
    other = parse_rule_base(edited(comfort.text, *pieces), "test")
    assert other.grade(DESIGN).values["comfort"] == comfort.grade(DESIGN).values["comfort"]


def test_a_last_weight_is_for_the_whole_rule_and_earlier_ones_for_their_conclusions():
    text = "input c is one of on\noutput y from 0 to 9\na = 0\nb = 9\nif c is on then "
    for ending, mean in [("y is a and y is b with 0.5", 4.5), ("y is a with 0.5, y is b", 6)]:
        assert parse_rule_base(text + ending, "test").grade({"c": "on"}).values["y"] == mean


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1251"])
def test_files_from_windows_in_russian(comfort, tmp_path, encoding):
    path = tmp_path / "comfort.txt"
    path.write_bytes(comfort.text.replace("short", "малый").replace("\n", "\r\n").encode(encoding))
    assert read_rule_base(path).grade(DESIGN).values["comfort"] == comfort.grade(DESIGN).values["comfort"]


def test_limits(comfort, write):
    with pytest.raises(InputError, match="limit of 2 MB"):
        read_rule_base(write("large.rules", "#" * 2_000_001))
    with pytest.raises(InputError, match="line 10010: the limit is 10,000 rules"):
        parse_rule_base(comfort.text + "if gear is cranes then comfort is poor\n" * 10_000, "test")
    with pytest.raises(InputError, match="no rules"):
        parse_rule_base("# nothing\n", "test")


def test_the_example_in_the_manual_runs():
    manual = (Path(__file__).parents[3] / "docs/experience/rule-bases.md").read_text(encoding="utf-8")
    assert parse_rule_base(manual.split("```")[1], "manual").grade(DESIGN).remarks == [""]
