"""Just past each limit of docs/limits.md, the refusal names it."""

import pytest

import loftsman
from loftsman import InputError
from loftsman.knowledge.fuzzy import parse_rule_base
from loftsman.knowledge.portrait import read_experience
from loftsman.knowledge.ranking import Judgement, priorities
from loftsman.rules.rule import rules_from_limit

STUDY, PORTRAIT = 'study = "bulk-benchmark"\n', "format = 1\n"


def lines(form, count):
    return "".join(form.format(n) + "\n" for n in range(count))


FILES = {
    "study bytes": (loftsman.load_study, "#" * 1_000_001, "limit of 1 MB"),
    "rules": (loftsman.load_study, STUDY + lines("rules.r{} = false", 2_001), "limit of 2,000"),
    "parameters": (loftsman.load_study, STUDY + lines("parameters.p{} = 1", 5_001), "limit of 5,000"),
    "choices": (loftsman.load_study, f"{STUDY}variables.x = {[1] * 20_001}", "limit of 20,000"),
    "nested lists": (loftsman.load_study, f"{STUDY}x = {'[' * 5_000}{']' * 5_000}", "over 50 deep"),
    "nested keys": (loftsman.load_study, f"{STUDY}{'a.' * 50_000}a = 1", "over 50 deep"),
    "digits": (loftsman.load_study, f"{STUDY}x = {'9' * 5_000}", "too long"),
    "nested json": (read_experience, '{"a":' * 5_000 + "1" + "}" * 5_000, "over 50 deep"),
    "members": (read_experience, PORTRAIT + lines("members.m{}.name = ''", 101), "limit of 100"),
    "answers": (read_experience, PORTRAIT + lines("[[preferences.answers]]", 5_001), "limit of 5,000"),
    "a team's rule bases": (
        read_experience,
        PORTRAIT + lines("members.a.rules.r{0}.text = ''\nmembers.b.rules.r{0}.text = ''", 501),
        "1,002 rule bases",
    ),
}


@pytest.mark.parametrize("case", FILES)
def test_a_file_past_a_limit(write, case):
    read, text, message = FILES[case]
    with pytest.raises(InputError, match=message):
        read(write("large.toml", text))


@pytest.mark.parametrize(
    "side", ["a + " * 101 + "a", "-" * 1_900 + "a", "(" * 300 + "a" + ")" * 300], ids=len
)
def test_an_expression_past_its_depth(side):
    with pytest.raises(InputError, match="over 100 operations"):
        rules_from_limit(f"{side} <= 1")


def test_an_expression_at_its_depth():
    assert rules_from_limit("a + " * 100 + "a <= 200")[0].check({"a": 1}).margin == 99


@pytest.mark.parametrize(
    ("syntax", "old", "new", "message"),
    [
        ("fis", "[Rules]\n", "[Rules]\n" + "1 1, 1 (1) : 1\n" * 9_999, "10,000 rules"),
        ("fcl", "RULE 1", "RULE;" * 9_999 + "RULE 1", "10,000 rules"),
        ("fcl", "IS small", "IS small" + ", risk IS large" * 2_500, "10,000 words"),
    ],
    ids=["fis", "fcl", "fcl statement"],
)
def test_a_rule_base_past_a_limit(samples, syntax, old, new, message):
    text = (samples / f"risk.{syntax}").read_text("utf-8").replace(old, new, 1)
    with pytest.raises(InputError, match=message):
        parse_rule_base(text, "r", syntax=syntax)


def test_one_wrong_judgement_is_found_among_very_many():
    """All the others follow the weights 1 to 25 exactly."""
    judged = [Judgement(more=str(a), less=str(b), times=a / b) for a in range(2, 26) for b in range(1, a)]
    wrong = judged[-1] = judged[-1].model_copy(update={"times": 50})
    found = priorities(judged)
    assert (found.worst, found.implied) == (wrong, pytest.approx(25 / 24))
    with pytest.raises(InputError, match="limit of 100"):
        priorities([Judgement(more="0", less=str(n), times=2) for n in range(1, 101)])
