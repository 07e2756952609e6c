// The list of stored networks, and what is known of the chosen one.

import { get, path } from "./api.js";
import { element, put } from "./dom.js";
import { surroundings } from "./surroundings.js";
import { count } from "./words.js";

const USUAL_DEPTH = 6;
const LONGEST_FIRST_TIME = 14;

export const picker = document.querySelector("#scenario").elements.network;

export async function listNetworks(signal) {
  const networks = [];
  for (;;) {
    const page = await get(path`networks?limit=1000&offset=${networks.length}`, signal);
    networks.push(...page.items);
    if (!page.items.length || networks.length >= page.total) return networks;
  }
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
  const size = chosen && `${count(chosen.nodes, "node")}, ${count(chosen.edges, "edge")}`;
  put(document.querySelector("#network-size"), size);
  const warnings = chosen?.warnings ?? [];
  const box = document.querySelector("#warnings");
  box.hidden = !warnings.length;
  put(box.firstElementChild, count(warnings.length, "warning"));
  put(
    box.lastElementChild,
    warnings.map((warning) => element("li", {}, warning)),
  );
}
