// The form with the estimator and its options, to and from the fields of a search.

import { put } from "../shared/dom.js";
import {
  check,
  countSet,
  fault,
  isInUse,
  itemsIn,
  numbersIn,
  onSubmit,
  showOnly,
} from "../shared/forms.js";
import { estimators } from "../shared/methods.js";
import { change, defaults } from "../state.js";

export const form = document.querySelector("#search");

const fields = form.elements;
const options = [...form.querySelectorAll("[name]:not([data-stored])")];

/** Show only the fields that the chosen estimator reads on this network. */
export function showOptions(network) {
  const { summary, uses } = estimators.get(fields.estimator.value);
  put(form.querySelector("#estimator-about"), summary);
  const possible = uses.filter((name) => name !== "temporal" || network.contacts);
  showOnly(form, [...possible, !uses.includes("level") && "radius"]);
  countSet(form);
}

/** The fields that are on show and filled in. Throws, in words, if one is wrong. */
export function readOptions() {
  check(form);
  const request = {};
  for (const field of options.filter((one) => one.value.trim() && isInUse(one))) {
    const [name, part] = field.name.split(".");
    request[name] = part ? { ...request[name], [part]: valueIn(field) } : valueIn(field);
  }
  for (const delay of form.querySelectorAll("fieldset")) {
    const isHalf = Object.keys(request[delay.dataset.option] ?? {}).length === 1;
    if (isHalf) throw fault(delay, "Give both its mean and its standard deviation, or neither.");
  }
  return request;
}

/** The page's values for a search with these options, and with the defaults of all others. */
export function valuesFor(request) {
  const given = options.map(({ name }) => [form.dataset.kept + name, textFor(name, request)]);
  return { ...defaults("#search *"), ...Object.fromEntries(given), view: "locate" };
}

/** Whether the form has this field of a search. */
export function isOption(name) {
  return options.some((field) => field.name.split(".")[0] === name);
}

function valueIn(field) {
  if (field.type === "checkbox") return field.checked;
  if (field.name === "max_rates") return numbersIn(field);
  if (field.name === "prior") return weightsIn(field);
  const text = field.value.trim();
  return Number.isNaN(Number(text)) ? text : Number(text);
}

function textFor(fieldName, request) {
  const [name, part] = fieldName.split(".");
  const value = part ? request[name]?.[part] : request[name];
  if (name !== "prior" || !value) return value;
  return Object.entries(value).map((pair) => pair.join("=")).join(", ");
}

function weightsIn(field) {
  const pairs = itemsIn(field).map((item) => item.match(/^(.+?)\s*=\s*([\d.e+-]+)$/));
  if (!pairs.every((pair) => Number.isFinite(Number(pair?.[2])))) {
    throw fault(field, "Give each node with its weight, as in: ann=5, bo=0.");
  }
  return Object.fromEntries(pairs.map(([, node, weight]) => [node, Number(weight)]));
}

form.oninput = () => change({ "find.stored": null });
onSubmit(form, () => change());
