import numpy as np
import pandas as pd
import pytest

from loftsman.errors import InputError
from loftsman.tables import Column, from_frame, grid, read_table
from loftsman.tables.conversion import as_numbers

SHIP = (Column("name", "text"), Column("length", unit="m"), Column("deadweight", unit="t"))
CLEAN = "name,length,deadweight\nAlfa,225.5,82000\nBravo,180,38500\n"
VALUES = {"name": ["Alfa", "Bravo"], "length": [225.5, 180], "deadweight": [82000, 38500]}


@pytest.fixture
def read(tmp_path):
    def read(content, columns=SHIP, **options):
        path = tmp_path / "ships.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns, **options)

    return read


SAME_AS_CLEAN = {
    "clean": CLEAN,
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no final line end": CLEAN.rstrip(),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "declared separator": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "spaces": CLEAN.replace(",", " , "),
    "decimal commas": "name;length;deadweight\nAlfa;225,5;82.000\nBravo;180;38\u202f500\n",
    "quoted decimal commas": 'name,length,deadweight\nAlfa,"225,5",82.000\nBravo,180,38.500\n',
    "thousands commas": CLEAN.replace("82000", '"82,000"').replace("38500", "38'500"),
    "title": "Fleet, as of May\n\n# draft\n" + CLEAN,
    "group names": ",Size,\n" + CLEAN,
    "margins": ",,,,\n,name,length,deadweight,\n,Alfa,225.5,82000,\n,,,,\n,Bravo,180,38500,\n",
    "separator after data only": CLEAN.replace("00\n", "00,\n"),
    "total": CLEAN + "Total,,120500\n",
    "total with more words": CLEAN + "Fleet total,405.5,120500\n",
    "total without a label": CLEAN + ",405.5,120500\n",
    "average and footnote": CLEAN + "Average,202.75,60250\n\nSource: yard list\n",
    "comment": CLEAN.replace("Bravo", "# sold, to be replaced\nBravo"),
    "joined files": CLEAN.replace("Bravo", "name,length,deadweight\nBravo"),
    "units row": CLEAN.replace("Alfa", ",[m],t\nAlfa"),
    "one dash": CLEAN.replace("Alfa", ",-,\nAlfa"),
    "total in Chinese": CLEAN + "合计,,120500\n",
    "row of dashes": CLEAN.replace("Alfa", ",-,-\nAlfa"),
}


