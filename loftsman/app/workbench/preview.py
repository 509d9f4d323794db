"""Showing how a table was read."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from loftsman.app.wording import figure
from loftsman.app.workbench.workspace import Workspace
from loftsman.errors import InputError
from loftsman.tables import Column, Table, read_table

_ROWS, _COLUMNS = 6, 30
_DIGITS = 8  # enough to recognise one's own figures


def preview(
    workspace: Workspace, name: str, reads: Sequence[tuple[Table, Sequence[Column]]]
) -> dict[str, Any] | None:
    """As the study read it. A table that it refused, or reads as a matrix, is shown as it stands."""
    try:
        path = workspace.existing(name)
        own = [read for read in reads if Path(read[0].source) == path]
        # A reader may look at a table first, and then ask for just what it holds.
        table, wanted = max(own, key=_columns_understood) if own else (read_table(path), ())
    except InputError:
        return None
    units = {column.name: column.unit for column in wanted}
    shown = table.frame.iloc[:_ROWS, :_COLUMNS]
    return {
        "count": len(table.frame),
        "understood": bool(own),
        "columns": [
            {
                "header": table.headers.get(name, name),
                "name": "" if name in table.extra else name,
                "unit": units.get(name, ""),
                "isNumber": shown[name].dtype.kind in "fiu",
            }
            for name in shown
        ],
        "rows": [
            [number, *("" if cell is None else figure(cell, digits=_DIGITS) for cell in cells)]
            for number, cells in zip(
                table.row_numbers, shown.astype(object).where(shown.notna(), None).to_numpy(), strict=False
            )
        ],
        "notes": [workspace.tidy(note) for note in table.notes],
    }


def _columns_understood(read: tuple[Table, Sequence[Column]]) -> int:
    return len(read[0].frame.columns) - len(read[0].extra)
