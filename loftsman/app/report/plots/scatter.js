// One quantity against another. Drag a box to set both ranges; click or use the arrow keys to pick a design.
import { dragging, el, layers, put, shape } from "./dom.js";
import { FADED, INK, PICKED } from "./front.js";
import { measured, spaced, ticks, titled } from "./numbers.js";

const STAR = "M0-11 3.2-4.4 10.5-3.4 5.2 1.7 6.5 8.9 0 5.5-6.5 8.9-5.2 1.7-10.5-3.4-3.2-4.4Z";
const DIAMOND = "M0-8 8 0 0 8-8 0Z";
const MOST_DISCS = 3000; // squares are several times quicker to draw

function scatterScale(axis, rows, from, to) {
  let { low, high } = axis;
  if (rows?.length && !axis.isText) {
    [low, high] = [Infinity, -Infinity];
    for (const row of rows) {
      if (axis.numbers[row] < low) low = axis.numbers[row];
      if (axis.numbers[row] > high) high = axis.numbers[row];
    }
  }
  if (!(high >= low)) [low, high] = [0, 1];
  const margin = axis.isText ? 0.5 : (high - low) * 0.05 || Math.abs(low) * 0.05 || 1;
  [low, high] = [low - margin, high + margin];
  const count = Math.max(3, Math.abs(to - from) / (to > from ? 100 : 55));
  const every = Math.ceil(axis.options.length / (2 * count));
  const named = axis.options.map((option, position) => [position, option.slice(0, 16)]).filter(([at]) => at % every === 0);
  return {
    at: (value) => from + ((value - low) / (high - low)) * (to - from),
    value: (place) => low + ((place - from) / (to - from)) * (high - low),
    ticks: axis.isText ? named : ticks(low, high, count, axis.isWhole),
  };
}

