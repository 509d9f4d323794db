"""The rules on the shaft of a hoist drum, and the meanings of the outputs that they limit."""

from loftsman.models.port.fatigue import GREATEST_OVERLOAD
from loftsman.rules.rule import Rule

MEANINGS = {
    "required_endurance_limit": "Endurance limit that the shaft needs for its spectrum and life",
    "allowed_endurance_limit": "Endurance limit of the shaft over the safety factor",
    "shaft_stress": "Highest nominal stress in the shaft",
    "allowed_shaft_stress": "Yield strength of the shaft over the safety factor",
}
BEYOND_THE_TESTS = (
    f"the tests behind the fatigue curve reach only {GREATEST_OVERLOAD} times the endurance limit, "
    "so the highest loads may do more damage than is counted"
)
SHAFT_FATIGUE = Rule(
    "shaft_fatigue",
    "required_endurance_limit <= allowed_endurance_limit",
    meaning="The drum shaft lasts its required life.",
    basis="practice",
    clause="equations 2 and 6, with linear damage summation",
    edition="Oleynik and Shumilo (2001)",
    unit="MPa",
    unchecked="The size factor is from memory. The notch and safety factors and the loads are assumed.",
    way_out="Allow a thicker shaft, a stronger steel or a milder notch.",
)
SHAFT_YIELD = Rule(
    "shaft_yield",
    "shaft_stress <= allowed_shaft_stress",
    meaning="The drum shaft does not yield under its highest load.",
    basis="practice",
    clause="von Mises stress, without the notch",
    edition="general machine design",
    unit="MPa",
    unchecked="The safety factor is assumed.",
    way_out="Allow a thicker shaft or a stronger steel.",
)
