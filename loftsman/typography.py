"""Signs that a word processor, a PDF or a chat puts into text, and that look like those of a syntax."""

import re
import unicodedata

_LOOK_ALIKES = {
    "`": "Remove the ``` at the start and the end, which belong to Markdown.",
    "[“”„‘’«»]": "Use straight quotes.",
    "[\xa0\u202f]": "Retype its spaces: one of them is a no-break space.",
    "[‐‑‒–—−]": "Retype the minus: it is a dash.",
    "[！-～]": "Retype it without full-width signs.",
}


def stray_sign(text: str) -> str:
    """The way out if the text holds such a sign, and otherwise nothing.

    >>> stray_sign("–5"), stray_sign("be\\u200bam"), stray_sign("-5")
    ('Retype the minus: it is a dash.', 'Retype it: it holds an invisible sign (zero width space).', '')
    """
    for signs, way_out in _LOOK_ALIKES.items():
        if re.search(signs, text):
            return way_out
    for sign in (sign for sign in text if not sign.isprintable() and sign not in "\t\n"):
        name = unicodedata.name(sign, "control character").lower()
        return f"Retype it: it holds an invisible sign ({name})."
    return ""
