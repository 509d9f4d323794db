"""What a docking stanchion must carry, and what a batch of profiles offers."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.structure.profiles import Profiles
from loftsman.models.structure.section import STEEL_DENSITY
from loftsman.optim.quantities import Output
from loftsman.rules.structure import docking
from loftsman.studies.profiles import SLENDERNESS_OUTPUTS, slenderness

OUTPUTS = [
    Output("mass", unit="kg", meaning="Mass of the bare profile over its span", headline=True),
    Output("depth", unit="mm", meaning="Height of the profile, over its flange", headline=True),
    Output("area", unit="cm2", meaning="Area of the bare profile", headline=True),
    Output("inertia", unit="cm4", meaning="Inertia with plating as broad as a sixth of the span"),
    Output("block_reaction", unit="MN", meaning="Mean reaction of the keel blocks on one bulkhead"),
    Output("total_area", unit="cm2", meaning="Area needed at the foot, before any credit"),
    Output(
        "stiffener_stability", unit="-", meaning="Stiffeners' Euler stress over that needed for any credit"
    ),
    Output("credited_plating", unit="cm2", meaning="Bulkhead plating that shares the load"),
    Output("credited_stiffeners", unit="cm2", meaning="Neighbouring stiffeners that share the load"),
    Output("required_area", unit="cm2", meaning="Area left for the profile to provide", headline=True),
    Output("required_inertia", unit="cm4", meaning="Inertia needed against buckling as a column"),
    *SLENDERNESS_OUTPUTS,
]


def loads(given: SimpleNamespace) -> tuple[float, float]:
    """The mean reaction on the bulkhead, and that with its factors, in MN."""
    reaction = given.docking_weight * given.compartment_length / given.keel_track_length
    return reaction, given.uneven_reaction_factor * given.safety_factor * reaction


def demands(given: SimpleNamespace) -> dict[str, Numeric]:
    """The outputs that no profile changes."""
    steel, strake = given.yield_stress, given.lowest_strake_thickness / 1e3
    reaction, load = loads(given)
    total = docking.area_at_foot(load, given.keel_web_area / 1e4, given.shear_yield_ratio * steel, steel)
    plating = strake * docking.effective_share(strake, given.stiffener_spacing, steel)  # per metre of width
    stiffener = given.stiffener_area / 1e4
    with_plating = stiffener + given.stiffener_spacing * plating
    needed = docking.required_inertia(with_plating, given.span, docking.STIFFENER_BUCKLING_FACTOR, steel)
    stability = given.stiffener_inertia / 1e8 / needed
    is_credited = (stability >= 1) & given.credit_bulkhead
    credits = (
        is_credited * given.flat_keel_width * plating,
        is_credited * 2 * given.stiffener_share * stiffener,
    )
    factor = docking.buckling_factor(given.top_force_ratio)
    return {
        "block_reaction": reaction,
        "total_area": 1e4 * total,
        "stiffener_stability": stability,
        "credited_plating": 1e4 * credits[0],
        "credited_stiffeners": 1e4 * credits[1],
        "required_area": 1e4 * np.maximum(total - sum(credits), 0),
        "required_inertia": 1e8 * docking.required_inertia(total, given.span, factor, steel),
    }


def attached_plating(given: SimpleNamespace) -> tuple[float, float]:
    """Its breadth and thickness, in mm."""
    return 1e3 * given.span / 6, given.mean_plate_thickness


@dataclass(frozen=True, eq=False)
class Stanchion:
    catalogue: Profiles

    def __call__(self, /, profile: Array, **values: Any) -> dict[str, Numeric]:
        given, profiles = SimpleNamespace(**values), self.catalogue.named(profile)
        return {
            "mass": profiles.area * given.span * STEEL_DENSITY / 1e3,
            "depth": profiles.height,
            "area": profiles.area / 1e2,
            "inertia": profiles.on_plate(*attached_plating(given)).inertia / 1e4,
            **demands(given),
            **slenderness(profiles),
        }
