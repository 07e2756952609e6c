// A random outbreak as evidence, to try the estimators on.

import { get, path, post } from "../shared/api.js";
import { estimators, needsTimes } from "../shared/methods.js";
import { count } from "../shared/words.js";
import { currentEvidence, newEvidence } from "./evidence.js";
import { readOptions } from "./search-options.js";

const MOST_INFECTED = 40;
const FEWEST_INFECTED = 3;
const PARTLY_SEEN = { reporting_rate: 0.8, timing_rate: 0.25, testing_rate: 0.3 };
// The outbreak spreads as the search will assume.
const SPREADING = "directed weighted infection_rate incubation generation_time".split(" ");

const fields = document.querySelector("#search").elements;
const random = (below) => Math.floor(Math.random() * below);

/** Gives the `evidence`, and the `values` of the page's fields that suit it. */
export async function randomOutbreak(network, signal) {
  const { name, nodes } = network;
  const { uses } = estimators.get(fields.estimator.value);
  const offset = random(Math.max(1, nodes - 20));
  const { items } = await get(path`networks/${name}/nodes?limit=21&offset=${offset}`, signal);
  const linked = items.filter((node) => node.degree);
  // The options of a plan or a stored search go when these cases come.
  const known = currentEvidence()?.hasOwnOptions ? {} : readOptions();
  // An estimator that asks for the source's strategy seeks plans, and a random outbreak is none.
  const seeksPlans = uses.includes("strategy");
  // Times on any other clock than the contacts' could not be used with those.
  const temporal = Boolean(network.contacts) && (seeksPlans || uses.includes("temporal"));
  const request = {
    temporal,
    source: (linked[random(linked.length)] ?? items[0]).id,
    max_infected: Math.max(FEWEST_INFECTED, Math.min(MOST_INFECTED, Math.ceil(nodes / 3))),
    seed: random(2 ** 32),
    ...Object.fromEntries(SPREADING.map((option) => [option, known[option]])),
    ...(nodes >= MOST_INFECTED && PARTLY_SEEN),
    ...(needsTimes(fields.estimator.value) && { timing_rate: 1 }),
  };
  const outbreak = await post(path`networks/${name}/simulate`, request, signal);
  const { source, evidence, infected, warnings } = outbreak;
  const timed = Object.keys(evidence.infected_at).length;
  const summary = `${count(evidence.infected.length, "case")} known of ${infected.length}, ` +
    `${timed} with a time, and ${evidence.healthy.length} known to be healthy.`;
  const lists = { ...evidence, source };
  const parts = { origin: "A random outbreak", summary, warnings, lists, truly: infected };
  const values = {
    ...(seeksPlans && { "find.estimator": null }),
    ...(temporal && { "find.temporal": true }),
  };
  return { evidence: await newEvidence(network, parts, signal), values };
}
