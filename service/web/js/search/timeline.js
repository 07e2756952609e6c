// Draws the cases by their times, under the epidemic curve, each joined to its likeliest infector.

import { FONT, short } from "../drawing/labels.js";
import { element, hint, put, svg } from "../shared/dom.js";
import { count, labelOf } from "../shared/words.js";
import { numeric, roundStep, timeAxis } from "./time-axis.js";
import { placeCases } from "./timeline-layout.js";

export const MOST_DRAWN = 2000;

const MOST_NAMED = 400;
const LEAST_WIDTH = 720;
const PIXELS_A_CASE = 5; // A narrow window scrolls, where that keeps the cases apart.
const LEAST_HEIGHT = 320;
const [LEFT, CURVE, TOP, BOTTOM] = [42, 72, 106, 26];
const STUB = 16;
const BOW = 10;
const MOST_BARS = 120;

const KEY = {
  plain: "Case",
  imported: "From outside, or the source",
  undated: "Time inferred",
  sure: "Infector, likelier than not",
  unsure: "Likeliest infector, under 50%",
  backward: "The later case infected the earlier",
  unlisted: "Likeliest infector not listed",
};

export class Timeline {
  #box;
  #tip = element("div", { class: "tip", hidden: "" });
  #shown = null;
  #drawnWidth = 0;

  constructor(box) {
    this.#box = box;
    const resized = () => box.clientWidth !== this.#drawnWidth && this.#draw();
    new ResizeObserver(() => requestAnimationFrame(resized)).observe(box);
  }

  /**
   * Each of the `cases` has its `id`, its `reported_at` and `infected_at`, and its `infectors`,
   * likeliest first. `describe(case)` gives the lines of its tip.
   */
  show(cases, labels, describe) {
    this.#shown = { cases: withTimes(cases).slice(0, MOST_DRAWN), labels, describe };
    this.#draw();
  }

