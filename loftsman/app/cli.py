"""The command line."""

import sys
from typing import Annotated

import typer

from loftsman.app.commands import (
    experience,
    lifetimes,
    rank,
    serve,
    spares,
    studies,
    surrogate,
    surrogate_correct,
    teach,
)
from loftsman.app.commands.options import BAD_INPUT, option
from loftsman.app.terminal import is_stray_byte
from loftsman.errors import LoftsmanError

app = typer.Typer(
    help="Design optimiser for ships, ship structures and port equipment. "
    "Start with: loftsman run bulk-carrier",
    epilog="Exit status: 0 done, 2 bad input, 3 nothing feasible.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("list")(studies.list_command)
for command in (
    serve.serve,
    studies.new,
    studies.run,
    studies.check,
    rank.rank,
    experience.grade,
    experience.learn,
    experience.prototype,
    experience.equip,
    teach.teach,
    experience.portrait,
    spares.spares,
    lifetimes.lifetimes,
):
    app.command()(command)
surrogate.app.command()(surrogate_correct.correct)
app.add_typer(surrogate.app, name="surrogate")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"loftsman {version('loftsman')}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, option("Show the version.", "--version", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


def main() -> None:
    try:
        app(prog_name="loftsman")
    except LoftsmanError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except ValueError:
        # A file's name may hold any bytes, so these are refused only once they have failed as text.
        garbled = [text for text in sys.argv[1:] if any(map(is_stray_byte, text))]
        if not garbled:
            raise
        print(f"Error: the argument {garbled[0]!a} is not UTF-8. Set the terminal to UTF-8.", file=sys.stderr)
        sys.exit(BAD_INPUT)
