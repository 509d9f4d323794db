"""What the search chooses. A catalogue replaces the variables that its rows settle, which become outputs."""

from collections.abc import Iterable
from types import SimpleNamespace

from loftsman.optim.quantities import Choice, Integer, Output, Variable
from loftsman.studies.bulk_terminal.model import BulkTerminal, wear
from loftsman.studies.bulk_terminal.parameters import CRANE_TYPES, GRAB_TYPES

_MOST_BERTHS, _MOST_CRANES_PER_BERTH = 4, 3
_OF_A_CRANE = {
    "crane_type": ("", "Mobile harbour crane, slewing portal crane or gantry unloader"),
    "crane_capacity": ("t", "Capacity in grab duty, at the working outreach"),
    "hoist_speed": ("m/min", "Hoisting speed of the loaded grab"),
}
_OF_A_GRAB = {
    "grab_type": ("", "Type of grab; a heavier one digs better"),
    "grab_volume": ("m3", "Volume of the grab, filled to the brim"),
}
# A design to be checked may have any size between these. Beyond them it must be in another unit.
_POSSIBLE = {"crane_capacity": (0.5, 500), "hoist_speed": (5, 500), "grab_volume": (0.1, 200)}


def variables_of(given: SimpleNamespace, model: BulkTerminal) -> list[Variable]:
    variables: list[Variable] = [
        Integer("berths", 1, _MOST_BERTHS, meaning="Berths in one row", possible=(0, 31)),
        Integer("cranes_per_berth", 1, _MOST_CRANES_PER_BERTH, meaning="Cranes at a berth", possible=(0, 9)),
    ]
    if model.cranes:
        variables.append(Choice("crane", model.cranes.names, meaning="Crane from your catalogue"))
    else:
        sizes = _rising(given.crane_capacities), _rising(given.hoist_speeds)
        variables += _choices(_OF_A_CRANE, list(CRANE_TYPES), *sizes)
    if model.grabs:
        variables.append(Choice("grab", model.grabs.names, meaning="Grab from your catalogue"))
    else:
        variables += _choices(_OF_A_GRAB, list(GRAB_TYPES), _rising(given.grab_volumes))
    if model.stockroom:
        largest = _MOST_BERTHS * _MOST_CRANES_PER_BERTH, wear(given, given.rated_hours)
        budgets = given.spares_budgets or model.stockroom.usual_budgets(*largest)
        if given.max_spares_cost is not None:
            budgets = [
                *(budget for budget in budgets if budget < given.max_spares_cost),
                given.max_spares_cost,
            ]
        meaning = "Budget for spares; the best stock within it is bought"
        variables.append(Choice("spares_budget", _rising(budgets), meaning=meaning, possible=(-1, 2e15)))
    return variables


def catalogue_outputs(model: BulkTerminal) -> list[Output]:
    settled = (_OF_A_CRANE if model.cranes else {}) | (_OF_A_GRAB if model.grabs else {})
    outputs = [
        Output(name, unit=unit, meaning=meaning, headline=True, text=not unit)
        for name, (unit, meaning) in settled.items()
    ]
    if model.grabs:
        outputs.append(Output("grab_max_density", unit="t/m3", meaning="Densest cargo that the grab is for"))
    return outputs


def _choices(declared: dict[str, tuple[str, str]], *options: list[str] | list[float]) -> list[Choice]:
    return [
        Choice(name, own, unit=unit, meaning=meaning, possible=_POSSIBLE.get(name))
        for (name, (unit, meaning)), own in zip(declared.items(), options, strict=True)
    ]


def _rising(sizes: Iterable[float]) -> list[float]:
    """All whole or all floats, so that they make an array of numbers."""
    distinct = sorted(set(map(float, sizes)))
    return list(map(int, distinct)) if all(size.is_integer() for size in distinct) else distinct
