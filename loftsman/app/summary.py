"""summary.json: a result as plain data."""

import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.app.details import detail_files
from loftsman.files import write_text
from loftsman.optim.quantities import Predicted
from loftsman.optim.result import Result, shown_design
from loftsman.optim.standing import Standing

FORMAT_VERSION = 1


def write_summary(result: Result, path: Path) -> None:
    study = result.study
    summary = {
        "format": FORMAT_VERSION,
        "study": study.name,
        "title": study.title,
        "search": asdict(study.search),
        "evaluations": result.evaluations,
        "feasible": result.feasible,
        "failed": result.failed,
        "first_failure": result.first_failure or None,
        "front_size": len(result.front),
        "exact": result.exact,
        "variables": [variable.name for variable in study.variables],
        "minimize": study.minimize,
        "maximize": study.maximize,
        "recommended": result.recommended,
        "method": result.explanation.verdict.method if result.explanation.verdict else None,
        "nearest": result.nearest,
        "rules": [_rule_entry(standing) for standing in result.rules],
        "warnings": result.warnings,
        "details": detail_files(result.exhibits),
        "explanation": asdict(result.explanation),
        "parameters": study.parameter_values,
        "units": {name: study.unit(name) for name in shown_design(result) if study.unit(name)},
    }
    if study.predicted:
        summary["predicted"] = {one.name: _prediction(one, shown_design(result)) for one in study.predicted}
    write_text(path, json.dumps(plain_data(summary), indent=2, ensure_ascii=False, default=str) + "\n")


def _prediction(one: Predicted, design: dict[str, Any]) -> dict[str, Any]:
    fit = {key: getattr(one, key) for key in ("file", "use", "coverage", "rows", "rmse", "covered")}
    at_design = {key: design[f"{one.name}_{key}"] for key in ("low", "high", "beyond_data")}
    return {"value": design[one.name], **at_design, **fit}


def _rule_entry(standing: Standing) -> dict[str, Any]:
    rule = {
        key: getattr(standing.rule, key) for key in ("name", "limit", "basis", "clause", "edition", "unit")
    }
    return rule | {
        key: getattr(standing, key) for key in ("attained", "required", "margin", "met", "binding")
    }


def plain_data(value: Any) -> Any:
    """JSON has no NaN or infinity, and other programs refuse Python's spelling of them."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): plain_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_data(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
