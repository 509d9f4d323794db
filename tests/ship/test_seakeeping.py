"""The reference values are from a separate program of the same formulas, on a grid four times as fine.

Its heave and pitch agreed with the package NetSSE 2.2.0.
"""

import numpy as np
import pytest
from pytest import approx

from loftsman.models.constants import KNOT
from loftsman.models.ship.form import roll_period
from loftsman.models.ship.seakeeping import PERIOD_OVER_TZ, Motions, Seas, Vessel
from loftsman.models.ship.seasickness import share_seasick, sickness_weighting
from loftsman.rules.ship import nordforsk
from loftsman.studies.seakeeping import OPEN_SEA, seakeeping_parameters
from loftsman.studies.seakeeping.exhibits import seakeeping_exhibits
from loftsman.studies.seakeeping.operability import AtSea
from loftsman.studies.seakeeping.scatter import Scatter, read_scatter

SHIP = Vessel(120, 20, 6, 0.7, 7, roll_period(120, 20, 6, 1.5), 0.1)
KNOWN = {one.name: one.value for one in seakeeping_parameters(0.1, 0.5 - 40 / 120)}
KNOWN |= vars(SHIP) | {"speed": 7 / KNOT, "bow_height": 6}
HEIGHTS = np.array([1.5, 3, 4.5, 6])
FOUR_SEAS = Scatter(HEIGHTS, HEIGHTS, np.arange(4), np.array([0.4, 0.3, 0.2, 0.1]), np.array([6.0, 7, 8, 9]))


def at_sea(scatter, **changes):
    return AtSea(lambda **_: {}, scatter)(**KNOWN | changes)


@pytest.mark.parametrize(
    ("heading", "frequency", "heave", "pitch", "roll"),
    [(180, 0.5, 0.8785, 0.02689, 0), (135, 0.7, 0.5838, 0.03160, 0.00367), (90, 0.5, 1.0259, 0, 0.10008)],
)
def test_reference_responses(heading, frequency, heave, pitch, roll):
    motions = Motions(SHIP, heading, np.array([frequency]))
    assert abs(motions.heave.item()) == approx(heave, abs=5e-5)
    assert (abs(motions.pitch.item()), motions.roll.item()) == approx((pitch, roll), abs=5e-6)


def test_reference_statistics_in_four_metres():
    seas, head = Seas(np.array([8.0])), Motions(SHIP, 180)
    responses = head.heave, np.degrees(abs(head.pitch)), head.acceleration(0.5), head.acceleration(-1 / 3)
    responses += head.relative(0.5), np.degrees(Motions(SHIP, 90).roll)
    found = [4 * seas.rms(response).item() for response in responses]
    assert found == approx([0.5498, 1.352, 0.1090, 0.0761, 1.844, 3.088], rel=6e-4)


@pytest.mark.parametrize(
    ("heading", "criterion", "height"), [(180, "deck_wetness", 5.319), (90, "roll", 7.772)]
)
def test_reference_limiting_heights(heading, criterion, height):
    allowed = nordforsk.limits("merchant", 120)
    found = nordforsk.limiting_heights(SHIP, heading, Seas(np.array([8.0])), allowed, 6, -1 / 3).ravel()
    assert (list(nordforsk.CRITERIA)[found.argmin()], found.min()) == (criterion, approx(height, rel=3e-4))


def test_reference_operability_and_what_limits_it():
    headings = (180, 135, 90, 45)
    assert at_sea(FOUR_SEAS, headings=headings)["operability"] == approx([0.975])
    table = seakeeping_exhibits(KNOWN | {"headings": headings}, FOUR_SEAS)[0].table
    assert table["Operability [%]"].tolist() == [90, 100, 100, 100]
    assert table["Limited by"][[0, 2]].tolist() == ["deck wetness", "roll"]


