"""Arithmetic over named quantities. The text is parsed and checked, and never passed to eval."""

import ast
import keyword
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from itertools import pairwise

import numpy as np

from loftsman.arrays import Numeric
from loftsman.errors import InputError, suggestion
from loftsman.typography import stray_sign

MOST_CHARACTERS = 2_000
MOST_DEPTH = 100

_OPERATORS: dict[type[ast.AST], Callable[..., Numeric]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_FUNCTIONS: dict[str, Callable[..., Numeric]] = {
    name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan")
}
_REDUCTIONS: dict[str, Callable[..., Numeric]] = {"min": np.minimum, "max": np.maximum}
_SENSES = {ast.LtE: "<=", ast.GtE: ">=", ast.Eq: "==", ast.Lt: "<", ast.Gt: ">"}
_TYPOGRAPHY = str.maketrans(
    {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "−": "-", "×": "*", "^": "**"}
    | dict.fromkeys("\xa0\u2009\u202f\r\n", " ")
)
# Python's own words, but for these, may be names: an engineer has a yield and a lambda.
_NEVER_NAMES = {"and", "or", "not", "if", "else", "True", "False", "None"}
_KEYWORD = re.compile(rf"\b(?:{'|'.join(sorted(set(keyword.kwlist) - _NEVER_NAMES))})\b")
_MARK = "__keyword"
_DECIMAL_COMMA = re.compile(r"(?<![\w.])[0-9]+,[0-9]+(?P<alone> *[,)])?")
_WAYS_OUT = {
    r"\b(?:and|or|AND|OR)\b|[;&]": "Write one limit at a time. All of them must hold.",
    r"=[<>]": "Write <= or >=, with the = last.",
    r"(?<![<>=!])=(?!=)": "Write == for an equality, and <= or >= without a space.",
    r"\d *%": "Write a share as a plain number, as in 0.05.",
    r"\d[ ']\d|\.\d+\.\d|(?<![\w.])0\d": "Write numbers as in 82000 or 14.5.",
    r"(?<![\w.])(?>[\d.]+(?:[eE][-+]?\d+)?) *[^\s<>=!+\-*/,)]": (
        "Give numbers in the study's own units and without them, and write * for a product."
    ),
    r"[²³]": "Write a power as in beam^2.",
    r"\w +\w": "Write each name as one word, as in roll_period.",
}


@dataclass(frozen=True)
class Expression:
    text: str
    names: frozenset[str]
    tree: ast.expr = field(compare=False, repr=False)

    @property
    def is_name(self) -> bool:
        return isinstance(self.tree, ast.Name)

    def __call__(self, values: Mapping[str, Numeric]) -> Numeric:
        return _evaluate(self.tree, values)


@dataclass(frozen=True)
class Comparison:
    left: Expression
    sense: str
    right: Expression

    def __str__(self) -> str:
        return f"{self.left.text} {self.sense} {self.right.text}"


def parse_comparisons(text: str) -> list[Comparison]:
    """The comparisons in a limit; a two-sided limit holds two.

    >>> [str(side) for side in parse_comparisons("5 <= length / beam <= 7")]
    ['5 <= length / beam', 'length / beam <= 7']
    """
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"A limit may have {MOST_CHARACTERS:,} characters, but one has {len(text):,}. Split it."
        )
    return list(_comparisons(text))


@lru_cache(maxsize=8_192)  # a study reads its limits again whenever it is changed
def _comparisons(text: str) -> tuple[Comparison, ...]:
    plain = text.translate(_TYPOGRAPHY).strip()
    tree = _tree(plain)
    if isinstance(tree, ast.Tuple) or _has_decimal_comma(plain):
        raise InputError(f"'{text}' has a comma. Write one limit at a time, and numbers as in 82000 or 14.5.")
    if not isinstance(tree, ast.Compare) or any(type(op) not in _SENSES for op in tree.ops):
        raise InputError(f"'{text}' is not a limit. {_way_out(plain)}")
    sides = [
        Expression(text=ast.unparse(side), names=names, tree=side)
        for side, names in [(side, _checked_names(side, text, 0)) for side in (tree.left, *tree.comparators)]
    ]
    return tuple(
        Comparison(left, _SENSES[type(op)], right)
        for op, (left, right) in zip(tree.ops, pairwise(sides), strict=True)
    )


