"""What the midship section model returns."""

from loftsman.optim.quantities import Output
from loftsman.studies.midship_section.variables import spelt

_HEADLINE = {
    "mass": ("t/m", "Steel in a metre of hold. Its least is a lower bound: not every class rule is checked"),
    "cost": ("USD/m", "Steel and labour for a metre of hold"),
    "frame_spacing": ("mm", "Spacing of the hold frames"),
    "neutral_axis": ("m", "Height of the neutral axis"),
    "inertia": ("m4", "Moment of inertia, as built"),
    "deck_modulus": ("m3", "Section modulus at the deck at side, as built"),
    "bottom_modulus": ("m3", "Section modulus at the keel, as built"),
    "covered_steel": ("t", "Such structure over the ship's length, without bulkheads, coamings or houses"),
    "covered_share": ("-", "Covered steel over the estimate for the whole hull"),
}
_DETAIL = {
    "plating_mass": ("t/m", "Longitudinal plating"),
    "longitudinals_mass": ("t/m", "Longitudinals"),
    "transverse_mass": ("t/m", "Floors, webs and frames, with their brackets"),
    "material_cost": ("USD/m", "Steel as bought"),
    "labour_hours": ("h/m", "Work on a metre of hold"),
    "longitudinals": ("-", "Number of longitudinals in the whole section"),
    "rule_length": ("m", "Length that the rules were applied with"),
    "length_depth_ratio": ("-", "Rule length over depth"),
    "section_area": ("m2", "Area of the longitudinal material"),
    "net_inertia": ("m4", "Moment of inertia with half the corrosion additions off"),
    "net_deck_modulus": ("m3", "Modulus at the deck with half the corrosion additions off"),
    "net_bottom_modulus": ("m3", "Modulus at the keel with half the corrosion additions off"),
    "required_inertia": ("m4", "Least inertia"),
    "required_deck_modulus": ("m3", "Least modulus for the deck's steel"),
    "required_bottom_modulus": ("m3", "Least modulus for the bottom's steel"),
    "deck_stress": ("MPa", "Greatest hull girder stress at the deck"),
    "bottom_stress": ("MPa", "Greatest hull girder stress at the keel"),
    "permissible_deck_stress": ("MPa", "Permissible stress for the deck's steel"),
    "permissible_bottom_stress": ("MPa", "Permissible stress for the bottom's steel"),
    "net_deck_stress": ("MPa", "Stress at the deck with half the corrosion additions off"),
    "net_bottom_stress": ("MPa", "Stress at the keel with half the corrosion additions off"),
    "permissible_net_deck_stress": ("MPa", "Permissible stress in the corroded deck"),
    "permissible_net_bottom_stress": ("MPa", "Permissible stress in the corroded bottom"),
    "girder_spacing": ("mm", "Widest bay between double-bottom girders"),
    "greatest_girder_spacing": ("mm", "Widest bay allowed in a bulk carrier"),
    "greatest_floor_spacing": ("mm", "Widest spacing of floors allowed"),
}


def outputs_for(names: list[str]) -> list[Output]:
    plain = [
        Output(name, unit=unit, meaning=meaning, headline=name in _HEADLINE)
        for name, (unit, meaning) in (_HEADLINE | _DETAIL).items()
        if name in names
    ]
    checked = (name.removesuffix("_utilisation") for name in names if name.endswith("_utilisation"))
    return plain + [
        Output(f"{name}_utilisation", unit="-", meaning=f"Highest demand over capacity: {spelt(name)}")
        for name in checked
    ]
