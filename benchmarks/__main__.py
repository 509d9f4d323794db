"""Prints every speed and quality figure in the docs: python -m benchmarks [PART]..."""

import argparse
import os
import platform
import subprocess
import sys
from importlib.metadata import version

PARTS = {
    "speed": "speed",
    "ships": "built_ships",
    "fuzzy": "fuzzy",
    "learning": "learning",
    "preferences": "preferences",
    "spares": "spares",
    "midship": "midship",
    "terminal": "terminal",
    "stability": "stability",
    "ferries": "ferries",
    "surrogates": "surrogate_fit",
    "tables": "scaling_tables",
    "workbench": "workbench",
    "texts": "scaling_texts",
    "headline": "search.headline",
    "comparison": "search.comparison",
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--only", nargs="+", default=[], help="comparison: these problems or suites")
    parser.add_argument("--budgets", nargs="+", type=int, choices=[10_000, 150], default=[10_000, 150])
    parser.add_argument("--seeds", type=int, default=10, help="comparison: runs of each solver")
    asked = parser.parse_args()
    if unknown := set(asked.parts) - set(PARTS):
        parser.error(f"no part is called {', '.join(sorted(unknown))}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "pymoo", "optuna"))
    print(f"{os.cpu_count()} {platform.machine()} cores, Python {platform.python_version()}, {libraries}")
    sys.stdout.flush()
    for part in asked.parts or PARTS:
        arguments = (asked.seeds, asked.only, asked.budgets) if part == "comparison" else ()
        # A process inherits its parent's peak of memory, so this one stays small and imports no part.
        code = f"from benchmarks.{PARTS[part]} import main; main(*{arguments!r})"
        subprocess.run([sys.executable, "-c", code], check=True)


if __name__ == "__main__":
    main()
