"""Options and exit statuses that several commands share."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from loftsman.errors import InputError

BAD_INPUT, NOTHING_FEASIBLE, INTERRUPTED = 2, 3, 130


def option(help: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=help, show_default=False, **more)


Overwrite = Annotated[bool, option("Replace what an earlier command wrote there.", "--overwrite")]
Encoding = Annotated[str | None, option("The table's text encoding, if it cannot be told.", metavar="NAME")]
Decimal = Annotated[str | None, option("Its decimal mark, if it cannot be told.", metavar="MARK")]
Sheet = Annotated[str | None, option("The workbook's sheet, by name or number.", metavar="SHEET")]


def pairs(given: list[str] | None, flag: str, example: str) -> dict[str, str]:
    """The values of a repeated NAME=VALUE option."""
    parsed: dict[str, str] = {}
    for text in given or ():
        name, equals, value = (part.strip() for part in text.rpartition("="))
        if not (name and equals and value):
            raise InputError(f"{flag} {text}: give a name and a value, as in {flag} {example}.")
        if parsed.setdefault(name, value) != value:
            raise InputError(f"{flag} gives '{name}' two values. Keep one.")
    return parsed


def number(text: str | None, flag: str, unit: str) -> float | None:
    """Options are read as cells are, so that 95% and 1,250,000 are understood."""
    from loftsman.tables import parse_number

    try:
        return None if text is None else parse_number(text, unit)
    except InputError as error:
        raise InputError(f"{flag} {text}: {error}") from None


def numbers(
    given: list[str] | None, flag: str, example: str, units: Mapping[str, str] | None = None
) -> dict[str, float]:
    """The values of a repeated NAME=NUMBER option, in `units` or else as plain numbers."""
    from loftsman.tables import parse_number

    parsed = {}
    for name, text in pairs(given, flag, example).items():
        try:
            parsed[name] = parse_number(text, "-" if units is None else units.get(name, ""))
        except InputError as error:
            raise InputError(f"{flag} {name}={text}: {error}") from None
    return parsed


Coverage = Annotated[float, option("What intervals should hold; by default 0.9.", metavar="SHARE")]
Seconds = Annotated[float, option("The time budget; by default 120.", metavar="S")]


def parsed_settings(settings: list[str] | None) -> dict[str, Any]:
    parsed: dict[str, Any] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if name.endswith(("<", ">")) or (not equals and {"<", ">"} & set(name)):
            raise InputError(f'--set {setting}: this is a limit. Write --set "constraints={setting}".')
        if not (name and equals and value):
            raise InputError(f"--set {setting}: give a name and a value, as in --set max_draught=14.")
        parsed[name] = [*parsed.get(name, []), value] if name == "constraints" else value
    return parsed