def test_the_slamming_height_gives_ochis_probability():
    seas, motions = Seas(np.array([8.0])), Motions(SHIP, 180)
    height = nordforsk.limiting_heights(SHIP, 180, seas, nordforsk.limits("naval", 120), 6, 0)[3]
    rise, rate = (height * seas.rms(factor * motions.relative(0.35)) for factor in (1, motions.encounter))
    assert np.exp(-(6**2) / (2 * rise**2) - 0.093**2 * 9.81 * 120 / (2 * rate**2)) == approx(0.03)


@pytest.mark.parametrize("heading", [180, 45, 0])
def test_she_follows_a_very_long_wave(heading):
    assert abs(Motions(SHIP, heading, np.array([0.02])).relative(0.5)) < 1e-3 * 0.1


def test_keeping_pace_with_a_wave_is_no_singularity():
    frequencies = 9.81 / 7 + np.array([-1e-5, 0, 1e-5])
    heave = abs(Motions(SHIP, 0, frequencies).heave[0])
    assert heave == approx([heave[1]] * 3, rel=0.01)


def test_the_periods_of_the_spectrum_by_integration():
    frequencies = np.geomspace(0.1, 300, 20_000)
    seas = Seas(np.array([8.0]), frequencies)
    moment = {n: seas.rms(frequencies ** (n / 2)).item() ** 2 for n in (-1, 0, 1, 2)}
    periods = np.array([np.sqrt(moment[0] / moment[2]), moment[0] / moment[1], moment[-1] / moment[0]])
    assert 4 * np.sqrt(moment[0]) == approx(1)
    assert 2 * np.pi * periods / 8 == approx([PERIOD_OVER_TZ[kind] for kind in ("tz", "t1", "te")], rel=2e-4)
    assert PERIOD_OVER_TZ["tp"] == approx((5 * np.pi / 4) ** 0.25, rel=1e-4)


def test_a_class_of_heights_is_the_mean_of_many_single_heights():
    def scatter(lowest, highest):
        count = len(lowest)
        return Scatter(lowest, highest, np.zeros(count, int), np.full(count, 1 / count), np.array([8.0]))

    many = np.linspace(4, 9, 5001)
    whole = at_sea(scatter(np.array([4.0]), np.array([9.0])))["operability"]
    assert whole == approx(at_sea(scatter(many, many))["operability"], abs=3e-4)


def test_a_batch_is_its_designs_and_is_smooth_in_the_draught():
    scatter, draughts = read_scatter(OPEN_SEA), np.linspace(6.5, 6.8, 150)  # through B/T = 3
    found = at_sea(scatter, draught=draughts)["operability"]
    assert found[[0, 100]] == approx(
        [at_sea(scatter, draught=draughts[at])["operability"][0] for at in (0, 100)]
    )
    assert np.abs(np.diff(found)).max() < 1e-4


def test_an_unstable_ship_works_in_no_sea_and_a_stricter_limit_costs_time():
    assert at_sea(FOUR_SEAS, roll_period=np.nan)["operability"] == [0]
    assert at_sea(FOUR_SEAS, roll_limit=1)["operability"] < at_sea(FOUR_SEAS)["operability"]


def test_the_merchant_limits_fall_with_length():
    found = nordforsk.limits("merchant", np.array([80, 200, 400]))
    assert found["bow_acceleration"] == approx([0.275, 0.275 - 0.225 * 100 / 230, 0.05])
    assert found["slamming"] == approx([0.03, 0.02, 0.01])


def test_the_sickness_weighting_against_an_open_rational_fit():
    frequencies = 2 * np.pi * np.array([0.08, 0.1, 0.16, 0.25, 0.4])
    above, below = [0.1457, 0.2331, 13.75, 1.705, 0.3596], [1, 7.757, 19.06, 28.37, 18.52, 7.230]
    fit = np.abs(np.polyval(above, 1j * frequencies) / np.polyval(below, 1j * frequencies))
    assert sickness_weighting(frequencies) == approx(fit, abs=0.03)
    assert share_seasick(0.5, 1) == approx(10)
