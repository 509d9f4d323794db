"""The command that opens the workbench."""

from pathlib import Path
from typing import Annotated

import typer

from loftsman.app.commands.options import option


def serve(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="[DIR]", help="The folder to work in; by default this one.", show_default=False
        ),
    ] = Path(),
    port: Annotated[
        int | None, option("By default 8750, or any free one if that is taken.", metavar="N")
    ] = None,
    no_open: Annotated[bool, option("Print the address, and open no browser.", "--no-open")] = False,
) -> None:
    """Open the workbench: do the whole job in a browser."""
    from loftsman.app.workbench import serving

    serving.serve(folder, port=port, open_browser=not no_open)
