// The designs that linked plots share: which are within the ranges, how they are coloured, which are marked.
import { digitsFor } from "./numbers.js";

// Okabe and Ito's colours, and viridis. Both stay apart for colour-blind readers.
export const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a7a00", "#777777"];
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [240, 200, 30]];
export const INK = "#17232e", PICKED = "#d55e00", FADED = "#dde3e8";
export const RAMP = Array.from({ length: 33 }, (_, shade) => {
  const step = Math.min(Math.floor(shade / 8), 3), part = shade / 8 - step;
  return `rgb(${VIRIDIS[step].map((from, at) => Math.round(from + (VIRIDIS[step + 1][at] - from) * part))})`;
});

// A choice's `numbers` are positions among its `options`, and a missing value is NaN.
function axisOf(column) {
  const options = column.isText ? [...new Set(column.values)].sort(new Intl.Collator("en", { numeric: true }).compare) : [];
  const positions = new Map(options.map((option, position) => [option, position]));
  const numbers = Float64Array.from(column.values, (value) => (column.isText ? positions.get(value) : (value ?? NaN)));
  let low = Infinity, high = -Infinity;
  for (const number of numbers) {
    if (number < low) low = number;
    if (number > high) high = number;
  }
  const varies = high - low > (column.isText ? 0 : 1e-4 * Math.max(Math.abs(low), Math.abs(high)));
  const isWhole = numbers.every(Number.isInteger);
  return { ...column, options, numbers, low, high, varies, isWhole, digits: digitsFor(low, varies ? high : low) };
}

export class Front {
  // A range is { low, high }, either of which may be null, or for a choice { allowed: [option] }.
  constructor(columns, ranges = {}) {
    this.axes = columns.map(axisOf);
    this.count = columns[0].values.length;
    this.objectives = this.axes.filter((axis) => axis.sense);
    this.varying = this.axes.filter((axis) => axis.sense || axis.varies);
    const choice = this.varying.find((axis) => axis.isText && axis.isVariable && axis.options.length <= PALETTE.length);
    this.across = this.varying[0];
    this.up = this.varying[1] ?? this.across;
    this.colour = this.objectives[2] ?? choice ?? this.varying[2] ?? this.across;
    this.recommended = this.picked = null;
    this.compared = [];
    this.listeners = [];
    this.ranges = new Map();
    this.limit(Object.entries(ranges).filter(([name]) => this.axis(name)));
  }

  axis(name) {
    return this.axes.find((axis) => axis.name === name);
  }

  // Listeners are told "ranges", "marks" or "axes".
  on(listener) {
    this.listeners.push(listener);
  }

  set(what, changes) {
    Object.assign(this, changes);
    for (const listener of this.listeners) listener(what);
  }

  // Takes pairs of a name and its range, or null for none.
  limit(pairs) {
    for (const [name, range] of pairs) range ? this.ranges.set(name, range) : this.ranges.delete(name);
    const kept = new Uint8Array(this.count).fill(1);
    for (const [name, { low, high, allowed }] of this.ranges) {
      const { numbers, options } = this.axis(name), isAllowed = options.map((option) => allowed?.includes(option));
      numbers.forEach((number, row) => {
        if (!(allowed ? isAllowed[number] : number >= (low ?? -Infinity) && number <= (high ?? Infinity))) kept[row] = 0;
      });
    }
    const rows = [];
    kept.forEach((isKept, row) => isKept && rows.push(row));
    this.set("ranges", { kept, rows });
  }

  clear() {
    this.limit([...this.ranges.keys()].map((name) => [name, null]));
  }

  // The range between two places on an axis, in round figures. It is open where it passes the last design.
  between(axis, one, other) {
    const [low, high] = [Math.min(one, other), Math.max(one, other)];
    if (axis.isText) return { allowed: axis.options.filter((_, position) => position >= low && position <= high) };
    const round = (value) => Number(value.toPrecision(digitsFor(low, high) + 1));
    const range = { low: low <= axis.low ? null : round(low), high: high >= axis.high ? null : round(high) };
    return range.low === null && range.high === null ? null : range;
  }

  colourOf(row) {
    const { isText, numbers, low, high } = this.colour;
    if (Number.isNaN(numbers[row])) return PALETTE.at(-1);
    if (isText) return PALETTE[numbers[row] % PALETTE.length];
    return RAMP[high > low ? Math.round(((numbers[row] - low) / (high - low)) * (RAMP.length - 1)) : 8];
  }
}
