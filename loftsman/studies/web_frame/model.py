"""The outputs of a batch of web frames."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from loftsman.arrays import Array
from loftsman.models.structure.profiles import Profiles
from loftsman.optim.quantities import Output
from loftsman.rules.rule import Rule
from loftsman.rules.structure import web_frame as rules
from loftsman.studies.profiles import SLENDERNESS_OUTPUTS
from loftsman.studies.web_frame.frame import Frames
from loftsman.studies.web_frame.spans import SpanTable

LEVEL_RULES = [rule for level in rules.LEVELS.values() for rule in level]


def limited(rule: Rule) -> str:
    return rule.comparison.left.text


OUTPUTS = [
    Output(
        "mass", unit="kg", meaning="Mass of one frame as built, without plating or brackets", headline=True
    ),
    Output("web_depth", unit="mm", meaning="Height of the deepest web, clear of its flange", headline=True),
    Output(
        "levels_passed", meaning="Levels of check that it passes, chosen or not", headline=True, text=True
    ),
    Output("levels_failed", meaning="Levels of check that it fails, chosen or not", headline=True, text=True),
    Output("governing", meaning="The most utilised rule of strength, and where", headline=True, text=True),
    *(
        Output(limited(rule), unit="mm/m" if rule.name == "depth_step" else "-", meaning=rule.meaning[:-1])
        for rule in (*LEVEL_RULES, *rules.FLOODED, *rules.ICE, rules.CUT_OUTS, *rules.CONTINUITY)
    ),
    *SLENDERNESS_OUTPUTS,
    Output("span_to_depth", unit="-", meaning="Least ratio of a span's length to its web's height"),
]


@dataclass(frozen=True, eq=False)
class WebFrame:
    spans: SpanTable
    catalogue: Profiles

    def frames(self, values: Mapping[str, Any]) -> Frames:
        """Takes the parameters, and a profile or a column of them for each span."""
        names = np.column_stack([values[name] for name in self.spans.variables])
        return Frames(self.spans, self.catalogue.named(names), values)

    @property
    def load_rules(self) -> list[Rule]:
        """The rules of strength that hold at every level."""
        ice = zip(rules.ICE, (self.spans.ice_modulus, self.spans.ice_shear_area), strict=True)
        return [*(rules.FLOODED if self.spans.floods else ()), *(rule for rule, asked in ice if asked.any())]

    def strength_rules(self, levels: tuple[str, ...]) -> list[Rule]:
        chosen = [rule for level, members in rules.LEVELS.items() if level in levels for rule in members]
        return [*chosen, *self.load_rules]

    def __call__(self, /, **values: Any) -> dict[str, Array]:
        frames = self.frames(values)
        depth = frames.profiles.web_height
        worst = {name: figures.max(axis=1) for name, figures in frames.checks.items()}
        passes = np.column_stack(
            [
                np.all([rule.check(worst).met for rule in self.strength_rules((level,))], axis=0)
                for level in rules.LEVELS
            ]
        )
        levels = np.array(list(rules.LEVELS))
        return worst | {
            "mass": frames.mass.sum(axis=1),
            "web_depth": depth.max(axis=1),
            "levels_passed": np.array([", ".join(levels[row]) or "none" for row in passes]),
            "levels_failed": np.array([", ".join(levels[~row]) or "none" for row in passes]),
            "governing": self._governing(frames),
            "span_to_depth": (1e3 * self.spans.length / depth).min(axis=1),
        }

    def _governing(self, frames: Frames) -> Array:
        held = self.strength_rules(frames.given["levels"])
        places = [
            f"{rule.name} in span {span + 1}" for rule in held for span in range(len(self.spans.labels))
        ]
        return np.array(places)[np.hstack([frames.checks[limited(rule)] for rule in held]).argmax(axis=1)]
