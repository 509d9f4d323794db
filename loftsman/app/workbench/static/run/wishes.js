// The controls beside the plots: weights, aspiration levels and ranges.
import { el, put } from "../plots/dom.js";
import { figure, spaced, titled } from "../plots/numbers.js";
import { button, labelled, numberBox, panel, quiet, row, select, tick } from "../widgets.js";

const USUAL_WEIGHT = 50, STEPS = 200, MOST_RANGES = 16;

// The weights of all objectives, or none while they are untouched.
export function weightsOf(state, front) {
  if (!Object.keys(state.weights).length) return {};
  return Object.fromEntries(front.objectives.map(({ name }) => [name, state.weights[name] ?? USUAL_WEIGHT]));
}

export function wishesPanel(run, front, onChange) {
  const { state } = run, updates = [];
  const changed = () => {
    updates.forEach((update) => update());
    run.keep();
    onChange();
  };

  function weight(axis) {
    const share = el("output");
    const slider = el("input", { type: "range", min: 0, max: 100, "aria-label": `Weight of ${spaced(axis.name)}` });
    slider.oninput = () => changed((state.weights[axis.name] = slider.valueAsNumber));
    updates.push(() => {
      const all = front.objectives.map(({ name }) => state.weights[name] ?? USUAL_WEIGHT), total = all.reduce((a, b) => a + b);
      slider.value = state.weights[axis.name] ?? USUAL_WEIGHT;
      put(share, (slider.ariaValueText = `${total ? Math.round((100 * slider.valueAsNumber) / total) : 0} %`));
    });
    return el("div", { class: "wish" }, el("span", {}, "weight"), slider, share);
  }

  // The slider runs from no wish, past the worst design, to the best.
  function aspiration(axis) {
    const [worst, best] = axis.sense === "maximised" ? [axis.low, axis.high] : [axis.high, axis.low];
    const set = (level) => changed(level === null ? delete state.aspirations[axis.name] : (state.aspirations[axis.name] = level));
    const slider = el("input", { type: "range", min: 0, max: STEPS, "aria-label": `Aspiration for ${spaced(axis.name)}` });
    const box = numberBox(set, { placeholder: "none", "aria-label": `Aspiration level of ${titled(axis)}` });
    slider.oninput = () => {
      const level = worst + (slider.valueAsNumber / STEPS) * (best - worst);
      set(slider.valueAsNumber ? (slider.valueAsNumber === STEPS ? best : Number(level.toPrecision(axis.digits))) : null);
    };
    updates.push(() => {
      const level = state.aspirations[axis.name];
      if (document.activeElement !== slider || level === undefined) slider.value = level === undefined ? 0 : (STEPS * (level - worst)) / (best - worst || 1);
      slider.ariaValueText = figure(level);
      box.show(level);
    });
    return el("div", { class: "wish" }, el("span", {}, axis.sense === "maximised" ? "at least" : "at most"), slider, box);
  }

  const method = select(run.data.methods, state.method, (value) => changed((state.method = value)));
  updates.push(() => (method.value = state.method));
  const node = panel("Weights and aspirations",
    front.objectives.map((axis) => el("div", { class: "objective" }, el("strong", {}, titled(axis)), weight(axis), aspiration(axis))),
    row(labelled("Method", method), button("Reset", () => changed(Object.assign(state, { weights: {}, aspirations: {}, method: "balanced" })))));
  updates.forEach((update) => update());
  return node;
}

export function rangesPanel(front) {
  const [count, list, updates] = [el("span", { role: "status", id: "within" }), el("div"), []];
  const clear = button("Clear", () => front.clear());
  const offered = new Set();

  function ends(axis) {
    const boxes = ["low", "high"].map((end) => {
      const set = (value) => {
        const range = { low: null, high: null, ...front.ranges.get(axis.name), [end]: value };
        front.limit([[axis.name, range.low === null && range.high === null ? null : range]]);
      };
      const label = `${spaced(axis.name)} ${end === "low" ? "from" : "to"}`;
      const box = numberBox(set, { placeholder: figure(axis[end], axis.digits), "aria-label": label });
      updates.push(() => box.show(front.ranges.get(axis.name)?.[end]));
      return box;
    });
    return el("div", { class: "range" }, el("span", {}, titled(axis)), boxes);
  }

  function options(axis) {
    const allowed = () => front.ranges.get(axis.name)?.allowed ?? axis.options;
    const ticks = axis.options.map((option) => {
      const box = tick(option, true, (isTicked) => {
        const left = axis.options.filter((one) => (one === option ? isTicked : allowed().includes(one)));
        front.limit([[axis.name, left.length < axis.options.length && { allowed: left }]]);
      });
      updates.push(() => (box.control.checked = allowed().includes(option)));
      return box;
    });
    return el("div", { class: "ticks", role: "group", "aria-label": spaced(axis.name) }, el("span", {}, `${titled(axis)}:`), ticks);
  }

  function offer(axes) {
    for (const axis of axes.filter((one) => !offered.has(one))) {
      offered.add(axis);
      list.append(axis.isText ? options(axis) : ends(axis));
    }
  }

  // A box dragged over any other quantity gets its own line, so that no range is ever out of sight.
  function update() {
    offer([...front.ranges.keys()].map((name) => front.axis(name)));
    updates.forEach((one) => one());
    put(count, `${figure(front.rows.length)} of ${figure(front.count)} designs`);
    clear.disabled = !front.ranges.size;
  }

  offer(front.varying.filter((axis) => (axis.sense || axis.isVariable) && axis.options.length <= 12).slice(0, MOST_RANGES));
  front.on((what) => what === "ranges" && update());
  update();
  return panel("Ranges", row(count, clear), list, quiet("Or drag a box in the scatter plot, or along an axis of the parallel coordinates."));
}

// The wishes in a sentence, for the record of a decision.
export function basisOf(run, front) {
  const { aspirations, method, ranges } = run.state, weights = Object.entries(weightsOf(run.state, front));
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0), bound = (sign, value) => (value === null ? "" : ` ${sign} ${figure(value, 8)}`);
  const parts = [
    weights.length && `weights ${weights.map(([name, weight]) => `${name} ${Math.round((100 * weight) / total)} %`).join(", ")}`,
    method !== "balanced" && `the ${method} method`,
    ...Object.entries(aspirations).map(([name, level]) => `aspiring to ${name} ${figure(level, 8)} ${front.axis(name).unit}`.trim()),
    ...Object.entries(ranges).map(([name, { low, high, allowed }]) =>
      allowed ? `${name} among ${allowed.join(", ")}` : `${name}${bound("from", low)}${bound("up to", high)} ${front.axis(name).unit}`.trim()),
  ].filter(Boolean);
  return parts.length ? `It comes ${run.advice.eligible ? "first" : "nearest, though short of a level,"} with ${parts.join("; ")}.`.slice(0, 2000) : "";
}
