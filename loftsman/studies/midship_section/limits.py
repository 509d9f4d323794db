"""The rules of the midship section."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from loftsman.rules.rule import Basis, Rule
from loftsman.rules.structure import hull_girder, local_scantlings, polar

_UR, _CSR = "IACS unified requirements", local_scantlings.EDITION
_STOCK = "Offer thicker plates, larger profiles or a stronger steel, or allow closer spacings."
_LOADS = "the loads are a simplified few of the rules' cases; the corrosion of tanks is from memory"
_MEMORY = "from memory"
_ICE_FRAMES = "from memory; unlike the rule, a wider spacing never lessens the load on a longitudinal"


@dataclass(frozen=True)
class Kind:
    """A rule that many elements have. `unit` is that of an element's demand and capacity."""

    meaning: str
    unit: str
    edition: str
    clause: str
    unchecked: str = ""
    basis: Basis = "class-style"


KINDS = {
    "member_stress": Kind("Hull girder stress in each member, for its steel", "MPa", _UR, "S11.3.1"),
    "shear_stress": Kind(
        "Hull girder shear stress", "MPa", _UR, "S11.4", "from memory; each skin's share of the force is ours"
    ),
    "plate_minimum": Kind(
        "Least net thickness of plates and webs",
        "mm",
        _CSR,
        "Pt 1 Ch 6 Sec 3",
        "the corrosion of tanks, and the least for inner sides and bulkheads, are from memory",
    ),
    "plate_pressure": Kind(
        "Net thickness under pressure", "mm", _CSR, "Pt 1 Ch 6 Sec 4", f"{_LOADS}, as is the bilge's formula"
    ),
    "plate_buckling": Kind(
        "Plates in compression", "MPa", _UR, "S11.5", "deductions, edge factors and least stress from memory"
    ),
    "shear_buckling": Kind("Plates in shear", "MPa", _UR, "S11.5", "from memory, but for the panel's factor"),
    "grab": Kind("Net thickness under grabs", "mm", _CSR, "Pt 2 Ch 1 Sec 6", _MEMORY),
    "adjacent_plates": Kind(
        "Keel, bilge, sheer and hatch strakes against their neighbours", "mm", "", "", basis="practice"
    ),
    "stiffener_modulus": Kind(
        "Net modulus of stiffeners under pressure",
        "cm3",
        _CSR,
        "Pt 1 Ch 6 Sec 5; Pt 2 Ch 1 Sec 3",
        f"{_LOADS}, as are the cap on Cs, the attached breadth and the formula for hold frames",
    ),
    "stiffener_shear": Kind(
        "Net web thickness for shear", "mm", _CSR, "Pt 1 Ch 6 Sec 5", "hold frames from memory"
    ),
    "stiffener_minimum": Kind(
        "Least net web thickness", "mm", _CSR, "Pt 1 Ch 6 Sec 3", "hold frames from memory"
    ),
    "web_slenderness": Kind(
        "Net web thickness for its height", "mm", _CSR, "Pt 1 Ch 8 Sec 2", "only the coefficients were read"
    ),
    "flange_slenderness": Kind(
        "Net flange thickness for its width", "mm", _CSR, "Pt 1 Ch 8 Sec 2", "only the coefficient was read"
    ),
    "flange_width": Kind("Flanges a quarter as wide as the web is high", "mm", _CSR, "Pt 1 Ch 8 Sec 2"),
    "stiffener_buckling": Kind(
        "Longitudinals as columns", "MPa", _UR, "S11.5", "from memory; the torsional mode is left out"
    ),
    "web_buckling": Kind("Webs of longitudinals in compression", "MPa", _UR, "S11.5", _MEMORY),
    "transverse_shear": Kind(
        "Floors and webs in shear, against yield and buckling",
        "MPa",
        "",
        "",
        "a beam estimate in place of the rules' finite elements",
        "practice",
    ),
    "ice_plating": Kind(
        "Plating of the ice belt",
        "mm",
        polar.EDITION,
        "I2.4",
        "one open source for the midbody load; the wear margin and the belt's extent are from memory",
    ),
    "ice_frame_shear": Kind("Shear area of ice frames", "cm2", polar.EDITION, "I2.6 and I2.7", _ICE_FRAMES),
    "ice_frame_modulus": Kind(
        "Plastic modulus of ice frames", "cm3", polar.EDITION, "I2.6, I2.7", _ICE_FRAMES
    ),
}


def _class_rule(name: str, limit: str, meaning: str, edition: str, clause: str, unchecked: str = "") -> Rule:
    return Rule(
        name,
        limit,
        meaning=f"{meaning}.",
        basis="class-style",
        edition=edition,
        clause=clause,
        unchecked=unchecked,
    )


def _girder_rules() -> Iterator[Rule]:
    least = {
        "deck_modulus": "modulus at the deck",
        "bottom_modulus": "modulus at the keel",
        "inertia": "inertia",
    }
    for name, what in least.items():
        clause = "S11.3.1.2" if name == "inertia" else "S7"
        yield _class_rule(name, f"{name} >= required_{name}", f"Least {what}, as built", _UR, clause)
        yield _class_rule(
            f"net_{name}",
            f"net_{name} >= {hull_girder.NET_SHARE} * required_{name}",
            f"Least {what}, corroded",
            _CSR,
            "Pt 1 Ch 5",
            "that half of each corrosion addition is taken off is from memory",
        )
    for name in ("deck_stress", "bottom_stress"):
        meaning = "Bending stress in still water and waves"
        yield _class_rule(name, f"{name} <= permissible_{name}", meaning, _UR, "S11.3.1")
        limit = f"net_{name} <= permissible_net_{name}"
        yield _class_rule(f"net_{name}", limit, f"{meaning}, corroded", _CSR, "Pt 1 Ch 5", _MEMORY)


GIRDER_RULES = {rule.name: rule for rule in _girder_rules()}


def rules_for(outputs: Set[str], is_bulk: bool) -> list[Rule]:
    """Those that the model's `outputs` allow: no ice rules without ice, for one."""
    rules = list(GIRDER_RULES.values())
    rules += [
        Rule(
            name,
            f"{name}_utilisation <= 1",
            meaning=f"{kind.meaning}: the highest utilisation of any element.",
            basis=kind.basis,
            edition=kind.edition,
            clause=kind.clause,
            unchecked=kind.unchecked,
            way_out=_STOCK,
        )
        for name, kind in KINDS.items()
        if f"{name}_utilisation" in outputs
    ]
    if "frame_spacing" in outputs:
        meaning = "Hold frames no further apart than they are built."
        limit = "frame_spacing <= max_frame_spacing"
        rules.append(Rule("frame_spacing", limit, meaning=meaning, basis="practice"))
    if is_bulk:
        for name, spacing, clause in (("girder", "girder", "3.1.3"), ("floor", "web", "3.1.4")):
            limit, meaning = f"{spacing}_spacing <= greatest_{name}_spacing", f"Spacing of {name}s"
            rules.append(_class_rule(f"{name}_spacing", limit, meaning, _CSR, f"Pt 2 Ch 1 Sec 2, {clause}"))
    return rules
