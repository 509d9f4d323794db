"""The recommendation under the weights, aspirations and ranges that the designer is trying."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from loftsman.app.report.chart_data import chart_columns
from loftsman.app.wording import figure
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.finished import Finished
from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.knowledge import ranking
from loftsman.knowledge.phrases import share
from loftsman.knowledge.ranking.criteria import check_named, shares, signs


class Wishes(Message):
    """`kept` has a 1 or a 0 for each design, or is empty for all."""

    weights: dict[Text, float] = Field(default={})
    aspirations: dict[Text, float] = Field(default={})
    method: Text = "balanced"
    kept: Annotated[str, Field(pattern="^[01]*$")] = ""


def explored(run: Finished) -> dict[str, Any]:
    warnings = run.designs["warnings"].fillna("").tolist() if "warnings" in run.designs else []
    texts = list(dict.fromkeys(["", *warnings]))
    numbers = {text: number for number, text in enumerate(texts)}
    return {
        "columns": chart_columns(run.study, run.designs),
        "recommended": run.recommended,
        "warnings": [numbers[text] for text in warnings],
        "warningTexts": texts,
        "feasible": run.is_feasible,
        "methods": ranking.METHODS,
        "predicted": list(run.summary.get("predicted", ())),
    }


def kept_rows(run: Finished, kept: str) -> Array:
    if kept and len(kept) != len(run.designs):
        raise InputError("The run has changed since this page was opened. Reload the page.")
    return np.frombuffer(kept.encode(), "S1") == b"1" if kept else np.ones(len(run.designs), bool)


def advice(run: Finished, wishes: Wishes) -> dict[str, Any]:
    """Designs are graded on the whole front, so that a range only rules some out and moves no scale."""
    names = [criterion.name for criterion in run.criteria]
    check_named(names, list(wishes.aspirations), "An aspiration")
    weights, kept = shares(wishes.weights, names), kept_rows(run, wishes.kept)
    if not kept.any():
        return {"row": None, "eligible": 0, "reasons": ["No design lies within the ranges. Widen one."]}
    shortfall = np.zeros(len(kept))
    for name, sign, column in zip(names, signs(run.criteria), run.matrix.T, strict=True):
        if name in wishes.aspirations:
            # The page holds the designs to nine digits, and a level taken from one must admit it.
            short = sign * (wishes.aspirations[name] - column) - 1e-8 * np.abs(column)
            shortfall += np.maximum(short, 0) / (np.ptp(column) or 1)
    least = shortfall[kept].min()
    eligible = kept & (shortfall == least)
    count = int(eligible.sum())
    reasons = _reasons(run, wishes, count, least > 0)
    scorer = ranking.Scorer(run.matrix, run.criteria, weighed=weights > 0, among=eligible)
    row = scorer.winner(scorer.scores(wishes.method, weights))
    if (
        not wishes.weights
        and wishes.method == "balanced"
        and (own := _own_choice(run, eligible, row)) is not None
    ):
        told = reasons + _misses(run, wishes, own) if least else []
        return {"row": own, "eligible": 0 if least else count, **_own_reasons(run, own, count, told)}
    firmness = ranking.stability(run.matrix, run.criteria, row, weights, method=wishes.method, among=eligible)
    return {
        "row": row,
        "eligible": 0 if least else count,
        "reasons": reasons + _misses(run, wishes, row),
        "stability": firmness.sentences(),
        "trials": [
            {"outcome": outcome, "share": part, "text": share(part)}
            for outcome, part in {"near the best": firmness.close, "the very best": firmness.wins}.items()
        ],
    }


def _own_choice(run: Finished, eligible: Array, balanced: int) -> int | None:
    """Where a portrait or the study chose, it goes on choosing until a weight or a method is set."""
    if run.own_values is not None and not eligible[run.recommended]:
        return int(np.where(eligible, run.own_values, -np.inf).argmax())
    is_own = run.own_values is not None or run.recommended != balanced
    return run.recommended if is_own and eligible[run.recommended] else None


def _own_reasons(run: Finished, row: int, count: int, shortfalls: list[str]) -> dict[str, Any]:
    verdict = (row == run.recommended and run.summary["explanation"].get("verdict")) or {}
    among = [f"Only the {count:,} designs within your ranges and levels count."] * (count < len(run.designs))
    hint = "Move a weight, and the weights choose instead."
    reasons = shortfalls or [*among, run.summary["method"], *verdict.get("rates", ()), hint]
    return {"reasons": reasons, "stability": [] if among else verdict.get("stability", [])}


def _reasons(run: Finished, wishes: Wishes, count: int, falls_short: bool) -> list[str]:
    limits = " and ".join(
        ["the ranges"] * ("0" in wishes.kept) + ["your aspirations"] * bool(wishes.aspirations)
    )
    if wishes == Wishes():
        return [run.summary["method"]]
    if falls_short:
        return [f"No design meets {limits} together. This one comes nearest."]
    field = f"the {count:,} within {limits}" if limits else f"all {count:,}"
    weights = "your weights" if wishes.weights else "equal weights"
    return [f"It scores highest of {field}, by the {wishes.method} method with {weights}."]


def _misses(run: Finished, wishes: Wishes, row: int) -> list[str]:
    lines = []
    for criterion, value in zip(run.criteria, run.matrix[row].tolist(), strict=True):
        short = (wishes.aspirations.get(criterion.name, value) - value) * (1 if criterion.maximize else -1)
        if short > 1e-8 * abs(value):
            lines.append(f"It misses the level for {criterion.name} by {figure(short, criterion.unit, 3)}.")
    return lines
