"""An installed Loftsman, and a folder to use it in."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

MOST_SECONDS = 600


class CheckError(Exception):
    pass


def require(holds: object, fault: str) -> None:
    if not holds:
        raise CheckError(fault)


class Installation:
    def __init__(self, name: str, home: Path, console: str) -> None:
        self.name, self.environment, self.folder = name, home / "venv", home / "work"
        self.folder.mkdir(parents=True)
        scripts = self.environment / ("Scripts" if os.name == "nt" else "bin")
        self.python, self.command = scripts / "python", scripts / "loftsman"
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        self.process_options: dict[str, Any] = {
            "cwd": self.folder,
            "env": inherited | {"PYTHONIOENCODING": console, "PYTHONWARNDEFAULTENCODING": "1"},
            "encoding": console,
        }

    def package(self) -> Path:
        code = "import loftsman, pathlib; print(pathlib.Path(loftsman.__file__).as_uri())"
        address = subprocess.check_output([self.python, "-c", code], **self.process_options).strip()
        (package,) = (path.parent for path in self.environment.glob("[Ll]ib/**/loftsman/__init__.py"))
        require(address.startswith(package.resolve().as_uri()), f"loftsman is imported from {address}")
        return package

    def run(self, line: str, *, writes: str = "", typed: str = "", statuses: tuple[int, ...] = (0,)) -> str:
        """What a command prints, once it has ended well and written the files named in `writes`."""
        ended = subprocess.run(
            [self.command, *shlex.split(line)],
            input=typed,
            capture_output=True,
            timeout=MOST_SECONDS,
            **self.process_options,
        )
        require(ended.returncode in statuses, f"'{line}' ended with {ended.returncode}:\n{ended.stderr}")
        warnings = [text for text in ended.stderr.splitlines() if _is_our_warning(text)]
        require(not warnings, f"'{line}' warned: {warnings}")
        for name in writes.split():
            file = self.folder / name
            require(file.is_file() and file.stat().st_size, f"'{line}' did not write {name}")
        return str(ended.stdout)

    def text(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8-sig")


def _is_our_warning(line: str) -> bool:
    """Any that a user would see, and a file that Loftsman itself opens without naming its encoding."""
    if "EncodingWarning: " in line:
        return f"site-packages{os.sep}loftsman" in line
    return "Warning: " in line and ".py:" in line
