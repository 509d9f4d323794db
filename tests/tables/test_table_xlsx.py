import datetime
import zipfile

import pytest
from openpyxl import Workbook

from loftsman.errors import InputError
from loftsman.tables import Column, grid, read_table, xlsx_sizes

COLUMNS = (Column("length", unit="m"), Column("fullness", unit="-"))
HEADER = ["Length", "Fullness"]


@pytest.fixture
def save(tmp_path):
    def save(number_format=None, **sheets):
        workbook = Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
            for row in rows:
                sheet.append(row)
            if number_format:
                sheet["B2"].number_format = number_format
        workbook.save(tmp_path / "ships.xlsx")
        return tmp_path / "ships.xlsx"

    return save


def edit_sheet(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = members["xl/worksheets/sheet1.xml"].replace(b" />", b"/>").replace(b"<v></v>", b"<v/>")
    assert old in sheet
    members["xl/worksheets/sheet1.xml"] = sheet.replace(old, new)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def test_the_table_is_found_among_sheets_and_titles(save):
    data = [["Fleet"], [], [None, *HEADER], [None, 225.5, "0,875"], [None, " 180 ", 0.81]]
    table = read_table(save(Cover=[["About"], ["Text"]], Hidden=[HEADER, [1, 1]], Data=data), COLUMNS)
    assert table.frame.to_dict("list") == {"length": [225.5, 180], "fullness": [0.875, 0.81]}
    assert table.where(1, "length").endswith("ships.xlsx, sheet 'Data', row 5, column 'Length'")
    assert "read sheet 'Data'" in table.notes[0]


def test_a_sheet_can_be_named(save):
    path = save(Old=[HEADER, [1, 0.5]], New=[HEADER, [2, 0.5]])
    assert read_table(path, COLUMNS).frame.length[0] == 1
    assert read_table(path, COLUMNS, sheet="new").frame.length[0] == 2
    with pytest.raises(InputError, match="Did you mean 'New'"):
        read_table(path, COLUMNS, sheet="Neww")


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=1+1", "formula without a stored result"),
        ("#DIV/0!", "spreadsheet error"),
        (datetime.date(2024, 5, 14), "'2024-05-14' is a date"),
        (True, "'TRUE' is not a number"),
        ("1.234", "may be 1234 or 1.234"),
    ],
)
def test_cells_without_a_number(save, value, message):
    with pytest.raises(InputError, match=f"row 2, column 'Length': .*{message}"):
        read_table(save(Data=[HEADER, [value, 0.8]]), [Column("length", allow_blank=True)])


def test_stored_results_are_read_but_placeholders_are_not(save):
    path = save(Data=[HEADER, ["=1+1", 0]])
    edit_sheet(path, b"<v/>", b"<v>2</v>")
    assert read_table(path, COLUMNS).frame.iloc[0].tolist() == [2, 0]
    edit_sheet(path, b"<v>2</v>", b"<v>0</v>")
    with pytest.raises(InputError, match="without a stored result"):
        read_table(path, COLUMNS)


@pytest.mark.parametrize("header", ["Fullness", "Fullness (%)"])
@pytest.mark.parametrize(("unit", "expected"), [("-", 0.875), ("%", 87.5)])
def test_percent_format_is_applied_once(save, header, unit, expected):
    path = save("0.0%", Data=[["Length", header], [1, 0.875]])
    assert read_table(path, [Column("fullness", unit=unit)]).frame.fullness[0] == pytest.approx(expected)


def test_a_wrong_declared_size_loses_no_rows(save):
    path = save(Data=[HEADER, [1, 0.5], [2, 0.5]])
    edit_sheet(path, b"A1:B3", b"A1:A2")
    assert read_table(path, COLUMNS).frame.length.tolist() == [1, 2]


def test_unpacked_size_is_limited(save, monkeypatch):
    monkeypatch.setattr(grid, "MOST_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(save(Data=[HEADER, [1, 0.5]]))


@pytest.mark.parametrize(("limit", "most"), [("MOST_ROWS", 10), ("MOST_CELLS", 100)])
def test_a_large_sheet_is_refused_before_it_is_parsed(save, monkeypatch, limit, most):
    path = save(Data=[HEADER, *[[1, 0.5]] * 300])
    edit_sheet(path, b'<row r="2">', b'<row r="no number">')
    monkeypatch.setattr(grid, limit, most)
    with pytest.raises(InputError, match=f"more than the limit of {most} "):
        read_table(path)


@pytest.mark.parametrize("piece", [7, 100, 10**6])
def test_formatted_rows_below_the_table_are_not_read(save, monkeypatch, piece):
    path = save(Data=[HEADER, [1, 0.5], [], [2, 0.5]])
    empty = "".join(f'<row r="{row}"><c r="XFD{row}" s="0"/></row>' for row in range(5, 2000))
    edit_sheet(path, b"</sheetData>", f"{empty}</sheetData>".encode())
    monkeypatch.setattr(xlsx_sizes, "_PIECE_BYTES", piece)
    assert read_table(path, COLUMNS).frame.length.tolist() == [1, 2]


def test_rows_without_numbers_are_all_read(save):
    path = save(Data=[HEADER, [1, 0.5], [2, 0.5]])
    edit_sheet(path, b'<row r="3">', b"<row>")
    assert read_table(path, COLUMNS).frame.length.tolist() == [1, 2]
