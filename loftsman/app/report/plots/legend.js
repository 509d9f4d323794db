// What goes with the plots: the choice of axes, the key to the colours, and what all designs have in common.
import { el, put } from "./dom.js";
import { PALETTE, RAMP } from "./front.js";
import { figure, measured, spaced, titled } from "./numbers.js";

export function axisChoices(front) {
  return Object.entries({ across: "Across", up: "Up", colour: "Colour" }).map(([key, label]) => {
    const onchange = ({ target }) => front.set("axes", { [key]: front.axis(target.value) });
    const options = front.varying.map((axis) => el("option", { value: axis.name, selected: axis === front[key] }, spaced(axis.name)));
    return el("span", {}, el("label", { for: key }, label), " ", el("select", { id: key, onchange }, options));
  });
}

export function legend(front, { marks = true } = {}) {
  const key = el("div", { class: "legend" });
  function fill() {
    const axis = front.colour, swatch = (background, kind) => el("i", { class: kind, style: `background: ${background}` });
    const colours = axis.isText
      ? axis.options.slice(0, PALETTE.length).map((option, at) => el("span", {}, swatch(PALETTE[at], "dot"), option))
      : el("span", {}, figure(axis.low, axis.digits), swatch(`linear-gradient(to right, ${RAMP})`, "ramp"), figure(axis.high, axis.digits));
    put(key, marks && [el("span", {}, "★ recommended"), el("span", {}, el("b", {}, "◆"), " picked")],
      el("span", {}, `${titled(axis)}:`), colours,
      axis.options.length > PALETTE.length && el("span", {}, "and more, in the same colours again"));
  }
  front.on((what) => what === "axes" && fill());
  fill();
  return key;
}

export function inCommon(front) {
  const constant = front.axes.filter((axis) => axis.isVariable && !front.varying.includes(axis));
  const listing = constant.map((axis) => `${spaced(axis.name)} ${measured(axis.values[0], axis)}`);
  return constant.length ? `All have ${listing.join(", ")}.` : "";
}
