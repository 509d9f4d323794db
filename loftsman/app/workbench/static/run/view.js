// A run: its progress while it is under way, and afterwards the views of its result.
import { el } from "../plots/dom.js";
import { ask, path } from "../server.js";
import { teachView } from "../teach/view.js";
import { compareView } from "./compare.js";
import { decideView } from "./decide.js";
import { designView } from "./design.js";
import { exploreView } from "./explore.js";
import { progressView } from "./progress.js";
import { Run } from "./state.js";

const reportView = (page, run) => el("iframe", { class: "report", title: "Report", src: `/_${run.address}/files/report.html` });

const TABS = {
  explore: ["Explore", exploreView, (run) => run.designs > 1],
  design: ["Design", designView, (run) => run.isSearch],
  compare: ["Compare", compareView, (run) => run.isSearch],
  teach: ["Teach", teachView, (run) => run.isSearch && run.met],
  report: ["Report", reportView, () => true],
  decide: ["Decide and export", decideView, () => true],
};

export async function runView(page, name, tab, ...parts) {
  const entry = await ask(path`/runs/${name}`);
  if (entry.state !== "done") {
    page.name(entry.title);
    return progressView(page, entry);
  }
  const offered = Object.keys(TABS).filter((key) => TABS[key][2](entry)), run = new Run(entry);
  const current = offered.includes(tab) ? tab : entry.met ? offered[0] : "report";
  page.name(entry.title, offered.map((key) => el("a", { href: run.link(key), "aria-current": key === current && "page" }, TABS[key][0])));
  return TABS[current][1](page, run, ...parts);
}
