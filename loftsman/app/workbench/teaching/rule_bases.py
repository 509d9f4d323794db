"""Editing a fuzzy rule base, with its curves drawn and its rules tried on a design."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from loftsman.app.wording import figure
from loftsman.app.workbench.brief import Message, Text
from loftsman.app.workbench.finished import Finished
from loftsman.app.workbench.teaching.portraits import PortraitFile, revision
from loftsman.errors import InputError
from loftsman.knowledge.fuzzy import RuleBase, parse_rule_base
from loftsman.knowledge.fuzzy.shapes import Shape
from loftsman.knowledge.fuzzy.system import ChoiceInput, Input, Linear, Output
from loftsman.knowledge.grader import converted, unit_factors
from loftsman.knowledge.networks.naming import identifier
from loftsman.knowledge.portrait import Experience, Portrait, read_experience
from loftsman.knowledge.portrait.contents import StoredRules
from loftsman.studies.catalogue import blueprint_named
from loftsman.studies.experience import with_experience

_POINTS = 120
_MOST_DRAWN = 60


class Draft(Message):
    name: Annotated[str, Field(min_length=1, max_length=60)]
    text: str
    syntax: Literal["rules", "fis", "fcl"] = "rules"
    row: int = 0
    revision: Text = ""


def rule_bases(run: Finished, file: PortraitFile) -> list[dict[str, Any]]:
    """The portrait's, the study's own that it does not replace, and one to start from."""
    own = file.read().portrait.rules
    path = run.brief and blueprint_named(run.brief.study).portrait
    built_in = read_experience(path).portrait.rules if path else {}
    found = {"my_rules": (StoredRules(text=_starter(run)), "a new rule base")}
    found = {n: (rules, "built in, model-labelled") for n, rules in built_in.items()} | found
    found |= {name: (rules, f"saved in {file.name}") for name, rules in own.items()}
    return [
        {"name": name, **rules.model_dump(), "origin": origin, "revision": revision(own.get(name))}
        for name, (rules, origin) in sorted(found.items(), key=lambda item: item[0] not in own)
    ]


def tried(run: Finished, draft: Draft) -> dict[str, Any]:
    rules = parse_rule_base(draft.text, draft.name, syntax=draft.syntax)
    known = {**run.study.parameter_values, **run.design(draft.row)}
    names = {c.name: c.name if c.name in known else identifier(c.name) for c in rules.inputs}
    notes = list(rules.notes)
    try:
        with_experience(run.study, Experience(Portrait(), draft.name, {draft.name: rules}))
    except InputError as error:
        notes.append(f"This study could not run with these rules: {error}")
    units = {own: run.study.unit(name) for own, name in names.items() if name in known}
    design = converted({own: known[names[own]] for own in units}, unit_factors(rules, units, draft.name))
    batch = {own: np.array([design.get(own)], object) for own in names}
    graded = rules.grade(batch)
    values = design | {name: column[0] for name, column in graded.values.items()}
    strengths = {(firing.line, firing.text): firing.strength for firing in rules.fired(design)}
    in_order = sorted(rules.variables, key=lambda variable: variable.line)[:_MOST_DRAWN]
    return {
        "variables": [_drawn(one, values.get(one.name)) for one in in_order],
        "rules": [_firing(rules, position, strengths) for position in range(len(rules.rules))],
        "notes": [*notes, *filter(None, graded.remarks)],
    }


def save(file: PortraitFile, draft: Draft) -> str:
    parse_rule_base(draft.text, draft.name, syntax=draft.syntax)  # so that a fault has the editor's line
    stored = {draft.name: StoredRules(text=draft.text.rstrip("\n") + "\n", syntax=draft.syntax)}
    return file.replace(
        f"the rule base '{draft.name}'",
        lambda whole: whole.rules.get(draft.name),
        draft.revision or revision(None),
        lambda whole: whole.model_copy(update={"rules": whole.rules | stored}),
    )


def _firing(rules: RuleBase, position: int, strengths: Mapping[tuple[int, str], float]) -> dict[str, Any]:
    rule = rules.rules[position]
    return {"line": rule.line, "text": rule.text, "strength": strengths.get((rule.line, rule.text), 0)}


def _drawn(variable: Input | Output, value: Any) -> dict[str, Any]:
    drawn = {"name": variable.name, "line": variable.line, "value": value}
    drawn |= {"isOutput": isinstance(variable, Output), "unit": getattr(variable, "unit", "").strip("-")}
    if isinstance(variable, ChoiceInput):
        return drawn | {"choices": variable.choices, "terms": [{"name": name} for name in variable.terms]}
    shapes = [term for term in variable.terms.values() if not isinstance(term, Linear)]
    low, high = variable.low, variable.high
    if knots := [knot for shape in shapes for knot in shape.knots if low < knot < high]:
        # A range is often far wider than the part in which the curves change.
        seen = [*knots, *([value] if isinstance(value, int | float) and low < value < high else [])]
        reach = max(seen) - min(seen) or min(min(seen) - low, high - max(seen))
        if not isinstance(variable, Output) and 0 < 6 * reach < high - low:
            low, high = max(low, min(seen) - reach), min(high, max(seen) + reach)
    terms = [_term(name, term, low, high) for name, term in variable.terms.items()]
    return drawn | {"low": low, "high": high, "terms": terms}


def _term(name: str, term: Shape | Linear, low: float, high: float) -> dict[str, Any]:
    if isinstance(term, Linear):
        return {"name": name} | ({} if term.factors else {"x": [term.constant] * 2, "y": [0, 1]})
    x = np.union1d(np.linspace(low, high, _POINTS), np.clip(term.knots, low, high))
    return {"name": name, "x": x.tolist(), "y": term(x).round(4).tolist()}


def _starter(run: Finished) -> str:
    criterion, column = run.criteria[0], run.matrix[:, 0]
    name, reach = criterion.name, np.ptp(column) or abs(column[0]) / 10 or 1
    low, start, end, high = (figure(column.min() + reach * share).replace(",", "") for share in (-2, 0, 1, 3))
    unit = f" [{criterion.unit}]" if criterion.unit else ""
    liked, disliked = ("high", "low") if criterion.maximize else ("low", "high")
    return (
        "# An invented start. Any quantity or parameter of the study can be an input.\n"
        f"input {name}{unit} from {low} to {high}\n"
        f"  low = falling {start} {end}\n  high = rising {start} {end}\n\n"
        "output merit from 0 to 10\n  poor = triangle 0 0 6\n  good = triangle 4 10 10\n\n"
        f"if {name} is {liked} then merit is good\nif {name} is {disliked} then merit is poor\n"
    )
