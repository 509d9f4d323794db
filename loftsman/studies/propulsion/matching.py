"""Matching propellers to engines: the best propeller at each rpm, then each engine's best rating for it.

That is the order of Gavrilov, Zhukov and Labzin (2021). An engine's price does not depend on its rating, so
its plant of least fuel is also its cheapest, and the front is among those plants.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from loftsman.arrays import Array
from loftsman.optim.assessment import evaluate
from loftsman.optim.evaluators.call import take
from loftsman.optim.quantities import Choice, Real
from loftsman.optim.space import searched_variables
from loftsman.optim.study import Study
from loftsman.rules.ship.propulsion import CAVITATION, DIAMETER_RATIO, NARROWEST_BLADES, WIDEST_BLADES
from loftsman.studies.propulsion.model import Plant

if TYPE_CHECKING:
    from loftsman.optim.ledger import Ledger
    from loftsman.optim.solvers import Settings

_INSIDE = 1e-9  # so that round-off never puts a design beyond a limit that it was sized to


@dataclass(frozen=True)
class Grid:
    diameters: int
    pitches: int
    extra_areas: tuple[float, ...]  # above the least that the rules allow
    rpm_step: float  # as a share
    ratings: int


FINE = Grid(40, 361, (0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3), 0.001, 9)
COARSE = Grid(10, 121, (0, 0.08, 0.18), 0.004, 4)


def plant_of(study: Study) -> Plant:
    assert isinstance(study.model, Plant)
    return study.model


class Matching:
    """For one number of shafts, within the study's bounds and rules."""

    def __init__(self, study: Study, shafts: int, grid: Grid) -> None:
        self._study, self._shafts, self._grid = study, shafts, grid
        self._plant, self._given = plant_of(study), study.parameter_values
        self._variables = {variable.name: variable for variable in searched_variables(study)}
        self._rules = {rule.name: rule for rule in study.rules}
        with np.errstate(all="ignore"):
            self.propellers = self._best_at_each_rpm(self._allowed_propellers())

    def plants(self) -> pd.DataFrame:
        """The variables and outputs of each engine's plant of least fuel, for each number of blades."""
        designs = self._rated()
        if len(designs["engine"]) == 0:
            return pd.DataFrame(columns=[*designs, *(output.name for output in self._study.outputs)])
        batch = evaluate(self._study, designs)
        feasible = pd.DataFrame(take(batch.columns, batch.feasible))
        return feasible.sort_values("hourly_fuel").drop_duplicates(["engine", "blades"])

    def _bounds(self, name: str) -> tuple[float, float]:
        variable = self._variables[name]
        assert isinstance(variable, Real)
        return variable.min, variable.max

    def _diameters(self) -> Array:
        low, high = self._bounds("propeller_diameter")
        if rule := self._rules.get(DIAMETER_RATIO.name):
            ratio = self._given["single_diameter_ratio" if self._shafts == 1 else "twin_diameter_ratio"]
            limit = rule.comparison.right  # the user may have put a number there
            ratio = ratio if limit.names else float(limit({}))
            high = max(min(high, ratio * self._given["draught"]), low)
        # Closest together at the top, where the best nearly always is.
        return np.unique(high - (high - low) * np.linspace(0, 1, self._grid.diameters) ** 2)

    def _allowed_propellers(self) -> dict[str, Array]:
        fewest, most = self._bounds("blades")
        axes = {
            "shafts": np.array([self._shafts]),
            "propeller_diameter": self._diameters(),
            "pitch_ratio": np.unique(np.linspace(*self._bounds("pitch_ratio"), self._grid.pitches)),
            "blades": np.arange(int(fewest), int(most) + 1),
            "blade_area_ratio": np.array(self._grid.extra_areas),
        }
        designs = {name: mesh.ravel() for name, mesh in zip(axes, np.meshgrid(*axes.values()), strict=True)}
        loading, (least, widest) = (
            self._plant.loading(self._given | designs),
            self._bounds("blade_area_ratio"),
        )
        for rule, limit in (
            (CAVITATION, "cavitation_area_ratio"),
            (NARROWEST_BLADES, "narrowest_area_ratio"),
        ):
            least = np.maximum(least, loading[limit]) if rule.name in self._rules else least
        if WIDEST_BLADES.name in self._rules:
            widest = np.clip(loading["widest_area_ratio"], self._bounds("blade_area_ratio")[0], widest)
        designs["blade_area_ratio"] = np.minimum(least + designs["blade_area_ratio"], widest)

        found = designs | self._plant.propellers(self._given | designs)
        allowed, known = np.isfinite(found["service_power"]), self._given | found
        for rule in self._study.rules:
            if rule.names <= known.keys():
                allowed &= rule.check(known).met
        return {name: found[name][allowed] for name in (*designs, "service_power", "service_rpm")}

    def _best_at_each_rpm(self, propellers: Mapping[str, Array]) -> dict[str, Array]:
        band = np.floor(np.log(propellers["service_rpm"]) / self._grid.rpm_step)
        order = np.argsort(propellers["service_power"], kind="stable")
        _, first = np.unique((10 * band + propellers["blades"])[order], return_index=True)
        return take(propellers, order[first])

    def _rated(self) -> dict[str, Any]:
        """Each propeller with each engine whose field its curve crosses, rated all along that stretch."""
        engine, given, engines = self._variables["engine"], self._given, self._plant.engines
        assert isinstance(engine, Choice)
        names = np.array(engine.choices)
        power = self.propellers["service_power"][:, None] / self._shafts
        field = engines.field(engines.rows_of(names))
        low, high = field.ratings_along(power, self.propellers["service_rpm"][:, None])
        if "engine_margin" in self._rules:
            low = np.maximum(low, power / given["engine_load"])
        if "min_power" in self._rules:
            low = np.maximum(low, given["min_power"] / self._shafts)
        if "least_load" in self._rules:
            high = np.minimum(high, power / given["min_engine_load"])
        rows, columns = np.nonzero(low <= high * (1 + _INSIDE))
        low, high = low[rows, columns], high[rows, columns]
        inset = np.minimum(_INSIDE * low, (high - low) / 2)
        ratings = np.linspace(low + inset, high - inset, self._grid.ratings, axis=1).ravel()
        designs = take(self.propellers, np.repeat(rows, self._grid.ratings)) | {
            "engine": np.repeat(names[columns], self._grid.ratings),
            "rated_power": np.clip(ratings, *self._bounds("rated_power")),
        }
        return {name: designs[name] for name in self._variables}


def search_plants(ledger: "Ledger", settings: "Settings") -> None:
    """The matched plants first. The general solver refines them, and serves a user's other objectives."""
    from loftsman.optim.solvers import solver_named

    study, space = ledger.study, ledger.space
    shafts = study.quantities["shafts"]
    assert isinstance(shafts, Choice)
    found = [Matching(study, int(count), FINE).plants() for count in shafts.choices]
    if found := [plants for plants in found if len(plants)]:
        plants = pd.concat(found).sort_values("total_cost")
        ledger.evaluate(space.rows({v.name: plants[v.name].to_numpy() for v in study.variables}))
    solver_named("auto")(ledger, settings)
