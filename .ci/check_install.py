"""Install Loftsman as a stranger would, twice, and use each installation far from the checkout.

A wheel gets the newest dependencies. A git URL gets the lowest that pyproject.toml allows.
Neither has a UTF-8 console.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from dependencies import licences, lower_bounds
from installation import CheckError, Installation, require
from tour import tour

ROOT = Path(__file__).resolve().parents[1]
UV = (sys.executable, "-m", "uv", "--quiet")
PIP = (sys.executable, "-m", "pip", "--quiet")


def call(*arguments: str | Path, cwd: Path | None = None) -> None:
    subprocess.run(arguments, cwd=cwd, check=True)


def copy_checkout(copy: Path) -> None:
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


def from_wheel(source: Path, home: Path, python: str) -> list[str]:
    installation = Installation("wheel, newest dependencies", home, {"PYTHONIOENCODING": "cp1252"})
    call(*UV, "build", "--python", python, "--out-dir", home / "dist", source)  # by way of the sdist
    (wheel,) = (home / "dist").glob("*.whl")
    call(*UV, "venv", "--python", python, installation.environment)
    call(*UV, "pip", "install", "--python", installation.python, wheel)
    return faults_of(installation, source)


def from_git(source: Path, home: Path, python: str) -> list[str]:
    installation = Installation("git URL, lowest dependencies", home, {"LC_ALL": "C", "PYTHONUTF8": "0"})
    project = source / "pyproject.toml"
    call(*UV, "venv", "--python", python, installation.environment)
    lowest = ("--resolution", "lowest-direct", "--only-binary", ":all:", "-r", project.name)
    call(*UV, "pip", "install", "--python", installation.python, *lowest, cwd=source)
    call(*PIP, "--python", installation.python, "install", f"git+{source.as_uri()}")
    return faults_of(installation, source, ("lower bounds", partial(lower_bounds, installation, project)))


def every_file(installation: Installation, source: Path) -> None:
    files = (path for path in (source / "loftsman").rglob("*") if path.is_file())
    names = [file.relative_to(source).as_posix() for file in files]
    missing = [name for name in names if not (installation.package.parent / name).is_file()]
    require(not missing, f"not installed: {missing}. See package-data in pyproject.toml.")


def faults_of(installation: Installation, source: Path, *more: tuple[str, Callable[[], None]]) -> list[str]:
    """The titles of the steps that fail."""
    failed = []
    first = (
        ("files", partial(every_file, installation, source)),
        ("licences", partial(licences, installation)),
    )
    for title, step in (*first, *more, *tour(installation)):
        began, fault = time.monotonic(), ""
        try:
            step()
        except CheckError as error:
            fault = f"\n{error}"
            failed.append(f"{installation.name}: {title}")
        verdict, seconds = "FAILED" if fault else "ok", time.monotonic() - began
        print(f"{verdict:6} {seconds:4.0f} s  {installation.name}: {title}{fault}", flush=True)
    return failed


def main() -> None:
    ways = {"wheel": from_wheel, "git": from_git}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="the interpreter to install for")
    parser.add_argument("--only", choices=ways, help="one of the two installations")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="loftsman-install-") as scratch, ThreadPoolExecutor() as threads:
        source = Path(scratch, "исходный код")
        copy_checkout(source)
        jobs = [
            threads.submit(install, source, Path(scratch, f"мой {way}"), options.python)
            for way, install in ways.items()
            if options.only in (None, way)
        ]
        failed = [title for job in jobs for title in job.result()]
    if failed:
        sys.exit("\n".join(["These steps failed:", *failed]))
    print("Every installation works.")


if __name__ == "__main__":
    main()