// `describe` gives a design's heading, and `onOpen` is called on Enter or a double click.
export function scatter(place, front, { height, describe, onOpen, isStill = false }) {
  const surface = layers(place, height, draw), { svg, pen } = surface;
  const [axes, marks, box] = [shape("g"), shape("g"), shape("rect", { class: "brush", visibility: "hidden" })];
  const tip = el("div", { class: "tip", hidden: true });
  const top = 10, bottom = height - 42;
  let x, y, left, right;
  svg.append(axes, marks, box);
  place.append(tip);
  const spot = (row) => [x.at(front.across.numbers[row]), y.at(front.up.numbers[row])];
  const isInside = ([across, up]) => across >= left && across <= right && up >= top && up <= bottom;

  function draw() {
    const rows = front.isZoomed ? front.rows : null;
    y = scatterScale(front.up, rows, bottom, top);
    [left, right] = [32 + 7 * Math.max(3, ...y.ticks.map(([, label]) => label.length)), surface.width - 14];
    x = scatterScale(front.across, rows, left, right);
    const better = (axis, less, more) => (axis.sense ? `\u2003${axis.sense === "minimised" ? less : more}` : "");
    const title = (axis, transform) =>
      shape("text", { class: "title", transform, "text-anchor": "middle" }, titled(axis),
        shape("tspan", { class: "hint" }, better(axis, "← better", "better →")));
    put(axes,
      x.ticks.map(([value, label]) => [
        shape("line", { class: "grid", x1: x.at(value), x2: x.at(value), y1: top, y2: bottom }),
        shape("text", { x: x.at(value), y: bottom + 16, "text-anchor": "middle" }, label),
      ]),
      y.ticks.map(([value, label]) => [
        shape("line", { class: "grid", x1: left, x2: right, y1: y.at(value), y2: y.at(value) }),
        shape("text", { x: left - 6, y: y.at(value) + 4, "text-anchor": "end" }, label),
      ]),
      shape("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
      title(front.across, `translate(${(left + right) / 2} ${height - 6})`),
      title(front.up, `translate(14 ${(top + bottom) / 2}) rotate(-90)`));
    const radius = front.count < 100 ? 4.5 : front.count < 1000 ? 3.2 : 2.2;
    for (const wanted of [0, 1]) {
      let last = null;
      front.kept.forEach((isKept, row) => {
        const at = isKept === wanted && spot(row);
        if (!at || !isInside(at)) return;
        const colour = isKept ? front.colourOf(row) : FADED;
        if (colour !== last) pen.fillStyle = last = colour;
        if (front.count > MOST_DISCS) return pen.fillRect(Math.round(at[0]) - 1, Math.round(at[1]) - 1, 3, 3);
        pen.beginPath();
        pen.arc(...at, radius, 0, 2 * Math.PI);
        pen.fill();
      });
    }
    mark();
  }

  function mark() {
    if (!x) return;
    const placed = (row, ...parts) =>
      row !== null && isInside(spot(row)) && shape("g", { transform: `translate(${spot(row)})` }, parts);
    put(marks,
      front.compared.map((row) => placed(row, shape("circle", { class: "ring", r: 9 }), shape("text", { x: 12, y: -8 }, row + 1))),
      placed(front.recommended, shape("path", { class: "mark recommended", d: STAR, fill: INK })),
      front.picked !== front.recommended && placed(front.picked, shape("path", { class: "mark picked", d: DIAMOND, fill: PICKED })));
  }

  function nearest([across, up]) {
    let [best, least] = [null, 14 ** 2];
    for (const row of front.rows) {
      const at = spot(row), distance = (at[0] - across) ** 2 + (at[1] - up) ** 2;
      if (distance < least) [best, least] = [row, distance];
    }
    return best;
  }

  function explain(row) {
    tip.hidden = row === null;
    if (row === null) return;
    const shown = new Set([front.across, front.up, ...front.objectives, front.colour]), [across, up] = spot(row);
    put(tip, el("strong", {}, describe(row)),
      [...shown].map((axis) => el("div", {}, `${spaced(axis.name)}: ${measured(axis.values[row], axis)}`)));
    const [toLeft, above] = [across > surface.width / 2, up > height / 2];
    tip.style.cssText = `left:${across}px;top:${up}px;transform:translate(${toLeft ? "-106%" : "6%"},${above ? "-110%" : "10%"})`;
  }

  front.on((what) => (what === "marks" ? mark() : surface.redraw()));
  if (isStill) return;
  dragging(surface, {
    onHover: (point) => x && explain(point && nearest(point)),
    onClick: (point) => front.set("marks", { picked: nearest(point) ?? front.picked }),
    onDrag(start, now, isDone) {
      const [across, up] = [0, 1].map((side) => Math.min(start[side], now[side]));
      const size = { width: Math.abs(now[0] - start[0]), height: Math.abs(now[1] - start[1]) };
      Object.entries({ x: across, y: up, ...size, visibility: isDone ? "hidden" : "visible" }).forEach((pair) => box.setAttribute(...pair));
      tip.hidden = true;
      if (!isDone) return;
      front.limit([[front.across, x, 0], [front.up, y, 1]].map(([axis, scale, side]) =>
        [axis.name, front.between(axis, scale.value(start[side]), scale.value(now[side]))]));
    },
  });
  place.tabIndex = 0;
  place.addEventListener("blur", () => explain(null));
  place.addEventListener("dblclick", () => front.picked !== null && onOpen?.(front.picked));
  place.addEventListener("keydown", (event) => {
    const current = front.picked ?? front.recommended;
    if (event.key === "Enter" && current !== null) return onOpen?.(current);
    const move = { ArrowLeft: [front.across, -1], ArrowRight: [front.across, 1], ArrowDown: [front.up, -1], ArrowUp: [front.up, 1] };
    if (!move[event.key] || !front.rows.length) return;
    event.preventDefault();
    const [{ numbers }, step] = move[event.key], order = [...front.rows].sort((a, b) => numbers[a] - numbers[b]);
    const position = order.indexOf(current) + step * (event.shiftKey ? Math.ceil(order.length / 20) : 1);
    front.set("marks", { picked: order[Math.max(0, Math.min(order.length - 1, position))] });
    explain(front.picked);
  });
}
