// Asks for a plan, and for what its drawing needs besides.

import { path, post } from "./api.js";
import { surroundings } from "./surroundings.js";

const MOST_EDGES = 50_000; // About 5 MB of JSON.

export async function askForPlan(network, request, signal) {
  const limited = { ...request, edge_limit: MOST_EDGES };
  const plan = await post(path`networks/${network.name}/plans`, limited, signal);
  const [around, location] = await Promise.all([
    surroundings(network, plan.source),
    locate(network, plan, signal),
  ]);
  return { network, request, plan, around, location };
}

/** Whether the answer lists only the earliest of the plan's edges. */
export function isCut(plan) {
  return plan.edges.length < plan.infected_count - 1;
}

/** With no limit to the radius, so that one answer serves every radius. */
function locate(network, plan, signal) {
  if (isCut(plan) && !plan.id) return null;
  const who = isCut(plan)
    ? { plan: plan.id }
    : { infected: [plan.source, ...plan.edges.map((edge) => edge.to)] };
  return post(path`networks/${network.name}/locate`, { ...who, radius: network.nodes }, signal);
}
