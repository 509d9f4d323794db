import pytest

from loftsman.errors import InputError
from loftsman.tables import Column, parse_number, read_table, read_text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[("name\nВолга 1\n", name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")],
        ("name\nВолга\n", "utf-32"),
        ("name\n«Капитан Белов» № 5\n", "cp1251"),
        ("length (м)\n5\n", "cp1251"),
        ("name\nCôte d’Azur à Ålesund\n", "cp1252"),
        ("part\nØ 20 × 3 m³\n", "cp1252"),
    ],
)
def test_encodings_are_recognised(tmp_path, text, encoding):
    path = tmp_path / "a.txt"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_text(path) == text


def test_a_guessed_code_page_is_noted(tmp_path):
    path = tmp_path / "a.csv"
    path.write_bytes("name\nВолга\n".encode("cp1251"))
    assert "windows-1251. If 'Волга' looks wrong" in read_table(path).notes[0]
    assert read_table(path, encoding="cp1251").notes == ()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("Волга\n".encode() + b"caf\xe9\n", {}, "line 2: is not UTF-8"),
        ("Волга\n".encode("koi8-r"), {}, "as UTF-8"),
        (b"name,price\nHoist rope\0,100\n", {}, "line 2: has a NUL"),
        (b"a" * 11, {"limit": 10}, "limit of 10 bytes"),
    ],
)
def test_text_that_cannot_be_read(tmp_path, data, options, message):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "a.txt", **options)


@pytest.mark.parametrize(("name", "message"), [("utf-8", "line 2: is not utf-8"), ("klingon", "not a known")])
def test_a_wrong_encoding_option(tmp_path, name, message):
    (tmp_path / "a.csv").write_bytes(b"a\ncaf\xe9\n")
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "a.csv", encoding=name)


def test_paths_that_are_not_files(tmp_path):
    (tmp_path / "ships.csv").touch()
    with pytest.raises(InputError, match=r"no such file\. Did you mean 'ships\.csv'"):
        read_table(tmp_path / "ship.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("14,45", "", 14.45),
        ("14.450", "", 14.45),
        ("0,875", "", 0.875),
        ("82 000", "", 82000),
        ("82_000", "", 82000),
        ("1,234,567.5", "", 1234567.5),
        ("−1,5e3", "", -1500),
        ("２２５．５", "", 225.5),
        (".5", "", 0.5),
        ("47 ft", "m", 14.3256),
        ("14.5уз", "kn", 14.5),
        ("15%", "-", 0.15),
    ],
)
def test_typed_numbers(text, unit, expected):
    assert parse_number(text, unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("82,000", "", "Write 82000 or 82.0"),
        ("15%", "", "Write 15 or 0.15"),
        ("9000 hp", "kW", "metric or imperial"),
        ("5 t", "m", "measures mass"),
        *[(text, "", "not a number") for text in ("", "nan", "inf", "1e999", "1.234,5", "1 2", "82k", "5-7")],
    ],
)
def test_typed_values_that_are_refused(text, unit, message):
    with pytest.raises(InputError, match=message):
        parse_number(text, unit)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("펌프,모터,감속기", "cp949"),
        ("水泵,电机,减速器", "gbk"),
        ("起重机,钢丝绳", "gbk"),
        ("ポンプ,電動機", "cp932"),
        ("电机", "gbk"),
        ("ポンプ", "cp932"),
        ("크레인", "cp949"),
        ("起重機,電機", "big5"),
        ("Łożysko,dźwig", "cp1250"),
        ("Kühler,Côte", "mac_roman"),
        ("Насос,Канат", "cp866"),
    ],
)
def test_other_code_pages_are_refused_and_the_right_one_is_offered(tmp_path, names, encoding):
    path, first = tmp_path / "t.csv", names.split(",")[0]
    path.write_bytes("\n".join(["item", *names.split(",")]).encode(encoding))
    with pytest.raises(InputError, match=rf"--encoding, perhaps .*{encoding} \([\w ]+: '{first}'\)"):
        read_table(path, encoding=None)
    assert read_table(path, encoding=encoding).frame.item.tolist() == names.split(",")


@pytest.mark.parametrize("text", ["N, кВт;t, °С", "«Нева»;ВОЛГА-ДОН", "Кран №1;кН"])
def test_russian_units_and_quotes_are_no_sign_of_them(tmp_path, text):
    (tmp_path / "t.csv").write_bytes(text.encode("cp1251"))
    assert read_text(tmp_path / "t.csv") == text


@pytest.mark.parametrize("name", ["Câble\xa0A", "Ca\u0302ble A", "Câble A\u200b"])
def test_names_that_look_alike_are_alike(write, name):
    path = write("t.csv", f"item,price\n{name},1\n")
    assert read_table(path, [Column("item", "text")]).frame.item.tolist() == ["Câble A"]


@pytest.mark.parametrize("header", ["cb [-]", "Cb [-]", "CB (-)"])
def test_a_share_is_converted_to_per_cent_in_any_spelling(write, header):
    path = write("t.csv", f"name,{header}\nA,0.8\n")
    assert read_table(path, [Column("cb", unit="%")]).frame.cb.tolist() == pytest.approx([80])


def test_text_files_are_not_told_of_an_option_that_only_tables_have(tmp_path):
    path, notes = tmp_path / "study.toml", []
    path.write_bytes("# Волга\n".encode("cp1251"))
    read_text(path, notes=notes)
    assert notes[0].endswith("If 'Волга' looks wrong, save the file as UTF-8.")
    path.write_bytes("# Волга\n".encode("koi8-r"))
    with pytest.raises(InputError, match=r"Save the file as UTF-8\.$"):
        read_text(path)


def test_what_notepad_and_wordpad_make_of_a_text_file(tmp_path):
    (tmp_path / "study.toml.txt").write_bytes(b"{\\rtf1 x = 1}")
    with pytest.raises(InputError, match="whose ending Windows may hide"):
        read_text(tmp_path / "study.toml")
    with pytest.raises(InputError, match="office document"):
        read_text(tmp_path / "study.toml.txt")
