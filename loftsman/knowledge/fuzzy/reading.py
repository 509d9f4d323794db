"""From text or a file to a rule base."""

import re
import unicodedata
from pathlib import Path

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.fuzzy.builder import MOST_BYTES, Builder
from loftsman.knowledge.fuzzy.fcl_syntax import read_fcl
from loftsman.knowledge.fuzzy.fis_syntax import read_fis
from loftsman.knowledge.fuzzy.rule_base import RuleBase
from loftsman.knowledge.fuzzy.rules_syntax import read_rules
from loftsman.tables import read_text
from loftsman.tables.table import quoted

_READERS = {"rules": read_rules, "fis": read_fis, "fcl": read_fcl}
_SIGNATURES = {"fis": r"(?im)^[ \t]*\[System\]", "fcl": r"(?im)^[ \t]*FUNCTION_BLOCK\b"}


def parse_rule_base(text: str, source: str, *, syntax: str = "rules", first_line: int = 1) -> RuleBase:
    """`source` names the text in messages, and `first_line` is the line of that source where it begins."""
    if syntax not in _READERS:
        raise InputError(
            f"{source}: {quoted(syntax)} is not a syntax of rules. {suggestion(syntax, _READERS)}"
        )
    if len(text) > MOST_BYTES:
        raise InputError(
            f"{source}: is longer than the limit of {MOST_BYTES:,} characters. Split the rule base."
        )
    builder = Builder(source)
    # A Mac may store й or é as a letter and a mark, and a mark is no part of a word.
    plain = unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")))
    try:
        _READERS[syntax](plain, builder, first_line)
    except InputError:
        if (meant := _syntax_shown(plain)) in ("", syntax):
            raise
        raise builder.fault(first_line, f'this is in the syntax "{meant}". Set syntax to that.') from None
    return RuleBase(builder.finish(first_line), text, syntax, source)


def read_rule_base(path: str | Path) -> RuleBase:
    """The content tells the syntax, and failing that the suffix."""
    text = read_text(path, limit=MOST_BYTES)
    suffix = Path(path).suffix.lower().removeprefix(".")
    syntax = _syntax_shown(text) or (suffix if suffix in _READERS else "rules")
    return parse_rule_base(text, str(path), syntax=syntax)


def _syntax_shown(text: str) -> str:
    return next((syntax for syntax, signature in _SIGNATURES.items() if re.search(signature, text)), "")
