"""What a fit found, in sentences that the console and the report share."""

import numpy as np
import pandas as pd

from loftsman.app.surrogate_table import NUMBERED, Results
from loftsman.app.wording import figure, percent
from loftsman.knowledge.phrases import counted, listed
from loftsman.surrogates import Fit, Input
from loftsman.surrogates.effects import Effect

_ROWS_AN_INPUT, _FEW_ROWS, _FEW_GROUPS, _POOR = 5, 30, 10, 0.5
_FEWEST_OF_A_CHOICE, _CLOSE, _EXPLAINED = 3, 0.98, 0.8


def extent(each: Input) -> str:
    if each.choices:
        return listed(each.choices)
    return ("" if each.is_constant else f"{figure(each.low)} to ") + figure(each.high, each.unit)


def trend(effect: Effect) -> str:
    means, steps = effect.means, np.diff(effect.means)
    if effect.share < 0.0005:
        return "hardly any"
    if effect.input.choices:
        return f"highest for {effect.levels[means.argmax()]}, lowest for {effect.levels[means.argmin()]}"
    if abs(steps.sum()) >= 0.8 * np.abs(steps).sum():
        return "rises" if steps.sum() > 0 else "falls"
    for word, place in (("highest", means.argmax()), ("lowest", means.argmin())):
        if 0 < place < len(steps):
            return f"{word} near {figure(effect.levels[place], effect.input.unit, 3)}"
    return "rises and falls"


def family_weights(fit: Fit) -> dict[str, float]:
    weights: dict[str, float] = {}
    for member in fit.surrogate.members:
        weights[member.family] = weights.get(member.family, 0.0) + member.weight
    return dict(sorted(weights.items(), key=lambda item: -item[1]))


def summary(fit: Fit, results: Results, group: str | None) -> list[str]:
    surrogate, accuracy = fit.surrogate, fit.surrogate.accuracy

    def amount(value: float) -> str:
        return figure(value, surrogate.unit, 3)

    held = "rows held out"
    if results.groups is not None:
        held += f" by {group} ({counted(len(set(results.groups)), 'group')})"
    blend = listed(f"{family} {100 * weight:.0f} %" for family, weight in family_weights(fit).items())
    return [
        f"Learned {surrogate.target} from {accuracy.rows:,} rows of "
        f"{listed((each.name for each in surrogate.inputs), most=12)}.",
        f"Error on {accuracy.held_out:,} {held}: RMSE {amount(accuracy.rmse)}, mean "
        f"{amount(accuracy.mean_error)}, worst {amount(accuracy.worst_error)}; R² {accuracy.r_squared:.4f}. "
        f"Always guessing the mean gives RMSE {amount(results.targets.std())}.",
        f"The {100 * surrogate.coverage:g} % intervals held {percent(accuracy.covered)} of those rows, "
        f"with a median width of {amount(float(np.median(fit.high - fit.low)))}.",
        f"Chosen from {counted(fit.candidates, 'candidate')}: {blend}.",
    ]


def notes(fit: Fit, results: Results) -> list[str]:
    surrogate = fit.surrogate
    found = [
        f"{each.name} is {extent(each)} throughout, so it is no input. Any other value is outside the data."
        for each in surrogate.constants
    ]
    points = pd.Series(results.targets).groupby(list(results.columns.values()))
    repeats = len(results.targets) - points.ngroups
    if points.nunique().max() > 1:
        squares = ((results.targets - points.transform("mean")) ** 2).sum()
        found.append(
            f"Repeated points differ in their results ({counted(repeats, 'repeat')}), with a standard "
            f"deviation of {figure(float(np.sqrt(squares / repeats)), surrogate.unit, 3)}. All are used. "
            "No model can predict a single result more closely than that."
        )
    if surrogate.never_negative:
        found.append(f"{surrogate.target} comes near 0 and is never below, so predictions stop at 0.")
    return found


