// The report's linked plots, and its comparison of a picked design with the recommended one.
import { el, put } from "./dom.js";
import { Front } from "./front.js";
import { axisChoices, inCommon, legend } from "./legend.js";
import { figure, relative, titled } from "./numbers.js";
import { parallel } from "./parallel.js";
import { scatter } from "./scatter.js";

export function drawFront() {
  const byId = (id) => document.getElementById(id);
  const { columns, recommended, rows, warnings } = JSON.parse(byId("chart-data").textContent);
  const front = Object.assign(new Front(columns), { recommended });
  const describe = (row) => `Design ${rows[row] - 1} (row ${rows[row]} of front.csv)`;
  const line = (tag, cells) => el("tr", {}, cells.map((text, at) => el(tag, { class: at ? "n" : "" }, text)));
  const clear = el("button", { type: "button", hidden: true, onclick: () => front.clear() }, "Clear the ranges");
  put(byId("axes"), axisChoices(front), clear);
  byId("scatter").after(legend(front));
  put(byId("constant"), inCommon(front));
  scatter(byId("scatter"), front, { height: 420, describe });
  parallel(byId("parallel"), front, { height: 340 });
  front.on(() => {
    clear.hidden = !front.ranges.size;
    if (front.picked === null) return;
    const differences = front.varying.map((axis) => {
      const [base, value] = [axis.values[recommended], axis.values[front.picked]];
      return line("td", [titled(axis), figure(base, axis.digits), figure(value, axis.digits), relative(value, base)]);
    });
    put(byId("comparison"),
      el("table", {}, el("thead", {}, line("th", ["", "Recommended", describe(front.picked), "Difference"])), differences),
      el("p", { class: "caution" }, warnings[front.picked]));
  });
}
