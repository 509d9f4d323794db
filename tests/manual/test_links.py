"""The manual's links lead somewhere, and every page can be found."""

import re
from urllib.parse import unquote

import pytest

from tests.manual.pages import PAGES, ROOT, anchors, name_of, prose


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = unquote(target).partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_leads_to_a_file_and_a_heading(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_every_page_is_at_most_two_links_from_the_readme():
    listed = {file for file, _ in links(ROOT / "README.md") if file in PAGES}
    further = {file for page in listed for file, _ in links(page)}
    assert [name_of(page) for page in PAGES[1:] if page not in listed | further] == []