def cautions(fit: Fit, results: Results, is_correction: bool) -> list[str]:
    """A correction that is the same everywhere explains no variance, and is useful all the same."""
    surrogate, accuracy, found = fit.surrogate, fit.surrogate.accuracy, []
    if accuracy.r_squared < _POOR and not is_correction:
        part = "next to none" if accuracy.r_squared < 0.1 else "less than half"
        found.append(
            f"The inputs explain {part} of the variance of {surrogate.target}. Do not design by this "
            "surrogate: look for a missing input or a slip in the table, or add rows."
        )
    if accuracy.rows < max(_FEW_ROWS, _ROWS_AN_INPUT * len(surrogate.inputs)):
        found.append(
            f"{accuracy.rows} rows are few for {counted(len(surrogate.inputs), 'input')}. "
            "The error, the intervals and the effects are themselves rough."
        )
    found += _rare_choices(fit, results)
    if not results.inputs_were_named:
        found += _labels_as_numbers(fit) + _other_result(fit, results)
    if results.groups is None:
        found += [] if is_correction else _series(fit, results)
    elif (groups := len(set(results.groups))) < _FEW_GROUPS:
        found.append(f"With only {groups} groups, a new one may well be further off than this error says.")
    if not fit.finished:
        found.append(
            "The time ran out before every candidate was tried, so another fit may differ. "
            "The error is measured all the same. Allow more with --seconds."
        )
    return found


def _rare_choices(fit: Fit, results: Results) -> list[str]:
    """The error and the intervals are averages, to which such a choice adds next to nothing."""
    groups = np.arange(len(results.targets)) if results.groups is None else results.groups
    rare = [
        f"{each.name} = {choice}"
        for each in fit.surrogate.inputs
        for choice in each.choices
        if len(set(groups[results.columns[each.name] == choice])) < _FEWEST_OF_A_CHOICE
    ]
    if not rare:
        return []
    return [
        f"Under {_FEWEST_OF_A_CHOICE} {'rows' if results.groups is None else 'groups'} have "
        f"{listed(rare)}. Predictions there may be much further off than their intervals say. "
        "Check the spelling, or add rows."
    ]


def _labels_as_numbers(fit: Fit) -> list[str]:
    return [
        f"{each.name} is used as a quantity, as if 2 lay between 1 and 3. If it is only a label, give it "
        "as --group, or name the true inputs with --input."
        for each in fit.surrogate.inputs
        if NUMBERED.fullmatch(each.name) and not each.choices and not each.unit
    ]


def _other_result(fit: Fit, results: Results) -> list[str]:
    """Power beside resistance gives the answer away. It follows the target, and the other inputs fix it."""
    names = [each.name for each in fit.surrogate.inputs if not each.choices]
    if len(names) < 2 or len(results.targets) < _ROWS_AN_INPUT * len(names):
        return []
    ranks = pd.DataFrame({name: results.columns[name] for name in names}).rank(pct=True)
    closeness = ranks.corrwith(pd.Series(results.targets).rank()).abs()
    name = closeness.idxmax()
    own, others = ranks.pop(name), np.column_stack([np.ones(len(ranks)), ranks])
    unexplained = (own - others @ np.linalg.lstsq(others, own)[0]).var() / own.var()
    if closeness[name] < _CLOSE or unexplained > 1 - _EXPLAINED:
        return []
    return [
        f"{name} follows {fit.surrogate.target} closely. If it is another result of the same tests, it gives "
        "the answer away and this error is too low. Name the true inputs with --input."
    ]


def _series(fit: Fit, results: Results) -> list[str]:
    """Rows that differ in one input only, as a hull's speeds do, make a new hull look easier than it is."""
    frame = pd.DataFrame({each.name: results.columns[each.name] for each in fit.surrogate.inputs})
    frame = frame.drop_duplicates()
    if frame.shape[1] < 3:
        return []
    counts = {name: len(frame.drop(columns=name).drop_duplicates()) for name in frame}
    swept = min(counts, key=counts.__getitem__)
    is_grid = 2 * max(counts.values()) <= len(frame)
    if is_grid or 3 * counts[swept] > len(frame):
        return []
    return [
        f"The rows form {counts[swept]:,} series in which only {swept} changes. This error holds within "
        "those series. For the error on a new one, add a column that names the series and give it as --group."
    ]
