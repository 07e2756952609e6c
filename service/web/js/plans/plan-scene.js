// Turns a plan into a scene for a drawing.

import { labelOf, nameOf, number } from "../shared/words.js";
import { MOST_NODES, NEAREST_SUSPECTS, part, radial } from "./layout.js";

const SLACK = 1 + 1e-9; // So that rounding loses no node that arrives exactly on time.

/**
 * `around` is the source's breadth-first tree, if known. Where the part of it that is within reach
 * is small enough, it places the nodes, so that they stand alike in every plan of that source.
 * `suspects` come nearest first.
 */
export function planScene(plan, around, suspects) {
  const edges = new Map(plan.edges.map((edge) => [edge.to, edge]));
  completePath(plan, edges);
  const reach = withinReach(plan, around);
  let tree = new Map([[plan.source, null], ...reach]);
  for (const { from, to } of edges.values()) if (!tree.has(to)) tree.set(to, from);
  if (tree.size > MOST_NODES) {
    const marked = [...plan.dominant_path, ...plan.jordan_centers, ...(plan.crowd ?? [])];
    tree = part(tree, [...marked, ...suspects.slice(0, NEAREST_SUSPECTS)], [...tree.keys()]);
  }

  const nodes = radial(tree);
  for (const node of nodes.values()) {
    node.at = node.id === plan.source ? 0 : (edges.get(node.id)?.infected_at ?? Infinity) / SLACK;
  }
  const unused = [];
  const used = [];
  for (const [id, parent] of tree) {
    const [to, edge] = [nodes.get(id), edges.get(id)];
    if (parent !== null) {
      unused.push({ from: nodes.get(parent), to, isCovered: edge?.from === parent });
    }
    if (nodes.has(edge?.from)) used.push({ from: nodes.get(edge.from), to, rate: edge.rate });
  }
  const drawn = (ids) => ids.map((id) => nodes.get(id)).filter(Boolean);
  const labels = { ...around?.labels, ...plan.labels };
  return {
    nodes: [...nodes.values()],
    links: [...unused, ...used],
    path: drawn(plan.dominant_path),
    stem: drawn(plan.stem ?? []),
    first: drawn([...new Set([plan.source, plan.hub])]),
    layers: [
      { kind: "crowd", nodes: drawn(plan.crowd ?? []), role: "In the crowd" },
      { kind: "hub", nodes: drawn([plan.hub]), role: "The hub" },
      { kind: "suspect", nodes: [], role: "A suspect", isLate: true },
      { kind: "center", nodes: drawn(plan.jordan_centers), role: "A center", isLate: true },
      { kind: "source", nodes: drawn([plan.source]) },
    ],
    label: ({ id }) => labelOf(id, labels),
    end: plan.observation_time / SLACK,
    describe({ id }) {
      const edge = edges.get(id);
      if (!edge) return [nameOf(id, labels), id === plan.source ? "The source" : "Not infected"];
      return [
        nameOf(id, labels),
        `Infected at time ${number(edge.infected_at)}`,
        `By ${nameOf(edge.from, labels)}, at rate ${number(edge.rate)}`,
      ];
    },
  };
}

/** How many of the plan's nodes are infected by then, of those whose edges are known. */
export function infectedBy(plan, time) {
  return 2 + plan.edges.findLastIndex((edge) => edge.infected_at <= time * SLACK);
}

function fullRate(plan, hop) {
  return plan.max_rates[hop] ?? plan.max_rates.at(-1);
}

/** Where the list of edges is cut, the rest of the dominant path is known: it runs at full speed. */
function completePath(plan, edges) {
  plan.dominant_path.slice(1).forEach((to, hop) => {
    if (edges.has(to)) return;
    const [from, rate] = [plan.dominant_path[hop], fullRate(plan, hop)];
    edges.set(to, { from, to, rate, infected_at: (edges.get(from)?.infected_at ?? 0) + 1 / rate });
  });
}

/** The [id, parent] pairs of the nodes that a flood would infect, or none if they are too many. */
function withinReach(plan, around) {
  if (!around) return [];
  const deepest = around.nodes.at(-1).depth;
  let [hops, time] = [0, 1 / fullRate(plan, 0)];
  while (hops < deepest && time <= plan.observation_time * SLACK) {
    time += 1 / fullRate(plan, ++hops);
  }
  const near = around.nodes.filter((node) => node.depth <= hops);
  return near.length > MOST_NODES ? [] : near.map((node) => [node.id, node.parent]);
}
