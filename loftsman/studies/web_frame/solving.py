"""The lightest frame for each depth, by branch and bound from the foot upwards.

The spans chosen so far leave one unknown, the moment at their top. A branch ends when no value of it suits
them all, or when even the lightest spans that could stand above would make the frame too heavy.
"""

from dataclasses import dataclass, field

import numpy as np

from loftsman.arrays import Array
from loftsman.models.structure.continuous_beam import CLAMPED, PINNED, Restraint, Spans
from loftsman.optim.assessment import evaluate
from loftsman.optim.quantities import Choice
from loftsman.optim.space import column_of
from loftsman.optim.study import Study
from loftsman.studies.ceilings import upper_limits
from loftsman.studies.web_frame.envelope import Envelope, envelope_of
from loftsman.studies.web_frame.frame import Frames
from loftsman.studies.web_frame.model import WebFrame

MOST_WORK = 20_000_000  # part frames tried; counted and not timed, so that a run repeats
_GLANCE = 1 / 30  # of that work, for a start that need not be proven
_WORK_OF_A_CHECK = 80  # for each span of a frame that is checked in full
_PAIRS_AT_ONCE, _CHECKS_AT_ONCE = 60_000, 128
_ROUND_OFF = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class _Parts:
    """Frames built from the foot up to some deck, a row each.

    `states` has, for each load case, the restraint at that deck and the range of moment that it can bear.
    """

    chosen: Array
    mass: Array
    states: Array

    def __len__(self) -> int:
        return len(self.mass)

    def __getitem__(self, rows: Array | slice) -> "_Parts":
        return _Parts(self.chosen[rows], self.mass[rows], self.states[rows])


@dataclass(eq=False)
class _Search:
    """The tables have a row for each profile and a column for each span."""

    study: Study
    model: WebFrame
    most_work: float
    work: int = 0
    is_proven: bool = True
    cases: list[tuple[Spans, Envelope]] = field(default_factory=list)

    def __post_init__(self) -> None:
        catalogue, names = self.model.catalogue, self.model.spans.variables
        self.limits = {name: limit * _ROUND_OFF for name, limit in upper_limits(self.study).items()}
        self.count = len(names)
        every = np.arange(len(catalogue))
        self.frames = frames = Frames(
            self.model.spans, catalogue[every[:, None].repeat(self.count, 1)], self.study.parameter_values
        )
        self.variables = [v for v in self.study.variables if isinstance(v, Choice)]
        self.mass = frames.mass
        self.allowed = np.column_stack([np.isin(catalogue.name, v.choices) for v in self.variables])
        self.allowed &= self._within(frames.own_checks | {"web_depth": frames.profiles.web_height})
        for case in frames.cases:
            if envelope := envelope_of(frames, case, self.limits):
                self.cases.append((frames.flexibility(case), envelope))
                self.allowed &= np.column_stack([envelope[:, n].is_possible() for n in range(self.count)])
        # For each deck, whether the profile of a column may stand upon that of a row.
        self.fits = [
            self._within(frames.joint_checks((every[None, :], span), (every[:, None], span + 1)))
            for span in range(self.count - 1)
        ]

    def _within(self, checks: dict[str, Array]) -> Array:
        return np.all([figures <= self.limits.get(name, np.inf) for name, figures in checks.items()], axis=0)

    def designs(self, chosen: Array) -> dict[str, Array]:
        names = self.model.catalogue.name[chosen]
        return {v.name: column_of(v, names[:, span]) for span, v in enumerate(self.variables)}

    def lightest(self, shallower_than: float) -> Array | None:
        usable = self.allowed & (self.frames.profiles.web_height < shallower_than)
        # The least mass of a span together with all above it, if the beam is left out of account.
        self.floor = np.where(usable, self.mass, np.inf)
        for span, fits in enumerate(self.fits):
            self.floor[:, span + 1] += np.where(fits, self.floor[:, span], np.inf).min(axis=1)
        self.most_work = max(self.most_work, self.work + _GLANCE * MOST_WORK)
        self.best: Array | None = None
        self.bar = self.limits.get("mass", np.inf)
        foot = CLAMPED if self.frames.given["foot_end"] == "clamped" else PINNED
        states = np.tile([foot.flexibility, foot.turn, -np.inf, np.inf], (1, len(self.cases), 1))
        self._climb(_Parts(np.zeros((1, 0), int), np.zeros(1), states), self.count - 1)
        return self.best

    def _climb(self, below: _Parts, span: int) -> None:
        parts = self._extended(below, span)
        least = parts.mass + (self.floor - self.mass)[parts.chosen[:, 0], span]
        order = np.argsort(least, kind="stable")
        most = max(_PAIRS_AT_ONCE // len(self.mass), 1) if span else _CHECKS_AT_ONCE
        start, size = 0, 16  # few at first, to find a frame to beat
        while start < len(order) and least[order[start]] < self.bar:
            if self.work > self.most_work:
                self.is_proven = False
                return
            rows = order[start : start + size]
            promising = parts[rows[least[rows] < self.bar]]
            if span:
                self._climb(promising, span - 1)
            else:
                self._check(promising)
            start, size = start + size, min(4 * size, most)

    def _extended(self, below: _Parts, span: int) -> _Parts:
        is_open = below.mass[:, None] + self.floor[:, span] < self.bar
        if span < self.count - 1:
            is_open &= self.fits[span][below.chosen[:, 0]]
        rows, profile = np.nonzero(is_open)
        self.work += len(rows) + 500
        mass = below.mass[rows] + self.mass[profile, span]
        parts = _Parts(np.column_stack([profile, below.chosen[rows]]), mass, below.states[rows])
        for case, (spans, envelope) in enumerate(self.cases):
            flexibility, turn, low, high = parts.states[:, case].T
            held, carried, top = spans[parts.chosen[:, 0], span].upon(Restraint(flexibility, turn))
            low, high = envelope[parts.chosen[:, 0], span].top_moments(held, carried, low, high)
            parts.states[:, case] = np.column_stack([top.flexibility, top.turn, low, high])
            if span:
                parts = parts[low <= high]
            else:
                moment = top.turn / top.flexibility * (self.frames.given["top_end"] == "clamped")
                parts = parts[(low <= moment) & (moment <= high)]
        return parts

    def _check(self, frames: _Parts) -> None:
        """Against the study itself, so that a user's own limits hold too. The lightest comes first."""
        self.work += _WORK_OF_A_CHECK * self.count * max(len(frames), _CHECKS_AT_ONCE)
        for row in np.flatnonzero(evaluate(self.study, self.designs(frames.chosen)).feasible)[:1]:
            self.best, self.bar = frames.chosen[row], frames.mass[row] / _ROUND_OFF


def solve(model: WebFrame, study: Study) -> tuple[dict[str, Array], bool]:
    """The front of mass and depth, and whether it is proven. For other objectives it is only a start."""
    is_ours = not study.maximize and {*study.minimize} <= {"mass", "web_depth"}
    search, found, depth = _Search(study, model, MOST_WORK if is_ours else 0), [], np.inf
    while (frame := search.lightest(depth)) is not None:
        found.append(frame)
        depth = model.catalogue.web_height[frame].max()
        if "web_depth" not in study.minimize:
            break
    return search.designs(np.array(found, int).reshape(-1, search.count)), is_ours and search.is_proven
