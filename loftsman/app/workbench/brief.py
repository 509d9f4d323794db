"""A brief: what the form holds. It can only start from something built in, so it never names code to run."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from loftsman.errors import InputError, suggestion
from loftsman.optim.quantities import Parameter
from loftsman.optim.solvers import solver_named
from loftsman.optim.study import Search, Study
from loftsman.studies import values
from loftsman.studies.archives import ARCHIVES
from loftsman.studies.catalogue import blueprint_named
from loftsman.studies.loading import load_study

Locate: TypeAlias = Callable[[str], Path]  # from a file's name in a brief to its path
Text = Annotated[str, Field(max_length=2_000)]
_MOST_ENTRIES = 1_000


class Message(BaseModel):
    """What the browser sends."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Brief(Message):
    """All is text as it was typed, and only what differs from the default. A variable has the two ends of its
    range, or the choices that are left to it.
    """

    study: Text
    title: Annotated[str, Field(max_length=200)] = ""
    parameters: dict[Text, Text] = Field(default={}, max_length=_MOST_ENTRIES)
    variables: dict[Text, list[Text]] = Field(default={}, max_length=_MOST_ENTRIES)
    rules: dict[Text, Text] = Field(default={}, max_length=_MOST_ENTRIES)
    constraints: list[Text] = Field(default=[], max_length=100)
    uncertain: dict[Text, list[Text]] = Field(default={}, max_length=_MOST_ENTRIES)
    minimize: list[Text] | None = None
    maximize: list[Text] | None = None
    search: dict[Text, Text] = {}
    portrait: Text = ""
    archive: Text = ""

    def with_files(self, declared: Sequence[Parameter], rename: Callable[[str], str]) -> "Brief":
        """With each file under the name that `rename` gives it."""
        files = {parameter.name for parameter in declared if parameter.is_file}
        return self.model_copy(
            update={
                "parameters": {
                    n: rename(text) if n in files else text for n, text in self.parameters.items()
                },
                "portrait": self.portrait and rename(self.portrait),
                "archive": self.archive if self.archive in ("", *ARCHIVES) else rename(self.archive),
            }
        )


def as_text(value: Any) -> str:
    """As a user would type it, without losing a digit.

    >>> as_text(82000.0), as_text(0.1 + 0.2), as_text([6, 8.5]), as_text(None), as_text(True)
    ('82000', '0.30000000000000004', '6, 8.5', 'none', 'true')
    """
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value)) or "none"
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def parameter_from(declared: Sequence[Parameter], name: str, text: str, locate: Locate) -> Parameter:
    by_name = {parameter.name: parameter for parameter in declared}
    if name not in by_name:
        raise InputError(f"There is no parameter '{name}'. {suggestion(name, by_name)}")
    parameter = by_name[name]
    if parameter.is_file:
        return values.with_value(parameter, locate(text))
    return values.with_value(parameter, [] if isinstance(parameter.value, list) and text == "none" else text)


def base_study(brief: Brief, locate: Locate, more: Mapping[str, Any] | None = None) -> Study:
    """The study that the parameters make, on which its variables and rules depend."""
    declared = blueprint_named(brief.study).parameters
    given = {name: parameter_from(declared, name, text, locate) for name, text in brief.parameters.items()}
    return load_study(
        brief.study,
        {**{name: parameter.value for name, parameter in given.items()}, **(more or {})},
        portrait=locate(brief.portrait) if brief.portrait else None,
        archive=(brief.archive or None) if brief.archive in ("", *ARCHIVES) else locate(brief.archive),
    )


def further_settings(brief: Brief, base: Study) -> dict[str, Any]:
    """As for --set. A name is checked first, or one called a variable could pass for a file's parameter."""
    known = [variable.name for variable in base.variables]
    for name in sorted(brief.variables.keys() - set(known)):
        raise InputError(f"There is no variable '{name}'. {suggestion(name, known)}")
    settings: dict[str, Any] = dict(brief.variables)
    settings |= {f"rules.{name}": text for name, text in brief.rules.items()}
    settings |= {f"uncertain.{name}": ends for name, ends in brief.uncertain.items()}
    settings["constraints"] = [text for text in brief.constraints if text.strip()]
    if brief.minimize is not None or brief.maximize is not None:
        settings |= {"minimize": brief.minimize or [], "maximize": brief.maximize or []}
    return settings


def study_of(brief: Brief, locate: Locate) -> Study:
    return base_study(brief, locate, further_settings(brief, base_study(brief, locate)))


def search_of(typed: Mapping[str, str], usual: Search) -> Search:
    values.check_keys(typed, vars(usual))
    read: dict[str, Any] = {n: t if n == "solver" else values.number(t, "-") for n, t in typed.items()}
    search = Search(**(vars(usual) | read))
    solver_named(search.solver)
    return search
