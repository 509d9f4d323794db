"""The fast ferry model: variables and parameters in, every output out."""

from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.constants import KNOT
from loftsman.models.ship import fast_craft, form
from loftsman.models.ship.hull import DEEP_V
from loftsman.optim.quantities import Output
from loftsman.rules.ship import stability
from loftsman.studies.declaring import as_outputs
from loftsman.studies.fast_ferry.comfort import comfort
from loftsman.studies.fast_ferry.conditions import Conditions
from loftsman.studies.fast_ferry.ferry import Ferry, required_areas
from loftsman.studies.ship_exhibits import HULL_OUTPUTS, fit_of, stability_outputs

STABILITY_RULES = stability.rules(early_peak=True)
_HEADLINE = [
    ("installed_power", "kW", "Greatest continuous power of the main engines"),
    ("deck_area", "m2", "Usable area of the vehicle and passenger decks"),
    ("motion_sickness", "%", "Passengers sick on a crossing, as a mean over seats and headings; for ranking"),
    ("vertical_acceleration", "g", "Vertical acceleration, rms, at the worst seat and heading; for ranking"),
    ("length_overall", "m", "Length overall"),
    ("displacement", "t", "Displacement in sea water, fully laden"),
    ("lightship", "t", "Structure, outfit and machinery, with the margin"),
    ("deadweight", "t", "Displacement less lightship"),
    ("hourly_fuel", "t/h", "Fuel burnt at the service speed"),
    ("froude_number", "-", "Froude number on the length"),
]
_DETAIL = [
    ("required_deck_area", "m2", "Area that the cars and passengers need"),
    ("vehicle_deck_area", "m2", "The vehicles' share of the decks"),
    ("passenger_deck_area", "m2", "The passengers' share"),
    ("total_mass", "t", "Lightship, payload, fuel and stores"),
    ("structure_mass", "t", "Hull and superstructure"),
    ("outfit_mass", "t", "Outfit and systems"),
    ("machinery_mass", "t", "Engines, propulsors and auxiliaries"),
    ("payload", "t", "Passengers, cars and freight"),
    ("bunkers", "t", "Fuel on departure"),
    ("resistance", "kN", "Calm-water resistance at the service speed, with appendages"),
    ("service_power", "kW", "Brake power at the service speed, with the sea margin"),
    ("overall_efficiency", "-", "Effective power over brake power"),
    ("volume_froude_number", "-", "Froude number on the cube root of the displaced volume"),
    ("length_beam_ratio", "-", "Length over beam"),
    ("beam_draught_ratio", "-", "Beam over draught"),
    ("slenderness", "-", "Length over the cube root of the displaced volume"),
    ("midship_coefficient", "-", "Midship section's area over beam times draught"),
    ("transom_area", "m2", "Immersed area of the transom at rest"),
    ("lcb", "m", "Centre of buoyancy from the transom, where the centre of gravity must be too"),
    ("block_departure", "-", "Block coefficient less that usual for her Froude number"),
    ("length_beam_departure", "-", "Length over beam, less that usual for her length"),
    ("froude_departure", "-", "Froude number less that usual for her volume Froude number"),
    ("freeboard", "m", "Height of the main deck above the water"),
    ("bow_height", "m", "Height of the enclosed bow above the water, one deck higher"),
    ("kg", "m", "Centre of gravity above the keel, laden on departure"),
    ("gm", "m", "Metacentric height then, corrected for free surfaces"),
    ("crowding_heel", "deg", "Heel with all passengers on one side, in the worst condition"),
]
OUTPUTS = (
    *as_outputs(_HEADLINE, headline=True),
    *as_outputs(_DETAIL),
    *stability_outputs(STABILITY_RULES),
    *HULL_OUTPUTS,
    Output("roll_period", unit="s", meaning="Natural roll period; none without positive GM", optional=True),
)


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
