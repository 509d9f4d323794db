"""The commands grade, learn, prototype, equip and portrait."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from loftsman.app.commands.options import Decimal, Encoding, Overwrite, Sheet, numbers, option, pairs
from loftsman.app.terminal import typed
from loftsman.errors import InputError

_ROWS_SHOWN, _OWN_COLUMNS_SHOWN, _PROTOTYPES_SHOWN = 20, 5, 8


def _argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help)


def _repeatable(help: str, metavar: str, *names: str) -> Any:
    return option(f"{help} Repeatable.", *names, metavar=metavar)


_OutTable = Annotated[Path | None, option("Write the whole table, as .csv or .xlsx.", metavar="FILE")]
_AddTo = Annotated[Path | None, option("Add it to this portrait, which is made if need be.", metavar="FILE")]


def _print_notes(notes: Iterable[str]) -> None:
    from loftsman.app.terminal import say

    for note in notes:
        say(f"Note: {note}")


def _print_where(out: Path | None, count: int, shown: int) -> None:
    from loftsman.app.terminal import say

    cut = f"The first {shown} of {count:,} rows are shown. " if count > shown else ""
    say(f"\n{cut}" + (f"The whole table: {out}" if out else "--out FILE writes the whole table."))


def grade(
    knowledge: Annotated[
        str,
        _argument(
            "KNOWLEDGE",
            "A .rules, .fis or .fcl file, a learned grader, a portrait, or a built-in: berth-reconstruction.",
        ),
    ],
    table: Annotated[
        str,
        _argument("TABLE", "A CSV or Excel file with a design in each row; for a built-in, also example."),
    ],
    out: _OutTable = None,
    copy: Annotated[
        Path | None, option("Write a built-in rule base and its example here, to edit.", metavar="DIR")
    ] = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Grade designs by a rule base or a learned grader."""
    from loftsman.app import grading
    from loftsman.app.terminal import print_table, say
    from loftsman.app.wording import figure

    found = grading.grade(
        knowledge,
        table,
        out=out,
        copy=copy,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    _print_notes(found.notes)
    frame = found.table
    own = list(frame.columns[: min(frame.columns.get_loc(found.grades[0]), _OWN_COLUMNS_SHOWN)])
    shown = [
        *own,
        *found.grades,
        *(name for name in ("fired", "remarks") if name in frame and frame[name].any()),
    ]
    rows = ([figure(cell) for cell in row] for row in frame[shown].head(_ROWS_SHOWN).itertuples(index=False))
    print_table(shown, rows, right=range(1, len(own) + len(found.grades)))
    blank = frame[found.grades].isna().any(axis=1)
    if blank.any():
        say(f"{blank.sum():,} of {len(frame):,} rows lack a grade. The first: {frame.remarks[blank].iloc[0]}")
    if (flagged := ~blank & (frame.remarks != "")).any():
        say(f"{flagged.sum():,} graded rows have a remark. The first: {frame.remarks[flagged].iloc[0]}")
    _print_where(out, len(frame), _ROWS_SHOWN)


def learn(
    table: Annotated[Path, _argument("TABLE", "A CSV or Excel file with a graded design in each row.")],
    target: Annotated[str, option("The column of grades.", metavar="COL")],
    out: Annotated[Path | None, option("Write the grader, as .toml or .json.", metavar="FILE")] = None,
    portrait: _AddTo = None,
    inputs: Annotated[
        list[str] | None, _repeatable("Learn from this column; by default all.", "COL", "--input")
    ] = None,
    rising: Annotated[list[str] | None, _repeatable("The grade never falls as this rises.", "COL")] = None,
    falling: Annotated[list[str] | None, _repeatable("The grade never rises as this does.", "COL")] = None,
    seed: Annotated[int, option("Random seed.", metavar="N")] = 1,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Learn a grader from your graded examples."""
    from loftsman.app import learning
    from loftsman.app.terminal import say

    if out is None and portrait is None:
        raise InputError("The grader needs a place. Give --out FILE, or --portrait FILE to add it to one.")
    learned = learning.learn(
        table,
        target,
        inputs=inputs or (),
        rising=rising or (),
        falling=falling or (),
        seed=seed,
        out=out,
        portrait=portrait,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    for line in learned.summary:
        say(line)
    say(f"\nIt gives {learned.grade}: loftsman grade {typed(out or portrait)} TABLE")


def prototype(
    archive: Annotated[str, _argument("ARCHIVE", "A table of past ships, or the built-in bulk-carriers.")],
    more: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    want: Annotated[
        list[str] | None, _repeatable("A variant, a number, or a range LOW..HIGH.", "NAME=VALUE")
    ] = None,
    weight: Annotated[
        list[str] | None, _repeatable("A feature's weight; the others weigh 1.", "NAME=W")
    ] = None,
    portrait: Annotated[Path | None, option("Take weights and closeness from it.", metavar="FILE")] = None,
    out: _OutTable = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Rank past ships by their likeness to the one you want."""
    from loftsman.app import prototyping
    from loftsman.app.terminal import print_table, say
    from loftsman.app.wording import percent

    found = prototyping.prototype(
        archive,
        pairs([*(want or ()), *(more or ())], "--want", "deadweight=82000"),
        weights=numbers(weight, "--weight", "deadweight=3"),
        portrait=portrait,
        out=out,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    _print_notes(found.notes)
    say(f"Weights: {', '.join(f'{name} {percent(share)}' for name, share in found.weights.items())}.\n")
    best = found.table.dropna(subset="score").head(_PROTOTYPES_SHOWN)
    rows = (
        [str(rank), name, f"{score:.3f}", lost or "nothing"]
        for name, rank, score, lost in zip(found.names, best["rank"], best.score, best.lost_for, strict=False)
    )
    print_table(["rank", "ship", "score", "lost points for"], rows, right=[0, 2])
    _print_where(out, len(found.table), len(best))


def equip(
    source: Annotated[
        str,
        _argument(
            "SOURCE", "A portrait with weights, a table of past projects, example or example-projects."
        ),
    ],
    task: Annotated[list[str] | None, _repeatable("A task of the new ship.", "NAME")] = None,
    importance: Annotated[
        list[str] | None, _repeatable("To learn: a task's importance, 0 to 1.", "TASK=W")
    ] = None,
    portrait: _AddTo = None,
    out: _OutTable = None,
    overwrite: Overwrite = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> None:
    """Say what a ship should carry for her tasks, and where."""
    from loftsman.app import equipping
    from loftsman.app.terminal import print_table, say

    found = equipping.equip(
        source,
        task or (),
        importance=numbers(importance, "--importance", "towing=0.8"),
        portrait=portrait,
        out=out,
        overwrite=overwrite,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
    )
    say(f"{' '.join(found.notes)}\n")
    rows = (
        [
            row.item,
            f"{row.sum:.2f}",
            "NO ZONE" if row.no_zone else row.allowed_zones or "left off",
            row.reason,
        ]
        for row in found.table.itertuples()
    )
    print_table(["item", "sum", "zones", "reason"], rows, right=[1])
    _print_where(out, 0, 0)


def portrait(
    file: Annotated[Path, _argument("FILE", "A portrait; it is made if you add or merge.")],
    add: Annotated[
        list[Path] | None, _repeatable("Take in a rule base, a grader or a portrait.", "FILE")
    ] = None,
    merge: Annotated[
        list[Path] | None, _repeatable("Make this portrait a member of the team.", "FILE")
    ] = None,
    overwrite: Annotated[bool, option("Let a part replace one of the same name.", "--overwrite")] = False,
) -> None:
    """Show a portrait, add to it, or merge several into a team's."""
    from loftsman.app import portraits
    from loftsman.app.terminal import say

    profile = portraits.portrait(file, add=add or (), merge=merge or (), overwrite=overwrite)
    say(str(file), "bold")
    for line in profile.contents or ["It holds nothing yet."]:
        say(f"  {line}")
    if profile.disagreements:
        say("\nWhere the members disagree", "bold")
        for line in profile.disagreements:
            say(f"  {line}")
    elif merge:
        say("\nNo clear disagreement was found.")
