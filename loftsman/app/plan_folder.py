"""The folder that `spares` or `lifetimes` writes. Unlike a run's, it has no store to resume."""

import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from loftsman.app.run_folder import FRONT_NAME, SUMMARY_NAME, locked, remove
from loftsman.errors import InputError
from loftsman.files import write_text
from loftsman.formats import check_replaceable
from loftsman.optim.store import STORE_NAME

FORMAT_VERSION = 1
LIVES_NAME = "lives.csv"
# Every command writes a summary and a report. These tell whose they are.
_HALLMARKS = (STORE_NAME, FRONT_NAME, LIVES_NAME)


def check_folder(folder: Path, names: Collection[str], overwrite: bool, tables: Iterable[object]) -> None:
    """`names` are the files that the command may write, and `tables` those that it reads."""
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Give --out the name of a folder.")
        present = [folder / name for name in names if (folder / name).exists()]
        for table in tables:
            if (
                isinstance(table, str | Path)
                and Path(table).exists()
                and any(map(Path(table).samefile, present))
            ):
                raise InputError(
                    f"The results would replace the table {table}. Name another folder with --out."
                )
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be used ({error.strerror}). Check the path.") from error
    if any((folder / name).exists() for name in _HALLMARKS if name not in names):
        raise InputError(f"{folder} holds the results of another command. Name another folder with --out.")
    check_replaceable(folder / SUMMARY_NAME, FORMAT_VERSION)
    if present and not overwrite:
        raise InputError(
            f"{folder} holds earlier results. Name another folder with --out, or replace them with "
            "--overwrite."
        )


@contextmanager
def cleared(folder: Path, names: Collection[str], overwrite: bool) -> Iterator[None]:
    """Earlier results go first, so that a failure half way never leaves the files of two plans together."""
    with locked(folder):
        check_folder(folder, names, overwrite, ())
        remove(folder / name for name in names)
        yield


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    write_text(
        folder / SUMMARY_NAME, json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False) + "\n"
    )
