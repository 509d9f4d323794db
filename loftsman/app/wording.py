"""Figures and findings in words, the same on the console and in the report."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from loftsman.optim.explain.findings import Conflict, Move, Robustness, RuleCost
from loftsman.optim.quantities import Predicted, Real, is_number
from loftsman.optim.result import Result, shown_design
from loftsman.optim.standing import Standing
from loftsman.optim.study import Study

_CLOSE = 0.1  # as a share of the required value


def figure(value: Any, unit: str = "", digits: int = 4) -> str:
    """
    >>> figure(82000.001, "t"), figure(0.88884, "-"), figure(14.45), figure(3.2e-7), figure(45246975.9)
    ('82,000 t', '0.8888', '14.45', '3.2e-07', '45,247,000')
    """
    if isinstance(value, list | tuple):
        return ", ".join(figure(item) for item in value) or "none"
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "none"
    if not is_number(value):
        return str(value)
    size = abs(value)
    if size >= 1e13 or 0 < size < 1e-4:
        text = f"{value:.{digits}g}"
    elif size >= 10 ** (digits - 1):
        text = f"{value if isinstance(value, int) or size < 1e6 else float(f'{value:.{digits + 1}g}'):,.0f}"
    else:
        text = f"{value + 0:,.{digits}g}"
    return text if unit in ("", "-") else f"{text} {unit}"


def percent(share: float, signed: bool = False) -> str:
    """
    >>> percent(0.1234), percent(-0.00123, signed=True), percent(0, signed=True), percent(1)
    ('12.3 %', '-0.12 %', '0', '100 %')
    """
    if signed and share == 0:
        return "0"
    size = 100 * abs(share)
    decimals = 0 if size >= 100 or size == 0 else 1 if size >= 1 else 2 if size >= 0.01 else 3
    return f"{100 * share:{'+' if signed else ''},.{decimals}f} %"


def change(amount: float, base: float, unit: str) -> str:
    """As a share where the base allows one, with the sign of the amount."""
    if abs(base) > abs(amount) / 10:
        return percent(amount / abs(base), signed=True)
    return ("+" if amount > 0 else "") + figure(amount, unit)


def digits_apart(first: float, second: float) -> int:
    """Enough digits to tell two figures apart."""
    return next((n for n in range(4, 13) if figure(first, digits=n) != figure(second, digits=n)), 4)


def limit_of(standing: Standing) -> str:
    sense = {"<=": "at most", ">=": "at least", "==": "exactly", "<": "below", ">": "above"}
    digits = 4 if standing.met else digits_apart(standing.attained, standing.required)
    return f"{sense[standing.rule.comparison.sense]} {figure(standing.required, standing.rule.unit, digits)}"


def margin(standing: Standing) -> str:
    """What an optimiser leaves between a design and its limit is shown as nothing."""
    negligible = standing.met and abs(standing.margin) <= 1e-6 * abs(standing.required)
    return "0" if negligible else figure(standing.margin, digits=3)


def state(standing: Standing) -> str:
    return "broken" if not standing.met else "binds" if standing.binding else "met"


def breach(standing: Standing) -> str:
    unit, share = standing.rule.unit, standing.share
    attained = figure(standing.attained, unit, digits_apart(standing.attained, standing.required))
    by = figure(abs(standing.margin), unit, 3) + ("" if share is None else f" ({percent(abs(share))})")
    return f"{standing.rule.name}: {attained}, but must be {limit_of(standing)}; off by {by}"


def switches(cost: RuleCost) -> str:
    if len(cost.switches) > 2:
        return f", with {len(cost.switches)} other choices"
    return "".join(f", with {name} = {figure(value)}" for name, value in cost.switches.items())


def conflict_headline(result: Result, conflict: Conflict) -> str:
    found = "exists" if result.exact and conflict.searched else "was found"
    names, premise = conflict.rules, ""
    # What the design is sized to, such as its deadweight, is the setting of a clash and no party to it.
    sizes = [s for s in result.rules if s.rule.name in names and s.rule.lever in s.rule.names]
    if sizes and len(names) - len(sizes) > 1:
        names = [name for name in names if name not in {size.rule.name for size in sizes}]
        premise = " at " + " and ".join(
            f"a {s.rule.name} of {figure(s.required, s.rule.unit)}" for s in sizes
        )
    within = "the variables' bounds" + (" and the rules of practice" if conflict.taken_for_granted else "")
    if len(names) == 1:
        return f"No design {found} within {within} that meets {names[0]}, even without the other rules."
    listing = f"{', '.join(names[:-1])} and {names[-1]}"
    return f"The rules {listing} clash{premise}. No design {found} within {within} that meets them all."


def ways_out(study: Study, conflict: Conflict) -> list[str]:
    rules = {rule.name: rule for rule in study.rules}
    lines = [_move(found, rules[found.rule].unit) for found in conflict.moves]
    return lines + list(dict.fromkeys(rules[name].way_out for name in conflict.rules if rules[name].way_out))


def _move(found: Move, unit: str) -> str:
    digits = digits_apart(found.required, found.reachable)
    share = f" ({change(found.reachable - found.required, found.required, unit)})" if found.required else ""
    span = f"from {figure(found.required, '', digits)} to {figure(found.reachable, unit, digits)}{share}"
    if found.enough:
        return f"Moving {found.rule} {span} would make the study feasible."
    return f"Moving {found.rule} {span} would end this clash, but is not enough by itself."


def robustness_line(found: Robustness) -> str:
    line = f"In {found.scenarios} scenarios of the uncertain parameters it meets every rule"
    line += f" in {percent(found.meets_all)}"
    if found.stays_best is None:
        return f"{line}."
    return f"{line}, and stays the best of {found.rivals + 1} designs in {percent(found.stays_best)}."


def search_line(result: Result) -> str:
    designs = "design" if result.evaluations == 1 else "designs"
    study = result.study
    if result.exact and study.solve_exactly and result.recommended and not result.failed:
        size = len(result.front)
        return f"The problem was solved exactly. Its front has {size:,} design{'s' * (size > 1)}."
    line = f"{result.evaluations:,} {designs} evaluated, {result.feasible:,} feasible"
    line += f", {result.failed:,} failed" if result.failed else ""
    line += f"; {len(result.front):,} on the front." if result.recommended else "."
    if result.exact and study.solve_exactly:
        return f"{line} The problem was solved exactly."
    if study.own_search and study.search.solver == "auto" and not result.exact:
        return f"{line} The study's own search tries many more, and counts only those that it has finished."
    but = " among those that did not fail" * bool(result.failed)
    return line + f" That is every possible design, so the front is exact{but}." * result.exact


def none_binds(result: Result) -> str:
    """With stock sizes a design seldom lies on a limit, and yet some rule keeps it from the next size."""
    shares = {s.rule.name: s.share for s in result.rules if s.share is not None and s.share < _CLOSE}
    closest = [f"{name} ({percent(shares[name])})" for name in sorted(shares, key=shares.__getitem__)[:3]]
    return (
        f"It lies on no limit. The least margins: {', '.join(closest)}." if closest else "No rule binds it."
    )


def how_chosen(result: Result) -> str:
    return result.explanation.verdict.method if result.explanation.verdict else ""


def on_bounds(result: Result) -> list[str]:
    design, found = shown_design(result), []
    for variable in result.study.variables:
        if isinstance(variable, Real) and not variable.is_fixed:
            for side, bound in (("lower", variable.min), ("upper", variable.max)):
                if abs(design[variable.name] - bound) <= 1e-4 * (variable.max - variable.min):
                    found.append(f"{variable.name} ({side}, {figure(bound, variable.unit)})")
    return found


def headline_names(study: Study, available: Any) -> list[str]:
    """The variables, the objectives and the main outputs: what sums a design up."""
    outputs = [output.name for output in study.outputs if output.headline] or list(available)[
        : len(study.variables) + 12
    ]
    names = [*(variable.name for variable in study.variables), *(o.name for o in study.objectives), *outputs]
    names += [one.name for one in study.predicted] + [grade.name for grade in study.grades]
    asides = {name for one in study.predicted for name in one.companions} - {*study.minimize, *study.maximize}
    return [name for name in dict.fromkeys(names) if name in available and name not in asides]


def interval(study: Study, name: str, design: Mapping[str, Any]) -> str:
    """Empty for a value that is not predicted."""
    if not any(one.name == name for one in study.predicted):
        return ""
    return f"{figure(design[f'{name}_low'])} to {figure(design[f'{name}_high'])}"


def predicted_mark(study: Study, name: str, design: Mapping[str, Any]) -> str:
    for one in study.predicted:
        if one.name == name:
            return f"predicted; {100 * one.coverage:g} % interval {interval(study, name, design)}"
    return ""


def prediction_line(study: Study, one: Predicted) -> str:
    file = Path(one.file).name
    how = {
        "output": f"is predicted by {file}",
        "replacement": f"is predicted by {file} in place of the formula",
    }
    error = figure(one.rmse, study.unit(one.name), 3)
    if one.use == "ratio":
        error = f"{percent(one.rmse)} of the formula's value"
    return (
        f"{one.name} {how.get(one.use, f'is the formula corrected by a {one.use} that {file} predicts')}, "
        f"from {one.rows:,} rows. On held-out rows its error was {error} (RMSE), and its "
        f"{100 * one.coverage:g} % intervals held {percent(one.covered)}. {one.follows}"
    ).strip()


def failure_line(result: Result) -> str:
    if result.study.built_in and "no grade" not in result.first_failure:
        return "The failed designs lie beyond what the formulas can describe."
    return f"The first failure: {result.first_failure}"
