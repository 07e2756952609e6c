// Writes nodes' names on a drawing, where there is room for them.

import { themed } from "./marks.js";

export const FONT = "12px system-ui, sans-serif";

const HEIGHT = 13;
const LONGEST = 22;
const MOST_TRIED = 250; // With more nodes in view, only the marked ones are named.
const MOST_FORCED = 3;
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];

/**
 * `marked` maps nodes to their marks' radii, the most important last. Their names may cover plain
 * nodes, which have the radius `plain`. No name covers a mark or another name, but the leading
 * nodes of `first` are named before all others, and over marks if need be.
 */
export function paintLabels(context, { nodes, marked, first = [], plain, nameOf }) {
  const toDevice = context.getTransform();
  const ratio = devicePixelRatio;
  const [width, height] = [context.canvas.width / ratio, context.canvas.height / ratio];
  const spot = (node) => ({
    node,
    x: (toDevice.a * node.x + toDevice.e) / ratio,
    y: (toDevice.d * node.y + toDevice.f) / ratio,
    w: marked.get(node) ?? plain,
    h: marked.get(node) ?? plain,
  });
  const isInside = ({ x, y, w, h }) => x > w && y > h && x + w < width && y + h < height;
  const taken = [...marked.keys()].reverse().map(spot).filter(isInside).slice(0, MOST_TRIED);
  const forced = first.slice(0, MOST_FORCED);
  const others = [];
  for (const node of nodes) {
    const place = !marked.has(node) && !forced.includes(node) && spot(node);
    if (place && isInside(place) && others.push(place) > MOST_TRIED) break;
  }
  const isCrowded = others.length > MOST_TRIED;

  context.save();
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  Object.assign(context, { font: FONT, textAlign: "center", textBaseline: "middle" });
  Object.assign(context, { lineWidth: 3, strokeStyle: themed("paper"), fillStyle: themed("ink") });
  const names = [];
  const write = (at, avoided, isForced) => {
    const text = short(nameOf(at.node));
    const [w, h] = [context.measureText(text).width / 2 + 1, HEIGHT / 2];
    const beside = ([dx, dy]) => {
      const gap = at.w / Math.hypot(dx, dy) + 1;
      return { x: at.x + dx * (w + gap), y: at.y + dy * (h + gap), w, h };
    };
    const isFree = (box) => (other) => other === at || !overlap(box, other);
    const inside = SIDES.map(beside).filter(isInside);
    const free = inside.filter((box) => taken.every(isFree(box)));
    const box = free.find((one) => others.every(isFree(one))) ?? (avoided ? null : free[0]) ??
      (isForced && inside.find((one) => names.every(isFree(one))));
    if (!box) return;
    context.strokeText(text, box.x, box.y);
    context.fillText(text, box.x, box.y);
    taken.push(box);
    names.push(box);
  };
  const rest = taken.slice(0, isCrowded ? 30 : MOST_TRIED).filter((at) => !forced.includes(at.node));
  for (const node of forced) write(taken.find((at) => at.node === node) ?? spot(node), false, true);
  for (const at of rest) write(at, false);
  context.globalAlpha = 0.7;
  if (!isCrowded) { for (const at of others) write(at, true); }
  context.restore();
}

function overlap(a, b) {
  return Math.abs(a.x - b.x) < a.w + b.w && Math.abs(a.y - b.y) < a.h + b.h;
}

/** A name, cut to a length that a drawing has room for. */
export function short(name) {
  const letters = [...name];
  return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : name;
}
