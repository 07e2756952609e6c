// Puts the service's messages in the page's own words, with buttons for the advice that they give.
//
// The service names options in backticks. A field of a form stands for the option in its
// `data-option`, or else for that of its name, and the message then gets the field's label.

import { button, note } from "./dom.js";
import { captionOf, isInUse, reveal, setValue } from "./forms.js";
import { estimators, strategies } from "./methods.js";
import { capital } from "./words.js";

// The parts of a request or an answer that have no field.
const PHRASES = {
  infected_at: "the cases' times",
  healthy: "the healthy nodes",
  healthy_at: "the dated negative tests",
  mean_hops: "“Hops to a monitor”",
  best_responses: "the table",
  wrong_times: "the share of mistaken times",
  achieved_margin: "the margin",
  infected_margin: "the margin among the infected nodes",
};

// Users' text stands in quotes. It is set aside under a number, so that no rule below touches it.
const QUOTED = /(?<![\p{L}\p{N}])(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?![\p{L}\p{N}])/gu;
const SET_ASIDE = /\uE000(\d+)\uE001/g;
const NAMED = /`([\w.]+)`/g;
// Where a name's phrase would repeat the words before it, and where the name is a plain word.
const SAID_TWICE = /\bthe (times|nodes|tests) in (?=`(infected_at|healthy|healthy_at)`)/gi;
const AS_A_WORD = /(?<=\b(?:be|as) )`(healthy|recovered)`/g;
// These names' phrases are plural.
const SAYS = /(?<=`(?:infected_at|healthy|healthy_at)` )says\b/g;
const ELSEWHERE = /(^|[\s(`])--[a-z]|\b(GET|POST|DELETE) \/|`(hideseek|loaders)[ .]|`[^`\s]*\(/;
const ADVICE = /^(\W*(or|and) )?(set|raise|lower|give|leave|pass|get|name|allow) /i;

/** `words` is the message for the page, and `ways` are buttons that act on the `forms`. */
export function reworded(message, forms = []) {
  const quotes = [];
  const masked = message
    .replace(QUOTED, (quote) => `\uE000${quotes.push(quote) - 1}\uE001`)
    .replace(SAID_TWICE, "")
    .replace(SAYS, "say")
    .replace(AS_A_WORD, "$1");
  const ways = new Map();
  const sentences = masked.split(/(?<=[.?])\s+(?=[A-Z`\uE000])/);
  const kept = sentences.map((sentence) => usableHere(sentence, forms)).filter(Boolean);
  const words = (kept.length ? kept : sentences)
    .map((sentence) => capital(withLabels(sentence, forms, ways)))
    .join(" ")
    .replace(/(?<!\w)HIDESEEK_[A-Z_]+/g, "the service's setting $&")
    .replace(SET_ASIDE, (whole, place) => quotes[place] ?? whole);
  return { words, ways: [...ways].map(([text, act]) => button(text, act)) };
}

/** An answer's warnings, as notes. */
export function warnings(messages, forms) {
  return messages.map((message) => {
    const { words, ways } = reworded(message, forms);
    return note([words, ways]);
  });
}

/** An error's words and ways out. An invalid request is explained field by field. */
export function rewordedError({ message, problem }, forms = []) {
  const invalid = Object.entries(problem?.fields ?? {}).map(([option, cause]) =>
    `\`${option}\`: ${cause.replace(/^(Input|Value|String|List) should/, "It should")}.`
  );
  return reworded(invalid.join(" ") || message, forms);
}

/** What the page calls an option or a part of an answer, as a heading. */
export function titleFor(option, forms) {
  const field = fieldFor(option, forms);
  return field ? captionOf(field) : capital(PHRASES[option] ?? option.replaceAll("_", " "));
}

function fieldFor(option, forms) {
  const fields = forms.flatMap((form) => [...form.elements]);
  return fields.find((field) => (field.dataset.option ?? field.name) === option);
}

function methodFor(name) {
  return estimators.get(name) ?? strategies.get(name);
}

/** The sentence without its advice for commands and routes, and for options that have no field. */
function usableHere(sentence, forms) {
  const fields = [...sentence.matchAll(NAMED)].flatMap(([, name]) => fieldFor(name, forms) ?? []);
  const values = fields.flatMap(choicesOf).map(({ value }) => value);
  const isKnown = ([, name]) =>
    fieldFor(name, forms) || methodFor(name) || PHRASES[name] || values.includes(name);
  const isUsable = (clause) => {
    const named = [...clause.matchAll(NAMED)];
    return !ELSEWHERE.test(clause) && !(ADVICE.test(clause) && named.length && !named.some(isKnown));
  };
  const clauses = sentence
    .replace(/ \([^()]*\)/g, (aside) => (ELSEWHERE.test(aside) ? "" : aside))
    .split(/(?=[,;] (?:or|and) )/);
  const usable = clauses.filter(isUsable);
  if (usable.length === clauses.length) return clauses.join("");
  return usable.length && usable.join("").replace(/^[,;] \w+ /, "").replace(/\.?$/, ".");
}

/** `ways` gains the text and the action of a button for each piece of advice. */
function withLabels(sentence, forms, ways) {
  const named = [];
  const chosen = new Set();
  const offer = (field, value, text) => {
    if (field.value === value || !isInUse(field)) return;
    ways.set(text, () => choose(field, value));
    chosen.add(field);
  };
  // A name in backticks, or a bare word where the value of the option before it may stand.
  const nameOrValue = /`([\w.]+)`|(?<=\b(?:to|or) |, )[a-z][\w-]*/g;
  const words = sentence.replace(nameOrValue, (whole, name, place) => {
    const last = named.at(-1);
    const choice = last && choicesOf(last).find(({ value }) => value === (name ?? whole));
    if (choice) {
      offer(last, choice.value, `${captionOf(last)}: ${choice.label}`);
      return `“${choice.label}”`;
    }
    if (!name) return whole;
    const method = methodFor(name);
    const isEstimator = sentence.includes(`estimator ${whole}`);
    const field = !isEstimator && fieldFor(name, forms);
    if (field) {
      named.push(field);
      const isNoun = /\bits $/.test(sentence.slice(0, place));
      return isNoun ? name.replaceAll("_", " ") : `“${captionOf(field)}”`;
    }
    const picker = isEstimator && method && fieldFor("estimator", forms);
    if (picker) offer(picker, name, `Use ${method.title}`);
    const elsewhere = fieldFor(name, [...document.forms]);
    return method?.title ?? PHRASES[name] ??
      (elsewhere ? `“${captionOf(elsewhere)}”` : name.replaceAll("_", " "));
  });
  for (const field of named) {
    if (chosen.has(field) || !isInUse(field)) continue;
    const { type, checked } = field;
    const verb = type === "checkbox" ? (checked ? "Untick" : "Tick") : "Set";
    const act = () => (type === "checkbox" ? choose(field, !checked) : reveal(field));
    ways.set(`${verb} “${captionOf(field)}”`, act);
  }
  return words.replaceAll("`", "");
}

function choicesOf(field) {
  return [...(field.options ?? field.list?.options ?? [])].map(({ value, label }) => ({
    value,
    label: label || value,
  }));
}

function choose(field, value) {
  setValue(field, value);
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.form.requestSubmit();
}
