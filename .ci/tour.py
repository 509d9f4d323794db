"""Every study and command, with Cyrillic and spaces in the names of files and columns."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial

from installation import Installation, require
from workbench import workbench

EVALUATIONS = 300
NOTHING_FEASIBLE = 3
OWN_STUDY = """
{model}
minimize = ["масса", "прогиб"]
constraints = ["высота >= 0.2"]
[variables]
"высота" = {{ min = 0.1, max = 1, unit = "м" }}
"""
OWN_MODEL = """
import json, sys
def evaluate(высота):
    print("Считаю", высота)
    return {"масса": высота, "прогиб": 1 / высота**3}
if __name__ == "__main__":
    print(json.dumps(evaluate(**json.load(sys.stdin))))
"""


def tour(loftsman: Installation) -> Iterator[tuple[str, Callable[[], None]]]:
    require("bulk-carrier" in loftsman.studies, f"the list of studies is {loftsman.studies}")
    for name in loftsman.studies:
        yield name, partial(study, loftsman, name)
    for step in (solvers, own_model, spares_and_lifetimes, experience, surrogates, workbench, none_left_out):
        yield step.__name__.replace("_", " "), partial(step, loftsman)


def study(loftsman: Installation, name: str) -> None:
    out, own = f"runs/{name}", f"мой {name}"
    files = (f"{out}/{file}" for file in ("front.csv", "summary.json", "report.html", "store.sqlite"))
    loftsman.run(f"run {name} --evaluations {EVALUATIONS}", *files)
    summary = loftsman.summary(out)
    require(summary["evaluations"] > summary["failed"] and summary["recommended"], "nothing is recommended")
    for file in summary["details"]:
        require((loftsman.folder / out / "details" / file).is_file(), f"details/{file} is not written")
    require("</html>" in loftsman.text(f"{out}/report.html")[-100:], "the report is cut short")

    loftsman.run(f"new {name} '{own}'", f"{own}/study.toml", f"{own}/designs.csv")
    table, page = f"{own}/итог.xlsx", f"{own}/отчёт.html"
    loftsman.run(
        f"check '{own}/study.toml' '{own}/designs.csv' --out '{table}' --report '{page}'", table, page
    )


def solvers(loftsman: Installation) -> None:
    """They rest on other libraries than `auto` does."""
    for solver in ("nsga2", "tpe", "surrogate"):
        out = f"поиск {solver}"
        loftsman.run(
            f"run bulk-benchmark --solver {solver} --evaluations 30 --no-explain --out '{out}'",
            f"{out}/report.html",
            statuses=(0, NOTHING_FEASIBLE),
        )
        summary = loftsman.summary(out)
        require(summary["evaluations"] > summary["failed"], f"{solver} evaluated nothing")


def own_model(loftsman: Installation) -> None:
    """A worker has to find the package by itself, and a program its script."""
    loftsman.write("моя балка.py", OWN_MODEL)
    for out, model in (
        ("функция", 'model = "моя балка.py:evaluate"'),
        ("программа", f"program = ['{loftsman.python}', 'моя балка.py']"),
    ):
        loftsman.write(f"{out}.toml", OWN_STUDY.format(model=model))
        loftsman.run(f"run {out}.toml --evaluations 10 --workers 2 --out {out}", f"{out}/report.html")
        loftsman.run(f"run {out}.toml --evaluations 20 --resume --out {out}")
        summary = loftsman.summary(out)
        require((summary["evaluations"], summary["failed"]) == (20, 0), f"{model} gives {summary}")
        require(summary["recommended"]["высота"] >= 0.2, "the constraint is not kept")


def spares_and_lifetimes(loftsman: Installation) -> None:
    line = "spares container-cranes --machines 6 --budget 250000 --simulate --out 'мой склад'"
    loftsman.run(line, "мой склад/report.html")
    require(0 < loftsman.summary("мой склад")["cost"] <= 250000, "the budget is not kept")
    loftsman.run("lifetimes example --out 'мои сроки'", "мои сроки/rates.csv", "мои сроки/report.html")


def experience(loftsman: Installation) -> None:
    front = "runs/bulk-benchmark/front.csv"
    for line, out in (
        ("grade berth-reconstruction example --out", "мои оценки.csv"),
        ("prototype bulk-carriers --want deadweight=63000 --out", "мои суда.csv"),
        ("equip example --task supply --out", "мой набор.csv"),
        (f"rank {front} --minimize lightship --maximize annual_cargo --out", "мой выбор.xlsx"),
        ("teach runs/bulk-benchmark --portrait", "мой портрет.toml"),
        ("portrait --merge 'мой портрет.toml'", "наш отдел.toml"),
    ):
        loftsman.run(f"{line} '{out}'", out, typed="1\n2\n1\n")


def surrogates(loftsman: Installation) -> None:
    rows = [(x / 5, y / 5, math.exp(x / 5) + y / 5) for x in range(6) for y in range(6)]
    loftsman.write("мой опыт.csv", "ход,крен,сила\n" + "".join(f"{x},{y},{z:.4f}\n" for x, y, z in rows))
    towed = (f"{215 + 4 * n},32.2,13,0.85,{v},{4.2 * v**2:.0f}\n" for n in range(4) for v in range(12, 16))
    loftsman.write("бассейн.csv", "length,beam,draught,block_coefficient,speed,resistance\n" + "".join(towed))
    for line, out in (
        ("surrogate fit 'мой опыт.csv' --target сила", "моя сила.json"),
        ("surrogate predict 'моя сила.json' 'мой опыт.csv'", "мой прогноз.csv"),
        ("surrogate correct bulk-carrier бассейн.csv --target resistance", "моя поправка.json"),
        ("learn 'мой опыт.csv' --target сила --rising ход", "моя оценка.toml"),
    ):
        loftsman.run(f"{line} --out '{out}'", out)
    require("predicted_сила" in loftsman.text("мой прогноз.csv"), "the target's name is lost")


def none_left_out(loftsman: Installation) -> None:
    for group in ("", "surrogate "):
        listed = loftsman.run(f"{group}--help").partition("Commands:")[2].partition("\n\n")[0]
        require(names := re.findall(r"^  (\w+)", listed, re.MULTILINE), "the help lists no commands")
        for name in names:
            require(any(line.startswith(group + name) for line in loftsman.lines), f"add {name} to the tour")
