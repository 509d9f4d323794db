"""Taking a ship from a finished bulk-carrier run."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from loftsman.errors import InputError
from loftsman.optim.quantities import Parameter, is_number

_SUMMARY_NAME = "summary.json"
_MOST_BYTES = 20_000_000
_KNOWN_FORMAT = 1
_PARTICULARS = ("length", "beam", "depth", "draught", "block_coefficient", "speed")
_OUTPUTS = ("deadweight", "displacement", "steel_mass", "hold_volume")
_WAY_OUT = "Name the folder that 'loftsman run bulk-carrier' wrote."


@dataclass(frozen=True)
class RunShip:
    """`design` has the variables and outputs of the recommended design, and `parameters` the run's brief."""

    source: str
    design: dict[str, Any]
    parameters: dict[str, Any]


class RunParameter(Parameter):
    """Its file is the folder of another run."""


def ship_parameter(if_none: str) -> Parameter:
    meaning = "Folder of a bulk-carrier run, whose recommended design is the ship"
    return RunParameter("ship", None, meaning=meaning, if_none=if_none, is_file=True)


def read_ship(path: str | Path) -> RunShip:
    """From a run's folder or its summary.json."""
    summary = _summary(Path(path))
    design, parameters = summary.get("recommended") or summary.get("nearest"), summary.get("parameters")
    # A run from a study file bears the file's name, so only its contents tell what it is.
    is_bulk_carrier = isinstance(design, dict) and {*_PARTICULARS, *_OUTPUTS, "side"} <= design.keys()
    if not isinstance(design, dict) or not isinstance(parameters, dict) or not is_bulk_carrier:
        raise InputError(
            f"{path}: is a run of '{summary['study']}', and holds no design of bulk-carrier. {_WAY_OUT}"
        )
    if not summary.get("recommended"):
        raise InputError(
            f"{path}: that run found no design that meets its rules. Ease its brief and run it again."
        )
    for name in (*_PARTICULARS, *_OUTPUTS):
        if not (is_number(design[name]) and design[name] > 0):
            raise InputError(f"{path}: the recommended {name} is {design[name]!r}. Run the study again.")
    return RunShip(str(path), design, parameters)


def _summary(path: Path) -> dict[str, Any]:
    try:
        file = path / _SUMMARY_NAME if path.is_dir() else path
        if not file.is_file():
            fault = "does not exist" if not path.exists() else f"holds no {_SUMMARY_NAME} of a finished run"
            raise InputError(f"{path}: {fault}. {_WAY_OUT}")
        summary = json.loads(file.read_bytes()) if file.stat().st_size <= _MOST_BYTES else None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). {_WAY_OUT}") from None
    except (json.JSONDecodeError, UnicodeError, RecursionError):
        summary = None
    if not isinstance(summary, dict) or not {"study", "format"} <= summary.keys():
        raise InputError(f"{file}: is not the {_SUMMARY_NAME} of a run. {_WAY_OUT}")
    if summary["format"] != _KNOWN_FORMAT:
        raise InputError(
            f"{file}: has format {summary['format']!r}, which this Loftsman cannot read. Upgrade it, "
            "or run the study again."
        )
    return summary
