"""Reading and saving portraits: TOML, or JSON where the name ends in .json."""

import json
import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from loftsman.errors import InputError
from loftsman.files import write_text
from loftsman.formats import check_format, check_replaceable, stated_format
from loftsman.knowledge.fuzzy import parse_rule_base, read_rule_base
from loftsman.knowledge.portrait.contents import FORMAT_VERSION, Portrait, StoredRules
from loftsman.knowledge.portrait.experience import Experience
from loftsman.knowledge.portrait.faults import fault_message
from loftsman.knowledge.portrait.sizes import check_sizes
from loftsman.knowledge.portrait.toml_text import toml_text
from loftsman.plain_data import parse_json
from loftsman.tables import read_text
from loftsman.toml_syntax import KeyLines, parse_toml
from loftsman.typography import stray_sign

MOST_BYTES = 20_000_000
_RULE_SUFFIXES = (".rules", ".fis", ".fcl")
_NOT_KNOWLEDGE = (".csv", ".xlsx", ".py", ".html", ".sqlite")


def read_experience(path: str | Path) -> Experience:
    """A portrait, or a file of rules as a portrait that holds nothing else."""
    file, source = Path(path), str(path)
    if file.suffix.lower() in _NOT_KNOWLEDGE:
        raise InputError(
            f"{path}: is not a portrait or a rule base. Name a .toml, .rules, .fis or .fcl file."
        )
    text = read_text(path, limit=MOST_BYTES)
    if _is_portrait(file, text):
        return _from_text(text, source)
    rules = read_rule_base(path)
    stored = StoredRules.model_validate({"syntax": rules.syntax, "text": rules.text})
    return Experience(Portrait(rules={file.stem: stored}), source, {file.stem: rules})


def write_portrait(portrait: Portrait, path: Path, earlier_text: str = "") -> Experience:
    """Nothing is written that would not be read back. Comments in `earlier_text` are kept."""
    if path.suffix.lower() in (*_RULE_SUFFIXES, *_NOT_KNOWLEDGE):
        raise InputError(f"{path}: a portrait is written as TOML or JSON. End the name with .toml or .json.")
    check_replaceable(path, FORMAT_VERSION)
    if _is_json(earlier_text) or (path.suffix.lower() == ".json" and not earlier_text):
        text = json.dumps(portrait.data(), indent=1, ensure_ascii=False) + "\n"
    else:
        text = toml_text(portrait.data(), earlier_text)
    if len(text.encode(errors="replace")) > MOST_BYTES:
        raise InputError(f"{path}: would pass the limit of {MOST_BYTES:,} bytes. Use a second portrait.")
    experience = _from_text(text, str(path))
    write_text(path, text)
    return experience


def update_portrait(path: Path, change: Callable[[Portrait], Portrait]) -> Experience:
    """Change the file as it is now, so that what others have added since it was last read stays."""
    if not path.exists():
        return write_portrait(change(Portrait()), path)
    text = read_text(path, limit=MOST_BYTES)
    if not _is_portrait(path, text):
        raise InputError(f"{path}: is not a portrait, so nothing can be added to it. Name a .toml file.")
    return write_portrait(change(_from_text(text, str(path)).portrait), path, text)


def _is_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def _is_portrait(path: Path, text: str) -> bool:
    if path.suffix.lower() in _RULE_SUFFIXES:
        return False
    has_format = re.search(r"(?m)^[ \t]*format[ \t]*=", text)
    return bool(has_format) or _is_json(text) or path.suffix.lower() in (".toml", ".json")


def _from_text(text: str, source: str) -> Experience:
    content = _parse_json(text, source) if _is_json(text) else parse_toml(text, source, FORMAT_VERSION)
    if content.get("kind") == "loftsman surrogate":
        raise InputError(
            f"{source}: is a surrogate, and not a portrait. Use it with: loftsman surrogate predict"
        )
    if content.keys() & {"study", "model", "program"}:
        raise InputError(f"{source}: is a study file, and not a portrait. Name the portrait.")
    if not text.strip():
        raise InputError(f"{source}: is empty. Restore it from a copy, or delete it to begin a new portrait.")
    if content.pop("format", None) != FORMAT_VERSION:
        wanted = f'"format": {FORMAT_VERSION}' if _is_json(text) else f"format = {FORMAT_VERSION}"
        raise InputError(f"{source}, line 1: a portrait begins with {wanted}. Write it exactly so.")
    check_sizes(content, source)
    key_lines, lines = cache(lambda: KeyLines(text)), text.split("\n")

    def line(keys: Sequence[str | int]) -> int:
        return _json_line(text, keys) if _is_json(text) else key_lines().line_of(keys)

    try:
        portrait = Portrait.model_validate(content)
    except ValidationError as error:
        # A misspelt key is also a missing one, and only the first says what was meant.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(f"{source}, line {line(first['loc'])}: {fault_message(first)}") from None

    def ready(part: Portrait, keys: tuple[str, ...]) -> Experience:
        rule_bases = {}
        for name, stored in part.rules.items():
            start = line([*keys, "rules", name, "text"])
            is_below = lines[start - 1].rstrip().endswith(("'''", '"""'))
            place = source if is_below else f"{source}, line {start}, rule base '{name}'"
            first_line = start + 1 if is_below else 1
            rule_bases[name] = parse_rule_base(
                stored.text, place, syntax=stored.syntax, first_line=first_line
            )
        members = {name: ready(member, (*keys, "members", name)) for name, member in part.members.items()}
        return Experience(part, source, rule_bases, members)

    experience = ready(portrait, ())
    experience.graders()
    return experience


def _parse_json(text: str, source: str) -> dict[str, Any]:
    try:
        content = parse_json(text)
    except ValueError as error:
        check_format({"format": stated_format(text)}, FORMAT_VERSION, source)
        way_out = _json_way_out(text[error.pos :]) if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(
            f"{source}: is damaged ({error}). {way_out or 'Mend it there, or restore it from a copy.'}"
        ) from None
    check_format(content, FORMAT_VERSION, source)
    return content


def _json_way_out(rest: str) -> str:
    """`rest` begins where the parser stopped."""
    if re.match(r",?\s*[}\]]", rest):
        return "Remove any comma before the closing bracket."
    return "Remove the comment: JSON can have none." if rest.startswith(("/", "#")) else stray_sign(rest[:1])


def _json_line(text: str, keys: Sequence[str | int]) -> int:
    position = 0
    for key in keys:
        position = max(position, text.find(f'"{key}":', position))
    return text.count("\n", 0, position) + 1
