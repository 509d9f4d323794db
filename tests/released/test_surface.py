"""Programs written for the last release go on working. The record was taken from that release."""

import json
from typing import Annotated

import pytest
import typer

from tests.released.surface import RECORD, breaks, call_surface, command_surface, surface


def test_nothing_released_is_gone_or_changed():
    assert breaks(json.loads(RECORD.read_text(encoding="utf-8")), surface()) == []


@pytest.mark.parametrize(
    ("later", "compatible"),
    [
        (lambda study, seed=1, *, out=None, workers=None: None, True),
        (lambda study=None, seed=1, out=None: None, True),
        (lambda study, seed=1: None, False),
        (lambda name, seed=1, *, out=None: None, False),
        (lambda study, workers=1, seed=1, *, out=None: None, False),
        (lambda study, *, seed=1, out=None: None, False),
        (lambda study, seed=2, *, out=None: None, False),
        (lambda study, seed=1, *, out=None, workers: None, False),
    ],
)
def test_a_function_may_only_gain_optional_arguments(later, compatible):
    released = call_surface("run", lambda study, seed=1, *, out=None: None)
    assert (not breaks(released, call_surface("run", later))) == compatible


def test_a_command_may_only_gain_optional_flags():
    def released(table: str, out: str = ""): ...
    def extended(table: str, out: str = "", quiet: bool = False): ...
    def changed(table: str, target: Annotated[str, typer.Option()], out: bool = False): ...

    def words(function):
        app = typer.Typer(add_completion=False)
        app.command()(function)
        return command_surface(typer.main.get_command(app))

    assert breaks(words(released), words(extended)) == []
    assert breaks(words(released), words(changed)) == [
        "$ loftsman takes: --out VALUE is gone or changed",
        "$ loftsman requires --target VALUE now",
    ]
