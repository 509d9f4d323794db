"""Holding what the manual quotes against what the program gives."""

import re

_NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?")
_SLACK = 0.005  # a search ends at slightly different designs with other libraries or processors


def _value(number):
    return float(number.replace(",", ""))


def _last_digit(number):
    return 10.0 ** -len(number.partition(".")[2])


def _agree(quoted, given):
    slack = max(_SLACK * abs(_value(quoted)), 1.01 * _last_digit(quoted) if "." in quoted else 0)
    return abs(_value(quoted) - _value(given)) <= slack


def first_misquote(quoted, printed):
    """The first quoted line that is not printed in its turn, if any. A line of `...` stands for a gap.

    >>> first_misquote("mass  1,200 t\\n...\\nDone.", "Note\\nmass 1,201 t\\nspeed 3\\nDone.")
    >>> first_misquote("mass 1,200 t", "mass 1,300 t")
    'mass 1,200 t'
    >>> first_misquote("b\\na", "a\\nb")
    'a'
    """
    printed = " ".join(printed.replace("\\", "/").split())
    for line in quoted.splitlines():
        words = " ".join(line.split())
        if words in ("", "..."):
            continue
        pattern = f"({_NUMBER.pattern})".join(map(re.escape, _NUMBER.split(words)))
        for found in re.finditer(pattern, printed):
            if all(map(_agree, _NUMBER.findall(words), found.groups())):
                printed = printed[found.end() :]
                break
        else:
            return line
    return None


def unfounded_figures(table, source):
    """The figures of a table that are the rounding of no number in the source. A row's label is left aside.

    >>> unfounded_figures("| 7 plies | 1,234.5 | 0.70 | 8 |", "mass,share\\n1234.54,0.6996")
    ['8']
    """
    source = re.sub(r"(?<![\d.,])(\d{1,3}),(\d{3})(?=[ <]|\.\d+[ <])", r"\1\2", source)
    known = {_value(number) for number in _NUMBER.findall(source.replace(",", " "))}
    cells = " ".join(row.split("|", 2)[2] for row in table.splitlines())
    return [
        figure
        for figure in _NUMBER.findall(cells)
        if not any(abs(_value(figure) - number) <= 0.501 * _last_digit(figure) for number in known)
    ]
