"""The whole job in a real browser, by the labels that a user sees."""

import re
import tomllib

import pandas as pd
from playwright.sync_api import expect

import loftsman

PARTS = (
    "item;per_machine;failures_per_year;turnaround_days;price\n"
    "<i>Трос</i>;1;0,5;30;1200,50\nMotor;2;0,2;60;9000\n"
)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def go(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    expect(page.locator("[aria-current]", has_text=name)).to_be_visible()
    expect(page.locator("main")).not_to_have_attribute("aria-busy", "true")


def field(page, name):
    return page.locator(f'[data-field="{name}"]')


def downloaded(page, name, folder):
    with page.expect_download() as arriving:
        press(page, name)
    arriving.value.save_as(path := folder / arriving.value.suggested_filename)
    return path


def drag(page, box, start, end):
    """Between two places in a box, given as shares of its width and height."""
    for (x, y), then in ((start, page.mouse.down), (end, page.mouse.up)):
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=3)
        then()


def test_a_brief_is_run_cancelled_resumed_after_a_restart_and_repeated(bench, tab, tmp_path):
    page = tab()
    page.get_by_role("link", name="bulk-carrier Main dimensions").click()
    draught = page.get_by_role("textbox", name="max draught", exact=True)
    expect(draught).to_have_value("14.45")
    expect(field(page, "parameters.max_draught")).to_contain_text(re.compile("m.*Greatest summer draught"))
    draught.fill("deep")
    expect(field(page, "parameters.max_draught")).to_contain_text("'deep' is not a number")
    draught.fill("48 ft")
    page.get_by_role("heading", name="Search").click()
    page.get_by_label("evaluations").fill("2000")
    page.get_by_label("Name of the run").fill("Deep")
    press(page, "Run")
    expect(page.get_by_role("img", name="The front so far")).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_role("heading", name="The run was stopped")).to_be_visible()

    bench.restart()
    page = tab()
    page.get_by_role("link", name="Deep").click()
    press(page, "Resume")
    expect(page.locator("#recommendation")).to_contain_text("Recommended: design")
    go(page, "Decide and export")
    study_file = downloaded(page, "Study file", tmp_path)
    assert tomllib.loads(study_file.read_text("utf-8"))["parameters"]["max_draught"] == "48 ft"
    loftsman.run(study_file, out=tmp_path / "again")
    assert (tmp_path / "again/front.csv").read_bytes() == (bench.folder / "runs/Deep/front.csv").read_bytes()

    page = tab()
    for name in ("ship", "Deep"):
        page.get_by_label(f"Compare {name}").check()
    press(page, "Compare the two ticked runs")
    expect(page.get_by_label("How the briefs differ")).to_contain_text(
        re.compile("max draught.*14.45 m.*14.6304 m")
    )
    expect(page.get_by_label("What each recommends")).to_contain_text("freight rate [USD/t]")


def test_a_planner_uploads_a_parts_list_and_takes_the_purchases_away(tab, tmp_path):
    (path := tmp_path / "Запчасти.csv").write_text(PARTS, encoding="utf-8-sig")
    page = tab("brief/spares")
    field(page, "parameters.table").locator("input[type=file]").set_input_files(path)
    page.get_by_label("machines", exact=True).fill("4")
    page.get_by_label("budget", exact=True).fill("30000")
    preview = field(page, "parameters.table").locator(".preview")
    expect(preview).to_contain_text("2 rows, read as below")
    expect(preview).to_contain_text(re.compile(r"<i>Трос</i>.*0\.5.*30.*1,200\.5"))
    press(page, "Run")
    expect(page.frame_locator("iframe").locator("body")).to_contain_text("<i>Трос</i>")
    go(page, "Decide and export")
    bought = pd.read_excel(downloaded(page, "Excel table", tmp_path))
    expected = loftsman.spares(path, machines=4, budget=30_000).stock
    assert dict(zip(bought["item"], bought["buy"], strict=True)) == expected


