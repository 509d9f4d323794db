"""Install Loftsman as a stranger would, twice, and use each installation far from the checkout.

A wheel gets the newest dependencies. A git URL gets the lowest that pyproject.toml allows.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from installation import CheckError, Installation
from tour import tour

ROOT = Path(__file__).resolve().parents[1]
UV = (sys.executable, "-m", "uv", "--quiet")
PIP = (sys.executable, "-m", "pip", "--quiet")


def call(*arguments: str | Path, cwd: Path | None = None) -> None:
    subprocess.run(arguments, cwd=cwd, check=True)


def copy_of_checkout(copy: Path) -> list[str]:
    """Only what git would carry: a stale build/ or egg-info would hide a file that the package omits."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    listed = subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0")
    names = [name for name in listed if (ROOT / name).is_file()]
    for name in names:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    git = ("git", "-c", "user.name=check", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for step in (("init", "-q"), ("add", "-A"), ("commit", "-q", "-m", "The checkout")):
        call(*git, *step, cwd=copy)
    return names


def from_wheel(source: Path, home: Path, python: str) -> Installation:
    installation = Installation("wheel, newest dependencies", home, console="cp1252")
    call(*UV, "build", "--python", python, "--out-dir", home / "dist", source)  # by way of the sdist
    (wheel,) = (home / "dist").glob("*.whl")
    call(*UV, "venv", "--python", python, installation.environment)
    call(*UV, "pip", "install", "--python", installation.python, wheel)
    return installation


def from_git(source: Path, home: Path, python: str) -> Installation:
    installation = Installation("git URL, lowest dependencies", home, console="utf-8")
    call(*UV, "venv", "--python", python, installation.environment)
    lowest = ("--resolution", "lowest-direct", "--only-binary", ":all:", "-r", source / "pyproject.toml")
    call(*UV, "pip", "install", "--python", installation.python, *lowest)
    call(*PIP, "--python", installation.python, "install", f"git+{source.as_uri()}")
    return installation


def faults_of(installation: Installation, names: list[str]) -> list[str]:
    package = installation.package()
    wanted = [name for name in names if name.startswith("loftsman/")]
    faults = [f"{name} is not installed" for name in wanted if not (package.parent / name).is_file()]
    for title, step in tour(installation):
        try:
            step()
        except CheckError as error:
            faults.append(f"{title}: {error}")
            print(f"FAILED  {installation.name}: {title}", flush=True)
        else:
            print(f"ok      {installation.name}: {title}", flush=True)
    return [f"{installation.name}: {fault}" for fault in faults]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    parser.add_argument("--only", choices=["wheel", "git"], help="one of the two installations")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="loftsman-install-") as scratch:
        source = Path(scratch, "source")
        names = copy_of_checkout(source)
        ways = {"wheel": (from_wheel, "Мои проекты"), "git": (from_git, "projects")}
        installations = [
            install(source, Path(scratch, folder), options.python)
            for way, (install, folder) in ways.items()
            if options.only in (None, way)
        ]
        with ThreadPoolExecutor() as threads:
            found = list(threads.map(lambda installation: faults_of(installation, names), installations))
    if faults := [fault for faults in found for fault in faults]:
        sys.exit("\n\n".join(faults))
    print("Every installation works.")


if __name__ == "__main__":
    main()
