// Shows the evidence: how it was read, what the user has changed, and the names that are no nodes.

import { button, element, hint, put } from "../shared/dom.js";
import { warnings } from "../shared/wording.js";
import { count, names, nodeName } from "../shared/words.js";
import { correct, listedStates, mark, undecided, undoCorrections } from "./evidence.js";

const MOST_ASKED = 20;

const box = document.querySelector("#reading");
const question = document.querySelector("#unknown");
const options = document.querySelector("#how form");

export function showEvidence(evidence) {
  box.hidden = !evidence;
  askAboutUnknown(evidence ? undecided(evidence) : []);
  if (!evidence) return;
  const changes = [...corrections(evidence), ...marks(evidence)];
  put(
    box,
    element("p", {}, element("strong", {}, `${evidence.origin}: `), evidence.summary),
    warnings(evidence.warnings, [options]),
    changes.length > 0 && element("ul", { "aria-label": "Your changes" }, changes),
  );
}

function entry(words, label, undo) {
  const undoer = button("Undo", undo, { "aria-label": label });
  return element("li", {}, element("span", {}, words), undoer);
}

function marks(evidence) {
  const listed = evidence.marks.length > 0 && listedStates(evidence);
  return evidence.marks.map(({ id, name, state }) => {
    const overrides = (listed.get(id) ?? state) !== state ? `, in place of ${listed.get(id)}` : "";
    return entry(`${name}: ${state}${overrides}`, `Undo the result of ${id}`, () => mark(id, null));
  });
}

function corrections(evidence) {
  const entries = evidence.corrections.filter(({ id }) => id !== null).map((one) =>
    entry(`“${one.name}” is ${one.id}`, `Undo taking ${one.name}`, () => undoCorrections([one]))
  );
  const skipped = evidence.corrections.filter(({ id }) => id === null);
  if (!skipped.length) return entries;
  const words = `Left out: ${names(skipped.map(({ name }) => name), {}, 5)}`;
  return [...entries, entry(words, "Undo leaving out", () => undoCorrections(skipped))];
}

function askAboutUnknown(unknown) {
  const hadFocus = question.contains(document.activeElement);
  const isNew = question.hidden;
  question.hidden = !unknown.length;
  const rows = unknown.slice(0, MOST_ASKED).map(({ name, suggestions }) => {
    const takers = suggestions.map((node) =>
      button(`Take ${nodeName(node)}`, () => correct([name], node.id))
    );
    const skip = button("Leave it out", () => correct([name], null));
    return element("li", {}, element("strong", {}, name), takers, skip);
  });
  const skipAll = () => correct(unknown.map(({ name }) => name), null);
  put(
    question,
    element("h2", {}, `No node is known for ${count(unknown.length, "name")} in the cases`),
    hint("The search begins once you have said whom each means. That holds for these cases only."),
    element("ul", {}, rows),
    unknown.length > 1 && button(`Leave out all ${count(unknown.length, "name")}`, skipAll),
  );
  if (!question.hidden && (hadFocus || isNew)) question.querySelector("button").focus();
  else if (hadFocus) question.closest("[role=tabpanel]").focus();
}
