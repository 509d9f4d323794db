"""The runner of the manual's examples finds what is wrong with a page."""

import pytest

from tests.manual.pages import blocks
from tests.manual.reader import Reader


@pytest.fixture
def faults_of(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda text: Reader("page.md").follow(blocks(write("page.md", text)))


def test_a_sound_page_has_no_faults_and_the_server_is_not_started(faults_of):
    page = """\
        <!-- file sizes.csv -->
        ```csv
        mass
        12.34
        ```
        ```sh
        loftsman serve --no-such-option
        ```
        ```python
        from pathlib import Path
        print("holds", Path("sizes.csv").read_text())
        ```
        ```output
        holds mass 12.3
        ```
        <!-- figures sizes.csv -->
        | Design | Mass |
        |---|---|
        | 1 | 12.3 |
    """
    assert faults_of(page) == []


@pytest.mark.parametrize(
    ("page", "fault"),
    [
        ("```python\n1 / 0\n```", "ZeroDivisionError"),
        ("```python\nprint('mass 100')\n```\n```output\nmass 102\n```", "page.md:4: 'mass 102' is not in"),
        (
            "```python\nprint(5.5)\n```\n<!-- figures -->\n| a | b |\n|---|---|\n| x | 5.6 |\n",
            "5.6 not found",
        ),
        ("```sh\nloftsman list --no-such-option\n```", "exited with 2"),
        ("```console\n$ loftsman list\nsubmarine\n```", "'submarine' is not in"),
        ("```sh\nother-program\n```", "cannot run"),
    ],
)
def test_a_wrong_example_is_named(faults_of, page, fault):
    (found,) = faults_of(page)
    assert fault in found
