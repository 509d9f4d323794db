"""The years left in a worn hull, and the lightest strips and renewals that give it a wanted life."""

from collections.abc import Sequence, Set
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter
from loftsman.optim.study import Search, Study
from loftsman.rules.structure.worn_hull import wear_rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import by_name
from loftsman.studies.life_extension import remarks
from loftsman.studies.life_extension.exhibits import REPAIRS_FILE, exhibits
from loftsman.studies.life_extension.gauging import ENDS, read_gauging
from loftsman.studies.life_extension.hull import Hull
from loftsman.studies.life_extension.model import LifeExtension
from loftsman.studies.life_extension.options import PLATES, menu_for
from loftsman.studies.life_extension.outputs import OUTPUTS, VALIDITY
from loftsman.studies.life_extension.parameters import EXAMPLE_SHIP, PARAMETERS
from loftsman.studies.life_extension.planning import best_plans, search_on
from loftsman.studies.life_extension.requirement import girder_rules
from loftsman.studies.life_extension.sides import whole_hull
from loftsman.studies.plates import read_plates
from loftsman.studies.unit_tables import INVENTED

_EXAMPLE = Path(__file__).with_name("example_section.csv")


def _has_example_shape(rows: pd.DataFrame) -> bool:
    example = read_gauging(_EXAMPLE, None)[1]
    return len(rows) == len(example) and np.allclose(rows[ENDS], example[ENDS])


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    table, rows, notes = read_gauging(
        given["table"] or _EXAMPLE, given["profiles"] if given["table"] else None
    )
    if given["table"] is None or _has_example_shape(rows):
        taken = {name: value for name, value in EXAMPLE_SHIP.items() if given[name] is None}
        given |= taken
        parameters = [replace(one, value=given[one.name]) for one in parameters]
        notes = [*notes, *remarks.borrowed(taken)] if given["table"] else [INVENTED]
    if missing := [name for name in ("age", "length", "beam") if given[name] is None]:
        raise InputError(
            f"{table.source} is a section of your own, so the ship's {', '.join(missing)} must be set too. "
            "S7 and S11 also need depth and block_coefficient."
        )
    if (given["repair_length"] or 0) > given["length"]:
        raise InputError(f"repair_length, {given['repair_length']:g} m, is more than length. Shorten it.")
    hull = Hull(whole_hull(table, rows, given["section"], given["beam"]))
    steps, plate_notes = read_plates(given["plates"] or PLATES)
    menu = menu_for(hull, steps, given, table.source)
    rules = [*girder_rules(hull, given), wear_rule(remarks.beyond_renewal(hull.worn(given), given))]
    model = LifeExtension(hull, menu, frozenset(rule.name for rule in rules) - switched_off)
    return Study(
        "life-extension",
        title=f"Life extension of a worn hull by {given['wanted_life']:g} years",
        model=model,
        vectorized=True,
        variables=[
            Choice(name, list(member.options), meaning=f"Repair of {member.label}")
            for name, member in menu.members.items()
        ],
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass"],
        constraints=rules,
        validity=VALIDITY,
        solve_exactly=best_plans,
        own_search=search_on,
        exhibits=exhibits,
        tabulated=frozenset(menu.members),
        printed={"run": [REPAIRS_FILE], "check": [REPAIRS_FILE]},
        notes=remarks.NOTES,
        remarks=[*notes, *(plate_notes if given["plates"] else ()), *remarks.on(model.ship(given))],
        search=Search(evaluations=1_000),
    )


_RENEWALS = {"wind_and_water_strake": "renew starboard", "deck_longitudinals": "renew"}
_PLANS = {
    "as she is": dict.fromkeys([*_RENEWALS, "deck_stringer"], "keep"),
    "renewals only": _RENEWALS | {"deck_stringer": "renew"},
    "strips on deck": _RENEWALS | {"deck_stringer": "strip 600x20"},
}
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=[{"name": f"Invented: {name}", **plan} for name, plan in _PLANS.items()],
    table=_EXAMPLE,
    files={"plates": PLATES},
    portrait=Path(__file__).with_name("experience.toml"),
)
