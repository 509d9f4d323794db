"""A surrogate joined to a study's names and units."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from loftsman.arrays import Array, Numeric
from loftsman.errors import InputError, suggestion
from loftsman.optim.quantities import Choice, Output, Parameter, Variable, is_number
from loftsman.studies.changes import located
from loftsman.studies.paths import beside
from loftsman.studies.study_file import SurrogateTable
from loftsman.studies.values import option
from loftsman.surrogates import Input, Prediction, Surrogate, read_surrogate
from loftsman.tables import Column, units
from loftsman.tables.headers import Matcher

CORRECTIONS = ("ratio", "difference")
Quantity = Variable | Parameter | Output


@dataclass(frozen=True, eq=False)
class Entry:
    """A surrogate as the study file names it, for the output `name`."""

    name: str
    place: str
    path: Path
    said: SurrogateTable
    surrogate: Surrogate
    checksum: str

    @classmethod
    def read(cls, name: str, said: SurrogateTable, folder: Path, place: str) -> "Entry":
        path = beside(folder, said.file)
        with located(place):
            if not name.isidentifier():
                raise InputError("this cannot name an output. Use letters, digits and _.")
            surrogate = read_surrogate(path)
            own = [each.name for each in (*surrogate.inputs, *surrogate.constants)]
            for key in said.inputs.keys() - set(own):
                raise InputError(f"{path.name} has no input '{key}'. {suggestion(key, own)}")
        checksum = hashlib.sha256(surrogate.model_dump_json().encode()).hexdigest()[:12]
        return cls(name, place, path, said, surrogate, checksum)

    @property
    def correction(self) -> str:
        """As said, or as the name of the surrogate's target shows."""
        target, said = self.surrogate.target, self.said.correction
        shown = next((kind for kind in CORRECTIONS if target == f"{self.name}_{kind}"), "")
        if said and said != shown and (shown or target == self.name):
            raise InputError(f"{self.path.name} predicts {target}, and not a {said}. Remove 'correction'.")
        return said or shown

    def studys_name(self, each: Input, available: Mapping[str, Quantity]) -> str | None:
        if each.name in self.said.inputs:
            wanted = self.said.inputs[each.name]
            return wanted if wanted in available else None
        if each.name in available:
            return each.name
        columns = [Column(name, synonyms=getattr(one, "synonyms", ())) for name, one in available.items()]
        found = [match for match in Matcher(columns).candidates(each.name) if not match.unit]
        return found[0].column.name if len(found) == 1 else None


@dataclass(frozen=True)
class Wire:
    """Feeds one input from the study's quantity `source`."""

    input: Input
    source: str
    factor: float = 1.0  # from the study's unit to the data's
    spellings: tuple[tuple[str, str], ...] = ()  # the study's options, each with the data's

    def __call__(self, known: Mapping[str, Any]) -> Array:
        if not self.input.choices:
            return self.factor * np.asarray(known[self.source], dtype=float)
        texts = np.asarray(known[self.source]).astype(str)
        return np.vectorize(lambda text: dict(self.spellings).get(text, text), otypes=[object])(texts)

    @property
    def span(self) -> tuple[float, float]:
        """Of the data, in the study's unit."""
        return self.input.low / self.factor, self.input.high / self.factor


def wires_of(entry: Entry, available: Mapping[str, Quantity], way_out: str) -> tuple[Wire, ...]:
    """A constant column that the study does not know is left unwired."""
    wires: dict[str, Wire] = {}
    for each in (*entry.surrogate.inputs, *entry.surrogate.constants):
        name = entry.studys_name(each, available)
        if name is None and each.is_constant and each.name not in entry.said.inputs:
            continue
        if name is None:
            wanted = entry.said.inputs.get(each.name, each.name)
            raise InputError(
                f"{entry.path.name} needs '{wanted}', which the study cannot give it. "
                f'{suggestion(wanted, available)} Match a name with inputs = {{ {each.name} = "NAME" }}'
                f"{way_out}."
            )
        if name in wires:
            raise InputError(
                f"the inputs '{wires[name].input.name}' and '{each.name}' both stand for '{name}'. "
                "Match one with another name, or fit the surrogate without it."
            )
        with located(f"the input '{each.name}' of {entry.path.name}"):
            wires[name] = _wire(each, available[name])
    return tuple(wires.values())


def _wire(each: Input, source: Quantity) -> Wire:
    options: Any = None
    match source:
        case Choice(is_numeric=False):
            options = source.choices
        case Parameter(value=None):
            raise InputError(f"the parameter '{source.name}' has no value. Give it one.")
        case Parameter(value=value) if not is_number(value):
            options = [value]
        case Output(text=is_text) if is_text or (each.choices and not source.unit):
            options = ()
    if (options is None) == bool(each.choices):
        kinds = ("text", "a number") if each.choices else ("a number", "text")
        raise InputError(f"it is {kinds[0]}, and '{source.name}' is {kinds[1]}. Match it with another name.")
    if not each.choices:
        return Wire(each, source.name, 1 / units.factor(each.unit, source.unit))
    spellings = []
    for one in options:
        try:
            spellings.append((str(one), str(option(one, each.choices))))
        except InputError:
            continue
    if options and not spellings:
        raise InputError(
            f"the data have {', '.join(each.choices[:10])}, and '{source.name}' is "
            f"{' or '.join(map(str, options[:10]))}. Use the same words in both."
        )
    return Wire(each, source.name, spellings=tuple(spellings))


@dataclass(frozen=True, eq=False)
class Link:
    """`factor` turns the surrogate's unit into the output's. `end` makes an end of the interval the value."""

    name: str
    surrogate: Surrogate
    wires: tuple[Wire, ...]
    factor: float = 1.0
    correction: str = ""
    end: str = "value"

    def value(self, formula: Numeric, known: Mapping[str, Any]) -> Array:
        return self._applied(self.surrogate.values(self._points(known)), formula)

    def outputs(self, formula: Numeric | None, known: Mapping[str, Any]) -> dict[str, Array]:
        found = self._predict(known)
        value, low, high = (self._applied(getattr(found, end), formula) for end in (self.end, "low", "high"))
        outputs = {"": value, "_low": low, "_high": high, "_beyond_data": found.excess}
        if formula is not None:
            outputs["_over_formula"] = value / formula
        return {self.name + suffix: column for suffix, column in outputs.items()}

    def _predict(self, known: Mapping[str, Any]) -> Prediction:
        found = self.surrogate.predict(self._points(known))
        # Kept apart, because a design that has a constant's value would always seem to be on the edge.
        for wire in (wire for wire in self.wires if wire.input.is_constant):
            beyond = wire.input.beyond(wire(known))
            found = replace(
                found, excess=np.where(beyond > 0, np.maximum(found.excess, beyond), found.excess)
            )
        return found

    def _points(self, known: Mapping[str, Any]) -> dict[str, Array]:
        return {wire.input.name: wire(known) for wire in self.wires if not wire.input.is_constant}

    def _applied(self, predicted: Array, formula: Numeric | None) -> Array:
        predicted = self.factor * predicted
        if formula is None or not self.correction:
            return predicted
        return np.asarray(formula * predicted if self.correction == "ratio" else formula + predicted)
