"""Reading a table of the plate thicknesses in stock."""

from pathlib import Path

import numpy as np

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.optim.quantities import Parameter
from loftsman.studies.declaring import table_file
from loftsman.studies.table_checks import check_column
from loftsman.tables import Column, read_table

MOST_PLATES = 500
THINNEST_PLATE, THICKEST_PLATE = 3, 150  # mm
_COLUMN = Column("thickness", unit="mm", synonyms=("t", "plate", "plate thickness"))


def plates_parameter(if_none: str) -> Parameter:
    return table_file("plates", "Your own table of plate thicknesses", if_none)


def read_plates(path: str | Path) -> tuple[Array, tuple[str, ...]]:
    """The thicknesses in mm, each once and thinnest first, and notes on how they were read."""
    table = read_table(path, [_COLUMN])
    sizes = table.frame["thickness"].to_numpy(float)
    is_plate = (sizes >= THINNEST_PLATE) & (sizes <= THICKEST_PLATE)
    check_column(table, "thickness", is_plate, f"Give {THINNEST_PLATE} to {THICKEST_PLATE} mm.")
    sizes = np.unique(sizes.round(3))
    if len(sizes) > MOST_PLATES:
        raise InputError(f"{table.source}: has more than {MOST_PLATES} thicknesses. Keep those in stock.")
    if not table.extra:
        return sizes, table.notes
    unused = f"{table.source}: every thickness counts as in stock. Not used: {', '.join(table.extra[:12])}."
    return sizes, (*table.notes, unused)
