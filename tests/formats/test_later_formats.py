"""A file from a later Loftsman is named as such, whatever else it holds, and stays as it is."""

import re
import sqlite3
from contextlib import closing

import pytest

from loftsman import InputError
from loftsman.knowledge.portrait import Portrait, write_portrait
from loftsman.surrogates import read_surrogate, write_surrogate

GRADED = "x,y\n" + "".join(f"{n / 2},{n * n}\n" for n in range(12))
RUN = "run bulk-benchmark --evaluations 5 --out run"


def make_later(path):
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript("PRAGMA user_version = 2; DROP TABLE quantities;")
        return
    text = path.read_text("utf-8").replace("format = 1", "format = 2\nnovelty = 1", 1)
    path.write_text(text.replace('"format": 1', '"format": 2, "novelty": 1', 1), "utf-8")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("run/store.sqlite", f"{RUN} --resume"),
        ("run/store.sqlite", f"{RUN} --overwrite"),
        ("run/summary.json", f"{RUN} --resume"),
        ("run/summary.json", f"{RUN} --overwrite"),
        ("run/summary.json", "teach run --portrait team.toml --questions 0"),
        ("study.toml", "run study.toml"),
        ("study.toml", "check study.toml designs.csv"),
        ("study.toml", "new bulk-carrier . --overwrite"),
        ("portrait.toml", "check study.toml designs.csv"),
        ("portrait.toml", "new bulk-carrier . --overwrite"),
        ("team.toml", "grade team.toml designs.csv"),
        ("team.toml", "portrait team.toml --add risk.rules --overwrite"),
        ("team.toml", "teach run --portrait team.toml --questions 0"),
        ("team.toml", "learn graded.csv --target y --portrait team.toml --overwrite"),
        ("grader.json", "grade grader.json designs.csv"),
        ("ratio.json", "surrogate predict ratio.json designs.csv"),
        ("ratio.json", "check study.toml designs.csv"),
    ],
)
def test_a_later_file_is_refused_and_left_alone(samples, command, monkeypatch, name, line):
    monkeypatch.chdir(samples)
    (samples / "graded.csv").write_text(GRADED)
    make_later(samples / name)
    before = contents(samples)
    done = command(*line.split())
    assert done.status == 2
    message = rf"{re.escape(name.split('/')[-1])}: has format 2, .*Upgrade"
    assert re.search(message, " ".join(done.err.split()))
    assert contents(samples) == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("text", ["# new\nformat = 2\nwhat ?? ever", '{"format": 2, what ?? ever'])
def test_a_later_syntax_is_not_called_damage(command, tmp_path, text, encoding):
    (tmp_path / "p.toml").write_text(text, encoding)
    assert "has format 2" in " ".join(command("portrait", "p.toml").err.split())
    with pytest.raises(InputError, match="not replaced"):
        write_portrait(Portrait(), tmp_path / "p.toml")
    assert (tmp_path / "p.toml").read_text(encoding) == text


def test_a_later_surrogate_is_not_replaced(samples):
    surrogate = read_surrogate(samples / "ratio.json")
    make_later(samples / "ratio.json")
    before = contents(samples)
    with pytest.raises(InputError, match="not replaced"):
        write_surrogate(surrogate, samples / "ratio.json")
    assert contents(samples) == before
