// Asks for a plan, and for what its drawing needs besides.

import { get, path, post } from "../shared/api.js";
import { surroundings } from "./surroundings.js";

const MOST_EDGES = 50_000; // About 5 MB of JSON.

/** `request` is a new plan's, or has only the id of a `stored` one. */
export async function askForPlan(network, request, signal) {
  const plan = await fetchPlan(network, request, MOST_EDGES, signal);
  const [around, location] = await Promise.all([
    surroundings(network, plan.source),
    locate(network, plan, signal),
  ]);
  return { network, request, plan, around, location };
}

/** A Map from each node that an answer's plan infects to its time. */
export async function infectionTimes({ network, request, plan }, signal) {
  const again = plan.id ? { stored: plan.id } : request;
  const whole = isCut(plan) ? await fetchPlan(network, again, plan.infected_count, signal) : plan;
  return new Map([[plan.source, 0], ...whole.edges.map((edge) => [edge.to, edge.infected_at])]);
}

export function suspectsWithin(location, radius) {
  return location.suspects.filter((_, place) => location.suspect_hops[place] <= radius);
}

/** Whether the answer lists only the earliest of the plan's edges. */
export function isCut(plan) {
  return plan.edges.length < plan.infected_count - 1;
}

/** With no limit to the radius, so that one answer serves every radius. */
function locate(network, plan, signal) {
  if (isCut(plan) && !plan.id) return null;
  const who = isCut(plan) ? { plan: plan.id, compare: [] } : { infected: listed(plan) };
  return post(path`networks/${network.name}/locate`, { ...who, radius: network.nodes }, signal);
}

function fetchPlan(network, request, limit, signal) {
  return request.stored
    ? get(path`plans/${request.stored}?edge_limit=${limit}`, signal)
    : post(path`networks/${network.name}/plans`, { ...request, edge_limit: limit }, signal);
}

function listed(plan) {
  return [plan.source, ...plan.edges.map((edge) => edge.to)];
}
