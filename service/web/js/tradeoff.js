// The view of the trade-off between margin and spread, as a chart and as a table.

import { path, post } from "./api.js";
import { lineChart } from "./chart.js";
import { button, element, headings, note, put, table } from "./dom.js";
import { changeScenario } from "./scenario.js";
import { Slot } from "./slot.js";
import { number, STRATEGIES } from "./words.js";

const view = document.querySelector("#tradeoff");
const result = view.querySelector(".result");
const slot = new Slot(view);
const plot = element("div");
let curves = [];
let byThreshold = false;
let margin = 0;

new ResizeObserver(() => requestAnimationFrame(drawChart)).observe(view);

export function showTradeoff({ network, spread, margin: chosen }) {
  margin = chosen;
  drawChart();
  slot.follow([network.version, spread], {
    doing: "Planning at every margin…",
    ask: (signal) => post(path`networks/${network.name}/tradeoff`, spread, signal),
    show(answer) {
      curves = answer.curves;
      byThreshold = "observation_threshold" in spread;
      put(result, legend(), plot, caveats(), figures());
      drawChart();
    },
  });
}

function drawChart() {
  if (!plot.clientWidth) return;
  const lines = curves.map(({ strategy, points }) => ({
    kind: strategy,
    points: points.map((point) => ({
      x: point.safety_margin,
      y: point.infected_count,
      title: `${STRATEGIES[strategy]} at margin ${point.safety_margin}: ${describe(point)}`,
      isHollow: point.achieved_margin < point.safety_margin,
    })),
  }));
  const labels = { xLabel: "Safety margin", yLabel: "Nodes infected" };
  put(plot, lineChart({ lines, ...labels, width: plot.clientWidth, markedX: margin, picked }));
}

function picked(chosen) {
  changeScenario({ margin: chosen });
}

function describe(point) {
  const remarks = [
    byThreshold && `at time ${number(point.observation_time)}`,
    point.achieved_margin < point.safety_margin && `keeps only margin ${point.achieved_margin}`,
    point.proven_optimal === false && `not proven; at most ${number(point.upper_bound)}`,
  ].filter(Boolean);
  return number(point.infected_count) + remarks.map((remark) => ` (${remark})`).join("");
}

function legend() {
  const entry = (kind, text) => element("li", {}, element("span", { class: `dot ${kind}` }), text);
  const entries = curves.map(({ strategy }) => entry(strategy, STRATEGIES[strategy]));
  return element("ul", { class: "legend" }, entries, entry("hollow", "Misses its margin"));
}

function caveats() {
  const cut = curves.some((curve) => curve.truncated);
  return cut && note("Larger margins have plans too, and are left out.");
}

function figures() {
  const margins = new Set(curves.flatMap((curve) => curve.points.map((p) => p.safety_margin)));
  const rows = [...margins]
    .sort((a, b) => a - b)
    .map((row) => {
      const cells = curves.map(({ points }) => {
        const point = points.find((candidate) => candidate.safety_margin === row);
        return element("td", {}, point ? describe(point) : "no plan");
      });
      const use = button(row, () => picked(row), { "aria-label": `Use margin ${row}` });
      return element("tr", {}, element("th", { scope: "row" }, use), cells);
    });
  const head = headings("Margin", ...curves.map(({ strategy }) => STRATEGIES[strategy]));
  return table("Nodes infected", head, rows);
}
