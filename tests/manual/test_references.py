"""The reference pages against the program: nothing missing, and nothing that does not exist."""

import dataclasses
import inspect
import re

import pytest
import typer.main

import loftsman
from loftsman.app.cli import app
from loftsman.optim.solvers import SOLVERS
from loftsman.studies import study_file
from tests.manual.pages import DOCS, entries, prose, rows, sections

PYTHON = DOCS / "python.md"
SHARED_KEYWORDS = {"overwrite", "encoding", "decimal", "sheet"}
DECLARATIONS = ("Study", "Real", "Integer", "Choice", "Parameter", "Output", "Rule")


def commands_of(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands_of(command, f"{prefix}{name} ")
        else:
            yield prefix + name, command


COMMANDS = dict(commands_of(typer.main.get_command(app)))


def flags_in(text):
    return {entry.split()[0] for entry in entries(text) if entry.startswith("--")}


def names_in(text):
    return set(re.findall(r"`(\w+)[`(]", text))


def held_by(name):
    return next(row[1] for row in rows(prose(PYTHON)) if row[0] == f"`{name}`")


def call_of(name):
    """The arguments that python.md gives by position, and those that it gives by keyword."""
    row = next(row for row in rows(prose(PYTHON)) if row[0].startswith(f"`{name}("))
    return re.findall(r"\w+", row[0])[1:], names_in(row[1])


def arguments_of(name):
    arguments = inspect.signature(getattr(loftsman, name)).parameters.values()
    keywords = {argument.name for argument in arguments if argument.kind is argument.KEYWORD_ONLY}
    return [argument.name for argument in arguments if argument.name not in keywords], keywords


def test_the_command_reference_has_a_section_for_each_command():
    headings = {heading.strip("`") for heading in sections(DOCS / "commands.md") if heading.startswith("`")}
    assert headings == set(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_section_has_its_flags_and_no_others(name):
    page = sections(DOCS / "commands.md")
    options = [option for option in COMMANDS[name].params if not getattr(option, "hidden", False)]
    flags = {flag for option in options for flag in option.opts + option.secondary_opts if flag[:2] == "--"}
    assert flags_in(page[f"`{name}`"]) == flags - flags_in(page["Shared options"])


def test_every_solver_is_described():
    assert set(entries(sections(DOCS / "search.md")["Search"])) - {"--solver"} == set(SOLVERS)


def test_the_study_file_reference_has_every_key_and_table():
    page = sections(DOCS / "study-file.md")
    tables = {heading.strip("`[]") for heading in page if heading.startswith("`[")}
    assert set(entries(page["Keys"])) | tables == set(study_file.StudyFile.model_fields)


@pytest.mark.parametrize(
    ("table", "entry"),
    [
        ("parameters", "load = { value = 1, stray = 1 }"),
        ("variables", "z = { min = 0, max = 1, stray = 1 }"),
        ("outputs", "near = { stray = 1 }"),
        ("rules", 'mine = { limit = "x <= 1", stray = 1 }'),
        ("surrogates", 'drag = { file = "drag.json", stray = 1 }'),
        ("uncertain", "load = { stray = 1 }\n[parameters]\nload = 1"),
        ("search", "stray = 1"),
    ],
)
def test_a_tables_section_has_the_keys_that_the_reader_offers(table, entry, toy):
    heading = "" if table == "variables" else f"[{table}]\n"
    with pytest.raises(loftsman.InputError, match="no key 'stray'") as refusal:
        loftsman.load_study(toy(tables=heading + entry))
    offered = set(re.findall(r"\w+", str(refusal.value).partition("Choose from:")[2]))
    described = {key for key in entries(sections(DOCS / "study-file.md")[f"`[{table}]`"]) if "=" not in key}
    assert described == offered


@pytest.mark.parametrize("name", loftsman.__all__)
def test_the_python_reference_describes_a_public_name(name):
    named = getattr(loftsman, name)
    if inspect.isfunction(named):
        positions, keywords = arguments_of(name)
        assert call_of(name) == (positions, keywords - SHARED_KEYWORDS)
    elif name in DECLARATIONS:  # their other keywords serve the built-in studies
        (positions, keywords), (described_positions, described) = arguments_of(name), call_of(name)
        assert described_positions == positions and described <= keywords
    elif dataclasses.is_dataclass(named):
        members = {*(field.name for field in dataclasses.fields(named)), *vars(named)}
        text = sections(PYTHON)["The result of a run"] if name == "Result" else held_by(name)
        assert {member for member in members if not member.startswith("_")} - names_in(text) == set()
    else:
        assert name in names_in(prose(PYTHON))
