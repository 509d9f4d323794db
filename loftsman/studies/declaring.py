"""Short forms in which the built-in studies declare their parameters, outputs and example designs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from loftsman.optim.quantities import Output, Parameter

NO_LIMIT = "no limit"


def number(
    name: str, value: float | None, unit: str, least: float, most: float, meaning: str, if_none: str = ""
) -> Parameter:
    return Parameter(name, value, unit=unit, min=least, max=most, meaning=meaning, if_none=if_none)


def assumed(
    name: str, value: float | None, unit: str, least: float, most: float, meaning: str, if_none: str = ""
) -> Parameter:
    """A number whose default rests on judgement and not on a source."""
    return replace(number(name, value, unit, least, most, meaning, if_none), assumption=True)


def optional(
    name: str, unit: str, least: float, most: float, meaning: str, if_none: str = "not given"
) -> Parameter:
    """A number without a default. `if_none` says what holds then."""
    return number(name, None, unit, least, most, meaning, if_none)


def one_of(name: str, value: Any, choices: Iterable[Any], meaning: str, unit: str = "") -> Parameter:
    return Parameter(name, value, unit=unit, choices=tuple(choices), meaning=meaning)


def table_file(name: str, meaning: str, if_none: str = "an invented example") -> Parameter:
    return Parameter(name, None, meaning=meaning, if_none=if_none, is_file=True)


def grouped(groups: Mapping[str, Iterable[Parameter]]) -> list[Parameter]:
    return [replace(one, group=group) for group, members in groups.items() for one in members]


def by_name(parameters: Iterable[Parameter]) -> dict[str, Any]:
    return {parameter.name: parameter.value for parameter in parameters}


def as_outputs(rows: Iterable[tuple[str, str, str]], *, headline: bool = False) -> list[Output]:
    """From a name, a unit and a meaning each."""
    return [Output(name, unit=unit, meaning=meaning, headline=headline) for name, unit, meaning in rows]


def as_designs(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in rows]
