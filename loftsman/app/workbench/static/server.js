// Talking to the server, and what this tab remembers between reloads.
import { el } from "./plots/dom.js";

export class Refusal extends Error {
  constructor(message, status = 0, fields = {}) {
    super(message);
    Object.assign(this, { status, fields });
  }
}

// Escapes each name that is put into a path or a link.
export const path = (parts, ...names) => String.raw(parts, ...names.map(encodeURIComponent));

async function request(address, body) {
  const isFile = body instanceof Blob;
  const headers = { "X-Loftsman": "1", "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const options = body === undefined ? {} : { method: "POST", headers, body: isFile ? body : JSON.stringify(body) };
  const response = await fetch(`/_${address}`, options).catch(() => {
    throw new Refusal("The workbench does not answer. Start it again with: loftsman serve");
  });
  if (response.ok) return response;
  const { error, fields } = await response.json().catch(() => ({}));
  throw new Refusal(error ?? `The request failed, with status ${response.status}.`, response.status, fields);
}

// With a body it posts, and without one it gets.
export const ask = async (address, body) => (await request(address, body)).json();

export async function download(address, body) {
  const response = await request(address, body);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function upload(kind, file) {
  const { mostBytes } = await ask("/folder");
  if (file.size > mostBytes) {
    throw new Refusal(`${file.name} is over the limit of ${mostBytes / 1e6} MB. The command line takes larger files.`);
  }
  return ask(path`/uploads?kind=${kind}&name=${file.name}`, file);
}

// One call at a time. Calls made meanwhile become one, and `work` can ask whether it has been overtaken.
export function coalesced(work) {
  let running = null, isDue = false;
  return () => {
    isDue = true;
    running ??= (async () => {
      try {
        while (isDue) {
          isDue = false;
          await work(() => isDue);
        }
      } finally {
        running = null;
      }
    })();
    return running;
  };
}

export function delayed(work, milliseconds = 300) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}

export const recall = (key, otherwise) => JSON.parse(sessionStorage.getItem(key)) ?? otherwise;

export function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // A full store only means that a reload starts afresh.
  }
}
