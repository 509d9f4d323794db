"""What holds for every parts list, in each model of supply."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loftsman.app.spares_planning import spares

PARTS = st.lists(
    st.fixed_dictionaries(
        {
            "per_machine": st.integers(1, 3),
            "failures_per_year": st.integers(0, 150).map(lambda hundredths: hundredths / 100),
            "turnaround_days": st.integers(1, 60),
            "price": st.integers(1, 9_999).map(lambda cents: cents / 100),
            "on_hand": st.integers(0, 1),
        }
    ),
    min_size=1,
    max_size=4,
)
SITES = [{"site": "A", "machines": 1, "shipping_days": 2}, {"site": "B", "machines": 2, "shipping_days": 9}]
FLEET = [{"model": "A", "machines": 2}, {"model": "B", "machines": 3}]
SUPPLIES = {
    "one fleet": ({"machines": 3}, 15),
    "voyage": ({"machines": 2, "voyage_days": 90}, 8),
    "workshop": ({"machines": 2, "repair_channels": 2}, 3),
    "sites": ({"sites": SITES}, 4),
    "models": ({"fleet": FLEET}, 4),
}


@pytest.mark.parametrize("supply", SUPPLIES)
def test_more_budget_never_lowers_availability(supply):
    options, examples = SUPPLIES[supply]

    @settings(max_examples=examples)
    @given(PARTS, st.integers(0, 300), st.integers(1, 100))
    def holds(rows, budget, more):
        table = [row | {"item": f"part {number}"} for number, row in enumerate(rows)]
        if supply == "models":
            table = [row | {"model": model} for row in table for model in "AB"]
        poorer, richer = (spares(table, budget=amount, **options) for amount in (budget, budget + more))
        assert poorer.cost <= budget and richer.cost <= budget + more
        assert richer.availability >= poorer.availability - 1e-12
        assert richer.front.cost.is_monotonic_increasing and richer.front.availability.is_monotonic_increasing

    holds()
