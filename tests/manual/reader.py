"""Following the examples of one page, in the current folder."""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import traceback
from contextlib import redirect_stdout
from pathlib import Path

from tests.manual.pages import ROOT, commands
from tests.manual.quotes import first_misquote, unfounded_figures

_ANSWERS = "1\n2\n2\n1\ne\n1\nq\n"  # for `teach`
_MOST_SECONDS = 600
# These install, test or measure Loftsman, or never end. CI and the workbench's tests are where they run.
_PASSED_OVER = re.compile(
    r"(make|git|cd|source|pip|pytest|python3? -m (venv|pip|pytest|benchmarks|tests)|\S*loftsman serve)\b"
)


class Fault(Exception):
    """An example cannot be followed, so those after it are not tried."""


class Reader:
    def __init__(self, page):
        self._page = page
        self._names = {"__name__": "__main__"}
        self._printed = ""

    def follow(self, blocks):
        """The faults found, each with its place."""
        faults = []
        for block in blocks:
            place = f"{self._page}:{block.line}"
            try:
                faults += [f"{place}: {misquote}" for misquote in self._misquotes(block) if misquote]
            except Fault as fault:
                return [*faults, f"{place}: {fault}"]
            except Exception:
                return [*faults, f"{place}: {traceback.format_exc()}"]
        return faults

    def _misquotes(self, block):
        if block.kind == "figures":
            source = "\n".join(Path(name).read_text("utf-8-sig") for name in block.files) or self._printed
            if unfounded := unfounded_figures(block.text, source):
                yield f"{', '.join(unfounded)} not found in\n{source[:5000]}"
        elif block.files:
            _save(block)
        elif block.kind in ("sh", "console"):
            for line, quoted in commands(block):
                if not _PASSED_OVER.match(line):
                    self._printed = _typed(line)
                    yield self._misquote(quoted)
        elif block.kind == "python":
            with redirect_stdout(io.StringIO()) as printed:
                exec(compile("\n" * block.line + block.text, self._page, "exec"), self._names)
            self._printed = printed.getvalue()
        elif block.kind == "output":
            yield self._misquote(block.text)

    def _misquote(self, quoted):
        line = first_misquote(quoted, self._printed)
        return line and f"'{line}' is not in\n{self._printed}"


def _typed(line):
    program, *arguments = shlex.split(line, comments=True)
    if program != "loftsman":
        raise Fault(f"cannot run {line}")
    # With -m, a copy of the package that the page has changed comes before the installed one.
    done = subprocess.run(
        [sys.executable, "-m", program, *arguments],
        input=_ANSWERS,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env={**os.environ, "PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"},
        timeout=_MOST_SECONDS,
    )
    stated = re.search(r"# exits with (\d+)", line)
    if done.returncode != (int(stated[1]) if stated else 0):
        raise Fault(f"{line}\nexited with {done.returncode}:\n{done.stdout}")
    return done.stdout


def _save(block):
    path = Path(block.files[0])
    if path.parts[0] == "loftsman" and not Path("loftsman").exists():
        shutil.copytree(ROOT / "loftsman", "loftsman")
    path.write_text(_patched(path, block.text) if block.kind == "diff" else block.text, "utf-8")


def _patched(path, diff):
    old, new = ("\n".join(line[1:] for line in diff.splitlines() if line[:1] != sign) for sign in "+-")
    text = path.read_text("utf-8")
    if text.count(old) != 1:
        raise Fault(f"{path} does not have these lines once:\n{old}")
    return text.replace(old, new)
