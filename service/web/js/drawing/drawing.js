// Draws a scene with force-graph, at fixed places and at a given time.
//
// A scene has `nodes`, each {id, x, y, at}, where `at` is the time of infection, or Infinity;
// `links`, each {from, to} and either a `rate` or, if an infection will cover it, `isCovered`;
// the nodes of the dominant `path`, and of a relay's `stem`; the time `end` of the observation;
// `label(node)`; `describe(node)`, which gives lines of text; `layers` of marks, the lowest first;
// and the nodes that are named `first`, even where there is no room.
//
// A layer has a `kind` of mark and its `nodes`. It may have a `role` for their tips, a
// `radius(node)`, `isLate` if it shows only at the end, and `isPlain` if it only tells a state.

import { element, put } from "../shared/dom.js";
import { attachCamera } from "./camera.js";
import { paintLabels } from "./labels.js";
import { darkMode, paintMark, radiusOf, STEM_COLOR, themed } from "./marks.js";

const REACH_PIXELS = 10;
const MOST_LARGE_MARKS = 40;

export class Drawing {
  #box;
  #graph;
  #fit;
  #tip = element("div", { class: "tip", hidden: "" });
  #scene = { nodes: [], links: [], path: [], layers: [], end: 0 };
  #picked = null;
  #plain = [];
  #growing = [];
  #time = 0;
  #nodeSize = 1;
  #areTiny = false; // The end of a grey edge then stands for a node that is not infected.

