"""Consoles that are not UTF-8, and names that are not ASCII. .ci/tour.py takes every command through two."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from loftsman.app.terminal import print_table, say

VARIANTS = "имя,цена,масса\nАльфа,1,2\nБета,2,1\nГамма,3,3\n"
STUDY = """
    model = "моя балка.py:evaluate"
    minimize = ["масса"]
    [variables]
    "высота" = { min = 0.1, max = 1 }
"""
MODEL = """
    def evaluate(высота):
        print("Считаю")
        return {"масса": высота}
"""
PLAIN_C = {"LC_ALL": "C", "PYTHONUTF8": "0"}


@pytest.fixture
def shown(monkeypatch):
    def on_console(encoding, printer, *arguments):
        stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n", write_through=True)
        monkeypatch.setattr(sys, "stdout", stream)
        printer(*arguments)
        return stream.buffer.getvalue().decode(encoding)

    return on_console


@pytest.fixture
def program(tmp_path):
    def call(console, *arguments):
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
        # Under PLAIN_C, Python cannot follow an editable install to a checkout whose path is not ASCII.
        inherited["PYTHONPATH"] = str(Path(__file__).parents[2])
        line = [sys.executable, "-m", "loftsman", *arguments]
        ended = subprocess.run(line, cwd=tmp_path, env=inherited | console, capture_output=True, timeout=300)
        assert ended.returncode == 0, ended.stderr
        return ended.stdout.decode(console.get("PYTHONIOENCODING", "utf-8"))

    return call


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "Ёж: −5° ≤ 2×3 m²"),
        ("cp866", "Ёж: -5° <= 2x3 m^2"),
        ("cp1252", r"\u0401\u0436: -5° <= 2×3 m²"),
        ("ascii", r"\u0401\u0436: -5deg <= 2x3 m^2"),
    ],
)
def test_what_a_console_lacks_is_spelt_out(shown, encoding, expected):
    assert shown(encoding, say, "Ёж: −5° ≤ 2×3 m²") == f"{expected}\n"


def test_columns_stay_in_line_when_signs_are_spelt_out(shown):
    lines = shown("ascii", print_table, ["", ""], [["≤ 5°", "1"], ["beam", "2"]]).splitlines()
    assert lines == ["  <= 5deg  1", "  beam     2"]


def test_markup_is_text_and_control_characters_are_blanks(shown):
    assert shown("utf-8", say, "[bold]:ship:\x1b[2J") == "[bold]:ship: [2J\n"


@pytest.mark.parametrize("console", [PLAIN_C, {"PYTHONIOENCODING": "cp866"}], ids=["C", "cp866"])
def test_cyrillic_arguments_name_files_and_columns(program, write, console):
    table = write("мои варианты.csv", VARIANTS)
    printed = program(console, "rank", table.name, "--maximize", "цена", "--out", "мой выбор/итог.csv")
    assert "Гамма" in printed and "итог.csv" in printed
    assert "Гамма" in (table.parent / "мой выбор" / "итог.csv").read_text("utf-8-sig")


def test_a_model_in_a_worker_may_print_what_the_console_lacks(program, write):
    write("моя балка.py", MODEL)
    study = write("моя балка.toml", STUDY)
    console = PLAIN_C | {"PYTHONIOENCODING": "cp1252"}
    printed = program(console, "run", study.name, "--evaluations", "8", "--workers", "1", "--out", "итог")
    assert "Recommended design" in printed and "failed" not in printed
    assert "высота" in (study.parent / "итог" / "front.csv").read_text("utf-8-sig")
