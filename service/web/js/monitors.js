// The view that chooses the nodes to watch before an outbreak.

import { Drawing } from "./drawing/drawing.js";
import { mapScene } from "./drawing/map-scene.js";
import { legendEntry, textOf } from "./drawing/marks.js";
import { picture } from "./drawing/picture.js";
import { MOST_NODES } from "./plans/layout.js";
import { get, path, post, save } from "./shared/api.js";
import { button, element, headings, hint, note, put, row, table, terms } from "./shared/dom.js";
import { check, countSet, itemsIn, onSubmit } from "./shared/forms.js";
import { Slot } from "./shared/slot.js";
import { taskButton } from "./shared/storing.js";
import { warnings } from "./shared/wording.js";
import { chance, count, labelOf, nameOf, number } from "./shared/words.js";
import { change } from "./state.js";

const USUAL_COUNT = 10;
const PAGE = 1000;

// What a monitor gains against each kind of outbreak.
const MEASURES = {
  flood: {
    outbreak: "a flood",
    title: "Sources told apart",
    about: "The chance of naming a flood's source from the monitors' times, if any node may be it. " +
      "One time alone says nothing, since the start is unknown.",
    value: (step) => chance(step.told_apart),
    gain: chance,
  },
  si: {
    outbreak: "a random outbreak",
    title: "Hops to a monitor",
    about: "The mean number of hops from a node to its nearest monitor.",
    value: (step) => number(step.mean_hops),
    gain: (gain) => `−${number(gain)}`,
  },
};

const view = document.querySelector("#monitors");
const form = document.querySelector("#watching");
const fields = form.elements;
const slot = new Slot(view, { forms: [form] });
const drawing = new Drawing(view.querySelector(".drawing"), {});

export function showMonitors(network) {
  fields.count.placeholder = Math.min(USUAL_COUNT, Math.ceil(network.nodes / 4));
  countSet(form);
  const request = {
    count: Number(fields.count.value || fields.count.placeholder),
    against: fields.against.value,
    existing: itemsIn(fields.existing),
    excluded: itemsIn(fields.excluded),
  };
  slot.follow([network.version, request], {
    doing: "Choosing the monitors…",
    async ask(signal) {
      check(form);
      const chosen = await post(path`networks/${network.name}/monitors`, request, signal);
      const others = await evenSample(network, signal);
      // Paths lead to the first group, so a single monitor there keeps the drawing in one piece.
      const groups = [chosen.nodes.slice(0, 1), chosen.nodes, chosen.existing, others];
      const map = await post(path`networks/${network.name}/map`, { groups }, signal);
      return { network, chosen, map };
    },
    show,
  });
}

/** The ids of all the nodes, or of as many as a drawing holds, from all over their list. */
async function evenSample({ name, nodes }, signal) {
  const stride = Math.max(PAGE, Math.ceil((nodes * PAGE) / MOST_NODES));
  const ids = [];
  for (let offset = 0; offset < nodes; offset += stride) {
    const { items } = await get(path`networks/${name}/nodes?limit=${PAGE}&offset=${offset}`, signal);
    ids.push(...items.map(({ id }) => id));
  }
  return ids;
}

function show({ network, chosen, map }) {
  const labels = { ...map.labels, ...chosen.labels };
  const measure = MEASURES[chosen.against];
  const gainOf = ({ gain }) => (gain === null ? "" : measure.gain(gain));
  const greatest = Math.max(...chosen.steps.map(({ gain }) => gain)) || 1;
  const rows = chosen.steps.map((step, place) => {
    const name = button(nameOf(step.id, labels), () => drawing.pick(step.id), { class: "name" });
    const style = `--share: ${Math.max(0, step.gain) / greatest}`;
    const gain = element("span", { class: "bar", style }, gainOf(step));
    return row(place + 1, name, measure.value(step), gain);
  });
  const figures = Object.values(MEASURES).map(({ title, value }) => [title, value(chosen)]);
  const noun = chosen.existing.length ? "further monitor" : "monitor";
  const title = `${count(chosen.nodes.length, noun)} against ${measure.outbreak}`;
  put(
    view.querySelector(".findings"),
    element("h2", {}, title),
    element("dl", { class: "figures" }, terms(Object.fromEntries(figures))),
    warnings(chosen.warnings, [form]),
    element("h3", {}, "In order of choice"),
    table("Monitors", headings("#", "Node", measure.title, "Gain"), rows),
    hint(measure.about),
  );

  const { scene, layer } = mapScene(map);
  const layers = [
    layer("existing", chosen.existing, { role: "A monitor already" }),
    layer("monitor", chosen.nodes.toReversed()),
  ].filter(({ nodes }) => nodes.length);
  const describe = ({ id }) => {
    const place = chosen.nodes.indexOf(id);
    const gain = place >= 0 && gainOf(chosen.steps[place]);
    return [nameOf(id, labels), place >= 0 && `Monitor ${place + 1}`, gain && `Gain: ${gain}`];
  };
  const label = ({ id }) => labelOf(id, labels);
  drawing.pick(null);
  drawing.show({ ...scene, layers, label, describe }, "The monitors on the network.");
  const legend = layers.toReversed().map(({ kind }) => [kind, textOf(kind)]);
  put(view.querySelector(".legend"), legend.map((entry) => legendEntry(...entry)));
  const part = `Drawn in part: ${number(map.ids.length)} of ${number(network.nodes)} nodes.`;
  put(view.querySelector(".notes"), map.ids.length < network.nodes && note(part));
  put(view.querySelector(".keep"), taskButton("Download the picture", {
    doing: "Drawing…",
    ask: async () => save(await picture(drawing.canvas, title, legend), "monitors.png"),
  }));
}

// Half an id is no node, or another one, so the lists of nodes wait for Enter or for leaving them.
form.oninput = ({ target }) => target.matches("[data-of-network]") || change();
form.onchange = () => change();
onSubmit(form, () => change());
