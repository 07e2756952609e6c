// The list of stored networks, and what is known of the chosen one.

import { surroundings } from "../plans/surroundings.js";
import { find, get, path, post, remove } from "../shared/api.js";
import { element, put } from "../shared/dom.js";
import { askToDelete } from "../shared/question.js";
import { reworded } from "../shared/wording.js";
import { count, number, timeText } from "../shared/words.js";

const USUAL_DEPTH = 6;
const LONGEST_FIRST_TIME = 14;

export const picker = document.querySelector("#network");
const deleter = document.querySelector("#delete-network");
let suggesting = new AbortController();

export async function listNetworks(signal) {
  const networks = [];
  for (;;) {
    const page = await get(path`networks?limit=1000&offset=${networks.length}`, signal);
    networks.push(...page.items);
    if (!page.items.length || networks.length >= page.total) return networks;
  }
}

/** The `aliases` and `labels` of these names of nodes, and those that are `unknown`. */
export function matchNodes(network, names, signal) {
  return post(path`networks/${network.name}/nodes/match`, { names }, signal);
}

/** A source, time and margin that usually have a plan on this network. */
export async function firstScenario(network, signal) {
  const nodes = await get(path`networks/${network.name}/nodes?limit=100`, signal);
  const source = (nodes.items.find((node) => node.degree) ?? nodes.items[0]).id;
  const tree = await surroundings(network, source);
  const time = Math.min(tree?.nodes.at(-1).depth ?? USUAL_DEPTH, LONGEST_FIRST_TIME);
  const margin = Math.min(3, Math.floor(time / 3));
  return { source, until: "time", time, margin, rates: 1 };
}

/** `chosen` may be missing. */
export function showNetworks(networks, chosen) {
  put(
    picker,
    networks.map(({ name }) => element("option", { value: name }, name)),
  );
  picker.value = chosen?.name ?? "";
  deleter.disabled = !chosen;
  put(document.querySelector("#network-size"), chosen && inWords(chosen));
  const adding = document.querySelector("#add-network form");
  const warnings = (chosen?.warnings ?? []).map((warning) => reworded(warning, [adding]));
  const box = document.querySelector("#warnings");
  box.hidden = !warnings.length;
  put(
    box,
    element("summary", {}, count(warnings.length, "warning")),
    element("ul", {}, warnings.map(({ words }) => element("li", {}, words))),
  );
  document.querySelector("#read-again").hidden = !warnings.some(({ ways }) => ways.length);
}

function inWords(network) {
  const { nodes, edges, kinds, contacts } = network;
  const traits = ["directed", "weighted"].filter((trait) => network[trait]);
  const byKind = Object.entries(kinds).map(([kind, size]) => `${number(size)} by ${kind}`);
  const ofKinds = byKind.length ? ` (${byKind.join(", ")})` : "";
  const span = contacts && `from ${timeText(contacts.first)} to ${timeText(contacts.last)}`;
  const timed = contacts ? [`${count(contacts.count, "contact")} ${span}`] : [];
  return [count(nodes, "node"), count(edges, "edge") + ofKinds, ...traits, ...timed].join(", ");
}

export function watchDeleting(done) {
  deleter.onclick = async () => {
    const name = picker.value;
    const question = `Delete the network “${name}”?`;
    const act = () => remove(path`networks/${name}`);
    if (await askToDelete(question, "Its stored plans and searches go with it.", act)) done();
  };
}

/** Fill a field's list with the nodes that match what is typed. */
export function suggestNodes(field) {
  field.oninput = field.onfocus = async () => {
    suggesting.abort();
    suggesting = new AbortController();
    const address = path`networks/${picker.value}/nodes?limit=20&search=${field.value.trim()}`;
    // A failure only means no suggestions: the views report whatever is wrong.
    const found = await find(address, suggesting.signal).catch(() => null);
    const options = (found?.items ?? []).map(({ id, label, degree }) =>
      element("option", { value: id }, [label, count(degree, "link")].filter(Boolean).join(", "))
    );
    put(field.list, options);
  };
}