def test_a_failed_run_shows_its_reason_and_the_server_stays(bench, tab):
    folder = bench.folder / "runs" / "broken"
    folder.mkdir()
    (folder / "workbench.json").write_text('{"format": 1, "brief": {"study": "bulk-carrier"}}')
    (folder / "study.toml").write_text('model = "model.py:f"\nminimize = ["y"]\n[variables]\nx = [1, 2]\n')
    page = tab("run/broken")
    press(page, "Resume")
    expect(page.get_by_role("alert")).to_contain_text("names a model of its own")
    page.get_by_role("link", name="Back to the studies and runs").click()
    expect(page.get_by_role("row", name="broken")).to_contain_text("failed")


def test_sliders_brushes_and_keys_move_the_recommendation_in_all_views(tab):
    """Design n has a = n - 1 and b = 11 - n."""
    page = tab("run/line")
    recommended, within = page.locator("#recommendation h2"), page.locator("#within")
    expect(page.locator("#place")).to_have_text("<img src=x onerror=alert(1)>")
    expect(recommended).to_have_text("★ Recommended: design 6")
    stability = page.locator(".stability").inner_text()
    page.get_by_label("Weight of b").press("Home")
    expect(recommended).to_have_text("★ Recommended: design 1")
    assert page.locator(".stability").inner_text() != stability
    press(page, "Reset")
    page.get_by_label("Aspiration level of b").fill("2,5")
    page.keyboard.press("Enter")
    expect(recommended).to_have_text("★ Recommended: design 9")
    press(page, "Reset")

    drag(page, page.locator("[data-axis=a] .axis").bounding_box(), (0.5, 0.65), (0.5, 1.02))
    expect(within).to_have_text("4 of 11 designs")
    expect(recommended).to_have_text("★ Recommended: design 4")
    expect(page.locator(".designs tbody tr")).to_have_count(4)
    page.reload()
    expect(within).to_have_text("4 of 11 designs")
    press(page, "Clear")
    drag(page, page.locator("#scatter .axis").bounding_box(), (0.64, 0.02), (0.99, 0.99))
    expect(recommended).to_have_text("★ Recommended: design 8")
    page.locator("#scatter").press("ArrowRight")
    expect(page.locator("tr.picked")).to_contain_text("Design 9")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Design 9")).to_be_visible()
    expect(page.get_by_label("kind")).to_have_value("<b>plain</b>")


def test_a_decision_rests_on_the_last_wish_even_if_it_was_never_answered(tab):
    page = tab("run/line")
    expect(page.locator("#recommendation h2")).to_contain_text("design 6")
    page.route("**/advice", lambda route: None, times=1)
    page.get_by_label("a to", exact=True).fill("2")
    go(page, "Decide and export")
    page.get_by_label("Why").fill("Small")
    press(page, "Record the decision")
    expect(page.locator("#decisions")).to_contain_text(re.compile("Design 3.*first with a up to 2", re.S))


def test_a_design_is_examined_changed_compared_and_decided_on(tab, tmp_path):
    page = tab("run/ship")
    for number in (1, 2, 3):
        page.get_by_label(f"Compare design {number}", exact=True).check()
    page.get_by_role("link", name="Design 2", exact=True).click()
    expect(page.get_by_role("img", name="Profile")).to_be_visible()
    press(page, "Rules")
    expect(page.locator(".costs")).to_contain_text(re.compile(r"deadweight.*82,000 t.*81,180 t.*%", re.S))
    press(page, "Grades")
    expect(page.locator("#design")).to_contain_text(re.compile(r"then fuel_fit is \w+ \(strength"))
    press(page, "In detail")
    expect(page.locator(".chart .main-svg").first).to_be_visible()
    assert downloaded(page, "Download hull.stl", tmp_path).stat().st_size > 10_000
    page.get_by_label("draught").fill("deep")
    expect(field(page, "draught")).to_contain_text("not a number")
    fullness = page.get_by_role("textbox", name="block coefficient")
    before = fullness.input_value()
    page.get_by_label("draught").fill("15")
    page.keyboard.press("Tab")
    expect(fullness).not_to_have_value(before)
    expect(page.locator("#design .alert")).to_contain_text("max_draught: 15 m, but must be at most 14.45 m")
    page.get_by_label("Compare").check()
    go(page, "Compare")
    expect(page.locator(".side-by-side thead th")).to_have_count(5)
    expect(page.get_by_role("row", name="max draught")).to_contain_text("broken")

    go(page, "Decide and export")
    page.get_by_role("radio", name=re.compile("^Design 3 ")).check()
    press(page, "Record the decision")
    expect(page.locator(".error")).to_contain_text("The comment is empty")
    page.get_by_label("Why").fill(comment := "<script>alert(1)</script> fits the berth")
    press(page, "Record the decision")
    expect(page.locator("#decisions")).to_contain_text(comment)
    table = pd.read_excel(downloaded(page, "Excel table", tmp_path)).set_index("design")
    assert table.loc[3, "comment"] == comment
    report = tab(downloaded(page, "Report", tmp_path).as_uri())
    expect(report.locator("#decision")).to_contain_text(re.compile(f"Design 3.*{re.escape(comment)}", re.S))
    report.locator("#scatter").press("ArrowRight")
    expect(report.locator("#comparison")).to_contain_text("of front.csv")


