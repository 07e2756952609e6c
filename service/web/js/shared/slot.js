// A part of the page that shows the answer to the latest question, and never to an earlier one.

import { button, element, put } from "./dom.js";
import { captionOf, reveal } from "./forms.js";
import { rewordedError } from "./wording.js";

const TYPING_PAUSE = 200;

const slots = new WeakMap();

/** Forget every answer inside `part`, and every question that is under way there. */
export function clearSlots(part) {
  for (const message of part.querySelectorAll(".message")) slots.get(message)?.clear();
}

export class Slot {
  #root;
  #message;
  #result;
  #forms;
  #remedy;
  #question = null;
  #pending = new AbortController();

  /**
   * `root` holds a .message and maybe a .result. A refusal is worded by the fields of `forms`,
   * and `remedy(error)` may give more buttons for it.
   */
  constructor(root, { forms = [], remedy = () => null } = {}) {
    this.#root = root;
    this.#message = root.querySelector(".message");
    this.#result = root.querySelector(".result") ?? element("div");
    this.#forms = forms;
    this.#remedy = remedy;
    slots.set(this.#message, this);
  }

  /** Whether it shows an answer, and no newer question is under way. */
  get isSettled() {
    return !this.#root.ariaBusy && !this.#result.hidden;
  }

  /** Like `run`, once the user has stopped typing, and only if `question` is new. */
  follow(question, task) {
    const text = JSON.stringify(question);
    if (text === this.#question) return;
    this.run(task, TYPING_PAUSE);
    this.#question = text;
  }

  /** Give the result of `task.ask(signal)` to `task.show`, unless a later task has begun. */
  async run(task, delay = 0) {
    const signal = this.#begin();
    this.#root.ariaBusy = "true";
    put(this.#message, element("p", { class: "working", role: "status" }, task.doing));
    if (this.#root.closest("dialog")) this.#message.scrollIntoView({ block: "nearest" });
    try {
      await new Promise((resolve) => setTimeout(resolve, delay));
      signal.throwIfAborted();
      const answer = await task.ask(signal);
      signal.throwIfAborted();
      const hadFocus = this.#root.contains(document.activeElement);
      this.#settle();
      this.#result.hidden = false;
      task.show?.(answer);
      if (hadFocus && document.activeElement === document.body) this.#takeFocus();
    } catch (error) {
      if (signal.aborted) return;
      if (error.name !== "Error") reportError(error); // A fault of the page: log its stack too.
      this.fail(error, error.passing && button("Try again", () => this.run(task)));
      task.failed?.(error);
    }
  }

  fail(error, retry) {
    this.clear();
    const { field, message, problem } = error;
    const { words, ways } = problem ? rewordedError(error, this.#forms) : { words: message };
    const toField = field && !field.contains(document.activeElement) &&
      button(`Set “${captionOf(field)}”`, () => reveal(field));
    // A slot's own remedies are the more exact, so the general ones are for when it has none.
    const own = [this.#remedy(error)].flat().filter(Boolean);
    const buttons = [retry, own.length ? own : ways, toField];
    const text = element("span", {}, words);
    const alert = element("p", { class: "problem", role: "alert" }, text, buttons);
    put(this.#message, alert);
    keepInView(alert, this.#message);
  }

  clear() {
    this.#begin();
    this.#settle();
    this.#result.hidden = true;
  }

  /** The answer has replaced the control in focus, so the keyboard goes on from here. */
  #takeFocus() {
    this.#root.tabIndex = -1;
    this.#root.focus({ preventScroll: true });
  }

  #begin() {
    this.#question = null;
    this.#message.style.minHeight = null;
    this.#pending.abort();
    this.#pending = new AbortController();
    return this.#pending.signal;
  }

  #settle() {
    this.#root.ariaBusy = null;
    put(this.#message);
  }
}

/**
 * An alert is pinned to the window's edge until its `place` has been in view. Scrolling to it
 * would take away the field in which the user is typing.
 */
function keepInView(alert, place) {
  if (place.closest("dialog")) return alert.scrollIntoView({ block: "nearest" });
  place.style.minHeight = `${alert.offsetHeight}px`;
  const observer = new IntersectionObserver((entries) => {
    const { intersectionRatio, intersectionRect } = entries.at(-1);
    const isSeen = intersectionRatio > 0.9 || intersectionRect.height > innerHeight / 3;
    alert.classList.toggle("pinned", !isSeen);
    if (isSeen || !alert.isConnected) observer.disconnect();
  }, { threshold: [0, 0.25, 0.5, 0.75, 0.95] });
  observer.observe(place);
}
