"""The bulk carrier benchmark of Sen and Yang, in the Panamax case of Parsons and Scott."""

from collections.abc import Sequence, Set

from loftsman.models.ship import sen_yang
from loftsman.models.ship.powering import ADMIRALTY_FULLNESS_RANGE
from loftsman.optim.quantities import Output, Parameter, Validity
from loftsman.optim.study import Search, Study
from loftsman.rules.rule import Rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.ship_variables import CARRIES_CARGO, main_variables

_BOUNDS = {
    "length": (150, 274.32),
    "beam": (20, 32.31),
    "depth": (10, 25),
    "draught": (8, 11.71),
    "block_coefficient": (0.63, 0.75),
    "speed": (14, 18),
}
_LIMITS = [
    ("length_beam", "length / beam >= 6", "Least slenderness."),
    ("length_depth", "length / depth <= 15", "Stiffness of the hull girder."),
    ("length_draught", "length / draught <= 19", "Least draught for the length."),
    ("draught_deadweight", "draught <= 0.45 * deadweight ** 0.31", "Greatest draught for the size."),
    ("draught_depth", "draught <= 0.7 * depth + 0.7", "Freeboard."),
    ("least_deadweight", "deadweight >= min_deadweight", "Smallest ship."),
    ("greatest_deadweight", "deadweight <= 500000", "Largest ship."),
    ("froude_number", "froude_number <= 0.32", "Range of the power formula."),
    ("initial_stability", "gm >= 0.07 * beam", "Least metacentric height."),
]
_OUTPUTS = [
    Output("transport_cost", unit="GBP/t", meaning="Annual cost over annual cargo", headline=True),
    Output("lightship", unit="t", meaning="Steel, outfit and machinery", headline=True),
    Output("annual_cargo", unit="t/year", meaning="Cargo carried in a year", headline=True),
    Output("deadweight", unit="t", meaning="Displacement less lightship", headline=True),
    Output("displacement", unit="t", meaning="Displacement"),
    Output("froude_number", unit="-", meaning="Froude number"),
    Output("power", unit="kW", meaning="Power by the admiralty formula", headline=True),
    Output("steel_mass", unit="t", meaning="Hull steel"),
    Output("outfit_mass", unit="t", meaning="Outfit"),
    Output("machinery_mass", unit="t", meaning="Machinery"),
    Output("cargo", unit="t", meaning="Cargo of one trip"),
    Output("trips_per_year", unit="1/year", meaning="Round trips in a year"),
    Output("price", unit="GBP", meaning="Cost of the ship"),
    Output("annual_cost", unit="GBP/year", meaning="Capital, running and voyage costs"),
    Output("gm", unit="m", meaning="Metacentric height"),
]


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    source = "Parsons and Scott (2004), read second-hand"
    return Study(
        "bulk-benchmark",
        title="Bulk carrier benchmark of Sen and Yang",
        model=sen_yang.evaluate,
        vectorized=True,
        variables=main_variables(_BOUNDS),
        parameters=parameters,
        outputs=_OUTPUTS,
        built_in=True,
        minimize=["transport_cost", "lightship"],
        maximize=["annual_cargo"],
        constraints=[
            Rule(name, limit, meaning=meaning, basis="practice", clause=source)
            for name, limit, meaning in _LIMITS
        ],
        validity=[
            Validity("block_coefficient", *ADMIRALTY_FULLNESS_RANGE, "the power formula"),
            Validity("froude_number", 0, 0.32, "the power formula"),
            Validity("deadweight", 0, 1e7, "a ship that floats", consequence="she sinks under her own mass"),
            CARRIES_CARGO,
        ],
        notes=[
            "A test of optimisers, with the costs of its 1998 source. To design a ship, use bulk-carrier."
        ],
        search=Search(evaluations=20_000),
    )


BLUEPRINT = Blueprint(
    parameters=[
        Parameter("min_deadweight", 25_000, unit="t", meaning="Least deadweight", min=0, max=500_000)
    ],
    build=_build,
    examples=[
        dict(zip(["name", *_BOUNDS], row, strict=True))
        for row in [("Invented A", 200, 32, 16, 11.5, 0.72, 15), ("Invented B", 170, 29, 14, 10.8, 0.75, 14)]
    ],
)
