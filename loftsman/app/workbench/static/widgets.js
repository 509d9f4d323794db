// The controls that the views share.
import { el, put } from "./plots/dom.js";
import { figure } from "./plots/numbers.js";
import { Refusal, upload } from "./server.js";

let lastId = 0;
export const newId = () => `control-${++lastId}`;

export const quiet = (...text) => el("p", { class: "quiet" }, text);
export const panel = (title, ...children) =>
  el("section", { class: "panel", "aria-label": title || null }, title && el("h2", {}, title), children);
export const row = (...children) => el("div", { class: "row" }, children);
export const badge = (text, kind = "") => el("span", { class: `state ${kind}` }, text);
export const link = (href, text, kind = "") => el("a", { href, class: kind }, text);
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
export const moment = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
export const sentences = (lines) => lines.filter(Boolean).map((line) => el("p", {}, line));

// A line that says how an action went. `during` runs the action, and shows what it returns or why it failed.
export function notice() {
  const node = el("div", { class: "notice", role: "status" });
  node.say = (text, kind = "") => (put(node, text).className = `notice ${kind}`);
  node.during = async (action) => {
    try {
      const result = await action();
      node.say(typeof result === "string" ? result : "", "done");
    } catch (error) {
      node.say(error.message, "error");
      if (!(error instanceof Refusal)) reportError(error);
    }
  };
  return node;
}

// It ignores clicks while its action is under way, but stays enabled so that it keeps the focus.
export function button(label, action, attributes = {}) {
  const node = el("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", async () => {
    if (node.ariaBusy) return;
    node.ariaBusy = "true";
    try {
      await action();
    } finally {
      node.ariaBusy = null;
    }
  });
  return node;
}

export const primary = (label, action) => button(label, action, { class: "primary" });

export function uploadButton(label, kind, accept, report, onKept) {
  const input = el("input", { type: "file", accept, hidden: true, "data-upload": kind });
  input.addEventListener("change", async () => {
    const [file] = input.files;
    if (file) await report.during(async () => onKept(await upload(kind, file)));
    input.value = "";
  });
  return el("span", {}, button(label, () => input.click()), input);
}

// Options are values, or pairs of a value and its label.
export function select(options, chosen, onChange, attributes = {}) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  return el("select", { ...attributes, onchange: ({ target }) => onChange(target.value) },
    pairs.map(([value, label]) => el("option", { value, selected: value === chosen }, label)));
}

export const textBox = (value, onInput, attributes = {}) =>
  el("input", { type: "text", autocomplete: "off", spellcheck: "false", value, ...attributes, oninput: ({ target }) => onInput(target.value) });

export const tick = (label, checked, onChange, attributes = {}) =>
  el("label", { class: "tick" }, el("input", { type: "checkbox", checked, ...attributes, onchange: ({ target }) => onChange(target.checked) }), label);

export function labelled(label, control) {
  control.id ||= newId();
  return el("span", { class: "labelled" }, el("label", { for: control.id }, label), control);
}

// A box for a number that this page itself must read. Blank is null. "1,250" could be two things, and is refused.
export function numberBox(onChange, attributes = {}) {
  const box = el("input", { type: "text", inputmode: "decimal", autocomplete: "off", class: "n", ...attributes });
  box.addEventListener("change", () => {
    const text = box.value.replace(/\s/g, "").replace("−", "-");
    const isGrouped = /^-?[1-9]\d{0,2}(,\d{3}){2,}(\.\d*)?$|^-?[1-9]\d{0,2},\d{3}\.\d*$/.test(text);
    const plain = isGrouped ? text.replaceAll(",", "") : text.replace(",", ".");
    const isDoubtful = /^-?[1-9]\d{0,2},\d{3}$/.test(text);
    const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(plain);
    const fault = isDoubtful ? `Write ${text.replace(",", "")} or ${plain}.` : text && !isNumber ? "Give a number, such as 12.5." : "";
    box.setCustomValidity(fault);
    fault ? box.reportValidity() : onChange(text ? Number(plain) : null);
  });
  box.show = (value) => {
    box.value = value ?? "";
    box.setCustomValidity("");
  };
  return box;
}

// A cell is its content, or a ready td or th. `numeric` says which columns are set to the right.
export function table(headers, rows, numeric = () => false, attributes = {}) {
  const cell = (tag) => (content, at) =>
    content?.matches?.("td, th") ? content : el(tag, { class: numeric(at) ? (tag === "th" ? "n loose" : "n") : null }, content);
  return el("div", { class: "wide" }, el("table", attributes,
    el("thead", {}, el("tr", {}, headers.map(cell("th")))),
    el("tbody", {}, rows.map((cells) => (Array.isArray(cells) ? el("tr", {}, cells.map(cell("td"))) : cells)))));
}

export const heading = (text, span) => el("tr", { class: "group" }, el("th", { colspan: span }, text));

// Shows one of several parts, each of which is made when it is chosen.
export function tabbed(parts, wanted, onChoose) {
  const body = el("div"), titles = [...parts.keys()];
  const show = (title) => {
    tabs.forEach((tab, at) => (tab.ariaPressed = String(titles[at] === title)));
    put(body, parts.get(title)());
  };
  const tabs = titles.map((title) => button(title, () => onChoose(title, show(title))));
  show(parts.has(wanted) ? wanted : titles[0]);
  return [el("div", { class: "tabs" }, tabs), body];
}

// Refills a place, and gives the focus back to the control with the same data-key.
export function refill(place, ...children) {
  const key = place.contains(document.activeElement) && document.activeElement.dataset.key;
  put(place, children);
  if (key) place.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus();
}
