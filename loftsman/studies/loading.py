"""From a name or a study file, and settings, to a study."""

import os
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from loftsman.errors import InputError, suggestion
from loftsman.knowledge.portrait import Experience, read_experience
from loftsman.optim.evaluators.program import Program
from loftsman.optim.evaluators.python_file import PythonFile
from loftsman.optim.quantities import Output, Parameter
from loftsman.optim.study import Study
from loftsman.studies import values
from loftsman.studies.archives import ARCHIVES
from loftsman.studies.blueprint import NO_ARCHIVE
from loftsman.studies.catalogue import blueprint_named, list_studies
from loftsman.studies.changes import Change, changed_study, located
from loftsman.studies.experience import check_preferences, with_experience
from loftsman.studies.paths import argument_beside, beside, with_slashes
from loftsman.studies.study_file import SURROGATES, StudyFile, misplaced, read_study_file

if TYPE_CHECKING:
    from loftsman.studies.predicted.link import Entry

STUDY_FILE_NAME = "study.toml"


_Build: TypeAlias = Callable[[Sequence[Parameter], Set[str]], Study]


def load_study(
    source: str | Path,
    settings: Mapping[str, Any] | None = None,
    *,
    portrait: str | Path | None = None,
    archive: str | Path | None = None,
) -> Study:
    """A built-in study or a study file, changed by `settings` as by --set.

    `portrait` adds a designer's grades and preferences, and `archive` a prototype from past ships.
    Loading a file that names a model runs that model's Python file.

    >>> load_study("bulk-carrier", {"max_draught": 14, "fuel": "lng"}).parameter_values["max_draught"]
    14
    """
    typed = [Change(name, value, f"{name}={str(value)[:60]}") for name, value in (settings or {}).items()]
    if isinstance(source, str) and source in list_studies():
        blueprint = blueprint_named(source)
        experience = None if portrait is None else read_experience(portrait)
        build = partial(
            blueprint.informed, archive=archive, features=experience.analogy if experience else {}
        )
        entries = _surrogates(None, Path(), typed)
        return _finished(build, blueprint.parameters, typed, source, experience, entries)
    path = Path(source)
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        path = path / STUDY_FILE_NAME
    if not path.suffix and not os.path.exists(path):  # noqa: PTH110
        hint = suggestion(str(source), list_studies())
        raise InputError(f"'{source}' is neither a built-in study nor a file. {hint}")
    return _from_file(read_study_file(path), path, typed, portrait, archive)


def as_study(
    source: Study | str | Path,
    settings: Mapping[str, Any] | None,
    portrait: str | Path | None = None,
    archive: str | Path | None = None,
) -> Study:
    if not isinstance(source, Study):
        return load_study(source, settings, portrait=portrait, archive=archive)
    if settings or archive is not None:
        raise InputError(
            "A Study object takes no settings or archive. For a built-in or a study file, pass them to "
            "load_study. Change a Study of your own with dataclasses.replace, or build it anew."
        )
    if portrait is None:
        return source
    experience = read_experience(portrait)
    check_preferences(source, experience)
    return with_experience(source, experience)


def _surrogates(file: StudyFile | None, path: Path, typed: Sequence[Change]) -> list["Entry"]:
    typed = [change for change in typed if change.name.startswith(SURROGATES)]
    if not typed and not (file and file.surrogates):
        return []
    from loftsman.studies.predicted.joining import entries_of

    with located(str(path) if file else ""):
        return entries_of(file, path.parent, typed)


def _finished(
    build: _Build,
    parameters: Sequence[Parameter],
    changes: list[Change],
    source: str,
    experience: Experience | None,
    entries: Sequence["Entry"],
) -> Study:
    changes = [change for change in changes if not change.name.startswith(SURROGATES)]
    if not entries:
        return _experienced(build, parameters, changes, source, experience)
    from loftsman.studies.predicted.joining import Joining

    joining = Joining(entries, build, parameters)
    study = _experienced(joining.build, parameters, changes, source, experience)
    with located(source):
        return joining.reviewed(study)


def _experienced(
    build: _Build,
    parameters: Sequence[Parameter],
    changes: list[Change],
    source: str,
    experience: Experience | None,
) -> Study:
    if experience is None:
        return changed_study(build, parameters, changes, source)
    # The grades come before the changes, which may make objectives and limits of them.
    study = changed_study(
        lambda *given: with_experience(build(*given), experience), parameters, changes, source
    )
    check_preferences(study, experience)
    return study