@pytest.mark.parametrize("columns", [SHIP, ()], ids=["wanted", "unasked"])
@pytest.mark.parametrize("content", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_saved_forms_give_the_clean_values(read, content, columns):
    frame = read(content, columns).frame
    # A column that nobody asked for keeps its unit in its header.
    assert (
        frame.rename(columns=lambda name: name if columns else name.split(" [")[0]).to_dict("list") == VALUES
    )


@pytest.mark.parametrize(
    "header", ["Length (m)", "LENGTH [M]", '"length, m"', "length_m", "Length in m", "length / м", " Length "]
)
def test_header_spellings(read, header):
    table = read(CLEAN.replace("length", header))
    assert table.frame.to_dict("list") == VALUES
    assert table.notes == ()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("name,length,deadweight\n", "no rows of data"),
        ("1,2,3\n4,5,6\n", "Add a row of column names"),
        (CLEAN.replace("225.5", "225,5"), "row 2: .* has 4 cells, but the header has 3.*decimal point"),
        ("name,length,deadweight,note\nAlfa,225,5,82000,\nBravo,180,38500,\n", "row 2: .* 5 cells"),
        ("name,length,deadweight,\nAlfa,225,5,82000\n", "row 2: .* 4 cells"),
        (CLEAN + "Charlie,19", "row 4: .* has 2 cells"),
        (CLEAN + "Charl", "row 4: .* has 1 cell"),
        (CLEAN.replace("Alfa", '"Alfa'), "row 2: .* quote that is not closed"),
        (CLEAN.replace("38500\n", '"38500'), "row 3: .* quote that is not closed"),
        (CLEAN.replace("Alfa", '"').replace("Bravo", '"'), "row 2: .* quote that is not closed"),
        (CLEAN.replace("180", ""), "row 3, column 'length': is blank"),
        (CLEAN.replace("Alfa,225.5,82000", "Alfa,-,-"), "row 2, column 'length': '-' is not a number"),
        (CLEAN.replace("225.5,82000", "(5),(7)"), r"row 2, column 'length': '\(5\)' is not a number"),
        (CLEAN.replace("180", "1e999"), "'1e999' is not a number"),
        (CLEAN.replace("180", "14.05.2024"), "'14.05.2024' is not a number"),
        (CLEAN.replace("180", "180 kg"), "row 3, .*'kg' measures mass"),
        (CLEAN.replace("length", "length (cubits)"), "'cubits' is not known"),
        (CLEAN.replace("deadweight", "deadweight (tons)"), "metric, long or short ton"),
        (CLEAN.replace("length", "lenght"), "no column 'length'. The nearest header is 'lenght'"),
        ("name,Length (m),Length (ft),deadweight\nA,1,2,3\n", "columns B .* and C .* both stand for"),
        ("name,length (m),deadweight\n,ft,t\nA,1,2\n", "another unit, 'ft'"),
        ("name;length;deadweight\nA;225;82,000\n", "'82,000' may be 82000 or 82.0.*--decimal"),
        ("name\tlength\tdeadweight\nA\t225\t82.000\n", "'82.000' may be 82000 or 82.0"),
        ("name;length;deadweight\nA;13.3;1\nB;14,450;2\n", "'14,450' may be 14450 or 14.45"),
        ('name,length,deadweight,holds\nA,225.500,1,"1,2"\n', "'225.500' may be"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"PK\x03\x04cut short", "damaged"),
        (bytes(range(256)) * 4, "not a text file"),
        ("<html><table></table></html>", "not a table"),
    ],
)
def test_faults_are_named(read, content, message):
    with pytest.raises(InputError, match=f"ships.csv.*{message}"):
        read(content, decimal=None)


def test_points_in_a_comma_separated_file_are_decimals(read):
    table = read("name,length,deadweight\nAlfa,225.500,14.450\n")
    assert table.frame.iloc[0].tolist() == ["Alfa", 225.5, 14.45]
    assert table.notes == ()


@pytest.mark.parametrize(("decimal", "expected"), [(".", 82000), (",", 82)])
def test_decimal_option_settles_a_number(read, decimal, expected):
    assert read("name;length;deadweight\nA;225;82,000\n", decimal=decimal).frame.deadweight[0] == expected


def test_decimal_option_is_checked_against_the_file(read):
    with pytest.raises(InputError, match=r"'225\.5' is not a number with a decimal comma"):
        read(CLEAN, decimal=",")


@pytest.mark.parametrize("header", ["length", "Length, m"])
def test_one_column_with_decimal_commas(read, header):
    assert read(f"{header}\n225,5\n180,25\n", SHIP[1:2]).frame.to_dict("list") == {"length": [225.5, 180.25]}


@pytest.mark.parametrize(
    ("header", "cell", "unit", "expected"),
    [
        ("x (ft)", "100", "m", 30.48),
        ("x_mm", "1500", "m", 1.5),
        ("x (long tons)", "1000", "t", 1016.0469088),
        ("x (m/s)", "10", "kn", 19.438445),
        ("x (МВт)", "9.5", "kW", 9500),
        ("x (metric hp)", "1000", "kW", 735.49875),
        ("x (%)", "87.5", "-", 0.875),
        ("x (kg/m³)", "1025", "t/m3", 1.025),
        ("x (per day)", "2", "1/year", 730),
        ("x (months)", "6", "day", 182.5),
        ("x（wks）", "2", "day", 14),
        ("x (failures per month)", "2", "1/year", 24),
        ("x (p.a.)", "730", "1/day", 2),
        ("x", "87.5 %", "-", 0.875),
        ("x (m)", "10 ft", "m", 3.048),
    ],
)
def test_units_are_converted_with_a_note(read, header, cell, unit, expected):
    table = read(f"{header}\n{cell}\n", [Column("x", unit=unit)])
    assert table.frame.x[0] == pytest.approx(expected)
    assert "converted from" in table.notes[0]


