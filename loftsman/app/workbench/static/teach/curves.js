// The membership curves of one fuzzy variable, with the value that a design has. Each curve is named at its peak.
import { el, shape } from "../plots/dom.js";
import { PALETTE } from "../plots/front.js";
import { measured, spaced, ticks } from "../plots/numbers.js";

const WIDTH = 300, LEFT = 22, RIGHT = 286, TOP = 30, BOTTOM = 84;
const DASHES = ["", "7 3", "2 3"];

export function curves(variable) {
  const { low, high, value } = variable, across = (x) => LEFT + ((x - low) / (high - low)) * (RIGHT - LEFT);
  const title = el("figcaption", {}, el("strong", {}, spaced(variable.name)), ` ${variable.isOutput ? "gets" : "is"} `, measured(value, { ...variable, digits: 3 }));
  const kind = variable.isOutput ? "output" : "";
  if (variable.choices) return el("figure", { class: kind }, title, el("div", { class: "quiet" }, `one of ${variable.choices.join(", ")}`));
  const drawn = variable.terms.filter((term) => term.x), labelEnds = [-Infinity, -Infinity];

  function curve(term, at) {
    const colour = PALETTE[at % PALETTE.length], top = Math.max(...term.y), peak = term.x.filter((_, point) => term.y[point] === top);
    const half = 3.1 * term.name.length, x = Math.max(half, Math.min(WIDTH - half, across((peak[0] + peak.at(-1)) / 2)));
    const level = x - half > labelEnds[0] ? 0 : 1;
    labelEnds[level] = x + half + 4;
    const points = term.x.map((one, point) => `${across(one).toFixed(1)},${(BOTTOM - term.y[point] * (BOTTOM - TOP)).toFixed(1)}`).join(" ");
    return [shape("polyline", { points, stroke: colour, "stroke-dasharray": DASHES[at % DASHES.length] }),
      shape("text", { x, y: TOP - 6 - 12 * level, "text-anchor": "middle" }, term.name)];
  }

  const isShown = typeof value === "number" && value >= low && value <= high;
  return el("figure", { class: kind }, title,
    shape("svg", { viewBox: `0 0 ${WIDTH} 102`, role: "img", "aria-label": `Membership curves of ${variable.name}` },
      shape("path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` }),
      shape("text", { class: "tick", x: LEFT - 5, y: TOP + 4, "text-anchor": "end" }, "1"),
      ticks(low, high, 4).map(([x, label]) => shape("text", { class: "tick", x: across(x), y: BOTTOM + 15, "text-anchor": "middle" }, label)),
      drawn.map(curve),
      isShown && shape("path", { class: "now", d: `M${across(value)} ${TOP}V${BOTTOM}l-4 6h8l-4-6` })),
    drawn.length < variable.terms.length && el("div", { class: "quiet" }, "Terms that depend on inputs have no curve."));
}
