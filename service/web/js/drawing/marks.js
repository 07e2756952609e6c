// How each kind of node looks, on a drawing and in its legend, in light and in dark.

import { element } from "../shared/dom.js";

export const darkMode = matchMedia("(prefers-color-scheme: dark)");

export const STEM_COLOR = "#4ade80";

const LIGHT = { paper: "#fff", ink: "#172033", faint: "#d5dae3", node: "#334155" };
const DARK = { paper: "#1a2130", ink: "#e6eaf2", faint: "#465167", node: "#b6c2d6" };

// A mark with `corners` is a polygon, turned by `turn` of a side.
const MARKS = {
  source: { text: "Source", radius: 8.5, color: "#16a34a", edge: "paper", corners: 4 },
  center: { text: "Jordan center", radius: 6, color: "#e11d48", edge: "paper" },
  suspect: { text: "Suspect", radius: 4, color: "#fde047", edge: "#713f12" },
  crowd: { text: "Crowd", radius: 5.5, color: "#0d9ea8", edge: "paper", corners: 4, turn: 0.5 },
  hub: { text: "Hub", radius: 9, color: "#0b6b73", edge: "paper", corners: 6 },
  path: { radius: 3.2, color: "ink" },
  infected: { text: "Infected", radius: 2.5, color: "node" },
  spared: { text: "Not infected", radius: 2.5, color: "faint" },
  credible: { text: "Credible set", radius: 7.5, color: "#fde047" },
  likely: { text: "Likelier if larger", radius: 5, color: "#e11d48", edge: "paper" },
  case: { text: "Case", radius: 3.4, color: "node" },
  healthy: { text: "Healthy", radius: 3.8, color: "paper", edge: "#2f80e4", line: 2.4 },
  unknown: { text: "Unknown", radius: 3, color: "faint" },
  test: { text: "Test next", radius: 7.5, color: "#9b5de5", edge: "paper", corners: 3 },
  monitor: { text: "Monitor", radius: 7.5, color: "#9b5de5", edge: "paper", corners: 3 },
  existing: { text: "Existing monitor", radius: 7.5, color: "#0d9ea8", edge: "paper", corners: 3 },
  picked: { radius: 11, color: "transparent", edge: "ink", line: 1.5 },
};

/** A colour by its name in the theme. Any other stays as it is. */
export function themed(color) {
  return (darkMode.matches ? DARK : LIGHT)[color] ?? color;
}

export function radiusOf(kind) {
  return MARKS[kind].radius;
}

/** `pixel` is the size of a screen pixel in the context's units. `radius` is in pixels. */
export function paintMark(context, kind, { x, y }, pixel, radius = radiusOf(kind)) {
  const { color, edge, corners, turn = 0, line = Math.min(1.5, radius / 4) } = MARKS[kind];
  const r = radius * pixel;
  context.beginPath();
  if (!corners) context.arc(x, y, r, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    context.lineTo(x + r * Math.sin(angle), y - r * Math.cos(angle));
  }
  context.closePath();
  context.fillStyle = themed(color);
  context.fill();
  if (!edge) return;
  context.lineWidth = line * pixel;
  context.strokeStyle = themed(edge);
  context.stroke();
}

export function textOf(kind) {
  return MARKS[kind].text;
}

export function legendEntry(kind, text = textOf(kind)) {
  const canvas = element("canvas", { width: 60, height: 60, "aria-hidden": "true" });
  canvas.dataset.mark = kind;
  paintSample(canvas);
  return element("li", {}, canvas, text);
}

function paintSample(canvas) {
  const context = canvas.getContext("2d");
  context.clearRect(0, 0, canvas.width, canvas.height);
  paintMark(context, canvas.dataset.mark, { x: 30, y: 30 }, 3);
}

darkMode.addEventListener("change", () => {
  document.querySelectorAll("[data-mark]").forEach(paintSample);
});
