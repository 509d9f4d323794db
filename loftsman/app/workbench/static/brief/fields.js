// The fields of a brief: a label, a control with its unit, its meaning, and room for an error.
import { el, put } from "../plots/dom.js";
import { spaced, unitOf } from "../plots/numbers.js";
import { download, path } from "../server.js";
import { badge, button, counted, newId, notice, quiet, select, table, textBox, tick, uploadButton } from "../widgets.js";

export const TABLES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";

// The view finds it again by data-field, to show what the server says of it.
export function field(name, label, control, meaning, { unit = "", more = null } = {}) {
  const single = control.matches("input, select") ? control : control.querySelector(":scope > select"), id = newId();
  if (single) single.id = id;
  else Object.entries({ role: "group", "aria-labelledby": `${id}-label` }).forEach((pair) => control.setAttribute(...pair));
  (single ?? control).setAttribute("aria-describedby", `${id}-meaning ${id}-error`);
  return el("div", { class: "field", "data-field": name },
    el("label", { for: single && id, id: `${id}-label` }, label),
    el("div", { class: "control" }, control, el("span", { class: "unit" }, unit)),
    el("div", { class: "quiet", id: `${id}-meaning` }, meaning),
    el("div", { class: "fault", id: `${id}-error`, "aria-live": "polite" }), more);
}

export function choices(all, chosen, onChange) {
  const held = new Set(chosen);
  return el("div", { class: "ticks" }, all.map((choice) => tick(choice, held.has(choice), (isTicked) => {
    isTicked ? held.add(choice) : held.delete(choice);
    onChange(all.filter((one) => held.has(one)));
  })));
}

// A list of the folder's files, with a button that adds one to it.
export function filePicker(options, chosen, onChange, { kind, accept, report }) {
  const list = select(chosen && !options.some(([value]) => value === chosen) ? [...options, chosen] : options, chosen, onChange);
  const adder = kind && uploadButton("Upload…", kind, accept, report, ({ name }) => {
    if (![...list.options].some((option) => option.value === name)) list.append(new Option(name));
    onChange((list.value = name));
  });
  return el("div", { class: "picker" }, list, adder);
}

export function parameterField(parameter, draft, { folder, runs }) {
  const name = `parameters.${parameter.name}`, value = draft.get(name) ?? parameter.default;
  const set = (text) => draft.set(name, text.trim() && text !== parameter.default ? text : undefined);
  const shown = (text) => (text === "none" ? "" : text);
  const meaning = [parameter.meaning.replace(/([^.?])$/, "$1."), parameter.assumption && [" ", badge("assumed")]];
  let control, more;
  if (parameter.kind === "file" || parameter.kind === "run") {
    const report = notice(), isTable = parameter.kind === "file";
    const files = isTable ? folder.tables : runs.filter((run) => run.isSearch && run.met).map((run) => `runs/${run.name}`);
    control = filePicker([["", parameter.ifNone || "none"], ...files.map((file) => [file, file])], draft.get(name) ?? "", set,
      { kind: isTable && "table", accept: TABLES, report });
    const example = () => report.during(() => download(path`/studies/${draft.brief.study}/examples/${parameter.example}`));
    if (isTable) meaning.push(` Up to ${folder.mostBytes / 1e6} MB. `, parameter.example && button("Get an example", example, { class: "link" }));
    more = [report, el("div", { class: "preview" })];
  } else if (parameter.kind === "choice") {
    const all = [...new Set([parameter.default, ...parameter.choices, value])];
    control = select(all.map((choice) => [choice, choice === "none" && parameter.default === "none" ? parameter.ifNone || choice : choice]), value, set);
  } else if (parameter.kind === "switch") {
    control = el("input", { type: "checkbox", checked: value === "true", onchange: ({ target }) => set(String(target.checked)) });
  } else if (parameter.kind === "several") {
    control = choices(parameter.choices, value.split(/\s*,\s*/), (ticked) => set(ticked.join(", ") || "none"));
  } else {
    control = textBox(shown(value), set, { placeholder: shown(parameter.default) || parameter.ifNone });
    if (parameter.isList) meaning.push(" Commas part the values, so decimals take a point.");
    if (!shown(parameter.default) && parameter.ifNone.length > 24) meaning.push(` If blank, ${parameter.ifNone}.`);
    if (shown(parameter.default) && parameter.ifNone) meaning.push(` Type none for: ${parameter.ifNone}.`);
    if (shown(parameter.default)) meaning.push(el("span", { class: "default" }, ` Default: ${parameter.default}.`));
  }
  return field(name, spaced(parameter.name), control, meaning, { unit: unitOf(parameter), more });
}

function previewOf({ count, understood, columns, rows, notes }) {
  const header = ({ header, name, unit }) => [header, understood &&
    el("div", { class: name ? "read-as" : "quiet" }, name ? `→ ${spaced(name)}${unitOf({ unit }) && ` [${unit}]`}` : "not used")];
  return [
    quiet(`${counted(count, "row")}, ${understood ? "read as below" : "as they stand"}.`),
    table(["Row", ...columns.map(header)], rows, (at) => at && columns[at - 1].isNumber),
    notes.map((note) => el("p", { class: "caution" }, note)),
  ];
}

export function showFindings(form, draft, { errors, previews }) {
  for (const node of form.querySelectorAll("[data-field]")) {
    const name = node.dataset.field, error = errors[name] ?? "", fault = node.querySelector(".fault");
    if (fault.textContent !== error) put(fault, error);
    node.classList.toggle("changed", Boolean(draft.get(name)?.length));
    node.querySelector(".control :is(input, select)")?.setAttribute("aria-invalid", Boolean(error));
    if (error && node.closest("details")) node.closest("details").open = true;
    const preview = node.querySelector(".preview");
    if (preview && previews) put(preview, previews[name] && previewOf(previews[name]));
  }
}
