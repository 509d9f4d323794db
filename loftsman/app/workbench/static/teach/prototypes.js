// Past ships, ranked by their likeness to a wanted one.
import { TABLES, filePicker } from "../brief/fields.js";
import { el, put } from "../plots/dom.js";
import { figure, spaced, unitOf } from "../plots/numbers.js";
import { button, counted, notice, panel, primary, quiet, row, table, textBox } from "../widgets.js";

const USUAL = ["deadweight", "length", "beam", "draught", "speed"];

export async function prototypesPart(lesson) {
  const { run, front, folder } = lesson, [result, report, lines] = [el("div", { id: "ships" }), notice(), el("tbody")];
  const known = await lesson.ask("/features"), at = run.current.row;
  const inHand = front.axis("deadweight") ? USUAL.filter((name) => front.axis(name)?.unit === known.particulars[name]) : [];
  const start = inHand.length ? inHand.map((name) => [name, String(Number(front.axis(name).values[at].toPrecision(4)))]) : [["deadweight", ""]];
  const wants = run.state.wants ?? start.map(([name, value]) => ({ name, value, weight: String(known.weights[name] ?? 1) }));
  let archive = run.state.archive ?? known.archives[0];

  function add(want) {
    const unit = el("td", { class: "unit" }), showUnit = () => put(unit, unitOf({ unit: known.particulars[want.name] }));
    const box = (key, label, more = {}) => el("td", {}, textBox(want[key], (text) => {
      want[key] = text;
      showUnit();
      run.keep({ wants });
    }, { "aria-label": `${label} ${lines.children.length + 1}`, ...more }));
    showUnit();
    lines.append(el("tr", {}, box("name", "Feature", { list: "features" }), box("value", "Wanted", { placeholder: "left out" }), unit, box("weight", "Weight", { class: "n" })));
  }

  function wanted() {
    const stated = wants.filter((want) => want.name.trim() && want.value.trim());
    const by = (key) => Object.fromEntries(stated.map((want) => [want.name.trim(), want[key].trim() || "1"]));
    return { archive, want: by("value"), weights: by("weight"), revision: known.revision };
  }

  const find = () => report.during(async () => {
    put(result);
    const { headers, ships, count, notes } = await lesson.ask("/prototypes", wanted());
    const line = (ship) => [ship.name, [ship.score !== null && el("meter", { value: ship.score }), " ", figure(ship.score, 2)], ...ship.cells, el("td", { class: "quiet differences" }, ship.lostFor)];
    put(result, panel("The most alike", quiet(`${ships.length} of ${counted(count, "ship")}. A likeness of 1 is a perfect match.`),
      table(["Ship", "Likeness", ...headers.map(spaced), el("th", {}, "Where it differs")], ships.map(line), (column) => column > 0, { class: "listing" }), notes.map((note) => quiet(note))));
  });
  const save = () => report.during(async () => {
    try {
      await lesson.ask("/features", wanted());
    } catch (error) {
      if (error.status === 409) put(result, row(button("Load the saved weights", () => lesson.page.reload(run.keep({ wants: undefined })))));
      throw error;
    }
    Object.assign(known, await lesson.ask("/features"));
    lesson.saved();
    return `Saved to ${lesson.name}.`;
  });

  wants.forEach(add);
  if (inHand.length) await find();
  const picker = filePicker([...known.archives, ...folder.tables].map((name) => [name, name]), archive,
    (name) => run.keep({ archive: (archive = name) }), { kind: "table", accept: TABLES, report });
  picker.firstChild.ariaLabel = "Archive";
  return [
    panel("Look up prototypes",
      quiet(inHand.length > 0 && !run.state.wants && `The wanted values are those of design ${at + 1}. `, "A feature is any column of the archive, and may be wanted as a number, a range or a word."),
      row("Archive", picker),
      el("datalist", { id: "features" }, Object.keys(known.particulars).map((name) => el("option", { value: name }))),
      el("table", { class: "wants" }, el("thead", {}, el("tr", {}, ["Feature", "Wanted", "", "Weight"].map((text) => el("th", {}, text)))), lines),
      row(primary("Find the most alike", find), button("Add a feature", () => add(wants[wants.push({ name: "", value: "", weight: "1" }) - 1])),
        button("Save the weights to the portrait", save)), report),
    result,
  ];
}
