// Grading designs from 1 to 5, and teaching a network to grade others the same way.
import { el, put } from "../plots/dom.js";
import { aligned, spaced, unitOf } from "../plots/numbers.js";
import { path } from "../server.js";
import { button, labelled, link, notice, panel, primary, quiet, refill, row, sentences, table, tick } from "../widgets.js";

export async function gradesPart(lesson) {
  const { run, front } = lesson, target = run.state.target ?? "appeal", query = path`?target=${target}`;
  const [place, learnt, marking, report] = [el("div", { class: "designs" }), el("div", { id: "grader" }), notice(), notice()];
  let sheet = await lesson.ask(`/grades${query}`), saving = Promise.resolve();
  const axes = front.varying.filter((axis) => axis.sense || axis.isVariable).slice(0, 12);
  const inputs = new Set(sheet.inputs ?? front.objectives.map(({ name }) => name));

  // In turn, so that quick clicks on one row do not look like another tab's.
  const mark = (at, grade) => (saving = saving.then(() => marking.during(async () => {
    try {
      await lesson.ask(`/grades${query}`, { row: at, grade, was: sheet.rows.find((one) => one.row === at)?.grade ?? null });
    } finally {
      sheet = await lesson.ask(`/grades${query}`);
      show();
    }
  })));

  function line({ row: at, grade }) {
    const scale = [1, 2, 3, 4, 5].map((value) => el("button", {
      type: "button", "aria-pressed": String(value === grade), "aria-label": `Grade design ${at + 1} as ${value}`,
      "data-key": `${at} ${value}`, onclick: () => mark(at, value === grade ? null : value),
    }, value));
    return [el("td", { class: "name" }, link(run.link("design", at + 1), `Design ${at + 1}`)), el("td", { class: "scale" }, scale),
      ...axes.map((axis) => aligned(axis.values[at], axis))];
  }

  function show() {
    const inHand = run.state.current && !sheet.rows.some((one) => one.row === run.state.current.row) ? [{ row: run.state.current.row, grade: null }] : [];
    const headers = axes.map((axis) => [spaced(axis.name), el("div", {}, unitOf(axis) || "\u00a0")]);
    refill(place, table(["Design", "1 poor, 5 excellent", ...headers], [...sheet.rows, ...inHand].map(line), (at) => at > 1));
  }

  const learn = () => report.during(async () => {
    report.say("Learning…");
    await saving;
    put(learnt, sentences(await lesson.ask(`/grader${query}`, { inputs: [...inputs] })));
    lesson.saved();
    return `Saved to ${lesson.name}. A run with it gives each design a predicted_${target}.`;
  });
  const name = el("input", { type: "text", value: target });
  const rename = () => marking.during(async () => {
    const wanted = name.value.trim().replace(/\s+/g, "_");
    await lesson.ask(path`/grades?target=${wanted}`);
    lesson.page.reload(run.keep({ target: wanted }));
  });
  show();
  put(learnt, sentences(sheet.summary));
  return [
    panel("Grade designs", quiet(`These are spread over the front. Grade at least ${sheet.fewest}; more appear as you go. Grades are kept at once, with the run.`),
      row(labelled("What you are grading", name), button("Switch", rename)), marking, place),
    panel("Learn from the grades",
      el("div", { class: "ticks", role: "group", "aria-label": "Inputs" }, el("span", {}, "They depend on:"), axes.map((axis) =>
        tick(spaced(axis.name), inputs.has(axis.name), (isTicked) => (isTicked ? inputs.add(axis.name) : inputs.delete(axis.name)), { disabled: Boolean(sheet.inputs) }))),
      quiet(sheet.inputs ? "The portrait has this grader already. It keeps its inputs, and the grades from other runs." : "A better objective is taken never to lower the grade."),
      row(primary("Learn, and save to the portrait", learn)), report, learnt),
  ];
}
