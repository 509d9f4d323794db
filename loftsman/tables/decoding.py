"""From a user's file to text."""

import codecs
import re
from pathlib import Path

from loftsman.errors import InputError, suggestion
from loftsman.tables.code_pages import SAMPLE_BYTES, foreign_word, likely_pages, usual_page
from loftsman.tables.grid import MEGABYTE, MOST_FILE_BYTES
from loftsman.tables.table import Reading, quoted

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
ZIP_SIGNATURE, OLD_OFFICE_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_text(path: str | Path, *, limit: int = MOST_FILE_BYTES, notes: list[str] | None = None) -> str:
    """Any user's text that is not a table, with "\\n" for every line ending."""
    data = read_bytes(path, limit)
    if data.startswith((b"{\\rtf", ZIP_SIGNATURE, OLD_OFFICE_SIGNATURE)):
        raise InputError(f"{path}: is an office document or an archive. Save it as plain text, in UTF-8.")
    text, guesses = decode(data, str(path), {})
    if notes is not None:
        notes += guesses
    return text


def read_bytes(path: str | Path, limit: int) -> bytes:
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(f"{path}: is a folder. Give the name of a file.")
        with file.open("rb") as stream:
            # A pipe has no size, so the read is bounded as well.
            data = None if file.stat().st_size > limit else stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. {_nearest_file(file)}") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror or error}). "
            "Check the path and its permissions, and close the file if another program has it open."
        ) from error
    if data is None or len(data) > limit:
        size = f"{limit / MEGABYTE:g} MB" if limit >= MEGABYTE else f"{limit:,} bytes"
        raise InputError(f"{path}: is larger than the limit of {size}. Remove what is not needed.")
    return data


def _nearest_file(file: Path) -> str:
    try:
        if file.with_name(f"{file.name}.txt").is_file():
            return f"There is {file.name}.txt, whose ending Windows may hide. Rename it, or name it in full."
        hint = suggestion(file.name, [other.name for other in file.parent.glob(f"*{file.suffix}")])
    except (OSError, ValueError):
        hint = ""
    return hint if hint.startswith("Did you mean") else "Check the path."


def decode(data: bytes, source: str, options: Reading) -> tuple[str, list[str]]:
    """The text, and a note if its code page had to be guessed."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or options.get("encoding") or _unmarked_utf16(data)
    notes: list[str] = []
    if known:
        text = _decode_as(data, source, known, "encoding" in options and not marked)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            _refuse_binary(data.decode("latin-1"), source)
            text, notes = _decode_code_page(data, source, error.start, "encoding" in options)
    # Joined files carry marks in the middle, and old programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _refuse_binary(text, source)
    return text, notes


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) // 20, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _as_utf8(has_option: bool) -> str:
    return "the file as UTF-8" + (", or give its encoding with --encoding" if has_option else "")


def _decode_as(data: bytes, source: str, encoding: str, has_option: bool) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{source}, line {line}: is not {encoding} text. Save {_as_utf8(has_option)}."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{source}: --encoding {quoted(encoding)} is not a known encoding. "
            "Usual ones are utf-8, utf-16, windows-1252 and windows-1251."
        ) from None


def _refuse_binary(text: str, source: str) -> None:
    sample = text[:SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > 8 + len(sample) // 20:
        raise InputError(f"{source}: is not a text file, or is damaged. Save it again as UTF-8 text.")
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(
            f"{source}, line {line}: has a NUL character, so it is padded, damaged or not a text file. "
            "Remove the NULs, or export it again as UTF-8 text."
        )


def _decode_code_page(data: bytes, source: str, first_fault: int, has_option: bool) -> tuple[str, list[str]]:
    line_start = data.rfind(b"\n", 0, first_fault) + 1
    start = max(line_start, first_fault - 100)
    line = data.count(b"\n", 0, first_fault) + 1
    where = f"{source}, line {line}"
    as_utf8 = data[start : start + SAMPLE_BYTES].decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    valid = sum(character > "\x7f" for character in as_utf8) - faults
    # A legacy word can begin with bytes that happen to be UTF-8, so only whole earlier lines are proof.
    if valid > faults or not data[:line_start].isascii():
        raise InputError(
            f"{where}: is not UTF-8, though other parts of the file are. "
            f"Retype that line and save {_as_utf8(has_option)}."
        )
    if (page := usual_page(data, start)) is None:
        likely = " or ".join(likely_pages(data[line_start:])) if has_option else ""
        raise InputError(
            f"{where}: the text is not UTF-8, Windows-1252 or Windows-1251. "
            f"Save {_as_utf8(has_option)}{likely and f', perhaps {likely}'}."
        )
    text = data.decode(page)
    if not (word := foreign_word(text[start : start + SAMPLE_BYTES])):
        return text, []
    return text, [
        f"{source}: is not UTF-8 and was read as {page}. "
        f"If {quoted(word)} looks wrong, save {_as_utf8(has_option)}."
    ]
