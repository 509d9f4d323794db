"""The commands surrogate fit and surrogate predict."""

from pathlib import Path
from typing import Annotated

import typer

from loftsman.app.commands.options import Coverage, Decimal, Encoding, Overwrite, Seconds, Sheet, option
from loftsman.app.terminal import typed

_ROWS_SHOWN, _OWN_COLUMNS_SHOWN = 20, 3

app = typer.Typer(
    help="Learn from tank tests or solver results, and predict.", no_args_is_help=True, rich_markup_mode=None
)


@app.command()
def fit(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV or Excel file with a test or a run in each row.")
    ],
    target: Annotated[str, option("The column to predict.", metavar="COL")],
    out: Annotated[Path, option("Write the surrogate, as JSON.", metavar="FILE")],
    group: Annotated[
        str | None, option("Hold out rows together that share this, as one hull's do.", metavar="COL")
    ] = None,
    inputs: Annotated[
        list[str] | None,
        option("Learn from this column; by default all. Repeatable.", "--input", metavar="COL"),
    ] = None,
    report: Annotated[
        Path | None, option("The report; by default beside --out, ending in .html.", metavar="FILE")
    ] = None,
    coverage: Coverage = 0.9,
    seconds: Seconds = 120,
    seed: Annotated[int, option("Random seed.", metavar="N")] = 1,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Fit a surrogate to a table, and measure its error."""
    from loftsman.app.surrogate_fitting import fit_surrogate
    from loftsman.app.terminal import new_console, print_table, say

    report = report or out.parent / f"{out.stem}.html"
    with new_console(stderr=True).status(f"Trying models for up to {seconds:g} s"):
        found = fit_surrogate(
            table,
            target,
            group=group,
            inputs=inputs or (),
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
    say("\n".join([*found.summary, ""]))
    rows = (
        [row.input, f"{100 * row.share:.1f} %", row.trend, row.data] for row in found.effects.itertuples()
    )
    print_table(["input", "share of variance", "effect", "data"], rows, right=[1])
    for caution in found.cautions:
        say(f"\nCaution: {caution}", "yellow")
    say(f"\nReport: {report}\nNext: loftsman surrogate predict {typed(out)} TABLE")


@app.command()
def predict(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A surrogate from loftsman surrogate fit.")],
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV or Excel file with the inputs in its columns.")
    ],
    out: Annotated[Path | None, option("Write the whole table, as .csv or .xlsx.", metavar="FILE")] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Predict each row, with an interval and a flag outside the data."""
    from loftsman.app import surrogate_predicting
    from loftsman.app.terminal import print_table, say
    from loftsman.app.wording import figure

    found = surrogate_predicting.predict(
        file, table, out=out, overwrite=overwrite, encoding=encoding, decimal=decimal, sheet=sheet
    )
    for note in found.notes:
        say(f"Note: {note}")
    frame, name = found.table, found.column
    own = list(frame.columns[: frame.columns.get_loc(name)])
    if len(own) > 2 * _OWN_COLUMNS_SHOWN:
        own = own[:_OWN_COLUMNS_SHOWN] + own[-_OWN_COLUMNS_SHOWN:]
    shown = frame[[*own, name, f"{name}_low", f"{name}_high"]].head(_ROWS_SHOWN)
    rows = (
        [*map(figure, row), "outside" if outside else ""]
        for row, outside in zip(shown.itertuples(index=False), frame.outside_data, strict=False)
    )
    print_table([*own, name, "low", "high", ""], rows, right=range(len(own) + 3))
    unit = f"The predictions are in {found.unit}. " if found.unit not in ("", "-") else ""
    say(f"\n{unit}Low to high is the {100 * found.coverage:g} % interval.")
    blank = frame[name].isna()
    for which, what in (
        (blank, "Without a prediction"),
        (frame.outside_data & ~blank, "Outside the data, where neither value nor interval can be trusted"),
    ):
        if which.any():
            say(f"{what}: {which.sum():,} of {len(frame):,} rows. The first: {frame.remarks[which].iloc[0]}.")
    cut = f"The first {_ROWS_SHOWN} of {len(frame):,} rows are shown. " if len(frame) > _ROWS_SHOWN else ""
    say(cut + (f"The whole table: {out}" if out else "--out FILE writes the whole table."))
