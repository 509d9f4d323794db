"""The diameter and steel of a hoist drum's shaft, or of any round shaft, for a required life."""

from collections.abc import Sequence, Set
from functools import partial
from pathlib import Path
from types import SimpleNamespace

from loftsman.arrays import Array
from loftsman.errors import InputError
from loftsman.models.port.fatigue import FEWEST_CYCLES, GREATEST_OVERLOAD
from loftsman.optim.grid_front import grid_front
from loftsman.optim.quantities import Choice, Parameter, Real, Validity
from loftsman.optim.study import Study
from loftsman.rules.port.hoist_shaft import BEYOND_THE_TESTS, SHAFT_FATIGUE, SHAFT_YIELD
from loftsman.rules.rule import Rule
from loftsman.studies.blueprint import Blueprint
from loftsman.studies.declaring import by_name
from loftsman.studies.hoist_shaft.exhibits import exhibits_of
from loftsman.studies.hoist_shaft.model import OUTPUTS, HoistShaft
from loftsman.studies.hoist_shaft.parameters import DRUM, PARAMETERS
from loftsman.studies.hoist_shaft.tables import Spectrum, read_spectrum, read_steels

_FILES = {name: Path(__file__).with_name(f"{name}.csv") for name in ("spectrum", "steels")}
_MAX_DIAMETER = Rule("max_diameter", "diameter <= max_diameter", meaning="The shaft fits its hubs.")
_VALIDITY = [
    Validity(
        "diameter",
        0,
        254,
        "the size factor",
        consequence="the fit of the size factor ends at 254 mm, so the endurance limit is extrapolated",
    ),
    Validity("overload", 1, GREATEST_OVERLOAD, "the fatigue curve's tests", consequence=BEYOND_THE_TESTS),
]
_NOTES = [
    "A first sizing of one section. It proves no compliance with a crane standard. Deflection, the key, "
    "corrosion and the drum's own weight are not covered.",
    "The fatigue curve is a mean of tests on steel shafts, so the safety factor must cover the "
    "scatter. Stresses below the endurance limit are taken to do no damage, and mean stress is left out.",
    "A steel's strengths are taken to hold at every diameter. A thick bar is weaker than a thin one.",
]


def _check_brief(given: SimpleNamespace, spectrum: Spectrum) -> None:
    source = spectrum.table.source if given.spectrum else "The example spectrum"
    if spectrum.cycles is None and given.required_life is None:
        raise InputError(f"{source} has shares, and no count of cycles. Set required_life, in cycles.")
    if not spectrum.is_stress:
        if given.stress_diameter is not None or given.stress_kind != "bending":
            raise InputError(
                f"{source} has loads, but stress_diameter and stress_kind are for stresses. "
                "Leave them out, or name a spectrum with a column 'stress'."
            )
    elif given.stress_diameter is None:
        raise InputError(
            f"{source} has stresses. Set stress_diameter to that of the shaft they are for, in mm."
        )
    elif unused := [one.name for one in DRUM if getattr(given, one.name) != one.value]:
        raise InputError(f"{source} has stresses, so {unused[0]} would have no effect. Leave it out.")


def _remarks(given: SimpleNamespace, model: HoistShaft) -> list[str]:
    spectrum, cycles = model.spectrum, model.cycles(given)
    remarks = [*spectrum.table.notes, *model.steels.notes]
    if given.spectrum is None:
        remarks.append("The spectrum is an invented example. Name your own with --set spectrum=FILE.")
    elif spectrum.cycles and given.required_life:
        remarks.append(
            f"The spectrum's {spectrum.cycles:,.0f} cycles are scaled to the required {cycles:,.0f}."
        )
    if given.steels is None:
        remarks.append(
            "The steels have typical strengths and invented prices. Name yours with --set steels=FILE."
        )
    if spectrum.is_stress:
        remarks.append(
            f"The stresses are taken as nominal and fully reversed, in {given.stress_kind}, with amplitudes "
            f"of up to {spectrum.levels.max():g} MPa at a diameter of {given.stress_diameter:g} mm."
        )
    if cycles < FEWEST_CYCLES:
        remarks.append(
            f"A life of {cycles:,.0f} cycles is short of the {FEWEST_CYCLES:,} at which the tests of the "
            "fatigue curve begin. Do not rely on its result."
        )
    return remarks


def _solve(study: Study) -> tuple[dict[str, Array], bool]:
    return grid_front(study, {"diameter": study.parameter_values["diameter_step"]})


def _build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
    given = SimpleNamespace(**by_name(parameters))
    spectrum = read_spectrum(given.spectrum or _FILES["spectrum"])
    _check_brief(given, spectrum)
    model = HoistShaft(spectrum, read_steels(given.steels or _FILES["steels"]))
    return Study(
        "hoist-shaft",
        title=f"Shaft for {model.cycles(given):,.0f} cycles",
        model=model,
        vectorized=True,
        variables=[
            Real(
                "diameter",
                10,
                800,
                unit="mm",
                meaning="Diameter at the hub",
                synonyms=("d",),
                possible=(2, 3000),
            ),
            Choice("steel", model.steels.names, meaning="Steel from the table", synonyms=("material",)),
        ],
        parameters=parameters,
        outputs=OUTPUTS,
        built_in=True,
        minimize=["mass", "cost"],
        constraints=[SHAFT_FATIGUE, SHAFT_YIELD, *([_MAX_DIAMETER] if given.max_diameter else [])],
        validity=_VALIDITY,
        solve_exactly=_solve,
        exhibits=partial(exhibits_of, model),
        notes=_NOTES,
        remarks=_remarks(given, model),
    )


BLUEPRINT = Blueprint(
    PARAMETERS,
    _build,
    examples=[
        {"name": "Invented: alloy steel", "diameter": 200, "steel": "42CrMo4"},
        {"name": "Invented: too thin", "diameter": 190, "steel": "C45"},
    ],
    files=_FILES,
)
