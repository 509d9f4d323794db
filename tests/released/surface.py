"""What a program can use of Loftsman, as lists of words that two versions can be compared by.

At a release, `python -m tests.released.surface` writes the record afresh.
"""

import inspect
import json
from dataclasses import fields, is_dataclass
from pathlib import Path

import typer

import loftsman
from loftsman.app import cli

RECORD = Path(__file__).with_name("surface.json")
# The other classes are results, which a program reads but does not construct.
CONSTRUCTED = {"Choice", "Integer", "Output", "Parameter", "Real", "Rule", "Study"}


def surface():
    return python_surface() | command_surface(typer.main.get_command(cli.app)) | study_surface()


def breaks(released, current):
    """Lists may grow, except those of required arguments, which may only shrink."""
    found = []
    for subject, words in released.items():
        if subject not in current:
            found.append(f"{subject}: gone")
        elif subject.endswith(" requires"):
            found += [f"{subject} {word} now" for word in current[subject] if word not in words]
        else:
            found += [
                f"{subject}: {word} is gone or changed" for word in words if word not in current[subject]
            ]
    return found


def python_surface():
    found = {"loftsman": sorted(loftsman.__all__)}
    for name in loftsman.__all__:
        public = getattr(loftsman, name)
        if inspect.isfunction(public) or name in CONSTRUCTED:
            found |= call_surface(name, public)
        if inspect.isclass(public):
            found |= class_surface(name, public)
    return found


def class_surface(name, cls):
    if issubclass(cls, Exception):
        return {f"{name} is": [base.__name__ for base in cls.__mro__[1:-2]]}
    members = {*dir(cls), *(field.name for field in (fields(cls) if is_dataclass(cls) else ()))}
    found = {f"{name} has": sorted(member for member in members if not member.startswith("_"))}
    for member in found[f"{name} has"]:
        if inspect.isfunction(method := getattr(cls, member, None)):
            found |= call_surface(f"{name}.{member}", method)
    return found


def call_surface(name, function):
    takes, requires = [], []
    for position, argument in enumerate(inspect.signature(function).parameters.values(), 1):
        if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            takes.append("*" if argument.kind is argument.VAR_POSITIONAL else "**")
            continue
        if argument.kind is not argument.KEYWORD_ONLY:
            takes.append(f"{position}:{argument.name}")
        if argument.default is argument.empty:
            takes.append(argument.name)
            requires.append(argument.name)
        elif isinstance(argument.default, str | int | float | None):
            takes += [argument.name, f"{argument.name}={argument.default!r}"]
        else:
            takes.append(argument.name)
    return {f"{name}() takes": takes, f"{name}() requires": requires}


def command_surface(command, name="loftsman"):
    takes, requires = [], []
    arguments = [given for given in command.params if given.param_type_name == "argument"]
    for given in command.params:
        if given in arguments:
            words = [f"argument {arguments.index(given) + 1}"]
        else:
            words = [flag if given.is_flag else f"{flag} VALUE" for flag in given.opts + given.secondary_opts]
        takes += words
        if given.multiple or given.nargs == -1:
            takes += [f"{word}..." for word in words]
        if given.required:
            requires += words[:1]
    found = {f"$ {name} takes": takes, f"$ {name} requires": requires}
    for word, subcommand in getattr(command, "commands", {}).items():
        found |= command_surface(subcommand, f"{name} {word}")
    return found


def study_surface():
    found = {}
    for name in loftsman.list_studies():
        study = loftsman.load_study(name)
        kinds = {
            "variables": study.variables,
            "parameters": study.parameters,
            "outputs": (*study.outputs, *study.grades),
        }
        for kind, quantities in kinds.items():
            found[f"{name} {kind}"] = [with_unit(quantity) for quantity in quantities]
        found[f"{name} rules"] = [rule.name for rule in (*study.rules, *study.switched_off)]
    return found


def with_unit(quantity):
    return quantity.name if quantity.unit in ("", "-") else f"{quantity.name} [{quantity.unit}]"


if __name__ == "__main__":
    lines = ",\n".join(f"{json.dumps(subject)}: {json.dumps(words)}" for subject, words in surface().items())
    RECORD.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8", newline="\n")
