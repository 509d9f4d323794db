"""Every example of the manual, run as a reader would: page by page, in order, in an empty folder.

This takes minutes, so it is `make manual` and no part of `make test`. docs/architecture.md explains the marks.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.manual.pages import PAGES, ROOT, blocks, commands, name_of
from tests.manual.quotes import first_misquote, unfounded_figures

_ANSWERS = "1\n2\n2\n1\ne\n1\nq\n"  # for `teach`
# These install, test or measure Loftsman itself. CI and the benchmarks are where they run.
_UPKEEP = re.compile(r"(make|git|cd|source|pip|pytest|python3? -m (venv|pip|pytest|benchmarks))\b")


class Reader:
    """Follows one page."""

    def __init__(self, page, command, capsys, monkeypatch):
        self._page, self._command, self._capsys, self._monkeypatch = page, command, capsys, monkeypatch
        self._names = {"__name__": "__main__"}
        self._printed = ""

    def follow(self, block):
        if "not-run" in block.marks:
            return
        if "file" in block.marks:
            self._save(block)
        elif block.kind in ("sh", "console"):
            for line, quoted in commands(block):
                self._type(line)
                self._compare(quoted)
        elif block.kind == "python":
            exec(compile("\n" * block.line + block.text, self._page, "exec"), self._names)
            self._printed = self._capsys.readouterr().out
        elif block.kind == "output":
            self._compare(block.text)
        elif block.kind == "figures":
            source = "\n".join(Path(name).read_text("utf-8-sig") for name in block.marks)
            assert unfounded_figures(block.text, source) == [], source[:5000]

    def _save(self, block):
        path = Path(block.marks["file"])
        if path.parts[0] == "loftsman" and not Path("loftsman").exists():
            shutil.copytree(ROOT / "loftsman", "loftsman")
        path.write_text(_patched(path, block.text) if block.kind == "diff" else block.text, "utf-8")

    def _type(self, line):
        if _UPKEEP.match(line):
            return
        program, *arguments = shlex.split(line, comments=True)
        assert program == "loftsman", f"cannot run: {line}"
        if Path("loftsman").exists():  # the page has changed a copy of the package
            done = subprocess.run([sys.executable, "-m", program, *arguments], capture_output=True, text=True)
            status, self._printed = done.returncode, done.stdout + done.stderr
        else:
            self._monkeypatch.setattr(sys, "stdin", io.StringIO(_ANSWERS))
            done = self._command(*arguments)
            status, self._printed = done.status, done.out + done.err
        stated = re.search(r"# exits with (\d+)", line)
        assert status == (int(stated[1]) if stated else 0), f"{line}\n{self._printed}"

    def _compare(self, quoted):
        assert (line := first_misquote(quoted, self._printed)) is None, f"{line}\nis not in\n{self._printed}"


def _patched(path, diff):
    old, new = ("\n".join(line[1:] for line in diff.splitlines() if line[:1] != sign) for sign in "+-")
    text = path.read_text("utf-8")
    assert text.count(old) == 1, f"{path} does not have these lines once:\n{old}"
    return text.replace(old, new)


@pytest.mark.parametrize("page", [page for page in PAGES if any(blocks(page))], ids=name_of)
def test_the_examples_run_and_give_what_is_quoted(page, command, capsys, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    reader = Reader(page, command, capsys, monkeypatch)
    for block in blocks(page):
        try:
            reader.follow(block)
        except Exception as error:
            error.add_note(f"in the example at {name_of(page)}:{block.line}")
            raise
