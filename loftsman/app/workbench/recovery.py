"""Finding the study behind a finished run, from what the run recorded."""

from collections.abc import Mapping
from contextlib import closing
from typing import Any

import pandas as pd

from loftsman.app.workbench.brief import Brief, as_text, base_study
from loftsman.app.workbench.brief_file import changed_parameters
from loftsman.app.workbench.runs import Run
from loftsman.optim.quantities import Choice, Output, Parameter, Real, Variable
from loftsman.optim.store import STORE_NAME, Store
from loftsman.optim.study import Study
from loftsman.rules.rule import Rule
from loftsman.studies.catalogue import blueprint_named, list_studies
from loftsman.studies.predicted.model import no_model

_RULE_KEYS = ("basis", "clause", "edition", "unit")


def recorded_study(summary: Mapping[str, Any], designs: pd.DataFrame) -> Study:
    """With no model: enough to hold the stored designs against the rules."""
    units, names = summary["units"], summary["variables"]
    return Study(
        summary["study"],
        title=summary["title"],
        model=no_model,
        variables=[_variable(name, designs[name], units.get(name, "")) for name in names],
        parameters=[Parameter(name, value) for name, value in summary["parameters"].items()],
        outputs=[
            Output(name, unit=units.get(name, ""), optional=True, text=designs[name].dtype.kind not in "fiub")
            for name in designs
            if name not in (*names, "warnings") and name.isidentifier()
        ],
        minimize=summary["minimize"],
        maximize=summary["maximize"],
        constraints=[
            Rule(rule["name"], rule["limit"], **{key: rule[key] for key in _RULE_KEYS})
            for rule in summary["rules"]
        ],
    )


def _variable(name: str, values: pd.Series, unit: str) -> Variable:
    if values.dtype.kind in "fiu":
        return Real(name, float(values.min()), float(values.max()), unit=unit)
    return Choice(name, list(dict.fromkeys(values.tolist())), unit=unit)


def recovered_brief(run: Run) -> Brief | None:
    """For a run of the command line. None unless its study is built in."""
    summary = run.summary
    if "predicted" in summary or not run.file(STORE_NAME).is_file():
        return None
    with closing(Store.open(run.file(STORE_NAME))) as store:
        described = store.read_meta()["study"]
    # A run from a study file bears the file's name, so only its parameters tell what it started from.
    names = sorted(list_studies(), key=lambda name: name != summary["study"])
    fitting = (n for n in names if summary["parameters"].keys() <= _parameter_names(n))
    name = next(fitting, None) if described["model"] == "built in" else None
    if name is None:
        return None
    brief = Brief(study=name, parameters=changed_parameters(name, summary["parameters"]))
    base = base_study(brief, run.workspace.existing)
    usual, limits = {rule.name: rule.limit for rule in base.rules}, described["rule"]
    changed = {name: limit for name, limit in limits.items() if usual.get(name) != limit}
    domains = {v.name: _domain(described["variable"].get(v.name)) for v in base.variables}
    return brief.model_copy(
        update={
            "variables": {v.name: domains[v.name] for v in base.variables if domains[v.name] != _typed(v)},
            "rules": dict.fromkeys(sorted(usual.keys() - limits.keys()), "off")
            | {name: limit for name, limit in changed.items() if name != limit},
            "constraints": [limit for name, limit in changed.items() if name == limit],
            "minimize": summary["minimize"],
            "maximize": summary["maximize"],
            "search": {key: str(value) for key, value in summary["search"].items()},
        }
    )


def _parameter_names(study: str) -> set[str]:
    return {parameter.name for parameter in blueprint_named(study).parameters}


def _domain(described: Any) -> list[str]:
    if isinstance(described, str):
        return [as_text(float(end)) for end in described.removesuffix(", whole").split("..")]
    return list(map(as_text, described or ()))


def _typed(variable: Variable) -> list[str]:
    return list(
        map(as_text, variable.choices if isinstance(variable, Choice) else (variable.min, variable.max))
    )
