"""Grading a table of designs by a rule base, a learned grader or a whole portrait."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loftsman.app.shipped_rules import EXAMPLE, copies_of, example_table, shipped_rules, write_copies
from loftsman.app.targets import beside_own_columns, check_table_target, was_converted
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge.fuzzy import RuleBase
from loftsman.knowledge.grader import Grader, converted, mixed_units, unit_factors
from loftsman.knowledge.portrait import read_experience
from loftsman.knowledge.portrait.panel import joined_inputs, partly_unitless
from loftsman.tables import Column, Table, write_table
from loftsman.tables.sources import TableSource, read_source


@dataclass(frozen=True, eq=False)
class Grading:
    """`table` has the user's columns, then those named in `grades`, blank where there is no answer. `remarks`
    says why, and flags inputs out of range; `fired` has the strongest rules. `notes` say how it was read.
    """

    table: pd.DataFrame
    grades: list[str]
    notes: list[str]


def grade(
    knowledge: str | Path,
    table: TableSource,
    *,
    out: str | Path | None = None,
    copy: str | Path | None = None,
    overwrite: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Grading:
    """Grade each row of a CSV or Excel file, a frame or a list of dicts by a file of knowledge.

    `knowledge` may also name a built-in rule base. Then the table "example" is its invented one, and `copy`
    is a folder to write both to, for editing.
    """
    check_table_target(out, overwrite)
    shipped, notes, copies = shipped_rules(knowledge), [], {}
    if shipped:
        notes.append(f"The rule base {knowledge} is model-labelled and illustrative. Its scores are assumed.")
        if isinstance(table, str | Path) and str(table) == EXAMPLE and not Path(table).is_file():
            table = example_table(shipped)
            notes.append(
                "The example is invented." + ("" if copy else " --copy DIR writes it and the rules, to edit.")
            )
        copies = {} if copy is None else copies_of(shipped, copy, overwrite)
    elif copy is not None:
        raise InputError(f"--copy is for a built-in rule base, and {knowledge} is a file. Leave it out.")
    experience = read_experience(shipped or knowledge)
    graders = experience.graders()
    if not graders:
        raise InputError(
            f"{knowledge}: holds no rule base or learned grader. Add one with: loftsman portrait"
        )
    given = {output for grader in graders.values() for output in grader.outputs}
    columns = [
        replace(column, required=column.required and len(graders) == 1)
        for column in joined_inputs(graders, experience.source)
        if column.name not in given
    ]
    read = read_source(table, columns, encoding=encoding, decimal=decimal, sheet=sheet)
    for column in columns:
        if column.name in partly_unitless(graders) and was_converted(read, column.name, column.unit):
            raise InputError(f"{knowledge}: {mixed_units(column.name)}")
    notes += read.notes
    added = _grades(graders, read, columns, notes)
    frame = beside_own_columns(read, added, notes, {column.name: column.unit for column in columns})
    if out is not None:
        write_table(frame, out)
    if copies:
        write_copies(copies)
        notes.append(f"Edit the copies, then: loftsman grade {' '.join(map(str, copies))}")
    return Grading(frame, [name for name in added if name in given], notes)


def _grades(
    graders: dict[str, Grader], table: Table, columns: list[Column], notes: list[str]
) -> dict[str, Any]:
    units = {column.name: column.unit for column in columns}
    known: dict[str, Array] = {
        column.name: table.frame[column.name].to_numpy(object if column.kind == "choice" else float)
        for column in columns
        if column.name not in table.absent
    }
    grades: dict[str, Array] = {}
    remarks, fired, skipped = [], [], []
    for name, grader in graders.items():
        if lacking := [c.name for c in grader.inputs if c.required and c.name not in known]:
            skipped.append(f"'{name}' needs {', '.join(lacking)}")
            continue
        values = converted(known, unit_factors(grader, units, name))
        found = grader.grade(values)
        grades |= found.values
        known |= found.values
        remarks.append(found.remarks)
        if isinstance(grader, RuleBase):
            fired.append(grader.strongest(values))
            notes += grader.notes
    if not grades:
        raise InputError(f"{table.source}: lacks columns for every grader: {'; '.join(skipped)}. Add them.")
    notes += [f"{line}, which the table lacks, so it gives no grade." for line in skipped]
    texts = {"remarks": remarks} | ({"fired": fired} if fired else {})
    return grades | {
        name: np.array(
            ["; ".join(dict.fromkeys(filter(None, row))) for row in zip(*lists, strict=True)], object
        )
        for name, lists in texts.items()
    }
