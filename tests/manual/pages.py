"""Reading the manual: its pages, their sections and tables, and their examples."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]

_FENCE = re.compile(
    r"^(?:<!-- file (?P<files>\S+) -->\n)?```(?P<kind>\w*)\n(?P<text>.*?)^```$", re.DOTALL | re.MULTILINE
)
_FIGURES = re.compile(
    r"^<!-- (?P<kind>figures)(?P<files>.*) -->\n\|.*\n\|.*\n(?P<text>(?:\|.*\n)+)", re.MULTILINE
)


@dataclass(frozen=True)
class Block:
    """A fenced block, or the rows of a table of results. `files` are those named in the comment above it."""

    kind: str
    files: list[str]
    text: str
    line: int


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    text = page.read_text("utf-8")
    for found in sorted([*_FENCE.finditer(text), *_FIGURES.finditer(text)], key=re.Match.start):
        kind = found["kind"] or ("sh" if found["text"].startswith("loftsman ") else "")
        line = text.count("\n", 0, found.start("text"))
        yield Block(kind, (found["files"] or "").split(), found["text"], line)


def commands(block):
    """Each command line of a `sh` or `console` block, with the output that the block quotes for it."""
    text = re.sub(r"\\\n\s*", "", block.text)
    if block.kind == "console":
        return [part.partition("\n")[::2] for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    return [(line, "") for line in text.splitlines() if shlex.split(line, comments=True)]


def prose(page):
    return _FENCE.sub("", page.read_text("utf-8"))


def sections(page):
    """The text under each heading."""
    parts = re.split(r"^#+ (.*)\n", prose(page), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in sections(page)}


def rows(text):
    """The cells of each row of the tables."""
    lines = (line for line in text.splitlines() if line.startswith("|"))
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def entries(text):
    """All that stands in backquotes in the first column of the tables."""
    return [entry for row in rows(text) for entry in re.findall(r"`([^`]+)`", row[0])]
