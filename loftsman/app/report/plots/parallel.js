// Parallel coordinates. Drag along an axis to set its range, and click it to clear that.
// Plotly's need WebGL, which remote desktops lack and which does not print.
import { dragging, layers, put, shape } from "./dom.js";
import { FADED, INK, PICKED } from "./front.js";
import { spaced, ticks, unitOf } from "./numbers.js";

export const MOST_LINES = 600;
const MOST_FADED_LINES = 150, MOST_VARIABLES = 10;

const thinned = (rows, most) =>
  rows.length <= most ? rows : Array.from({ length: most }, (_, at) => rows[Math.floor((at * rows.length) / most)]);

function halves({ name }) {
  const words = spaced(name).split(" "), half = Math.ceil(words.length / 2);
  return [words.slice(0, half).join(" "), words.slice(half).join(" ")].filter(Boolean);
}

export function parallel(place, front, { height }) {
  const variables = front.varying.filter((axis) => axis.isVariable && !axis.sense);
  const axes = [...variables.slice(0, MOST_VARIABLES), ...front.objectives];
  const surface = layers(place, height, draw), { svg, pen } = surface;
  const [marks, scales] = [shape("g"), shape("g")];
  const bottom = height - 12, side = 56, longestLine = Math.max(...axes.flatMap(halves).map((text) => text.length));
  let top = 52, isStaggered = false;
  svg.append(marks, scales);
  const gap = () => (surface.width - 2 * side) / Math.max(axes.length - 1, 1);
  const across = (position) => side + position * gap();
  const ends = (axis) =>
    axis.isText || axis.high === axis.low ? [axis.low - 0.5, axis.high + 0.5] : [axis.low, axis.high];
  const levels = axes.map(ends);
  const up = (position, value) => {
    const [low, high] = levels[position];
    return bottom - (Number.isNaN(value) ? 0 : (value - low) / (high - low)) * (bottom - top);
  };
  const points = (row) => axes.map((axis, position) => [across(position), up(position, axis.numbers[row])]);

  function draw() {
    isStaggered = 7 * longestLine > gap();
    top = isStaggered ? 76 : 52;
    const faded = [];
    front.kept.forEach((isKept, row) => isKept || faded.push(row));
    const line = (row, colour) => {
      pen.strokeStyle = colour;
      pen.beginPath();
      for (const point of points(row)) pen.lineTo(...point);
      pen.stroke();
    };
    pen.globalAlpha = 0.5;
    for (const row of thinned(faded, MOST_FADED_LINES)) line(row, FADED);
    pen.globalAlpha = Math.min(0.8, Math.max(0.25, 50 / front.rows.length));
    for (const row of thinned(front.rows, MOST_LINES)) line(row, front.colourOf(row));
    put(scales, axes.map(scaleOf));
    mark();
  }

  function scaleOf(axis, position) {
    const x = across(position), range = front.ranges.get(axis.name), every = Math.ceil(axis.options.length / 10);
    const named = axis.options.map((option, at) => [at, option.slice(0, 18)]).filter(([at]) => at % every === 0);
    const spans = range?.allowed
      ? range.allowed.map((option) => axis.options.indexOf(option)).map((at) => [at - 0.4, at + 0.4])
      : range ? [[Math.max(range.low ?? -Infinity, axis.low), Math.min(range.high ?? Infinity, axis.high)]] : [];
    const isLong = 7 * axis.name.length > Math.min(gap() * (isStaggered ? 2 : 1), 2 * side);
    const base = isStaggered && position % 2 === 0 ? 24 : top - 26;
    const room = Math.floor(Math.min(gap() * (isStaggered ? 2 : 1), 2 * side) / 7);
    const fitted = (text) => (text.length > room + 1 ? `${text.slice(0, Math.ceil(room / 2))}…${text.slice(1 - Math.floor(room / 2))}` : text);
    const lines = isLong ? halves(axis) : [spaced(axis.name)];
    return shape("g", { "data-axis": axis.name },
      shape("line", { class: "axis", x1: x, x2: x, y1: top, y2: bottom }),
      spans.filter(([low, high]) => high >= low).map(([low, high]) =>
        shape("rect", { class: "brush", x: x - 9, width: 18, y: up(position, high), height: up(position, low) - up(position, high) })),
      (axis.isText ? named : ticks(axis.low, axis.high, 4, axis.isWhole)).map(([value, label]) =>
        shape("text", { x, y: up(position, value) + 4, "text-anchor": "middle" }, label)),
      lines.map((text, at) => shape("text", { class: "title", x, y: base + 12 * (at + 1 - lines.length), "text-anchor": "middle" }, fitted(text))),
      shape("text", { class: "hint", x, y: top - 12, "text-anchor": "middle" }, unitOf(axis)),
      shape("rect", { class: "grip", x: x - 20, width: 40, y: top - 8, height: bottom - top + 16 }, shape("title", {}, spaced(axis.name))));
  }

  function mark() {
    const line = (row, stroke, dashes) =>
      row !== null && shape("polyline", { points: points(row).join(" "), stroke, "stroke-dasharray": dashes });
    put(marks, line(front.recommended, INK), front.picked !== front.recommended && line(front.picked, PICKED, "9 4"));
  }

  const gripped = ([x]) => axes.findIndex((_, position) => Math.abs(across(position) - x) <= 20);
  dragging(surface, {
    onClick: (point) => gripped(point) >= 0 && front.limit([[axes[gripped(point)].name, null]]),
    onDrag(start, now) {
      const position = gripped(start);
      if (position < 0) return;
      const [low, high] = levels[position], value = ([, y]) => low + ((bottom - y) / (bottom - top)) * (high - low);
      front.limit([[axes[position].name, front.between(axes[position], value(start), value(now))]]);
    },
  });
  front.on((what) => (what === "marks" ? mark() : surface.redraw()));
}
