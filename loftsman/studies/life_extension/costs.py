"""The steel and money of a plan, and the annual cost of the owner's four options."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.finance import capital_recovery_factor
from loftsman.models.structure.section import STEEL_DENSITY
from loftsman.studies.life_extension.hull import Hull, Repairs

OPTIONS = ("class_repair", "renovation", "conversion", "new_ship")
SHIPS_MONEY = ("docking_cost", "running_cost", "new_ship_price")
REPAIRED_SHARE = 0.6  # of the length: the midship 0.4 of the rules, and a taper at each end


def repair_length(given: Mapping[str, Any]) -> float:
    return float(given["repair_length"] or REPAIRED_SHARE * given["length"])


def steel(hull: Hull, repairs: Repairs, given: Mapping[str, Any]) -> dict[str, Array]:
    """For each plan and part."""
    tonnes = STEEL_DENSITY * repair_length(given) / 1000  # of a plate 1 m by 1 mm
    renewed = tonnes * repairs.renewed * hull.columns["girth"] * hull.columns["as_built"]
    strips = tonnes * repairs.width / 1000 * repairs.thickness
    return {
        "mass": renewed + strips,
        "renewed_mass": renewed,
        "strip_mass": strips,
        "repair_cost": renewed * given["renewal_price"] + strips * given["strip_price"],
    }


class Venture(NamedTuple):
    capital: Numeric
    years: float
    running_cost: float
    annual_cost: Numeric


def ventures(repair_cost: Numeric, given: Mapping[str, Any]) -> dict[str, Venture]:
    """NaN wherever a figure of the ship's is missing."""
    docking, running, price = (np.nan if given[name] is None else given[name] for name in SHIPS_MONEY)
    baseline = repair_cost + docking
    capitals = (
        baseline,
        baseline * (1 + given["renovation_extra"]),
        baseline + given["conversion_share"] * price,
        price + 0 * repair_cost,
    )
    lives = (given["wanted_life"], given["wanted_life"], given["conversion_life"], given["new_ship_life"])
    savings = (0, 0, given["conversion_saving"], given["new_ship_saving"])
    found = {}
    for option, capital, years, saving in zip(OPTIONS, capitals, lives, savings, strict=True):
        yearly = running * (1 - saving)
        charge = capital * capital_recovery_factor(given["discount_rate"], years)
        found[option] = Venture(capital, years, yearly, charge + yearly)
    return found
