"""Guessing the code page of text that is not Unicode."""

import re
from collections.abc import Iterator

from loftsman.tables.table import quoted

SAMPLE_BYTES = 65_536

_HIGH_LETTER = rb"[\xa8\xb8\xc0-\xff]"
_CYRILLIC_WORD = re.compile(rb"(?<![A-Za-z\x80-\x9f])" + _HIGH_LETTER + rb"+(?![A-Za-z\x80-\x9f])")
_ACCENTED_WORD = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")
_HIGH_RUN = re.compile(r"[^\x00-\x7f\xa0]{2,}")
_SIGNS_OF_PROSE = re.compile(
    r"[кМГ](?:Вт|Па|Н)|°С|(?<!\w)[«“„‘]|№(?![^\W\d])|[»“”’…](?!\w)|[–—]|(?<=\w)’(?=\w)"
)
_FOREIGN_WORD = re.compile(r"[^\W\d_]{0,20}[^\x00-\x7f\xa0]{1,20}[^\W\d_]{0,20}")
# What the text of some other code page turns into: signs inside words, or words with their case inverted.
_GARBLED = re.compile(
    r"[A-Za-z][³¹¿¶¼¾£¥§©ª¯ˆ˜‚†‡‰‹›™Ÿ][a-z]|\b[а-я][А-Я]{3}|[°±·¶\xad]{2}|[ЂЃѓЉЊЌЋЏђљњќћџ¤¦¬]|ƒ.ƒ"
)
# Any pair of bytes is some rare character, so a page is offered only if the text is in its everyday ones.
_EAST_ASIAN = (
    ("gbk", "Chinese", re.compile(rb"(?:[\0-\x7f]|[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])*+")),
    ("cp932", "Japanese", re.compile(rb"(?:[\0-\x7f\xa1-\xdf]|[\x81-\x83\x87-\x98][\x40-\xfc])*+")),
    ("cp949", "Korean", re.compile(rb"(?:[\0-\x7f]|[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe])*+")),
    ("big5", "traditional Chinese", re.compile(rb"(?:[\0-\x7f]|[\xa1-\xc6][\x40-\x7e\xa1-\xfe])*+")),
)
# These are offered if the text reads as words in them.
_SINGLE_BYTE = (
    ("cp1250", "Central European", "A-Za-zÀ-ž"),
    ("mac_roman", "Macintosh", "A-Za-zÀ-ÿ"),
    ("cp850", "DOS", "A-Za-zÀ-ÿ"),
    ("cp866", "DOS Russian", "А-яЁё"),
    ("koi8_r", "Russian", "А-яЁё"),
    ("cp1253", "Greek", "Ά-ώ"),
)
_LINES_TRIED, _MOSTLY = 20, 0.7


def usual_page(data: bytes, start: int) -> str | None:
    """Windows-1252 or Windows-1251, unless the text from `start` on makes no sense in either."""
    sample = data[start : start + SAMPLE_BYTES]
    # Statistical detectors are unreliable on a few names among numbers. Whole words of high bytes are
    # Cyrillic, while Western accents stand next to ASCII letters.
    cyrillic = sum(len(word) for word in _CYRILLIC_WORD.findall(sample) if word not in b"\xd7\xd8\xe0\xf7")
    page = "windows-1251" if cyrillic > len(_ACCENTED_WORD.findall(sample)) else "windows-1252"
    text = data.decode(page, "replace")
    nearby = text[start : start + SAMPLE_BYTES]
    return None if "\ufffd" in text or _GARBLED.search(nearby) or _is_east_asian(data, nearby) else page


def foreign_word(text: str) -> str:
    """The first word that is not ASCII, by which a user can tell whether the page is right."""
    found = _FOREIGN_WORD.search(text)
    return found[0] if found else ""


def likely_pages(data: bytes) -> list[str]:
    """Each with a word as it reads there, since a user knows their language better than its code page."""
    lines = [line for line in data[:SAMPLE_BYTES].splitlines() if not line.isascii()][:_LINES_TRIED]
    pages = [*_single_byte_pages(lines), *_east_asian_pages(lines)]
    return [
        f"{page} ({language}: {quoted(foreign_word(lines[0].decode(page, 'replace')))})"
        for page, language in pages
    ]


def _is_word(text: str) -> bool:
    return text.isalpha() and (text[1:].islower() or text.isupper())


def _is_east_asian(data: bytes, as_read: str) -> bool:
    """Pairs of bytes that read as signs among letters, or as words with capitals anywhere."""
    words = _HIGH_RUN.findall(_SIGNS_OF_PROSE.sub(" ", as_read))
    odd = sum(not _is_word(word) for word in words)
    if 2 * odd <= len(words):
        return False
    return any("\ufffd" not in data.decode(page, "replace") for page, _, _ in _EAST_ASIAN)


def _east_asian_pages(lines: list[bytes]) -> Iterator[tuple[str, str]]:
    if not any(re.search(rb"[\x80-\xff].?[\x80-\xff]", line) for line in lines):
        return
    for page, language, everyday in _EAST_ASIAN:
        if sum(bool(everyday.fullmatch(line)) for line in lines) >= _MOSTLY * len(lines):
            yield page, language


def _single_byte_pages(lines: list[bytes]) -> Iterator[tuple[str, str]]:
    for page, language, letters in _SINGLE_BYTE:
        words = _FOREIGN_WORD.findall(b" ".join(lines).decode(page, "replace"))
        # In the Latin script, accents are the lesser part of a word.
        sound = [
            word
            for word in words
            if _is_word(word)
            and re.fullmatch(f"[{letters}]+", word)
            and (not letters.startswith("A-Z") or 2 * sum(map(str.isascii, word)) >= len(word))
        ]
        if sound and len(sound) >= _MOSTLY * len(words):
            yield page, language
