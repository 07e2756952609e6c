// Starts the page, and passes each change to the view that is open.

import { checkExistence } from "./existence.js";
import { showGame } from "./games/game.js";
import { showTradeoff } from "./games/tradeoff.js";
import { showMonitors } from "./monitors.js";
import { watchAdding } from "./networks/add-network.js";
import {
  firstScenario,
  listNetworks,
  picker,
  showNetworks,
  watchDeleting,
} from "./networks/networks.js";
import { showPlans } from "./plans/plans.js";
import { readScenario } from "./scenario.js";
import { takeFile } from "./search/cases.js";
import { withoutOwnOptions } from "./search/evidence.js";
import { showSearch } from "./search/search.js";
import { watchMissing } from "./shared/api.js";
import { note, put } from "./shared/dom.js";
import { loadMethods } from "./shared/methods.js";
import { clearSlots, Slot } from "./shared/slot.js";
import {
  currentNetwork,
  defaults,
  fill,
  recall,
  remember,
  setNetwork,
  watchState,
} from "./state.js";
import { showStored } from "./stored.js";
import { currentView, selectView, watchTabs } from "./tabs.js";

const EXAMPLE = "power-grid";
const OF_A_SCENARIO = { plans: showPlans, tradeoff: showTradeoff, game: showGame };
const OF_A_NETWORK = { locate: showSearch, monitors: showMonitors, stored: showStored };

const start = document.querySelector("#start");
const workspace = document.querySelector("#workspace");
const main = document.querySelector("main");
const notice = document.querySelector("#notice");
const opening = new Slot(start);
const scenarioSlot = new Slot(document.querySelector("#scenario"));
let shownVersion = null;

/**
 * Open `network`, or else any, with the fields set to `values`. If those are about another
 * `version` than the stored one, the network opens afresh. `opened()` is called at the end.
 */
function open({ network: name, version, ...values }, opened) {
  setNetwork(null);
  main.inert = true;
  opening.run({
    doing: "Reading the network…",
    async ask(signal) {
      const [networks] = await Promise.all([listNetworks(signal), loadMethods(signal)]);
      const named = (wanted) => networks.find((one) => one.name === wanted);
      const chosen = name ? named(name) : (named(EXAMPLE) ?? networks[0]);
      const isReplaced = Boolean(chosen && version && chosen.version !== version);
      const wanted = isReplaced ? {} : values;
      const hasScenario = wanted.source && wanted.time && wanted.margin;
      const first = chosen && !hasScenario ? await firstScenario(chosen, signal) : {};
      const given = Object.entries(wanted).filter(([key, value]) => value || !(key in first));
      const reset = defaults(isReplaced ? "*" : "[data-of-network], [data-stored]");
      const filled = { ...reset, ...first, ...Object.fromEntries(given) };
      return { networks, chosen, isReplaced, filled };
    },
    show({ networks, chosen, isReplaced, filled }) {
      if (chosen?.version !== shownVersion) clearSlots(workspace);
      shownVersion = chosen?.version;
      start.querySelector(".result").hidden = networks.length > 0;
      workspace.hidden = !networks.length;
      workspace.classList.toggle("without-network", !chosen);
      if (!networks.length) return;
      showNetworks(networks, chosen);
      if (!chosen) throw new Error(`There is no network '${name}'. Pick or add another.`);
      setNetwork(chosen, networks);
      fill(filled);
      refresh();
      const words = "This network has been replaced, so its earlier plans and cases are gone.";
      put(notice, isReplaced && note(words));
      opened?.();
    },
  });
}

/** The user has picked this network, maybe with a `sheet` of cases. General settings stay. */
function switchTo(name, sheet) {
  const values = { ...withoutOwnOptions(), network: name, ...(sheet && { view: "locate" }) };
  open(values, () => sheet && takeFile(sheet.file, sheet.how));
}

function openAddress() {
  const { view, ...wanted } = recall();
  selectView(view);
  open({ ...defaults(), ...wanted });
}

function verify() {
  const { name, version } = currentNetwork() ?? {};
  checkExistence(() => open({ network: name, version }));
}

function refresh() {
  const network = currentNetwork();
  if (!network) return;
  const view = currentView();
  put(notice);
  scenarioSlot.clear();
  let scenario = null;
  try {
    scenario = OF_A_SCENARIO[view] && readScenario(network, view);
  } catch (error) {
    scenarioSlot.fail(error);
  }
  main.inert = scenario === null;
  if (scenario) OF_A_SCENARIO[view](scenario);
  OF_A_NETWORK[view]?.(network);
  remember();
  verify();
}

watchState(refresh);
watchTabs(refresh);
watchMissing(verify);
watchAdding(({ name }, sheet) => switchTo(name, sheet));
watchDeleting(() => switchTo(null));
picker.onchange = () => switchTo(picker.value);
addEventListener("focus", verify);
addEventListener("popstate", openAddress);
openAddress();
