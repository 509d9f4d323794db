"""Recording what a study was, so that a run is resumed only with the same one."""

import hashlib
import inspect
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.errors import InputError
from loftsman.optim.assessment import evaluate
from loftsman.optim.quantities import Choice, Integer, Variable
from loftsman.optim.space import columns_of
from loftsman.optim.store import Store
from loftsman.optim.study import Search, Study

_MOST_DIFFERENCES = 4
_SPOT_CHECKS = 20


def describe(study: Study) -> dict[str, Any]:
    """All that decides an evaluation or its verdict, as plain data."""
    description: dict[str, Any] = {
        "variable": {variable.name: _domain(variable) for variable in study.variables},
        "parameter": {
            p.name: _contents(p.value) if p.is_file and p.value else p.value for p in study.parameters
        },
        "objective": {o.name: o.sense for o in study.objectives},
        "rule": {rule.name: rule.limit for rule in study.rules},
        "model": "built in" if study.built_in else _fingerprint(study.model),
    }
    if study.predicted:
        description["surrogate"] = {one.name: one.fingerprint for one in study.predicted}
    if study.steering_judges:
        description["grades"] = sorted(judge.fingerprint for judge in study.steering_judges)
    return json.loads(json.dumps(description, default=_plain))


def check_same_study(study: Study, store: Store, place: str) -> None:
    then, now = store.read_meta()["study"], describe(study)
    differences = list(_differences(then, now, study.built_in))
    if not differences and study.built_in and not _gives_same_outputs(study, store):
        differences = ["this version's model gives other results"]
    if differences:
        more = len(differences) - _MOST_DIFFERENCES
        raise InputError(
            f"{place} cannot be resumed, because the study has changed: "
            f"{'; '.join(differences[:_MOST_DIFFERENCES])}{f' and {more} more' if more > 0 else ''}. "
            "Give the same study and --set options as before, or run afresh in another folder."
        )


def resumed_search(study: Study, meta: Mapping[str, Any]) -> Search:
    """The settings that the run had, but for any that the study file has changed since."""
    kept = {
        key: meta["search"][key] for key, now in asdict(study.search).items() if meta["declared"][key] == now
    }
    return replace(study.search, **kept)


def _contents(file: str) -> str:
    """A table may move, but must not change."""
    path = Path(file, "summary.json") if Path(file).is_dir() else Path(file)  # a folder is that of a run
    return f"a file with the checksum {hashlib.sha256(path.read_bytes()).hexdigest()[:12]}"


def _domain(variable: Variable) -> Any:
    if isinstance(variable, Choice):
        return variable.choices
    span = f"{float(variable.min)!r}..{float(variable.max)!r}"
    return f"{span}, whole" if isinstance(variable, Integer) else span


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def _fingerprint(model: Any) -> str:
    if hasattr(model, "fingerprint"):
        return str(model.fingerprint)
    if isinstance(model, partial):
        bound = json.dumps([model.args, model.keywords], default=_plain)
        return hashlib.sha256((_fingerprint(model.func) + bound).encode()).hexdigest()
    function = model if inspect.isroutine(model) else type(model)
    try:
        text = inspect.getsource(function)
    except (OSError, TypeError):
        code = getattr(function, "__code__", None)
        text = function.__qualname__
        if code:
            text += repr([code.co_code, [value for value in code.co_consts if not inspect.iscode(value)]])
    return hashlib.sha256(text.encode()).hexdigest()


def _differences(then: Mapping[str, Any], now: Mapping[str, Any], built_in: bool) -> Iterator[str]:
    if then["model"] != now["model"]:
        yield "the model's code is not the same"
    if then.get("grades") != now.get("grades"):
        yield "the grades that steer the search are not the same"
    before, after = then.get("surrogate", {}), now.get("surrogate", {})
    for name in {**before, **after}:
        if before.get(name) != after.get(name):
            change = "is new" if name not in before else "is gone" if name not in after else "is not the same"
            yield f"the surrogate of '{name}' {change}"
    for kind in ("parameter", "variable", "objective", "rule"):
        for name in {**then[kind], **now[kind]}:
            if name not in then[kind]:
                # A later version may add parameters; the spot check shows whether they matter.
                if not (built_in and kind == "parameter"):
                    yield f"the {kind} '{name}' is new"
            elif name not in now[kind]:
                yield f"the {kind} '{name}' is gone"
            elif then[kind][name] != now[kind][name] and str(then[kind][name]) != str(now[kind][name]):
                yield f"the {kind} '{name}' was {then[kind][name]} and is {now[kind][name]}"


def _gives_same_outputs(study: Study, store: Store) -> bool:
    ids = np.unique(np.linspace(0, store.count - 1, _SPOT_CHECKS).astype(int))
    for records in store.read(ids):
        fresh = evaluate(study, columns_of(study.variables, records.variables))
        for name in study.needed_outputs:
            stored = records.outcome.outputs.get(name)
            if stored is None or not np.allclose(stored, fresh.outputs[name], 1e-8, 1e-10, equal_nan=True):
                return False
    return True
