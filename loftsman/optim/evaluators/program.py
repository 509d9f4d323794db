"""A model that is an external program: JSON in on standard input, JSON out on standard output."""

import hashlib
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from loftsman.errors import InputError
from loftsman.optim.evaluators.children import end_with_children, start_in_own_group
from loftsman.optim.evaluators.outcome import DesignFailedError, too_slow

INPUT_NAME, OUTPUT_NAME = "input.json", "output.json"
_MOST_OUTPUT_BYTES = 1_000_000
_LARGEST_HASHED_FILE = 50_000_000


class Program:
    """Each design gets a scratch folder of its own as its working directory. No shell is involved."""

    def __init__(self, arguments: Sequence[str], folder: Path, time_limit: float | None = None) -> None:
        self._typed, self._time_limit = list(arguments), time_limit
        # The program runs elsewhere, so names of files beside the study file are made absolute.
        self._files = {
            text: (folder / text).absolute()
            for text in arguments
            if os.path.isfile(folder / text)  # noqa: PTH113
        }
        for name in (INPUT_NAME, OUTPUT_NAME):
            self._files.pop(name, None)
        self._arguments = [str(self._files.get(text, text)) for text in arguments]
        command = shutil.which(self._arguments[0])
        if command is None:
            raise InputError(
                f"the program '{arguments[0]}' is not found, or may not be executed. Give the command and "
                'each argument as items of their own, as in ["python", "solver.py"].'
            )
        # Windows starts a .bat file only by its full name.
        if os.path.dirname(self._arguments[0]) or os.name == "nt":  # noqa: PTH120
            self._arguments[0] = str(Path(command).absolute())

    def __call__(self, /, **values: Any) -> Mapping[str, Any]:
        with (
            tempfile.TemporaryDirectory(prefix="loftsman-", ignore_cleanup_errors=True) as name,
            tempfile.TemporaryFile() as printed,
            tempfile.TemporaryFile() as complaints,
        ):
            scratch = Path(name)
            (scratch / INPUT_NAME).write_text(json.dumps(values, default=str) + "\n", encoding="utf-8")
            with (scratch / INPUT_NAME).open("rb") as given:
                process = start_in_own_group(
                    self._arguments, cwd=scratch, stdin=given, stdout=printed, stderr=complaints
                )
            try:
                status = process.wait(self._time_limit)
            except subprocess.TimeoutExpired:
                raise DesignFailedError(too_slow(self._time_limit)) from None
            finally:
                end_with_children(process)
            if status != 0:
                last_words = " ".join((_tail(complaints) or _tail(printed)).splitlines()[-3:])[-300:]
                raise DesignFailedError(f"the program ended with status {status}: {last_words}".rstrip(": "))
            if (scratch / OUTPUT_NAME).is_file():
                with (scratch / OUTPUT_NAME).open("rb") as written:
                    return _outputs(_tail(written))
            return _outputs(_tail(printed))

    @property
    def fingerprint(self) -> str:
        """Covers the arguments, and the scripts and data that they name, but no installed program."""
        digest = hashlib.sha256(json.dumps(self._typed).encode())
        for text, file in self._files.items():
            installed = text == self._typed[0] and Path(text).is_absolute()
            if not installed and file.stat().st_size <= _LARGEST_HASHED_FILE:
                digest.update(file.read_bytes())
        return digest.hexdigest()


def _tail(stream: IO[bytes]) -> str:
    stream.seek(max(stream.seek(0, os.SEEK_END) - _MOST_OUTPUT_BYTES, 0))
    return stream.read().decode("utf-8-sig", errors="replace").strip()


def _outputs(text: str) -> Mapping[str, Any]:
    """The JSON object that the text ends with; solvers like to print a log first."""
    starts = [0] + [position + 1 for position in range(len(text)) if text.startswith("\n{", position)]
    for start in reversed(starts[-100:]):
        try:
            outputs = json.loads(text[start:])
        except (ValueError, RecursionError):
            continue
        if isinstance(outputs, dict):
            return outputs
    raise DesignFailedError(f"the program's output does not end with a JSON object: {text[-200:]!r}")
