// The brief that is being filled in. It holds text as it was typed, and only what differs from the default.
import { path, recall, remember } from "../server.js";

const key = (study) => `brief ${study}`;

export function openBrief(brief) {
  remember(key(brief.study), brief);
  location.hash = path`#/brief/${brief.study}`;
}

export class Draft {
  constructor({ study, start }, onChange) {
    const blank = { title: "", parameters: { ...start }, variables: {}, rules: {}, constraints: [], uncertain: {}, search: {}, portrait: "", archive: "" };
    this.brief = { ...blank, ...recall(key(study), {}), study };
    this.onChange = onChange;
  }

  // A field is named as the server names it in an error: "portrait", or "parameters.max_beam".
  get(field) {
    const [part, name] = field.split(/\.(.*)/s);
    return name === undefined ? this.brief[part] : this.brief[part][name];
  }

  set(field, value) {
    const [part, name] = field.split(/\.(.*)/s);
    const [holder, at] = name === undefined ? [this.brief, part] : [this.brief[part], name];
    value === undefined ? delete holder[at] : (holder[at] = value);
    remember(key(this.brief.study), this.brief);
    this.onChange();
  }

  discard() {
    remember(key(this.brief.study), {});
  }
}
