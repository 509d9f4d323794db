"""A shaft of some diameter and steel under a spectrum."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from loftsman.arrays import Numeric
from loftsman.models.port import drum_shaft, fatigue
from loftsman.models.port.drum_shaft import Moments, Shaft
from loftsman.models.structure.section import STEEL_DENSITY
from loftsman.optim.quantities import Output
from loftsman.rules.port.hoist_shaft import MEANINGS
from loftsman.studies.hoist_shaft.tables import Spectrum, Steels

_UNLIMITED = 1e12  # cycles; a finite figure can be an objective and stand in a limit
OUTPUTS = [
    Output("mass", unit="kg", meaning="Mass of a plain bar", headline=True),
    Output("cost", meaning="Price of the steel, in the money of the table", headline=True),
    Output(
        "life_used",
        unit="-",
        meaning="Share of the life that the required cycles use",
        headline=True,
    ),
    Output("life", unit="cycles", meaning="Life with the safety factor; 1e12 stands for unlimited"),
    Output(
        "least_diameter",
        unit="mm",
        meaning="Diameter that just meets both rules in this steel",
        headline=True,
    ),
    Output("endurance_limit", unit="MPa", meaning="Endurance limit of the shaft, with its notch and size"),
    *(
        Output(name, unit="MPa", meaning=meaning, headline="endurance" in name)
        for name, meaning in MEANINGS.items()
    ),
    Output("stress_amplitude", unit="MPa", meaning="Stress amplitude of the spectrum's highest step"),
    Output("overload", unit="-", meaning="Highest amplitude over the required endurance limit"),
]


@dataclass(frozen=True, eq=False)
class HoistShaft:
    spectrum: Spectrum
    steels: Steels

    def cycles(self, given: SimpleNamespace) -> Numeric:
        return given.required_life or self.spectrum.cycles

    def __call__(self, /, **values: Any) -> dict[str, Numeric]:
        given, levels = SimpleNamespace(**values), self.spectrum.levels
        position = {name: row for row, name in enumerate(self.steels.names)}
        rows = np.array([position[name] for name in given.steel.tolist()], dtype=int)
        shaft, cycles = self.shaft(given, rows), self.cycles(given)
        moments = self._moments(given, shaft)
        demand = drum_shaft.demand_of(moments, cycles, levels, self.spectrum.shares, shaft)
        found = drum_shaft.checked(given.diameter, demand, shaft)
        per_level = moments.amplitude / drum_shaft.section_modulus(given.diameter)
        allowed = found["allowed_endurance_limit"]
        life = fatigue.life(levels, self.spectrum.shares, allowed / per_level, shaft.curve_cycles)
        mass = STEEL_DENSITY * 1e-6 * np.pi / 4 * given.diameter**2 * given.shaft_length
        return found | {
            "mass": mass,
            "cost": mass * self.steels.price[rows],
            "life_used": cycles / life,
            "life": np.minimum(life, _UNLIMITED),
            "least_diameter": drum_shaft.least_diameter(demand, shaft),
            "endurance_limit": drum_shaft.endurance_limit(given.diameter, shaft),
            "stress_amplitude": per_level * levels.max(),
            "overload": per_level * levels.max() / found["required_endurance_limit"],
        }

    def shaft(self, given: SimpleNamespace, rows: Numeric) -> Shaft:
        """In the steels of these rows."""
        in_shear = 3**-0.5 if given.stress_kind == "torsion" else 1.0
        return Shaft(
            tensile_strength=self.steels.tensile_strength[rows],
            yield_strength=self.steels.yield_strength[rows] * in_shear,
            endurance_ratio=given.endurance_ratio * in_shear,
            notch_factor=1 + self.steels.notch_sensitivity[rows] * (given.stress_concentration - 1),
            fatigue_safety=given.fatigue_safety,
            yield_safety=given.yield_safety,
            curve_cycles=given.curve_cycles,
            ropes=given.ropes,
            hub_offset=given.hub_offset,
            dynamic_factor=given.dynamic_factor,
            torque_swing=given.torque_swing,
        )

    def _moments(self, given: SimpleNamespace, shaft: Shaft) -> Moments:
        """For a level of 1: the full rope pull, or 1 MPa in the shaft that the stresses are for."""
        if self.spectrum.is_stress:
            modulus = drum_shaft.section_modulus(given.stress_diameter)
            return Moments(modulus, modulus)
        return drum_shaft.drum_moments(given.rope_pull * 1e3, given.drum_diameter, shaft)
