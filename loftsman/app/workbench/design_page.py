"""What the page shows of a design. Its drawings and rules are laid out by the report's templates."""

import hashlib
from collections.abc import Sequence
from typing import Any

from loftsman.app import wording
from loftsman.app.report import sections
from loftsman.app.report.exhibits import laid_out
from loftsman.app.report.page import rendered
from loftsman.app.summary import plain_data
from loftsman.app.workbench.designs import Design
from loftsman.app.workbench.finished import Finished
from loftsman.app.workbench.forms import parameters_of, variable_field
from loftsman.optim.exhibits import Drawing
from loftsman.optim.explain.findings import RuleCost
from loftsman.optim.quantities import Choice


def design_page(design: Design, costs: Sequence[RuleCost]) -> dict[str, Any]:
    study, values, closure = design.study, design.values, design.study.closure
    senses = {o.name: o.sense for o in study.objectives}
    drawings = [exhibit for exhibit in design.exhibits if isinstance(exhibit, Drawing)][:1]
    others = [exhibit for exhibit in design.exhibits if not any(exhibit is first for first in drawings)]
    context = {
        "design": design,
        "study": study,
        "sections": sections,
        "costs": costs,
        "drawings": laid_out(drawings),
        "exhibits": laid_out(others),
    }
    headline = wording.headline_names(study, values)
    page = {
        "label": design.label,
        "isRecommended": design.is_recommended,
        "noModel": design.run.why_no_model,
        "solved": closure and {"name": closure.variable, "purpose": closure.purpose},
        "variables": [variable_field(variable) for variable in design.run.study.variables],
        "quantities": [
            {
                "name": name,
                "value": value,
                "was": design.original.get(name),
                "unit": sections.unit(study, name),
                "meaning": sections.meaning(study, name),
                "sense": senses.get(name, ""),
                "headline": name in headline,
                "mark": wording.predicted_mark(study, name, values),
            }
            for name, value in ({name: values[name] for name in headline} | values).items()
        ],
        "rules": [
            {"name": s.rule.name, "unit": s.rule.unit, "margin": wording.margin(s), "state": wording.state(s)}
            for s in design.rules
        ],
        "switchedOff": [rule.name for rule in study.switched_off],
        "broken": list(map(wording.breach, design.broken)),
        "warnings": [*design.warnings, *design.run.notes],
        "parts": {
            part: rendered("design.html", part=part, **context)
            for part in ("drawing", "rules", "grades", "exhibits")
        },
    }
    return dict(plain_data(page))


def outline(run: Finished) -> dict[str, Any]:
    """A run's brief in words, to be laid beside another's."""
    study, units = run.study, run.summary["units"]
    parameters = {n: wording.figure(v, units.get(n, ""), 8) for n, v in run.summary["parameters"].items()}
    parameters |= {parameter.name: sections.parameter_value(parameter) for parameter in study.parameters}
    for name in (files := _files(run)):
        parameters.pop(name, None)
    variables = {
        v.name: wording.figure(list(v.choices))
        if isinstance(v, Choice)
        else f"{wording.figure(v.min, digits=8)} to {wording.figure(v.max, v.unit, 8)}"
        for v in (() if run.why_no_model else study.variables)
    }
    return {
        "Objectives": {o.name: o.sense for o in study.objectives},
        "Parameters": parameters,
        "Variables": variables,
        "Rules": {rule.name: rule.limit for rule in study.rules},
        "Search": {name: wording.figure(value, digits=8) for name, value in run.summary["search"].items()},
        "Files": files,
        "Choice": {"of the recommended design": run.summary["method"]},
    }


def _files(run: Finished) -> dict[str, str]:
    """By their content too, since a table or a portrait keeps its name when it is changed."""
    if run.why_no_model or not (brief := run.brief):
        return {}

    def marked(name: str) -> str:
        path = run.run.workspace.file_behind(name)
        return f"{path.name}, content {hashlib.sha256(path.read_bytes()).hexdigest()[:6]}"

    declared = parameters_of(brief.study)
    brief = brief.with_files(declared, marked)
    files = {one.name: brief.parameters.get(one.name, "") for one in declared if one.is_file}
    return files | {"portrait": brief.portrait, "archive": brief.archive}
