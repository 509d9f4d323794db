"""A grab-crane import terminal for dry bulk, sized together with its spares."""

from collections.abc import Sequence, Set
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING

from loftsman.optim.quantities import Parameter
from loftsman.optim.study import Search, Study
from loftsman.rules.port import terminal as rules
from loftsman.rules.port.hoist_shaft import SHAFT_FATIGUE, SHAFT_YIELD
from loftsman.rules.reliability import reliability_rule
from loftsman.rules.rule import Rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.bulk_terminal import outputs
from loftsman.studies.bulk_terminal.brief import checked, doubts
from loftsman.studies.bulk_terminal.catalogues import invented, read_cranes, read_grabs
from loftsman.studies.bulk_terminal.dilemma import DILEMMA_FILE
from loftsman.studies.bulk_terminal.enumeration import solve
from loftsman.studies.bulk_terminal.exhibits import exhibits
from loftsman.studies.bulk_terminal.model import BulkTerminal
from loftsman.studies.bulk_terminal.parameters import PARAMETERS
from loftsman.studies.bulk_terminal.simulated import SIMULATION_FILE
from loftsman.studies.bulk_terminal.stockroom import Stockroom
from loftsman.studies.bulk_terminal.valuation import least_total_cost
from loftsman.studies.bulk_terminal.variables import catalogue_outputs, variables_of
from loftsman.studies.declaring import as_designs, by_name

if TYPE_CHECKING:
    from loftsman.studies.spares.parts import Parts

_HERE = Path(__file__).parent
_PRINTED = (DILEMMA_FILE, SIMULATION_FILE)
_NOTES = [
    "The cost is that of the quayside, and no tariff: the yard, dredging and clean-up gangs are left out. "
    "The built-in prices are indicative, mostly at the level of OpenTISim (2021). They rank designs.",
    "Ships come at random and are served in turn. Cranes stay at their berth. Times count operating hours.",
    "The through-ship rate is the least certain figure. If you know yours, set through_ship_share.",
    "The ratios of drum and sheave to rope are from memory of ISO 4308-1, and were not checked.",
    "The built-in grades come from an illustrative, model-labelled rule base, unless your portrait replaces "
    "them.",
]
_SPARES_NOTE = (
    "One parts list, with one set of prices, serves every size and type of crane. Failures are Poisson, and "
    "wear_share of them follow the cranes' working hours. Repairs never queue. Repairs and replacements are "
    "part of crane_upkeep; the spares bought add only the cost of holding them."
)


def _rules(given: SimpleNamespace, model: BulkTerminal, switched_off: Set[str]) -> list[Rule]:
    limits_wait = given.max_waiting_ratio is not None and rules.BERTH_CAPACITY.name not in switched_off
    return [
        rules.BERTH_CAPACITY,
        *([rules.LONG_STOPS] if model.stockroom and limits_wait else []),
        *([rules.STEADY_QUEUE] if rules.BERTH_CAPACITY.name in switched_off else []),
        rules.CRANE_LOAD,
        *(rule for name, rule in rules.OPTIONAL_LIMITS.items() if getattr(given, name) is not None),
        *([rules.GRAB_DENSITY] if model.grabs else []),
        SHAFT_FATIGUE,
        SHAFT_YIELD,
        *([] if given.max_spares_cost is None else [reliability_rule("spares_budget", "max_spares_cost")]),
    ]


def _read_parts(path: str | Path) -> "Parts":
    from loftsman.studies.spares.parts import read_parts  # it brings scipy's optimisers, which load slowly

    return read_parts(Path(path))


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    parameters = checked(parameters)
    given = SimpleNamespace(**by_name(parameters))
    cranes = None if given.crane_catalogue is None else read_cranes(given.crane_catalogue)
    grabs = None if given.grab_catalogue is None else read_grabs(given.grab_catalogue)
    parts = None if given.parts is None else _read_parts(given.parts)
    model = BulkTerminal(cranes, grabs, Stockroom(parts) if parts else None)
    remarks = [note for table in (cranes, grabs, parts) if table for note in table.notes]
    cargo = "dry bulk" if given.cargo.startswith("other") else given.cargo.replace("_", " ")
    return Study(
        "bulk-terminal",
        title=f"Terminal for {given.annual_cargo:,.0f} t of {cargo} a year",
        model=model,
        vectorized=True,
        variables=variables_of(given, model),
        parameters=parameters,
        outputs=[*catalogue_outputs(model), *outputs.OUTPUTS, *(outputs.SPARES_OUTPUTS if parts else ())],
        built_in=True,
        minimize=["cost_per_tonne", "ship_time"],
        constraints=_rules(given, model, switched_off),
        validity=[*outputs.VALIDITY, *(outputs.SPARES_VALIDITY if parts else ())],
        solve_exactly=solve,
        own_valuation=least_total_cost,
        exhibits=exhibits,
        # A plain check takes no time, so it leaves the simulation to its report.
        printed={"run": _PRINTED, "check": _PRINTED if parts else ()},
        notes=[*_NOTES, *([_SPARES_NOTE] if parts else ())],
        remarks=[*doubts(given), *remarks, *(invented(parts.table) if parts else ())],
        search=Search(evaluations=10_000),
    )


_EXAMPLE_COLUMNS = (
    "name",
    "berths",
    "cranes_per_berth",
    "crane_type",
    "crane_capacity",
    "hoist_speed",
    "grab_type",
    "grab_volume",
)
_EXAMPLES = [
    ("Invented: mobile cranes", 2, 2, "mobile", 50, 100, "light", 44),
    ("Invented: gantries", 2, 2, "gantry", 50, 180, "standard", 42),
    ("Invented: one berth", 1, 3, "portal", 40, 120, "standard", 32),
]
BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=as_designs(_EXAMPLE_COLUMNS, _EXAMPLES),
    # Not under their parameters' names, since the study is complete without them.
    files={name: _HERE / f"{name}.csv" for name in ("example_cranes", "example_grabs", "example_parts")},
    portrait=_HERE / "experience.toml",
)
