"""The model of a midship section: from scantlings to mass, cost and the utilisation of every rule."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.ship import weights
from loftsman.models.structure.profiles import Profiles
from loftsman.rules.structure import local_scantlings as local
from loftsman.studies.midship_section.arrangement import given_or
from loftsman.studies.midship_section.checks import PROPORTIONS, Check, all_checks
from loftsman.studies.midship_section.hull import Hull, hull_of
from loftsman.studies.midship_section.structure import Structure, girder_outputs
from loftsman.studies.midship_section.takeoff import items_of


@dataclass(frozen=True, eq=False)
class MidshipSection:
    profiles: Profiles
    switched_off: Set[str] = frozenset()

    def structure(self, values: Mapping[str, Any]) -> Structure:
        return Structure.of(hull_of(values), self.profiles, values)

    def checks(self, structure: Structure) -> dict[str, list[Check]]:
        return {
            element: [check for check in checks if check.rule not in self.switched_off]
            for element, checks in all_checks(structure).items()
        }

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        structure = self.structure(values)
        outputs = {
            **_mass_and_cost(structure),
            **girder_outputs(structure.layout, structure.girder),
            **_spacings(structure),
            **self._utilisations(structure),
        }
        shape = structure.layout.web_spacing.shape
        return {name: np.broadcast_to(column, shape)[:, 0] for name, column in outputs.items()}

    def _utilisations(self, structure: Structure) -> dict[str, Numeric]:
        """The highest of each rule over the elements, and of each element over its rules."""
        by_rule: dict[str, Numeric] = {}
        by_element = {}
        for element, checks in all_checks(structure).items():
            found = {check.rule: check.utilisation for check in checks}
            by_rule |= {rule: np.maximum(by_rule.get(rule, 0), value) for rule, value in found.items()}
            in_force = (
                value * (value > 1) if rule in PROPORTIONS else value
                for rule, value in found.items()
                if rule not in self.switched_off
            )
            by_element[element] = reduce(np.maximum, in_force, np.zeros(1))
        return {f"{name}_utilisation": value for name, value in (by_rule | by_element).items()}


def _mass_and_cost(structure: Structure) -> dict[str, Numeric]:
    given, items = structure.hull.given, list(items_of(structure))
    mass, material = sum(item.mass for item in items), sum(item.mass * item.price for item in items)
    hours = sum(item.hours for item in items) + given.handling_hours * mass
    outputs = {
        "mass": mass,
        "cost": material + given.labour_rate * hours,
        "material_cost": material,
        "labour_hours": hours,
        "rule_length": given.length,
        "length_depth_ratio": given.length / given.depth,
        "covered_steel": mass * given.length * given.length_share,
    }
    for group in ("plating", "longitudinals", "transverse"):
        outputs[f"{group}_mass"] = sum(item.mass for item in items if item.group == group)
    if estimate := steel_estimate(structure.hull):
        outputs["covered_share"] = outputs["covered_steel"] / estimate
    return outputs


def steel_estimate(hull: Hull) -> float:
    """Of the whole hull, in t. A box has none unless one is given."""
    ship = hull.given
    numeral = weights.hull_numeral(ship.length, ship.beam, ship.depth, ship.draught)
    usual = weights.steel_mass(
        numeral, ship.depth, ship.draught, ship.block_coefficient, weights.STEEL_COEFFICIENT
    )
    return given_or(ship.steel_estimate, usual if hull.is_bulk else 0)


def _spacings(structure: Structure) -> dict[str, Numeric]:
    hull, layout = structure.hull, structure.layout
    outputs = {
        "girder_spacing": layout.girder_spacing,
        "greatest_girder_spacing": local.greatest_girder_spacing(layout.spacing(hull.members["bottom"])),
        "longitudinals": sum(layout.longitudinals(member) for member in hull.members.values()),
    }
    if hull.has_frames:
        outputs["frame_spacing"] = layout.frame_spacing
    if hull.is_bulk:
        # Ice frames stand between the main frames that the rule counts.
        counted = layout.frame_spacing if hull.has_frames and not hull.ice else np.inf
        outputs["greatest_floor_spacing"] = local.greatest_floor_spacing(counted)
    return outputs
