// The form of a study, made from its declaration and checked by the server as it is typed.
import { el, put } from "../plots/dom.js";
import { spaced } from "../plots/numbers.js";
import { ask, coalesced, delayed, path } from "../server.js";
import { button, counted, labelled, notice, panel, primary, quiet, refill, row, textBox } from "../widgets.js";
import { Draft } from "./draft.js";
import { TABLES, field, filePicker, parameterField, showFindings } from "./fields.js";
import { section, spaceSections } from "./space.js";

export async function briefView(page, study) {
  page.name(`New run: ${study}`);
  const [declared, folder, runs] = await Promise.all([ask(path`/studies/${study}`), ask("/folder"), ask("/runs")]);
  const [spacePlace, faults, remarks, report] = [el("div"), el("div", { "aria-live": "polite" }), el("div"), notice()];
  let space = null, findings = { errors: {} };

  const review = coalesced((isOvertaken) => report.during(async () => {
    const found = await ask("/review", draft.brief);
    if (isOvertaken()) return;
    findings = found;
    if (found.space && JSON.stringify(found.space) !== JSON.stringify(space)) rebuild((space = found.space));
    put(remarks, found.remarks.map((remark) => quiet(remark)));
    show();
  }));
  const draft = new Draft(declared, delayed(review));

  function rebuild() {
    const open = new Map([...spacePlace.children].map((node) => [node.dataset.section, node.open]));
    const sections = spaceSections(space, draft, declared.solvers, rebuild).filter(Boolean);
    for (const node of sections) node.open = open.get(node.dataset.section) ?? node.open;
    refill(spacePlace, sections);
    showFindings(form, draft, findings);
  }

  const fieldNamed = (name) => form.querySelector(`[data-field="${CSS.escape(name)}"]`);

  function goTo(name) {
    fieldNamed(name)?.closest("details")?.setAttribute("open", "");
    fieldNamed(name)?.querySelector("input, select")?.focus();
  }

  // An error whose field is not in the form, as after a change of parameters, still needs a way out.
  function fault([name, message]) {
    if (fieldNamed(name)) return el("li", {}, button(spaced(name.replace(/^constraints\..*/, "own limit").split(".").at(-1)), () => goTo(name), { class: "link" }));
    const reset = name.includes(".") && button("Drop this setting", () => draft.set(name, undefined), { class: "link" });
    return el("li", {}, message, " ", reset);
  }

  function show() {
    showFindings(form, draft, findings);
    const errors = Object.entries(findings.errors);
    put(faults, errors.length
      ? el("div", { class: "alert" }, `${counted(errors.length, "thing")} to settle first:`, el("ul", {}, errors.map(fault)))
      : el("p", { class: "ready" }, "✓ The brief is ready to run."));
  }

  const start = () => report.during(async () => {
    try {
      location.hash = path`#/run/${(await ask("/runs", draft.brief)).name}`;
    } catch (error) {
      if (!Object.keys(error.fields ?? {}).length) throw error;
      findings = { errors: error.fields };
      show();
      goTo(Object.keys(error.fields)[0]);
    }
  });

  const groups = new Map();
  for (const parameter of declared.parameters) groups.set(parameter.group, [...(groups.get(parameter.group) ?? []), parameter]);
  const form = el("div", { class: "form" },
    [...groups].map(([group, members], at) =>
      section(group || "Brief", at < (declared.searches ? 1 : 2) || members.some(({ name }) => name in draft.brief.parameters),
        members.map((parameter) => parameterField(parameter, draft, { folder, runs })))),
    spacePlace, declared.searches && experience(declared, folder, draft));
  await review();
  const title = textBox(draft.brief.title, (text) => draft.set("title", text), { placeholder: study, maxlength: 200 });
  return el("div", { class: "with-aside" }, form,
    el("aside", {}, panel(study, el("p", {}, `${declared.summary}.`),
      quiet("The form starts from an example. Numbers may carry a unit, as in 45 ft."),
      labelled("Name of the run", title), faults,
      row(primary("Run", start), button("Back to the defaults", () => page.reload(draft.discard()))), report, remarks)));
}

function experience(declared, folder, draft) {
  const picker = (name, meaning, options, kind, accept) => {
    const report = notice();
    const control = filePicker([["", "none"], ...options.map((option) => [option, option])], draft.get(name), (file) => draft.set(name, file), { kind, accept, report });
    return field(name, name, control, meaning, { more: report });
  };
  return section("Your experience", Boolean(draft.brief.portrait || draft.brief.archive),
    picker("portrait", "Your preferences, grades and fuzzy rules. Teach one on any finished run.", folder.portraits, "portrait", ".toml,.json"),
    declared.archives.length > 0 &&
      picker("archive", "Past ships. The most alike becomes the prototype.", [...declared.archives, ...folder.tables], "table", TABLES));
}
