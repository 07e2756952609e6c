// What the page is about, kept in the browser's history, so that a reload and Back restore it.
//
// The address holds the network's name, the view and each field of a form[data-kept] that differs
// from its default. The entry also holds what stays out of links: the network's version, and
// people's data, which is the evidence and each field[data-private].

import { isDefault, setValue, valueOf } from "./shared/forms.js";
import { currentView, focusView, selectView } from "./tabs.js";

const forms = [...document.querySelectorAll("form[data-kept]")];
let network = null;
let evidence = {}; // By the version of its network. It is replaced, never changed.
let changed = () => {};
let kept = {};

export function watchState(listener) {
  changed = listener;
}

/** Null while one is being opened, or if the wanted one is gone. */
export function currentNetwork() {
  return network;
}

/** The evidence on any version that is not among the `stored` networks is forgotten. */
export function setNetwork(next, stored) {
  network = next;
  const isStored = ([version]) => !stored || stored.some((one) => one.version === version);
  const entries = Object.entries(evidence);
  if (!entries.every(isStored)) evidence = Object.fromEntries(entries.filter(isStored));
}

/** Only search/evidence.js reads and writes the evidence. */
export function keptEvidence() {
  return evidence[network?.version] ?? null;
}

export function keepEvidence(next, values) {
  evidence = { ...evidence, [network.version]: next };
  change(values);
}

/** Set fields by their keys, and the `view`, as the user would. */
export function change(values = {}) {
  const before = currentView();
  fill(values);
  if (currentView() !== before) focusView();
  changed();
}

/** Like `change`, for what is no step of the user's, so that Back does not return to it. */
export function amend(values) {
  kept = {};
  change(values);
}

export function fill(values) {
  for (const [key, field] of fields()) if (Object.hasOwn(values, key)) setValue(field, values[key]);
  if (values.view) selectView(values.view);
}

/** The values that put back to their defaults all fields, or those that match a selector. */
export function defaults(selector = "*") {
  const chosen = fields().filter(([, field]) => field.matches(selector));
  return Object.fromEntries(chosen.map(([key]) => [key, null]));
}

/** Take up this entry of the history. Gives its values, and the `version` that they are about. */
export function recall() {
  evidence = history.state?.byVersion ?? {};
  kept = {};
  const inAddress = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { ...inAddress, ...history.state?.unlisted, version: history.state?.version };
}

/** A change makes a new entry of the history, but typing on in one field does not. */
export function remember() {
  const given = fields().filter(([, field]) => !isDefault(field));
  const values = (isPrivate) =>
    given
      .filter(([, field]) => field.matches("[data-private]") === isPrivate)
      .map(([key, field]) => [key, valueOf(field)]);
  const listed = [["network", network.name], ["view", currentView()], ...values(false)];
  const address = `#${new URLSearchParams(listed)}`;
  const entry = { version: network.version, unlisted: Object.fromEntries(values(true)) };
  const text = JSON.stringify([address, entry]);
  if (text === kept.text && evidence === kept.evidence) return;
  const focused = document.activeElement;
  const typedIn = focused.matches("input:not([type=checkbox], [type=file])") && focused;
  const isNew = kept.text && !(typedIn && typedIn === kept.typedIn);
  kept = { text, evidence, typedIn };
  const write = (state) => history[isNew ? "pushState" : "replaceState"](state, "", address);
  try {
    write({ ...entry, byVersion: evidence });
  } catch {
    write(entry); // Some browsers limit an entry's size.
  }
}

/** Each field that is kept, with its key. */
export function fields() {
  return forms.flatMap((form) =>
    [...form.elements].filter(({ name }) => name).map((f) => [form.dataset.kept + f.name, f])
  );
}
