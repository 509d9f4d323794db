"""The general and weather criteria of the Intact Stability Code 2008, part A, 2.2 and 2.3.

The limits, the roll formula and its tables were checked second-hand, against open implementations.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.models.constants import GRAVITY, SEA_WATER
from loftsman.models.ship import form
from loftsman.models.ship.hull import RightingCurve, side_above_water
from loftsman.models.ship.hull.levers import Levers
from loftsman.models.ship.hull.righting import first_zero
from loftsman.rules.rule import Rule

WIND_PRESSURE = 504.0  # Pa
GUST = 1.5
SHARP_BILGE = 0.04  # the bilge keel share that gives the Code's k = 0.7 for sharp bilges
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80),
)
_X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)
_K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)


def wind_lever(
    area: Numeric, arm: Numeric, displacement: Numeric, pressure: Numeric = WIND_PRESSURE
) -> Numeric:
    """lw1 [m], for a side area [m2] whose centre is `arm` above half the draught."""
    return pressure * area * arm / (1000 * GRAVITY * displacement)


def roll_angle(
    length: Numeric,
    beam: Numeric,
    draught: Numeric,
    block_coefficient: Numeric,
    kg: Numeric,
    gm: Numeric,
    bilge_keel_share: Numeric = 0.0,
) -> Numeric:
    """The roll to windward [degrees]. Bilge keels are given as their area over length times beam."""
    period = np.nan_to_num(form.roll_period(length, beam, draught, gm), nan=np.inf)
    damping = (
        np.interp(100 * bilge_keel_share, *_K)
        * np.interp(beam / draught, *_X1)
        * np.interp(block_coefficient, *_X2)
    )
    wave_slope = np.maximum(0.73 + 0.6 * (kg - draught) / draught, 0)
    return 109 * damping * np.sqrt(wave_slope * np.interp(period, *_S))


@dataclass(frozen=True, eq=False)
class Criteria:
    """What each loading attains. `each` is named as `QUANTITIES`, and the rest serves to draw it."""

    levers: Levers
    each: dict[str, Array]
    wind_lever: Array
    roll_angle: Array
    gust_heel: Array  # where GZ meets the gust's lever: area a ends and area b begins
    last_heel: Array  # where area b ends

    def worst(self) -> dict[str, Array]:
        """Over the conditions, for each design: the outputs that `rules` need."""
        return {
            name: (np.max if name.startswith("steady_heel") else np.min)(np.atleast_2d(values), axis=0)
            for name, values in self.each.items()
        }


def criteria(
    curve: RightingCurve,
    opening: tuple[Numeric, Numeric, Numeric],
    erections: Sequence[tuple[Numeric, Numeric]] = (),
    bilge_keel_share: Numeric = 0.0,
    wind_pressure: Numeric = WIND_PRESSURE,
) -> Criteria:
    """`opening` is x, y and z of the first that floods her. `erections` are side areas above the deck, each
    with its centre's height above the keel. The curve counts only as far as the downflooding angle.
    """
    sections, loading = curve.sections, curve.loading
    draught = curve.draught
    sides = [side_above_water(sections, draught, curve.trim), *erections]
    area = sum(part for part, _ in sides)
    arm = sum(part * height for part, height in sides) / np.maximum(area, 1e-9) - draught / 2
    length, beam = sections.length, 2 * sections.y.max(axis=(1, 2))
    block_coefficient = loading.displacement / (SEA_WATER * length * beam * draught)
    return criteria_of(
        Levers(curve.heels, curve.gz, curve.gz_slope),
        curve.gm,
        np.where(curve.afloat, curve.immersion_angle(*opening), 0),
        np.where(curve.afloat, curve.deck_edge_angle, 0),
        wind_lever(area, arm, loading.displacement, wind_pressure),
        roll_angle(length, beam, draught, block_coefficient, loading.kg, curve.gm, bilge_keel_share),
    )


def criteria_of(
    levers: Levers, gm: Array, flooding: Array, deck_edge: Array, wind: Array, roll: Array
) -> Criteria:
    """The same from a curve, the angles at which she floods and dips her deck edge, the wind and the roll."""
    to_30, to_40 = (levers.area_to(np.minimum(flooding, heel)) for heel in (30, 40))
    peak = levers.peak(0, flooding)

    gust = GUST * wind
    steady, gust_heel = levers.crossing(wind), levers.crossing(gust)
    surplus = np.where(levers.heels > gust_heel[..., None], levers.gz - gust[..., None], 1)
    last = np.maximum(np.minimum(first_zero(levers.heels, surplus), np.minimum(flooding, 50)), gust_heel)
    windward, at_gust = steady - roll, levers.area_to(gust_heel)
    area_a = gust * np.radians(gust_heel - windward) - (at_gust - levers.area_to(windward))
    area_b = levers.area_to(last) - at_gust - gust * np.radians(last - gust_heel)
    each = {
        "least_gm": gm,
        "gz_area_30": to_30,
        "gz_area_40": to_40,
        "gz_area_30_40": to_40 - to_30,
        "gz_beyond_30": levers.at(levers.peak(30, flooding)) * (flooding >= 30),
        "gz_peak_angle": peak,
        "gz_peak_area_ratio": levers.area_to(np.minimum(np.clip(peak, 15, 30), flooding))
        / (0.055 + 0.001 * (30 - np.clip(peak, 15, 30))),
        "downflooding_angle": flooding,
        "steady_heel": steady,
        "steady_heel_share": steady / np.maximum(deck_edge, 0.1),
        # A ship that lolls has no upright roll for the formula to describe.
        "weather_area_ratio": np.where((gm > 0) & (area_a > 0), area_b / np.maximum(area_a, 1e-9), 0),
    }
    return Criteria(levers, each, wind, roll, gust_heel, last)


QUANTITIES = {
    "least_gm": ("m", "Metacentric height, corrected for free surfaces"),
    "gz_area_30": ("m rad", "Area under GZ up to 30 degrees"),
    "gz_area_40": ("m rad", "Area under GZ up to 40 degrees or downflooding"),
    "gz_area_30_40": ("m rad", "Area under GZ from 30 to 40 degrees or downflooding"),
    "gz_beyond_30": ("m", "Greatest GZ from 30 degrees to downflooding"),
    "gz_peak_angle": ("deg", "Heel of the greatest GZ short of downflooding"),
    "gz_peak_area_ratio": ("-", "Area under GZ up to an early peak, over that required"),
    "downflooding_angle": ("deg", "Heel at which the lowest opening goes under, if below 60"),
    "steady_heel": ("deg", "Heel in a steady beam wind"),
    "steady_heel_share": ("-", "Steady heel over the one that immerses the deck edge"),
    "weather_area_ratio": ("-", "Area b over area a of the weather criterion"),
}


def _rule(name: str, limit: str, clause: str, unchecked: str = "the clause number") -> Rule:
    quantity = limit.split()[0]
    unit, meaning = QUANTITIES.get(
        quantity, ("m", "Metacentric height, fully laden, corrected for free surfaces")
    )
    return Rule(
        name,
        limit,
        meaning=f"{meaning}.",
        basis="statutory",
        clause=clause,
        edition="Intact Stability Code 2008",
        unit=unit,
        unchecked=unchecked,
    )


INITIAL_STABILITY = _rule("initial_stability", "gm >= 0.15", "part A, 2.2.4")


def rules(early_peak: bool = False) -> list[Rule]:
    """`early_peak` takes the equivalent of 2.2.3 that a flag may allow a wide and shallow hull."""
    peak = [_rule("gz_peak_angle", "gz_peak_angle >= 25", "part A, 2.2.3")]
    if early_peak:
        source = "explanatory notes (MSC.1/Circ.1281) to part A, 2.2.3", "all of it, from memory"
        peak = [
            _rule("gz_peak_angle", "gz_peak_angle >= 15", *source),
            _rule("gz_peak_area", "gz_peak_area_ratio >= 1", *source),
        ]
    return [
        _rule("least_gm", "least_gm >= 0.15", "part A, 2.2.4"),
        _rule("gz_area_30", "gz_area_30 >= 0.055", "part A, 2.2.1"),
        _rule("gz_area_40", "gz_area_40 >= 0.09", "part A, 2.2.1"),
        _rule("gz_area_30_40", "gz_area_30_40 >= 0.03", "part A, 2.2.1"),
        _rule("downflooding", "downflooding_angle >= 30", "follows from part A, 2.2.1"),
        _rule("gz_beyond_30", "gz_beyond_30 >= 0.2", "part A, 2.2.2", "the clause number and the 30 degrees"),
        *peak,
        _rule("steady_heel", "steady_heel <= 16", "part A, 2.3"),
        _rule("steady_heel_share", "steady_heel_share <= 0.8", "part A, 2.3", "the 80 %, from memory"),
        _rule(
            "weather", "weather_area_ratio >= 1", "part A, 2.3", "the roll tables, seen in one implementation"
        ),
    ]
