"""What every stored file shares: a format number, and plain data that is not nested without end."""

import json
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from loftsman.errors import InputError

MOST_NESTING = 50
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


def parse_json(text: str | bytes) -> Any:
    """A ValueError says what is wrong, for the caller to add the file and the way out."""
    try:
        content = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise ValueError(f"it is nested over {MOST_NESTING} deep") from None
    if is_too_deep(content):
        raise ValueError(f"it is nested over {MOST_NESTING} deep")
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key {key[:60]!r} is given twice")
    return table


def is_too_deep(content: Any) -> bool:
    level = [[content]]
    for _ in range(MOST_NESTING + 1):
        level = [
            list(item.values()) if isinstance(item, dict) else item
            for items in level
            for item in items
            if isinstance(item, (dict, list))
        ]
    return bool(level)


def wanted_instead(error: Any) -> str:
    """pydantic's complaint about one value, in the words of a file."""
    place = ".".join(part for part in error["loc"] if isinstance(part, str))
    wanted = re.sub(r"^(Input|String) should (be|have|match)", "Give", error["msg"]).replace("a valid ", "a ")
    wanted = re.sub(r"a dictionary.*", lambda _: f"a table, as in [{place}]", wanted)
    for theirs, ours in (("a tuple", "a list"), ("a string", "text"), ("a integer", "a whole number")):
        wanted = wanted.replace(theirs, ours)
    if isinstance(error["input"], str) and re.match(r"Give a (whole )?number", wanted):
        wanted = "Give a number without quotes, as in 3 or 0.5"
    return f"'{place}' has the value {str(error['input'])[:60]!r}. {wanted}."
