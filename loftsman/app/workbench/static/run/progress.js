// A run that is under way, or that ended before its result.
import { openBrief } from "../brief/draft.js";
import { el, put } from "../plots/dom.js";
import { Front } from "../plots/front.js";
import { legend } from "../plots/legend.js";
import { figure, measured, spaced } from "../plots/numbers.js";
import { scatter } from "../plots/scatter.js";
import { ask, path } from "../server.js";
import { button, counted, link, notice, panel, primary, quiet, row } from "../widgets.js";

const STAGES = {
  starting: "Starting",
  solving: "Working",
  searching: "Searching",
  explaining: "Refining the result, and working out what each rule costs",
};

export function progressView(page, entry) {
  const address = path`/runs/${entry.name}`, report = notice();
  const act = (action) => () => report.during(() => ask(`${address}/${action}`, {}).then(page.reload));
  const body = entry.state === "running" ? underWay(page, entry, address, report, act("cancel")) : ended(entry, address, report, act("resume"));
  return el("div", { class: "narrow" }, body);
}

function ended(entry, address, report, resume) {
  const change = () => report.during(async () => openBrief(await ask(`${address}/brief`)));
  return panel(entry.state === "stopped" ? "The run was stopped" : entry.state === "failed" ? "The run failed" : "The run cannot be read",
    entry.failure ? el("p", { class: "alert", role: "alert" }, entry.failure) : el("p", {}, "What it had evaluated is kept, and it can go on from there."),
    entry.own
      ? row(primary(entry.failure ? "Try again" : "Resume", resume), button("Change the brief", change))
      : entry.state === "stopped" && quiet("It came from the command line, where it may still be running. Go on there with --resume."),
    report, link("#/", "Back to the studies and runs"));
}

function underWay(page, entry, address, report, cancel) {
  const [stage, counts, plot] = [el("p", { role: "status" }), quiet(), el("div")];
  const bar = el("progress", { "aria-label": "Evaluations" });
  let drawn = "";

  function show(news) {
    if (stage.textContent !== `${STAGES[news.stage]}…`) put(stage, `${STAGES[news.stage]}…`);
    news.stage === "searching" ? (bar.value = news.evaluations / news.budget) : bar.removeAttribute("value");
    put(counts, `${Math.round(news.seconds)} s. `, news.budget > 0 && `${figure(news.evaluations)} of ${counted(news.budget, "evaluation")}. `,
      news.budget > 0 && (news.designs ? `${counted(news.designs, "design")} on the front so far.` : "No design meets every rule yet."));
    if (!news.designs || drawn === (drawn = JSON.stringify(news.columns))) return;
    const [first, second] = news.columns;
    if (!second) return put(plot, el("p", {}, `The best ${spaced(first.name)} so far is ${measured(first.values[0], first)}.`));
    const place = el("div", { role: "img", "aria-label": "The front so far" });
    const front = new Front(news.columns);
    put(plot, place, news.columns.length > 2 && legend(front, { marks: false }));
    scatter(place, front, { height: 400, isStill: true });
  }

  async function follow() {
    if (page.signal.aborted) return;
    await report.during(async () => {
      const now = await ask(address);
      now.state === "running" ? show(now.news) : page.reload();
    });
    setTimeout(follow, 400);
  }

  show(entry.news);
  setTimeout(follow, 400);
  return panel("The run is under way", stage, bar, counts, plot,
    row(button("Cancel", cancel), el("span", { class: "quiet" }, "It goes on if you leave this page.")), report);
}
