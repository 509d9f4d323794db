// A rule base as text, beside its membership curves and the rules that fire for the design in hand.
import { el, put } from "../plots/dom.js";
import { coalesced, delayed, recall, remember } from "../server.js";
import { button, labelled, notice, panel, primary, quiet, row, select, table, uploadButton } from "../widgets.js";
import { curves } from "./curves.js";

export async function rulesPart(lesson) {
  const { run, page } = lesson, bases = await lesson.ask("/rules"), at = run.current.row;
  // Unsaved text outlasts a change of view, together with the revision that it was based on.
  const key = `rules ${run.key} ${lesson.name}`, drafts = recall(key, {});
  const known = (name) => bases.find((base) => base.name === name);
  const name = known(run.state.ruleBase) || drafts[run.state.ruleBase] ? run.state.ruleBase : bases[0].name;
  const { text, syntax, revision } = drafts[name] ?? known(name), draft = { name, text, syntax, revision };
  const [drawn, fired, builder, notes] = [el("div", { class: "curves" }), el("div", { id: "fired" }), el("div"), el("div")];
  const [fault, report, numbers] = [notice(), notice(), el("pre", { "aria-hidden": true })];
  const editor = el("textarea", { spellcheck: "false", wrap: "off", "aria-label": "The rule base" }, text);
  const number = () => put(numbers, editor.value.split("\n").map((_, line) => line + 1).join("\n"), "\n\n");
  editor.onscroll = () => (numbers.scrollTop = editor.scrollTop);
  let variables = [];

  // Keeps the curves of what is being edited in view.
  function follow() {
    const line = editor.value.slice(0, editor.selectionStart).split("\n").length;
    const figure = drawn.children[variables.findLastIndex((variable) => variable.line <= line)];
    if (figure) drawn.scrollTop = figure.offsetTop - (drawn.clientHeight - figure.clientHeight) / 2;
  }

  function goTo(line) {
    const lines = editor.value.split("\n"), start = lines.slice(0, line - 1).join("\n").length + (line > 1);
    editor.focus();
    editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    editor.scrollTop = (line - 5) * parseFloat(getComputedStyle(editor).lineHeight);
  }

  const attempt = coalesced((isOvertaken) => fault.during(async () => {
    drawn.inert = fired.inert = true;
    const found = await lesson.ask("/rules/try", { ...draft, row: at });
    if (isOvertaken()) return;
    drawn.inert = fired.inert = false;
    put(drawn, (variables = found.variables).map(curves));
    put(notes, found.notes.map((note) => el("p", { class: "caution" }, note)));
    const strongest = found.rules.toSorted((a, b) => b.strength - a.strength).slice(0, 200);
    put(fired, table(["Line", "Rule", "Strength"], strongest.map((rule) => [
      button(rule.line, () => goTo(rule.line), { class: "link", "aria-label": `Go to line ${rule.line}` }),
      el("span", { class: rule.strength ? "" : "quiet" }, rule.text), [el("meter", { value: rule.strength }), ` ${rule.strength.toFixed(2)}`],
    ]), (column) => column === 2));
    if (syntax === "rules" && !builder.contains(document.activeElement)) put(builder, ruleBuilder(found.variables, append));
  }));
  const attemptSoon = delayed(attempt);

  function edited() {
    draft.text = editor.value;
    remember(key, Object.assign(drafts, { [name]: draft }));
    report.say("Not saved yet.");
    number();
    attemptSoon();
  }

  function append(rule) {
    editor.value = `${editor.value.trimEnd()}\n${rule}\n`;
    editor.scrollTop = editor.scrollHeight;
    edited();
  }

  const forget = () => delete drafts[name] && remember(key, drafts);
  const save = () => report.during(async () => {
    Object.assign(draft, await lesson.ask("/rules", draft));
    forget();
    lesson.saved();
    return `Saved to ${lesson.name}.`;
  });
  const open = (chosen) => page.reload(run.keep({ ruleBase: chosen }));
  const take = (file) => {
    remember(key, { ...drafts, [file.name]: { ...file, revision: known(file.name)?.revision ?? "" } });
    open(file.name);
  };

  editor.oninput = edited;
  editor.onclick = editor.onkeyup = follow;
  number();
  if (drafts[name]) report.say("Not saved yet.");
  await attempt();
  const names = [...new Set([...bases.map((base) => base.name), ...Object.keys(drafts)])];
  return [
    el("div", { class: "halves rules-editor" },
      panel("Edit fuzzy rules",
        row(labelled("Rule base", select(names.map((one) => [one, `${one} (${known(one)?.origin ?? "from a file"})`]), name, open)),
          uploadButton("Open a file…", "rules", ".rules,.fis,.fcl,.txt", report, take)),
        el("div", { class: "source" }, numbers, editor), fault, builder,
        row(primary("Save to the portrait", save), button("Load the saved version", () => page.reload(forget()))), report,
        quiet("Shapes: triangle a b c, trapezoid a b c d, rising a b, falling a b, gaussian centre width. Conditions take and, or, not and brackets.")),
      panel(`Curves, at design ${at + 1}`, notes, drawn)),
    panel(`The rules, at design ${at + 1}`, fired),
  ];
}

function ruleBuilder(variables, onAdd) {
  const clauses = (isOutput) => variables.filter((one) => one.isOutput === isOutput).flatMap((one) =>
    [...new Set([...(one.choices ?? []), ...one.terms.map((term) => term.name)])].map((term) => `${one.name} is ${term}`));
  const list = (options, label) => select(options, "", () => {}, { "aria-label": label });
  const [first, second, then] = [list(clauses(false), "If"), list([["", "…"], ...clauses(false)], "And"), list(clauses(true), "Then")];
  return el("div", { class: "row builder" }, "if", first, "and", second, "then", then,
    button("Add this rule", () => onAdd(`if ${[first.value, second.value].filter(Boolean).join(" and ")} then ${then.value}`)));
}
