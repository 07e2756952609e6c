// Takes a plan or a stored search to the view that looks for the source.

import { get, path } from "../shared/api.js";
import { strategies, titleOf } from "../shared/methods.js";
import { count, moment, number } from "../shared/words.js";
import { adopt, newEvidence } from "./evidence.js";
import { isOption, valuesFor } from "./search-options.js";

/** `choices` has the `estimator` and the `radius`. Gives what `seek` takes. */
export async function searchForPlan(network, plan, infected, choices, signal) {
  const { source, strategy, crowd_size, observation_time, max_rates } = plan;
  const parts = {
    origin: `A plan (${titleOf(strategies, strategy)})`,
    summary: `${count(infected.length, "node")} infected by time ${number(observation_time)}.`,
    lists: { infected, source },
    hasOwnOptions: true,
  };
  const known = { strategy, crowd_size, observation_time, max_rates, reporting_rate: 1 };
  const values = valuesFor({ ...choices, ...known });
  return { evidence: await newEvidence(network, parts, signal), values };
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
