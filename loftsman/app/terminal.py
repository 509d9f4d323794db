"""Starting in a terminal of any encoding, and printing to it. Users' text is never taken for markup."""

import codecs
import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_SPELL = "loftsman-spell"
# A question mark in place of a minus or of "at most" would change what a line says.
_SPELLINGS = {
    **dict.fromkeys("−–—‑", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("·⋅", "*"),
    **dict.fromkeys(map(chr, range(0x2800, 0x2900)), "*"),  # the frames of rich's spinner
    **{"≤": "<=", "≥": ">=", "±": "+/-", "×": "x", "°": "deg", "²": "^2", "³": "^3", "…": "..."},
    **{"€": "EUR", "£": "GBP", "₽": "RUB"},
}


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Other letters are escaped, so that two names never look the same."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(one) or ascii(one)[1:-1] for one in lacking), error.end


codecs.register_error(_SPELL, _spell)


def launch() -> None:
    """The `loftsman` program: the command line, in a process that is fit for any name and text."""
    if sys.getfilesystemencoding() == "ascii":
        # No other name could be read or opened, and Python settles this only as it starts.
        os.environ["PYTHONUTF8"] = "1"
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    for stream, errors in ((sys.stdin, "replace"), (sys.stdout, _SPELL), (sys.stderr, _SPELL)):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=errors)
    # In a worker too, a model must not fail for what it prints.
    encoding = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    os.environ["PYTHONIOENCODING"] = f"{encoding}:backslashreplace"

    from loftsman.app.cli import main

    main()


def new_console(stderr: bool = False) -> "Console":
    from rich.console import Console

    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    return console


def printable(text: str) -> str:
    """The text as the terminal can show it. A table has to know that before it measures its columns."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    text = "".join(character if _is_shown(character) else " " for character in text)
    return text.encode(encoding, _SPELL).decode(encoding)


def _is_shown(character: str) -> bool:
    return character.isprintable() or character == "\n" or is_stray_byte(character)


def is_stray_byte(character: str) -> bool:
    """Of a file name or an argument in another encoding."""
    return "\udc80" <= character <= "\udcff"


def typed(argument: object) -> str:
    """As a command that we suggest must have it, in any shell.

    >>> print(typed("runs/ship"), typed("my runs/ship"), typed("constraints=gm>=1"))
    runs/ship "my runs/ship" "constraints=gm>=1"
    """
    return f'"{argument}"' if re.search(r"[\s&()';<>|]", str(argument)) else str(argument)


def say(text: str = "", style: str = "") -> None:
    new_console().print(printable(text), style=style, soft_wrap=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> None:
    from rich.table import Table

    table = Table(box=None, show_header=any(header), padding=(0, 0, 0, 2), header_style="dim")
    for position, title in enumerate(header):
        table.add_column(printable(title), justify="right" if position in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    console = new_console()
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
