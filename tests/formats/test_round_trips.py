"""What is written is what is read back, whatever the names, texts and numbers."""

import json
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st

import loftsman
from loftsman.knowledge.analogy import Feature
from loftsman.knowledge.portrait import Portrait, StoredRules, read_experience, update_portrait
from loftsman.knowledge.preferences import Answer, Preferences
from loftsman.knowledge.ranking import Criterion
from loftsman.optim.store import Store
from loftsman.surrogates import Surrogate, read_surrogate, write_surrogate

SAMPLES = Path(__file__).with_name("format_1")
RULES = (SAMPLES / "risk.rules").read_text("utf-8")
AWKWARD = [
    "'''",
    '"""',
    "'",
    "\\",
    "\n",
    "\r\n",
    "#",
    "a.b",
    " ",
    "é",
    "id",
    "ID",
    "rowid",
    "_rowid_",
    "oid",
    "{",
]

texts = st.text(max_size=8) | st.lists(st.sampled_from(AWKWARD), max_size=3).map("".join)
names = texts.filter(bool)
numbers = st.floats(-1e30, 1e30)
shares = st.floats(0, 1)
fewer = settings(max_examples=settings().max_examples // 6)


@st.composite
def preferences(draw):
    criteria = draw(st.lists(names, min_size=1, max_size=3, unique=True))
    designs = st.fixed_dictionaries(dict.fromkeys(criteria, numbers))
    answers = st.builds(Answer, first=designs, second=designs, by=texts)
    return Preferences(
        criteria=[Criterion(name=name, maximize=draw(st.booleans()), unit=draw(texts)) for name in criteria],
        weights=draw(st.dictionaries(names, shares, max_size=2)),
        answers=draw(st.lists(answers, max_size=3)),
    )


def portraits(members):
    closeness = st.fixed_dictionaries({"bulb": st.dictionaries(names, shares, max_size=2)})
    commented = texts.map(lambda text: StoredRules(text=f"{RULES}# {' '.join(text.splitlines())}"))
    return st.builds(
        Portrait,
        name=texts,
        about=texts,
        rules=st.dictionaries(names, commented, max_size=1),
        analogy=st.dictionaries(names, st.builds(Feature, weight=shares, closeness=closeness), max_size=2),
        preferences=preferences(),
        members=members,
    )


teams = portraits(st.dictionaries(names, portraits(st.just({})), max_size=1))


@pytest.mark.parametrize("name", ["p.toml", "p.json"])
@fewer
@given(teams, teams)
def test_a_portrait_and_its_update(tmp_path_factory, name, first, second):
    path = tmp_path_factory.mktemp("portrait") / name
    for portrait in (first, second):
        update_portrait(path, lambda _, new=portrait: new)
        assert read_experience(path).portrait == portrait


@fewer
@given(
    st.data(), st.lists(names, min_size=3, max_size=3, unique=True), st.dictionaries(names, texts | numbers)
)
def test_a_store(tmp_path_factory, data, quantities, meta):
    def column(values, kind):
        return np.array(data.draw(st.lists(values, min_size=3, max_size=3)), kind)

    variable, number, text = quantities
    designs, failures = {variable: column(numbers, float)}, column(texts, object).tolist()
    outputs = {number: column(st.floats(), float), text: column(texts, object)}
    path = tmp_path_factory.mktemp("store") / "store.sqlite"
    with closing(Store.create(path, meta)) as store:
        store.append(designs, outputs, failures)
    with closing(Store.open(path)) as store:
        [records] = store.read()
        assert store.read_meta() == meta
    assert records.outcome.failures == failures
    np.testing.assert_equal({**records.variables, **records.outcome.outputs}, designs | outputs)


@fewer
@given(texts, texts, st.lists(numbers, min_size=2, max_size=2, unique=True).map(sorted), numbers)
def test_a_study_file(tmp_path_factory, title, choice, ends, value):
    path = tmp_path_factory.mktemp("study") / "study.toml"
    path.with_name("m.py").write_text("def f(**given): ...")
    low, high = (end / 1e16 for end in ends)
    variables = {"x": {"min": low, "max": high, "unit": title}, "kind": {"choices": ["other", f"a{choice}"]}}
    content = {"title": f"A{title}", "model": "m.py:f", "minimize": ["y"], "parameters": {"p": value}}
    path.write_text(tomlkit.dumps(content | {"variables": variables}), "utf-8")
    study = loftsman.load_study(path)
    x, kind = study.variables
    assert (study.title, study.parameter_values) == (f"A{title}", {"p": value})
    assert (x.min, x.max, x.unit, kind.choices) == (low, high, title, ("other", f"a{choice}"))


@fewer
@given(st.sampled_from(sorted((SAMPLES / "surrogates").iterdir())), names, texts, st.floats(0.01, 0.99))
def test_a_surrogate(tmp_path_factory, sample, target, unit, coverage):
    body = json.loads(read_surrogate(sample).model_dump_json())
    surrogate = Surrogate.model_validate(body | {"target": target, "unit": unit, "coverage": coverage})
    write_surrogate(surrogate, path := tmp_path_factory.mktemp("surrogate") / "s.json")
    assert read_surrogate(path).model_dump() == surrogate.model_dump()