def _from_file(
    file: StudyFile, path: Path, typed: list[Change], portrait: str | Path | None, archive: str | Path | None
) -> Study:
    source = str(path)
    if portrait is None and file.portrait:
        portrait = beside(path.parent, file.portrait)
    if archive is None and file.archive:
        archive = file.archive if file.archive in ARCHIVES else beside(path.parent, file.archive)
    experience = None if portrait is None else read_experience(portrait)
    entries = _surrogates(file, path, typed)
    build: _Build
    tables = {"rules": "rules.", "uncertain": "uncertain."}
    changes = []
    if file.study is not None:
        with located(source):
            blueprint = blueprint_named(file.study)
        build = partial(
            blueprint.informed, archive=archive, features=experience.analogy if experience else {}
        )
        parameters = blueprint.parameters
        tables |= {"parameters": "", "variables": ""}
        lists = {key: getattr(file, key) for key in ("minimize", "maximize", "constraints")}
        changes += [Change(key, names, source) for key, names in lists.items() if names is not None]
    elif archive is not None:
        raise InputError(f"{source}: {NO_ARCHIVE}")
    else:
        parameters = _declared(file, path, "parameters", values.new_parameter)
        build = _own_study(file, path, entries, parameters)
    for table, prefix in tables.items():
        for name, value in getattr(file, table).items():
            if prefix and name in StudyFile.model_fields:
                raise InputError(f"{source}: {misplaced(name, table)}")
            if not prefix and value != "none" and any(p.is_file and p.name == name for p in parameters):
                value = beside(path.parent, str(value))
            changes.append(Change(prefix + name, value, f"{source}, [{table}] {name}", table))
    study = _finished(build, parameters, changes + typed, source, experience, entries)
    with located(source):
        return replace(
            study,
            name=_name_of(path),
            title=file.title or study.title,
            search=replace(study.search, **file.search.model_dump(exclude_none=True)),
            starting_designs=beside(path.parent, file.starting_designs) if file.starting_designs else None,
            remarks=[*file.notes, *study.remarks],
        )


def _name_of(path: Path) -> str:
    path = path.with_suffix("") if path.name.lower().endswith(".toml.txt") else path
    return (path.resolve().parent.name if path.name == STUDY_FILE_NAME else path.stem) or "study"


def _declared(file: StudyFile, path: Path, table: str, declare: Callable[[str, Any], Any]) -> list[Any]:
    declared = []
    for name, given in getattr(file, table).items():
        if name in ("minimize", "maximize", "constraints", "vectorized", "starting_designs", "portrait"):
            raise InputError(f"{path}: {misplaced(name, table)}")
        with located(f"{path}, [{table}] {name}"):
            declared.append(declare(name, given))
    return declared


def _own_model(file: StudyFile, path: Path) -> Callable[..., Mapping[str, Any]]:
    if file.program:
        return Program(
            [argument_beside(path.parent, typed) for typed in file.program], path.parent, file.time_limit
        )
    if file.model is not None:
        return PythonFile.named(with_slashes(file.model), path.parent)
    from loftsman.studies.predicted.model import no_model

    return no_model


def _own_study(file: StudyFile, path: Path, entries: Sequence["Entry"], fixed: Sequence[Parameter]) -> _Build:
    if has_code := file.model is not None or file.program is not None:
        variables = _declared(file, path, "variables", values.new_variable)
    else:
        from loftsman.studies.predicted.variables import variables_of

        with located(str(path)):
            variables = variables_of(entries, file.variables, fixed)

    def build(parameters: Sequence[Parameter], switched_off: Set[str]) -> Study:
        return Study(
            _name_of(path),
            model=_own_model(file, path),
            vectorized=file.vectorized or not has_code,
            time_limit=file.time_limit,
            retries=file.retries,
            variables=variables,
            parameters=parameters,
            outputs=[Output(name, unit=of.unit, meaning=of.meaning) for name, of in file.outputs.items()],
            minimize=file.minimize or (),
            maximize=file.maximize or (),
            constraints=file.constraints,
        )

    return build
