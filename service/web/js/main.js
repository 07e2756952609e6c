// Starts the page, and passes each change of the scenario to the view that is open.

import { watchAdding } from "./add-network.js";
import { showGame } from "./game.js";
import { showLocate } from "./locate.js";
import { firstScenario, listNetworks, picker, showNetworks } from "./networks.js";
import { showPlans } from "./plans.js";
import { fieldValues, fillFields, readScenario, watchScenario } from "./scenario.js";
import { Slot } from "./slot.js";
import { currentView, selectView, watchTabs } from "./tabs.js";
import { showTradeoff } from "./tradeoff.js";

const EXAMPLE = "power-grid";
const VIEWS = { plans: showPlans, tradeoff: showTradeoff, game: showGame, locate: showLocate };

const start = document.querySelector("#start");
const main = document.querySelector("main");
const problem = document.querySelector("#scenario-problem");
const opening = new Slot(start);
let network = null;

/** Open `wanted.network`, or else any. `wanted` may also give fields' values. */
function open(wanted) {
  network = null;
  main.inert = true;
  opening.run({
    doing: "Reading the network…",
    async ask(signal) {
      const networks = await listNetworks(signal);
      const named = (name) => networks.find((one) => one.name === name);
      const chosen = wanted.network ? named(wanted.network) : (named(EXAMPLE) ?? networks[0]);
      const isWhole = wanted.source && wanted.time && wanted.margin;
      const first = chosen && !isWhole && (await firstScenario(chosen, signal));
      return { networks, chosen, values: { ...first, ...wanted } };
    },
    show({ networks, chosen, values }) {
      start.querySelector(".result").hidden = networks.length > 0;
      document.querySelector("#workspace").hidden = !networks.length;
      if (!networks.length) return;
      showNetworks(networks, chosen);
      if (!chosen) throw new Error(`There is no network '${wanted.network}'. Pick or add another.`);
      network = chosen;
      fillFields(values);
      refresh();
    },
  });
}

function openAddress() {
  const wanted = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  selectView(wanted.view);
  open(wanted);
}

function refresh() {
  if (!network) return;
  let scenario = null;
  try {
    scenario = readScenario(network);
  } catch (error) {
    problem.textContent = error.message;
  }
  problem.hidden = Boolean(scenario);
  main.inert = !scenario;
  if (!scenario) return;
  const view = currentView();
  const shared = new URLSearchParams({ network: network.name, ...fieldValues(), view });
  VIEWS[view](scenario);
  history.replaceState(null, "", `#${shared}`);
}

watchScenario(refresh);
watchTabs(refresh);
watchAdding(({ name }) => open({ network: name }));
picker.onchange = () => open({ network: picker.value });
window.onhashchange = openAddress;
openAddress();
