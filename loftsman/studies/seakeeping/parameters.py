"""What a ship study takes as given for its seakeeping."""

from loftsman.models.ship.seakeeping import PERIOD_OVER_TZ
from loftsman.optim.quantities import Parameter
from loftsman.rules.ship.nordforsk import CRITERIA, SHIP_TYPES
from loftsman.studies.declaring import assumed, one_of, optional

_LIMIT_RANGES = {"g": (0.005, 2), "deg": (0.1, 30), "-": (1e-6, 0.5)}


def seakeeping_parameters(roll_damping: float, bridge_position: float) -> list[Parameter]:
    return [
        Parameter(
            "wave_scatter",
            None,
            meaning="Sea states, as in example_waves.csv; they add operability and limiting_wave_height",
            if_none="an invented example, if an objective or a limit names one of them",
            is_file=True,
        ),
        one_of(
            "scatter_period",
            "as_named",
            ("as_named", *PERIOD_OVER_TZ),
            "The kind of its periods, if it does not say",
        ),
        Parameter(
            "headings",
            tuple(range(180, -1, -30)),
            unit="deg",
            meaning="Equally likely headings to the waves; 180 is head seas",
            choices=tuple(range(180, -1, -15)),
            several=True,
        ),
        one_of("seakeeping_limits", "merchant", SHIP_TYPES, "Column of the NORDFORSK limits"),
        *(
            optional(f"{name}_limit", unit, *_LIMIT_RANGES[unit], f"{meaning}, at most", "that of NORDFORSK")
            for name, (unit, meaning) in CRITERIA.items()
        ),
        assumed("roll_damping", roll_damping, "-", 0.02, 0.7, "Damping of roll, over the critical"),
        assumed(
            "bridge_position",
            bridge_position,
            "-",
            0,
            1,
            "Place of the bridge from the stern, over the length",
        ),
    ]
