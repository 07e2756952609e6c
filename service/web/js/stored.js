// The view that lists a network's stored plans and searches, to open or delete them.

import { matchNodes } from "./networks/networks.js";
import { openPlan } from "./scenario.js";
import { seek, storedSearch } from "./search/seeking.js";
import { find, get, path, remove } from "./shared/api.js";
import { button, element, headings, hint, note, put, table } from "./shared/dom.js";
import { estimators, strategies, titleOf } from "./shared/methods.js";
import { askToDelete } from "./shared/question.js";
import { Slot } from "./shared/slot.js";
import { browserLink, loginHint } from "./shared/storing.js";
import { count, moment, nameOf, names, number } from "./shared/words.js";

const MOST_LISTED = 1000;
const MOST_NAMED = 3;

// `read` gives what `open` takes, or null if it is gone.
const KINDS = [
  {
    noun: "plan",
    plural: "plans",
    title: "Plans",
    nodes: (plan) => [plan.source],
    read: (_, { id }, signal) => find(path`plans/${id}?edge_limit=0`, signal),
    open: openPlan,
    columns: {
      Strategy: (plan) => titleOf(strategies, plan.strategy),
      Source: (plan, labels) => nameOf(plan.source, labels),
      Time: (plan) => number(plan.observation_time),
      Settings: settings,
      Infected: (plan) => number(plan.infected_count),
    },
  },
  {
    noun: "search",
    plural: "searches",
    title: "Searches",
    nodes: (search) => search.centers.slice(0, MOST_NAMED),
    read: async (network, { id }, signal) =>
      (await find(path`searches/${id}`, signal)) && storedSearch(network, id, signal),
    open: seek,
    columns: {
      Estimator: (search) => titleOf(estimators, search.estimator),
      Cases: (search) => number(search.observed_count),
      "First suspect": (search, labels) => names(search.centers, labels, MOST_NAMED),
    },
  },
];

const view = document.querySelector("#stored");
const slot = new Slot(view);

/** `remark` stands above the lists. */
export function showStored(network, remark) {
  const list = (signal, { plural }) =>
    get(path`networks/${network.name}/${plural}?limit=${MOST_LISTED}`, signal);
  slot.run({
    doing: "Listing…",
    async ask(signal) {
      const pages = await Promise.all(KINDS.map((kind) => list(signal, kind)));
      const ids = new Set(KINDS.flatMap((kind, place) => pages[place].items.flatMap(kind.nodes)));
      const { labels } = ids.size ? await matchNodes(network, [...ids], signal) : {};
      return { pages, labels };
    },
    show: ({ pages, labels }) =>
      put(
        view.querySelector(".result"),
        remark && note(remark),
        KINDS.map((kind, place) => listing(network, kind, pages[place], labels)),
        pages.some(({ total }) => total) && loginHint(),
      ),
  });
}

/** Whatever sets a plan apart from others of its strategy, source and time. */
function settings(plan) {
  const rates = plan.max_rates.map(number).join(", ");
  return [
    plan.crowd_size ? `Crowd of ${plan.crowd_size}` : `Margin ${plan.safety_margin}`,
    plan.observation_threshold && `threshold ${number(plan.observation_threshold)}`,
    rates !== "1" && `rates ${rates}`,
    plan.seed !== null && `seed ${plan.seed}`,
    plan.adaptive_on && plan.adaptive_on !== "tree" && `on the ${plan.adaptive_on}`,
    plan.proven_optimal === false && "not proven optimal",
  ].filter(Boolean).join("; ");
}

function actions(network, { noun, plural, read, open }, item) {
  const opening = {
    doing: "Opening…",
    ask: (signal) => read(network, item, signal),
    show: (found) => (found ? open(found) : showStored(network, `That ${noun} has been deleted.`)),
  };
  const drop = async () => {
    const detail = `It was stored on ${moment(item.created_at)}, as ${item.id}.`;
    const act = () => remove(path`${plural}/${item.id}`);
    if (await askToDelete(`Delete this ${noun}?`, detail, act)) showStored(network);
  };
  const buttons = [button("Open", () => slot.run(opening)), button("Delete", drop)];
  return element("div", { class: "actions" }, buttons, browserLink(item));
}

function listing(network, kind, { items, total }, labels) {
  const { noun, plural, title } = kind;
  const columns = { Stored: (item) => moment(item.created_at), ...kind.columns };
  // In a narrow window a row becomes a list, in which each cell shows its heading.
  const rows = items.map((item) => {
    const cells = Object.entries(columns).map(([heading, value]) =>
      element("td", { "data-heading": heading }, value(item, labels))
    );
    return element("tr", {}, cells, element("td", {}, actions(network, kind, item)));
  });
  return element(
    "section",
    { id: `stored-${plural}` },
    element("h2", {}, title),
    total
      ? table(title, headings(...Object.keys(columns), "Actions"), rows)
      : hint(`None yet. “Store this ${noun}” keeps one in Neo4j.`),
    total > rows.length &&
      note(`Listed: the newest ${count(rows.length, "row")} of ${number(total)}.`),
  );
}
