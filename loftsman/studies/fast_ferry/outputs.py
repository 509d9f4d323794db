"""What the fast ferry model returns."""

from loftsman.optim.quantities import Output
from loftsman.rules.ship import stability
from loftsman.studies.declaring import as_outputs
from loftsman.studies.ship_exhibits import HULL_OUTPUTS, stability_outputs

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
    ("passenger_deck_area", "m2", "The passengers' share of the decks"),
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
    ("gm", "m", "Metacentric height on departure, corrected for free surfaces"),
    ("crowding_heel", "deg", "Heel with all passengers on one side, in the worst condition"),
]
OUTPUTS = (
    *as_outputs(_HEADLINE, headline=True),
    *as_outputs(_DETAIL),
    *stability_outputs(STABILITY_RULES),
    *HULL_OUTPUTS,
    Output("roll_period", unit="s", meaning="Natural roll period; none without positive GM", optional=True),
)
