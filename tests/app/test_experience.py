"""A portrait inside a run, and teaching it. Expected values are closed forms, as each test says."""

import io
import json

import pytest
from pytest import approx

import loftsman
from loftsman.app.report.chart_data import chart_data
from loftsman.knowledge.portrait import read_experience

# liking = 10 x up to x = 0.9, and no rule fires beyond it.
LIKING = """\
method sugeno
input x from 0 to 1
  low = triangle 0 0 0.9
  high = trapezoid 0 0.9 0.9 0.9
output liking from 0 to 10
  none = 0
  full = 9
if x is low then liking is none
if x is high then liking is full
"""


def chooser(near, far):
    def ask(first, second):
        costs = [near * design["near"] + far * design["far"] for design in (first, second)]
        return "first" if costs[0] < costs[1] else "second"

    return ask


@pytest.fixture
def finished(toy, tmp_path):
    loftsman.run(toy(), evaluations=400, out=tmp_path / "run")
    return tmp_path / "run"


def test_a_grade_as_a_limit_and_as_an_objective(toy, write):
    portrait = write("liking.rules", LIKING)
    limited = loftsman.run(
        toy(), {"minimize": "near", "constraints": "liking >= 4"}, portrait=portrait, evaluations=300
    )
    assert limited.recommended["x"] == approx(0.4, abs=1e-5) and limited.binding[0].rule.name == "liking >= 4"
    sought = loftsman.run(toy(), {"maximize": "liking"}, portrait=portrait, evaluations=600)
    assert sought.recommended["x"] == approx(0.9, abs=5e-3)
    assert "no rule fired" in sought.first_failure
    assert "x is high" in sought.explanation.verdict.grades[0].reasons[0]


def test_a_grade_that_steers_nothing_fails_no_design(toy, write):
    result = loftsman.run(toy(), portrait=write("liking.rules", LIKING), evaluations=300)
    beyond = result.front[result.front.x > 0.91]
    assert result.failed == 0 and len(beyond)
    assert beyond.liking.isna().all() and beyond.warnings.str.contains("no rule fired").all()


def test_a_grader_for_another_project_is_passed_over_unless_it_steers(write):
    portrait, options = write("liking.rules", LIKING), {"evaluations": 300, "explain": False}
    result = loftsman.run("bulk-benchmark", portrait=portrait, **options)
    assert "liking" not in result.recommended and "needs x" in result.explanation.notes[0]
    with pytest.raises(loftsman.InputError, match="needs x"):
        loftsman.run("bulk-benchmark", {"maximize": "liking"}, portrait=portrait, **options)


def test_weights_move_the_choice_of_a_finished_run_without_a_new_evaluation(finished, tmp_path, calls):
    """3 x^2 + (1 - x)^2 is least at x = 1/4."""
    made = len(calls())
    loftsman.teach(finished, tmp_path / "me.toml", weights={"near": 3, "far": 1})
    result = loftsman.run(tmp_path / "toy.toml", out=finished, resume=True, portrait=tmp_path / "me.toml")
    assert result.recommended["x"] == approx(0.25, abs=0.02) and len(calls()) == made
    assert "your preferences" in json.loads((finished / "summary.json").read_text())["method"]


def test_answers_lead_to_the_designers_optimum_and_carry_over(finished, tmp_path, toy):
    """x^2 + 4 (1 - x)^2 is least at x = 0.8."""
    lesson = loftsman.teach(finished, tmp_path / "me.toml", ask=chooser(1, 4))
    assert lesson.answers == 10 and lesson.favourite["x"] == approx(0.8, abs=0.06)
    narrower = loftsman.run(toy(), {"x": "0.5..1"}, portrait=tmp_path / "me.toml", evaluations=300)
    assert narrower.recommended["x"] == approx(0.8, abs=0.06)


def test_teaching_keeps_earlier_answers_and_those_given_meanwhile(finished, tmp_path, command, monkeypatch):
    path = tmp_path / "me.toml"
    monkeypatch.setattr("sys.stdin", io.StringIO("u\n1\nwhat\n2\nu\ne\ns\n"))
    done = command("teach", finished, "--portrait", path)
    assert done.status == 0 and "no answer to take back" in done.out
    earlier = read_experience(path).preferences.answers
    assert [answer.verdict for answer in earlier] == ["first", "equal", "skip"]
    replies = iter(["second", "undo", "undo", "second", "quit"])

    def interrupted(first, second):
        if (reply := next(replies)) == "undo":
            loftsman.teach(finished, path, ask=lambda *_: "first", questions=1)
        return reply

    loftsman.teach(finished, path, ask=interrupted)
    answers = read_experience(path).preferences.answers
    assert answers[:3] == earlier and [answer.verdict for answer in answers[3:]] == [
        "first",
        "first",
        "second",
    ]


def test_a_run_steered_by_other_grades_is_not_resumed(toy, write, tmp_path):
    study, options = toy(top='constraints = ["liking >= 4"]'), {"out": tmp_path / "run", "evaluations": 50}
    loftsman.run(study, portrait=write("liking.rules", LIKING), **options)
    with pytest.raises(loftsman.InputError, match="grades that steer"):
        loftsman.run(
            study, portrait=write("liking.rules", LIKING.replace("= 9", "= 8")), resume=True, **options
        )


@pytest.mark.slow
def test_two_portraits_lead_to_two_ships_from_one_brief(write):
    """Oil is the cheaper ship and LNG the cleaner, so each portrait must get the end that it weighs."""
    ships = {}
    for name, weights in [("thrifty", "price = 5"), ("green", "co2_per_tonne_mile = 5")]:
        portrait = write(f"{name}.toml", f"format = 1\n[preferences]\nweights = {{ {weights} }}")
        options = {"portrait": portrait, "evaluations": 5_000, "explain": False}
        brief = {"minimum_power_level": 2, "stability": "initial"}
        ships[name] = loftsman.run("bulk-carrier", brief, **options).recommended
    assert (ships["thrifty"]["fuel"], ships["green"]["fuel"]) == ("oil", "lng")


def test_the_built_in_grades_follow_the_trade_and_yield_to_the_users_own(tmp_path, write):
    """Expected: the constants of the rules that fire, and their weighted mean."""
    loftsman.new("bulk-carrier", tmp_path)
    designs, trade = tmp_path / "designs.csv", {"main_cargo": "ore", "lng_port_share": 0.8}
    table = loftsman.check("bulk-carrier", designs, trade).table
    assert table.side_fit.tolist() == approx([3, 3, 9]) and table.fuel_fit.tolist()[:2] == approx([9, 9])
    mean = (table.fuel_fit + table.gear_fit + 0.6 * table.side_fit + 0.4 * table.roll_comfort) / 3
    assert table.suitability.tolist() == approx(mean.tolist())
    own = "method sugeno\ninput side is one of single, double\noutput side_fit from 0 to 10\n  fine = 10\n"
    own += "if side is single or side is double then side_fit is fine"
    changed = loftsman.check("bulk-carrier", designs, trade, portrait=write("own.rules", own)).table
    assert (changed.suitability - table.suitability).tolist() == approx([1.4, 1.4, 0.2])


def test_the_star_in_the_chart_is_the_design_that_the_portrait_chose(toy, write):
    portrait = write("p.toml", "format = 1\npreferences.weights.near = 9")
    result = loftsman.run(toy(), portrait=portrait, evaluations=300)
    chart = chart_data(result)
    assert chart["columns"][0]["values"][chart["recommended"]] == approx(result.recommended["near"])
    assert result.recommended["x"] == approx(0.1, abs=0.03)
