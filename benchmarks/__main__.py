"""Prints every speed and quality figure in the docs: python -m benchmarks [PART]..."""

import argparse
import os
import platform
from importlib import import_module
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
    for part in asked.parts or PARTS:
        arguments = (asked.seeds, asked.only, asked.budgets) if part == "comparison" else ()
        import_module(f"benchmarks.{PARTS[part]}").main(*arguments)


if __name__ == "__main__":
    main()
