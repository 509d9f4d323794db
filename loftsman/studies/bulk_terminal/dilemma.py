"""One more crane at each berth, or more spares?"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from loftsman.models.port.terminal import FULLEST
from loftsman.optim.assessment import Assessment, evaluate
from loftsman.optim.exhibits import Chart, Exhibit, Listing, Series
from loftsman.optim.explain.probe import copies
from loftsman.optim.quantities import Choice
from loftsman.optim.study import Study
from loftsman.studies.bulk_terminal.simulated import simulated, stays_longer

DILEMMA_FILE = "crane_or_spares.csv"
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_TOTAL = "total_cost_per_tonne"


def crane_or_spares(study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    """A design with three or more cranes at a berth is asked about its last one, and any other its next."""
    count, variable = design["cranes_per_berth"], study.quantities["spares_budget"]
    assert isinstance(variable, Choice)
    fewer = count if count < 3 else count - 1
    budgets = np.unique([0, *variable.choices])
    batches = [
        evaluate(
            study,
            copies(study, design, len(budgets))
            | {"cranes_per_berth": np.full(len(budgets), cranes), "spares_budget": budgets},
        )
        for cranes in (fewer, fewer + 1)
    ]
    crane = f"{_ORDINALS[fewer - 1]} crane"
    names = ("neither", "more spares", f"a {crane}", "both")
    picks = [(batch, row) for batch in batches for row in (0, _best_budget(batch))]
    options = [
        batch.design(row) | {"name": name, "breaks": _broken(batch, row)}
        for name, (batch, row) in zip(names, picks, strict=True)
    ]
    for option in options:
        played = simulated(study, option)
        option["played"] = played.ship_time if played else None
    table = pd.DataFrame([_row(option) for option in options]).dropna(axis=1, how="all")
    curves = [
        Series(
            f"{cranes} at each berth",
            batch.outputs["spares_cost"][batch.feasible].tolist(),
            batch.outputs[_TOTAL][batch.feasible].tolist(),
        )
        for cranes, batch in enumerate(batches, fewer)
        if batch.feasible.any()
    ]
    text = _answer(options, crane, study.parameter_values)
    found: list[Exhibit] = [Listing(f"A {crane}, or more spares?", table, file=DILEMMA_FILE, text=text)]
    if curves:
        axes = {"x_title": "spares_cost", "y_title": _TOTAL}
        found.append(Chart("What spares buy", curves, text="Only budgets that meet every rule.", **axes))
    return found


def _best_budget(batch: Assessment) -> int:
    """The cheapest in all that meets the rules, or else the nearest to them."""
    return int(np.lexsort([batch.outputs[_TOTAL], batch.violation])[0])


def _broken(batch: Assessment, row: int) -> str:
    verdicts = zip(batch.study.rules, batch.met[row], strict=True)
    return ", ".join(rule.name for rule, met in verdicts if not met)


def _row(option: Mapping[str, Any]) -> dict[str, Any]:
    played, settles = option["played"], option["berth_occupancy"] <= FULLEST
    return {
        "option": option["name"],
        "cranes at a berth": option["cranes_per_berth"],
        "spares bought": option["spares_cost"],
        "availability": option["availability"],
        "cost per tonne": option["cost_per_tonne"],
        "ship time [h]": option["ship_time"] if settles else None,
        "simulated ship time [h]": played.mean if played else None,
        "total cost per tonne": option[_TOTAL] if settles else None,
        "breaks": option["breaks"] or None,
    }


def _answer(options: list[dict[str, Any]], crane: str, given: Mapping[str, Any]) -> str:
    neither, spares, extra, both = options
    setting = (
        f"Each option has this design's berths, crane and grab. 'Neither' has {neither['cranes_per_berth']} "
        "at each berth and only the spares on hand. Costs include the ships' time, by the formulas."
    )
    allowed = [option for option in options if not option["breaks"]]
    if not allowed:
        return f"Not even both together meet every rule. {setting}"

    def against(option: dict[str, Any], other: dict[str, Any]) -> str:
        if option["breaks"]:
            return f"{'still ' if other['breaks'] else ''}breaks {option['breaks']}"
        if other["berth_occupancy"] > FULLEST:
            return "meets every rule"
        saved = (other[_TOTAL] - option[_TOTAL]) * given["annual_cargo"]
        sums = f"{'saves' if saved > 0 else 'costs'} {float(f'{abs(saved):.3g}'):,.0f} a year"
        return f"meets every rule, and {sums}" if other["breaks"] else sums

    best = min(allowed, key=lambda option: option[_TOTAL])
    verdict = {"more spares": f"More spares, and no {crane}", extra["name"]: f"A {crane}, and no more spares"}
    sentences = [verdict.get(best["name"], best["name"].capitalize()) + "."]
    if neither["breaks"]:
        sentences.append(f"Doing neither breaks {neither['breaks']}.")
    if spares["spares_cost"]:
        sentences.append(f"Buying spares for {spares['spares_cost']:,.0f} {against(spares, neither)}.")
    else:
        sentences.append("No purchase of spares alone does better than none.")
    sentences.append(f"A {crane} at each berth instead {against(extra, neither)}.")
    if spares["spares_cost"] or both["spares_cost"]:
        sentences.append(f"With the best stock for each, the {crane} {against(both, spares)}.")
    return " ".join([*sentences, *_second_opinion(best, allowed, given), setting])


def _second_opinion(
    best: dict[str, Any], allowed: list[dict[str, Any]], given: Mapping[str, Any]
) -> Iterator[str]:
    if not best["played"]:
        return

    def total(option: dict[str, Any], hours: float) -> float:
        return float(option["cost_per_tonne"] + hours * given["ship_hour_cost"] / given["call_size"])

    played = [option for option in allowed if option["played"]]
    rival = min(played, key=lambda option: total(option, option["played"].mean))
    if total(rival, rival["played"].mean) == total(best, best["played"].mean):
        yield "The simulated ship times give the same answer."
    elif total(rival, rival["played"].high) < total(best, best["played"].low):
        yield f"But by the simulated ship times the answer is '{rival['name']}'."
    else:
        yield f"The simulated ship times lean towards '{rival['name']}', within their scatter."
    if slow := [f"'{option['name']}'" for option in played if stays_longer(option, option["played"])]:
        yield f"The formulas, and so these sums, flatter {' and '.join(slow)}: see the simulated ship time."
