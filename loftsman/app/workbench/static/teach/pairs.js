// Which of two designs is better? Each answer is saved at once.
import { el, put } from "../plots/dom.js";
import { aligned, figure, relative, spaced, titled } from "../plots/numbers.js";
import { trend } from "../run/design.js";
import { weightsOf } from "../run/wishes.js";
import { coalesced } from "../server.js";
import { button, counted, heading, link, notice, panel, quiet, row, sentences, table } from "../widgets.js";

const VERDICTS = { first: ["A is better", "a"], equal: ["About equal", "e"], second: ["B is better", "b"], skip: ["Skip", "s"] };

export async function pairsPart(lesson) {
  const { run, front } = lesson, given = [];
  const [question, learnt, report] = [el("div", { id: "question" }), el("div", { id: "lesson" }), notice()];
  let pair = null, isBusy = false;

  function show(found) {
    pair = found.pair;
    undo.disabled = !given.length;
    if (!pair) return put(question, el("p", {}, "No pair is left to ask about on this front."));
    const line = (axis) => {
      const [a, b] = pair.map((at) => axis.values[at]);
      return [titled(axis), aligned(a, axis), aligned(b, axis), el("span", { class: trend(axis, b, a) }, relative(b, a),
        axis.sense && a !== b && (trend(axis, b, a).includes("better") ? " better" : " worse"))];
    };
    const variables = front.varying.filter((axis) => axis.isVariable && !axis.sense && axis.values[pair[0]] !== axis.values[pair[1]]);
    put(question, quiet(`${counted(found.answers, "answer")} so far. About ten give a fair picture. Judge by the objectives: only they are learnt from.`),
      table(["", `A: design ${pair[0] + 1}`, `B: design ${pair[1] + 1}`, "B against A"],
        [...front.objectives.map(line), ...(variables.length ? [heading("Variables", 4), ...variables.slice(0, 8).map(line)] : [])],
        (at) => at > 0, { class: "even" }));
  }

  const showLesson = coalesced(async () => {
    const found = await lesson.ask("/lesson").catch((error) => ({ row: null, notes: [error.message] }));
    if (found.row === null) return put(learnt, sentences(found.notes));
    put(learnt, el("p", {}, "Its favourite on this front is ", link(run.link("design", found.row + 1), `design ${found.row + 1}`), "."),
      el("div", { class: "stability" }, Object.entries(found.weights).map(([name, share]) =>
        el("label", {}, el("span", {}, spaced(name)), el("meter", { value: share }), el("span", { class: "n" }, `${Math.round(100 * share)} %`)))),
      sentences(found.rates), el("div", { class: "quiet" }, sentences([...found.notes, ...found.stability])));
  });

  async function send(reply, afterwards) {
    if (isBusy) return;
    [isBusy, question.ariaBusy] = [true, "true"];
    await report.during(async () => {
      await lesson.ask("/answers", reply);
      afterwards();
      pair = null;
      show(await lesson.ask("/question"));
      lesson.saved();
      showLesson();
    });
    [isBusy, question.ariaBusy] = [false, null];
  }

  const answer = (verdict) => {
    const reply = pair && { first: pair[0], second: pair[1], verdict };
    return reply && send(reply, () => given.push(reply));
  };
  const undo = button("Undo", () => send({ ...given.at(-1), undo: true }, () => given.pop()));
  const keys = (event) => {
    const verdict = Object.keys(VERDICTS).find((one) => VERDICTS[one][1] === event.key);
    if (verdict && !event.repeat && !event.ctrlKey && !event.metaKey && !event.altKey && !event.target.matches("input, select")) answer(verdict);
  };
  show(await lesson.ask("/question"));
  addEventListener("keydown", keys, { signal: lesson.page.signal });
  showLesson();
  return [
    panel("Which is better?", question, row(Object.entries(VERDICTS).map(([verdict, [label, key]]) =>
      button([label, " ", el("kbd", { "aria-hidden": true }, key)], () => answer(verdict), { class: /first|second/.test(verdict) ? "primary" : "", "aria-keyshortcuts": key })), undo), report),
    el("div", { class: "halves" }, panel("What the portrait has learnt", learnt), await statedPanel(lesson, showLesson)),
  ];
}

async function statedPanel(lesson, onSaved) {
  const { run, front } = lesson, [place, report] = [el("div"), notice()];
  const own = { weights: weightsOf(run.state, front), aspirations: run.state.aspirations };
  let held;
  const words = ({ weights, aspirations }, axis) => [
    axis.name in weights && `weight ${figure(weights[axis.name])}`,
    axis.name in aspirations && `aspiration ${figure(aspirations[axis.name], axis.digits)}`,
  ].filter(Boolean).join(", ") || "–";
  const load = async () => {
    held = await lesson.ask("/stated");
    put(place, table(["", "In the portrait", "Set under Explore"], front.objectives.map((axis) => [titled(axis), words(held, axis), words(own, axis)])));
  };
  const save = () => report.during(async () => {
    try {
      await lesson.ask("/stated", { ...own, revision: held.revision });
    } finally {
      await load();
    }
    lesson.saved();
    onSaved();
    return `Saved to ${lesson.name}.`;
  });
  await load();
  return panel("Weights and aspirations", place, row(button("Put those of Explore in the portrait", save)), report);
}
