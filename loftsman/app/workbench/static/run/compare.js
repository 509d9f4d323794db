// Designs side by side. Differences are from the first.
import { el, put } from "../plots/dom.js";
import { figure, relative, titled } from "../plots/numbers.js";
import { badge, button, counted, heading, link, notice, panel, quiet, row, sentences, table, tick } from "../widgets.js";
import { rendered, trend, verdictOf } from "./design.js";
import { MOST_COMPARED } from "./state.js";

const named = (list, name) => list.find((one) => one.name === name);
const namesIn = (lists) => [...new Set(lists.flat().map(({ name }) => name))];

const warnings = (design) => design.warnings.length > 0 &&
  el("details", { class: "caution" }, el("summary", {}, `⚠ ${counted(design.warnings.length, "warning")}`), sentences(design.warnings));

// The designs may come from different studies, so any of them may lack a quantity or a rule.
export function sideBySide(designs, heads) {
  const place = el("div", { class: "side-by-side" });

  function quantityLine(name) {
    const all = designs.map((design) => named(design.quantities, name)), first = all.find(Boolean);
    const cells = all.map((one) => one
      ? [figure(one.value), one.unit !== first.unit ? ` ${one.unit}`
        : one !== first && figure(one.value) !== figure(first.value) && el("span", { class: `delta ${trend(one, one.value, first.value)}` }, relative(one.value, first.value))]
      : "–");
    return { cells: [el("td", { title: first.meaning }, titled(first)), ...cells], texts: all.map((one) => one && figure(one.value) + one.unit) };
  }

  function ruleLine(name) {
    const all = designs.map((design) => named(design.rules, name));
    const cells = all.map((one) => (one ? [one.margin, el("span", { class: "delta" }, badge(one.state, one.state))] : "–"));
    return { cells: [titled(all.find(Boolean)), ...cells], texts: all.map((one) => one && one.margin + one.state) };
  }

  function fill(showsAll) {
    const variables = namesIn(designs.map((design) => design.variables));
    const quantities = (test) => namesIn(designs.map((design) => design.quantities.filter(test)));
    const objectives = quantities((one) => one.sense), isOther = (name) => !objectives.includes(name) && !variables.includes(name);
    const groups = {
      Objectives: objectives.map(quantityLine),
      Variables: variables.filter((name) => !objectives.includes(name)).map(quantityLine),
      Results: quantities((one) => showsAll || one.headline).filter(isOther).map(quantityLine),
      "Margins of the rules": namesIn(designs.map((design) => design.rules)).map(ruleLine),
    };
    const lines = Object.entries(groups).flatMap(([title, found]) => {
      const shown = found.filter(({ texts }) => showsAll || title === "Objectives" || designs.length === 1 || new Set(texts).size > 1);
      return shown.length ? [heading(title, designs.length + 1), ...shown.map(({ cells }) => cells)] : [];
    });
    const drawings = designs.map((design) => rendered(design.parts.drawing).querySelector("svg"));
    put(place, table(["", ...heads], [
      ["", ...designs.map((design) => el("td", { class: "verdict" }, verdictOf(design), warnings(design)))],
      ...lines,
      ...(drawings.some(Boolean) ? [heading("Drawings, each to its own scale", designs.length + 1), ["", ...drawings]] : []),
    ], (at) => at > 0));
  }

  fill(false);
  return [row(tick("Show every quantity, and those that are the same", false, fill)), place];
}

export async function compareView(page, run) {
  await run.advise(await run.load());
  const { compared } = run.state, report = notice();
  const designs = await Promise.all(compared.map((design) => run.ask("/design", design)));
  const toggle = (design) => page.reload(run.toggleCompared(design));
  const open = (design) => () => {
    run.keep({ current: design, edits: { ...run.state.edits, [design.row]: design } });
    location.hash = run.link("design", design.row + 1);
  };
  const heads = designs.map((design, at) => [
    button(design.label + (design.isRecommended ? " ★" : ""), open(compared[at]), { class: "link title" }), " ",
    button("✕", () => toggle(compared[at]), { class: "link", "aria-label": `Take out ${design.label}` }),
  ]);
  const recommended = run.first;
  const canAdd = compared.length < MOST_COMPARED && !run.isCompared(recommended);
  return el("div", { class: "medium" }, panel("Designs side by side",
    compared.length < 2 && el("p", {}, `Tick “Compare” on up to ${MOST_COMPARED} designs: on the front, or on a design that you have changed.`),
    canAdd && row(button(`Add the ${run.met ? "recommended" : "nearest"} design`, () => toggle(recommended))),
    designs.length > 0 && sideBySide(designs, heads), report,
    quiet("To compare two runs, tick both in ", link("#/", "the list of runs"), ".")));
}
