// The view of the payoff table and its equilibria.

import { form as scenario } from "../scenario.js";
import { path, post } from "../shared/api.js";
import { element, note, put } from "../shared/dom.js";
import { check, countSet, onSubmit } from "../shared/forms.js";
import { Slot } from "../shared/slot.js";
import { warnings } from "../shared/wording.js";
import { number } from "../shared/words.js";
import { change } from "../state.js";
import { payoffKey, payoffTable } from "./payoff-table.js";

const MOST_LISTED = 8;

const view = document.querySelector("#game");
const form = view.querySelector("form");
const forms = [form, scenario];
const slot = new Slot(view, { forms });

form.oninput = () => change();
onSubmit(form, () => change());

export function showGame({ network, spread }) {
  const request = { ...spread };
  countSet(form);
  for (const field of [...form.elements].filter(({ value }) => value)) {
    request[field.name] = field.type === "number" ? field.valueAsNumber : field.value;
  }
  slot.follow([network.version, request], {
    doing: "Solving the game…",
    ask(signal) {
      check(form);
      return post(path`networks/${network.name}/game`, request, signal);
    },
    show(game) {
      const parts = [equilibria(game), payoffTable(game), payoffKey(), caveats(game)];
      put(view.querySelector(".result"), parts);
    },
  });
}

function equilibria(game) {
  const { equilibria: found, equilibrium_count: total } = game;
  const items = found.slice(0, MOST_LISTED).map((one) => element("li", {}, describe(game, one)));
  if (found.length > MOST_LISTED) {
    items.push(element("li", {}, `${number(found.length - MOST_LISTED)} more are marked below.`));
  }
  const pure = total > 1 ? `${number(total)} pure equilibria` : "One pure equilibrium";
  const title = found[0].kind === "pure" ? pure : "No pure equilibrium, but a mixed one";
  return element(
    "div",
    { class: "equilibria" },
    element("h3", {}, title),
    element("ul", {}, items),
  );
}

function describe(game, { kind, source, admin, source_utility, admin_utility }) {
  const margin = game.margins[source.findIndex(Boolean)];
  const radius = game.radii[admin.findIndex(Boolean)];
  const play = kind === "pure"
    ? `Margin ${margin} against radius ${radius}.`
    : "Each draws at random, with the chances in the table's headings.";
  const [forSource, forAdmin] = [source_utility, admin_utility].map(number);
  return `${play} The source expects ${forSource}, and the administrator ${forAdmin}.`;
}

function caveats(game) {
  return [
    warnings(game.warnings, forms),
    game.truncated && note("Larger margins have plans too, and are left out."),
    game.proven_optimal === false && note("The search ran out of time: better plans may exist."),
  ];
}
