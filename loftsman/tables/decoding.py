"""From a user's file to text."""

import codecs
import re
from pathlib import Path

from loftsman.errors import InputError, suggestion
from loftsman.tables.grid import MEGABYTE, MOST_FILE_BYTES
from loftsman.tables.table import quoted

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_SIZE = 65_536
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_HIGH_LETTER = rb"[\xa8\xb8\xc0-\xff]"
_CYRILLIC_WORD = re.compile(rb"(?<![A-Za-z\x80-\x9f])" + _HIGH_LETTER + rb"+(?![A-Za-z\x80-\x9f])")
_ACCENTED_WORD = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")
_HIGH_RUN = re.compile(r"[^\x00-\x7f\xa0]{2,}")
_SIGNS_OF_PROSE = re.compile(r"[кМГ](?:Вт|Па|Н)|°С|[«»“”„‘’…–—№]")
_NON_ASCII_WORD = re.compile(r"[^\W\d_]{0,20}[^\x00-\x7f\xa0]+[^\W\d_]{0,20}")
# What the text of some other code page turns into: signs inside words, or words with their case inverted.
_GARBLED = re.compile(
    r"[A-Za-z][³¹¿¶¼¾£¥§©ª¯ˆ˜‚ƒ†‡‰‹›][a-z]|\b[а-я][А-Я]{3}|[°±·¶\xad]{2}|[ЂЃѓЉЊЌЋЏђљњќћџ¤¦¬]"
)


def read_text(
    path: str | Path,
    *,
    encoding: str | None = None,
    limit: int = MOST_FILE_BYTES,
    notes: list[str] | None = None,
) -> str:
    """Any user's text that is not a table, with "\\n" for every line ending. --encoding is not for these."""
    data = read_bytes(path, limit)
    if data.startswith((b"{\\rtf", b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: is an office document or an archive. Save it as plain text, in UTF-8.")
    try:
        text, guesses = decode(data, str(path), encoding)
    except InputError as error:
        raise InputError(re.sub(r", or give its encoding.*", ".", str(error))) from None
    if notes is not None:
        notes += (re.sub(r"give the encoding with.*", "save the file as UTF-8.", note) for note in guesses)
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


def decode(data: bytes, source: str, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a note if its code page had to be guessed."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    notes: list[str] = []
    if known:
        text = _decode_as(data, source, known)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            _refuse_binary(data.decode("latin-1"), source)
            text, notes = _decode_code_page(data, source, error.start)
    # Joined files carry marks in the middle, and old programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    _refuse_binary(text, source)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE_SIZE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) // 20, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, source: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{source}, line {line}: is not {encoding} text. "
            "Save the file again as UTF-8, or give its encoding with --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{source}: --encoding {quoted(encoding)} is not a known encoding. "
            "Usual ones are utf-8, utf-16, windows-1252 and windows-1251."
        ) from None


def _refuse_binary(text: str, source: str) -> None:
    sample = text[:_SAMPLE_SIZE]
    if "\0" in text or len(_CONTROL.findall(sample)) > 8 + len(sample) // 20:
        raise InputError(f"{source}: is not a text file, or is damaged. Save it again as UTF-8 text.")


def _decode_code_page(data: bytes, source: str, first_fault: int) -> tuple[str, list[str]]:
    start = max(0, first_fault - 100)
    sample = data[start : start + _SAMPLE_SIZE]
    line = data.count(b"\n", 0, first_fault) + 1
    as_utf8 = sample.decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    valid = sum(character > "\x7f" for character in as_utf8) - faults
    # A legacy word can begin with bytes that happen to be UTF-8, so only whole earlier lines are proof.
    earlier_lines = data[: data.rfind(b"\n", 0, first_fault) + 1]
    if valid > faults or not earlier_lines.isascii():
        raise InputError(
            f"{source}, line {line}: is not UTF-8, though other parts of the file are. "
            "Retype that line and save the file as UTF-8, or give its encoding with --encoding."
        )

    # Statistical detectors are unreliable on a few names among numbers. Whole words of high bytes are
    # Cyrillic, while Western accents stand next to ASCII letters.
    cyrillic = sum(len(word) for word in _CYRILLIC_WORD.findall(sample) if word not in b"\xd7\xd8\xe0\xf7")
    encoding = "windows-1251" if cyrillic > len(_ACCENTED_WORD.findall(sample)) else "windows-1252"
    text = data.decode(encoding, "replace")
    nearby = text[start : start + _SAMPLE_SIZE]
    if "\ufffd" in text or _GARBLED.search(nearby) or _is_east_asian(data, nearby):
        raise InputError(
            f"{source}, line {line}: the text is not UTF-8, Windows-1252 or Windows-1251. "
            f"Save the file as UTF-8, or give its encoding with --encoding{_likely_encoding(sample)}."
        )
    word = _NON_ASCII_WORD.search(nearby)
    if word is None:
        return text, []
    return text, [
        f"{source}: is not UTF-8 and was read as {encoding}. "
        f"If {quoted(word[0])} looks wrong, give the encoding with --encoding."
    ]


def _is_east_asian(data: bytes, as_read: str) -> bool:
    """Pairs of bytes that read as signs among letters, or as words with capitals anywhere."""
    words = _HIGH_RUN.findall(_SIGNS_OF_PROSE.sub(" ", as_read))
    odd = sum(not (word.isalpha() and (word[1:].islower() or word.isupper())) for word in words)
    if 2 * odd <= len(words):
        return False
    return any("\ufffd" not in data.decode(page, "replace") for page in ("gbk", "cp949", "cp932"))


def _likely_encoding(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    return f" (perhaps {best.encoding})" if best else ""