def test_a_portrait_is_taught_in_four_ways_and_two_tabs_lose_nothing(bench, tab):
    page, other = tab("run/ship/teach"), tab("run/ship/teach/rules")
    for count, name in enumerate(["A is better", "B is better", "About equal"], 1):
        press(page, name)
        expect(page.locator("#question")).to_contain_text(f"{count} answer")
    press(page, "Undo")
    expect(page.locator("#lesson")).to_contain_text("learned from 2 answers")

    go(page, "Grade designs")
    for position, grade in enumerate([5, 1, 3, 4, 2, 3]):
        page.locator(".scale").nth(position).get_by_role("button").nth(grade - 1).click()
        expect(page.locator(".scale [aria-pressed=true]")).to_have_count(position + 1)
    press(page, "Learn, and save to the portrait")
    expect(page.locator("#grader")).to_contain_text("Learned appeal from 6 examples")

    go(page, "Look up prototypes")
    page.get_by_label("Wanted 1").fill("180000")
    page.get_by_label("Weight 1").fill("100")
    press(page, "Find the most alike")
    expect(page.locator("#ships tbody tr").first).to_contain_text(re.compile(r"1[78]\d,\d\d\d"))
    press(page, "Save the weights to the portrait")
    expect(page.locator("#portrait")).to_contain_text("deadweight 100")

    go(page, "Edit fuzzy rules")
    editor, curve = page.get_by_label("The rule base"), page.get_by_label("curves of fuel_port_share")
    text, drawn = editor.input_value(), curve.inner_html()
    editor.fill(text.replace("triangle 0 0 0.8", "triangle 0 0"))
    expect(page.locator(".error")).to_contain_text("line 5")
    editor.fill(text.replace("triangle 0 0 0.8", "triangle 0 0 0.3"))
    expect(page.locator(".error")).to_have_count(0)
    assert curve.inner_html() != drawn
    press(page, "Add this rule")
    press(page, "Save to the portrait")
    expect(page.locator("#portrait")).to_contain_text("Rule base 'choices'")
    other.get_by_label("The rule base").fill(mine := text.replace("poor = 1", "poor = 2"))
    press(other, "Save to the portrait")
    expect(other.locator(".error")).to_contain_text("perhaps in another tab")
    expect(other.get_by_label("The rule base")).to_have_value(mine)

    held = tomllib.loads((bench.folder / "portrait.toml").read_text("utf-8"))
    assert "triangle 0 0 0.3" in held["rules"]["choices"]["text"]
    assert [answer["verdict"] for answer in held["preferences"]["answers"]] == ["first", "second"]
    press(page, "Run again with it")
    expect(page.get_by_label("portrait", exact=True)).to_have_value("portrait.toml")
    expect(page.get_by_text("The brief is ready to run")).to_be_visible()
    expect(page.get_by_role("option", name="predicted appeal")).to_be_attached()
