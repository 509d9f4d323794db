"""What the ship studies declare alike: the main dimensions and speed, and that there is a cargo."""

from collections.abc import Mapping

from loftsman.optim.quantities import Real, Validity

MAIN_PARTICULARS = {
    "length": ("m", "Length between perpendiculars", ("lpp", "lbp", "length between perpendiculars", "L")),
    "beam": ("m", "Moulded breadth", ("breadth", "moulded breadth", "B")),
    "depth": ("m", "Moulded depth", ("moulded depth", "D")),
    "draught": ("m", "Summer draught", ("draft", "summer draught", "summer draft", "T")),
    "block_coefficient": ("-", "Block coefficient at the summer draught", ("cb", "block")),
    "speed": ("kn", "Service speed, laden to the summer draught", ("service speed", "V", "Vs")),
}
# Far beyond any ship, but near enough to catch millimetres and per cent.
_GREATEST = {"length": 1000, "beam": 200, "depth": 100, "draught": 100, "block_coefficient": 1, "speed": 60}

CARRIES_CARGO = Validity(
    "cargo",
    0,
    1e7,
    "a cost per tonne",
    consequence="fuel and stores take up her whole deadweight, so there is no cost per tonne",
)


def main_variables(bounds: Mapping[str, tuple[float, float]]) -> list[Real]:
    return [
        Real(
            name, *bounds[name], unit=unit, meaning=meaning, synonyms=synonyms, possible=(0, _GREATEST[name])
        )
        for name, (unit, meaning, synonyms) in MAIN_PARTICULARS.items()
    ]
