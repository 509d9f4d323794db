"""The command surrogate correct."""

from pathlib import Path
from typing import Annotated

import typer

from loftsman.app.commands.options import (
    Coverage,
    Decimal,
    Encoding,
    Overwrite,
    Seconds,
    Sheet,
    option,
    parsed_settings,
)
from loftsman.app.terminal import typed


def correct(
    study: Annotated[str, typer.Argument(metavar="STUDY", help="A built-in study's name.")],
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="Ships' particulars, each with a measured result.")
    ],
    target: Annotated[str, option("The measured output, such as resistance.", metavar="COL")],
    out: Annotated[Path, option("Write the correction, as JSON, and a report beside it.", metavar="FILE")],
    difference: Annotated[bool, option("Learn the difference, not the ratio.", "--difference")] = False,
    settings: Annotated[
        list[str] | None, option("Change a parameter of the formula.", "--set", metavar="NAME=VALUE")
    ] = None,
    coverage: Coverage = 0.9,
    seconds: Seconds = 120,
    seed: Annotated[int, option("Random seed.", metavar="N")] = 1,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Learn a correction to a built-in formula from measured results."""
    from loftsman.app.surrogate_correcting import fit_correction
    from loftsman.app.terminal import new_console, say

    report = out.parent / f"{out.stem}.html"
    with new_console(stderr=True).status(f"Trying models for up to {seconds:g} s"):
        found = fit_correction(
            study,
            table,
            target,
            parsed_settings(settings),
            difference=difference,
            coverage=coverage,
            seconds=seconds,
            seed=seed,
            out=out,
            report=report,
            overwrite=overwrite,
            encoding=encoding,
            decimal=decimal,
            sheet=sheet,
        )
    for note in found.notes:
        say(f"Note: {note}")
    say("\n".join(found.summary))
    for caution in found.cautions:
        say(f"\nCaution: {caution}", "yellow")
    again = "".join(f" --set {typed(setting)}" for setting in settings or ())
    setting = typed(f"surrogates.{target}={out}")
    say(f"\nReport: {report}\nNext: loftsman run {typed(study)} --set {setting}{again}")
