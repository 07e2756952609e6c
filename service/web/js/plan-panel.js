// One strategy's plan: its figures, its drawing, and the button that stores it.

import { button, element, note, put, terms } from "./dom.js";
import { Drawing } from "./drawing.js";
import { askForPlan, isCut } from "./plan-request.js";
import { infectedBy, planScene } from "./plan-scene.js";
import { changeScenario } from "./scenario.js";
import { Slot } from "./slot.js";
import { storeButton, storedLinks } from "./storing.js";
import { suspectsWithin } from "./suspects.js";
import { count, drawnInPart, names, number, STRATEGIES } from "./words.js";

export class PlanPanel {
  root = document.querySelector("#plan-panel").content.firstElementChild.cloneNode(true);
  #strategy;
  #changed;
  #slot = new Slot(this.root, smallerMargin);
  #drawing;
  #infected = element("span");
  #answer = null;
  #radius = 0;

  /** `changed()` is called when the panel gets or loses its plan. */
  constructor(parent, strategy, about, changed) {
    this.#strategy = strategy;
    this.#changed = changed;
    this.root.id = strategy;
    this.root.ariaLabel = `${STRATEGIES[strategy]} plan`;
    put(this.#part("h2"), STRATEGIES[strategy], " ", element("small", {}, about));
    parent.append(this.root);
    this.#drawing = new Drawing(this.#part(".drawing"), (source) => changeScenario({ source }));
  }

  get plan() {
    return this.#answer?.plan;
  }

  follow({ network, spread, margin, radius }) {
    const request = { ...spread, safety_margin: margin, strategy: this.#strategy, save: false };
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
    put(this.#part(".notes"), remarks.length > 0 && note(remarks.join(" ")));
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
      "Dominant path": names(plan.dominant_path, plan.labels, 20, " → "),
      ...(plan.observation_threshold && { "Observed at time": number(plan.observation_time) }),
    };
    put(this.#part(".figures"), terms(figures));
    put(this.#part(".facts"), terms(facts));
    this.#drawing.markSuspects(suspects);
  }

  #offerStoring(answer) {
    const { network, request, plan } = answer;
    const box = this.#part(".keep");
    const store = () => askForPlan(network, { ...request, save: true });
    const show = (stored) => {
      if (this.#answer !== answer) return;
      const hadFocus = box.contains(document.activeElement);
      this.#show(stored);
      if (hadFocus) box.querySelector("a").focus();
    };
    put(box, plan.id ? storedLinks(plan) : storeButton(store, show));
  }
}

function caveats({ plan, location }, scene) {
  const drawn = scene.nodes.filter((node) => node.at < Infinity).length;
  const missing = plan.jordan_centers.length - scene.centers.length;
  return [
    drawn < plan.infected_count &&
      drawnInPart(drawn, plan.infected_count) +
        (isCut(plan)
          ? `, from the dominant path and the first ${number(plan.edges.length)}.`
          : "."),
    missing > 0 && `Not drawn: ${count(missing, "Jordan center")}.`,
    !location && "The suspects of a plan this large are shown once it is stored.",
    plan.proven_optimal === false &&
      "The search ran out of time, so this is the best plan found. " +
        `None infects more than ${number(plan.upper_bound)}.`,
  ];
}

function smallerMargin({ largestMargin: margin }) {
  if (!Number.isInteger(margin)) return null;
  return button(`Use margin ${margin}`, () => changeScenario({ margin }));
}
