"""Each built-in study has a page that says how far to trust it."""

import pytest

import loftsman
from tests.manual.pages import DOCS, ROOT, prose, sections


@pytest.mark.parametrize("name", loftsman.list_studies())
def test_a_study_has_a_page_with_its_method_and_its_bounds(name):
    assert f"(docs/studies/{name}.md)" in prose(ROOT / "README.md")
    page = sections(DOCS / "studies" / f"{name}.md")
    assert "Method and sources" in page or {"Method", "Sources"} <= page.keys()
    assert {"Validity", "Validation", "Left out"} <= page.keys()
    flagged = {validity.quantity for validity in loftsman.load_study(name).validity}
    assert {quantity for quantity in flagged if f"`{quantity}`" not in page["Validity"]} == set()
