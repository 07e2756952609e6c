// The view with two plans side by side, on one clock and one scale of colours.

import { legendEntry, STEM_COLOR } from "../drawing/marks.js";
import { element, put } from "../shared/dom.js";
import { PlanPanel } from "./plan-panel.js";
import { Player } from "./player.js";
import { rateScale } from "./rates.js";

const view = document.querySelector("#plans");
const pair = view.querySelector(".pair");
const panels = [
  new PlanPanel(pair, "left", "dis", synchronise),
  new PlanPanel(pair, "right", "optimal", synchronise),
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
    plans.some((plan) => plan.crowd) && legendEntry("crowd"),
    plans.some((plan) => plan.stem) && [
      legendEntry("hub"),
      element("li", {}, element("span", { class: "stem", style: `color: ${STEM_COLOR}` }), "Stem"),
    ],
    element("li", {}, element("span", { class: "path" }), "Dominant path"),
    scale.legend(),
  );
  player.setEnd(Math.max(0, ...plans.map((plan) => plan.observation_time)));
}
