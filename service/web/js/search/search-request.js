// Asks for a search, and for the part of the network to draw it on.

import { get, path, post } from "../shared/api.js";
import { statesIn } from "./evidence.js";

export const RANKED = 100;
export const TESTS = 3;

const LEADING = 10;
let last = {};

/** With the id of a `stored` search, that is the answer to the request. */
export async function askForSearch({ network, evidence, request, stored }, signal) {
  const found = stored
    ? await get(path`searches/${stored}`, signal)
    : await post(path`networks/${network.name}/locate`, request, signal);
  const states = statesIn(request);
  const map = await mapFor(network, evidence, states, found, signal);
  const labels = { ...evidence.labels, ...map.labels, ...found.labels };
  return { network, evidence, request, found, map, states, labels };
}

/** The last map stays while it has the nodes that matter, so that a new result moves nothing. */
async function mapFor(network, evidence, states, found, signal) {
  const ids = (entries, most) => (entries ?? []).slice(0, most).map(({ id }) => id);
  const changed = ids([...evidence.marks, ...evidence.corrections]).filter((id) => id !== null);
  const needed = [
    found.centers,
    [found.source ?? [], changed, ids(found.test_next, TESTS)].flat(),
    ids(found.ranking, LEADING),
    found.credible_set ?? found.suspects,
  ];
  if (last.token === evidence.token && needed.flat().every((id) => last.ids.has(id))) {
    return last.map;
  }
  const some = (areCases) => [...states.keys()].filter((id) => isCase(states, id) === areCases);
  const groups = [...needed, some(true), some(false)];
  const map = await post(path`networks/${network.name}/map`, { groups }, signal);
  last = { token: evidence.token, map, ids: new Set(map.ids) };
  return map;
}

export function isCase(states, id) {
  return ["infected", "recovered"].includes(states.get(id));
}
