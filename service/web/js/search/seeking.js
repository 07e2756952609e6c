// Takes a plan or a stored search to the view that looks for the source.

import { get, path } from "../shared/api.js";
import { strategies, titleOf } from "../shared/methods.js";
import { count, moment, number } from "../shared/words.js";
import { adopt, newEvidence } from "./evidence.js";
import { isOption, valuesFor } from "./search-options.js";

/**
 * `times` maps the infected nodes to their times, of which the administrator sees the `timedShare`.
 * The other `choices` are the `estimator` and the `radius`. Gives what `seek` takes.
 */
export async function searchForPlan(network, plan, times, { timedShare, ...choices }, signal) {
  const { source, strategy, crowd_size, observation_time, max_rates } = plan;
  const seen = [...times].filter(([id]) => lotOf(id) < timedShare);
  const timed = timedShare ? ` The times of ${number(seen.length)} are known.` : "";
  const parts = {
    origin: `A plan (${titleOf(strategies, strategy)})`,
    summary: `${count(times.size, "node")} infected by time ${number(observation_time)}.${timed}`,
    lists: { infected: [...times.keys()], infected_at: Object.fromEntries(seen), source },
    hasOwnOptions: true,
  };
  const known = { strategy, crowd_size, observation_time, max_rates, reporting_rate: 1 };
  const values = valuesFor({ ...choices, ...known });
  return { evidence: await newEvidence(network, parts, signal), values };
}

/** A number from 0 to 1 that depends on the id alone, so that every plan meets the same monitors. */
function lotOf(id) {
  let hash = 0;
  for (const character of id) {
    hash = Math.imul(hash + character.codePointAt(0), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return (hash >>> 0) / 2 ** 32;
}

/** Gives what `seek` takes. */
export async function storedSearch(network, id, signal) {
  const found = await get(path`searches/${id}`, signal);
  const { request: { note, ...request }, estimator, radius, reading } = found;
  const read = note ?? reading?.summary ?? `${count(found.observed_count, "case")}.`;
  const parts = {
    origin: "A stored search",
    summary: `Of ${moment(found.created_at)}. ${read}`,
    note: read,
    lists: Object.fromEntries(Object.entries(request).filter(([name]) => !isOption(name))),
    hasOwnOptions: true,
  };
  const evidence = await newEvidence(network, parts, signal);
  // A search is stored only if its unknown names were left out.
  const corrections = evidence.unknown.map(({ name }) => ({ name, id: null }));
  const values = { ...valuesFor({ ...request, estimator, radius }), "find.stored": id };
  return { evidence: { ...evidence, corrections }, values };
}

export function seek({ evidence, values }) {
  return adopt(evidence, { values });
}