def _tree(plain: str) -> ast.expr | None:
    try:
        tree = ast.parse(_KEYWORD.sub(rf"\g<0>{_MARK}", plain), mode="eval").body
    except (SyntaxError, ValueError) as error:
        if "nested" in str(error):
            raise _too_deep(plain) from None
        return None
    except (RecursionError, MemoryError):
        raise _too_deep(plain) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and keyword.iskeyword(bare := node.id.removesuffix(_MARK)):
            node.id = bare
    return tree


def _has_decimal_comma(plain: str) -> bool:
    """In max(gm, 0,5) it would pass for one between two arguments."""
    return any(found["alone"] or ", " in plain for found in _DECIMAL_COMMA.finditer(plain))


def _way_out(plain: str) -> str:
    if plain.count("(") != plain.count(")"):
        return "Close each bracket that is opened."
    usual = "Compare two sides with <=, >= or ==, as in 'beam <= 32.2'."
    return stray_sign(plain) or next(
        (way for sign, way in _WAYS_OUT.items() if re.search(sign, plain)), usual
    )


def _too_deep(text: str) -> InputError:
    return InputError(
        f"'{text[:60]}...' has over {MOST_DEPTH} operations in a row or inside one another, the limit. "
        "Compute it in the model."
    )


def _checked_names(node: ast.expr, text: str, depth: int) -> frozenset[str]:
    if depth > MOST_DEPTH:
        raise _too_deep(text)
    match node:
        case ast.Name(id=name):
            return frozenset([name])
        case ast.Constant(value=str()):
            raise InputError(
                f"'{text}' compares text. To restrict a choice, list what is left in [variables]."
            )
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            if abs(value) > 1e300 or math.isnan(value):
                raise InputError(f"'{text[:60]}' holds a number that is too large. Leave the limit out.")
            return frozenset()
        case ast.BinOp(op=op) if type(op) in _OPERATORS:
            children = [node.left, node.right]
        case ast.UnaryOp(op=op) if type(op) in _OPERATORS:
            children = [node.operand]
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            _check_call(name, len(node.args), text)
            children = node.args
        case _:
            raise InputError(
                f"'{text}' holds something that is not arithmetic. Use names, numbers, + - * / ^ and the "
                f"functions {', '.join([*_REDUCTIONS, *_FUNCTIONS])}."
            )
    return frozenset().union(*(_checked_names(child, text, depth + 1) for child in children))


def _check_call(name: str, arguments: int, text: str) -> None:
    if name not in _FUNCTIONS and name not in _REDUCTIONS:
        raise InputError(
            f"'{text}': no function is called '{name}'. {suggestion(name, _FUNCTIONS | _REDUCTIONS)}"
        )
    if name in _FUNCTIONS and arguments != 1:
        raise InputError(f"'{text}': {name} takes one argument. Write decimals with a point.")
    if name in _REDUCTIONS and arguments < 2:
        raise InputError(f"'{text}': {name} takes two or more arguments.")


def _evaluate(node: ast.expr, values: Mapping[str, Numeric]) -> Numeric:
    # Floats throughout: numpy's integers overflow silently and refuse negative powers.
    match node:
        case ast.Name(id=name):
            return np.asarray(values[name], dtype=float)
        case ast.Constant(value=int() | float() as value):
            return np.float64(value)
        case ast.BinOp():
            return _OPERATORS[type(node.op)](_evaluate(node.left, values), _evaluate(node.right, values))
        case ast.UnaryOp():
            return _OPERATORS[type(node.op)](_evaluate(node.operand, values))
        case ast.Call(func=ast.Name(id=name)):
            arguments = [_evaluate(argument, values) for argument in node.args]
            return (
                reduce(_REDUCTIONS[name], arguments) if name in _REDUCTIONS else _FUNCTIONS[name](*arguments)
            )
    raise AssertionError(f"{ast.dump(node)} passed the parser's check")
