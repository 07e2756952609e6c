// Talks to the public HTTP API. Whatever fails is thrown as an Error with words for the user.

import { askForKey, authorization } from "./key.js";

const UNREACHABLE = "The service does not answer. Check that hideseek is still running.";
const GONE = "This is no longer stored.";

let missed = () => {};

/** `listener()` is called whenever a request finds that something stored is gone. */
export function watchMissing(listener) {
  missed = listener;
}

/** A tag for addresses that escapes each value: path`networks/${name}`. */
export function path(texts, ...values) {
  return String.raw(texts, ...values.map(encodeURIComponent));
}

export function get(address, signal) {
  return send(address, { signal }, "json");
}

/** `body` is a FormData, or goes as JSON. */
export function post(address, body, signal) {
  return send(address, { signal, ...posting(body) }, "json");
}

/** What is stored at this address, or null. */
export function find(address, signal) {
  return send(address, { signal, mayBeGone: true }, "json");
}

/** What somebody else has deleted counts as deleted. */
export function remove(address) {
  return send(address, { method: "DELETE", mayBeGone: true }, "text");
}

/** Save an answer as a file. A plain link could not carry the key. */
export async function download(address, filename, body) {
  save(await send(address, body ? posting(body) : {}, "blob"), filename);
}

export function save(blob, filename) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function posting(body) {
  if (body instanceof FormData) return { method: "POST", body };
  const headers = { "Content-Type": "application/json" };
  return { method: "POST", body: JSON.stringify(body), headers };
}

async function send(address, { mayBeGone, ...options }, kind) {
  for (;;) {
    const key = authorization();
    const headers = { ...options.headers, ...(key && { Authorization: key }) };
    const response = await fetch(address, { ...options, headers }).catch(unreachable);
    if (response.ok) return response[kind]().catch(unreachable);
    if (response.status === 404 && mayBeGone) return null;
    if (response.status === 404) missed();
    const retry = response.status === 401 && (key !== authorization() || (await askForKey()));
    if (!retry) throw await refusal(response);
  }
}

function unreachable(cause) {
  throw Object.assign(new Error(UNREACHABLE, { cause }), { passing: true });
}

/** `passing` says that the same request may work later. */
async function refusal(response) {
  const { status } = response;
  const own = { 401: "This service needs its API key.", 404: GONE }[status];
  const problem = own ? null : await response.json().catch(() => null);
  const words = own ?? problem?.detail ?? `The service, or a proxy before it, answered ${status}.`;
  return Object.assign(new Error(words), {
    passing: status === 401 || status === 429 || status >= 500,
    problem: problem?.detail && problem,
  });
}
