// Recording the decision, and taking the results away.
import { el, put } from "../plots/dom.js";
import { measured, spaced } from "../plots/numbers.js";
import { download, recall, remember } from "../server.js";
import { badge, button, labelled, moment, notice, panel, primary, quiet, row, textBox } from "../widgets.js";
import { verdictOf } from "./design.js";
import { designAt, keptOf, sameDesign } from "./state.js";
import { basisOf } from "./wishes.js";

// The design that comes first is offered first, unless the user came here from another.
async function candidates(run, isFromDesign, onChoose) {
  const isFirst = (design) => run.advice.row !== null && sameDesign(design, run.first);
  const all = [isFromDesign ? run.current : run.first, run.first, run.current, ...run.state.compared, designAt(run.data.recommended)];
  const names = all.filter((design, at) => all.findIndex((other) => sameDesign(design, other)) === at);
  const designs = await Promise.all(names.map((design) => run.ask("/design", design)));
  onChoose(names[0]);
  return el("fieldset", { class: "candidates" }, el("legend", {}, "The design"), designs.map((design, at) =>
    el("label", {}, el("input", { type: "radio", name: "design", checked: !at, onchange: () => onChoose(names[at]) }),
      el("span", {}, el("strong", {}, design.label), " ", design.isRecommended && badge("the run's recommendation"), " ",
        isFirst(names[at]) && badge("★ first under Explore"), " ", verdictOf(design),
        el("div", { class: "quiet" }, [
          ...Object.entries(names[at].changes).map(([name, text]) => `${spaced(name)} changed to ${text}`),
          ...design.quantities.filter((one) => one.sense).map((one) => `${spaced(one.name)} ${measured(one.value, one)}`),
        ].join(" · "))))));
}

export async function decideView(page, run, origin) {
  const front = run.isSearch && (await run.load());
  const [report, exported, history] = [notice(), notice(), el("div", { id: "decisions" })];
  let design = null, seen = 0;
  if (front) await run.advise(front);
  const choice = front ? await candidates(run, origin === "this", (chosen) => (design = chosen)) : el("p", {}, `${run.outcome}.`);
  const by = textBox(recall("by", ""), (text) => remember("by", text), { maxlength: 200 });
  const comment = el("textarea", { rows: 4, maxlength: 20000, oninput: () => run.keep({ comment: comment.value }) }, run.state.comment);

  const list = (decisions) => put(history, (seen = decisions.length) > 0 && panel("Recorded", decisions.toReversed().map((one, at) =>
    el("div", { class: "decision" }, row(el("strong", {}, one.label ?? "The result"), badge(at ? "superseded" : "stands", at ? "" : "good"),
      one.broken?.length > 0 && badge("breaks rules", "broken"), el("span", { class: "quiet" }, [moment(one.time), one.by].filter(Boolean).join(", "))),
      el("p", { class: "comment" }, one.comment), one.basis && quiet(one.basis)))));
  const record = () => report.during(async () => {
    const basis = front && sameDesign(design, designAt(run.advice.row)) ? basisOf(run, front) : "";
    try {
      await run.ask("/decisions", { design, by: by.value, comment: comment.value, basis, seen });
    } finally {
      list(await run.ask("/decisions"));
    }
    run.keep({ comment: (comment.value = "") });
    return "Recorded. It now heads the report.";
  });
  const exporter = (label, what, meaning, body = {}) => el("div", { class: "export" },
    button(label, () => exported.during(() => download(`${run.address}/export/${what}`, body))), el("span", { class: "quiet" }, meaning));

  list(await run.ask("/decisions"));
  return el("div", { class: "halves" },
    el("div", {}, panel("Record the decision", choice, el("div", { class: "stacked" }, labelled("Why", comment), labelled("Decided by", by)),
      row(primary("Record the decision", record)), report), history),
    el("div", {}, panel("Export",
      exporter("Report", "report", "One HTML file that opens anywhere, headed by the decision. Print it for a PDF."),
      exporter("Excel table", "table", front ? "Every design of the front, with the decided one marked." : "The result, row by row."),
      front.ranges?.size > 0 && exporter("Excel table of the ranges", "table", `The ${front.rows.length} designs within your ranges.`, { kept: keptOf(front) }),
      front && exporter("Study file", "study", "Repeats this run, here or with loftsman run. Any tables come with it, in a zip."), exported),
      panel("Go on", el("div", { class: "export" }, button("Change the brief", () => exported.during(() => run.changeBrief())),
        el("span", { class: "quiet" }, "Opens this run's brief, for a new run. This one stays.")))));
}
