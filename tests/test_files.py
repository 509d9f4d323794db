import json
from pathlib import Path

import pytest

from loftsman.errors import InputError
from loftsman.files import atomic_path, write_text


@pytest.fixture
def held_open(monkeypatch):
    """What Windows does with a file that another program has open, for so many attempts."""

    def hold(attempts):
        replace, refusals = Path.replace, iter(range(attempts))

        def refusing(source, target):
            if next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", refusing)
        monkeypatch.setattr("time.sleep", lambda seconds: None)

    return hold


def test_a_failed_write_leaves_the_old_file_and_nothing_else(write):
    path = write("мой итог.txt", "old")
    with pytest.raises(InputError, match="No space left"), atomic_path(path) as temporary:
        temporary.write_bytes(b"half")
        raise OSError(28, "No space left on device")
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == b"old"


def test_a_file_that_is_open_for_a_moment_is_replaced(write, held_open):
    path = write("summary.json", "old")
    held_open(2)
    write_text(path, "новое\n")
    assert path.read_bytes() == "новое\n".encode()


def test_a_file_that_stays_open_is_named(write, held_open):
    path = write("front.csv", "old")
    held_open(100)
    with pytest.raises(InputError, match=r"front\.csv: cannot be written .* close the file"):
        write_text(path, "new")
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == b"old"


@pytest.mark.parametrize("name", [".", ".."])
def test_a_folder_is_no_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="is a folder"):
        write_text(Path(name), "")


def test_a_file_name_in_another_encoding_survives_in_json(tmp_path):
    name = "судно".encode("cp1251").decode("utf-8", "surrogateescape")
    write_text(tmp_path / "summary.json", json.dumps(name, ensure_ascii=False))
    assert json.loads((tmp_path / "summary.json").read_bytes().decode("utf-8")) == name
