"""Texts as people type and save them give the result of the plain text, or name the cause."""

import re
import unicodedata

import pytest

import loftsman
from loftsman import InputError, Rule
from loftsman.knowledge.fuzzy import read_rule_base
from loftsman.knowledge.portrait import read_experience
from loftsman.rules.rule import rules_from_limit

RUSSIAN = """\
method sugeno
input крен from 0 to 10
  большой = rising 0 10
output риск from 0 to 8
  нулевой = 0
  высокий = 8
if крен is большой then риск is высокий
if крен is not большой then риск is нулевой
"""


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    return path


@pytest.mark.parametrize(
    ("form", "encoding"), [("NFC", "utf-8-sig"), ("NFC", "utf-16"), ("NFC", "cp1251"), ("NFD", "utf-8")]
)
def test_a_rule_base_grades_the_same_however_it_was_saved(tmp_path, form, encoding):
    (tmp_path / "r.rules").write_text(unicodedata.normalize(form, RUSSIAN), encoding, newline="\r\n")
    assert read_rule_base(tmp_path / "r.rules").grade({"крен": [2.5]}).values["риск"] == [2.5 / 10 * 8]


@pytest.mark.parametrize("typed", ['"wave"', "‘wave’"])
def test_quotes_are_no_part_of_a_name_in_a_fis_file(samples, typed):
    assert read_rule_base(edit(samples / "risk.fis", "'wave'", typed)).inputs[0].name == "wave"


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("risk.rules", "from 0", "from –1", "line 1: .*it is a dash"),
        ("risk.rules", "input wind", "input “wind”", "line 4: .*straight quotes"),
        ("risk.rules", "if wave", "if wa\u200bve", "line 9: .*zero width space"),
        ("risk.rules", "input", "```\ninput", "line 1: .*Markdown"),
        ("risk.fcl", "(0..10)", "(–1..10)", "line 8: .*it is a dash"),
        ("risk.fis", "[0 10]", "[–1 10]", "line 16: .*it is a dash"),
        ("risk.fis", "'high'", "‘high’", "line 19: .*straight quotes"),
        ("risk.fis", "[3 8 12]", "[-5 -2,5 0]", "line 19: '2,5' may be one number or two"),
        ("risk.fis", "[3 8 12]", "[3, 8,5]", "line 19: '8,5' may be one number or two"),
        ("team.toml", '"Office"', "“Office”", "line 3.*straight quotes"),
        ("team.toml", "weight = 2", "weight =\xa02", "line 7.*no-break space"),
        ("team.toml", "weight = 2", "weight = –2", "line 7.*it is a dash"),
        ("team.toml", 'syntax = "fis"\n', "", 'in the syntax "fis"'),
        ("grader.json", '"format": 1,', '"format": 1, // mine', "Remove the comment"),
        ("grader.json", "\n }\n}", "\n },\n}", "Remove any comma"),
        ("grader.json", '"format": 1,', '"format": 1, "format": 1,', "given twice"),
        ("portrait.toml", "= 5", "= 5 }\naspirations = { price = 1e308", "Check its exponent"),
    ],
)
def test_a_slip_in_a_file_is_named(samples, name, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_experience(edit(samples / name, old, new))


@pytest.mark.parametrize("numbers", ["[3,8,12]", "[3, 8, 12]", "[ 3,8,12 ]", "[3 8 12 0]"])
def test_matlab_s_own_separators_are_read(samples, numbers):
    wave = read_rule_base(edit(samples / "risk.fis", "[3 8 12]", numbers)).variables[0]
    assert wave.terms["high"].knots == (3, 8, 12)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("beam <= 32.2 m", "without them"),
        ("margin >= 5 %", "0.05"),
        ("beam =< 32", "with the = last"),
        ("beam = 32", "Write =="),
        ("mass <= 82 000", "as in 82000"),
        ("gm >= max(a, 0,5)", "has a comma"),
        ("gm >= min(0,5 * a, b)", "has a comma"),
        ("a – b <= 1", "it is a dash"),
        ("(a <= 1", "Close each bracket"),
        ("roll period >= 9", "one word"),
        ("a <= 1 and b <= 1", "one limit at a time"),
    ],
)
def test_a_slip_in_a_limit_is_named(limit, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        rules_from_limit(limit)


def test_a_word_of_python_may_be_a_name():
    assert Rule("r", "yield >= 100 * lambda").check({"yield": 235, "lambda": 2}).margin == 35


@pytest.mark.parametrize("typed", [r'"tables\ramp.csv"', r"'tables\ramp.csv'", r'"tables\\ramp.csv"'])
def test_a_path_may_be_typed_as_on_windows(write, tmp_path, typed):
    study = loftsman.load_study(write("s.toml", f'study = "bulk-benchmark"\nstarting_designs = {typed}'))
    assert study.starting_designs == tmp_path / "tables/ramp.csv"


def test_a_list_that_may_hold_a_decimal_comma_gets_a_note(write):
    write("m.py", "def f(t): ...")
    path = write("s.toml", 'model = "m.py:f"\nminimize = "y"\nvariables.t.choices = [8, 10,5]')
    assert "line 3: '10,5' is read as two numbers" in loftsman.load_study(path).remarks[0]


def test_answers_that_cannot_tell_a_front_apart_give_no_favourite(samples):
    edit(
        samples / "team.toml", "first = {transport_cost = 8.719973808216961", "first = {transport_cost = 1e30"
    )
    with pytest.raises(InputError, match="Check their exponents"):
        loftsman.teach(samples / "run", samples / "team.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_portrait_keeps_its_words_however_it_was_saved(samples, encoding):
    path = samples / "p.toml"
    path.write_text('# мои оценки\nformat = 1\nname = "Отдел проектов"\n', encoding, newline="\r\n")
    loftsman.portrait(path, add=samples / "risk.rules")
    assert path.read_text("utf-8").startswith('# мои оценки\nformat = 1\nname = "Отдел проектов"\n')
