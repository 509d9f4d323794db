// Numbers and names as people read them.

const formats = new Map();

function formatted(value, key, options) {
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", options));
  return formats.get(key).format(value + 0);
}

export function figure(value, digits = 4) {
  if (Array.isArray(value)) return value.map((item) => figure(item)).join(", ");
  if (typeof value !== "number") return String(value ?? "none");
  const size = Math.abs(value);
  if (size >= 1e13 || (size > 0 && size < 1e-4)) return value.toExponential(digits - 1);
  const whole = size >= 1 ? Math.floor(Math.log10(size)) + 1 : 0;
  const shown = Math.max(digits, whole > 6 ? digits + 1 : whole);
  return formatted(value, shown, { maximumSignificantDigits: shown });
}

// Enough digits to tell apart values that lie within a narrow range.
export function digitsFor(low, high) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high > low ? Math.min(8, Math.max(4, Math.ceil(Math.log10(size / (high - low))) + 2)) : 4;
}

// For a column of a table, in which all values have the same decimals.
export function aligned(value, { low, high, digits, isWhole }) {
  const size = Math.max(Math.abs(low), Math.abs(high)), decimals = digits - 1 - Math.floor(Math.log10(size));
  const isOrdinary = typeof value === "number" && !isWhole && decimals > 0 && decimals < 8;
  if (!isOrdinary || (value && Math.abs(value) < size / 50)) return figure(value, digits);
  return formatted(value, `.${decimals}`, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export const unitOf = ({ unit }) => (unit && unit !== "-" ? unit : "");
export const spaced = (name) => name.replaceAll("_", " ");
export const titled = (quantity) => spaced(quantity.name) + (unitOf(quantity) ? ` [${quantity.unit}]` : "");
export const measured = (value, quantity) =>
  `${figure(value, quantity.digits)} ${typeof value === "number" ? unitOf(quantity) : ""}`.trim();

export function relative(value, base) {
  if (typeof value !== "number" || typeof base !== "number" || !base || value === base) return "";
  const share = (100 * (value - base)) / Math.abs(base);
  if (Math.abs(share) < 0.005) return "≈ 0 %";
  return `${share > 0 ? "+" : "−"}${Math.abs(share).toFixed(Math.abs(share) < 1 ? 2 : 1)} %`;
}

// Round values from low to high, each with its label.
export function ticks(low, high, count, isWhole = false) {
  if (!(high > low)) return [[low, figure(low)]];
  const rough = Math.max((high - low) / count, isWhole ? 1 : 0), decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.8);
  const [scale, suffix] = step >= 1e8 ? [1e9, " G"] : step >= 1e5 ? [1e6, " M"] : [1, ""];
  const first = Math.ceil(low / step - 1e-9), last = Math.floor(high / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step).map((value) => [
    value,
    value ? figure(value / scale, digitsFor(low, high)) + suffix : "0",
  ]);
}
