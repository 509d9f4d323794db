// One design: its drawing, rules and grades. A changed value is checked again by the model.
import { field } from "../brief/fields.js";
import { drawCharts } from "../plots/charts.js";
import { el, put } from "../plots/dom.js";
import { figure, measured, relative, spaced, unitOf } from "../plots/numbers.js";
import { coalesced, delayed, download, path } from "../server.js";
import { badge, button, counted, link, notice, panel, quiet, row, select, tabbed, textBox, tick } from "../widgets.js";
import { designAt, sameDesign } from "./state.js";

let plotly = null;

// The server's templates have escaped every name in this markup.
export function rendered(markup) {
  const node = el("div", { class: "rendered" });
  node.innerHTML = markup.trim();
  if (node.querySelector("[data-figure]")) {
    plotly ??= new Promise((onload) => document.head.append(el("script", { src: "/_/static/plotly.js", onload })));
    plotly.then(() => requestAnimationFrame(() => drawCharts(node)));
  }
  return node;
}

export function verdictOf(design) {
  const { broken, rules, switchedOff } = design;
  return [
    broken.length ? badge(`✗ breaks ${counted(broken.length, "rule")}`, "broken")
      : rules.length > 0 && badge(switchedOff.length ? "✓ meets the rules in force" : "✓ meets every rule", "good"),
    switchedOff.length > 0 && [" ", el("span", { class: "caution" }, `Switched off or replaced: ${switchedOff.join(", ")}`)],
  ];
}

export function trend({ sense }, value, base) {
  if (!sense || value === base) return "quiet";
  return value > base === (sense === "maximised") ? "quiet better" : "quiet worse";
}

