"""What is asked of the planner, checked before any table is read."""

import math
import numbers
from dataclasses import dataclass, fields

from loftsman.errors import InputError
from loftsman.studies.spares.fleets import MOST_MACHINES
from loftsman.studies.spares.waiting import Port
from loftsman.tables.sources import TableSource

_PORT = tuple(field.name for field in fields(Port))
_WHOLE = {"machines": MOST_MACHINES, "repair_channels": 10_000, "berths": 200}
_ABOVE_ZERO = {
    "availability": (1, "a share above 0 and up to 1, as in 0.95 or 95%"),
    "holding_rate": (1, "a year's share of the price, above 0 and up to 1, as in 0.2 or 20%"),
    "throughput": (1e18, "a number above 0, in the unit of the fleet's output"),
    "voyage_days": (36_500, "a number of days above 0, up to 36,500"),
    "ships_per_year": (1e9, "a number above 0"),
    "handling_days": (365, "a number of days above 0, up to 365"),
    "ship_day_cost": (1e15, "an amount above 0"),
}
# Each of these changes the model, and only the pairs below have been modelled together.
_VARIANTS = ("fleet", "sites", "voyage_days", "repair_channels", "ships_per_year")
_MODELLED_TOGETHER = {("repair_channels", "ships_per_year")}
_NOT_SIMULATED = {"fleet": "several machine models", "sites": "a depot with sites", "voyage_days": "a voyage"}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


@dataclass(frozen=True, eq=False)
class Question:
    machines: int | None = None
    budget: float | None = None
    availability: float | None = None
    throughput: float | None = None
    maximize: str | None = None
    repair_channels: int | None = None
    voyage_days: float | None = None
    fleet: TableSource | None = None
    sites: TableSource | None = None
    ships_per_year: float | None = None
    handling_days: float | None = None
    berths: int | None = None
    ship_day_cost: float | None = None
    holding_rate: float | None = None
    simulate: bool = False

    def __post_init__(self) -> None:
        self._check_numbers()
        self._check_model()
        self._check_goal()

    @property
    def port(self) -> Port | None:
        return Port(*(getattr(self, name) for name in _PORT)) if self._given(*_PORT) else None

    @property
    def objective(self) -> str:
        """What is optimised, by its name in the results."""
        if self.port:
            return "yearly_cost"
        return "cost" if self.budget is None else self.maximize or "availability"

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def _check_numbers(self) -> None:
        for name in self._given("budget", *_WHOLE, *_ABOVE_ZERO):
            value = getattr(self, name)
            is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
            if name in _WHOLE:
                is_valid = is_number and 1 <= value <= _WHOLE[name] and value == math.floor(value)
                wanted = f"a whole number from 1 to {_WHOLE[name]:,}"
            elif name == "budget":
                is_valid, wanted = is_number and 0 <= value <= 1e18, "an amount from 0 to 1e18"
            else:
                is_valid, wanted = is_number and 0 < value <= _ABOVE_ZERO[name][0], _ABOVE_ZERO[name][1]
            if not is_valid:
                shown = f"{value:g}" if isinstance(value, float) else repr(value)
                raise InputError(f"{flag(name)} is {shown}. Give {wanted}.")
            object.__setattr__(self, name, int(value) if name in _WHOLE else float(value))

    def _check_model(self) -> None:
        counts = self._given("machines", "fleet", "sites")
        if not counts:
            raise InputError("Say how many machines the spares serve, as in --machines 4.")
        if counts[0] == "machines" and len(counts) > 1:
            raise InputError(f"The table of {flag(counts[1])} counts the machines. Leave out --machines.")
        if 0 < len(given := self._given(*_PORT)) < len(_PORT):
            missing = ", ".join(flag(name) for name in _PORT if name not in given)
            raise InputError(f"The cost of waiting ships also needs {missing}. Give all five or none.")
        variants = tuple(self._given(*_VARIANTS))
        if len(variants) > 1 and variants not in _MODELLED_TOGETHER:
            raise InputError(
                f"{flag(variants[0])} and {flag(variants[1])} are not modelled together. Leave one out."
            )
        if self.simulate and (unfit := self._given(*_NOT_SIMULATED)):
            raise InputError(
                f"No simulation is offered for {_NOT_SIMULATED[unfit[0]]}. Leave out --simulate."
            )

    def _check_goal(self) -> None:
        if self.maximize not in (None, "availability", "throughput"):
            raise InputError(f"--maximize is {self.maximize!r}. Give availability or throughput.")
        if self.fleet is None and (self.throughput is not None or self.maximize == "throughput"):
            raise InputError("Throughput needs each machine's output. Give a --fleet table with that column.")
        if self.maximize is not None and (self.budget is None or self.port):
            raise InputError(
                "--maximize says what a --budget buys, and here a cost is minimised. Leave it out."
            )
        targets = self._given("availability", "throughput")
        if not self.port and self.budget is not None and targets:
            raise InputError(
                f"--budget and {flag(targets[0])} ask two questions. Give one: the curve answers the other."
            )
        if not self.port and self.budget is None and not targets:
            raise InputError("Give a budget or a target, as in --budget 250000 or --availability 0.98.")
