"""The command rank."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loftsman.app.commands.options import Decimal, Encoding, Overwrite, Sheet, option, pairs
from loftsman.errors import InputError

if TYPE_CHECKING:
    from loftsman.app.ranking import Ranking

_ROWS_SHOWN = 10


def rank(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A CSV or Excel file with a variant in each row.")
    ],
    minimize: Annotated[
        list[str] | None, option("A column where less is better. Repeatable.", metavar="COL")
    ] = None,
    maximize: Annotated[
        list[str] | None, option("A column where more is better. Repeatable.", metavar="COL")
    ] = None,
    weight: Annotated[
        list[str] | None, option("A column's weight; the others weigh 1. Repeatable.", metavar="COL=W")
    ] = None,
    importance: Annotated[
        list[str] | None,
        option("In place of weights: column A matters N times as much as B. Repeatable.", metavar="A/B=N"),
    ] = None,
    limits: Annotated[
        list[str] | None,
        option("Fix the values that score 0 and 1 in a column. Repeatable.", metavar="COL=WORST..BEST"),
    ] = None,
    method: Annotated[
        str,
        option(
            "additive (the default), multiplicative, combined, ideal-point, topsis or balanced.",
            metavar="NAME",
        ),
    ] = "additive",
    families: Annotated[int | None, option("Also group the rows into N families.", metavar="N")] = None,
    out: Annotated[
        Path | None, option("Write the table with rank and score, as .csv or .xlsx.", metavar="FILE")
    ] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Rank a table of variants, and say how stable the winner is."""
    from loftsman.app import ranking

    result = ranking.rank(
        table,
        minimize=minimize or (),
        maximize=maximize or (),
        weights={
            name: _number(text, f"--weight {name}={text}")
            for name, text in pairs(weight, "--weight", "price=2").items()
        },
        importance=pairs(importance, "--importance", "price/speed=3"),
        limits={name: _ends(name, text) for name, text in pairs(limits, "--limits", "speed=12..16").items()},
        method=method,
        families=families,
        out=out,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    _print(result, method, families is not None, out)


def _number(text: str, where: str) -> float:
    from loftsman.tables import parse_number

    try:
        return parse_number(text, "-")
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _ends(name: str, text: str) -> tuple[float, float]:
    where = f"--limits {name}={text}"
    worst, dots, best = text.partition("..")
    # The column's unit is not known, so 80% could be 80 or 0.8.
    if not dots or "%" in text or best.startswith("."):
        raise InputError(f"{where}: give the worst and the best as plain numbers, as in speed=12..16.")
    return _number(worst, where), _number(best, where)


def _print(result: "Ranking", method: str, with_families: bool, out: Path | None) -> None:
    from loftsman.app.terminal import print_table, say
    from loftsman.app.wording import figure, percent
    from loftsman.knowledge.phrases import counted

    for note in result.notes:
        say(f"Note: {note}", "dim")
    ranked = result.table.dropna(subset="rank").sort_values("rank", kind="stable")
    say(f"{counted(len(ranked), 'variant')} ranked by the {method} method", "bold")
    print_table(
        ["criterion", "weight", "worst", "best"],
        ([name, percent(part), *map(figure, result.limits[name])] for name, part in result.weights.items()),
        right=(1, 2, 3),
    )
    say()
    _print_rows(result, list(ranked.index[:_ROWS_SHOWN]), {})
    if len(ranked) > _ROWS_SHOWN:
        say(f"  and {len(ranked) - _ROWS_SHOWN:,} more" + ("" if out else "; --out FILE writes them all"))
    say("\nHow stable the winner is", "bold")
    for sentence in result.stability:
        say(f"  {sentence}")
    if with_families:
        typical = ranked[ranked["typical"].astype(bool)].sort_values("family")
        sizes = ranked["family"].value_counts()
        more = {"family": list(typical["family"]), "members": [sizes[n] for n in typical["family"]]}
        say("\nThe typical row of each family", "bold")
        _print_rows(result, list(typical.index), more)
    if out:
        say(f"\nWrote {out}.")


def _print_rows(result: "Ranking", rows: list[int], leading: dict[str, list[int]]) -> None:
    from loftsman.app.terminal import print_table
    from loftsman.app.wording import figure

    frame, criteria = result.table, list(result._headers.values())
    # The first column of text is most often the variants' names.
    label = [name for name in frame.columns if frame[name].dtype.kind == "O"][:1]
    columns = [(name, [f"{number:,}" for number in numbers]) for name, numbers in leading.items()]
    columns += [
        ("rank", [f"{number:,}" for number in frame["rank"][rows]]),
        ("score", [f"{score:.4f}" for score in frame["score"][rows]]),
        ("row", [str(result._row_numbers[row]) for row in rows]),
        *(
            (name, [figure(cell, digits=5) for cell in frame[name][rows].tolist()])
            for name in label + criteria
        ),
    ]
    header, cells = zip(*columns, strict=True)
    right = [position for position in range(len(header)) if not (label and position == len(leading) + 3)]
    print_table(header, zip(*cells, strict=True), right)