  /** `clicked` and `doubleClicked` are given a node's id. */
  constructor(box, { clicked, doubleClicked }) {
    this.#box = box;
    // The library's own tips take HTML and its hit test draws everything twice: neither is used.
    this.#graph = new globalThis.ForceGraph(box)
      .enablePointerInteraction(false)
      .enableNodeDrag(false)
      .cooldownTicks(0)
      .d3Force("link", null)
      .d3Force("charge", null)
      .d3Force("center", null)
      .nodeRelSize(60)
      .linkColor("color")
      .linkVisibility((link) => this.#isShown(link))
      .nodeVisibility((node) => !this.#areTiny || node.at <= this.#time)
      .nodeCanvasObject((node, context) => this.#paintNode(node, context))
      .onRenderFramePre((context, scale) => this.#sizeNodes(context, scale))
      .onRenderFramePost((context, scale) => this.#paintMarks(context, 1 / scale));
    this.#fit = attachCamera(box, this.#graph);
    box.append(this.#tip);
    box.role = "group";
    box.onpointermove = (event) => this.#explain(event);
    box.onpointerleave = () => (this.#tip.hidden = true);
    const onNode = (act) => (event) => {
      const node = this.#nodeAt(event);
      if (node) act?.(node.id);
    };
    box.onclick = onNode(clicked);
    box.ondblclick = onNode(doubleClicked);
    darkMode.addEventListener("change", () => this.#applyTheme());
  }

  get canvas() {
    return this.#box.querySelector("canvas");
  }

  /** The view stays as the user left it, if the nodes cover the same area as before. */
  show(scene, description) {
    const area = () => JSON.stringify(this.#graph.getGraphBbox());
    const before = area();
    this.#scene = scene;
    this.#tip.hidden = true;
    this.#box.ariaLabel = `${description} Arrow keys pan, plus and minus zoom, and 0 fits.`;
    // An edge with a rate ends at a point of its own, which travels towards the node.
    // All links get the same fields in the same order, which makes each frame much quicker.
    const links = scene.links.map(({ from, to, rate = 0, isCovered = false }) => {
      const target = rate ? { x: to.x, y: to.y } : to;
      return { source: from, target, to, rate, isCovered, color: themed("faint") };
    });
    this.#growing = links.filter((link) => link.rate);
    this.#plain = links.filter((link) => !link.rate);
    this.#graph.linkWidth(scene.nodes.length > 500 ? 0.9 : 1.6);
    this.#graph.graphData({ nodes: scene.nodes, links });
    if (area() !== before) this.#fit();
    this.setTime(this.#time);
  }

  colorRates(colorOfRate) {
    for (const link of this.#growing) link.color = colorOfRate(link.rate);
    this.#redraw();
  }

  /** Give the scene's layer of this kind other nodes. */
  mark(kind, ids) {
    const marked = new Set(ids);
    const layer = this.#scene.layers.find((one) => one.kind === kind);
    layer.nodes = this.#scene.nodes.filter((node) => marked.has(node.id));
    this.#redraw();
  }

  /** Ring this node. */
  pick(id) {
    this.#picked = id;
    this.#redraw();
  }

  setTime(time) {
    this.#time = time;
    for (const { source, to, target } of this.#growing) advance(target, source, to, time);
    this.#redraw();
  }

  #applyTheme() {
    for (const link of this.#plain) link.color = themed("faint");
    this.#redraw();
  }

  #redraw() {
    this.#graph.linkColor("color"); // Setting any style asks for a frame.
  }

  #isShown({ source, to, rate, isCovered }) {
    if (rate) return source.at < this.#time;
    return !isCovered || to.at > this.#time;
  }

  #sizeNodes(context, scale) {
    const pixels = Math.min(8, Math.max(1.5, (400 * scale) / Math.sqrt(this.#scene.nodes.length)));
    this.#nodeSize = pixels / scale;
    this.#areTiny = pixels < 3;
    context.fillStyle = themed("node");
  }

  /** Tiny nodes are squares, which look the same as discs and are far quicker to draw. */
  #paintNode(node, context) {
    const size = this.#nodeSize;
    if (this.#areTiny) return context.fillRect(node.x - size / 2, node.y - size / 2, size, size);
    context.fillStyle = themed(node.at <= this.#time ? "node" : "faint");
    context.beginPath();
    context.arc(node.x, node.y, size / 2, 0, 2 * Math.PI);
    context.fill();
  }

  /** As far as the infection has come, once for each colour and width in `strokes`. */
  #strokePath(context, path, strokes) {
    context.lineJoin = context.lineCap = "round";
    context.beginPath();
    path.forEach((node, hop) => {
      const from = path[hop - 1] ?? node;
      if (from.at > this.#time) return;
      const { x, y } = advance({}, from, node, this.#time);
      context.lineTo(x, y);
    });
    for (const [color, width] of strokes) {
      context.strokeStyle = themed(color);
      context.lineWidth = width;
      context.stroke();
    }
  }

  #paintMarks(context, pixel) {
    const { nodes, path, stem = [], layers, end, label, first } = this.#scene;
    context.save();
    this.#strokePath(context, path, [["paper", 6 * pixel], ["ink", 3 * pixel]]);
    this.#strokePath(context, stem, [["ink", 12 * pixel], [STEM_COLOR, 10 * pixel]]);
    const shown = [
      { kind: "path", nodes: path.filter((node) => node.at <= this.#time), isPlain: true },
      ...layers.filter((layer) => !layer.isLate || this.#time >= end),
      { kind: "picked", nodes: nodes.filter((node) => node.id === this.#picked) },
    ];
    const marked = new Map();
    const plain = this.#nodeSize / pixel / 2;
    for (const { kind, nodes, radius, isPlain } of shown) {
      const shrink = Math.max(0.45, Math.min(1, Math.sqrt(MOST_LARGE_MARKS / nodes.length)));
      const usual = Math.max(radiusOf(kind) * shrink, plain + (isPlain ? 0.3 : 1.5));
      for (const node of nodes) {
        const size = radius?.(node) || usual;
        paintMark(context, kind, node, pixel, size);
        if (isPlain) continue;
        const outer = Math.max(size, marked.get(node) ?? 0);
        marked.delete(node); // So that the order is that of the highest layers.
        marked.set(node, outer);
      }
    }
    if (nodes.length) paintLabels(context, { nodes, marked, first, plain, nameOf: label });
    context.restore();
  }

  #nodeAt(event) {
    if (event.target.tagName !== "CANVAS") return null;
    const { x, y } = this.#graph.screen2GraphCoords(event.offsetX, event.offsetY);
    let [nearest, gap] = [null, REACH_PIXELS / this.#graph.zoom()];
    for (const node of this.#scene.nodes) {
      const distance = Math.hypot(node.x - x, node.y - y);
      if (distance < gap) [nearest, gap] = [node, distance];
    }
    return nearest;
  }

  #explain(event) {
    const node = event.buttons ? null : this.#nodeAt(event);
    this.#tip.hidden = !node;
    if (!node) return;
    const [name, ...facts] = this.#scene.describe(node);
    const roles = this.#scene.layers.map(({ role, nodes }) => role && nodes.includes(node) && role);
    const lines = [...facts, ...roles].filter(Boolean).map((line) => element("div", {}, line));
    put(this.#tip, element("strong", {}, name), lines);
    const left = Math.min(event.offsetX + 12, this.#box.clientWidth - this.#tip.offsetWidth);
    const above = event.offsetY - 12 - this.#tip.offsetHeight;
    this.#tip.style.left = `${Math.max(0, left)}px`;
    this.#tip.style.top = `${above < 0 ? event.offsetY + 16 : above}px`;
  }
}

/** Move `point` to where the infection has come along an edge. */
function advance(point, from, to, time) {
  const share = time >= to.at ? 1 : Math.max(0, (time - from.at) / (to.at - from.at));
  point.x = from.x + (to.x - from.x) * share;
  point.y = from.y + (to.y - from.y) * share;
  return point;
}
