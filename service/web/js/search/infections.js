// Who infected whom: the timeline, the cases' likely infectors, and the likely unlisted cases.

import { element, headings, hint, note, put, row, table } from "../shared/dom.js";
import { warnings } from "../shared/wording.js";
import { chance, count, nameOf, number, roughTime, timeText } from "../shared/words.js";
import { form } from "./search-options.js";
import { numeric } from "./time-axis.js";
import { MOST_DRAWN, Timeline } from "./timeline.js";

const MOST_LISTED = 1000;
const MOST_INFECTORS = 3;

const card = document.querySelector("#infections");
const timeline = new Timeline(card.querySelector(".timeline"));

/** `exporter(table, text)` gives the button that downloads one of the answer's tables. */
export function showInfections({ found, labels }, exporter) {
  const byCase = Map.groupBy(found.infectors, ({ id }) => id);
  const timeOf = (one) => numeric(one.reported_at ?? one.infected_at) ?? Number.MAX_VALUE;
  const cases = found.timeline
    .map((one) => ({ ...one, infectors: byCase.get(one.id) ?? [] }))
    .sort((a, b) => timeOf(a) - timeOf(b));
  const name = (id) => (id === null ? "Nobody in the network" : nameOf(id, labels));
  timeline.show(cases, labels, (one) => describe(one, name));
  const rowless = cases.filter(({ infectors }) => !infectors.length).length;
  put(
    card.querySelector(".remarks"),
    warnings(found.warnings, [form]),
    cases.length > MOST_DRAWN && note(`Drawn: the earliest ${number(MOST_DRAWN)} cases.`),
    rowless > 0 && note(`No infector is listed for ${count(rowless, "case")}.`),
  );
  const unlisted = found.likely_infected ?? [];
  put(
    card.querySelector(".lists"),
    section("Likely infectors", infectors(cases, name), cases, exporter("infectors", "infectors")),
    unlisted.length > 0 && section(
      "Likely infected, though not listed",
      likelyInfected(unlisted, name),
      unlisted,
      exporter("likely_infected", "unlisted cases"),
    ),
  );
}

function section(title, { head, rows }, all, exporter) {
  return element(
    "section",
    {},
    element("h3", {}, title),
    table(title, headings(...head), rows),
    all.length > rows.length && hint(`The first ${number(rows.length)} of ${number(all.length)}.`),
    element("div", { class: "keep" }, exporter),
  );
}

function contactOf({ contact_start: start, contact_end: end } = {}) {
  return (start ?? null) === null ? "" : `${timeText(start)} to ${timeText(end)}`;
}

function infectors(cases, name) {
  const listed = cases.slice(0, MOST_LISTED);
  const withChance = ({ infector, probability }) => `${name(infector)}: ${chance(probability)}`;
  const columns = Object.entries({
    Case: ({ id }) => name(id),
    Time: ({ reported_at: time }) => (time === null ? "" : timeText(time)),
    "Likeliest infector": ({ infectors: [first] }) => (first ? name(first.infector) : ""),
    Probability: ({ infectors: [first] }) => (first ? chance(first.probability) : ""),
    "During the contact": (one) => contactOf(one.infectors[0]),
    "Or else": (one) => one.infectors.slice(1, MOST_INFECTORS).map(withChance).join("; "),
  }).filter(([, text]) => listed.some(text));
  return {
    head: columns.map(([heading]) => heading),
    rows: listed.map((one) => row(...columns.map(([, text]) => text(one)))),
  };
}

function likelyInfected(unlisted, name) {
  const rows = unlisted.slice(0, MOST_LISTED).map((one) => row(name(one.id), chance(one.probability)));
  return { head: ["Node", "Probability"], rows };
}

function describe(one, name) {
  const sources = one.infectors.slice(0, MOST_INFECTORS).map((entry) => {
    const by = entry.infector === null ? "nobody in the network" : name(entry.infector);
    const contact = contactOf(entry);
    return `${chance(entry.probability)}: by ${by}${contact && `, in contact from ${contact}`}`;
  });
  return [
    name(one.id),
    one.reported_at !== null && `Time given: ${timeText(one.reported_at)}`,
    one.infected_at !== null && `Infected at about ${roughTime(one.infected_at)}`,
    ...sources,
  ].filter(Boolean);
}
