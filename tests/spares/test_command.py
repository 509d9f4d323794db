"""The command as a user meets it: its files, its exit status and its refusals."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

from loftsman.app import spares_results
from loftsman.app.commands.spares import spares
from loftsman.errors import InputError
from loftsman.optim.store import STORE_NAME

HEADER = "item,per_machine,failures_per_year,turnaround_days,price"
PUMP = f"{HEADER}\npump,1,1,73,100\n"
USUAL = "--machines 4 --budget 200"
PORT = "--ships-per-year 200 --handling-days 2 --berths 2 --ship-day-cost 8 --holding-rate 40%"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = typer.Typer()
    app.command()(spares)

    def invoke(options=USUAL, parts=PUMP, **tables):
        for name, text in (tables | {"parts": parts}).items():
            Path(f"{name}.csv").write_text(text, encoding="utf-8")
        return CliRunner().invoke(app, ["parts.csv", *options.split()], catch_exceptions=False)

    return invoke


def summary(folder="runs/spares"):
    return json.loads(Path(folder, "summary.json").read_text("utf-8"))


def test_the_files_agree_and_the_report_is_offline_and_escaped(run):
    assert run(parts=f"{HEADER},in stock\n<b>pump,1,1,73,100,1\nseal,2,1,9,0.5,\n").exit_code == 0
    listed = pd.read_csv("runs/spares/purchase_list.csv")
    pd.testing.assert_frame_equal(listed, pd.read_excel("runs/spares/purchase_list.xlsx"), check_dtype=False)
    assert summary()["format"] == 1 and summary()["cost"] == listed.cost.sum() <= 200
    assert summary()["stock"] == dict(zip(listed["item"], listed.buy + listed.on_hand, strict=True))
    assert summary()["cost"] in pd.read_csv("runs/spares/front.csv").cost.tolist()
    page = Path("runs/spares/report.html").read_text("utf-8")
    assert "&lt;b&gt;pump" in page and "<b>" not in page and "http" not in page


def test_the_purchase_list_keeps_part_numbers_and_the_lists_own_columns(run):
    header = "Description,Part No.,QPA,Failure rate,Lead time,Unit price,Supplier,stock"
    result = run(parts=f"{header}\nBearing,007,1,1,73,100,Yard store,x\nBearing,008,1,1,9,5,,y\n")
    listed = pd.read_excel("runs/spares/purchase_list.xlsx", dtype=str)
    assert listed["item"].tolist() == ["007", "008"] and set(listed.Description) == {"Bearing"}
    assert listed.Supplier[0] == "Yard store" and listed["stock (parts list)"].tolist() == ["x", "y"]
    assert "'Lead time' names no unit, and is read as days" in " ".join(result.output.split())


def test_a_wide_list_gets_the_stock_at_each_point_as_changes(run, monkeypatch):
    parts = f"{PUMP}seal,2,1,90,7\nfan,1,2,30,31\n"
    run(f"{USUAL} --out columns", parts)
    monkeypatch.setattr(spares_results, "_MOST_STOCK_CELLS", 20)
    run(parts=parts)
    changes = pd.read_csv("runs/spares/front_changes.csv").pivot(index="cost", columns="item", values="stock")
    front = pd.read_csv("columns/front.csv", index_col="cost").filter(like="stock: ")
    assert changes.ffill()[["pump", "seal", "fan"]].to_numpy().tolist() == front.to_numpy().tolist()


def test_long_figures_have_room_beside_the_chart(run):
    run(f"--machines 4 {PORT.replace('cost 8', 'cost 80000')}")
    page = Path("runs/spares/report.html").read_text("utf-8")
    labels = re.findall(r'<text x="(\d+)"[^>]*text-anchor="end">([^<]+)', page)
    assert max(len(text) for _, text in labels) >= 10 and all(int(x) >= 9 * len(text) for x, text in labels)


def test_results_are_replaced_only_when_asked(run):
    run(), run()
    assert summary("runs/spares-2") == summary()
    with pytest.raises(InputError, match="--overwrite"):
        run(f"{USUAL} --out runs/spares")


def test_an_overloaded_workshop_exits_with_3_and_leaves_no_purchase_list(run):
    run()
    result = run("--machines 10 --availability 90% --repair-channels 1 --overwrite")
    assert result.exit_code == 3 and "workshop is the limit" in result.output and "50.00 %" in result.output
    assert not summary()["reached"] and not list(Path("runs/spares").glob("purchase*"))


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ("--machines 4 --budget 0", 0),
        ("--machines 4 --budget 1e15", 0),
        ("--machines 4 --availability 1", 3),
        ("--machines 4 --voyage-days 90 --availability 0.9", 0),
        (f"--machines 4 --repair-channels 2 {PORT}", 0),
        (f"--machines 4 --budget 0 --availability 0.99 {PORT}", 3),
        ("--sites sites.csv --budget 300", 0),
        ("--fleet fleet.csv --budget 300 --maximize throughput", 0),
    ],
)
def test_every_problem_gets_its_report(run, options, status):
    tables = {
        "sites": "site,machines,shipping_days\nA,2,3\nB,1,9\n",
        "fleet": "model,machines,output\nM,4,30\n",
    }
    assert run(options, f"{HEADER},model\npump,1,1,73,100,M\n", **tables).exit_code == status
    assert not re.search(r"\b(nan|inf|None)\b", Path("runs/spares/report.html").read_text("utf-8"))


def test_rates_fill_and_replace_by_item(run):
    run(f"{USUAL} --out typed", f"{HEADER}\npump,1,2,73,100\nseal,1,3,9,10\nfan,1,1,9,10\n")
    Path("lives").mkdir()
    rates = {"lives/rates": "item,failures_per_year,shape\nPUMP,2,1.5\nseal,3,\nhorn,1,1\n"}
    result = run(
        f"{USUAL} --rates lives", f"{HEADER}\npump,1,,73,100\nseal,1,9,9,10\nfan,1,1,9,10\n", **rates
    )
    assert summary()["availability"] == summary("typed")["availability"]
    assert "own for 'seal'" in result.output and "not in the parts list: 'horn'" in result.output


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (f"{PUMP}seal,1,1,9,\n", "row 3, column 'price': is blank"),
        (f"{PUMP}seal,1,1,9,0\n", "row 3, column 'price': 0 is too small"),
        (f"{PUMP}Pump ,1,1,9,5\n", "row 3, column 'item': 'Pump' is a duplicate of row 2"),
        (f"{PUMP}seal,1,-1,9,5\n", "row 3, column 'failures_per_year': -1 is negative"),
        (f"{PUMP}seal,0,1,9,5\n", "row 3, column 'per_machine'"),
        (f"{PUMP}seal,1000,90000,900,5\n", "row 3: .* limit of 3,000,000"),
        (f"{HEADER},model\na,1,1,9,5,STS\nb,1,1,9,5,RTG\n", "row 3, column 'model'.*--fleet"),
        (f"{PUMP},1,1,9,5\n", "row 3, column 'item': is blank"),
        (PUMP.replace("item", "thing"), "no column 'item'.*'thing'"),
        (f"{HEADER},currency\na,1,1,9,5,USD\nb,1,1,9,5,JPY\n", "row 3, column 'currency'"),
        (f"{HEADER},review_days\na,1,1,9,5,30\n", "row 2, column 'review_days': only a consumable"),
    ],
)
def test_a_bad_cell_is_named(run, parts, message):
    with pytest.raises(InputError, match=message):
        run(parts=parts)
    assert not Path("runs").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--machines 4", "budget or a target"),
        ("--budget 5", "--machines 4"),
        ("--machines 0 --budget 5", "--machines is 0"),
        ("--machines 4 --budget -5", "--budget is -5"),
        ("--machines 4 --budget nan", "--budget nan"),
        ("--machines 4 --availability 95", "0.95 or 95%"),
        (f"{USUAL} --availability 0.9", "two questions"),
        (f"{USUAL} --berths 2", "also needs --ships-per-year"),
        (f"{USUAL} --maximize throughput", "--fleet"),
        (f"{USUAL} --voyage-days 9 --repair-channels 1", "not modelled together"),
        (f"{USUAL} --voyage-days 9 --simulate", "No simulation is offered for a voyage"),
        (f"{USUAL} --sites rates.csv", "Leave out --machines"),
        (f"{USUAL} --rates rates.csv", "rate for no item"),
    ],
)
def test_bad_options_are_refused(run, options, message):
    with pytest.raises(InputError, match=message):
        run(options, rates="item,failures_per_year\nhorn,1\n")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("lives.csv", "", "results of another command"),
        (STORE_NAME, "", "results of another command"),
        ("summary.json", '{"format": 2}', "has format 2"),
    ],
)
def test_overwriting_spares_what_it_cannot_make_again(run, name, text, message):
    Path("kept").mkdir()
    Path("kept", name).write_text(text)
    with pytest.raises(InputError, match=message):
        run(f"{USUAL} --out kept --overwrite")
    assert [path.name for path in Path("kept").iterdir()] == [name]


def test_a_table_in_the_folder_is_not_replaced(run):
    with pytest.raises(InputError, match=r"would replace the table front\.csv"):
        run(f"{USUAL} --rates front.csv --out . --overwrite", front="item,failures_per_year\npump,1\n")
