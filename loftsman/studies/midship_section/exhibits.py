"""What is shown of one design: its drawings, scantlings, checks, loads and steel."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from loftsman.optim.exhibits import Exhibit, Listing
from loftsman.optim.space import column_of
from loftsman.optim.study import Study
from loftsman.studies.midship_section.checks import PROPORTIONS, Check, stiffeners_name
from loftsman.studies.midship_section.drawing import Verdict, ordinary_section, web_section
from loftsman.studies.midship_section.hull import Hull
from loftsman.studies.midship_section.limits import GIRDER_RULES, KINDS
from loftsman.studies.midship_section.model import MidshipSection, steel_estimate
from loftsman.studies.midship_section.structure import Structure
from loftsman.studies.midship_section.takeoff import face_plate, items_of
from loftsman.studies.sketching import scalar

SCANTLINGS_FILE, CHECKS_FILE = "scantlings.csv", "checks.csv"
_BASIS_TEXT = (
    "Give your own values for those that are estimated. An estimated still-water moment is the rules' least, "
    "which real loading conditions often exceed."
)
_CHECK_COLUMNS = [
    "element",
    "rule",
    "demand",
    "capacity",
    "unit",
    "margin [%]",
    "verdict",
    "load",
    "utilisation",
]


def exhibits(study: Study, design: Mapping[str, Any]) -> list[Exhibit]:
    assert isinstance(study.model, MidshipSection)
    values = {v.name: column_of(v, [design[v.name]]) for v in study.variables}
    structure = study.model.structure({**study.parameter_values, **values})
    checks = pd.DataFrame(_check_rows(study, design, study.model.checks(structure)), columns=_CHECK_COLUMNS)
    scantlings = pd.DataFrame(_scantling_rows(structure, design, checks))
    verdicts = {
        row["element"]: Verdict(row["caption"], row["governing rule"], row["utilisation"])
        for row in scantlings.to_dict("records")
    }
    failing = checks[checks["verdict"] != "met"].groupby("element", sort=False)["rule"]
    broken = [f"{element} ({', '.join(rules)})" for element, rules in failing]
    return [
        ordinary_section(structure, verdicts),
        Listing(
            "Scantlings",
            scantlings.drop(columns="caption").round({"utilisation": 3, "mass [t/m]": 3}),
            file=SCANTLINGS_FILE,
            text="As built, for both sides of the ship. The governing rule is that with the least margin; "
            "a profile's own proportions govern only where they fail.",
            most_rows=len(scantlings),
        ),
        web_section(structure, verdicts),
        _steel(structure.hull, design),
        Listing("Arrangement and loads", _basis(structure), file="loads.csv", text=_BASIS_TEXT),
        Listing(
            "Every rule of every element",
            checks.drop(columns="utilisation").round({"demand": 3, "capacity": 3, "margin [%]": 1}),
            file=CHECKS_FILE,
            text="Class-style, not an approval. The margin is the share of the capacity that is left."
            + (f" Broken: {'; '.join(broken)}." if broken else ""),
            most_rows=len(checks),
        ),
    ]


def _check_rows(
    study: Study, design: Mapping[str, Any], checks: Mapping[str, list[Check]]
) -> Iterator[tuple]:
    known, rules = {**study.parameter_values, **design}, {rule.name: rule for rule in study.rules}

    def row(
        element: str, rule: str, demand: float, capacity: float, unit: str, load: str, met: bool
    ) -> tuple:
        share = demand / capacity if capacity else np.inf
        return (
            element,
            rule,
            demand,
            capacity,
            unit,
            100 * (1 - share),
            "met" if met else "BROKEN",
            load,
            share,
        )

    for rule in (rules[name] for name in GIRDER_RULES if name in rules):
        margin = rule.check(known)
        sides = [scalar(margin.attained), scalar(margin.required)]
        demand, capacity = sides if rule.is_upper_limit else sides[::-1]
        yield row("hull_girder", rule.name, demand, capacity, rule.unit, "", bool(margin.met))
    for element, found in checks.items():
        for check in found:
            if demand := scalar(check.demand):  # none where a shape has no such part
                load = check.loads[int(np.argmax(check.demands))]
                # The user may have set the rule another limit than 1.
                met = (
                    rules[check.rule]
                    .check(known | {f"{check.rule}_utilisation": scalar(check.utilisation)})
                    .met
                )
                yield row(
                    element, check.rule, demand, scalar(check.capacity), KINDS[check.rule].unit, load, met
                )


def _governing(checks: pd.DataFrame, element: str) -> dict[str, Any]:
    own = checks["element"] == element
    if element in ("deck_plate", "bottom_plate"):  # the flanges answer for the hull girder
        is_bottom = checks["rule"].str.contains("bottom")
        own |= (checks["element"] == "hull_girder") & (is_bottom == (element == "bottom_plate"))
    counted = checks[own & (~checks["rule"].isin(PROPORTIONS) | (checks["verdict"] != "met"))]
    if counted.empty:
        return {"governing rule": "none", "utilisation": 0.0}
    worst = counted.loc[counted["utilisation"].idxmax()]
    return {"governing rule": worst["rule"], "utilisation": worst["utilisation"]}


def _scantling_rows(structure: Structure, design: Mapping[str, Any], checks: pd.DataFrame) -> Iterator[dict]:
    hull, layout = structure.hull, structure.layout
    masses = {item.element: scalar(item.mass) for item in items_of(structure)}

    def row(element: str, size: str, zone: str, spacing: Any, addition: float) -> dict[str, Any]:
        steel, pitch = design[f"{zone}_steel"], None if spacing is None else round(scalar(spacing))
        caption = f"{size.removesuffix(' mm')} {steel}" + (f" at {pitch}" if pitch else "")
        figures = {"spacing [mm]": pitch, "corrosion [mm]": addition, "mass [t/m]": masses[element]}
        sizes = {"element": element, "size": size, "steel": steel, "caption": caption}
        return sizes | figures | _governing(checks, element)

    for name, member in hull.members.items():
        exposure, thickness = hull.exposures[name], f"{design[f'{name}_thickness']:g} mm"
        yield row(f"{name}_plate", thickness, member.zone, None, exposure.plate_addition)
        if member.fields:
            profile, spacing = design[f"{name}_profile"], layout.spacing(member)
            yield row(stiffeners_name(member), profile, member.zone, spacing, exposure.stiffener_addition)
    for name, web in hull.webs.items():
        thickness = f"{design[f'{name}_thickness']:g} mm"
        yield row(name, thickness, "web", layout.between_webs(web), hull.web_loads[name].addition)


def _steel(hull: Hull, design: Mapping[str, Any]) -> Listing:
    length, estimate = hull.given.length * hull.given.length_share, steel_estimate(hull)
    groups = {"plating": "Plating", "longitudinals": "Longitudinals", "transverse": "Floors, webs and frames"}
    rows = [(name, design[f"{group}_mass"] * length) for group, name in groups.items()]
    rows.append(("Covered by this section", design["covered_steel"]))
    text = (
        f"The section's {design['mass']:.2f} t/m over {hull.given.length_share:g} of the length, since girth "
        "and scantlings lessen towards the ends. It leaves out transverse bulkheads and their stools, hatch "
        "coamings and the deck between hatches, the inner structure of the engine room and the ends, and the "
        "deckhouse."
    )
    if estimate:
        source = "Watson's formula" if hull.given.steel_estimate is None else "the run's, or as given"
        rows += [("Left for all the rest", estimate - design["covered_steel"])]
        rows += [(f"Estimate of the hull's steel ({source})", estimate)]
        text += (
            " The estimate is a formula fitted to built ships, and includes all these. The remainder also "
            "holds what unchecked rules add to a built ship, so it is no saving."
        )
        if design["covered_steel"] > estimate:
            text += " Here the section alone exceeds the estimate: raise the ship's steel mass."
    table = pd.DataFrame(rows, columns=["part", "mass [t]"])
    if estimate:
        table["share of the estimate [%]"] = 100 * table["mass [t]"] / estimate
    return Listing("Steel of the hull", table.round(1), file="steel.csv", text=text)


def _basis(structure: Structure) -> pd.DataFrame:
    hull, size, loads = structure.hull, structure.hull.size, structure.hull.loads
    rows = [
        ("double_bottom_height", size.double_bottom_height, "m"),
        ("bilge_radius", size.bilge_radius, "m"),
        ("camber", size.camber, "m"),
        ("double_side_width", size.side_width, "m"),
        ("hopper_width", size.hopper_width, "m"),
        ("hatch_width", size.hatch_width, "m"),
        ("hold_length", loads.hold_length, "m"),
        ("side_girders", structure.layout.side_girders, ""),
        ("hogging_moment", loads.still_water[0], "kNm"),
        ("sagging_moment", loads.still_water[1], "kNm"),
        ("wave moment, hogging", loads.wave[0], "kNm"),
        ("wave moment, sagging", loads.wave[1], "kNm"),
        ("shear_force", loads.still_water_shear, "kN"),
        ("wave shear force", loads.shear - loads.still_water_shear, "kN"),
        ("hold_cargo", loads.hold_cargo, "t"),
        ("cargo_density", loads.density, "t/m3"),
        ("grab_mass", hull.grab_mass * hull.is_bulk, "t"),
        ("ballast_draught", loads.ballast_draught, "m"),
        ("heave acceleration", loads.heave, "g"),
    ]
    if hull.patch:
        rows += [("ice pressure", hull.patch.pressure, "MPa"), ("ice patch, height", hull.patch.height, "m")]
    for name, web in hull.webs.items():
        if web.face:
            rows += [
                (f"{name}, depth", web.depth, "m"),
                (f"{name}, face plate", face_plate(structure, web) / 100, "cm2"),
            ]
    sources = {name: "estimated" if value is None else "given" for name, value in vars(hull.given).items()}
    kept = [
        (name, round(scalar(value), 3), unit, sources.get(name, "derived"))
        for name, value, unit in rows
        if scalar(value) or (name.endswith(("_moment", "_force")))
    ]
    return pd.DataFrame(kept, columns=["quantity", "value", "unit", "source"])
