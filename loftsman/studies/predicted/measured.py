"""A table of measured results, held against a built-in formula."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter, Real
from loftsman.optim.study import Study
from loftsman.studies.predicted.hooks import CREDIBLE_RATIOS, HOOKS, replaceable
from loftsman.tables import Column, Table
from loftsman.tables.sources import TableSource, read_source

MOST_ROWS = 50_000
_ROWS_AT_ONCE = 1_000
_ONE_HULLS_LENGTHS = 1.1  # the longest waterline over the shortest
_HULL = Column("hull", "text", synonyms=("hull name", "hull no", "hull number", "hull id"), required=False)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`particulars` has the columns that the formula reads, in the study's units.

    `tuning` has its parameters, `hulls` a number for each row's hull, and `rows` the file's row numbers.
    """

    particulars: pd.DataFrame
    measured: Array
    formula: Array
    source: str
    notes: list[str]
    tuning: dict[str, float]
    hulls: Array
    rows: Sequence[int]


def compare(study: Study, source: TableSource, output: str, **reading: Any) -> Comparison:
    hook = HOOKS.get(study.name, {}).get(output)
    if hook is None:
        raise InputError(f"'{output}' cannot be corrected. {replaceable(study.name)}")
    if output not in study.quantities:
        raise InputError(hook.unless_absent)
    for rival in (rival for rival in hook.rivals if study.parameter_values[rival]):
        raise InputError(f"{rival} calibrates the same formula. Leave it out.")
    inputs = [study.quantities[name] for name in hook.learned_from] or list(study.variables)
    wanted = [*map(_column, inputs), Column(output, unit=study.unit(output), synonyms=hook.synonyms)]
    table = read_source(source, [*wanted, _HULL], **reading)
    if len(table.frame) > MOST_ROWS:
        raise InputError(f"{table.source}: has over {MOST_ROWS:,} rows, the limit. Use a sample.")
    notes, particulars = list(table.notes), table.frame.reindex(columns=[one.name for one in inputs])
    for one in inputs:
        if isinstance(one, Choice) and one.name in table.absent:
            particulars[one.name] = one.default
            notes.append(f"{table.source} has no column '{one.name}', so it is taken as {one.default}.")
        elif isinstance(one, Real):
            for row, value in enumerate(particulars[one.name]):
                if fault := one.why_impossible(value):
                    raise InputError(f"{table.where(row, one.name)}: {fault}")
    if table.extra:
        notes.append(f"These columns are not used: {', '.join(table.extra)}.")
    measured = table.frame[output].to_numpy(float)
    formula = np.concatenate(
        [
            _formula(study, output, particulars.iloc[at : at + _ROWS_AT_ONCE])
            for at in range(0, len(measured), _ROWS_AT_ONCE)
        ]
    )
    _check_credible(table, output, study.unit(output), measured, formula)
    tuning = {name: float(study.parameter_values[name]) for name in hook.tuners}
    hulls = _hulls(table, particulars)
    return Comparison(particulars, measured, formula, table.source, notes, tuning, hulls, table.row_numbers)


def _hulls(table: Table, particulars: pd.DataFrame) -> Array:
    """A hull's length and beam may change with her draught, so rows of one name belong together too."""
    sizes = particulars.groupby(["length", "beam"]).ngroup()
    if _HULL.name in table.absent:
        return sizes.to_numpy()
    names, hulls = table.frame[_HULL.name].str.casefold(), sizes
    lengths = particulars["length"].groupby(names)
    if (lengths.max() > _ONE_HULLS_LENGTHS * lengths.min()).any():  # types, such as single and double
        return sizes.to_numpy()
    while not (joined := hulls.groupby(names).transform("min").groupby(sizes).transform("min")).equals(hulls):
        hulls = joined
    return hulls.to_numpy()


def _column(quantity: Any) -> Column:
    if isinstance(quantity, Choice):
        choices = tuple(quantity.choices)
        return Column(quantity.name, "choice", synonyms=quantity.synonyms, choices=choices, required=False)
    synonyms = () if isinstance(quantity, Parameter) else quantity.synonyms
    return Column(quantity.name, unit=quantity.unit, synonyms=synonyms)


def _formula(study: Study, output: str, particulars: pd.DataFrame) -> Array:
    # The formula does not read the variables that the table lacks, so any value will do for them.
    designs = {
        one.name: np.full(len(particulars), one.default if isinstance(one, Choice) else one.max)
        for one in study.variables
    }
    designs |= {str(name): column.to_numpy() for name, column in particulars.items()}
    with np.errstate(all="ignore"):
        return np.asarray(study.model(**(study.parameter_values | designs))[output], dtype=float)


def _check_credible(table: Table, output: str, unit: str, measured: Array, formula: Array) -> None:
    low, high = CREDIBLE_RATIOS
    for row in np.flatnonzero(~((low * formula <= measured) & (measured <= high * formula)))[:1].tolist():
        gives = f"{formula[row]:,.6g} {unit}" if np.isfinite(formula[row]) else "no value"
        raise InputError(
            f"{table.where(row, output)}: {measured[row]:,.6g} {unit} is not credible, since the formula "
            f"gives {gives} for this row. Check its figures, put the units in the headers, as in "
            f"'{output} [{unit}]', and scale model tests to full size."
        )
