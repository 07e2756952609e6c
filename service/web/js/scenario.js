// The form at the side: what every view is about.

import { get, path } from "./api.js";
import { element, put } from "./dom.js";
import { check, numbersIn, onSubmit } from "./forms.js";
import { count } from "./words.js";

const SEARCH_SECONDS = 10; // For the optimal plan, which then gives its best so far.
const SHARED = ["source", "until", "time", "threshold", "margin", "radius", "rates"];

const form = document.querySelector("#scenario");
const fields = form.elements;
let search = new AbortController();

/** The scenario on this network. Throws, in words, if a field is wrong. */
export function readScenario(network) {
  const byTime = fields.until.value === "time";
  fields.time.parentElement.hidden = !byTime;
  fields.threshold.parentElement.hidden = byTime;
  check(form);
  return {
    network,
    margin: fields.margin.valueAsNumber,
    radius: fields.radius.valueAsNumber,
    spread: {
      source: fields.source.value,
      ...(byTime
        ? { observation_time: fields.time.valueAsNumber }
        : { observation_threshold: fields.threshold.valueAsNumber }),
      max_rates: numbersIn(fields.rates),
      time_budget: SEARCH_SECONDS,
    },
  };
}

/** The fields' texts, by name. */
export function fieldValues() {
  return Object.fromEntries(SHARED.map((name) => [name, fields[name].value]));
}

export function fillFields(values) {
  for (const name of SHARED) fields[name].value = values[name] ?? fields[name].value;
  fields.until.value ||= "time";
}

/** Change fields as the user would. */
export function changeScenario(values) {
  fillFields(values);
  form.requestSubmit();
}

export function watchScenario(changed) {
  onSubmit(form, changed);
  for (const name of SHARED) {
    // Half an id is no node, or another one, so the source waits for Enter or a pick.
    fields[name].addEventListener(name === "source" ? "change" : "input", changed);
  }
  fields.source.addEventListener("input", suggestSources);
  fields.source.addEventListener("focus", suggestSources);
}

async function suggestSources() {
  search.abort();
  search = new AbortController();
  const { network, source } = fields;
  const address = path`networks/${network.value}/nodes?limit=20&search=${source.value}`;
  // A failure only means no suggestions: the views report whatever is wrong.
  const found = await get(address, search.signal).catch(() => ({ items: [] }));
  const options = found.items.map(({ id, label, degree }) =>
    element("option", { value: id }, [label, count(degree, "link")].filter(Boolean).join(", ")),
  );
  put(source.list, options);
}
