"""The workbench's figures, against closed forms and against the functions that the command line calls."""

import io
import json
import shutil
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import loftsman
from loftsman.app.workbench.brief import Brief, study_of
from loftsman.app.workbench.brief_file import study_file_text
from loftsman.app.workbench.forms import summaries

FORMAT_1 = Path(__file__).parents[2] / "formats" / "format_1" / "workbench"
TEACH = "/runs/ship/teach/portrait.toml"


def values_of(page):
    return {one["name"]: one["value"] for one in page["quantities"]}


def saved(bench):
    return tomllib.loads((bench.folder / "portrait.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("study", loftsman.list_studies())
def test_every_study_has_a_form_whose_defaults_make_the_same_study(study, tmp_path):
    assert study in summaries()
    usual = loftsman.load_study(study)
    brief = Brief(study=study)
    (tmp_path / "study.toml").write_text(study_file_text(brief, study_of(brief, tmp_path.joinpath)), "utf-8")
    again = loftsman.load_study(tmp_path / "study.toml")
    assert (again.parameter_values, again.variables) == (usual.parameter_values, usual.variables)
    assert [rule.limit for rule in again.rules] == [rule.limit for rule in usual.rules]


def test_each_error_is_laid_at_its_field(bench):
    def errors(**parts):
        return set(bench.ask("/review", {"study": "bulk-carrier", **parts})["errors"])

    assert errors() == set()
    assert errors(parameters={"max_beam": "3 kg", "min_speed": "fast", "max_draught": "45 ft"}) == {
        "parameters.max_beam",
        "parameters.min_speed",
    }
    assert errors(variables={"speed": ["15", "14"], "gone": ["1", "2"]}) == {
        "variables.speed",
        "variables.gone",
    }
    assert errors(constraints=["price <= 5e7", "prize <= 1"], rules={"max_beam": "beam <"}) == {
        "constraints.1",
        "rules.max_beam",
    }
    assert errors(minimize=[], maximize=[]) == {"objectives"}
    assert errors(search={"evaluations": "-5"}) == {"search.evaluations"}


def test_the_preview_of_a_log_names_what_each_column_was_taken_for(bench):
    log = "Reported,Crane,Component,Shift\n" + "".join(f"202{n}-03-14,STS {n % 2},Rope,A\n" for n in range(5))
    brief = {"study": "lifetimes", "parameters": {"table": bench.upload("log.csv", log).json()["name"]}}
    columns = bench.ask("/review", brief)["previews"]["parameters.table"]["columns"]
    taken = {column["header"]: column["name"] for column in columns}
    assert taken == {"Reported": "date", "Crane": "machine", "Component": "item", "Shift": ""}


def test_the_recommendation_on_a_straight_front_follows_the_closed_form(bench):
    """With a + b = 10, a sum picks the end of the heavier objective, and the balance the middle."""
    a = bench.ask("/runs/line/front")["columns"][0]["values"]

    def chosen(**wishes):
        return a[bench.ask("/runs/line/advice", wishes)["row"]]

    assert sorted(a) == list(range(11))
    assert chosen() == chosen(weights={"a": 50, "b": 50}) == 5
    assert chosen(weights={"a": 2, "b": 1}, method="additive") == 0
    assert chosen(weights={"a": 1, "b": 2}, method="additive") == 10
    assert chosen(aspirations={"a": 2}) == 2
    assert chosen(kept="".join(str(int(value >= 8)) for value in a)) == 8
    assert (
        "No design meets" in bench.ask("/runs/line/advice", {"aspirations": {"a": 2, "b": 2}})["reasons"][0]
    )
    assert bench.ask("/runs/line/advice", {"kept": "0" * 11})["row"] is None
    bench.refusal("/runs/line/advice", {"weights": {"a": 0, "b": 0}})


def test_a_study_with_a_measure_of_its_own_chooses_by_it_within_the_ranges(bench):
    front = loftsman.run("bulk-terminal", out=bench.folder / "runs" / "port", explain=False).front
    total = front["total_cost_per_tonne"]
    assert bench.ask("/runs/port/advice", {})["row"] == total.argmin()
    for is_kept in (total < total.max(), front["berths"] != front["berths"].iloc[total.argmin()]):
        kept = "".join(is_kept.astype(int).astype(str))
        assert bench.ask("/runs/port/advice", {"kept": kept})["row"] == total.where(is_kept).argmin()


def test_the_list_shows_the_standing_decision_which_no_stale_tab_supersedes(bench):
    bench.ask("/runs/line/decisions", {"design": {"row": 1}, "comment": "First"})
    second = {"design": {"row": 8}, "comment": "Second"}
    bench.refusal("/runs/line/decisions", second, 409)
    assert len(bench.ask("/runs/line/decisions", second | {"seen": 1})) == 2
    assert bench.ask("/runs/line")["outcome"] == "Design 9: a 8, b 2"


def test_an_exported_zip_opens_again_with_its_table(bench):
    table = bench.request("/studies/standby/examples/table").content
    brief = {"study": "standby", "parameters": {"table": bench.upload("cranes.csv", table).json()["name"]}}
    name = bench.ask("/runs", brief)["name"]
    assert bench.ended(name)["state"] == "done"
    assert bench.ask(f"/runs/{name}/outline")["Files"]["table"].startswith("cranes.csv, content ")
    exported = bench.request(f"/runs/{name}/export/study", {}).content
    (bench.folder / "uploads" / "cranes.csv").write_text("another table")
    again = bench.upload("standby.zip", exported, "study").json()["brief"]
    assert (bench.folder / again["parameters"]["table"]).read_bytes() == table
    assert bench.ask("/review", again)["errors"] == {}
    assert "cannot be unpacked" in bench.upload("standby.zip", exported[:-30], "study").json()["error"]


def test_weights_choose_what_rank_chooses(bench):
    front, weights = bench.folder / "runs" / "ship" / "front.csv", {"freight_rate": 1, "price": 5}
    weights["co2_per_tonne_mile"] = 2
    ranked = loftsman.rank(front, minimize=list(weights), weights=weights, method="topsis").table
    row = bench.ask("/runs/ship/advice", {"weights": weights, "method": "topsis"})["row"]
    price = values_of(bench.ask("/runs/ship/design", {"row": row}))["price"]
    assert price == pytest.approx(ranked.filter(regex="^price").iloc[0, 0], rel=1e-9)


def test_a_changed_design_gets_the_figures_of_check(bench):
    page = bench.ask("/runs/ship/design", {"row": 0, "changes": {"draught": "50 ft"}, "solve": False})
    found = values_of(page)
    design = {variable["name"]: found[variable["name"]] for variable in page["variables"]}
    checked = loftsman.check("bulk-carrier", [design]).table.iloc[0]
    assert found["draught"] == pytest.approx(15.24)
    assert any(line.startswith("max_draught") for line in page["broken"])
    for name in ("deadweight", "freight_rate", "price"):
        assert found[name] == pytest.approx(checked[name], rel=1e-9)
    followed = values_of(bench.ask("/runs/ship/design", {"row": 0, "changes": {"draught": "14.3"}}))
    assert followed["deadweight"] == pytest.approx(82_000, rel=1e-4)


def test_a_design_that_cannot_be_evaluated_says_why(bench):
    too_shallow = {"row": 0, "changes": {"draught": "2"}, "solve": False}
    assert "deadweight -" in bench.refusal("/runs/ship/design", too_shallow)


def test_a_run_whose_figures_the_model_no_longer_gives_is_not_checked_by_it(bench):
    path = bench.folder / "runs" / "ship" / "summary.json"
    summary = json.loads(path.read_text(encoding="utf-8"))
    summary["parameters"]["endurance"] = 9000
    path.write_text(json.dumps(summary))
    assert "cannot be rebuilt" in bench.refusal("/runs/ship/design", {"row": 0, "changes": {"speed": "14"}})
    assert bench.ask("/runs/ship/design", {"row": 0})["noModel"]


def test_answers_from_many_tabs_at_once_are_all_kept(bench):
    replies = [{"first": 0, "second": row, "verdict": "first"} for row in range(1, 9)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda reply: bench.ask("/runs/line/teach/portrait.toml/answers", reply), replies))
    bench.ask("/runs/line/teach/portrait.toml/answers", replies[2] | {"undo": True})
    assert sorted(answer["second"]["a"] for answer in saved(bench)["preferences"]["answers"]) == [
        1,
        2,
        4,
        5,
        6,
        7,
        8,
    ]


def test_a_stale_tab_replaces_no_weights_grades_or_features(bench):
    stated = bench.ask(f"{TEACH}/stated")
    bench.ask(f"{TEACH}/stated", stated | {"weights": {"price": 3}})
    bench.refusal(f"{TEACH}/stated", stated | {"weights": {"price": 9}}, 409)
    wanted = {
        "archive": "bulk-carriers",
        "want": {"beam": "32"},
        "revision": bench.ask(f"{TEACH}/features")["revision"],
    }
    bench.ask(f"{TEACH}/features", wanted | {"weights": {"beam": "2"}})
    bench.refusal(f"{TEACH}/features", wanted | {"weights": {"beam": "7"}}, 409)
    bench.ask(f"{TEACH}/grades?target=appeal", {"row": 0, "grade": 4, "was": None})
    assert "graded 4" in bench.refusal(
        f"{TEACH}/grades?target=appeal", {"row": 0, "grade": 1, "was": None}, 409
    )
    assert saved(bench)["preferences"]["weights"] == {"price": 3}
    assert saved(bench)["analogy"]["beam"]["weight"] == 2


def test_learning_again_keeps_each_example_once_with_its_latest_grade(bench):
    teach = "/runs/line/teach/portrait.toml"
    for row, grade in enumerate([5, 5, 4, 3, 2, 1, 1]):
        bench.ask(f"{teach}/grades?target=appeal", {"row": row, "grade": grade, "was": None})
    bench.ask(f"{teach}/grader?target=appeal", {"inputs": ["a"]})
    bench.ask(f"{teach}/grades?target=appeal", {"row": 1, "grade": 4, "was": 5})
    bench.ask(f"{teach}/grades?target=appeal", {"row": 6, "grade": None, "was": 1})
    bench.ask(f"{teach}/grader?target=appeal", {"inputs": ["a"]})
    examples = saved(bench)["networks"]["appeal"]["examples"]
    assert sorted(zip(examples["a"], examples["appeal"], strict=True)) == list(enumerate([5, 4, 4, 3, 2, 1]))


def test_rules_are_tried_on_the_design_in_their_own_units(bench):
    """A Sugeno mean of 0 and 10, weighted by a ramp from 40 to 50 ft, is the draught in feet less 40."""
    text = """method sugeno
        input draught [ft] from 0 to 100
          deep = rising 40 50
        output merit from 0 to 10
          low = 0
          high = 10
        if draught is deep then merit is high
        if draught is not deep then merit is low"""
    feet = values_of(bench.ask("/runs/ship/design", {"row": 0}))["draught"] / 0.3048
    found = bench.ask(f"{TEACH}/rules/try", {"name": "mine", "text": text})
    assert [one["value"] for one in found["variables"]] == pytest.approx([feet, feet - 40])
    assert [one["strength"] for one in found["rules"]] == pytest.approx([(feet - 40) / 10, (50 - feet) / 10])
    for run in ("ship", "line"):
        for base in bench.ask(f"/runs/{run}/teach/portrait.toml/rules"):
            draft = {key: base[key] for key in ("name", "text", "syntax")}
            assert not bench.ask(f"/runs/{run}/teach/portrait.toml/rules/try", draft)["notes"]


def test_the_excel_table_marks_a_changed_design_and_keeps_comments_as_text(bench):
    comment = '=HYPERLINK("x")'
    design = {"row": 1, "changes": {"draught": "15"}}
    bench.ask("/runs/ship/decisions", {"design": design, "comment": comment})
    content = bench.request("/runs/ship/export/table", {}).content
    table, sheet = pd.read_excel(io.BytesIO(content)), openpyxl.load_workbook(io.BytesIO(content)).active
    assert table.loc[0, ["status", "draught [m]"]].tolist() == ["decided; breaks rules", 15]
    assert (sheet["C2"].value, sheet["C2"].data_type) == (comment, "s")
    assert len(table) == 1 + bench.ask("/runs/ship")["designs"]
    report = bench.request("/runs/ship/export/report", {}).text
    assert "This design breaks rules" in report
    assert "which is another design" in report
    assert "details/hull.stl, in the run's folder" in report


def test_the_records_of_format_1_open_whole(bench):
    """Expected: what was typed when the invented sample was made."""
    folder = shutil.copytree(FORMAT_1, bench.folder / "runs" / "shaft")
    (folder / "report.html").write_text("<header></header>")
    brief = bench.ask("/runs/shaft/brief")
    assert (brief["parameters"], brief["constraints"]) == (
        {"steels": "runs/shaft/inputs/steels.csv"},
        ["mass <= 900"],
    )
    assert bench.ask("/review", brief)["errors"] == {}
    decisions = bench.ask("/runs/shaft/decisions")
    assert [(one["by"], one["changes"]) for one in decisions] == [("Верфь", {}), ("", {"diameter": "200"})]
    report = bench.request("/runs/shaft/export/report", {}).text
    assert all(text in report for text in ("An invented decision", "second thought", "The rules, as decided"))
    rows = bench.ask("/runs/shaft/teach/portrait.toml/grades?target=appeal")["rows"]
    assert {one["row"]: one["grade"] for one in rows if one["grade"]} == {0: 4, 2: 1}
