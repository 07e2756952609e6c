// One strategy's plan: its figures, its drawing, and the buttons that store it and seek its source.

import { Drawing } from "../drawing/drawing.js";
import { changeScenario, form } from "../scenario.js";
import { searchForPlan, seek } from "../search/seeking.js";
import { path, post } from "../shared/api.js";
import { button, element, note, put, terms } from "../shared/dom.js";
import { estimators, needsTimes, strategies } from "../shared/methods.js";
import { Slot } from "../shared/slot.js";
import { storedLinks, taskButton } from "../shared/storing.js";
import { warnings } from "../shared/wording.js";
import { count, drawnInPart, names, number } from "../shared/words.js";
import { amend } from "../state.js";
import { askForPlan, infectionTimes, isCut, suspectsWithin } from "./plan-request.js";
import { infectedBy, planScene } from "./plan-scene.js";

export class PlanPanel {
  root = document.querySelector("#plan-panel").content.firstElementChild.cloneNode(true);
  #changed;
  #slot = new Slot(this.root, { forms: [form], remedy: possiblePlan });
  #storedField;
  #justStored = null;
  #drawing;
  #infected = element("span");
  #answer = null;
  #radius = 0;

  /** `changed()` is called when the panel gets or loses its plan. */
  constructor(parent, side, strategy, changed) {
    this.#changed = changed;
    this.root.id = side;
    this.#storedField = form.querySelector(`[data-side=${side}]`);
    const choice = this.#part("header select");
    Object.assign(choice, { name: side, ariaLabel: `Strategy of the ${side} plan` });
    choice.dataset.first = strategy;
    const [estimator, timed] = this.root.querySelectorAll(".seek select");
    estimator.onchange = () => {
      timed.hidden = !estimators.get(estimator.value).uses.includes("infected_at");
      timed.options[0].disabled = needsTimes(estimator.value);
      if (timed.selectedOptions[0].disabled) timed.value = "1";
    };
    this.#part(".seek").append(taskButton("Seek its source", {
      doing: "Listing…",
      ask: async (signal) => {
        const { network, plan } = this.#answer;
        const timedShare = timed.hidden ? 0 : Number(timed.value);
        const choices = { estimator: estimator.value, radius: this.#radius, timedShare };
        const times = await infectionTimes(this.#answer, signal);
        return searchForPlan(network, plan, times, choices, signal);
      },
      show: seek,
    }));
    parent.append(this.root);
    const doubleClicked = (source) => changeScenario({ source });
    this.#drawing = new Drawing(this.#part(".drawing"), { doubleClicked });
  }

  get plan() {
    return this.#answer?.plan;
  }

  follow({ network, spread, margin, crowd, radius }) {
    if (network.version !== this.#answer?.network.version) this.#answer = null;
    const stored = this.#storedField.value;
    const { name, title, summary, uses } = strategies.get(this.#part("header select").value);
    this.root.ariaLabel = `${title} plan`;
    put(this.#part("header .hint"), summary);
    const own = { safety_margin: margin, crowd_size: crowd, seed: spread.seed };
    const asked = { ...spread, strategy: name, save: false };
    for (const [field, value] of Object.entries(own)) {
      asked[field] = uses.includes(field) ? value : undefined;
    }
    const request = stored ? { stored } : asked;
    this.#slot.follow([network.version, request], {
      doing: "Planning…",
      ask: (signal) => askForPlan(network, request, signal),
      show: (answer) => this.#show(answer),
      failed: () => {
        this.#answer = null;
        this.#changed();
      },
    });
    if (radius === this.#radius) return;
    this.#radius = radius;
    if (this.#answer) this.#showFindings();
  }

  colorRates(colorOfRate) {
    this.#drawing.colorRates(colorOfRate);
  }

  setTime(time) {
    const { plan } = this;
    const known = infectedBy(plan, time);
    const isBeyondList = isCut(plan) && known > plan.edges.length;
    const byNow = `${isBeyondList ? "≥ " : ""}${number(known)}`;
    this.#infected.textContent = time < plan.observation_time ? byNow : number(plan.infected_count);
    this.#drawing.setTime(time);
  }

  #part(selector) {
    return this.root.querySelector(selector);
  }

  #show(answer) {
    this.#answer = answer;
    const { plan, around, location } = answer;
    const scene = planScene(plan, around, location?.suspects ?? []);
    this.#drawing.show(scene, `A tree of ${count(plan.infected_count, "infected node")}.`);
    const remarks = caveats(answer, scene).filter(Boolean);
    put(
      this.#part(".notes"),
      remarks.length > 0 && note(remarks.join(" ")),
      warnings(plan.warnings, [form]),
    );
    this.#offerStoring(answer);
    this.#showFindings();
    this.#changed();
  }

  #showFindings() {
    const { plan, location } = this.#answer;
    const suspects = location ? suspectsWithin(location, this.#radius) : [];
    const isSuspected = plan.achieved_margin <= this.#radius;
    const verdict = isSuspected ? "Suspected" : "Hidden";
    const figures = {
      Infected: this.#infected,
      Margin: number(plan.achieved_margin),
      Suspects: location ? number(suspects.length) : "?",
      Source: element("span", { class: isSuspected ? "bad" : "good" }, verdict),
    };
    const facts = {
      "Jordan centers": names(plan.jordan_centers, plan.labels, 8),
      ...(plan.dominant_path.length > 0 &&
        { "Dominant path": names(plan.dominant_path, plan.labels, 20, " → ") }),
      ...(plan.stem && { "Stem to the hub": names(plan.stem, plan.labels, 20, " → ") }),
      ...(plan.crowd &&
        { [`Crowd of ${number(plan.crowd.length)}`]: names(plan.crowd, plan.labels, 12) }),
      ...(plan.observation_threshold && { "Observed at time": number(plan.observation_time) }),
    };
    put(this.#part(".figures"), terms(figures));
    put(this.#part(".facts"), terms(facts));
    this.#drawing.mark("suspect", suspects);
  }

  #offerStoring(answer) {
    const { network, request, plan } = answer;
    const box = this.#part(".keep");
    const saving = { ...request, save: true, edge_limit: 0 };
    const ask = () => post(path`networks/${network.name}/plans`, saving);
    const show = ({ id }) => {
      if (this.#answer !== answer || !this.#slot.isSettled) return;
      this.#justStored = box.contains(document.activeElement) && id;
      amend({ [this.#storedField.name]: id });
    };
    put(
      box,
      plan.id ? storedLinks(plan) : taskButton("Store this plan", { doing: "Storing…", ask, show }),
    );
    if (plan.id && plan.id === this.#justStored) box.querySelector("a").focus();
    this.#justStored = null;
  }
}

function caveats({ plan, location }, scene) {
  const drawn = scene.nodes.filter((node) => node.at < Infinity).length;
  const centers = scene.layers.find(({ kind }) => kind === "center").nodes;
  const missing = plan.jordan_centers.length - centers.length;
  return [
    drawn < plan.infected_count &&
    drawnInPart(drawn, plan.infected_count) +
      (isCut(plan) ? `, from the dominant path and the first ${number(plan.edges.length)}.` : "."),
    missing > 0 && `Not drawn: ${count(missing, "Jordan center")}.`,
    !location && "The suspects of a plan this large are shown once it is stored.",
    plan.proven_optimal === false &&
    "The search ran out of time, so this is the best plan found. " +
      `None infects more than ${number(plan.upper_bound)}.`,
  ];
}

function possiblePlan({ problem }) {
  const { largest_margin: margin, possible_crowd_size: crowd } = problem ?? {};
  return [
    Number.isInteger(margin) && button(`Use margin ${margin}`, () => changeScenario({ margin })),
    Number.isInteger(crowd) && button(`Use a crowd of ${crowd}`, () => changeScenario({ crowd })),
  ];
}
