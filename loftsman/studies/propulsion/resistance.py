"""The ship to be driven: her resistance against speed, from a table or from a bulk-carrier run."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError
from loftsman.models.constants import KNOT
from loftsman.studies.table_checks import check_column
from loftsman.tables import Column, read_table

_LEAST_POINTS, _MOST_POINTS = 2, 1_000
_STEEPEST = 12  # power of the speed; hulls at a hump reach about 7
_COLUMNS = [
    Column("speed", unit="kn", synonyms=("v", "vs", "ship speed")),
    Column("resistance", unit="kN", synonyms=("r", "rt", "rts", "total resistance", "drag"), required=False),
    Column("effective_power", unit="kW", synonyms=("pe", "towing power"), required=False),
]


@dataclass(frozen=True, eq=False)
class Curve:
    """Resistance in kN at rising speeds in knots. `known` has the parameters that come with it."""

    speeds: Array
    resistances: Array
    source: str
    notes: tuple[str, ...] = ()
    known: dict[str, Any] = field(default_factory=dict)

    def at(self, speed: Numeric) -> Numeric:
        """A monotone cubic through the logarithms, which keeps any power law. NaN beyond the ends."""
        from scipy.interpolate import PchipInterpolator

        spline = PchipInterpolator(np.log(self.speeds), np.log(self.resistances))
        is_within = (speed >= self.speeds[0]) & (speed <= self.speeds[-1])
        return np.where(is_within, np.exp(spline(np.log(speed))), np.nan)


def read_curve(path: str | Path) -> Curve:
    table = read_table(path, _COLUMNS)
    given = [column.name for column in _COLUMNS[1:] if column.name not in table.absent]
    if not given:
        raise InputError(f"{table.source}: has no column 'resistance' or 'effective_power'. Add one.")
    speeds, values = (table.frame[name].to_numpy(float) for name in ("speed", given[0]))
    moving = (speeds != 0) | (values != 0)  # a curve often starts at the origin
    if not _LEAST_POINTS <= moving.sum() <= _MOST_POINTS:
        raise InputError(
            f"{table.source}: has {moving.sum():,} speed(s). Give {_LEAST_POINTS} to {_MOST_POINTS:,}."
        )
    check_column(table, "speed", ~moving | ((speeds > 0) & (speeds <= 60)), "Give knots, above 0 and to 60.")
    is_first = ~table.frame["speed"].duplicated().to_numpy()
    check_column(table, "speed", is_first, "That speed stands twice. Keep the rows of one draught.")
    check_column(table, given[0], ~moving | (values > 0), "Give a value above 0.")
    metres = np.where(moving, speeds, 1) * KNOT
    forces = values if given[0] == "resistance" else values / metres
    way_out = "That is a resistance above 30,000 kN. State the unit in the header, as in 'resistance [N]'."
    check_column(table, given[0], forces <= 30_000, way_out)
    if len(given) == 2:
        powers = table.frame["effective_power"].to_numpy(float)
        agrees = np.isclose(powers, forces * metres, rtol=0.02, atol=1)
        check_column(table, "effective_power", agrees, "That is not resistance times speed. Keep one column.")

    order = np.flatnonzero(moving)[np.argsort(speeds[moving])]
    rise, run = np.diff(np.log(forces[order])), np.diff(np.log(speeds[order]))
    follows = np.ones(len(speeds), dtype=bool)
    follows[order[1:]] = (rise > -0.05) & (rise < _STEEPEST * run + 0.05)
    check_column(table, given[0], follows, "That falls or leaps from the next lower speed. Check both rows.")
    return Curve(speeds[order], forces[order], table.source, table.notes)
