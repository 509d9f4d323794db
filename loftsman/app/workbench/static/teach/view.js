// Teaching a portrait: the file that holds one designer's preferences, grades and rules.
import { el, put } from "../plots/dom.js";
import { ask, download, path } from "../server.js";
import { button, labelled, notice, panel, quiet, row, select, textBox } from "../widgets.js";
import { gradesPart } from "./grades.js";
import { pairsPart } from "./pairs.js";
import { prototypesPart } from "./prototypes.js";
import { rulesPart } from "./rules.js";

const PARTS = {
  pairs: ["Which is better?", pairsPart],
  grades: ["Grade designs", gradesPart],
  prototypes: ["Look up prototypes", prototypesPart],
  rules: ["Edit fuzzy rules", rulesPart],
};

export async function teachView(page, run, wanted) {
  const [front, folder] = await Promise.all([run.load(), ask("/folder")]);
  const name = run.state.portrait ?? (folder.portraits.includes(run.portrait) ? run.portrait : "portrait.toml"), address = path`/teach/${name}`;
  if (!run.state.current) await run.advise(front);
  const part = Object.hasOwn(PARTS, wanted ?? "") ? wanted : front.count > 1 ? "pairs" : "rules";
  const [contents, report] = [el("div", { id: "portrait" }), notice()];
  const choose = (chosen) => report.during(async () => {
    await run.ask(path`/teach/${chosen}/contents`);
    run.keep({ portrait: chosen });
    page.reload();
  });

  // Each part calls `saved` after it has changed the portrait.
  const saved = () => report.during(async () => {
    const lines = await run.ask(`${address}/contents`);
    put(contents, lines.length ? [el("ul", {}, lines.map((line) => el("li", {}, line))),
      row(button("Run again with it", () => report.during(() => run.changeBrief({ portrait: name }))),
        button("Download", () => report.during(() => download(`${run.address}${address}/file`))))] : quiet("It holds nothing yet."));
  });
  const lesson = { page, run, front, folder, name, saved, ask: (more, body) => run.ask(address + more, body) };
  const failed = (error) => panel(PARTS[part][0], el("p", { class: "alert" }, error.message));
  const [body] = await Promise.all([PARTS[part][1](lesson).catch(failed), saved()]);
  const fresh = textBox("", () => {}, { placeholder: "a name", "aria-label": "Name of a new portrait" });
  return el("div", { class: "with-aside first" },
    el("aside", {},
      el("nav", { class: "panel parts", "aria-label": "Ways to teach" }, Object.entries(PARTS).map(([key, [label]]) =>
        el("a", { href: run.link("teach", key), "aria-current": key === part && "page" }, label))),
      panel("Portrait", quiet("What you teach is saved in this file. A run that names it grades and chooses as you would."),
        labelled("File", select([...new Set([name, ...folder.portraits])], name, choose)), contents,
        el("div", { class: "picker" }, fresh, button("Start another", () => choose(`${fresh.value.trim().replace(/\.toml$/, "")}.toml`))), report)),
    el("div", {}, body));
}
