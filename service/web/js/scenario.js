// The form that the plans, the trade-off and the payoffs are about.

import { suggestNodes } from "./networks/networks.js";
import { check, countSet, numbersIn, onSubmit, showOnly } from "./shared/forms.js";
import { strategies } from "./shared/methods.js";
import { change, defaults } from "./state.js";

export const form = document.querySelector("#scenario");

const fields = form.elements;

/** The scenario of a view on this network. Throws, in words, if a field is wrong. */
export function readScenario(network, view) {
  const byTime = fields.until.value === "time";
  const used = usedBy(view);
  showOnly(form, [...used, byTime ? "observation_time" : "observation_threshold"]);
  countSet(form);
  check(form);
  return {
    network,
    margin: fields.margin.valueAsNumber,
    crowd: fields.crowd.valueAsNumber,
    radius: fields.radius.valueAsNumber,
    spread: {
      source: fields.source.value,
      ...(byTime
        ? { observation_time: fields.time.valueAsNumber }
        : { observation_threshold: fields.threshold.valueAsNumber }),
      max_rates: numbersIn(fields.rates),
      ...(used.includes("seed") && { seed: fields.seed.valueAsNumber }),
      time_budget: fields.seconds.valueAsNumber,
    },
  };
}

function usedBy(view) {
  const uses = (select) => strategies.get(select.value).uses;
  if (view === "plans") return ["radius", ...uses(fields.left), ...uses(fields.right)];
  if (view === "tradeoff") return [...strategies.values()].flatMap((strategy) => strategy.uses);
  return uses(document.querySelector("#game [name=strategy]")).filter((name) => name === "seed");
}

/** Change fields as the user would. A stored plan then gives way to a new one. */
export function changeScenario(values) {
  change({ ...defaults("#scenario [data-stored]"), ...values });
}

/** Show a stored plan on the left, beside another strategy's plan for its scenario. */
export function openPlan(plan) {
  const other = [fields.right.value, fields.left.value].find((name) => name !== plan.strategy);
  change({
    ...defaults("#scenario *"),
    view: "plans",
    plan: plan.id,
    left: plan.strategy,
    right: other,
    source: plan.source,
    until: plan.observation_threshold ? "threshold" : "time",
    time: plan.observation_time,
    threshold: plan.observation_threshold,
    margin: plan.safety_margin,
    crowd: plan.crowd_size,
    seed: plan.seed,
    rates: plan.max_rates.join(", "),
  });
}

function edited({ target }) {
  if (target.form !== form) return;
  if (target === fields.radius) return change();
  const ofItsSide = form.querySelector(`[data-side=${target.name}]`);
  if (ofItsSide) change({ [ofItsSide.name]: null });
  else changeScenario();
}

onSubmit(form, () => change());
// Half an id is no node, or another one, so the source waits for Enter or a pick.
document.addEventListener("input", (event) => event.target !== fields.source && edited(event));
fields.source.addEventListener("change", (event) => {
  const { value, list } = fields.source;
  const isPicked = [...list.options].some((option) => option.value === value);
  if (!isPicked) fields.source.value = value.trim();
  edited(event);
});
suggestNodes(fields.source);
