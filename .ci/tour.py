"""Every study and command, on the examples that the package ships."""

import json
import math
from collections.abc import Callable, Iterator
from functools import partial

from installation import Installation, require

EVALUATIONS = 300
NOTHING_FEASIBLE = 3


def tour(loftsman: Installation) -> Iterator[tuple[str, Callable[[], None]]]:
    names = [line.split()[0] for line in loftsman.run("list").splitlines()]
    require("bulk-carrier" in names, f"the list of studies is {names}")
    for name in names:
        yield name, partial(study, loftsman, name)
    for step in (solvers, spares_and_lifetimes, experience, surrogate):
        yield step.__name__.replace("_", " "), partial(step, loftsman)


def study(loftsman: Installation, name: str) -> None:
    out = f"runs/{name}"
    files = " ".join(f"{out}/{file}" for file in ("front.csv", "summary.json", "report.html", "store.sqlite"))
    loftsman.run(f"run {name} --evaluations {EVALUATIONS}", writes=files)
    summary = json.loads(loftsman.text(f"{out}/summary.json"))
    require(summary["evaluations"] > summary["failed"] and summary["recommended"], "nothing is recommended")
    for file in summary["details"]:
        require((loftsman.folder / out / "details" / file).is_file(), f"details/{file} is not written")
    require("</html>" in loftsman.text(f"{out}/report.html")[-100:], "the report is cut short")

    loftsman.run(f"new {name} {name}", writes=f"{name}/study.toml {name}/designs.csv")
    loftsman.run(
        f"check {name}/study.toml {name}/designs.csv --out {name}/checked.xlsx --report {name}/check.html",
        writes=f"{name}/checked.xlsx {name}/check.html",
    )


def solvers(loftsman: Installation) -> None:
    """They rest on other libraries than `auto` does, and a worker has to find the package by itself."""
    for solver, more in (("nsga2", "--workers 2"), ("tpe", ""), ("surrogate", "")):
        loftsman.run(
            f"run bulk-benchmark --solver {solver} --evaluations 30 --no-explain --out {solver} {more}",
            writes=f"{solver}/report.html",
            statuses=(0, NOTHING_FEASIBLE),
        )
        summary = json.loads(loftsman.text(f"{solver}/summary.json"))
        require(summary["evaluations"] > summary["failed"], f"{solver} evaluated nothing")


def spares_and_lifetimes(loftsman: Installation) -> None:
    loftsman.run(
        "spares container-cranes --machines 6 --budget 250000 --simulate --out spares",
        writes="spares/summary.json spares/report.html",
    )
    require(0 < json.loads(loftsman.text("spares/summary.json"))["cost"] <= 250000, "the budget is not kept")
    loftsman.run("lifetimes example --out lives", writes="lives/rates.csv lives/report.html")


def experience(loftsman: Installation) -> None:
    loftsman.run("grade berth-reconstruction example --out graded.csv", writes="graded.csv")
    loftsman.run("prototype bulk-carriers --want deadweight=63000 --out past.csv", writes="past.csv")
    loftsman.run("equip example --task supply --out outfit.csv", writes="outfit.csv")
    front = "runs/bulk-benchmark/front.csv"
    loftsman.run(f"rank {front} --minimize lightship --maximize annual_cargo --out r.csv", writes="r.csv")
    loftsman.run("teach runs/bulk-benchmark --portrait me.toml", typed="1\n2\n1\n", writes="me.toml")
    loftsman.run("portrait team.toml --merge me.toml", writes="team.toml")


def surrogate(loftsman: Installation) -> None:
    rows = [(x / 5, y / 5, math.exp(x / 5) + y / 5) for x in range(6) for y in range(6)]
    table = "x,y,z\n" + "".join(f"{x},{y},{z:.4f}\n" for x, y, z in rows)
    (loftsman.folder / "tests.csv").write_text(table, encoding="utf-8")
    loftsman.run("surrogate fit tests.csv --target z --out z.json", writes="z.json z.html")
    loftsman.run("surrogate predict z.json tests.csv --out predicted.csv", writes="predicted.csv")
    loftsman.run("learn tests.csv --target z --rising x --out z.toml", writes="z.toml")
