// A game's utilities as a table, with best responses and equilibria marked.

import { element, headings, table } from "../shared/dom.js";
import { count, number, percent } from "../shared/words.js";

export function payoffTable(game) {
  const mixed = game.equilibria.find(({ kind }) => kind === "mixed");
  const heading = (text, chance) => [
    text,
    mixed && [" ", element("span", { class: "chance" }, percent(chance))],
  ];
  const rows = game.margins.map((margin, row) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, heading(`Margin ${margin}`, mixed?.source[row])),
      element("td", {}, number(game.infected_counts[row])),
      game.radii.map((_, column) => cell(game, row, column)),
    )
  );
  const radii = game.radii.map((radius, column) =>
    heading(`Radius ${radius}`, mixed?.admin[column])
  );
  return table("Payoff table", headings("Source", "Infected", ...radii), rows);
}

export function payoffKey() {
  const entries = [
    element("span", { class: "source" }, "First: the source's utility"),
    element("span", { class: "admin" }, "Second: the administrator's"),
    element("strong", {}, "A best response"),
    [element("span", { class: "swatch played" }), "Played in equilibrium (stronger: more often)"],
  ];
  return element(
    "ul",
    { class: "legend" },
    entries.map((entry) => element("li", {}, entry)),
  );
}

function cell(game, row, column) {
  const utility = (player, isBest) => {
    const value = game[`${player}_utility`][row][column];
    return element(isBest ? "strong" : "span", { class: player }, number(value));
  };
  const chance = Math.max(...game.equilibria.map((one) => one.source[row] * one.admin[column]));
  const caught = percent(game.catch_probability[row][column]);
  const suspects = count(game.expected_suspects[row][column], "suspect");
  return element(
    "td",
    {
      class: chance > 0 ? "payoff played" : "payoff",
      style: `--weight: ${Math.sqrt(chance).toFixed(3)}`,
      title: suspects,
    },
    utility("source", game.best_responses.source[column].includes(game.margins[row])),
    utility("admin", game.best_responses.admin[row].includes(game.radii[column])),
    element("small", {}, `${caught} caught`),
    chance > 0 && element("span", { class: "unseen" }, "played in equilibrium"),
  );
}
