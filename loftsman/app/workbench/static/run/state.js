// What the user has set up on a finished run. It lasts as long as this tab.
import { openBrief } from "../brief/draft.js";
import { Front } from "../plots/front.js";
import { ask, path, recall, remember } from "../server.js";
import { weightsOf } from "./wishes.js";

export const MOST_COMPARED = 4;
let lastFront = { key: "" };

export const sameDesign = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export const keptOf = (front) => (front.ranges.size ? front.kept.join("") : "");

// A design is named by its row, and by what was changed in it.
export const designAt = (row) => ({ row, changes: {}, solve: true });

export class Run {
  constructor(entry) {
    Object.assign(this, entry);
    this.address = path`/runs/${entry.name}`;
    this.key = `run ${entry.name} ${entry.started} ${entry.designs}`;
    const fresh = { weights: {}, aspirations: {}, method: "balanced", ranges: {}, axes: {}, compared: [], edits: {}, current: null };
    this.state = { ...fresh, ...recall(this.key, {}) };
  }

  link(tab, part) {
    return path`#/run/${this.name}/${tab}` + (part === undefined ? "" : path`/${part}`);
  }

  ask(address, body) {
    return ask(this.address + address, body);
  }

  keep(changes = {}) {
    remember(this.key, Object.assign(this.state, changes));
  }

  // The designs, and a Front of them within the ranges that are set.
  async load() {
    if (lastFront.key !== this.key) lastFront = { data: await this.ask("/front"), key: this.key };
    this.data = lastFront.data;
    return new Front(this.data.columns, this.state.ranges);
  }

  // Never remembered, since the user may leave a view before its last wish has been answered.
  async advise(front) {
    const { aspirations, method } = this.state;
    this.advice = await this.ask("/advice", { weights: weightsOf(this.state, front), aspirations, method, kept: keptOf(front) })
      .catch((error) => ({ row: null, reasons: [error.message] }));
    return this.advice;
  }

  // The design that comes first, once `advise` has answered.
  get first() {
    return designAt(this.advice?.row ?? this.data.recommended);
  }

  // The design that was last picked or opened, or else the one that comes first.
  get current() {
    return this.state.current ?? this.first;
  }

  isCompared(design) {
    return this.state.compared.some((one) => sameDesign(one, design));
  }

  // Returns what to tell the user if it could not be added.
  toggleCompared(design) {
    const others = this.state.compared.filter((one) => !sameDesign(one, design));
    if (others.length === MOST_COMPARED) return `${MOST_COMPARED} designs are being compared already. Take one out first.`;
    this.keep({ compared: this.isCompared(design) ? others : [...others, structuredClone(design)] });
  }

  async changeBrief(changes = {}) {
    openBrief({ ...(await this.ask("/brief")), ...changes });
  }
}
