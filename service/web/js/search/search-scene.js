// Turns a search and its map into a scene for a drawing.

import { mapScene } from "../drawing/map-scene.js";
import { radiusOf, textOf } from "../drawing/marks.js";
import { capital, chance, labelOf, nameOf, percent, timeText } from "../shared/words.js";
import { TESTS } from "./search-request.js";

const LEAST_SHOWN = 0.005; // A smaller probability gets no disc.

/** The scene also has a `legend`, with a kind of mark and its text for each entry. */
export function searchScene({ found, map, states, request, evidence, labels }) {
  const { scene, layer } = mapScene(map);
  const chances = new Map(found.ranking.map(({ id, probability }) => [id, probability ?? 0]));
  const inState = (...some) => map.ids.filter((id) => some.includes(states.get(id)));
  const seen = [
    layer("healthy", inState("healthy", "once negative"), { isPlain: true }),
    layer("case", inState("infected", "recovered"), { isPlain: true }),
  ];
  const disc = ({ id }) => radiusOf("likely") + 12 * Math.sqrt(chances.get(id) ?? 0);
  const likely = [...chances.keys()].filter((id) => chances.get(id) >= LEAST_SHOWN).reverse();
  const layers = found.credible_set
    ? [
      layer("credible", found.credible_set, {
        text: `${percent(found.level)} credible set`,
        role: "In the credible set",
        radius: (node) => chances.get(node.id) >= LEAST_SHOWN && disc(node) + 3.5,
      }),
      layer("likely", likely, { radius: disc }),
      ...seen,
      layer("test", found.test_next.slice(0, TESTS).map(({ id }) => id), { role: "Test next" }),
    ]
    : [
      ...seen,
      layer("suspect", found.suspects, { role: "A suspect" }),
      layer("center", found.centers, { text: "Center", role: "A center" }),
    ];
  layers.push(layer("source", [found.source], { text: "True source", role: "The true source" }));

  const truly = evidence.truly && new Set(evidence.truly);
  const times = new Map(Object.entries(request.infected_at ?? {}));
  const negatives = new Map(Object.entries(request.healthy_at ?? {}));
  const unlisted = new Map(found.likely_infected?.map(({ id, probability }) => [id, probability]));
  const shown = layers.filter((one) => one.nodes.length).reverse();
  return {
    ...scene,
    first: layer("", found.centers).nodes,
    layers,
    legend: [...shown, { kind: "unknown" }].map(({ kind, text }) => [kind, text ?? textOf(kind)]),
    label: ({ id }) => labelOf(id, labels),
    describe({ id }) {
      return [
        nameOf(id, labels),
        capital(states.get(id) ?? "unknown"),
        times.has(id) && `Time given: ${timeText(times.get(id))}`,
        negatives.has(id) && `Negative at ${timeText(negatives.get(id))}`,
        unlisted.has(id) && `Infected with probability ${chance(unlisted.get(id))}`,
        truly && !states.has(id) && `A test would say: ${truly.has(id) ? "infected" : "healthy"}`,
        chances.get(id) > 0 && `The source with probability ${chance(chances.get(id))}`,
      ];
    },
  };
}
