// The one owner of what is known of an outbreak. Nothing else changes the evidence, and nothing
// here drops what the user has entered without a question.
//
// Evidence belongs to one version of a network, and is replaced, never changed. It has:
//
//   token            tells it from other evidence, and outlasts marks and corrections
//   origin, summary  where it came from and how it was read, in words; and `warnings`
//   lists            the fields of a search, with the nodes as the origin spells them
//   aliases, labels  the id for each other spelling, and the ids' display names
//   unknown          each spelling that is no node, with its `suggestions`
//   corrections      the user's word on those: each a `name`, and an `id` or null to leave it out
//   marks            the results that the user has added: each an `id`, a `name` and a `state`
//
// It may have the `text` that was pasted, `how` it was read, the columns that were `found`, and the
// ids of the `truly` infected. `hasOwnOptions` says that it has filled in the form of the search.

import { matchNodes } from "../networks/networks.js";
import { nameOf } from "../shared/words.js";
import { currentNetwork, defaults, keepEvidence, keptEvidence } from "../state.js";
import { askWhichToKeep } from "./marks-question.js";

const LISTS = ["infected", "recovered", "healthy"];
const TIMES = ["infected_at", "healthy_at"];
const UNSTORED = { "find.stored": null };

export { keptEvidence as currentEvidence };

/** Evidence from these `parts`, once the service has said which node each spelling means. */
export async function newEvidence(network, parts, signal) {
  const names = [...statesIn(parts.lists).keys()];
  const { aliases, labels, unknown } = await matchNodes(network, names, signal);
  const own = { version: network.version, token: Math.random(), aliases, labels, unknown };
  return { warnings: [], corrections: [], marks: [], ...own, ...parts };
}

/**
 * Make `next` the evidence, and set the page's `values`. Resolves to false if the user cancels.
 * `isReread` says that it is the present evidence, read in another way.
 */
export async function adopt(next, { values = {}, isReread = false } = {}) {
  const before = keptEvidence();
  const listed = listedStates(next);
  const marks = (before?.marks ?? []).map((one) => ({ ...one, listed: listed.get(one.id) }));
  const earlier = isReread && listedStates(before);
  const isSettled = (one) =>
    one.listed === one.state || (earlier && one.listed === earlier.get(one.id));
  const kept = marks.every(isSettled) ? marks : await askWhichToKeep(marks, next, isReread);
  if (!kept || currentNetwork()?.version !== next.version) return false;
  const isStillUnknown = ({ name }) => next.unknown.some((one) => one.name === name);
  const corrections = isReread ? before.corrections.filter(isStillUnknown) : next.corrections;
  const added = kept.filter(({ state, listed }) => state !== listed);
  keepEvidence(
    { ...next, corrections, marks: added },
    { ...withoutOwnOptions(), ...UNSTORED, ...values, ...(added.length > 0 && UNSTORED) },
  );
  return true;
}

/** The options that came with a plan or a stored search say nothing of other cases. */
export function withoutOwnOptions() {
  return keptEvidence()?.hasOwnOptions ? defaults("#search *") : {};
}

/** `state` is a list's name, or "unknown". Null takes the mark back. */
export function mark(id, state, labels = {}) {
  const evidence = keptEvidence();
  const marks = evidence.marks.filter((one) => one.id !== id);
  if (state) marks.push({ id, name: nameOf(id, labels), state });
  keepEvidence({ ...evidence, marks }, UNSTORED);
}

/** Take these unknown `names` for the node `id`, or leave them out if it is null. */
export function correct(names, id) {
  const evidence = keptEvidence();
  const corrections = [...evidence.corrections, ...names.map((name) => ({ name, id }))];
  keepEvidence({ ...evidence, corrections }, UNSTORED);
}

export function undoCorrections(undone) {
  const evidence = keptEvidence();
  const corrections = evidence.corrections.filter((one) => !undone.includes(one));
  keepEvidence({ ...evidence, corrections }, UNSTORED);
}

/** The unknown spellings that the user has not yet decided on. */
export function undecided({ unknown, corrections }) {
  const decided = new Set(corrections.map(({ name }) => name));
  return unknown.filter(({ name }) => !decided.has(name));
}

/** A Map from id to state, as the origin has it, without the marks. */
export function listedStates(evidence) {
  return statesIn(searchFields({ ...evidence, marks: [] }));
}

/** The lists by id, with the corrections and the marks in them, as fields of a search. */
export function searchFields({ lists, aliases, corrections, marks }) {
  const ids = new Map([...Object.entries(aliases), ...corrections.map((c) => [c.name, c.id])]);
  const idOf = (name) => (ids.has(String(name)) ? ids.get(String(name)) : String(name));
  const marked = new Map(marks.map(({ id, state }) => [id, state]));
  const fields = { ...lists };
  for (const list of LISTS) {
    const added = marks.filter(({ state }) => state === list).map(({ id }) => id);
    const kept = lists[list]?.map(idOf).filter((id) => id !== null && !marked.has(id));
    fields[list] = kept || added.length ? [...(kept ?? []), ...added] : undefined;
  }
  // A case's times still hold when it is marked infected, and go with any other mark.
  const holds = ([id]) => id !== null && (marked.get(id) ?? "infected") === "infected";
  for (const list of TIMES) {
    const times = Object.entries(lists[list] ?? {}).map(([name, time]) => [idOf(name), time]);
    fields[list] = times.some(holds) ? Object.fromEntries(times.filter(holds)) : undefined;
  }
  return fields;
}

/** A Map from each node in the fields of a search to its state. */
export function statesIn(fields) {
  return new Map([
    ...Object.keys(fields.healthy_at ?? {}).map((name) => [name, "once negative"]),
    ...Object.keys(fields.infected_at ?? {}).map((name) => [name, "infected"]),
    ...LISTS.flatMap((list) => (fields[list] ?? []).map((name) => [String(name), list])),
  ]);
}

/** How the evidence came about, in words that a stored search keeps. */
export function provenance({ origin, summary, note, corrections, marks }) {
  return [
    note ?? `${origin}: ${summary}`,
    ...corrections.map(({ name, id }) => `“${name}” was ${id ? `taken for ${id}` : "left out"}.`),
    ...marks.map(({ name, state }) => `${name} was marked ${state}.`),
  ].join(" ");
}
