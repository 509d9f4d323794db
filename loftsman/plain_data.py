"""Checks on the tables and lists that TOML and JSON parse to."""

import json
import re
from collections import Counter
from typing import Any

MOST_NESTING = 50


def parse_json(text: str) -> Any:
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
