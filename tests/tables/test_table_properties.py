"""What holds for every table. The expected values are the ones that were written."""

import io
import math
import zipfile
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loftsman.errors import InputError
from loftsman.tables import Column, parse_number, read_table, write_table
from loftsman.tables.dates import read_dates
from loftsman.tables.matrix import find_matrix, read_grid

SHIP = (Column("name", "text"), Column("length", unit="m", allow_blank=True), Column("holds", "integer"))
# The reader trims a cell, and refuses one whose commas and line breaks make it look like two rows.
NAMES = st.text("aZя港7 ,;|\t\n\"'=+-@#.%()", min_size=1, max_size=8).filter(
    lambda name: name == name.strip() and not {",", "\n"} <= set(name)
)
LENGTHS = st.floats(-1e300, 1e300) | st.integers(0, 10**6).map(lambda whole: whole / 1000) | st.just(math.nan)
SHIPS = st.lists(st.tuples(NAMES, LENGTHS, st.integers(-(10**12), 10**12)), min_size=1, max_size=5)
PIECES = st.sampled_from(
    [
        *"\n\n\n,,,;;\t|\"'#-.=% ()[]\r\0\xa0",
        *("name,length,holds\n", "name", "length", "holds", "sep=;\n", "Total", "Average", "none", "n/a"),
        *(
            "1",
            "0",
            "2,5",
            "1.234",
            "1,234",
            "1e308",
            "9" * 30,
            "²",
            "٣",
            "ft",
            "1/0",
            "1-2",
            "<1",
            "港",
            "é",
        ),
        *("2024-02-30", "03/04/24", "12:61", "45000", "Mar", "\ufeff"),
    ]
)
TEXTS = st.lists(PIECES, max_size=30).map("".join)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "gbk"])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("tables")


@pytest.mark.parametrize(("suffix", "tolerance", "examples"), [("csv", 0, 100), ("xlsx", 1e-15, 20)])
def test_what_is_written_is_read_back(folder, suffix, tolerance, examples):
    @settings(max_examples=examples)
    @given(SHIPS)
    def round_trip(ships):
        frame = pd.DataFrame(ships, columns=[column.name for column in SHIP])
        write_table(frame, folder / f"ships.{suffix}")
        back = read_table(folder / f"ships.{suffix}", SHIP).frame
        assert (list(back.name), list(back.holds)) == (list(frame.name), list(frame.holds))
        assert list(back.length) == pytest.approx(list(frame.length), rel=tolerance, abs=0, nan_ok=True)

    round_trip()


@settings(max_examples=60)
@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\xa0")]),
    st.sampled_from(",;\t"),
    ENCODINGS.filter(lambda name: name != "gbk"),
)
def test_numbers_of_any_country_are_read_right_or_asked_about(folder, wholes, places, marks, gap, encoding):
    lengths = [whole / 10**places for whole in wholes]
    # Without decimals, 1.234 between commas is by rule a decimal number.
    places = places or 2 * (marks == (",", ".") and gap == ",")
    cells = [f"{length:,.{places}f}".translate({46: marks[0], 44: marks[1]}) for length in lengths]
    path = folder / "lengths.csv"
    path.write_text(f"name{gap}length\n" + "".join(f'A{gap}"{cell}"\n' for cell in cells), encoding)
    assert list(read_table(path, SHIP[:2], decimal=marks[0]).frame.length) == lengths
    try:
        assert list(read_table(path, SHIP[:2], decimal=None).frame.length) == lengths
    except InputError as error:
        assert "--decimal" in str(error)


def assert_table_or_own_error(path, data):
    path.write_bytes(data)
    for columns in ((), SHIP):
        try:
            table = read_table(path, columns, encoding=None)
        except InputError as error:
            assert str(error).startswith(str(path)) and "\n" not in str(error)
        else:
            assert len(table.frame) == len(table.row_numbers) > 0
    with suppress(InputError):
        matrix = find_matrix(read_grid(path, ()))
        assert matrix is None or (matrix.amounts >= 0).all()


@settings(max_examples=150)
@given(st.binary(max_size=40) | st.builds(str.encode, TEXTS, ENCODINGS, st.just("replace")))
def test_any_bytes_give_a_table_or_our_own_error(folder, data):
    assert_table_or_own_error(folder / "any.csv", data)
    assert_table_or_own_error(folder / "any.csv", b"name,length,holds\nA,1," + data)


@pytest.fixture(scope="module")
def members(folder):
    write_table(pd.DataFrame({"name": ["A", "B"], "length": [1.5, 2], "holds": 5}), folder / "sound.xlsx")
    with zipfile.ZipFile(folder / "sound.xlsx") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@settings(max_examples=25)
@given(st.integers(0, 1000), st.integers(0, 5), st.sampled_from([b"", b"9", b"nan", b"e999", b"<", b"\xff"]))
def test_a_damaged_sheet_gives_a_table_or_our_own_error(folder, members, at, lost, put):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content[:at] + put + content[at + lost :] if "sheet1" in name else content)
    assert_table_or_own_error(folder / "any.xlsx", data.getvalue())


@settings(max_examples=100)
@given(st.lists(PIECES, max_size=5).map("".join) | st.text("0123456789.,-/: eT", max_size=16))
def test_any_text_is_a_number_a_date_or_our_own_error(text):
    with suppress(InputError):
        assert math.isfinite(parse_number(text, "m"))
    with suppress(InputError):
        (date,) = read_dates([text], None, str, [])
        assert date is None or 1950 <= date.year <= 2200