export async function designView(page, run, number) {
  const front = await run.load();
  if (number === undefined && !run.state.current) await run.advise(front);
  const at = number === undefined ? run.current.row : Number(number) - 1;
  const name = structuredClone(run.state.edits[at] ?? designAt(Number.isInteger(at) ? at : -1));
  const original = await run.ask("/design", designAt(name.row));
  const keep = (design) => page.signal.aborted || run.keep({ current: design, edits: { ...run.state.edits, [at]: design } });
  const [result, report, editor] = [el("div", { id: "design" }), notice(), el("div", { class: "editor" })];
  const boxes = new Map();

  function show(design) {
    const checked = structuredClone(name), isChanged = Object.keys(name.changes).length > 0;
    const difference = (one) => isChanged && figure(one.value) !== figure(one.was) &&
      el("div", { class: trend(one, one.value, one.was) }, `was ${figure(one.was)} `, relative(one.value, one.was) && `(${relative(one.value, one.was)})`);
    const listed = (quantities) => el("dl", { class: "quantities" }, quantities.map((one) =>
      el("div", {}, el("dt", {}, spaced(one.name), one.meaning.toLowerCase() !== spaced(one.name) && el("span", { class: "quiet" }, one.meaning)),
        el("dd", {}, measured(one.value, one), difference(one), one.mark && el("div", { class: "quiet" }, one.mark)))));
    const outputs = design.quantities.filter((one) => !one.sense && !boxes.has(one.name));
    const comparing = tick("Compare", run.isCompared(checked), () => {
      report.say(run.toggleCompared(checked), "error");
      comparing.control.checked = run.isCompared(checked);
    });
    const others = outputs.filter((one) => !one.headline), has = (part) => design.parts[part].trim();
    const parts = Object.entries({
      Overview: () => [rendered(design.parts.drawing), listed(outputs.filter((one) => one.headline))],
      Rules: has("rules") && (() => rulesOf(design, checked)),
      Grades: has("grades") && (() => rendered(design.parts.grades)),
      "In detail": has("exhibits") && (() => rendered(design.parts.exhibits)),
      "Further outputs": others.length > 0 && (() => listed(others)),
    }).filter(([, make]) => make);
    put(result,
      panel("", row(el("h1", {}, design.label), design.isRecommended && badge("★ the run's recommendation"), verdictOf(design),
        el("span", { class: "spacer" }), comparing, link(run.link("decide", "this"), "Decide on it…", "button")),
        design.broken.length > 0 && el("ul", { class: "alert" }, design.broken.map((line) => el("li", {}, line))),
        design.warnings.map((line) => el("p", { class: "caution" }, `⚠ ${line}`)),
        el("div", { class: "cards" }, design.quantities.filter((one) => one.sense).map((one) =>
          el("div", { class: "card", title: one.meaning }, el("div", { class: "name" }, spaced(one.name), " ", el("span", { class: "quiet" }, one.sense)),
            el("div", { class: "value" }, figure(one.value), " ", el("small", {}, one.unit)), difference(one), el("div", { class: "quiet" }, one.mark))))),
      panel("", tabbed(new Map(parts), run.state.part, (part) => run.keep({ part }))));
    const solved = design.quantities.find((one) => one.name === design.solved?.name && !(one.name in name.changes));
    if (solved) {
      const box = boxes.get(solved.name);
      box.placeholder = plain(solved.value);
      if (box.value.trim()) box.value = box.placeholder;
    }
    result.onclick = ({ target }) => target.dataset.file &&
      report.during(() => download(run.address + path`/design/file?file=${target.dataset.file}`, checked));
  }

  // What the rules cost takes a search of its own, so it is asked for once, and only when it is looked at.
  function rulesOf(design, checked) {
    const rules = el("div", {}, rendered(design.parts.rules)), pending = rules.querySelector("[data-costs]");
    if (pending) {
      design.withCosts ??= run.ask("/design?costs=true", checked);
      design.withCosts.then((found) => put(rules, rendered(found.parts.rules)), (error) => put(pending, error.message));
    }
    return rules;
  }

  // While a value cannot be used, the figures of the last good one are dimmed, lest they pass for its own.
  const check = coalesced((isOvertaken) => report.during(async () => {
    let errors = {};
    try {
      const design = sameDesign(name, designAt(name.row)) ? original : await run.ask("/design", name);
      if (isOvertaken()) return;
      keep(structuredClone(name));
      show(design);
      result.inert = false;
    } catch (error) {
      errors = error.fields ?? {};
      if (!Object.keys(errors).length) throw error;
    } finally {
      for (const [variable, box] of boxes) {
        const node = box.closest(".field");
        put(node.querySelector(".fault"), errors[variable]);
        box.setAttribute("aria-invalid", variable in errors);
        node.classList.toggle("changed", variable in name.changes);
      }
    }
  }));
  const checkSoon = delayed(check);

  const plain = (value) => String(typeof value === "number" ? Number(value.toPrecision(6)) : value);
  function control(variable) {
    const was = plain(original.quantities.find((one) => one.name === variable.name).value), typed = name.changes[variable.name] ?? was;
    const set = (text) => {
      const isPinned = variable.name === original.solved?.name; // or it would follow, whatever was typed
      text.trim() && (text !== was || isPinned) ? (name.changes[variable.name] = text) : delete name.changes[variable.name];
      result.inert = true;
      checkSoon();
    };
    const attributes = { disabled: Boolean(original.noModel) };
    const box = variable.choices && !variable.anySize
      ? select([...new Set([...variable.choices, was])], typed, set, attributes)
      : textBox(typed, set, { ...attributes, class: "n", placeholder: was });
    boxes.set(variable.name, box);
    const node = field(variable.name, spaced(variable.name), box, "", { unit: unitOf(variable) });
    node.title = variable.meaning;
    return node;
  }

  put(editor, original.variables.map(control));
  const solving = original.solved && !original.noModel &&
    tick(`Let ${spaced(original.solved.name)} follow, so that ${original.solved.purpose}`, name.solve, (isTicked) => check((name.solve = isTicked)));
  const reset = () => page.reload(keep(designAt(name.row)));
  await check();
  return el("div", { class: "with-aside first" },
    el("aside", {}, panel("Variables", quiet(original.noModel || "Change a value, and the design is checked again."), editor, solving,
      !original.noModel && row(button("Undo all changes", reset)), report)),
    result);
}
