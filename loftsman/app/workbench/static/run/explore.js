// The front in linked views, with a recommendation that follows the weights, aspirations and ranges.
import { el, put } from "../plots/dom.js";
import { axisChoices, inCommon, legend } from "../plots/legend.js";
import { figure, measured, relative, spaced } from "../plots/numbers.js";
import { MOST_LINES, parallel } from "../plots/parallel.js";
import { scatter } from "../plots/scatter.js";
import { coalesced } from "../server.js";
import { button, link, notice, panel, quiet, refill, row, sentences, tick } from "../widgets.js";
import { designAt } from "./state.js";
import { designsTable } from "./table.js";
import { rangesPanel, wishesPanel } from "./wishes.js";

export async function exploreView(page, run) {
  const front = await run.load(), { state, data } = run;
  for (const [key, name] of Object.entries(state.axes)) front[key] = front.axis(name) ?? front[key];
  front.picked = state.current?.row ?? null;
  const comparedRows = () => state.compared.filter(({ changes }) => !Object.keys(changes).length).map((design) => design.row);
  front.compared = comparedRows();
  const [recommendation, picked, report] = [el("div", { id: "recommendation" }), el("div", { id: "picked" }), notice()];
  let advice = null;

  function compare(at) {
    report.say(run.toggleCompared(designAt(at)), "error");
    if (report.textContent) report.scrollIntoView({ block: "nearest" });
    front.set("marks", { compared: comparedRows() });
  }

  const actions = (at, key) => row(link(run.link("design", at + 1), "Open", "button"),
    tick("Compare", run.isCompared(designAt(at)), () => compare(at), { "data-key": key }));
  const objectives = (at, base) => el("dl", { class: "figures" }, front.objectives.map((axis) =>
    el("div", {}, el("dt", {}, spaced(axis.name)), el("dd", {}, measured(axis.values[at], axis),
      base !== null && el("span", { class: "quiet" }, ` ${relative(axis.values[at], axis.values[base])}`)))));
  const caution = (at) => data.warnings[at] > 0 && el("p", { class: "caution" }, `⚠ ${data.warningTexts[data.warnings[at]]}`);

  function showMarked() {
    const at = front.picked;
    refill(picked, at !== null && at !== front.recommended &&
      panel(`◆ Picked: design ${at + 1}`, objectives(at, front.recommended), caution(at), actions(at, "picked"),
        button("Unpick", () => front.set("marks", { picked: null }), { class: "link" })));
    if (!advice) return;
    if (advice.row === null) return refill(recommendation, panel("No recommendation", sentences(advice.reasons)));
    const stability = el("div", { class: "stability" }, advice.trials?.map(({ outcome, share, text }) =>
      el("label", {}, el("span", {}, outcome), el("meter", { value: share }), el("span", { class: "n" }, text))),
      advice.trials?.[1].share < advice.trials?.[0].share / 4 && quiet("Where designs lie close together, a neighbour often wins by a hair."));
    const inWords = el("details", { open: state.showsWords ?? !advice.trials },
      el("summary", { onclick: () => run.keep({ showsWords: !inWords.open }) }, "In words"), sentences(advice.stability));
    refill(recommendation, panel(`★ Recommended: design ${advice.row + 1}`, objectives(advice.row, null), actions(advice.row, "recommended"),
      el("div", { class: "reasons" }, sentences(advice.reasons), caution(advice.row),
        data.predicted.length > 0 && el("p", { class: "caution" }, `The front rests on predictions of ${data.predicted.join(" and ")}.`),
        advice.stability.length > 0 && [el("h3", {}, "Stability, as the weights vary"), stability, inWords])));
  }

  const advise = coalesced((isOvertaken) => report.during(async () => {
    recommendation.ariaBusy = "true";
    advice = await run.advise(front);
    if (page.signal.aborted) return;
    if (advice.row !== front.recommended && front.picked === front.recommended) front.picked = null;
    front.set("marks", { recommended: advice.row });
    if (!isOvertaken()) recommendation.ariaBusy = null;
  }));

  front.on((what) => {
    const { across, up, colour } = front, current = front.picked === null ? null : designAt(front.picked);
    run.keep({ ranges: Object.fromEntries(front.ranges), axes: { across: across.name, up: up.name, colour: colour.name } });
    if (front.picked !== (state.current?.row ?? null)) run.keep({ current });
    what === "ranges" ? advise() : showMarked();
  });

  const dots = el("div", { id: "scatter", role: "application", "aria-label": "Scatter plot. The arrow keys pick a design, and Enter opens it." });
  const lines = el("div", { id: "parallel", role: "img", "aria-label": "Parallel coordinates. The ranges and the table give the same by keyboard." });
  const zoom = tick("Zoom", false, (isZoomed) => front.set("axes", { isZoomed }), { "aria-label": "Zoom to the ranges" });
  zoom.title = "Show only what lies within the ranges";
  const sample = el("span");
  const noteSample = () => put(sample, front.rows.length > MOST_LINES && ` An even sample of ${MOST_LINES} of the ${figure(front.rows.length)} is drawn.`);
  front.on(noteSample);
  noteSample();
  scatter(dots, front, { height: 320, describe: (at) => `Design ${at + 1}`, onOpen: (at) => (location.hash = run.link("design", at + 1)) });
  parallel(lines, front, { height: 270 });
  await advise();
  return el("div", { class: "explore" },
    el("aside", { class: "wishes" }, wishesPanel(run, front, advise), rangesPanel(front)),
    el("div", { class: "plots" },
      panel("", el("div", { class: "controls" }, axisChoices(front), zoom), dots, legend(front)),
      panel("", lines, quiet("Each line is a design. ", inCommon(front), sample))),
    el("aside", { class: "advice" }, report, picked, recommendation),
    el("div", { class: "listing-of-designs" }, panel("", designsTable(run, front, compare))));
}
