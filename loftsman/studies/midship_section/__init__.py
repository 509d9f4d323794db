"""Plates and stiffeners of a midship section, sized to class-style rules."""

from collections.abc import Sequence, Set
from dataclasses import replace
from types import SimpleNamespace

from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter, Validity
from loftsman.optim.space import column_of
from loftsman.optim.study import Study
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import by_name
from loftsman.studies.midship_section.cautions import notes_on, remarks_on
from loftsman.studies.midship_section.examples import EXAMPLES
from loftsman.studies.midship_section.exhibits import CHECKS_FILE, SCANTLINGS_FILE, exhibits
from loftsman.studies.midship_section.hull import Hull, hull_of
from loftsman.studies.midship_section.limits import rules_for
from loftsman.studies.midship_section.model import MidshipSection
from loftsman.studies.midship_section.outputs import outputs_for
from loftsman.studies.midship_section.parameters import KAMSARMAX, PARAMETERS
from loftsman.studies.midship_section.search import search_section
from loftsman.studies.midship_section.variables import (
    MOST_PROFILES,
    PLATES,
    PROFILES,
    layout_variables,
    plates_in_stock,
    scantling_variables,
)
from loftsman.studies.profiles import read_profiles
from loftsman.studies.ship_from_run import read_ship

_SEEN_ON_SHIPS = "the rules' simplified loads and this study's proportions"


def _with_particulars(parameters: Sequence[Parameter]) -> tuple[list[Parameter], list[str]]:
    """Those left open come from the run, or else from a Kamsarmax."""
    given = by_name(parameters)
    usual, remarks = {**KAMSARMAX, "side": "single"}, []
    stated = [name for name in usual if given[name] is not None]
    if given["ship"] is not None:
        design = read_ship(given["ship"]).design
        usual = {name: design[name] if name == "side" else round(design[name], 4) for name in usual}
        remarks.append(f"The particulars are those of the design recommended in {given['ship']}.")
        if changed := [name for name in stated if given[name] != usual[name]]:
            remarks.append(f"You changed {', '.join(changed)}, so that run's steel estimate is not used.")
        elif given["section"] == "bulk_carrier":
            usual["steel_estimate"] = round(design["steel_mass"], 1)
    elif 0 < len(left := [name for name in KAMSARMAX if name not in stated]) < len(KAMSARMAX):
        taken = ", ".join(f"{name} {KAMSARMAX[name]:g}" for name in left)
        remarks.append(f"These particulars were not given, and are a Kamsarmax's: {taken}.")
    filled = [
        replace(p, value=usual[p.name]) if p.value is None and p.name in usual else p for p in parameters
    ]
    return filled, remarks


def _title(hull: Hull) -> str:
    given = hull.given
    kind = f"{given.side}-side bulk carrier" if hull.is_bulk else "double-hull box"
    ice = f", {given.polar_class}" if hull.ice else ""
    return f"Midship section: {kind}, {given.length:.4g} × {given.beam:.4g} × {given.depth:.4g} m{ice}"


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    parameters, remarks = _with_particulars(parameters)
    values = by_name(parameters)
    hull, given = hull_of(values), SimpleNamespace(**values)
    profiles, profile_notes = read_profiles(given.profiles or PROFILES)
    if len(profiles) > MOST_PROFILES:
        raise InputError(f"{given.profiles}: has more than {MOST_PROFILES} profiles. Keep those in stock.")
    plates, plate_notes = plates_in_stock(given)
    scantlings = scantling_variables(hull, plates, profiles)
    variables = [*layout_variables(hull), *scantlings]
    model = MidshipSection(profiles, frozenset(switched_off))
    # Which rules and outputs there are depends on the members, so the model is asked.
    any_design = {
        v.name: column_of(v, [v.choices[-1] if isinstance(v, Choice) else v.max]) for v in variables
    }
    outputs = list(model(**values, **any_design))
    return Study(
        "midship-section",
        title=_title(hull),
        model=model,
        vectorized=True,
        variables=variables,
        parameters=parameters,
        outputs=outputs_for(outputs),
        built_in=True,
        minimize=["mass", "cost"],
        constraints=rules_for(set(outputs), hull.is_bulk),
        validity=[
            Validity("rule_length", 90, 350, _SEEN_ON_SHIPS),
            Validity("length_depth_ratio", 8, 16, _SEEN_ON_SHIPS),
        ],
        own_search=search_section,
        exhibits=exhibits,
        tabulated=frozenset(variable.name for variable in scantlings),
        printed={"run": [SCANTLINGS_FILE], "check": [CHECKS_FILE]},
        notes=notes_on(hull),
        remarks=[*remarks, *remarks_on(hull), *profile_notes, *plate_notes],
    )


BLUEPRINT = Blueprint(PARAMETERS, _build, examples=EXAMPLES, files={"profiles": PROFILES, "plates": PLATES})