def test_without_a_wanted_unit_numbers_stand_as_typed(read):
    assert read("Time (cycles)\n5\n", [Column("time")]).frame.time[0] == 5
    assert read("price\n$5\n$7.5\n", [Column("price")]).frame.price.tolist() == [5, 7.5]
    with pytest.raises(InputError, match="one unit throughout"):
        read("time\n5 h\n2 days\n", [Column("time")])
    with pytest.raises(InputError, match="'5k' is not a number"):
        read("price\n5k\n", [Column("price")])


def test_exact_names_win(read):
    columns = [Column("t"), Column("T"), Column("length", synonyms=("L",)), Column("beam", required=False)]
    table = read("T,t,L,Length,length_overall,margin_beam\n1,2,3,4,5,6\n", columns)
    assert table.frame.iloc[0].to_dict() == {
        "T": 1, "t": 2, "L": 3, "length": 4, "length_overall": 5, "margin_beam": 6
    }  # fmt: skip
    assert table.absent == ("beam",)
    assert table.extra == ("L", "length_overall", "margin_beam")
    assert "not from 'L'" in table.notes[0]


def test_a_misspelt_optional_column_is_noted(read):
    table = read("x,Sped (kn)\n1,14\n", [Column("x"), Column("speed", required=False)])
    assert "If it is 'speed'" in table.notes[0]


def test_choices_come_back_as_declared(read):
    columns = [
        Column("fuel", "choice", choices=("heavy_fuel", "LNG")),
        Column("failed", "choice", choices=(False, True)),
        Column("holds", "choice", choices=(5, 7)),
    ]
    frame = read("fuel,failed,holds\nHeavy Fuel.,yes,7.0\nlng,0,5\n", columns).frame
    assert frame.to_dict("list") == {"fuel": ["heavy_fuel", "LNG"], "failed": [True, False], "holds": [7, 5]}
    assert [dtype.kind for dtype in frame.dtypes] == ["O", "b", "i"]
    with pytest.raises(InputError, match=r"row 2, column 'fuel': 'lgn' .* Did you mean 'LNG'\?$"):
        read("fuel,failed,holds\nlgn,1,5\n", columns)


def test_rows_that_only_look_like_totals_are_kept(read):
    columns = [Column("kind", "choice", choices=("part", "total")), Column("x")]
    assert read("kind,x\npart,1\ntotal,1\n", columns).frame.x.tolist() == [1, 1]
    assert len(read(CLEAN + "Total Spirit,100,5000\n#7,90,4000\n").frame) == 4
    table = read("a,b\n1,10\n2,20\n3,30\n6,60\n", ())
    assert len(table.frame) == 4
    assert "equals the sum" in table.notes[0]


def test_integers_and_blanks(read):
    columns = [Column("n", "integer"), Column("x", allow_blank=True), Column("s", "text", allow_blank=True)]
    frame = read("n,x,s\n2.0,n/a,\n−3,1e3,NA\n", columns).frame
    assert frame.n.tolist() == [2, -3]
    assert frame.n.dtype == np.int64
    np.testing.assert_array_equal(frame.x, [np.nan, 1000])
    assert frame.s.tolist() == [None, "NA"]
    with pytest.raises(InputError, match="not a whole number"):
        read("n,x,s\n2.5,1,a\n", columns)


