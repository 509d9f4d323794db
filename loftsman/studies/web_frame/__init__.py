"""The profiles of a side web frame, by rule formulas, as a continuous beam and to the plastic limit."""

from collections.abc import Sequence, Set
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.errors import InputError
from loftsman.optim.quantities import Choice, Parameter, Validity
from loftsman.optim.study import Search, Study
from loftsman.rules.structure import web_frame as rules
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import as_designs, by_name
from loftsman.studies.profiles import SLENDERNESS_VALIDITY, WELDED_TEES, own_or_tees
from loftsman.studies.unit_tables import INVENTED
from loftsman.studies.web_frame.exhibits import exhibits_of
from loftsman.studies.web_frame.model import OUTPUTS, WebFrame
from loftsman.studies.web_frame.parameters import PARAMETERS
from loftsman.studies.web_frame.solving import solve
from loftsman.studies.web_frame.spans import read_spans

_FRIGATE, _TWELVE_TEES = (Path(__file__).with_name(f"{name}.csv") for name in ("frigate", "twelve_tees"))
_NOTES = [
    "The frame is straight, its decks do not give way, and each span has one section. Brackets, the loss of "
    "web area at cut-outs, buckling, tripping, slamming and fatigue are left out.",
    "Thicknesses are as built. Strength is that of the net section, with shell plating as broad as a fifth "
    "of the span or the frame spacing, whichever is less.",
    "The plastic check stops at the first hinge under the elastic moments, which is on the safe side of "
    "collapse.",
]


def _check_plating(model: WebFrame, given: dict[str, Any]) -> None:
    spans = model.spans
    loss = model.frames(given | dict.fromkeys(spans.variables, model.catalogue.name[:1])).loss
    for span in np.flatnonzero(spans.plate_thickness - loss < 1)[:1]:
        raise InputError(
            f"A corrosion addition of {loss[span]:g} mm leaves under 1 mm of the shell in "
            f"{spans.title(span)}. Give the thickness as built, or lower the addition."
        )


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = by_name(parameters)
    if not given["levels"]:
        raise InputError(f"levels is empty. Name one or more of {', '.join(rules.LEVELS)}.")
    spans, span_notes = read_spans(given["table"] or _FRIGATE)
    catalogue, catalogue_notes = own_or_tees(given["profiles"])
    model = WebFrame(spans, catalogue)
    _check_plating(model, given)
    return Study(
        "web-frame",
        title="Side web frame",
        model=model,
        vectorized=True,
        variables=[
            Choice(name, catalogue.name.tolist(), meaning=f"Profile of {spans.title(span)}")
            for span, name in enumerate(spans.variables)
        ],
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass", "web_depth"],
        constraints=[
            *model.strength_rules(given["levels"]),
            *([rules.CUT_OUTS] if spans.longitudinal_depth.any() else []),
            *(rules.CONTINUITY if len(spans.labels) > 1 else ()),
        ],
        validity=[*SLENDERNESS_VALIDITY, Validity("span_to_depth", 4, 100, "beam theory")],
        solve_exactly=partial(solve, model),
        exhibits=partial(exhibits_of, model),
        notes=_NOTES,
        remarks=[*(span_notes if given["table"] else [INVENTED]), *catalogue_notes],
        search=Search(evaluations=5_000),
    )


_EXAMPLES = [
    ("Invented: light", "T180x5+80x8", "T220x6+100x8", "T320x7+120x10"),
    ("Invented: sturdy", "T220x6+100x10", "T280x7+120x10", "T320x7+140x12"),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(("name", "span_1", "span_2", "span_3"), _EXAMPLES),
    table=_FRIGATE,
    files={"profiles": WELDED_TEES, "twelve_tees": _TWELVE_TEES},
)
