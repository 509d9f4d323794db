"""What an installation has brought with it: versions and licences."""

import re
import subprocess
import tomllib
from importlib.metadata import Distribution, distributions
from pathlib import Path

from installation import Installation, require
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

# The Lesser GPL, which is moocore's, lays no terms on a program that only imports the library.
_GPL = re.compile(r"\bA?GPL|GNU (Affero )?General Public", re.IGNORECASE)


def licences(loftsman: Installation) -> None:
    for name, package in _installed(loftsman).items():
        if name != "loftsman":
            require(licence := _licence(package), f"{name} states no licence")
            require(not _GPL.search(licence), f"{name} is under {licence}")


def lower_bounds(loftsman: Installation, project: Path) -> None:
    """A bound that another dependency overrules has never been tried."""
    declared, installed = tomllib.loads(project.read_text(encoding="utf-8"))["project"], _installed(loftsman)
    oldest_python = declared["requires-python"].removeprefix(">=")
    if not subprocess.check_output([loftsman.python, "-V"]).startswith(f"Python {oldest_python}.".encode()):
        return  # a later Python has no wheels of the oldest libraries
    for line in declared["dependencies"]:
        wanted = Requirement(line)
        bounds = [Version(one.version) for one in wanted.specifier if one.operator == ">="]
        lowest = Version(installed[canonicalize_name(wanted.name)].version)
        require(bounds == [lowest], f"the lowest that can be installed for {line} is {lowest}")


def _installed(loftsman: Installation) -> dict[str, Distribution]:
    return {canonicalize_name(one.name): one for one in distributions(path=[str(loftsman.package.parent)])}


def _licence(package: Distribution) -> str:
    """Only the head of a full text counts: the rest is about what is bundled, such as GCC's runtime."""
    about = package.metadata
    classifiers = [line for line in about.get_all("Classifier", []) if line.startswith("License ::")]
    files = (file for file in package.files or () if file.name.startswith(("LICEN", "COPYING")))
    stated = about.get("License-Expression") or " ".join(classifiers) or about.get("License", "")[:300]
    return stated or " ".join(file.read_text(encoding="utf-8")[:300] for file in files)
