"""Words, numbers and signs with their lines, and a cursor over them."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.fuzzy.builder import Builder
from loftsman.tables.table import quoted
from loftsman.typography import stray_sign

_NUMBER = r"(?>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?!\w|\.[0-9])"

_SIGNS = frozenset("(),:;=+-−*")


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    spaced: bool


def lexicon(comment: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?P<gap>\s+|{comment})|(?P<number>{_NUMBER})|(?P<word>\w+(?:-[^\W\d]\w*|\.[0-9]\w*)*)"
        r'|(?P<name>"[^"\n]{1,200}")|(?P<unit>\[[^\[\]\n]{0,40}\])|(?P<sign>:=|\.\.|.)'
    )


def scan(text: str, pattern: re.Pattern[str], line: int, builder: Builder) -> Iterator[Token]:
    spaced = False
    for match in pattern.finditer(text):
        if match.lastgroup == "sign" and match[0] not in _SIGNS and (way_out := stray_sign(match[0])):
            shown = text[text.rfind("\n", 0, match.start()) + 1 : match.end() + 20].partition("\n")[0]
            raise builder.fault(line, f"{quoted(shown[-60:].strip())} cannot be read. {way_out}")
        if match.lastgroup == "gap":
            line += match[0].count("\n")
        else:
            yield Token(str(match.lastgroup), match[0], line, spaced)
        spaced = match.lastgroup == "gap"


class Cursor:
    """Keywords are given in lower case and match in any."""

    def __init__(self, tokens: Sequence[Token], builder: Builder) -> None:
        self.tokens = [*tokens, Token("end", "", tokens[-1].line, True)]
        self.builder = builder
        self.position = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def line(self) -> int:
        return self.next.line

    @property
    def at_number(self) -> bool:
        return self.next.kind == "number" or self.next.text in ("-", "+", "−")

    def fault(self, message: str) -> InputError:
        return self.builder.fault(self.line, message)

    def unexpected(self, wanted: str, hint: str = "") -> InputError:
        found = "nothing more" if self.next.kind == "end" else quoted(self.next.text)
        return self.fault(f"expected {wanted}, but found {found}. {hint}".rstrip())

    def take(self, *words: str) -> str:
        """Moves past the next token if it is one of these."""
        word = self.next.text.lower()
        if word not in words:
            return ""
        self.position += 1
        return word

    def expect(self, *words: str) -> str:
        if word := self.take(*words):
            return word
        hint = suggestion(self.next.text[:100], words) if len(words) > 1 else ""
        wanted = " or ".join(f"'{word}'" for word in words)
        raise self.unexpected(wanted, hint if hint.startswith("Did") else "")

    def expect_end(self, hint: str = "") -> None:
        if self.next.kind != "end":
            raise self.unexpected("nothing more", hint)

    def name(self, what: str) -> str:
        token = self.next
        if token.kind not in ("word", "number", "name"):
            raise self.unexpected(what)
        self.position += 1
        return token.text.strip('"')

    def known(self, valid: Collection[str], what: str) -> str:
        return self.builder.known(self.line, self.name(what), valid, what)

    def number(self) -> float:
        sign = -1 if self.take("-", "−", "+") in ("-", "−") else 1
        token = self.next
        if token.kind != "number":
            raise self.unexpected("a number")
        self.position += 1
        return sign * self.builder.number(token.line, token.text)

    def numbers(self) -> list[float]:
        found = []
        while self.at_number:
            found.append(self.number())
        return found

    def points(self) -> list[tuple[float, float]]:
        found = []
        while self.take("("):
            x = self.number()
            self.expect(",")
            found.append((x, self.number()))
            self.expect(")")
            self.take(",")
        return found

    def text_since(self, start: int) -> str:
        """What was read, on one line and without comments."""
        return "".join(
            " " * token.spaced + token.text for token in self.tokens[start : self.position]
        ).strip()
