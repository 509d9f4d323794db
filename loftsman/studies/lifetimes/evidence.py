"""What a table says about each item, whichever kind of table it is."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

import pandas as pd

from loftsman.errors import InputError
from loftsman.knowledge.phrases import listed
from loftsman.models.reliability.weibull import Records
from loftsman.tables.table import quoted

MOST_ITEMS = 5_000
_MOST_COMPARED = 300
# The item of a table that names none.
WHOLE = "all"
SET_ASIDE_COLUMNS = ["row", "reason", "cells"]


@dataclass(frozen=True)
class ItemEvidence:
    """`records` are the lives of known age. `failures` and `exposure` also count spells of unknown age."""

    name: str
    records: Records
    failures: int
    exposure: float
    per_machine: int | None = None
    # Whether units were watched from new, so that their failures so far need not be the steady flow.
    from_new: bool = True
    why_no_lives: str = ""


@dataclass
class Evidence:
    """`notes` say what was read and assumed. `cautions` say why a figure may be wrong."""

    source: str
    time_unit: str
    items: list[ItemEvidence] = field(default_factory=list)
    lives: pd.DataFrame = field(default_factory=pd.DataFrame)
    set_aside: list[tuple[int, str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)  # by header


@lru_cache(maxsize=1024)
def folded(text: str | None) -> str:
    """A name without its case, its spacing and the zeros that SAP puts before a number.

    >>> folded("Hoist_Rope"), folded("000123"), folded("STS-01") == folded("sts 01")
    ('hoist rope', '123', True)
    """
    plain = unicodedata.normalize("NFKC", text or "").casefold().rstrip(". ")
    plain = " ".join(re.sub(r"[_–-]", " ", plain).split())
    return plain.lstrip("0") or "0" if plain.isdigit() else plain


def one_spelling(texts: Iterable[str | None]) -> list[str]:
    """Each name in its commonest spelling, and "" for a blank."""
    given = [text or "" for text in texts]
    counts = Counter(given)
    usual = {folded(text): text for text in sorted(counts, key=lambda text: (counts[text], text))} | {"": ""}
    spelt = {text: usual[folded(text)] for text in counts}
    return [spelt[text] for text in given]


def alike(role: str, names: Iterable[str]) -> list[str]:
    """A caution, if two names may be one. Names with different numbers in them are never alike."""
    groups: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    pairs = []
    for name in sorted(set(names)):
        letters = re.sub(r"[\W\d_]", "", folded(name))
        group = groups[tuple(digits.lstrip("0") for digits in re.findall(r"\d+", name))]
        # Machines are told apart by one letter, as in Crane A and Crane B.
        is_compared = role == "item" and len(group) < _MOST_COMPARED
        near = (
            [letters]
            if letters in group
            else difflib.get_close_matches(letters, group if is_compared else (), 1, 0.92)
        )
        pairs += [f"{quoted(group[each])} and {quoted(name)}" for each in near]
        group[letters] = name
    if not pairs:
        return []
    return [
        f"These {role}s are kept apart: {listed(pairs)}. If they are one, the figures are wrong: spell them "
        "alike."
    ]


def check_item_count(source: str, count: int) -> None:
    if count > MOST_ITEMS:
        raise InputError(
            f"{source}: names {count:,} items, and the limit is {MOST_ITEMS:,}. Split it or, if that column "
            "holds no kinds of part, give --column item=none."
        )
