"""A parts list's own failure rates, which it may give as mean times between failures."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from loftsman.errors import InputError
from loftsman.studies.spares.cells import numbers
from loftsman.studies.spares.columns import RATE, optional
from loftsman.tables import Column, Table, units
from loftsman.tables.table import quoted

_MTBF = Column("mtbf", synonyms=("mean time between failures", "mttf"), required=False)
_HOURS = Column("hours_per_year", unit="h/year", synonyms=("running hours per year",), required=False)


def read_with_rates(read: Callable[..., Table], *, may_lack: bool) -> Table:
    """`read` reads the list with the columns that it is given. It `may_lack` rates that another table has."""
    table = read(replace(RATE, required=False, allow_blank=may_lack))
    if RATE.name not in table.absent:
        return _noting_hours(table)
    try:
        with_mtbf = read(replace(_MTBF, allow_blank=may_lack), optional(_HOURS))
        if _MTBF.name not in with_mtbf.absent:
            return _from_mtbf(with_mtbf)
    except InputError:
        if not may_lack:
            raise
    return table if may_lack else read(RATE)


def _noting_hours(table: Table) -> Table:
    if not units.same_unit(table.stated_units[RATE.name], "1/h"):
        return table
    note = (
        f"{table.source}: {quoted(table.headers[RATE.name])} is taken to hold for all 8,760 hours of a year. "
        "If the parts run fewer, the rates are too high: give failures_per_year."
    )
    return replace(table, notes=(*table.notes, note))


def _from_mtbf(table: Table) -> Table:
    header, unit = table.headers[_MTBF.name], table.stated_units[_MTBF.name]
    where = f"{table.source}, column {quoted(header)}"
    if not unit:
        raise InputError(f"{where}: names no unit. Call it 'MTBF (h)', 'MTBF (days)' or 'MTBF (years)'.")
    mtbf = numbers(table, _MTBF.name, 1e-6, 1e12)
    try:
        in_years = mtbf * units.factor(unit, "year")
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    rates, basis = 1 / in_years, "calendar time"
    if units.same_unit(unit, "h"):
        hours = numbers(table, _HOURS.name, 0, 366 * 24)
        for row in np.flatnonzero(np.isnan(hours) & ~np.isnan(mtbf))[:1].tolist():
            raise InputError(
                f"{table.where(row, _MTBF.name)}: is in running hours. Say how many the part runs in a year, "
                f"in a column '{_HOURS.name}'."
            )
        rates, basis = hours / mtbf, f"running time, by {quoted(table.headers.get(_HOURS.name, ''))}"
    return replace(
        table,
        frame=table.frame.assign(**{RATE.name: rates}),
        headers={**table.headers, RATE.name: header},
        notes=(*table.notes, f"{where}: gives the failure rates, as the MTBF of one unit in {basis}."),
    )