def test_none_is_no_blank_unless_a_blank_is_zero(read):
    with pytest.raises(InputError, match="row 2, column 'cranes': 'None' may mean 0 or not known"):
        read("cranes\nNone\n4\n", [Column("cranes", allow_blank=True)])
    frame = read("cranes\nNone\n4\n", [Column("cranes", allow_blank=True, blank_is_zero=True)]).frame
    np.testing.assert_array_equal(frame.cranes, [np.nan, 4])


def test_working_days_are_not_taken_for_days(read):
    with pytest.raises(InputError, match="'working days' is ambiguous"):
        read("lead (working days)\n10\n", [Column("lead", unit="day")])


def test_a_catalogue_is_not_told_of_options_that_it_lacks(read):
    with pytest.raises(InputError, match=r"Write it as 82000 or as 82,0000\.$"):
        read("name;length;deadweight\nA;225;82,000\n")


@pytest.mark.parametrize(
    ("content", "decimal", "first"),
    [("x,y\n1.250,1\nn/a,2\n", None, 1.25), ("x;y\n1.250;1\nn/a;2\n", ",", 1250)],
)
def test_a_column_wanted_later_is_read_by_the_same_rules(read, content, decimal, first):
    table = read(content, (), decimal=decimal)
    np.testing.assert_array_equal(as_numbers(table, "x", list(table.frame.x), "", []), [first, np.nan])


def test_other_columns_lose_nothing(read):
    frame = read("code;doubt;mixed;n;n;;long\n007;1,234;5;1;2;x;12345678901234567\n", ()).frame
    assert frame.iloc[0].to_dict() == {
        "code": "007", "doubt": "1,234", "mixed": 5, "n": 1, "n (2)": 2, "column F": "x",
        "long": "12345678901234567",
    }  # fmt: skip


def test_remarks_may_be_left_off(read):
    table = read("name,length,deadweight,note\nAlfa,225.5,82000\nBravo,180,38500,sold\n")
    assert table.frame.note.tolist() == [None, "sold"]


def test_where_uses_the_rows_and_headers_of_the_file(read):
    table = read('Fleet\n\nname,Length (m),deadweight\n"Alfa\nII",1,2\n\nBravo,3,4\n')
    assert table.where(1, "length").endswith("ships.csv, row 7, column 'Length (m)'")
    assert table.where(0).endswith("ships.csv, row 4")


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="limit of 2,000 columns"):
        read("a," * 2001 + "\n1\n")
    monkeypatch.setattr(grid, "MOST_ROWS", 10)
    with pytest.raises(InputError, match="limit of 10 rows"):
        read("a\n" + "1\n" * 300)
    assert read(CLEAN + ",,\n" * 300).frame.to_dict("list") == VALUES


def test_a_callers_limit_counts_rows_of_data_and_spares_reading_the_rest(read):
    assert len(read(CLEAN + "Total,,120500\n", most_rows=2).frame) == 2
    for content in (CLEAN, CLEAN + "Charlie,1,1\n" * 300 + '"never closed'):
        with pytest.raises(InputError, match="limit of 1 rows"):
            read(content, most_rows=1)


def test_a_fence_round_one_column_is_set_aside(read):
    assert read("```csv\nlength\n5\n6\n```\n", SHIP[1:2]).frame.length.tolist() == [5, 6]


def test_frames_get_the_same_checks():
    frame = pd.DataFrame(
        {"Name": ["A", "B"], "Length (ft)": [100, 10], "deadweight": ["1.500", 2]}, index=[7, 3]
    )
    table = from_frame(frame.assign(code=["1", "2"]), SHIP)
    assert table.frame.to_dict("list") == {
        "name": ["A", "B"], "length": [30.48, 3.048], "deadweight": [1.5, 2], "code": ["1", "2"]
    }  # fmt: skip
    assert table.frame.index.tolist() == [0, 1]
    for bad in (np.nan, np.inf, True, pd.Timestamp("2024-05-14")):
        with pytest.raises(InputError, match="fleet, row 2, column 'deadweight'"):
            from_frame(frame.assign(deadweight=[1, bad]), SHIP, source="fleet")
