// Numbers and names, as the page writes them.

const LARGE = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const FINE = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const TINY = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, notation: "scientific" });

export function number(value) {
  if (value && Math.abs(value) < 1e-4) return TINY.format(value).toLowerCase();
  return (Math.abs(value) >= 100 ? LARGE : SMALL).format(value + 0); // Adding 0 turns -0 into 0.
}

export function percent(share) {
  return `${SMALL.format(100 * share)}%`;
}

/** A probability, which is not rounded to none or to certainty. */
export function chance(share) {
  if (share > 0 && share < 0.001) return "< 0.1%";
  return share > 0.999 && share < 1 ? "> 99.9%" : `${Number((100 * share).toFixed(1))}%`;
}

export function moment(text) {
  return new Date(text).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
}

/** A time of an outbreak, which is a number or an ISO date. */
export function timeText(time) {
  if (typeof time !== "string") return Math.abs(time) < 1 ? number(time) : FINE.format(time);
  return time.replace("T", " ").slice(0, 19).replace(/:00$/, "");
}

/** The same for a time that was inferred, whose last digits mean nothing. */
export function roughTime(time) {
  return typeof time === "string" ? timeText(time).slice(0, 16) : number(time);
}

export function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

export function count(value, noun) {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

export function drawnInPart(drawn, infected) {
  return `Drawn in part: ${number(drawn)} of ${number(infected)} infected nodes`;
}

/** A node's display name, or else its id. */
export function labelOf(id, labels) {
  return Object.hasOwn(labels, id) ? labels[id] : id;
}

/** A node's display name with its id, or its id alone. */
export function nameOf(id, labels) {
  return labelOf(id, labels) === id ? id : `${labels[id]} (${id})`;
}

/** The same for a node that comes with its own `label`. */
export function nodeName({ id, label }) {
  return nameOf(id, label === null ? {} : { [id]: label });
}

export function names(ids, labels, most, separator = ", ") {
  const shown = ids
    .slice(0, most)
    .map((id) => nameOf(id, labels))
    .join(separator);
  return ids.length > most ? `${shown} and ${number(ids.length - most)} more` : shown;
}
