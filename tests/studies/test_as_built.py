"""A bulk carrier under uncertain parameters keeps her engine. Expected values are closed forms."""

import pytest
from pytest import approx

import loftsman


def under(stability="initial", **ranges):
    settings = {f"uncertain.{name}": span for name, span in ranges.items()}
    settings |= {"minimize": "freight_rate", "stability": stability}
    result = loftsman.run("bulk-carrier", settings, evaluations=1_600)
    return result.recommended, result.explanation.robustness


@pytest.mark.slow
def test_heavier_weather_costs_her_speed_and_not_her_deadweight():
    ship, found = under(sea_margin="0.15..0.9")
    # Only nearly, because the propeller is matched to each margin.
    greatest_margin = 0.9 * ship["installed_power"] / (ship["service_power"] / 1.15) - 1
    assert found.meets["service_speed"] == approx((greatest_margin - 0.15) / 0.75, abs=0.03)
    assert {name for name, share in found.meets.items() if share < 1} == {"service_speed"}


@pytest.mark.parametrize("stability", ["initial", pytest.param("full", marks=pytest.mark.slow)])
def test_she_meets_the_brief_whenever_she_is_no_heavier_than_designed(stability):
    _, found = under(stability, steel_coefficient="0.028..0.031")
    assert (found.meets["deadweight"], found.meets_all) == approx((1 / 3, 1 / 3), abs=0.01)


@pytest.mark.slow
def test_a_large_ship_is_told_that_she_still_has_the_default_port_limits(command):
    done = command(
        "run", "bulk-carrier", "--set", "required_deadweight=180000", "--evaluations", 500, "--no-explain"
    )
    assert done.status == 3 and "default Kamsarmax: max_length 229 m" in done.out
    assert "meets fullness" not in done.out
