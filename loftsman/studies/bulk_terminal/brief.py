"""Checking what a single parameter's range cannot: the lists, and values that must agree."""

from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.optim.quantities import Parameter, with_unit
from loftsman.studies import values
from loftsman.studies.bulk_terminal.catalogues import CAPACITIES, HOIST_SPEEDS, VOLUMES
from loftsman.studies.bulk_terminal.parameters import CARGOES
from loftsman.studies.declaring import by_name

_LISTS = {
    "crane_capacities": CAPACITIES,
    "hoist_speeds": HOIST_SPEEDS,
    "grab_volumes": VOLUMES,
    "spares_budgets": (0, 1e15),
    "shaft_loads": (0.001, 3),
    "shaft_load_shares": (1e-9, 1),
}
_LONGEST_LIST = 100
_SHARES_SLACK = 0.005  # so that thirds may be written as 0.333
# Bulk carriers from coasters to the largest have a deadweight of 0.10 to 0.135 times length^2 times draught.
_USUAL_DEADWEIGHT, _LIKELY_CALLS = 0.12, (0.25, 1.2)


def checked(parameters: Sequence[Parameter]) -> list[Parameter]:
    """The same parameters, with each list as one of numbers."""
    parameters = [replace(one, value=_numbers(one)) if one.name in _LISTS else one for one in parameters]
    given = by_name(parameters)
    if given["bulk_density"] is None and CARGOES[given["cargo"]].density is None:
        raise InputError(f"the cargo '{given['cargo']}' has no usual density. Set bulk_density, in t/m3.")
    if given["lower_hold_share"] + given["cleanup_share"] > 1:
        raise InputError("lower_hold_share and cleanup_share add up to more than the whole cargo. Lower one.")
    if given["shaft_yield_strength"] > given["shaft_tensile_strength"]:
        raise InputError("shaft_yield_strength is above shaft_tensile_strength. Give both for one steel.")
    loads, shares = given["shaft_loads"], given["shaft_load_shares"]
    if len(loads) != len(shares):
        raise InputError(
            f"shaft_loads has {len(loads)} values and shaft_load_shares {len(shares)}. Give one for each."
        )
    if abs(sum(shares) - 1) > _SHARES_SLACK:
        raise InputError(f"shaft_load_shares add up to {sum(shares):g}. Make them add up to 1.")
    for name in ("spares_budgets", "max_spares_cost") if given["parts"] is None else ():
        if given[name] not in (None, []):
            raise InputError(f"{name} is set, but there is no parts list. Name one with --set parts=FILE.")
    return parameters


def doubts(given: SimpleNamespace) -> list[str]:
    """The quay follows the ship's size and not its cargo, so setting just one of them misprices it."""
    deadweight = _USUAL_DEADWEIGHT * given.ship_length**2 * given.ship_draught
    if _LIKELY_CALLS[0] <= given.call_size / deadweight <= _LIKELY_CALLS[1]:
        return []
    return [
        f"The quay is priced for a ship of {given.ship_length:g} m and {given.ship_draught:g} m draught, "
        f"which carries about {float(f'{deadweight:.2g}'):,.0f} t, but call_size is "
        f"{given.call_size:,.0f} t. Check ship_length, ship_draught and ship_hour_cost."
    ]


def _numbers(parameter: Parameter) -> list[float]:
    name, (least, most) = parameter.name, _LISTS[parameter.name]
    try:
        found = [values.number(item, parameter.unit) for item in values.listed(parameter.value)]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if len(found) > _LONGEST_LIST or not (found or name == "spares_budgets"):
        raise InputError(f"{name} has {len(found):,} values. Give from 1 to {_LONGEST_LIST}.")
    for value in found:
        if not least <= value <= most:
            raise InputError(
                f"{name} holds {value:g}. Give numbers from {least:g} to {with_unit(most, parameter.unit)}."
            )
    return found
