"""What a workbook's bytes tell before it is parsed, which takes a hundred times as long."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple

from loftsman.errors import InputError
from loftsman.tables import grid
from loftsman.tables.grid import MEGABYTE, check_rows, check_size

_PIECE_BYTES = 4 * MEGABYTE
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_ROW_NUMBER = re.compile(rb'<row r="(\d{1,7})"')


class Extent(NamedTuple):
    last_row: int | None  # the last with content, if that can be told; formats may go on for a million more
    has_formulas: bool


def inspect_archive(data: bytes, source: str, most_rows: int | None) -> bool:
    """Check the sizes, and tell whether the workbook says its formulas await calculation."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > grid.MOST_UNPACKED_BYTES:
            raise InputError(
                f"{source}: unpacks to more than the limit of {grid.MOST_UNPACKED_BYTES // MEGABYTE} MB. "
                "Save the sheet as .csv, or remove what is not needed."
            )
        # Just opening a workbook parses all its texts, and each whole sheet that does not state its size.
        if len(sheets := list(filter(_SHEET.fullmatch, archive.namelist()))) == 1:
            sheet_extent(data, sheets[0], source, most_rows)
        if "xl/workbook.xml" not in archive.namelist():
            return False
        return re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")) is not None


def sheet_extent(data: bytes, member: str, source: str, most_rows: int | None) -> Extent:
    """Refuses a sheet past the limits. XML that is not spelt as Excel spells it is left to the parser."""
    rows = cells = 0
    last_row, has_formulas = None, False
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(member) as stream:
        for piece in _whole_rows(stream):
            piece, end, _ = piece.partition(b"</sheetData>")
            cells += piece.count(b"</c>")
            rows += piece.count(b"</c></row>")
            check_size(source, rows=rows, cells=cells)
            check_rows(source, rows, most_rows, are_data=False)
            has_formulas = has_formulas or b"<f" in piece
            if (content := piece.rfind(b"</c>")) >= 0:
                number = _ROW_NUMBER.match(piece, max(piece.rfind(b"<row", 0, content), 0))
                last_row = int(number[1]) if number else None
            if end:
                return Extent(last_row, has_formulas)
    return Extent(None, True)


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """Pieces that are cut only before a row."""
    pending: list[bytes] = []
    while piece := stream.read(_PIECE_BYTES):
        if (cut := piece.rfind(b"<row")) < 0:
            pending.append(piece)
        else:
            yield b"".join([*pending, piece[:cut]])
            pending = [piece[cut:]]
    yield b"".join(pending)
