// The view with DIS beside the optimal plan, on one clock and one scale of colours.

import { element, put } from "./dom.js";
import { legendEntry } from "./marks.js";
import { PlanPanel } from "./plan-panel.js";
import { Player } from "./player.js";
import { rateScale } from "./rates.js";

const view = document.querySelector("#plans");
const pair = view.querySelector(".pair");
const panels = [
  new PlanPanel(pair, "dis", "Dominant infection strategy, on the BFS tree", synchronise),
  new PlanPanel(pair, "optimal", "The most nodes that keep the margin", synchronise),
];
const filled = () => panels.filter((panel) => panel.plan);
const player = new Player((time) => filled().forEach((panel) => panel.setTime(time)));

export function showPlans(scenario) {
  for (const panel of panels) panel.follow(scenario);
}

function synchronise() {
  const plans = filled().map((panel) => panel.plan);
  const scale = rateScale(plans);
  for (const panel of filled()) panel.colorRates(scale.color);
  put(
    view.querySelector(".legend"),
    ["source", "center", "suspect", "infected", "spared"].map((kind) => legendEntry(kind)),
    element("li", {}, element("span", { class: "path" }), "Dominant path"),
    scale.legend(),
  );
  player.setEnd(Math.max(0, ...plans.map((plan) => plan.observation_time)));
}
