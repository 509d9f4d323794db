"""Applying a user's changes to a study: parameters, variables, rules and objectives."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.optim.quantities import Parameter
from loftsman.optim.study import Study
from loftsman.rules.reliability import RELIABILITY_RULES, reliability_rule
from loftsman.rules.rule import Rule
from loftsman.studies import values
from loftsman.studies.study_file import StudyFile, misplaced

_RULES, _UNCERTAIN = "rules.", "uncertain."
_LISTS = ("minimize", "maximize", "constraints")


@dataclass(frozen=True)
class Change:
    """`name` is a parameter, a variable, "rules.NAME", "uncertain.NAME" or one of the lists."""

    name: str
    value: Any
    place: str
    table: str = ""  # of the study file


@contextmanager
def located(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def changed_study(
    build: Callable[[Sequence[Parameter], Set[str]], Study],
    parameters: Sequence[Parameter],
    changes: Sequence[Change],
    source: str,
) -> Study:
    """Later changes win. Parameters come first, because the variables and rules depend on them."""
    by_name = {parameter.name: parameter for parameter in parameters}
    rule_changes = {c.name.removeprefix(_RULES): c for c in changes if c.name.startswith(_RULES)}
    for change in changes:
        if change.name in by_name:
            with located(change.place):
                by_name[change.name] = values.with_value(by_name[change.name], change.value)
    off = {name for name, change in rule_changes.items() if values.truth(change.value) is False}
    with located(source):
        study = build(list(by_name.values()), off)

    declared = {variable.name: variable for variable in study.variables}
    variables, uncertain = dict(declared), dict(study.uncertain)
    limits: list[str] = []
    objectives: dict[str, dict[str, list[str]]] = {}
    for change in changes:
        with located(change.place):
            if change.name in declared:
                variables[change.name] = values.narrowed(declared[change.name], change.value)
            elif change.name.startswith(_UNCERTAIN):
                name = change.name.removeprefix(_UNCERTAIN)
                uncertain[name] = _uncertain_range(name, change.value, by_name)
            elif change.name in _LISTS and change.table:
                raise InputError(misplaced(change.name, change.table))
            elif change.name == "constraints":
                limits += [change.value] if isinstance(change.value, str) else change.value
            elif change.name in _LISTS:
                # What the command line names replaces all that the file names, as that does the built-in's.
                origin = "file" if change.place == source else "settings"
                objectives.setdefault(origin, {"minimize": [], "maximize": []})
                objectives[origin][change.name] = [str(name) for name in values.listed(change.value)]
            elif change.name not in by_name and not change.name.startswith(_RULES):
                raise InputError(_unknown(change, study))

    chosen: dict[str, Any] = objectives.get("settings") or objectives.get("file") or {}
    with located(source):
        study = replace(
            study,
            variables=list(variables.values()),
            constraints=[*study.constraints, *limits],
            uncertain=uncertain,
            **chosen,
        )
    return _with_rules(study, rule_changes)


def _unknown(change: Change, study: Study) -> str:
    name = change.name
    if change.table and name in StudyFile.model_fields:
        return misplaced(name, change.table)
    if any(rule.name == name for rule in study.rules):
        return f"'{name}' is a rule. Change it under [rules], or with --set rules.{name}=off."
    if name in study.quantities:
        return f"'{name}' is an output. To limit it, add a constraint such as \"{name} <= 100\"."
    names = [*study.parameter_values, *(variable.name for variable in study.variables), *_LISTS]
    return f"the study has no parameter or variable '{name}'. {suggestion(name, names)}"


def _uncertain_range(name: str, given: Any, parameters: Mapping[str, Parameter]) -> tuple[float, float]:
    if name not in parameters:
        raise InputError(f"the study has no parameter '{name}'. {suggestion(name, parameters)}")
    return values.span(given, parameters[name].unit)


def _with_rules(study: Study, changes: Mapping[str, Change]) -> Study:
    """The study is rebuilt once, because that checks every rule."""
    rules, switched_off = {rule.name: rule for rule in study.rules}, list(study.switched_off)
    for name, change in changes.items():
        with located(change.place):
            old, new = rules.get(name), _changed_rule(rules, name, change.value)
            if new is None:
                del rules[name]
            elif new is not old:
                replace(study, constraints=[new])  # names a fault at its place
                rules[name] = new
        # A rule that the user has rewritten no longer has the authority of its clause.
        switched_off += [old] if old and new is not old else []
    return replace(study, constraints=list(rules.values()), switched_off=switched_off) if changes else study


def _changed_rule(rules: Mapping[str, Rule], name: str, given: Any) -> Rule | None:
    """None if it is switched off."""
    old, wanted = rules.get(name), values.truth(given)
    if isinstance(given, str) and any(sign in given for sign in "<>=≤≥"):
        given = {"limit": given}
    if isinstance(given, Mapping):
        values.check_keys(given, ("limit", "meaning", "basis", "clause", "edition", "unit"))
        if "limit" not in given:
            raise InputError("'limit' is missing. Give one, as in limit = \"gm >= 1\".")
        new = Rule(name, **given)
    elif old is None and name in RELIABILITY_RULES and wanted is None:
        new = reliability_rule(name, values.number(given, "" if name == "spares_budget" else "-"))
    elif old is None:
        raise InputError(f"the study has no rule '{name}'. {suggestion(name, [*rules, *RELIABILITY_RULES])}")
    elif wanted is False:
        return None
    elif wanted:
        return old
    else:
        limit = old.requiring(values.number(given, old.unit)).limit
        new = Rule(name, limit, meaning=f"Your own limit, in place of {old.limit}.", unit=old.unit)
    if old and old.lever:
        raise InputError(
            f"the design is sized to the rule '{name}'. Change the parameter {old.lever} instead."
        )
    return new
