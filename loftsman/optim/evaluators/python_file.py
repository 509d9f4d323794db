"""A model that is a function in a user's Python file, able to travel to workers."""

import hashlib
import importlib.util
import inspect
import os
import sys
import tempfile
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from loftsman.errors import InputError, suggestion
from loftsman.optim.evaluators.outcome import describe_error


class PythonFile:
    """Pickles as its source, with that of the modules which it imported from its own folder."""

    def __init__(self, path: Path, function: str) -> None:
        self._path, self._name = path, function
        module, self.sources = _load(path)
        found = getattr(module, function, None)
        if not callable(found):
            defined = [name for name, item in vars(module).items() if inspect.isfunction(item)]
            raise InputError(f"{path.name} has no function '{function}'. {suggestion(function, defined)}")
        self.__wrapped__: Callable[..., Mapping[str, Any]] = found  # gives it the function's signature

    @classmethod
    def named(cls, reference: str, folder: Path) -> "PythonFile":
        file, _, function = reference.rpartition(":")
        if not file.endswith(".py") or not function.isidentifier():
            raise InputError(
                f"model is '{reference}'. Name a file and a function, as in \"beam.py:evaluate\"."
            )
        path = (folder / file.replace("\\", "/")).resolve()
        if not os.path.isfile(path):  # noqa: PTH113  Path.is_file raises for a name that is too long
            hint = suggestion(path.name, [other.name for other in path.parent.glob("*.py")])
            raise InputError(f"the model file {path} does not exist. {hint}")
        return cls(path, function)

    def __call__(self, /, **values: Any) -> Mapping[str, Any]:
        return self.__wrapped__(**values)

    def __reduce__(self) -> tuple[Any, ...]:
        return _arrive, (str(self._path.parent), self._path.name, self._name, tuple(self.sources.items()))

    @property
    def fingerprint(self) -> str:
        # Line endings change between machines without changing the model.
        code = [source.replace(b"\r\n", b"\n") for _, source in sorted(self.sources.items())]
        return hashlib.sha256(b"\0".join([self._name.encode(), *code])).hexdigest()


# What earlier models imported from their own folders. Another model may have a module of the same name.
_neighbour_modules: set[str] = set()
_unpacked: list[tempfile.TemporaryDirectory[str]] = []


def _load(path: Path) -> tuple[ModuleType, dict[str, bytes]]:
    folder = path.parent
    for name in _neighbour_modules:
        sys.modules.pop(name, None)
    _neighbour_modules.clear()
    # The folder stays on the path for imports inside functions, but last, so that it hides no library.
    sys.path[:] = [str(folder), *(entry for entry in sys.path if entry != str(folder))]
    importlib.invalidate_caches()
    before = set(sys.modules)
    module = ModuleType(f"loftsman_model_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    try:
        source = path.read_bytes()
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(
            f"the model file {path.name} cannot be loaded. Mend this: {describe_error(error)}"
        ) from None
    finally:
        sys.path.remove(str(folder))
        sys.path.append(str(folder))
    sources = {path.name: source}
    for name in set(sys.modules) - before - {module.__name__}:
        file = Path(getattr(sys.modules[name], "__file__", None) or "")
        top = name.partition(".")[0]
        if file == folder / f"{top}.py" or (file.suffix == ".py" and file.is_relative_to(folder / top)):
            _neighbour_modules.add(name)
            sources[file.relative_to(folder).as_posix()] = file.read_bytes()
    return module, sources


@cache
def _arrive(folder: str, file: str, function: str, sources: tuple[tuple[str, bytes], ...]) -> PythonFile:
    """Load the model where it is, beside its data files, or else from the sources that came with it."""
    home = Path(folder)
    if not all((home / name).is_file() and (home / name).read_bytes() == text for name, text in sources):
        _unpacked.append(tempfile.TemporaryDirectory(prefix="loftsman-model-"))
        home = Path(_unpacked[-1].name)
        for name, text in sources:
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            (home / name).write_bytes(text)
    return PythonFile(home / file, function)
