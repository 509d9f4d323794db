import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
OWN = {"loftsman", "pydantic_core"}  # pydantic fixes the version of its core


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_every_library_that_is_imported_is_declared():
    """One that comes only by way of another has no lower bound, and may stop coming."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = project["dependencies"] + project["optional-dependencies"]["cluster"]
    declared = {canonicalize_name(Requirement(line).name) for line in lines}
    known = {
        module
        for module, packages in packages_distributions().items()
        if declared.intersection(map(canonicalize_name, packages))
    }
    files = (ROOT / "loftsman").rglob("*.py")
    imported = {name.partition(".")[0] for file in files for name in imported_by(file)}
    assert "numpy" in imported
    assert imported - known - OWN - sys.stdlib_module_names == set()
