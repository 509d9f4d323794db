"""The commands list, new, run and check."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from loftsman.app.commands.options import (
    INTERRUPTED,
    NOTHING_FEASIBLE,
    Decimal,
    Encoding,
    Overwrite,
    Sheet,
    option,
    parsed_settings,
)
from loftsman.app.terminal import typed

_Study = Annotated[str, typer.Argument(metavar="STUDY", help="A built-in study's name, or a study file.")]
_Settings = Annotated[
    list[str] | None,
    option(
        "Change a parameter (max_draught=14), a variable (fuel=lng, speed=13..14), a rule (rules.eedi=off) "
        "or the objectives (minimize=price,lightship). Repeatable.",
        "--set",
        metavar="NAME=VALUE",
    ),
]
_Portrait = Annotated[Path | None, option("A designer's grades and preferences.", metavar="FILE")]
_Archive = Annotated[
    str | None,
    option("Past ships to take a prototype and parent from: a table, or bulk-carriers.", metavar="TABLE"),
]


def list_command() -> None:
    """List the built-in studies."""
    from loftsman.studies.catalogue import list_studies

    for name, summary in list_studies().items():
        print(f"{name:<19}{summary}")


def new(
    study: Annotated[str, typer.Argument(metavar="STUDY", help="A built-in study's name.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write the files.")],
    overwrite: Overwrite = False,
) -> None:
    """Write a commented study file with example designs."""
    from loftsman.studies import template

    path = template.new(study, folder, overwrite=overwrite)
    print(f"Wrote {path}, with examples beside it.\nEdit it, then: loftsman run {typed(path)}")


def run(
    study: _Study,
    out: Annotated[
        Path | None, option("Folder for the results; by default runs/NAME.", metavar="DIR")
    ] = None,
    settings: _Settings = None,
    evaluations: Annotated[int | None, option("Most designs to evaluate.", metavar="N")] = None,
    seed: Annotated[
        int | None, option("Random seed; the same one gives the same front.", metavar="N")
    ] = None,
    solver: Annotated[
        str | None,
        option(
            "auto (the default), surrogate (for costly models), nsga2, nsga3, sms-emoa, tpe or sobol.",
            metavar="NAME",
        ),
    ] = None,
    starting_designs: Annotated[Path | None, option("Designs to try first.", metavar="TABLE")] = None,
    portrait: _Portrait = None,
    archive: _Archive = None,
    resume: Annotated[
        bool, option("Go on with a stopped run, or enlarge a finished one.", "--resume")
    ] = False,
    overwrite: Overwrite = False,
    workers: Annotated[int | None, option("Run the model in this many local processes.", metavar="N")] = None,
    scheduler: Annotated[str | None, option("Run the model on a Dask cluster.", metavar="ADDRESS")] = None,
    explain: Annotated[
        bool | None,
        option(
            "Work out rule costs, sensitivities and conflicts, with evaluations beyond the budget. "
            "On by default for built-in studies only.",
            "--explain/--no-explain",
        ),
    ] = None,
    sobol: Annotated[
        int | None, option("Add Sobol indices from N samples, a power of two.", metavar="N")
    ] = None,
) -> None:
    """Search a study, recommend a design, and write a report."""
    from loftsman.app import console, run_folder, running
    from loftsman.studies.loading import load_study

    loaded = load_study(study, parsed_settings(settings), portrait=portrait, archive=archive)
    folder = out or run_folder.default_folder(loaded.name, reuse=resume or overwrite)
    try:
        with console.progress_display(loaded, explain) as progress:
            result = running.run(
                loaded,
                out=folder,
                evaluations=evaluations,
                seed=seed,
                solver=solver,
                starting_designs=starting_designs,
                resume=resume,
                overwrite=overwrite,
                workers=workers,
                scheduler=scheduler,
                explain=explain,
                sobol=sobol,
                progress=progress,
            )
    except KeyboardInterrupt:
        print(
            f"Stopped. {folder} keeps every finished evaluation; --resume goes on from there.",
            file=sys.stderr,
        )
        raise typer.Exit(INTERRUPTED) from None
    console.print_result(result)
    if result.recommended is None:
        raise typer.Exit(NOTHING_FEASIBLE)


def check(
    study: _Study,
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV or Excel file with a design in each row.")
    ],
    settings: _Settings = None,
    portrait: _Portrait = None,
    archive: _Archive = None,
    out: Annotated[
        Path | None, option("Write all outputs and margins, as .csv or .xlsx.", metavar="FILE")
    ] = None,
    report: Annotated[
        Path | None, option("Write a page with every rule and drawing, as .html.", metavar="FILE")
    ] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Give the outputs and rule margins of your own designs."""
    from loftsman.app import checking, console
    from loftsman.studies.loading import load_study

    reading = {"encoding": encoding, "decimal": decimal, "sheet": sheet}
    checked, batch, given = checking.check_designs(
        load_study(study, parsed_settings(settings), portrait=portrait, archive=archive),
        table,
        out,
        report,
        overwrite,
        reading,
    )
    console.print_check(batch, given, checked.notes, out)
    if report:
        print(f"Report: {report}")
