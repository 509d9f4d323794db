"""Paths that a study file gives, which may have been typed on Windows."""

import os
from pathlib import Path

# Within "double quotes" TOML has read the \t of data\tank.json as a tab. No Windows name holds one.
_UNESCAPED = str.maketrans({"\t": "/t", "\n": "/n", "\r": "/r", "\b": "/b", "\f": "/f", "\\": "/"})


def with_slashes(typed: str) -> str:
    r"""
    >>> with_slashes("data\tank.json"), with_slashes(r"..\data\ships.csv")
    ('data/tank.json', '../data/ships.csv')
    """
    return typed.translate(_UNESCAPED)


def beside(folder: Path, typed: str) -> Path:
    """The path as typed if there is such a file, and otherwise as it was meant on Windows."""
    return folder / (typed if os.path.exists(folder / typed) else with_slashes(typed))  # noqa: PTH110


def argument_beside(folder: Path, typed: str) -> str:
    """A program's argument is changed only where that makes it the name of a file."""
    is_meant = beside(folder, typed) != folder / typed and os.path.isfile(beside(folder, typed))  # noqa: PTH113
    return with_slashes(typed) if is_meant else typed
