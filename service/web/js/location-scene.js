// Turns an answer of `locate` into a scene: the shortest paths from a center to the infected nodes.

import { NEAREST_SUSPECTS, part, radial } from "./layout.js";
import { nameOf } from "./words.js";

/** `around` is the first center's breadth-first tree. `location.suspects` are all the infected. */
export function locationScene(location, around) {
  const { centers, suspects } = location;
  const whole = new Map(around.nodes.map((node) => [node.id, node.parent]));
  const tree = part(whole, [...centers, ...suspects.slice(0, NEAREST_SUSPECTS)], suspects);
  const nodes = radial(tree);
  const infected = new Set(suspects);
  for (const node of nodes.values()) if (infected.has(node.id)) node.at = 0;
  const links = [...tree].slice(1).map(([id, up]) => ({ from: nodes.get(up), to: nodes.get(id) }));
  return {
    nodes: [...nodes.values()],
    links,
    path: [],
    centers: centers.map((id) => nodes.get(id)).filter(Boolean),
    end: 0,
    describe: ({ id }) => [
      nameOf(id, around.labels),
      infected.has(id) ? "Infected" : "Not infected",
    ],
  };
}
