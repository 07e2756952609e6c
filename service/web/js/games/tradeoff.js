// The view of the trade-off between hiding and spread, as charts and as tables.

import { changeScenario, form } from "../scenario.js";
import { path, post } from "../shared/api.js";
import { button, element, headings, note, put, table } from "../shared/dom.js";
import { strategies } from "../shared/methods.js";
import { Slot } from "../shared/slot.js";
import { warnings } from "../shared/wording.js";
import { number } from "../shared/words.js";
import { lineChart } from "./chart.js";

const COLORS = ["#3b82f6", "#0f9d76", "#d97706", "#c05ad1", "#8a94a6"];
// The ways to hide: the field of a point, and that of the scenario.
const SCALES = [
  { field: "safety_margin", key: "margin", title: "Safety margin" },
  { field: "crowd_size", key: "crowd", title: "Crowd size" },
];

const view = document.querySelector("#tradeoff");
const slot = new Slot(view, { forms: [form] });
let parts = [];
let scenario = {};

new ResizeObserver(() => requestAnimationFrame(drawCharts)).observe(view);

export function showTradeoff(next) {
  scenario = next;
  const { network, spread } = scenario;
  const request = { ...spread, strategies: [...strategies.keys()] };
  drawCharts();
  slot.follow([network.version, request], {
    doing: "Planning at every margin…",
    ask: (signal) => post(path`networks/${network.name}/tradeoff`, request, signal),
    show(answer) {
      const lines = answer.curves.map((curve, place) => ({
        ...curve,
        ...strategies.get(curve.strategy),
        color: COLORS[place % COLORS.length],
      }));
      parts = SCALES.map((scale) => ({
        ...scale,
        lines: lines.filter(({ uses, points }) => uses.includes(scale.field) && points.length),
        plot: element("div"),
        byThreshold: "observation_threshold" in spread,
      })).filter((part) => part.lines.length);
      const sections = parts.map((part) =>
        element("section", {}, legend(part), part.plot, caveats(part), figures(part))
      );
      const both = element("div", { class: "scales" }, sections);
      put(view.querySelector(".result"), warnings(answer.warnings, [form]), both);
      drawCharts();
    },
  });
}

function drawCharts() {
  for (const part of parts.filter(({ plot }) => plot.clientWidth)) {
    const { field, key, title, plot } = part;
    const lines = part.lines.map((line) => ({
      ...line,
      points: line.points.map((point) => ({
        x: point[field],
        y: point.infected_count,
        title: `${line.title} at ${key} ${point[field]}: ${describe(part, point)}`,
        isHollow: misses(point),
      })),
    }));
    const picked = (value) => changeScenario({ [key]: value });
    const labels = { xLabel: title, yLabel: "Nodes infected" };
    const frame = { width: plot.clientWidth, markedX: scenario[key], leastTop: highest() };
    put(plot, lineChart({ lines, ...labels, ...frame, picked }));
  }
}

/** Of all the charts, which share their vertical scale. */
function highest() {
  const points = parts.flatMap((part) => part.lines).flatMap((line) => line.points);
  return Math.max(1, ...points.map((point) => point.infected_count));
}

function misses(point) {
  return point.achieved_margin < point.safety_margin;
}

function describe({ byThreshold }, point) {
  const remarks = [
    byThreshold && `at time ${number(point.observation_time)}`,
    misses(point) && `keeps only margin ${point.achieved_margin}`,
    point.proven_optimal === false && `not proven; at most ${number(point.upper_bound)}`,
  ].filter(Boolean);
  return number(point.infected_count) + remarks.map((remark) => ` (${remark})`).join("");
}

function legend({ lines }) {
  const entry = (dot, text) => element("li", {}, element("span", dot), text);
  return element(
    "ul",
    { class: "legend" },
    lines.map(({ color, title }) => entry({ class: "dot", style: `color: ${color}` }, title)),
    lines.some((line) => line.points.some(misses)) &&
      entry({ class: "dot hollow" }, "Misses its margin"),
  );
}

function caveats({ lines }) {
  const cut = lines.some((line) => line.truncated);
  return cut && note("Larger margins have plans too, and are left out.");
}

function figures(part) {
  const { field, key, title, lines } = part;
  const values = new Set(lines.flatMap((line) => line.points.map((point) => point[field])));
  const rows = [...values].sort((a, b) => a - b).map((value) => {
    const cells = lines.map(({ points }) => {
      const point = points.find((candidate) => candidate[field] === value);
      return element("td", {}, point ? describe(part, point) : "no plan");
    });
    const pick = () => changeScenario({ [key]: value });
    const use = button(value, pick, { "aria-label": `Use ${key} ${value}` });
    return element("tr", {}, element("th", { scope: "row" }, use), cells);
  });
  const head = headings(title, ...lines.map((line) => line.title));
  return table(`Nodes infected by ${key}`, head, rows);
}
