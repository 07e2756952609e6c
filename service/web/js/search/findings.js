// A search's answer in words and tables.

import { button, element, fold, headings, note, row, table, terms } from "../shared/dom.js";
import { reworded, titleFor, warnings } from "../shared/wording.js";
import { capital, chance, count, nameOf, names, number, percent } from "../shared/words.js";
import { mark } from "./evidence.js";
import { form } from "./search-options.js";
import { TESTS } from "./search-request.js";

const MOST_LISTED = 1000;

/** `pick(id)` is called for a name that is clicked. */
export function findings(answer, pick) {
  const { found, labels } = answer;
  const named = (id) => button(nameOf(id, labels), () => pick(id), { class: "name" });
  return [
    element("h2", {}, headline(found, labels)),
    element("dl", { class: "figures" }, terms(figures(found))),
    found.source !== null && element("p", { id: "truth" }, truth(found, labels)),
    warnings(found.warnings, [form]),
    found.test_next?.length > 0 && tests(answer, named),
    element("h3", {}, "Ranking"),
    ranking(answer, named),
    found.credible_set
      ? element("p", { class: "hint" }, "Shaded: the credible set. A lead to follow, not proof.")
      : suspects(found, named),
    found.assumed && assumptions(found),
  ];
}

export function headline({ centers, sources, credible_set: credible }, labels) {
  const noun = credible ? "Likeliest source" : "First suspect";
  const lead = sources > 1 ? `${noun}s` : centers.length > 1 ? "Tied for first" : noun;
  return `${lead}: ${names(centers, labels, 5)}`;
}

function figures(found) {
  const cases = { Cases: number(found.observed_count) };
  if (!found.credible_set) {
    const range = number(found.infection_range);
    return { ...cases, Range: range, Suspects: number(found.suspects.length) };
  }
  return {
    ...(found.sources === 1 && { Probability: chance(found.ranking[0].probability) }),
    [`${percent(found.level)} credible set`]: count(found.credible_set.length, "node"),
    ...cases,
  };
}

function truth(found, labels) {
  const { source, centers, ranking, credible_set: credible, suspects, estimates } = found;
  const isHeld = (credible ?? suspects).includes(source);
  const group = credible ? "in the credible set" : "a suspect";
  // A search that an earlier release stored has no `true_source`.
  const listed = { rank: ranking.findIndex(({ id }) => id === source) + 1 };
  const { rank, probability = null } = found.true_source ?? listed;
  const hops = estimates?.find(({ estimator }) => estimator === found.estimator)?.hop_error;
  const odds = probability === null ? "" : `, with ${chance(probability)}`;
  const first = centers.length > 1 ? "The first suspects are, on average," : "The first suspect is";
  const others = found.sources === 1 ? centers.length - 1 : 0;
  const standing = centers.includes(source)
    ? `It ${others ? `and ${count(others, "other")} tie for` : "comes"} first${odds}.`
    : [
      rank ? `It is number ${number(rank)} in the ranking${odds}.` : "It is not in the ranking.",
      hops > 0 && ` ${first} ${count(hops, "hop")} from it.`,
    ];
  return [
    `The true source, ${nameOf(source, labels)}, is `,
    element("strong", { class: isHeld ? "good" : "bad" }, isHeld ? group : `not ${group}`),
    ". ",
    standing,
  ];
}

function tests({ found, labels }, named) {
  const rows = found.test_next.slice(0, TESTS).map(({ id, information }) => {
    const results = ["infected", "healthy"].map((state) =>
      button(capital(state), () => mark(id, state, labels), {
        "aria-label": `Mark ${id} ${state}`,
      })
    );
    const bits = `${information < 0.005 ? "under 0.01" : information.toFixed(2)} bits`;
    return row(named(id), bits, element("div", { class: "actions" }, results));
  });
  return [
    element("h3", {}, "Test next"),
    table("Test next", headings("Node", "Would tell", "Its result"), rows),
  ];
}

function ranking({ found, states }, named) {
  const held = new Set(found.credible_set ?? found.suspects);
  // Beside the largest score, what is left of a rounding error is 0.
  const noise = 1e-9 * Math.max(1e-3, ...found.ranking.map(({ score }) => Math.abs(score)));
  const rows = found.ranking.map(({ id, score, probability }, place) => {
    const style = `--share: ${probability / found.ranking[0].probability}`;
    const value = found.credible_set
      ? element("span", { class: "bar", style }, chance(probability))
      : number(Math.abs(score) < noise ? 0 : score);
    const line = row(place + 1, named(id), capital(states.get(id) ?? "unknown"), value);
    line.classList.toggle("held", held.has(id));
    return line;
  });
  const head = headings("#", "Node", "State", found.credible_set ? "Probability" : "Score");
  return table("Ranking", head, rows);
}

function suspects(found, named) {
  if (!found.suspects.length) return note("No case is that near a center. Raise the radius.");
  const listed = found.suspects.slice(0, MOST_LISTED);
  const rows = listed.map((id, place) => row(named(id), found.suspect_hops[place]));
  return element(
    "details",
    {},
    element("summary", {}, `Shaded: the cases within ${count(found.radius, "hop")} of a center`),
    table("Suspects", headings("Suspect", "Hops from a center"), rows),
    found.suspects.length > rows.length && note(`The nearest ${number(rows.length)} are listed.`),
  );
}

function assumptions({ assumed, parameters }) {
  const title = (name) => {
    const [, option, kind] = name.match(/^([^:]*)(?::(.*))?$/s);
    return kind ? `${titleFor(option, [form])} (${kind})` : titleFor(option, [form]);
  };
  const parts = Object.entries(assumed).map(([part, words]) => [
    title(part),
    reworded(words, [form]).words,
  ]);
  const rows = Object.entries(parameters ?? {}).map(([name, { median, low, high }]) =>
    row(title(name), number(median), low === high ? "" : `${number(low)} to ${number(high)}`)
  );
  const head = headings("Parameter", "Median", "90% interval");
  return [
    fold("What was assumed", element("dl", { class: "facts" }, terms(Object.fromEntries(parts)))),
    rows.length > 0 && fold("Parameters", table("Parameters", head, rows)),
  ];
}
