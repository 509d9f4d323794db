"""An installed Loftsman, and a folder to use it in."""

import json
import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

MOST_SECONDS = 600


class CheckError(Exception):
    pass


def require(holds: object, fault: str) -> None:
    if not holds:
        raise CheckError(fault)


class Installation:
    def __init__(self, name: str, home: Path, console: Mapping[str, str]) -> None:
        self.name, self.environment, self.folder = name, home / "venv", home / "рабочая папка"
        self.folder.mkdir(parents=True)
        scripts = self.environment / ("Scripts" if os.name == "nt" else "bin")
        self.python, self._command = scripts / "python", scripts / "loftsman"
        self.lines: list[str] = []  # all that were typed
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        self._options: dict[str, Any] = {
            "cwd": self.folder,
            "env": {**inherited, **console, "PYTHONWARNDEFAULTENCODING": "1"},
            "encoding": console.get("PYTHONIOENCODING", "utf-8"),
        }

    @cached_property
    def package(self) -> Path:
        (marker,) = self.environment.glob("[Ll]ib/**/site-packages/loftsman/__init__.py")
        return marker.parent

    @cached_property
    def studies(self) -> list[str]:
        return [line.split()[0] for line in self.run("list").splitlines()]

    def run(self, line: str, *writes: str, typed: str = "", statuses: tuple[int, ...] = (0,)) -> str:
        """What a command prints, once it has ended well and written the files named after it."""
        ended = subprocess.run(
            self._arguments(line), input=typed, capture_output=True, timeout=MOST_SECONDS, **self._options
        )
        require(ended.returncode in statuses, f"'{line}' ended with {ended.returncode}:\n{ended.stderr}")
        warnings = [text for text in ended.stderr.splitlines() if _is_our_warning(text)]
        require(not warnings, f"'{line}' warned: {warnings}")
        for name in writes:
            file = self.folder / name
            require(file.is_file() and file.stat().st_size, f"'{line}' did not write {name}")
        return str(ended.stdout)

    @contextmanager
    def running(self, line: str) -> Iterator[str]:
        """A command that goes on until the block ends, and the first line that it prints."""
        with subprocess.Popen(self._arguments(line), stdout=subprocess.PIPE, **self._options) as process:
            try:
                yield process.stdout.readline()
            finally:
                process.terminate()

    def text(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8-sig")

    def summary(self, folder: str) -> dict[str, Any]:
        return json.loads(self.text(f"{folder}/summary.json"))

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def _arguments(self, line: str) -> list[str | Path]:
        self.lines.append(line)
        return [self._command, *shlex.split(line)]


def _is_our_warning(line: str) -> bool:
    """Any that a user would see, and a file that Loftsman itself opens without naming its encoding."""
    if "EncodingWarning: " in line:
        return f"site-packages{os.sep}loftsman" in line
    return "Warning: " in line and ".py:" in line
