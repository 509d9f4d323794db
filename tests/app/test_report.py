import json
from html.parser import HTMLParser

import loftsman
from loftsman import Choice, Parameter, Real, Rule, Study

MARKUP = '</script><img src=x onerror="alert(1)">{{ 7 * 7 }}'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.scripts = [], "", []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.cdata_elem == "script":
            self.scripts.append(data)
        elif not self.cdata_elem:
            self.text += data


def test_the_report_has_its_sections_in_order_and_loads_nothing(tmp_path):
    settings = {"uncertain.lng_price": "400..1200", "rules.bow_height": False, "stability": "initial"}
    result = loftsman.run("bulk-carrier", settings, out=tmp_path, evaluations=2500, sobol=16)
    page = Page(tmp_path / "report.html")
    assert [attributes["id"] for tag, attributes in page.tags if tag == "section"] == [
        "recommendation", "details", "choices", "front", "coordinates", "rules", "validity", "sensitivity",
        "uncertainty", "sobol", "assumptions", "outputs",
    ]  # fmt: skip
    links = [a[key] for _, a in page.tags for key in ("src", "href") if key in a]
    assert all(link.startswith(("#", "data:")) or (tmp_path / link).is_file() for link in links)
    assert not any("src" in attributes for _, attributes in page.tags)
    for expected in ("Unchecked:", "no approval", "Switched off", *result.warnings):
        assert expected in page.text
    data = json.loads(page.scripts[0])
    shown = {column["name"]: column["values"][data["recommended"]] for column in data["columns"]}
    assert abs(shown["price"] / result.recommended["price"] - 1) < 1e-8


def test_users_text_stays_text(tmp_path):
    study = Study(
        "s",
        title=MARKUP,
        model=lambda x, kind, remark: {"a": x, "b": 1 - x + (kind != MARKUP), MARKUP: MARKUP},
        variables=[Real("x", 0, 1, unit=MARKUP, meaning=MARKUP), Choice("kind", [MARKUP, "=1+1"])],
        parameters=[Parameter("remark", MARKUP)],
        minimize=["a", "b"],
        constraints=[Rule(MARKUP, "x <= 0.9", clause=MARKUP)],
    )
    loftsman.run(study, out=tmp_path, evaluations=100, explain=True)
    page = Page(tmp_path / "report.html")
    assert "img" not in [tag for tag, _ in page.tags] and len(page.scripts) == 2
    assert page.text.count(MARKUP) > 6
    assert MARKUP in json.loads(page.scripts[0])["columns"][3]["values"]
