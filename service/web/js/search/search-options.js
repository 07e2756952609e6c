// The form with the estimator and its options, to and from the fields of a search.

import { put } from "../shared/dom.js";
import { check, countSet, isInUse, numbersIn, onSubmit, showOnly } from "../shared/forms.js";
import { estimators } from "../shared/methods.js";
import { change, defaults } from "../state.js";

export const form = document.querySelector("#search");

const fields = form.elements;
const options = [...form.querySelectorAll("[name]:not([data-stored])")];

/** Show only the fields that the chosen estimator reads. */
export function showOptions() {
  const { summary, uses } = estimators.get(fields.estimator.value);
  put(form.querySelector("#estimator-about"), summary);
  showOnly(form, [...uses, !uses.includes("level") && "radius"]);
  countSet(form);
}

/** The fields that are on show and filled in. Throws, in words, if one is wrong. */
export function readOptions() {
  check(form);
  const request = {};
  for (const field of options.filter((one) => one.value.trim() && isInUse(one))) {
    request[field.name] = valueIn(field);
  }
  return request;
}

/** The page's values for a search with these options, and with the defaults of all others. */
export function valuesFor(request) {
  const given = options.map(({ name }) => [form.dataset.kept + name, request[name]]);
  return { ...defaults("#search *"), ...Object.fromEntries(given), view: "locate" };
}

/** Whether the form has this field of a search. */
export function isOption(name) {
  return options.some((field) => field.name === name);
}

function valueIn(field) {
  if (field.type === "checkbox") return field.checked;
  if (field.name === "max_rates") return numbersIn(field);
  const text = field.value.trim();
  return Number.isNaN(Number(text)) ? text : Number(text);
}

form.oninput = () => change({ "find.stored": null });
onSubmit(form, () => change());
