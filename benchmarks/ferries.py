"""The fast ferry study's power against the ships in Kanifolsky's table. Nothing is tuned to them."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

import loftsman
from benchmarks.tables import print_table
from loftsman.models.constants import GRAVITY, KNOT, SEA_WATER
from loftsman.models.ship.fast_craft import usual_block_coefficient


class Listed(NamedTuple):
    name: str
    length: float
    beam: float
    draught: float
    speed: float  # the greatest, where the table has two
    displacement: float | None
    power: float  # MW


# A. O. Kanifolsky, Visnyk of Odessa State Maritime University 6 (2001): every legible row with these figures.
FLEET = [
    Listed("Hannover University design", 174, 16, 4.71, 38, 6210, 61.8),
    Listed("MDV 3000 Jupiter", 128.6, 22, 3.9, 40, 3900, 68),
    Listed("Corsair 12000", 106, 19.4, 3.4, 40, 2350, 53),
    Listed("Guizzo", 85.3, 14.5, 2.05, 42, 1004.5, 28),
    Listed("Pegasus One", 82, 16, 2.7, 40, 950, 24),
    Listed("Isola di Capri", 64, 12.4, 2.45, 35, 625, 9.4),
    Listed("Corsica Express", 103.5, 14.5, 2.12, 37, None, 24),
    Listed("Supercat", 88, 17.1, 2.75, 40, None, 27.5),
    Listed("Isola di Stromboli", 86.5, 16.8, 2.55, 28, None, 15.6),
]
# The table has neither, so they are the middles of the paper's ranges.
_FORM = {"prismatic_coefficient": 0.635, "waterplane_coefficient": 0.785}


def modelled(ship: Listed) -> pd.Series:
    """At her own dimensions and speed. The depth and the decks do not affect the power."""
    block = usual_block_coefficient(ship.speed * KNOT / (GRAVITY * ship.length) ** 0.5)
    if ship.displacement:
        block = ship.displacement / (SEA_WATER * ship.length * ship.beam * ship.draught)
    design = {"length": ship.length, "beam": ship.beam, "draught": ship.draught, "block_coefficient": block}
    design |= _FORM | {"depth": 2.2 * ship.draught, "decks": 2}
    return loftsman.check("fast-ferry", [design], {"speed": ship.speed}).table.iloc[0]


def _rows(with_displacement: bool) -> Iterator[list[str]]:
    errors = []
    for ship in (ship for ship in FLEET if bool(ship.displacement) == with_displacement):
        found = modelled(ship)
        calm = found.resistance * ship.speed * KNOT / found.overall_efficiency / 1000
        errors.append([100 * (power / ship.power - 1) for power in (calm, found.installed_power / 1000)])
        figures = f"{found.froude_number:.2f}", f"{found.beam_draught_ratio:.1f}", f"{found.form_fit:.1f}"
        yield [ship.name, *figures, f"{ship.power:.1f}", f"{calm:.1f}", *(f"{e:+.0f}" for e in errors[-1])]
    yield ["Root mean square", *[""] * 5, *(f"{e:.0f}" for e in (pd.DataFrame(errors) ** 2).mean() ** 0.5)]


def main() -> None:
    header = ["Ship", "Fn", "B/T", "form_fit", "Listed, MW", "Calm water, MW", "Error, %", "With margins, %"]
    print_table("Ferries of known displacement", header, _rows(True))
    print_table("Ferries whose block coefficient is taken from the regression", header, _rows(False))


if __name__ == "__main__":
    main()
