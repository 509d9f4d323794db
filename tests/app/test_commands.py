import json
import re
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

import loftsman

SHIP = "length,beam,depth,draught,block_coefficient,speed\n225,32.26,20.2,14.45,0.88,14\n"


def test_the_demo_prints_a_ship_and_writes_its_files(command, tmp_path):
    done = command("run", "bulk-carrier", "--evaluations", 2500)
    assert done.status == 0 and "Searching" in done.err
    assert re.search(r"Recommended design.*deadweight +82,000.*Rules that bind.*report\.html", done.out, re.S)
    folder = tmp_path / "runs/bulk-carrier"
    assert {path.name for path in folder.iterdir()} == {
        "front.csv",
        "summary.json",
        "report.html",
        "store.sqlite",
        "details",
    }
    summary = json.loads((folder / "summary.json").read_text())
    front = pd.read_csv(folder / "front.csv")
    assert (summary["evaluations"], summary["failed"]) == (2500, 0)
    assert pytest.approx(summary["recommended"]["freight_rate"], rel=1e-14) in front.freight_rate.tolist()
    assert len(loftsman.read_evaluations(folder)) == 2500


def test_no_run_overwrites_another_unless_told(command, toy, tmp_path):
    quick = ("run", toy(), "--evaluations", 10)
    assert [command(*quick).status for _ in range(2)] == [0, 0]
    assert sorted(path.name for path in (tmp_path / "runs").iterdir()) == ["toy", "toy-2"]
    refused = command(*quick, "--out", "runs/toy")
    assert refused.status == 2 and "--overwrite" in refused.err
    assert command(*quick, "--out", "runs/toy", "--overwrite", "--solver", "nsga").status == 2
    assert (tmp_path / "runs/toy/front.csv").exists()
    assert command(*quick, "--out", "runs/toy", "--overwrite").status == 0


def test_a_run_in_which_all_failed_can_simply_be_repeated(command, toy):
    failed = command("run", toy("1 / 0"), "--evaluations", 10, "--out", "out")
    assert failed.status == 2 and "ZeroDivisionError" in failed.err
    assert command("run", toy(), "--evaluations", 10, "--out", "out").status == 0


def test_an_impossible_brief_exits_3_and_says_by_how_much(command, tmp_path):
    done = command(
        "run", "bulk-carrier", "--set", "required_deadweight=120000", "--evaluations", 1000, "--out", "o"
    )
    assert done.status == 3
    assert re.search(r"deadweight: 8\d,\d{3} t, but must be at least 120,000 t; off by 3\d,\d{3} t", done.out)
    assert json.loads((tmp_path / "o/summary.json").read_text())["recommended"] is None
    assert pd.read_csv(tmp_path / "o/front.csv").empty


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run bulk-carier", "Did you mean 'bulk-carrier'?"),
        ("run missing.toml", "no such file"),
        ("run bulk-carrier --set max_draft=14", "Did you mean 'max_draught'?"),
        ("run bulk-carrier --set required_deadweight=-1", "from 10,000 to 400,000 t"),
        ("run bulk-carrier --set length=230..200", "lower bound 230 m is above"),
        ("run bulk-carrier --set max_draught", "give a name and a value"),
        ("run bulk-carrier --set gm>=1", "constraints=gm>=1"),
        ("run bulk-carrier --set eedi=off", "rules.eedi=off"),
        ("run bulk-carrier --evaluations 0", "from 1 to"),
        ("run bulk-carrier --seed -1", "from 0 to"),
        ("run bulk-carrier --workers 0", "from 1 to"),
        ("run bulk-carrier --solver nsga4", "Did you mean"),
        ("new tanker here", "bulk-carrier"),
        ("check bulk-carrier no_beam.csv", "beam"),
        ("check bulk-carrier per_cent.csv", "row 2, column 'block_coefficient': 88 is not possible"),
        ("check bulk-carrier ship.csv --out ship.csv", "exists already"),
        ("check bulk-carrier ship.csv --out result.pdf", ".csv or .xlsx"),
    ],
)
def test_bad_input_gets_one_line_and_status_2_and_writes_nothing(
    command, write, tmp_path, arguments, message
):
    write("ship.csv", SHIP)
    write("no_beam.csv", SHIP.replace("beam,", "").replace("32.26,", ""))
    write("per_cent.csv", SHIP.replace("0.88", "88"))
    done = command(*arguments.split())
    assert done.status == 2 and message in done.err and done.err.count("\n") == 1
    assert len(list(tmp_path.iterdir())) == 3


def test_check_reads_an_office_file_as_it_does_a_clean_one(command, write, tmp_path):
    write("clean.csv", SHIP)
    office = "Варианты судна;;;;;\r\n\r\n LPP (m);Breadth [mm];Depth;Draft, m;CB;Speed (kn)\r\n"
    (tmp_path / "office.csv").write_bytes((office + "225;32 260;20,2;14,45;0,88;14\r\n").encode("cp1251"))
    printed = [
        command("check", "bulk-carrier", f"{name}.csv", "--out", f"{name}.xlsx")
        for name in ("clean", "office")
    ]
    assert all(done.status == 0 and "fuel = oil" in done.out and "BROKEN" in done.out for done in printed)
    pd.testing.assert_frame_equal(*(pd.read_excel(tmp_path / f"{name}.xlsx") for name in ("clean", "office")))


def test_check_keeps_the_users_columns_as_text(command, write, tmp_path):
    header, row = SHIP.splitlines()
    write("ships.csv", f"name,deadweight,{header}\n=1+1 [/bold],81000,{row}\n")
    assert "=1+1 [/bold]" in command("check", "bulk-carrier", "ships.csv", "--out", "out.xlsx").out
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["B1"].value) == (
        "=1+1 [/bold]",
        "s",
        "given_deadweight",
    )
    command("check", "bulk-carrier", "ships.csv", "--out", "out.csv")
    assert pd.read_csv(tmp_path / "out.csv").name[0].startswith("'=")


def test_list_new_and_check_work_together(command):
    assert "bulk-benchmark" in command("list").out
    assert command("new", "bulk-benchmark", "mine").status == 0
    assert "of 2 designs" in command("check", "mine/study.toml", "mine/designs.csv").out


def test_help_imports_no_heavy_library():
    heavy = {"numpy", "pandas", "scipy", "pymoo", "pydantic"}
    code = f"import sys, loftsman.app.cli; print(*{heavy} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "\n"
    )


def test_every_public_name_can_be_imported():
    assert all(getattr(loftsman, name).__name__ == name for name in loftsman.__all__)
