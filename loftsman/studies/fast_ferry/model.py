"""The fast ferry model: variables and parameters in, every output out."""

from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import KNOT
from loftsman.models.ship import fast_craft, form
from loftsman.models.ship.hull import DEEP_V
from loftsman.studies.fast_ferry.comfort import comfort
from loftsman.studies.fast_ferry.conditions import Conditions
from loftsman.studies.fast_ferry.ferry import Ferry, required_areas
from loftsman.studies.fast_ferry.outputs import OUTPUTS
from loftsman.studies.ship_exhibits import fit_of


def fast_ferry(**values: Any) -> dict[str, Numeric]:
    ferry = Ferry(values)
    found = _balance(ferry) | _proportions(ferry) | _afloat(ferry)
    found |= comfort(values | found)
    return {output.name: found[output.name] for output in OUTPUTS}


def _balance(ferry: Ferry) -> dict[str, Numeric]:
    given, masses = ferry.given, ferry.masses
    own = (
        "installed_power",
        "service_power",
        "hourly_fuel",
        "deck_area",
        "displacement",
        "lightship",
        "total_mass",
    )
    return {name: getattr(ferry, name) for name in own} | {
        "deadweight": ferry.displacement - ferry.lightship,
        "required_deck_area": sum(required_areas(given)),
        "vehicle_deck_area": ferry.vehicle_share * ferry.deck_area,
        "passenger_deck_area": (1 - ferry.vehicle_share) * ferry.deck_area,
        "structure_mass": masses["Structure"],
        "outfit_mass": masses["Outfit of the vehicle decks"] + masses["Outfit of the passenger decks"],
        "machinery_mass": masses["Machinery"],
        "payload": masses["Passengers"] + masses["Vehicles"],
        "bunkers": masses["Fuel"],
        "resistance": ferry.resistance(given.speed),
        "overall_efficiency": ferry.efficiency * given.transmission_efficiency,
    }


def _proportions(ferry: Ferry) -> dict[str, Numeric]:
    given, hull = ferry.given, ferry.hull
    froude, ratio = hull.froude_number(KNOT * given.speed), given.length / given.beam
    volume_froude = fast_craft.volume_froude_number(hull.volume, given.speed)
    return {
        "length_overall": given.length * (1 + DEEP_V.bow_overhang),
        "froude_number": froude,
        "volume_froude_number": volume_froude,
        "length_beam_ratio": ratio,
        "beam_draught_ratio": given.beam / given.draught,
        "slenderness": given.length / np.cbrt(hull.volume),
        "midship_coefficient": hull.midship_coefficient,
        "transom_area": hull.transom_area,
        "lcb": (0.5 + ferry.lines.form.lcb) * given.length,
        "block_departure": given.block_coefficient - fast_craft.usual_block_coefficient(froude),
        "length_beam_departure": ratio - fast_craft.usual_length_beam_ratio(given.length),
        "froude_departure": froude - fast_craft.usual_froude_number(volume_froude),
        "freeboard": given.depth - given.draught,
        "bow_height": given.depth - given.draught + given.deck_height,
    }


def _afloat(ferry: Ferry) -> dict[str, Numeric]:
    given, afloat = ferry.given, Conditions(ferry)
    gm = afloat.curve.gm[0]
    return {
        **fit_of(ferry.lines),
        **afloat.criteria.worst(),
        "kg": afloat.loading.kg[0],
        "gm": gm,
        "roll_period": form.roll_period(given.length, given.beam, given.draught, gm),
        "crowding_heel": afloat.crowding_heel.max(axis=0),
    }
