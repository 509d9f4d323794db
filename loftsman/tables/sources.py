"""A table as a function takes it: by its file, or in memory. Importing this loads pandas."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias, Unpack

import pandas as pd

from loftsman.errors import InputError
from loftsman.tables.grid import check_rows
from loftsman.tables.reader import from_frame, read_table
from loftsman.tables.table import Column, Reading, Table

TableSource: TypeAlias = str | Path | pd.DataFrame | list[dict[str, Any]]


def read_source(
    source: TableSource,
    columns: Sequence[Column],
    name: str = "table",
    most_rows: int | None = None,
    **options: Unpack[Reading],
) -> Table:
    """A file, a frame or a list of dicts. `name` stands in messages for a table that is not a file."""
    if isinstance(source, str | os.PathLike):
        return read_table(os.fspath(source), columns, most_rows, **options)
    try:
        frame = pd.DataFrame(source)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} is not a table ({error}). Give a file or a DataFrame.") from None
    check_rows(name, len(frame), most_rows, are_data=True)
    return from_frame(frame, columns, source=name)
