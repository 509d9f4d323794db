import os
import subprocess
import sys
import textwrap
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from loftsman.app import cli

# Test processes fill the cores, and BLAS threads that wait for one can slow a test tenfold.
# numpy is not loaded yet, and child processes inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")

# The same examples every time, and no verdict that depends on how busy the machine is.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

TOY_STUDY = """
    model = "toy.py:evaluate"
    minimize = ["near", "far"]
    {top}
    [variables]
    x = {{ min = 0, max = 1 }}
    y = {{ min = 0, max = 1 }}
    {tables}
"""
TOY_MODEL = """
    import os, pathlib, time
    def evaluate(x, y):
        with open(pathlib.Path(__file__).with_name("calls.log"), "a") as log:
            log.write(f"{{x!r}} {{y!r}}\\n")
        {body}
        return {{"near": x * x + y * y, "far": (x - 1) ** 2 + y * y}}
"""


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        path = tmp_path / name
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    return write_file


@pytest.fixture
def toy(write):
    """A study file whose model logs each call, with a line of one's own in the model."""

    def make(body="pass", top="", tables=""):
        write("toy.py", TOY_MODEL.format(body=body))
        return write("toy.toml", TOY_STUDY.format(top=top, tables=tables))

    return make


@pytest.fixture
def calls(tmp_path):
    log = tmp_path / "calls.log"
    return lambda: log.read_text().splitlines() if log.exists() else []


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """The command line, in this process and in a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["loftsman", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        printed = capsys.readouterr()
        return SimpleNamespace(status=stopped.value.code, out=printed.out, err=printed.err)

    return call


@pytest.fixture
def start(tmp_path):
    """The command line in a process of its own."""
    started = []

    def begin(*arguments, **options):
        line = [sys.executable, "-m", "loftsman", *map(str, arguments)]
        started.append(
            subprocess.Popen(
                line, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
            )
        )
        return started[-1]

    yield begin
    for process in started:
        with process:
            process.kill()
