"""How soon the workbench answers a brush or a slider, beside Plotly redrawing the same selection."""

import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from playwright.sync_api import Page

import loftsman
from benchmarks.browser import LAPTOP, NO_BROWSER, browser_path, headless, served
from benchmarks.tables import print_table

_SIZES, _REPEATS = (1_000, 10_000), 15
# From the last input event to the frame after the one that shows the answer.
_STOPWATCH = """() => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const advice = document.getElementById("recommendation");
  for (const kind of ["pointermove", "pointerup", "keydown"]) addEventListener(kind, ({ timeStamp }) => {
    window.times = (async () => {
      await painted();
      const plots = performance.now() - timeStamp;
      if (advice.ariaBusy) await new Promise((done) =>
        new MutationObserver(() => advice.ariaBusy || done()).observe(advice, { attributes: true }));
      await painted();
      return [plots, performance.now() - timeStamp];
    })();
  });
}"""
_PLOTLY = """async (repeats) => {
  const { columns } = await (await fetch("/_/runs/run/front")).json();
  const [x, y, color] = columns.map(({ values }) => values);
  const place = document.body.appendChild(document.createElement("div")), times = [];
  document.querySelector("main").remove();
  const trace = { type: "scatter", mode: "markers", x, y, marker: { color } };
  await Plotly.newPlot(place, [trace], { width: 700, height: 340 });
  for (let turn = 0; turn < repeats; turn++) {
    const start = performance.now();
    const rows = x.flatMap((value, row) => (value < 0.5 + turn / 50 ? [row] : []));
    await Plotly.restyle(place, { selectedpoints: [rows] });
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    times.push(performance.now() - start);
  }
  return times;
}"""


def _sphere(**at: Any) -> dict[str, Any]:
    """No point of a sphere's octant dominates another, so every design is on the front."""
    a, b = (at[name] * np.pi / 2 for name in ("x1", "x2"))
    return {"f1": np.cos(a) * np.cos(b), "f2": np.cos(a) * np.sin(b), "f3": np.sin(a)}


def _rows(page: Page, size: int) -> Iterator[list[object]]:
    def row(name: str, act: Callable[[int], object]) -> list[object]:
        times = []
        for turn in range(_REPEATS):
            act(turn)
            times.append(page.evaluate("window.times"))
        plots, whole = zip(*times, strict=True)
        return [name, f"{size:,}", *(f"{ms:.0f}" for ms in (median(plots), median(whole), max(whole)))]

    def drag_box(turn: int) -> None:
        box = page.locator("#scatter").bounding_box()
        page.mouse.move(box["x"] + 70, box["y"] + 15)
        page.mouse.down()
        page.mouse.move(box["x"] + 560 + 5 * turn, box["y"] + 280)
        page.mouse.up()

    page.evaluate(_STOPWATCH)
    yield row("Weight", lambda _: page.get_by_label("Weight of f1").press("ArrowRight"))
    yield row("Aspiration", lambda _: page.get_by_label("Aspiration for f2").press("ArrowRight"))
    yield row("Box in the scatter plot", drag_box)
    page.get_by_role("button", name="Clear").click()
    axis = page.locator("[data-axis=x1] .grip").bounding_box()
    page.mouse.move(axis["x"] + 20, axis["y"] + 10)
    page.mouse.down()
    yield row("Brush on an axis", lambda turn: page.mouse.move(axis["x"] + 20, axis["y"] + 130 + 4 * turn))
    page.mouse.up()
    page.add_script_tag(url="/_/static/plotly.js")
    peer = page.evaluate(_PLOTLY, _REPEATS)
    yield ["Plotly: a selection in its SVG scatter alone", f"{size:,}", f"{median(peer):.0f}", "", ""]


def _measured(path: str) -> Iterator[list[object]]:
    variables = [loftsman.Real(f"x{number}", 0, 1) for number in range(1, 9)]
    study = loftsman.Study(
        "sphere", model=_sphere, variables=variables, minimize=["f1", "f2", "f3"], vectorized=True
    )
    for size in _SIZES:
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "runs", "run")
            result = loftsman.run(study, out=out, solver="sobol", evaluations=size, explain=False)
            with served(Path(folder)) as address, headless(path) as browser:
                page, start = browser.new_page(viewport=LAPTOP), time.perf_counter()
                page.goto(f"{address}#/run/run/explore")
                page.wait_for_selector("#recommendation h2")
                count, opening = len(result.front), 1000 * (time.perf_counter() - start)
                yield ["Opening the run, once", f"{count:,}", "", f"{opening:.0f}", ""]
                yield from _rows(page, count)


def main() -> None:
    if not (path := browser_path()):
        print(f"\nThe workbench is not measured. {NO_BROWSER}")
        return
    header = ["Action", "Designs", "Plots and table, ms", "With the recommendation, ms", "Slowest, ms"]
    print_table(f"The workbench: medians of {_REPEATS}", header, _measured(path))
