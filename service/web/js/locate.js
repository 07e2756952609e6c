// The view that finds suspects among infected nodes that the user pastes.

import { path, post } from "./api.js";
import { element, headings, note, put, table, terms } from "./dom.js";
import { Drawing } from "./drawing.js";
import { onSubmit } from "./forms.js";
import { locationScene } from "./location-scene.js";
import { legendEntry } from "./marks.js";
import { changeScenario } from "./scenario.js";
import { Slot } from "./slot.js";
import { surroundings } from "./surroundings.js";
import { suspectsWithin } from "./suspects.js";
import { count, drawnInPart, nameOf, names, number } from "./words.js";

const MOST_LISTED = 1000;
const OUTBREAK_SIZE = 200;

const view = document.querySelector("#locate");
const fields = view.querySelector("form").elements;
const slot = new Slot(view);
const picture = view.querySelector("#observed");
const drawing = new Drawing(picture.querySelector(".drawing"), (source) =>
  changeScenario({ source }),
);
let scenario = null;
let location = null;

onSubmit(view.querySelector("form"), find);
fields.estimator.onchange = fields.distance.onchange = () => fields.infected.value && find();
fields.outbreak.onclick = () => find(fillWithOutbreak);
put(
  picture.querySelector(".legend"),
  legendEntry("center", "Center"),
  ["suspect", "infected", "spared"].map((kind) => legendEntry(kind)),
);

export function showLocate(next) {
  if (next.network.version !== scenario?.network.version) {
    slot.clear();
    location = null;
  }
  scenario = next;
  if (location) showSuspects();
}

/** `fill(signal)` may first put nodes into the field. */
function find(fill) {
  const { network } = scenario;
  slot.run({
    doing: "Looking for the source…",
    async ask(signal) {
      await fill?.(signal);
      const found = await post(path`networks/${network.name}/locate/file`, pasted(network), signal);
      return [found, await surroundings(network, found.centers[0])];
    },
    show([found, around]) {
      location = found;
      draw(around);
      showSuspects();
    },
  });
}

/** As a file, the text goes through the service's reader of lists, which knows the ids. */
function pasted(network) {
  if (!fields.infected.value.trim()) throw new Error("Paste the infected nodes' ids first.");
  const body = new FormData();
  body.set("file", new Blob([fields.infected.value]), "pasted.txt");
  body.set("encoding", "utf-8");
  body.set("estimator", fields.estimator.value);
  body.set("distance", fields.distance.value);
  body.set("radius", network.nodes); // One answer then serves every radius.
  return body;
}

async function fillWithOutbreak(signal) {
  const { network, spread } = scenario;
  const request = {
    source: spread.source,
    max_infected: Math.min(OUTBREAK_SIZE, Math.ceil(network.nodes / 3)),
    seed: Math.floor(Math.random() * 2 ** 32),
  };
  const { infected } = await post(path`networks/${network.name}/simulate`, request, signal);
  fields.infected.value = `[${infected.map((id) => JSON.stringify(id)).join(", ")}]`;
}

function draw(around) {
  const notes = picture.querySelector(".notes");
  picture.querySelector(".drawing").hidden = picture.querySelector(".legend").hidden = !around;
  if (!around)
    return put(notes, note("This network is too large to draw the paths to these nodes."));
  const scene = locationScene(location, around);
  drawing.show(scene, "The shortest paths from a center to the infected nodes.");
  const drawn = scene.nodes.filter((node) => node.at < Infinity).length;
  put(
    notes,
    drawn < location.observed_count && note(`${drawnInPart(drawn, location.observed_count)}.`),
  );
}

function showSuspects() {
  const { labels, centers } = location;
  const suspects = suspectsWithin(location, scenario.radius);
  const rows = suspects.slice(0, MOST_LISTED).map((id, place) => {
    const cells = [nameOf(id, labels), location.suspect_hops[place]];
    return element(
      "tr",
      {},
      cells.map((text) => element("td", {}, text)),
    );
  });
  const figures = {
    Infected: number(location.observed_count),
    Range: number(location.infection_range),
    Suspects: number(suspects.length),
  };
  const facts = { Centers: names(centers, labels, 20), Radius: count(scenario.radius, "hop") };
  put(
    view.querySelector("#findings"),
    element("dl", { class: "figures" }, terms(figures)),
    element("dl", { class: "facts" }, terms(facts)),
    rows.length
      ? table("Suspects", headings("Suspect", "Hops from a center"), rows)
      : note("No infected node is that near a center. Raise the search radius."),
    suspects.length > rows.length && note(`The nearest ${number(rows.length)} are listed.`),
  );
  drawing.markSuspects(suspects);
}
