// How each kind of node and edge looks, on a drawing and in its legend.

import { element } from "./dom.js";

export const INK = "#172033";
export const FAINT = "#d5dae3";

const MARKS = {
  source: { text: "Source", radius: 8.5, color: "#16a34a", edge: "#fff", isDiamond: true },
  center: { text: "Jordan center", radius: 6, color: "#e11d48", edge: "#fff" },
  suspect: { text: "Suspect", radius: 4, color: "#fde047", edge: "#713f12" },
  path: { radius: 3.2, color: INK },
  infected: { text: "Infected", radius: 2.5, color: "#334155" },
  spared: { text: "Not infected", radius: 2.5, color: FAINT },
};

/** `pixel` is the size of a screen pixel in the context's units. */
export function paintMark(context, kind, { x, y }, pixel) {
  const { radius, color, edge, isDiamond } = MARKS[kind];
  const r = radius * pixel;
  context.beginPath();
  if (isDiamond) {
    for (const [dx, dy] of [
      [r, 0],
      [0, r],
      [-r, 0],
      [0, -r],
    ])
      context.lineTo(x + dx, y + dy);
    context.closePath();
  } else {
    context.arc(x, y, r, 0, 2 * Math.PI);
  }
  context.fillStyle = color;
  context.fill();
  if (!edge) return;
  context.lineWidth = (radius / 4) * pixel;
  context.strokeStyle = edge;
  context.stroke();
}

export function colorOf(kind) {
  return MARKS[kind].color;
}

export function legendEntry(kind, text = MARKS[kind].text) {
  const canvas = element("canvas", { width: 60, height: 60, "aria-hidden": "true" });
  paintMark(canvas.getContext("2d"), kind, { x: 30, y: 30 }, 3);
  return element("li", {}, canvas, text);
}
