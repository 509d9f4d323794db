"""Seakeeping as an option of a ship study.

The study is a `SeagoingStudy`, and declares `seakeeping_parameters`. Among its variables, parameters and
outputs are length, beam, draught, block_coefficient, speed, froude_number, roll_period and bow_height.
"""

import filecmp
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from loftsman.errors import InputError
from loftsman.models.ship.seakeeping import GREATEST_FROUDE
from loftsman.optim.exhibits import Exhibit
from loftsman.optim.quantities import Output, Validity
from loftsman.optim.study import Study
from loftsman.studies.declaring import by_name
from loftsman.studies.seakeeping.exhibits import seakeeping_exhibits
from loftsman.studies.seakeeping.operability import AtSea
from loftsman.studies.seakeeping.parameters import seakeeping_parameters
from loftsman.studies.seakeeping.scatter import read_scatter
from loftsman.studies.ship_exhibits.declarations import HULL_FAULT

__all__ = ["COASTAL_SEA", "MOTIONS_RANGE", "OPEN_SEA", "SeagoingStudy", "seakeeping_parameters"]

OPEN_SEA, COASTAL_SEA = (Path(__file__).with_name(f"{name}_sea.csv") for name in ("open", "coastal"))
MOTIONS_RANGE = Validity("froude_number", 0, GREATEST_FROUDE, "the closed-form motions in waves")
_OUTPUTS = (
    Output("operability", unit="-", meaning="Share of the time within every seakeeping limit", headline=True),
    Output(
        "limiting_wave_height",
        unit="m",
        meaning="Significant height that reaches a seakeeping limit, as a mean over headings and periods",
        headline=True,
    ),
)
_INVENTED = "The wave scatter table is an invented example. Name your own with --set wave_scatter=FILE."
_NOTE = (
    "Operability is for ranking concepts. It comes from linear closed-form motions in long-crested seas, "
    "fully laden and at the service speed. It leaves out lighter conditions, parametric roll and broaching."
)


@dataclass(frozen=True, eq=False)
class SeagoingStudy(Study):
    """It gains the seakeeping outputs once it has a scatter table, or an objective or a limit names one.

    Until then it is the plain study. Objectives and limits are changed after a study is built, so this is
    decided anew for every copy.
    """

    example_scatter: Path = field(default=OPEN_SEA, kw_only=True)

    def __post_init__(self) -> None:
        given = by_name(self.parameters)
        if not given["headings"]:
            raise InputError("headings is empty. Give at least one, as in headings=180,90.")
        if _OUTPUTS[0] not in self.outputs and (given["wave_scatter"] or self._names_seakeeping()):
            for name, value in self._at_sea(given["wave_scatter"], given["scatter_period"]).items():
                object.__setattr__(self, name, value)
        has_hull = any(output.name in HULL_FAULT.inputs for output in self.outputs)
        if has_hull and all(judge.name != HULL_FAULT.name for judge in self.judges):
            object.__setattr__(self, "judges", [*self.judges, HULL_FAULT])
        super().__post_init__()

    def _names_seakeeping(self) -> bool:
        limits = [limit if isinstance(limit, str) else limit.limit for limit in self.constraints]
        words = re.findall(r"\w+", " ".join([*self.minimize, *self.maximize, *limits]))
        return any(output.name in words for output in _OUTPUTS)

    def _at_sea(self, table: str | None, period: str) -> dict[str, Any]:
        scatter = read_scatter(table, period) if table else read_scatter(self.example_scatter)
        is_example = not table or filecmp.cmp(table, self.example_scatter, shallow=False)
        return {
            "model": AtSea(self.model, scatter),
            "outputs": [*self.outputs, *_OUTPUTS],
            "validity": list(dict.fromkeys([*self.validity, MOTIONS_RANGE])),
            "exhibits": self.exhibits and partial(_exhibits, self.exhibits),
            "as_built": self.as_built and partial(_as_built, self.as_built),
            "notes": [*self.notes, _NOTE],
            "remarks": [*self.remarks, *([_INVENTED] if is_example else scatter.remarks)],
        }


def _exhibits(
    own: Callable[[Study, Mapping[str, Any]], Sequence[Exhibit]], study: Study, design: Mapping[str, Any]
) -> list[Exhibit]:
    assert isinstance(study.model, AtSea)
    calm = own(replace(study, model=study.model.calm), design)
    return [*calm, *seakeeping_exhibits({**study.parameter_values, **design}, study.model.scatter)]


def _as_built(own: Callable[[Study], Study], study: Study) -> Study:
    assert isinstance(study.model, AtSea)
    built = own(replace(study, model=study.model.calm))
    return replace(built, model=replace(study.model, calm=built.model))
