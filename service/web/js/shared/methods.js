// The strategies and estimators that the service offers, by name.

import { get } from "./api.js";
import { element, put } from "./dom.js";

export const strategies = new Map();
export const estimators = new Map();

/** Also fills each select[data-offers], once. */
export async function loadMethods(signal) {
  if (strategies.size) return;
  const lists = await Promise.all([get("strategies", signal), get("estimators", signal)]);
  for (const method of lists[0]) strategies.set(method.name, method);
  for (const method of lists[1]) estimators.set(method.name, method);
  for (const select of document.querySelectorAll("[data-offers]")) {
    const { offers, using, first } = select.dataset;
    const methods = [...{ strategies, estimators }[offers].values()];
    put(select, options(methods.filter(({ uses }) => !using || uses.includes(using)), first));
  }
}

/** Whether this estimator goes by the cases' times alone. */
export function needsTimes(estimator) {
  const { uses } = estimators.get(estimator);
  return uses.includes("infected_at") && !uses.includes("healthy");
}

export function titleOf(methods, name) {
  return methods.get(name)?.title ?? name;
}

function options(methods, first) {
  return methods.map(({ name, title }) =>
    element("option", { value: name, selected: name === first && "" }, title)
  );
}
