"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

import loftsman

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("code", examples("python.md", "python"))
def test_the_python_examples_run(code, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert "None" not in capsys.readouterr().out.split()


def test_the_study_file_example_loads(write):
    study = loftsman.load_study(write("study.toml", examples("study-file.md", "toml")[0]))
    assert study.minimize == ("freight_rate", "annual_co2")
    assert {rule.name for rule in study.switched_off} == {"eedi", "initial_stability"}


def test_the_own_model_example_runs(write):
    write("beam.py", examples("own-models.md", "python")[0])
    result = loftsman.run(write("beam.toml", examples("own-models.md", "toml")[0]), evaluations=200)
    assert result.failed == 0 and result.recommended
