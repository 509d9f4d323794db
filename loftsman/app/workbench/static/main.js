// Shows the view that the address names.
import { briefView } from "./brief/view.js";
import { homeView } from "./home.js";
import { el, put } from "./plots/dom.js";
import { runsView } from "./run/two_runs.js";
import { runView } from "./run/view.js";
import { Refusal } from "./server.js";
import { link, panel } from "./widgets.js";

const VIEWS = { "": homeView, brief: briefView, run: runView, runs: runsView };
const [view, place, tabs] = ["view", "place", "tabs"].map((id) => document.getElementById(id));
let visit = new AbortController();

// A view gets the parts of the address and a page, whose `signal` tells it when the user has moved on.
async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const page = {
    signal,
    reload: () => signal.aborted || show(),
    name(title, links = []) {
      if (signal.aborted) return;
      document.title = title ? `${title} · Loftsman` : "Loftsman";
      put(place, title);
      put(tabs, links);
    },
  };
  view.ariaBusy = "true";
  let content;
  try {
    const [kind = "", ...parts] = location.hash.split("/").slice(1).map(decodeURIComponent);
    content = await (Object.hasOwn(VIEWS, kind) ? VIEWS[kind] : homeView)(page, ...parts);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof URIError)) reportError(error);
    content = panel("This cannot be shown", el("p", { class: "alert", role: "alert" }, error.message), link("#/", "Back to the studies and runs"));
  }
  if (signal.aborted) return;
  put(view, content);
  view.ariaBusy = null;
  view.focus({ preventScroll: true });
  scrollTo(0, 0);
}

addEventListener("hashchange", show);
show();
