"""The format number of a stored file, and what becomes of a later Loftsman's files."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from loftsman.errors import InputError

_HEAD_BYTES = 65_536
_SQLITE, _USER_VERSION = b"SQLite format 3\0", slice(60, 64)  # sqlite.org/fileformat.html
_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
_TOML_FORMAT = re.compile(rf"""(?m)^[ \t]*["']?format["']?[ \t]*=[ \t]*["']?({_NUMBER})""")
_JSON_FORMAT = re.compile(rf'\s*\{{(?:[^{{]*?,)?\s*"format"\s*:\s*"?({_NUMBER})')


def check_format(content: dict[str, Any], latest: int, source: str) -> None:
    """Comes before any other check, because a later format has keys that this one would call faults."""
    version = content.get("format")
    if isinstance(version, int | float | str) and _is_later(str(version), latest):
        raise InputError(
            f"{source}: has format {version}, and this Loftsman reads up to {latest}. Upgrade it."
        )


def stated_format(text: str) -> str:
    """The format number at the top of TOML or JSON, even if the rest cannot be parsed.

    >>> stated_format('# new\\nformat = 2\\n?'), stated_format('{"format": 3, ?')
    ('2', '3')
    >>> stated_format("[parameters]\\nformat = 4")
    ''
    """
    head = text[:_HEAD_BYTES]
    found = _JSON_FORMAT.match(head) or _TOML_FORMAT.search(re.split(r"(?m)^[ \t]*\[", head, maxsplit=1)[0])
    return found[1] if found else ""


def check_replaceable(path: str | Path, latest: int) -> None:
    """A later Loftsman's file may hold what this one can neither see nor make again."""
    head = b""
    with suppress(OSError):
        if Path(path).is_file():
            with Path(path).open("rb") as stream:
                head = stream.read(_HEAD_BYTES)
    if head.startswith(_SQLITE):
        version = str(int.from_bytes(head[_USER_VERSION], "big"))
    else:
        # Whatever the encoding, this leaves the ASCII.
        version = stated_format(head.replace(b"\0", b"").decode("ascii", "ignore"))
    if _is_later(version, latest):
        raise InputError(
            f"{path}: has format {version}, and this Loftsman reads up to {latest}, so it is not replaced. "
            "Upgrade it, or write to another place."
        )


def _is_later(version: str, latest: int) -> bool:
    return bool(re.fullmatch(_NUMBER, version)) and float(version) > latest
