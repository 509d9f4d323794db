"""Designs far outside a study's bounds get numbers and broken rules, or are told why they have none."""

import numpy as np
import pytest

import loftsman
from loftsman.optim.assessment import evaluate
from loftsman.optim.quantities import Choice, Integer
from loftsman.optim.space import Space

COUNT = 400
FERRY = {"depth": 5.4, "draught": 2.47, "block_coefficient": 0.38, "prismatic_coefficient": 0.635, "decks": 2}
POSITIVE = {"mass", "freight_rate", "co2_per_tonne_mile", "transport_cost", "hourly_fuel", "cost_per_tonne"}


def scattered(study):
    """Half of all sizes are made up to three times as large or as small, as far as a table may have them."""
    rng, space = np.random.default_rng(1), Space(study)
    designs = space.designs(space.from_unit(rng.random((COUNT, space.dimensions))))
    for variable in study.variables:
        if not isinstance(variable, Choice):
            usual, (low, high) = designs[variable.name], variable.possible
            sizes = usual * np.where(rng.random(COUNT) < 0.5, 3 ** rng.uniform(-1, 1, COUNT), 1)
            sizes = sizes.astype(int) if isinstance(variable, Integer) else sizes
            designs[variable.name] = np.where((sizes > low) & (sizes < high), sizes, usual)
    return designs


@pytest.mark.parametrize(
    "name",
    ["bulk-carrier", "bulk-benchmark", "fast-ferry", "propulsion", "composite-shaft", "bulk-terminal"],
)
def test_no_failure_is_unexplained_and_no_cost_negative(name):
    study = loftsman.load_study(name)
    batch = evaluate(study, scattered(study))
    warnings = batch.warnings()
    assert all(warnings[row] for row in np.flatnonzero(batch.failed))
    for output in POSITIVE & {objective.name for objective in study.objectives}:
        assert (batch.outputs[output][~batch.failed] > 0).all()


@pytest.mark.parametrize(
    ("hull", "rule", "warning"),
    [
        ({"length": 40, "beam": 21, "waterplane_coefficient": 0.78}, "min_length_beam", "far too low"),
        (
            {
                "length": 112,
                "beam": 25,
                "block_coefficient": 0.45,
                "prismatic_coefficient": 0.67,
                "waterplane_coefficient": 0.58,
            },
            "hull_form",
            "not to be relied on",
        ),
    ],
)
def test_a_ferry_beyond_holtrop_breaks_a_rule_that_says_so(hull, rule, warning):
    found = loftsman.check("fast-ferry", [FERRY | hull]).table.iloc[0]
    assert rule in found.broken_rules and warning in found.warnings


def test_a_bulk_carrier_with_no_room_for_cargo_is_told_so():
    ship = {"length": 225, "beam": 32.26, "depth": 20, "draught": 14, "block_coefficient": 0.87, "speed": 14}
    study = loftsman.load_study("bulk-carrier", {"stability": "initial"})
    table = loftsman.check(study, [ship, ship | {"draught": 2.6}]).table
    assert table.failure.map(bool).tolist() == [False, True]
    assert "take up her whole deadweight" in table.warnings[1]


def test_a_box_with_no_inside_is_told_so():
    boxes = [{"web_height": 1300, "width": width, "web_thickness": 60} for width in (750, 110)]
    assert loftsman.check("crane-girder", boxes).table.failure.tolist() == [
        "",
        "the two webs together are as thick as the box is wide. Widen it",
    ]
