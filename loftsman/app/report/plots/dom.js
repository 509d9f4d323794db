// Building elements. Whatever is put in becomes text, never markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

function filled(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (value === true) node.setAttribute(key, key.startsWith("aria-") ? "true" : "");
    else if (value !== false && value !== null && value !== undefined) node.setAttribute(key, value);
  }
  return put(node, children);
}

// Replaces what a node holds. Children may be nested in lists, and false or missing ones are left out.
export function put(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export const el = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);

// A canvas for the many marks, under an SVG for the axes. Both scale with their place, as in print.
export function layers(place, height, draw) {
  const canvas = el("canvas"), svg = shape("svg");
  const surface = { svg, width: 0, height, pen: canvas.getContext("2d") };
  place.classList.add("plot");
  place.append(canvas, svg);
  surface.point = (event) => {
    const box = svg.getBoundingClientRect(), scale = surface.width / box.width;
    return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
  };
  let isDue = false;
  surface.redraw = () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      paint();
    });
  };
  function paint() {
    if (!place.clientWidth) return;
    const density = window.devicePixelRatio || 1;
    surface.width = Math.max(place.clientWidth, 320);
    canvas.width = surface.width * density;
    canvas.height = height * density;
    surface.pen.scale(density, density);
    svg.setAttribute("viewBox", `0 0 ${surface.width} ${height}`);
    draw();
  }
  new ResizeObserver(() => place.clientWidth !== surface.width && surface.redraw()).observe(place);
  queueMicrotask(paint);
  return surface;
}

// Calls back with where a drag began and where it is now. A click is a drag that never moved.
export function dragging(surface, { onDrag, onClick, onHover }) {
  let start = null, hasMoved = false;
  surface.svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    [start, hasMoved] = [surface.point(event), false];
    surface.svg.setPointerCapture(event.pointerId);
  });
  surface.svg.addEventListener("pointermove", (event) => {
    const now = surface.point(event);
    if (!start) return onHover?.(now);
    hasMoved ||= Math.hypot(now[0] - start[0], now[1] - start[1]) > 4;
    if (hasMoved) onDrag(start, now, false);
  });
  surface.svg.addEventListener("pointerup", (event) => {
    if (start) hasMoved ? onDrag(start, surface.point(event), true) : onClick(start);
    start = null;
  });
  surface.svg.addEventListener("pointercancel", () => (start = null));
  surface.svg.addEventListener("pointerleave", () => onHover?.(null));
}
