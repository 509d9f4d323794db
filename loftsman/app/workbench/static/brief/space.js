// The part of a brief that depends on its parameters: objectives, variables, rules and the search.
import { el } from "../plots/dom.js";
import { spaced, titled, unitOf } from "../plots/numbers.js";
import { button, quiet, row, select, textBox, tick } from "../widgets.js";
import { choices, field } from "./fields.js";

const SEARCH = {
  solver: "The method of search",
  evaluations: "How many designs may be evaluated. More give a finer front, and take longer",
  seed: "The same seed repeats the same run",
};
const MOST_TICKS = 24;

export const section = (title, isOpen, ...children) =>
  el("details", { class: "panel", open: isOpen, "data-section": title }, el("summary", {}, el("h2", {}, title)), children);

// `rebuild` lays these sections out again, after a row has been added or removed.
export function spaceSections(space, draft, solvers, rebuild) {
  const has = (part) => Object.keys(draft.brief[part]).length > 0;
  return [
    section("Objectives", true, objectives(space, draft, rebuild)),
    section("Variables", has("variables"), quiet("What the search may change. The same value at both ends fixes one."),
      space.variables.map((variable) => variableField(variable, draft))),
    section("Rules and your own limits", has("rules") || has("constraints"),
      space.rules.map((rule) => ruleField(rule, draft)), limits(space, draft, rebuild)),
    section("Search", has("search"),
      Object.entries(space.search).filter(([name]) => SEARCH[name]).map(([name, usual]) => {
        const key = `search.${name}`, value = draft.get(key) ?? String(usual);
        const set = (text) => draft.set(key, text.trim() && text !== String(usual) ? text : undefined);
        return field(key, name, name === "solver" ? select(solvers, value, set) : textBox(value, set, { placeholder: usual }), SEARCH[name]);
      })),
    has("uncertain") && section("Uncertain parameters", true, Object.entries(draft.brief.uncertain).map(([name, ends]) =>
      field(`uncertain.${name}`, spaced(name), span(name, ends, ends, (typed) => draft.set(`uncertain.${name}`, typed)),
        button("Take it as certain", () => rebuild(draft.set(`uncertain.${name}`, undefined)), { class: "link" })))),
  ];
}

function objectives(space, draft, rebuild) {
  const isOwn = draft.brief.minimize || draft.brief.maximize;
  const senses = new Map(["minimize", "maximize"].flatMap((sense) => ((isOwn ? draft.brief : space)[sense] ?? []).map((name) => [name, sense])));
  const set = (name, sense) => {
    sense ? senses.set(name, sense) : senses.delete(name);
    for (const part of ["minimize", "maximize"]) draft.set(part, [...senses.keys()].filter((one) => senses.get(one) === part));
    rebuild();
  };
  const quantity = (name) => space.quantities.find((one) => one.name === name) ?? { name };
  const others = space.quantities.filter(({ name }) => !senses.has(name)).sort((a, b) => a.name.localeCompare(b.name));
  const adder = select(others.map((one) => [one.name, titled(one)]), "", () => {}, { "data-key": "objective" });
  return [
    [...senses].map(([name, sense]) => field(`objective ${name}`, spaced(name),
      select([["minimize", "minimise"], ["maximize", "maximise"], ["", "not an objective"]], sense, (value) => set(name, value), { "data-key": name }),
      quantity(name).meaning, { unit: unitOf(quantity(name)) })),
    field("objectives", "another", el("div", { class: "picker" }, adder, button("Add", () => set(adder.value, "minimize"), { "data-key": "add" })), ""),
  ];
}

function span(name, usual, typed, onChange) {
  const ends = [...typed];
  const box = (end, label) => textBox(ends[end], (text) => {
    ends[end] = text.trim() || usual[end];
    onChange([...ends]);
  }, { "aria-label": `${spaced(name)} ${label}`, placeholder: usual[end], "data-key": `${name} ${label}` });
  return el("div", { class: "span" }, box(0, "from"), "to", box(1, "to"));
}

function variableField(variable, draft) {
  const key = `variables.${variable.name}`;
  const usual = variable.choices ?? [variable.min, variable.max].map((end) => String(Number(end.toPrecision(12))));
  const set = (typed) => draft.set(key, typed.join("\n") === usual.join("\n") ? undefined : typed);
  const typed = draft.get(key) ?? usual;
  const control = variable.choices ? choices(usual, typed, set) : span(variable.name, usual, typed, set);
  if (usual.length > MOST_TICKS) control.classList.add("many");
  return field(key, spaced(variable.name), control, variable.meaning, { unit: unitOf(variable) });
}

function ruleField(rule, draft) {
  const key = `rules.${rule.name}`, isOff = draft.get(key) === "off";
  const set = (text) => draft.set(key, text.trim() && text !== rule.limit ? text : undefined);
  const box = textBox(isOff ? rule.limit : (draft.get(key) ?? rule.limit), set,
    { class: "code", disabled: isOff, placeholder: rule.limit, "aria-label": `Limit of ${spaced(rule.name)}`, "data-key": key });
  const toggle = tick("on", !isOff, (isOn) => set((box.disabled = !isOn) ? "off" : box.value), { "aria-label": `Apply ${spaced(rule.name)}` });
  const node = field(key, spaced(rule.name), el("div", { class: "picker" }, toggle, box), [rule.meaning, rule.basis && ` (${rule.basis})`]);
  node.classList.add("long");
  return node;
}

function limits(space, draft, rebuild) {
  const { constraints } = draft.brief, first = space.variables.find((variable) => !variable.choices);
  const example = first ? `${first.name} <= ${Number(((first.min + first.max) / 2).toPrecision(3))}` : "cost <= 1000";
  return [
    el("datalist", { id: "quantities" }, space.quantities.map((one) => el("option", { value: one.name }, titled(one)))),
    constraints.map((limit, at) => {
      const box = textBox(limit, (text) => draft.set(`constraints.${at}`, text), { class: "code", list: "quantities", "data-key": `limit ${at}` });
      const node = field(`constraints.${at}`, `own limit ${at + 1}`, box, `Any quantity of the study, as in ${example}`);
      node.classList.add("long");
      return node;
    }),
    row(button("Add a limit of your own", () => {
      rebuild(draft.set("constraints", [...constraints, ""]));
      document.querySelector(`[data-key="limit ${constraints.length}"]`).focus();
    })),
  ];
}
