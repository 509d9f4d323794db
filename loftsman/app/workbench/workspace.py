"""The workbench's folder. Every name that comes from the browser becomes a path here, or nowhere."""

import json
import os
import re
import threading
import unicodedata
from itertools import count
from pathlib import Path
from typing import Any

from loftsman.app.lifetimes_files import RATES_NAME
from loftsman.app.run_folder import SUMMARY_NAME
from loftsman.errors import InputError
from loftsman.files import atomic_path, write_text
from loftsman.formats import check_format
from loftsman.tables import read_text
from loftsman.tables.table import quoted

FORMAT_VERSION = 1  # of the records that the workbench keeps beside a run
MOST_UPLOAD_BYTES = 50_000_000
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
RUNS, UPLOADS = "runs", "uploads"
_MOST_RECORD_BYTES = 50_000_000
_LONGEST_NAME = 60
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows


class Missing(InputError):
    """The browser names a run or a file that is not there."""


class Conflict(InputError):
    """Another tab has changed what this one was about to replace."""


class Workspace:
    """`lock` is held from reading a record or a portrait until it has been written back."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.lock = threading.RLock()

    def inside(self, name: str | Path) -> Path:
        """Links are followed first, so that none leads out."""
        # Resolving a Windows share would already reach out to its host.
        is_relative = not Path(name).anchor or Path(name).is_relative_to(self.root)
        try:
            path = (self.root / name).resolve() if is_relative else None
        except (OSError, ValueError, RuntimeError):
            path = None
        if path is None or not path.is_relative_to(self.root) or path == self.root:
            raise InputError(f"{quoted(str(name))} is not inside the workbench's folder. Upload the file.")
        return path

    def existing(self, name: str | Path) -> Path:
        path = self.inside(name)
        if not os.path.exists(path):  # noqa: PTH110  Path.exists raises for a name that is too long
            raise Missing(f"{quoted(self.tidy(str(name)))} is not in the workbench's folder.")
        return path

    def file_behind(self, name: str) -> Path:
        """Of a run that a brief names, only the summary is read."""
        path = self.existing(name)
        return self.existing(path / SUMMARY_NAME) if path.is_dir() else path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def tidy(self, message: str) -> str:
        """With paths as the user sees them, from the workbench's folder."""
        return message.replace(f"{self.root}{os.sep}", "")

    def keep_upload(self, name: str, content: bytes) -> str:
        given = Path(name.replace("\\", "/"))
        if given.suffix.lower() not in TABLE_SUFFIXES:
            raise InputError(f"{quoted(given.name)} is not a table. Upload a .csv or .xlsx file.")
        return self.keep(Path(UPLOADS), safe_name(given.stem, "table"), given.suffix.lower(), content)

    def keep(self, folder: Path, stem: str, suffix: str, content: bytes) -> str:
        """An earlier file of the same name stays, since a brief in another tab may refer to it."""
        with self.lock:
            for number in count(1):
                path = self.inside(folder / (_numbered(stem, number) + suffix))
                if not path.exists():
                    with atomic_path(path) as temporary:
                        temporary.write_bytes(content)
                if path.is_file() and path.read_bytes() == content:
                    break
        return self.name_of(path)

    def tables(self) -> list[str]:
        """The uploads, the tables that lie in the folder itself, and the rates that runs have given."""
        paths = [*self.inside(UPLOADS).glob("*"), *self.root.glob("*")]
        paths += [folder / RATES_NAME for folder in self.run_folders()]
        tables = (path for path in paths if path.suffix.lower() in TABLE_SUFFIXES and path.is_file())
        return sorted(self.name_of(path) for path in tables if not path.name.startswith((".", "~$")))

    def new_run_folder(self, title: str) -> Path:
        stem = safe_name(title, "run")
        for number in count(1):
            folder = self.inside(RUNS) / _numbered(stem, number)
            try:
                folder.mkdir(parents=True)
            except FileExistsError as error:
                if not folder.parent.is_dir():
                    raise InputError(f"{RUNS} is a file, where the runs should go. Rename it.") from error
            except OSError as error:
                raise InputError(f"{folder} cannot be made ({error.strerror}). Check the folder.") from error
            else:
                break
        return folder

    def run_folders(self) -> list[Path]:
        runs = self.inside(RUNS)
        folders = sorted(runs.iterdir()) if runs.is_dir() else []
        return [folder for folder in folders if folder.is_dir() and not folder.is_symlink()]

    def run_folder(self, name: str) -> Path:
        for folder in self.run_folders():
            if folder.name == name:
                return folder
        raise Missing(f"There is no run called {quoted(name)}. It may have been moved; see the list of runs.")

    def read_record(self, path: Path) -> dict[str, Any]:
        """Empty if there is no such file."""
        if not self.inside(path).exists():
            return {}
        text = read_text(path, limit=_MOST_RECORD_BYTES)
        try:
            record = json.loads(text)
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            raise InputError(f"{path}: is damaged. Restore it from a copy.")
        check_format(record, FORMAT_VERSION, str(path))
        return record

    def write_record(self, path: Path, record: dict[str, Any]) -> None:
        text = json.dumps({"format": FORMAT_VERSION} | record, indent=1, ensure_ascii=False, allow_nan=False)
        write_text(self.inside(path), text + "\n")


def safe_name(text: str, otherwise: str) -> str:
    """
    >>> safe_name("Ultramax: <b>LNG</b>/2", "run"), safe_name("..", "run"), safe_name("Запчасти", "table")
    ('Ultramax-b-LNG-b-2', 'run', 'Запчасти')
    """
    name = re.sub(r"[^\w.-]+", "-", unicodedata.normalize("NFC", text))[:_LONGEST_NAME].strip(".-")
    return otherwise if not name or _DEVICES.fullmatch(name) else name


def _numbered(stem: str, number: int) -> str:
    return stem if number == 1 else f"{stem}-{number}"
