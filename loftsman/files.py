"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from loftsman.errors import InputError

_PAUSES = (0.01, 0.05, 0.1, 0.3)  # seconds


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of `path` once the block has succeeded."""
    if path.name in ("", ".."):
        raise InputError(f"{path} is a folder. Give the name of a file.")
    temporary = path.with_name(f".{secrets.token_hex(4)}.partial{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())
        _put_in_place(temporary, path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). "
            "Check the path and the free space, and close the file if another program has it open."
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink(missing_ok=True)


def _put_in_place(temporary: Path, path: Path) -> None:
    """Windows refuses while anything has either file open, as a virus scanner has every new one."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            temporary.replace(path)
            return
        time.sleep(pause)
    temporary.replace(path)


def write_text(path: Path, text: str) -> None:
    with atomic_path(path) as temporary:
        # The text may quote a file name that is not UTF-8. JSON reads the escapes back as that name.
        temporary.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")
