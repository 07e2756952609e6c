// Checks that what the page is about still exists, since any client may delete or replace it.

import { find, path } from "./shared/api.js";
import { amend, currentNetwork, fields } from "./state.js";

let checking = new AbortController();

/**
 * Calls `replaced()` if the open version of the network is gone. Otherwise it empties each
 * field[data-stored] whose plan or search is gone, so that its view computes it anew.
 */
export async function checkExistence(replaced) {
  const network = currentNetwork();
  if (!network) return;
  checking.abort();
  const { signal } = (checking = new AbortController());
  const held = fields()
    .filter(([, field]) => field.dataset.stored && field.value)
    .map(([key, field]) => ({ key, field, id: field.value }));
  const addressOf = ({ field, id }) =>
    field.dataset.stored === "plan" ? path`plans/${id}?edge_limit=0` : path`searches/${id}`;
  const addresses = [path`networks/${network.name}`, ...held.map(addressOf)];
  // A failure leaves things as they are: the views report whatever is wrong.
  const found = await Promise.all(addresses.map((one) => find(one, signal))).catch(() => null);
  if (!found || signal.aborted || network !== currentNetwork()) return;
  if (found.shift()?.version !== network.version) return replaced();
  const gone = held.filter(({ field, id }, place) =>
    field.value === id && found[place]?.network !== network.name
  );
  if (gone.length) amend(Object.fromEntries(gone.map(({ key }) => [key, null])));
}
