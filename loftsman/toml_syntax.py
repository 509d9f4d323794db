"""Reading TOML that people edit, with messages that name the line and the way out."""

import re
import tomllib
from collections.abc import Sequence
from typing import Any

from loftsman.errors import InputError
from loftsman.formats import check_format, stated_format
from loftsman.plain_data import MOST_NESTING, is_too_deep
from loftsman.typography import stray_sign

_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_PATH = rf"\s*+({_KEY}(?:\s*+\.\s*+{_KEY})*+)\s*+"
_HEADER = re.compile(rf"\s*+(\[\[?){_PATH}\]\]?\s*+(#.*)?")
_ENTRY = re.compile(rf"{_PATH}=")
# tomllib takes time that grows with the square of a dotted key, and Python cannot print a huge number.
_ENDLESS_KEY = re.compile(rf"\.[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{{MOST_NESTING}}}")
_ENDLESS_NUMBER = re.compile(r"0[xob][0-9a-fA-F_]{1000}")
_TEXT_OR_COMMENT = re.compile(r"""(?s)'{3}.*?'{3}|"{3}.*?"{3}|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#[^\n]*+""")
_LIST_OF_NUMBERS = re.compile(r"\[[-+0-9,\s]++\]")
_WAYS_OUT = {
    r"^(?://|;|%)": "Begin a comment with #. A JSON file can have none.",
    r"\\": "Write paths with /, or put them in 'single quotes'.",
    r"= *-?(?:\d+[, ]\d|\.\d|\d+\.(?!\d)|0\d)": "Write numbers as in 82000, 14.45 or 0.5.",
    r"= *(?:True|TRUE|False|FALSE)\b": "Write true and false in small letters.",
    r"= *-?[\d.]+ ?[%a-zA-Z]": 'Put a number with a unit in quotes, as in "14 m".',
    r"\d;": "Separate the items of a list with commas, and write decimals with a point.",
}


def parse_toml(text: str, source: str, latest_format: int) -> dict[str, Any]:
    if found := _ENDLESS_KEY.search(text) or _ENDLESS_NUMBER.search(text):
        check_format({"format": stated_format(text)}, latest_format, source)
        raise _too_deep(f"{source}, line {text.count(chr(10), 0, found.start()) + 1}")
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        check_format({"format": stated_format(text)}, latest_format, source)
        raise InputError(f"{source}: {_syntax_message(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise _too_deep(source) from None
    check_format(content, latest_format, source)
    if is_too_deep(content):
        raise _too_deep(source)
    return content


def _too_deep(place: str) -> InputError:
    return InputError(
        f"{place}: holds a value nested over {MOST_NESTING} deep, or a number that is too long. Remove it."
    )


def doubtful_lists(text: str, source: str) -> list[str]:
    """Notes on lists that are valid, but whose spacing suggests a decimal comma.

    >>> doubtful_lists("a = [8,10,12]\\nb = [8, 10,5]", "s")
    ["s, line 2: '10,5' is read as two numbers. If it is one, write 10.5."]
    """
    bare = _TEXT_OR_COMMENT.sub(lambda found: '""' * (found[0][0] != "#") + "\n" * found[0].count("\n"), text)
    notes, line, position = [], 1, 0
    for found in _LIST_OF_NUMBERS.finditer(bare):
        if (tight := re.search(r"\b(\d+),(\d+)", found[0])) and re.search(r", +[-+\d]", found[0]):
            line, position = line + bare.count("\n", position, found.start()), found.start()
            notes.append(
                f"{source}, line {line}: '{tight[0]}' is read as two numbers. "
                f"If it is one, write {tight[1]}.{tight[2]}."
            )
    return notes


class KeyLines:
    r"""Finds the line that defines as much of a path of keys as any does.

    >>> KeyLines("[[a]]\nx = 1\n[[a]]\nx = { y = 2 }").line_of(["a", 1, "x", "y"])
    4
    """

    def __init__(self, text: str) -> None:
        self._lines: dict[tuple[str | int, ...], int] = {}
        table, counts, in_text = tuple[str | int, ...](), dict[tuple[str | int, ...], int](), False
        for number, line in enumerate(text.split("\n"), start=1):
            if in_text:
                pass
            elif header := _HEADER.fullmatch(line):
                table, keys = (), _keys(header[2])
                for position, key in enumerate(keys, start=1):
                    table += (key,)
                    if position == len(keys) and header[1] == "[[":
                        counts[table] = counts.get(table, -1) + 1
                    table += (counts[table],) if table in counts else ()
                self._add(table, number)
            elif entry := _ENTRY.match(line):
                self._add((*table, *_keys(entry[1])), number)
            in_text ^= (line.count("'''") + line.count('"""')) % 2 == 1

    def _add(self, path: tuple[str | int, ...], line: int) -> None:
        while path and path not in self._lines:
            self._lines[path], path = line, path[:-1]

    def line_of(self, path: Sequence[str | int]) -> int:
        starts = (tuple(path[:length]) for length in range(len(path), 0, -1))
        return next((self._lines[start] for start in starts if start in self._lines), 1)


def _keys(dotted: str) -> list[str]:
    return [key[1:-1] if key[0] in "'\"" else key for key in re.findall(_KEY, dotted)]


def _syntax_message(error: str, text: str) -> str:
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"at line (\d+), column (\d+)", error)
    if not found:
        curly = " A closing quote must be a straight one." if re.search("[”’»]", lines[-1]) else ""
        return f"{error}. Check for a bracket or quote that is not closed.{curly}"
    line = lines[min(int(found[1]), len(lines)) - 1]
    culprit = line[int(found[2]) - 1 :][:1]
    # A comment may hold any sign, and is not the fault.
    code = _TEXT_OR_COMMENT.sub(lambda part: part[0] * (part[0][0] != "#"), line[:2000]).strip(" \t")
    if "overwrite" in error or "twice" in error:
        way_out = "Give each key and each [table] once."
    elif stray := stray_sign(culprit) or stray_sign(_TEXT_OR_COMMENT.sub("", code)):
        way_out = stray
    elif culprit.isalpha() and not culprit.isascii():
        way_out = 'Put names and text with such letters in "quotes".'
    else:
        usual = 'Write name = value, with text in "quotes" and lists in [brackets].'
        way_out = next((way for sign, way in _WAYS_OUT.items() if re.search(sign, code)), usual)
    return f"{error}: '{line.strip()[:80]}'. {way_out}"
