// Two runs side by side: how their briefs differ, both fronts in one plot, and what each recommends.
import { el } from "../plots/dom.js";
import { Front } from "../plots/front.js";
import { axisChoices, legend } from "../plots/legend.js";
import { spaced } from "../plots/numbers.js";
import { scatter } from "../plots/scatter.js";
import { ask, path } from "../server.js";
import { heading, link, panel, quiet, table } from "../widgets.js";
import { sideBySide } from "./compare.js";
import { designAt } from "./state.js";

async function loaded(name) {
  const address = path`/runs/${name}`;
  const [data, outline] = await Promise.all([ask(`${address}/front`), ask(`${address}/outline`)]);
  return { name, data, outline, design: await ask(`${address}/design`, designAt(data.recommended)) };
}

function differences(runs, heads) {
  const lines = Object.keys(runs[0].outline).flatMap((part) => {
    const [one, other] = runs.map((run) => run.outline[part]);
    const names = [...new Set([...Object.keys(one), ...Object.keys(other)])].filter((name) => one[name] !== other[name]);
    return names.length ? [heading(part, 3), ...names.map((name) => [spaced(name), one[name] || "–", other[name] || "–"])] : [];
  });
  return lines.length ? table(["", ...heads], lines, () => false, { class: "even" }) : el("p", {}, "The two briefs state the same values.");
}

// A run in which no design meets every rule has no front to draw.
function bothFronts(all) {
  const runs = all.filter(({ data }) => data.feasible), sizes = runs.map(({ data }) => data.columns[0].values.length);
  const twin = (run, column) => run.data.columns.find(({ name, unit, isText }) => name === column.name && unit === column.unit && isText === column.isText);
  const shared = (runs[0]?.data.columns ?? []).filter((column) => runs.every((run) => twin(run, column)));
  if (shared.length < 2) return el("p", {}, "The two have no pair of quantities in common to plot.");
  const front = new Front([
    ...shared.map((column) => ({ ...column, values: runs.flatMap((run) => twin(run, column).values) })),
    { name: "the run", isText: true, values: runs.flatMap((run, at) => Array(sizes[at]).fill(run.name)) },
  ]);
  if (!front.varying.length) return el("p", {}, "The two came to the same design.");
  front.colour = front.axis("the run");
  if (!front.varying.includes(front.colour)) front.varying.push(front.colour);
  const place = el("div", { id: "scatter", role: "img", "aria-label": "The fronts of both runs" });
  const describe = (row) => (row < sizes[0] ? `${runs[0].name}: design ${row + 1}` : `${runs[1].name}: design ${row - sizes[0] + 1}`);
  scatter(place, front, { height: 360, describe, isStill: true });
  return [el("div", { class: "controls" }, axisChoices(front)), place, legend(front, { marks: false }),
    quiet("Where the fronts coincide, the second covers the first.")];
}

export async function runsView(page, ...names) {
  page.name("Two runs side by side");
  const runs = await Promise.all([loaded(names[0]), loaded(names[1])]);
  const heads = () => runs.map(({ name }) => link(path`#/run/${name}`, name, "title"));
  return el("div", { class: "medium" },
    panel("How the briefs differ", el("div", { class: "scrolling", tabindex: 0 }, differences(runs, heads()))),
    panel("Both fronts", bothFronts(runs)),
    panel("What each recommends", sideBySide(runs.map((run) => run.design), heads())));
}
