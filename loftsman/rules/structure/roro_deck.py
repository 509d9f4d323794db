"""First-pass sizing of the transverses and girders of a pillarless ro-ro deck.

From Plotnikov, Tryaskin and Chizhevsky (Marine Intellectual Technologies, 2021, no. 4 part 2), who derived
it from one deck and ask for a direct analysis afterwards.
"""

from collections.abc import Iterator

from loftsman.rules.rule import Rule
from loftsman.rules.structure.hull_girder import MATERIAL_FACTORS

_PAPER = "Plotnikov, Tryaskin and Chizhevsky, 2021"
_OWN = "Loftsman's own limit, no class rule"
_SHEAR_SHARE = 0.57  # of the normal stress, by von Mises


def allowable_stress(yield_stress: int, allowable_factor: float) -> float:
    return allowable_factor * 235 / MATERIAL_FACTORS[yield_stress]


def allowable_shear(yield_stress: int, allowable_factor: float) -> float:
    return _SHEAR_SHARE * allowable_stress(yield_stress, allowable_factor)


def required_modulus(line_load: float, span: float, divisor: float, allowable: float) -> float:
    """In cm3, from kN/m, m and MPa. The divisor of a simply supported beam is 8."""
    return 1e3 * line_load * span**2 / divisor / allowable


MODULUS_RULES = (
    Rule(
        "transverse_strength",
        "transverse_modulus >= required_transverse_modulus",
        meaning="A transverse carries the deck load from side to side, simply supported and unaided.",
        basis="class-style",
        edition=_PAPER,
        clause="transverses",
        unchecked="the allowable stress is the paper's, and was not held against a class society's text. "
        "The paper does not say how it deducts wear; here it comes off every thickness.",
        way_out="Allow deeper web_heights, wider flange_widths, thicker plates or a higher yield_stress.",
    ),
    Rule(
        "girder_strength",
        "girder_modulus >= required_girder_modulus",
        meaning="A girder spreads part loads in mid-hold, with about half the moment of a transverse.",
        basis="practice",
        edition=_PAPER,
        clause="girders",
        unchecked="derived from one deck, and rebuilt from a garbled print and the text around it.",
    ),
)
GRILLAGE = Rule(
    "grillage",
    "grillage_utilisation <= 1",
    meaning="Bending and shear stress in the grillage, in every load case, outside the girders' end zones.",
    basis="class-style",
    edition=_PAPER,
    clause="direct analysis",
    unchecked="the allowable shear stress, 0.57 of that in bending, is from memory.",
    way_out="Allow deeper web_heights or thicker plates, or spread the loads with more girders.",
)


def proportion_rules(member: str) -> Iterator[Rule]:
    web, width, flange = (f"{member}_{n}" for n in ("web_thickness", "flange_width", "flange_thickness"))
    for name, limit, meaning, unit in (
        ("web", f"web_height / {web} <= max_web_slenderness", "The web is not too slender.", "-"),
        ("flange", f"{width} / {flange} <= max_flange_slenderness", "The flange is not too slender.", "-"),
        ("thin_flange", f"{flange} >= {web}", "The flange is as thick as the web.", "mm"),
        ("thick_flange", f"{flange} <= max_flange_to_web * {web}", "The web can hold the flange.", "mm"),
    ):
        yield Rule(f"{member}_{name}", limit, meaning=meaning, basis="practice", clause=_OWN, unit=unit)
