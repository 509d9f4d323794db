"""Learning a grader from a designer's graded examples."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from loftsman.app.portraits import added_to, check_addable
from loftsman.app.targets import check_target
from loftsman.errors import InputError
from loftsman.knowledge.networks import learn_grader
from loftsman.knowledge.portrait import Portrait, read_experience, write_portrait
from loftsman.tables import Column
from loftsman.tables.sources import TableSource, read_source


@dataclass(frozen=True)
class Learning:
    """`grade` names the column that the grader gives. The errors are mean absolute and cross-validated: its
    own, a linear model's and a constant guess's. `summary` says it all in sentences, warnings included.
    """

    grade: str
    error: float
    linear_error: float
    constant_error: float
    summary: list[str]


def _holds_more_than_a_grader(path: Path) -> bool:
    try:
        held = read_experience(path).portrait
    except InputError:
        return False
    return len(held.networks) > 1 or held != Portrait(networks=held.networks)


def learn(
    table: TableSource,
    target: str,
    *,
    inputs: Sequence[str] = (),
    rising: Sequence[str] = (),
    falling: Sequence[str] = (),
    seed: int = 1,
    out: str | Path | None = None,
    portrait: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Learning:
    """Learn the column `target`. `out` gets a portrait with just this grader; `portrait` has it added."""
    if out is not None and Path(out).exists() and _holds_more_than_a_grader(Path(out)):
        raise InputError(f"{out} is a portrait, which --out would replace. Add to it with --portrait {out}.")
    check_target(out, overwrite)
    check_addable(portrait)
    read = read_source(
        table, [Column(target, allow_blank=True)], encoding=encoding, decimal=decimal, sheet=sheet
    )
    inputs, rising, falling = (
        [names] if isinstance(names, str) else names for names in (inputs, rising, falling)
    )
    grader = learn_grader(read, target, inputs=inputs, rising=rising, falling=falling, seed=seed)
    alone = Portrait(networks={target: grader})
    if portrait is not None:
        added_to(Path(portrait), alone, overwrite)
    if out is not None:
        write_portrait(alone, Path(out))
    errors = grader.errors
    return Learning(
        grader.output, errors.network, errors.linear, errors.constant, [*read.notes, *grader.summary()]
    )
