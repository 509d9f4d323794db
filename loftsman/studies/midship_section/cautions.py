"""What a reader must know before acting on the figures: for the console, and for the report."""

from collections.abc import Iterator

from loftsman.models.constants import SEA_WATER
from loftsman.studies.declaring import by_name
from loftsman.studies.midship_section.hull import Hull
from loftsman.studies.midship_section.parameters import PARAMETERS

LOWER_BOUND = (
    "Class-style, not an approval. Bending of the double bottom, ultimate and flooded strength, fatigue and "
    "more are not checked (the report lists them), so the least mass that meets these rules is a lower bound."
)
_NOTES = [
    "The section is that of the most heavily laden hold, with one thickness for each member and one profile "
    "for its stiffeners, both new and of the zone's steel. Steels are named for their strength; the grade of "
    "toughness is not chosen.",
    "Not checked: bending of the double bottom as a whole and the biaxial buckling that it causes, ultimate "
    "and flooded strength of the hull girder, fatigue, torsion, torsional buckling of longitudinals, "
    "buckling of the bilge, slenderness of plates, oblique seas, roll, sloshing, steel coils, water ballast "
    "in a hold, and tank testing. Each can only add steel, so the mass found is a lower bound: by about a "
    "tenth for a Kamsarmax, against built ships from memory.",
    "Do not choose double_bottom_height by this study. Nor are freeboard and the statutory least height and "
    "width of a double hull checked.",
    "Fatigue is what holds higher-tensile steel back in built ships, so the search favours it too much.",
    "Floors and webs are sized as simple beams, for shear, with no cut-outs; their face plates are sized by "
    "the model and their brackets are an allowance. They stand in for a finite-element analysis.",
    "Prices and hours are indicative. They rank designs; they are no quotation.",
]
_ICE_NOTE = (
    "Every strake that reaches into the ice belt is strengthened over its whole height, for the midbody. "
    "The bow, the areas below the belt, ice stringers, web frames under ice loads and the local buckling "
    "of ice frames are not checked."
)
_DEFAULTS = by_name(PARAMETERS)
_OF_BULK_HOLDS = (
    *("hopper_width", "hopper_angle", "hatch_width", "topside_angle", "max_frame_spacing"),
    *("loading", "hold_cargo", "angle_of_repose", "grab_mass"),
)
# Those that decide scantlings, and that differ most from ship to ship.
_TELLING = (
    *("double_bottom_height", "double_side_width", "hopper_width", "hatch_width", "side_girders"),
    *("hold_length", "shear_force", "hold_cargo"),
)


def notes_on(hull: Hull) -> list[str]:
    return [*_NOTES, *([_ICE_NOTE] if hull.ice else [])]


def _idle(hull: Hull) -> dict[str, str]:
    """The parameters that play no part in this section, and why."""
    if not hull.is_bulk:
        idle = dict.fromkeys(_OF_BULK_HOLDS, "section is box")
    elif hull.has_frames:
        idle = {"centre_bulkhead": "section is bulk_carrier", "double_side_width": "side is single"}
    else:
        idle = {"centre_bulkhead": "section is bulk_carrier", "max_frame_spacing": "side is double"}
    if hull.given.plates is not None:
        idle |= dict.fromkeys(("plate_step", "thickest_plate"), "plates names a table")
    return idle


def remarks_on(hull: Hull) -> Iterator[str]:
    given, loads, idle = hull.given, hull.loads, _idle(hull)
    yield LOWER_BOUND
    if given.hogging_moment is None or given.sagging_moment is None:
        worse = "alternate or flooded holds" if hull.is_bulk else "partly laden or ballast conditions"
        yield (
            f"A still-water moment that is not given is the rules' least, which {worse} "
            "often exceed. Give hogging_moment and sagging_moment when you know them."
        )
    if estimated := [name for name in _TELLING if name not in idle and getattr(given, name) is None]:
        yield f"Estimated from the particulars: {', '.join(estimated)}. For an existing ship, give its own."
    for name, why in idle.items():
        if getattr(given, name) != _DEFAULTS[name]:
            yield f"{name} is not used, because {why}."
    if hull.ice:
        yield "Only the plating and frames of the midbody ice belt are sized for ice, and no webs."
    if not hull.is_bulk and loads.density < SEA_WATER:
        yield f"The tanks are sized for {loads.density:g} t/m3 only. Class takes {SEA_WATER} at least."
    for name, own, least in zip(
        ("hogging", "sagging"), loads.still_water, loads.least_still_water, strict=True
    ):
        if own < least:
            yield f"{name}_moment is below the least of the Common Structural Rules, {least:,.0f} kNm."
