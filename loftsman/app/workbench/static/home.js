// The first view: the studies to start from, and the runs so far.
import { openBrief } from "./brief/draft.js";
import { el, put } from "./plots/dom.js";
import { ask, path } from "./server.js";
import { badge, button, counted, link, moment, notice, panel, quiet, refill, row, table, uploadButton } from "./widgets.js";

const KINDS = { running: "binds", failed: "broken", damaged: "broken" };

export async function homeView(page) {
  page.name("");
  const [{ studies, planners }, folder] = await Promise.all([ask("/studies"), ask("/folder")]);
  const [report, runsReport, list] = [notice(), notice(), el("div")];
  let chosen = [], shown = "";
  const compare = button("Compare the two ticked runs", () => (location.hash = path`#/runs/${chosen[0]}/${chosen[1]}`), { disabled: true });

  function line(run) {
    const onchange = ({ target }) => {
      chosen = target.checked ? [...chosen, run.name] : chosen.filter((name) => name !== run.name);
      compare.disabled = chosen.length !== 2;
    };
    return [
      run.isSearch && el("input", { type: "checkbox", checked: chosen.includes(run.name), "aria-label": `Compare ${run.name}`, "data-key": run.name, onchange }),
      [link(path`#/run/${run.name}`, run.title), el("div", { class: "quiet" }, `runs/${run.name}`)],
      el("td", { class: "when" }, moment(run.started)),
      [
        run.state !== "done" && [badge(run.state, KINDS[run.state]), " "],
        run.decisions > 0 && [badge("decided", "good"), " "],
        run.outcome || run.failure,
        run.designs > 1 && el("div", { class: "quiet" }, `${counted(run.designs, "design")} on the front`),
      ],
    ];
  }

  async function refresh() {
    const runs = (await ask("/runs")).sort((a, b) => new Date(b.started) - new Date(a.started));
    if (runs.some((run) => run.state === "running")) setTimeout(() => page.signal.aborted || runsReport.during(refresh), 1500);
    if (shown === (shown = JSON.stringify(runs))) return;
    if (!runs.length) return put(list, el("p", {}, "No runs yet. Pick a study: each starts from an example that runs as it is."));
    refill(list, table([el("th", { "aria-label": "Compare" }), "Run", "Started", "Result"], runs.map(line)),
      runs.filter((run) => run.isSearch).length > 1 && row(compare));
  }

  await runsReport.during(refresh);
  const offered = (summaries) => el("ul", { class: "studies" }, Object.entries(summaries).map(([name, summary]) =>
    el("li", {}, el("a", { href: path`#/brief/${name}` }, el("strong", {}, name), el("span", {}, summary)))));
  const opener = uploadButton("Open a study file…", "study", ".toml,.zip", report, ({ brief }) => openBrief(brief));
  return el("div", { class: "home" },
    el("div", {}, panel("Plan from your own records", offered(planners)), panel("Start a study", offered(studies), row(opener), report)),
    panel("Runs", list, runsReport, quiet(`Everything is kept in ${folder.path}`)));
}
