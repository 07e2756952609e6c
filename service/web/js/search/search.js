// The view that looks for the source of the cases.

import { Drawing } from "../drawing/drawing.js";
import { legendEntry } from "../drawing/marks.js";
import { picture } from "../drawing/picture.js";
import { matchNodes, suggestNodes } from "../networks/networks.js";
import { download, path, post, save } from "../shared/api.js";
import { button, element, note, put } from "../shared/dom.js";
import { onSubmit } from "../shared/forms.js";
import { estimators, titleOf } from "../shared/methods.js";
import { Slot } from "../shared/slot.js";
import { loginHint, storedAs, taskButton } from "../shared/storing.js";
import { count, drawnInPart, nodeName } from "../shared/words.js";
import { amend, change } from "../state.js";
import { showCases } from "./cases.js";
import { showEvidence } from "./evidence-view.js";
import { currentEvidence, mark, provenance, searchFields, undecided } from "./evidence.js";
import { findings, headline } from "./findings.js";
import { showInfections } from "./infections.js";
import { form, readOptions, showOptions } from "./search-options.js";
import { askForSearch, isCase, RANKED } from "./search-request.js";
import { searchScene } from "./search-scene.js";
import { seek, storedSearch } from "./seeking.js";

const LONGEST_RANKING = 10_000;
const LONGEST_NOTE = 5000;

const view = document.querySelector("#locate");
const marking = view.querySelector("#marking");
const keeping = view.querySelector("#observed .keep");
const showing = view.querySelector("#showing");
const slot = new Slot(view.querySelector("#answer"), { forms: [form] });
const markingSlot = new Slot(marking, { remedy: ({ ways }) => ways });
const drawing = new Drawing(view.querySelector(".drawing"), { clicked: pick });
let answer = null;
let justStored = null;

export function showSearch(network) {
  const evidence = currentEvidence();
  const stored = form.elements.stored.value;
  showOptions(network);
  showPart();
  showCases(evidence);
  showEvidence(evidence);
  view.querySelector("#welcome").hidden = Boolean(evidence || stored);
  if (stored && !evidence) {
    // The address came as a link, without the history that holds the cases.
    const ask = (signal) => storedSearch(network, stored, signal);
    return slot.follow(stored, { doing: "Opening…", ask, show: seek });
  }
  if (!evidence || undecided(evidence).length) return slot.clear();
  const values = [...form.elements].map((field) => [field.value, field.checked]);
  slot.follow([evidence.token, evidence.marks, evidence.corrections, values], {
    doing: "Looking for the source…",
    ask(signal) {
      const fixed = { top: RANKED, compare: [form.elements.estimator.value] };
      const request = { ...fixed, ...searchFields(evidence), ...readOptions() };
      return askForSearch({ network, evidence, request, stored }, signal);
    },
    show,
  });
}

function show(next) {
  const isNew = next.evidence.token !== answer?.evidence.token;
  answer = next;
  const { found, map, states } = answer;
  const scene = searchScene(answer);
  put(view.querySelector("#findings"), findings(answer, pick));
  drawing.show(scene, `The network around ${count(found.observed_count, "case")}.`);
  put(view.querySelector("#observed .legend"), scene.legend.map((entry) => legendEntry(...entry)));
  const drawn = map.ids.filter((id) => isCase(states, id)).length;
  const isPart = drawn < found.observed_count && !found.observed;
  put(view.querySelector(".notes"), isPart && note(`${drawnInPart(drawn, found.observed_count)}.`));
  offerKeeping(answer, scene);
  if (hasTimeline()) showInfections(answer, (table, what) => exporter(answer, table, what));
  showPart();
  if (isNew) pick("");
  if (isNew && view.getBoundingClientRect().top > innerHeight / 2) view.scrollIntoView();
}

function hasTimeline() {
  return answer?.found.timeline?.length > 0 && Boolean(answer.found.infectors);
}

/** The answer has two parts: the source, and who infected whom. */
function showPart() {
  const part = hasTimeline() ? showing.elements.show.value : "";
  showing.hidden = !hasTimeline();
  for (const one of showing.querySelectorAll("button")) one.ariaPressed = String(one.value === part);
  for (const card of view.querySelectorAll("[data-part]")) {
    card.hidden = (card.dataset.part === "timeline") !== (part === "timeline");
  }
}

/** A stored search gives its own tables. Any other is repeated for them. */
function exporter({ network, request, found }, table, what) {
  const held = (found.credible_set ?? found.suspects).length;
  const whole = { ...request, top: Math.min(LONGEST_RANKING, Math.max(RANKED, held)) };
  const ask = () =>
    found.id && table !== "ranking"
      ? download(path`searches/${found.id}/export?table=${table}`, `${table}.csv`)
      : download(path`networks/${network.name}/locate/export?table=${table}`, `${table}.csv`, whole);
  return taskButton(`Download the ${what}`, { doing: "Exporting…", ask });
}

function offerKeeping(shown, scene) {
  const { network, evidence, request, found, labels } = shown;
  const address = path`networks/${network.name}/locate`;
  const title = `${headline(found, labels)} (${titleOf(estimators, found.estimator)})`;
  const saving = { save: true, note: provenance(evidence).slice(0, LONGEST_NOTE).toWellFormed() };
  const storing = {
    doing: "Storing…",
    ask: (signal) => post(address, { ...request, ...saving }, signal),
    show({ id }) {
      if (answer !== shown || !slot.isSettled) return;
      justStored = id;
      amend({ "find.stored": id });
    },
  };
  put(
    keeping,
    exporter(shown, "ranking", "ranking"),
    taskButton("Download the picture", {
      doing: "Drawing…",
      ask: async () => save(await picture(drawing.canvas, title, scene.legend), "search.png"),
    }),
    found.id
      ? element("div", {}, storedAs(found), loginHint())
      : taskButton("Store this search", storing),
  );
  if (found.id && found.id === justStored) keeping.querySelector("a").focus();
  justStored = null;
}

function pick(id) {
  marking.elements.node.value = id;
  markingSlot.clear();
  drawing.pick(id);
}

/** The service says which node the text means, or which come nearest. */
function markTyped(state) {
  const typed = marking.elements.node.value;
  markingSlot.run({
    doing: "Marking…",
    async ask(signal) {
      if (!typed.trim()) throw new Error("Click a node, or type its id, first.");
      const { aliases, labels, unknown } = await matchNodes(answer.network, [typed], signal);
      if (!unknown.length) return { id: Object.values(aliases)[0] ?? typed, labels };
      const ways = unknown[0].suggestions.map((node) =>
        button(`Mark ${nodeName(node)} ${state}`, () => {
          pick(node.id);
          markTyped(state);
        })
      );
      throw Object.assign(new Error(`No node is known for “${typed}”.`), { ways });
    },
    show: ({ id, labels }) => mark(id, state, labels),
  });
}

onSubmit(marking, () => drawing.pick(marking.elements.node.value.trim()));
for (const one of marking.querySelectorAll("button")) one.onclick = () => markTyped(one.value);
suggestNodes(marking.elements.node);
for (const one of showing.querySelectorAll("button")) {
  one.onclick = () => change({ "find.show": one.value });
}
