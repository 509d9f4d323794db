"""The study file: its keys, and reading it with messages that name the place."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PrivateAttr, ValidationError

from loftsman.errors import InputError, suggestion
from loftsman.plain_data import wanted_instead
from loftsman.tables import read_text
from loftsman.toml_syntax import doubtful_lists, parse_toml

FORMAT_VERSION = 1
MOST_BYTES = 1_000_000
MOST_RULES, MOST_PARAMETERS, MOST_CHOICES = 2_000, 5_000, 20_000
SURROGATES = "surrogates."  # as --set names one

_Names = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]
_Whole = Annotated[int, BeforeValidator(lambda n: int(n) if isinstance(n, float) and n.is_integer() else n)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class SearchTable(_Table):
    evaluations: _Whole | None = None
    seed: _Whole | None = None
    solver: str | None = None


class OutputTable(_Table):
    unit: str = ""
    meaning: str = ""


class SurrogateTable(_Table):
    file: str
    correction: Literal["ratio", "difference"] | None = None
    unit: str = ""  # of what it predicts, where its table did not say
    inputs: dict[str, str] = {}  # the study's name for each input that has another


_Surrogate = Annotated[SurrogateTable, BeforeValidator(lambda f: {"file": f} if isinstance(f, str) else f)]


class StudyFile(_Table):
    format: int = FORMAT_VERSION
    title: str = ""
    study: str | None = None
    model: str | None = None
    program: list[str] | None = Field(default=None, min_length=1)
    vectorized: bool = False
    time_limit: float | None = Field(default=None, gt=0, le=1e6)
    retries: _Whole = Field(default=0, ge=0, le=100)
    minimize: _Names | None = None
    maximize: _Names | None = None
    constraints: _Names = []
    starting_designs: str | None = None
    portrait: str | None = None
    archive: str | None = None
    variables: dict[str, Any] = {}
    parameters: dict[str, Any] = {}
    outputs: dict[str, OutputTable] = {}
    surrogates: dict[str, _Surrogate] = {}
    rules: dict[str, Any] = {}
    uncertain: dict[str, Any] = {}
    search: SearchTable = SearchTable()
    _notes: list[str] = PrivateAttr(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """Where the file may not have been read as it was meant."""
        return self._notes


def read_study_file(path: Path) -> StudyFile:
    if path.suffix.lower() in (".csv", ".xlsx", ".py"):
        raise InputError(f"{path}: is not a study file. Name a .toml file or a built-in study.")
    notes: list[str] = []
    text = read_text(path, limit=MOST_BYTES, notes=notes)
    content = parse_toml(text, str(path), FORMAT_VERSION)
    try:
        file = StudyFile.model_validate(content)
    except ValidationError as error:
        raise InputError(f"{path}: {_key_message(error.errors()[0])}") from None
    file.notes.extend([*notes, *doubtful_lists(text, str(path))])
    _check_sizes(file, path)
    _check_source(file, path)
    for key in file.surrogates.keys() & StudyFile.model_fields.keys():
        raise InputError(f"{path}: {misplaced(key, 'surrogates')}")
    for key in file.surrogates.keys() & SurrogateTable.model_fields.keys():
        raise InputError(
            f"{path}: '{key}' stands alone in [surrogates]. Write NAME = {{ {key} = ..., ... }}."
        )
    return file


def _check_sizes(file: StudyFile, path: Path) -> None:
    options = (
        given.get("choices") if isinstance(given, dict) else given for given in file.variables.values()
    )
    for count, most, things in (
        (len(file.constraints) + len(file.rules), MOST_RULES, "constraints and rules"),
        (len(file.parameters), MOST_PARAMETERS, "parameters"),
        (sum(len(each) for each in options if isinstance(each, list)), MOST_CHOICES, "choices in all"),
    ):
        if count > most:
            raise InputError(f"{path}: has {count:,} {things}, over the limit of {most:,}. Give fewer.")


def _check_source(file: StudyFile, path: Path) -> None:
    sources = [key for key in ("study", "model", "program") if getattr(file, key) is not None]
    sources = sources or (["surrogates"] if file.surrogates else [])
    if len(sources) != 1:
        raise InputError(
            f"{path}: names {' and '.join(sources) or 'nothing to run'}. Above the first [table], give "
            'study = "bulk-carrier", model = "file.py:function" or program = ["command", "argument"]. '
            "Fitted surrogates alone need only the table [surrogates]."
        )
    unfit = {
        "study": {"vectorized", "time_limit", "retries", "outputs"},
        "model": set(),
        "program": {"vectorized"},
        "surrogates": {"vectorized", "time_limit", "retries"},
    }[sources[0]]
    for key in sorted(unfit & file.model_fields_set):
        raise InputError(f"{path}: '{key}' has no effect together with '{sources[0]}'. Remove it.")


def _key_message(error: Any) -> str:
    *tables, key = map(str, error["loc"])
    if error["type"] == "missing":
        return f"[{'.'.join(tables)}] lacks the key '{key}'. Give it."
    if tables == ["surrogates"] and key in StudyFile.model_fields:
        return misplaced(key, tables[0])
    if error["type"] != "extra_forbidden":
        return wanted_instead(error)
    if tables and key in StudyFile.model_fields:
        return misplaced(key, tables[0])
    if not tables and key in SearchTable.model_fields:
        return f"'{key}' belongs in the table [search]. Move it there."
    if tables:
        kinds: dict[str, type[_Table]] = {"search": SearchTable, "surrogates": SurrogateTable}
        known = kinds.get(tables[0], OutputTable)
        return f"[{'.'.join(tables)}] has no key '{key}'. {suggestion(key, known.model_fields)}"
    hint = suggestion(key, StudyFile.model_fields)
    return f"there is no key '{key}'. {hint} A parameter belongs in the table [parameters]."


def misplaced(key: str, table: str) -> str:
    return f"'{key}' stands in the table [{table}]. Move it up, above the first [table]."
