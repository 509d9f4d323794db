// The designs within the ranges, a page at a time.
import { el, put } from "../plots/dom.js";
import { aligned, figure, spaced, unitOf } from "../plots/numbers.js";
import { button, refill, row, table } from "../widgets.js";
import { designAt } from "./state.js";

const PAGE = 15;

export function designsTable(run, front, onCompare) {
  const [place, position] = [el("div", { class: "designs" }), el("span", { class: "quiet" })];
  let sorted = { axis: front.across, sign: 1 }, order = [], page = 0, followed = null;
  const turn = (step) => () => show(page + step);
  const [back, forward] = [button("‹ Previous", turn(-1)), button("Next ›", turn(1))];

  function sort() {
    const { axis: { numbers }, sign } = sorted, key = (at) => (Number.isNaN(numbers[at]) ? Infinity : sign * numbers[at]);
    order = [...front.rows].sort((a, b) => key(a) - key(b) || a - b);
  }

  function header(axis) {
    const onclick = () => {
      sorted = { axis, sign: sorted.axis === axis ? -sorted.sign : 1 };
      sort();
      show(0);
    };
    const direction = sorted.axis === axis && (sorted.sign > 0 ? "ascending" : "descending");
    return el("th", { class: axis.isText ? "" : "n loose", "aria-sort": direction },
      el("button", { type: "button", class: "link", "data-key": axis.name, onclick }, spaced(axis.name)), el("div", {}, unitOf(axis) || "\u00a0"));
  }

  function line(at) {
    const warning = run.data.warningTexts[run.data.warnings[at]];
    const box = el("input", { type: "checkbox", checked: run.isCompared(designAt(at)), "aria-label": `Compare design ${at + 1}`,
      "data-key": `compare ${at}`, onchange: () => onCompare(at) });
    const onclick = ({ target }) => target.matches("td") && front.set("marks", { picked: at });
    return el("tr", { class: at === front.picked ? "picked" : null, onclick },
      el("td", {}, box),
      el("td", { class: "name" }, el("a", { href: run.link("design", at + 1), "data-key": `open ${at}` }, `Design ${at + 1}`),
        at === front.recommended && el("span", { title: "Recommended" }, " ★"), warning && el("span", { class: "caution", title: warning }, " ⚠")),
      front.varying.map((axis) => el("td", { class: axis.isText ? "" : "n" }, aligned(axis.values[at], axis))));
  }

  function show(wanted) {
    const pages = Math.max(1, Math.ceil(order.length / PAGE)), scrolled = place.firstChild?.scrollLeft ?? 0;
    page = Math.max(0, Math.min(pages - 1, wanted));
    refill(place, table(["Compare", "Design", ...front.varying.map(header)], order.slice(page * PAGE, (page + 1) * PAGE).map(line)));
    if (scrolled) place.firstChild.scrollLeft = scrolled;
    put(position, `Page ${figure(page + 1)} of ${figure(pages)}. ⚠ marks a design outside the range of a method.`);
  }

  // The page turns to a design when it is newly picked or recommended.
  function update(what) {
    if (what === "axes") return;
    if (what === "ranges") sort();
    const marked = front.picked ?? front.recommended, isNew = marked !== followed || what === "ranges";
    followed = marked;
    show(isNew ? Math.floor(order.indexOf(marked) / PAGE) : page);
  }

  front.on(update);
  update("ranges");
  return [place, row(back, forward, position)];
}