  #draw() {
    this.#drawnWidth = this.#box.clientWidth;
    if (!this.#drawnWidth || !this.#shown) return;
    const { cases, labels } = this.#shown;
    if (!cases.length) return put(this.#box);
    const width = Math.max(this.#drawnWidth, Math.min(LEAST_WIDTH, PIXELS_A_CASE * cases.length));
    const { axis, bottom } = arrange(cases, labels, width);
    const links = svg("g", { class: "links" }, cases.map(likeliestLink));
    const lit = svg("g", { class: "lit" });
    const marks = cases.map((one) => {
      const onpointerenter = () => this.#explain(one, lit);
      const onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.#explain(null, lit);
      return caseMark(one, { onpointerenter, onpointerleave });
    });
    const size = { width, height: bottom + BOTTOM };
    const label = `A timeline of ${count(cases.length, "case")}. The table below lists them.`;
    const attributes = { class: "chart", ...size, role: "img", "aria-label": label };
    const chart = svg("svg", attributes, grid(axis, bottom), curve(cases, axis), links, lit, marks);
    this.#tip.hidden = true;
    const scroll = element("div", { class: "scroll", tabindex: 0 }, chart, this.#tip);
    const isCut = width > this.#drawnWidth;
    put(this.#box, legend(chart), isCut && hint("Scroll sideways for the later cases."), scroll);
  }

  /** Light up all of a case's possible infectors, and those whom it most likely infected. */
  #explain(one, lit) {
    const { cases, describe } = this.#shown;
    lit.parentNode.classList.toggle("explaining", Boolean(one));
    this.#tip.hidden = !one;
    if (!one) return put(lit);
    const from = one.infectors.flatMap(({ infector, probability }) => {
      const other = cases.find(({ id }) => id === infector);
      return other ? link(other, one, { class: "from", "stroke-width": 0.7 + 3 * probability }) : [];
    });
    put(lit, from, cases.filter(({ parent }) => parent === one).map((child) => link(one, child)));
    const [name, ...lines] = describe(one);
    put(this.#tip, element("strong", {}, name), lines.map((line) => element("div", {}, line)));
    const { offsetWidth, offsetHeight, parentNode: { scrollLeft, clientWidth } } = this.#tip;
    const left = Math.min(one.x + 10, scrollLeft + clientWidth - offsetWidth);
    const above = one.y - 12 - offsetHeight;
    this.#tip.style.left = `${Math.max(scrollLeft, left)}px`;
    this.#tip.style.top = `${above < 0 ? one.y + 12 : above}px`;
  }
}

/** A case without a time stands at its inferred infection, plus the others' mean delay from it. */
function withTimes(cases) {
  const delays = cases
    .filter((one) => one.reported_at !== null && one.infected_at !== null)
    .map((one) => numeric(one.reported_at) - numeric(one.infected_at));
  const delay = delays.reduce((sum, one) => sum + one / delays.length, 0);
  return cases
    .filter((one) => (one.reported_at ?? one.infected_at) !== null)
    .map((one) => ({ ...one, time: numeric(one.reported_at) ?? numeric(one.infected_at) + delay }))
    .filter(({ time }) => Number.isFinite(time))
    .sort((a, b) => a.time - b.time);
}

/** Gives each case its place, its `name` and its `parent`. */
function arrange(cases, labels, width) {
  const areNamed = cases.length <= MOST_NAMED;
  const ruler = Object.assign(element("canvas").getContext("2d"), { font: FONT });
  const byId = new Map(cases.map((one) => [one.id, one]));
  for (const one of cases) {
    one.name = areNamed ? short(labelOf(one.id, labels)) : "";
    one.width = areNamed ? 12 + 0.92 * ruler.measureText(one.name).width : 4;
    one.parent = byId.get(one.infectors[0]?.infector);
  }
  const areDates = typeof (cases[0].reported_at ?? cases[0].infected_at) === "string";
  const right = width - Math.max(LEFT, ...cases.map((one) => one.width + 4));
  const axis = timeAxis(cases.map(({ time }) => time), LEFT, right, areDates);
  for (const one of cases) one.x = axis.x(one.time);
  const bottom = TOP + placeCases(cases, areNamed ? 13 : 4, LEAST_HEIGHT);
  for (const one of cases) one.y += TOP;
  return { axis, bottom };
}

function grid({ ticks, breaks }, bottom) {
  const rule = ({ x, text }, kind) => [
    svg("line", { class: kind, x1: x, x2: x, y1: TOP - 12, y2: bottom }),
    [CURVE + 15, bottom + 16].map((y) => svg("text", { class: "tick", x, y }, text)),
  ];
  return [ticks.map((tick) => rule(tick, null)), breaks.map((x) => rule({ x, text: "…" }, "break"))];
}

/** The epidemic curve. Its bars are no narrower than the unit of whole-numbered times. */
function curve(cases, { x, length: span, scale }) {
  const given = cases.filter((one) => one.reported_at !== null);
  const areWhole = given.length > 0 && given.every(({ time }) => Number.isInteger(time));
  const step = areWhole
    ? Math.ceil(span / MOST_BARS)
    : roundStep(span / Math.min(MOST_BARS, 4 * Math.sqrt(cases.length)));
  const bars = Map.groupBy(cases, ({ time }) => Math.round((time - cases[0].time) / step));
  const highest = Math.max(...[...bars.values()].map(({ length }) => length));
  const width = Math.min(2 * STUB, 0.9 * step * scale);
  const rectangles = [...bars].map(([place, { length, 0: earliest }]) => {
    const height = (length / highest) * (CURVE - 20);
    const middle = x(earliest.time) + (cases[0].time + place * step - earliest.time) * scale;
    const box = { x: middle - width / 2, y: CURVE - height, width, height };
    return svg("rect", box, svg("title", {}, count(length, "case")));
  });
  const caption = svg("text", { x: 0, y: 16 }, `Cases over time, up to ${highest} in a bar`);
  return svg("g", { class: "curve" }, rectangles, caption);
}

/**
 * A link leaves from behind its infector's name, where there is room. A long, level one bows, lest
 * it seem to end at the cases that it passes in its row.
 */
function link(from, to, attributes = {}) {
  const behind = from.x + (from.name ? from.width - 3 : 0);
  const start = to.x - behind > BOW ? behind : from.x;
  const middle = (start + to.x) / 2;
  const bow = Math.abs(to.y - from.y) < BOW && Math.abs(to.x - start) > 4 * BOW ? BOW : 0;
  const controls = `${middle} ${from.y - bow} ${middle} ${to.y - bow}`;
  return svg("path", { d: `M${start} ${from.y}C${controls} ${to.x} ${to.y}`, ...attributes });
}

function likeliestLink(one) {
  const [likeliest] = one.infectors;
  const kind = likeliest?.probability < 0.5 ? "unsure" : "sure";
  const isBackward = one.parent?.time > one.time;
  if (one.parent) return link(one.parent, one, { class: isBackward ? `${kind} backward` : kind });
  const isUnlisted = likeliest && likeliest.infector !== null;
  return isUnlisted && link({ x: one.x - STUB, y: one.y }, one, { class: "unlisted" });
}

function caseMark(one, listeners) {
  const isImported = one.infectors[0]?.infector === null;
  const kinds = [isImported ? "imported" : "plain", one.reported_at === null ? "undated" : ""];
  const transform = `translate(${one.x} ${one.y})`;
  return svg(
    "g",
    { class: `case ${kinds.join(" ")}`, "data-id": one.id, transform, ...listeners },
    svg("rect", { x: -6, y: -6, width: one.width + 4, height: 12 }),
    symbol(isImported, one.name ? 3.5 : 2),
    one.name && svg("text", { x: isImported ? 8 : 6, y: 4 }, one.name),
  );
}

function symbol(isImported, r = 3.5) {
  return isImported ? svg("polygon", { points: "0,-7 7,0 0,7 -7,0" }) : svg("circle", { r });
}

function legend(chart) {
  const entries = Object.entries(KEY).filter(([kind]) => chart.querySelector(`.${kind}`));
  const sample = (kind) =>
    ["sure", "unsure", "backward", "unlisted"].includes(kind)
      ? svg("g", { class: "links" }, link({ x: -11, y: 0 }, { x: 11, y: 0 }, { class: kind }))
      : svg("g", { class: `case ${kind}` }, symbol(kind === "imported"));
  const items = entries.map(([kind, text]) => {
    const box = { viewBox: "-11 -8 22 16", width: 22, height: 16, "aria-hidden": "true" };
    return element("li", {}, svg("svg", box, sample(kind)), text);
  });
  return element("ul", { class: "legend", "aria-label": "Legend of the timeline" }, items);
}
