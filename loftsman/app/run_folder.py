"""The folder of a run: choosing it, guarding it, and opening its store."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from loftsman.app.details import DETAILS_NAME, earlier_details
from loftsman.app.summary import FORMAT_VERSION as SUMMARY_FORMAT
from loftsman.errors import InputError
from loftsman.formats import check_replaceable
from loftsman.optim.store import FORMAT_VERSION as STORE_FORMAT
from loftsman.optim.store import STORE_NAME, Store

FRONT_NAME, SUMMARY_NAME, REPORT_NAME = "front.csv", "summary.json", "report.html"
_RESULTS = (FRONT_NAME, SUMMARY_NAME, REPORT_NAME)
_OPTUNA_NAME = "optuna.sqlite"
_LOCK_NAME = ".lock"


def default_folder(study_name: str, *, reuse: bool) -> Path:
    """runs/NAME, then runs/NAME-2 and so on. `reuse` takes the last of them that exists."""
    stem = re.sub(r"[^\w.-]+", "-", study_name).strip(".-") or "study"
    numbers = [
        int(found[1] or 1)
        for path in Path("runs").glob(f"{stem}*")
        if (found := re.fullmatch(rf"{re.escape(stem)}(?:-(\d{{1,3}}))?", path.name)) and _holds_results(path)
    ]
    number = max(max(numbers, default=0) + (not reuse), 1)
    return Path("runs", stem if number == 1 else f"{stem}-{number}")


def check_folder(folder: Path, *, resume: bool, overwrite: bool) -> None:
    if resume and overwrite:
        raise InputError("--resume and --overwrite exclude each other. Give one of them.")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give --out the name of a folder.")
    check_replaceable(folder / STORE_NAME, STORE_FORMAT)
    check_replaceable(folder / SUMMARY_NAME, SUMMARY_FORMAT)
    if resume and (folder / STORE_NAME).exists():
        return
    if not overwrite and _holds_results(folder):
        raise InputError(
            f"{folder} holds an earlier run. Name another folder with --out, go on with --resume, "
            "or replace it with --overwrite."
            if (folder / STORE_NAME).exists()
            else f"{folder} holds earlier results, and no store to resume. Name another folder with --out, "
            "or replace them with --overwrite."
        )


def _holds_results(folder: Path) -> bool:
    """A store in which every evaluation failed is no result: the user mends the model and tries again."""
    if any((folder / name).exists() for name in _RESULTS) or any((folder / DETAILS_NAME).glob("*")):
        return True
    if not (folder / STORE_NAME).exists():
        return False
    try:
        with closing(Store.open(folder / STORE_NAME)) as store:
            return store.has_success()
    except InputError:
        return True


def clear_results(folder: Path) -> None:
    remove([*earlier_details(folder / SUMMARY_NAME), *(folder / name for name in (*_RESULTS, _OPTUNA_NAME))])


def remove(paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path} cannot be replaced ({error.strerror}). Close it, or name another folder."
            ) from error


@contextmanager
def locked(folder: Path, busy: str = "") -> Iterator[None]:
    """Keep a second run out. SQLite's lock works on every system, and ends with a killed process."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(folder / _LOCK_NAME, timeout=0, isolation_level=None)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"{folder} cannot be written ({error}). Name another folder with --out.") from error
    try:
        connection.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE;")
    except sqlite3.Error as error:
        connection.close()
        if "locked" in str(error):
            raise InputError(
                busy or f"{folder} is in use by another run. Wait for it, or name another folder."
            ) from None
        raise InputError(f"{folder} cannot be written ({error}). Check the free space.") from error
    try:
        yield
    finally:
        connection.close()
        with suppress(OSError):
            (folder / _LOCK_NAME).unlink()
