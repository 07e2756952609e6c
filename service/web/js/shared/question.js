// The dialog that asks before something is lost.

import { put } from "./dom.js";
import { Slot } from "./slot.js";

const dialog = document.querySelector("#question");
const [refuser, agreer] = dialog.querySelectorAll(".buttons button");
const slot = new Slot(dialog);

/**
 * Resolves to whether the user agrees. If there is an `act()`, it runs first while the dialog says
 * `doing`, and then there is no way back. `isHarmless` takes the warning colour off the button.
 */
export function askFirst({ question, detail, yes, no = "Keep it", isHarmless, doing, act }) {
  put(dialog.querySelector("h2"), question);
  put(dialog.querySelector(".detail"), detail);
  put(refuser, no);
  put(agreer, yes);
  agreer.className = isHarmless ? "primary" : "danger";
  slot.clear();
  const setBusy = (isBusy) => (refuser.disabled = agreer.disabled = isBusy);
  return new Promise((resolve) => {
    const show = () => {
      setBusy(false);
      resolve(true);
      dialog.close();
    };
    agreer.onclick = () => {
      if (!act) return show();
      setBusy(true);
      slot.run({ doing, ask: act, show, failed: () => setBusy(false) });
    };
    dialog.oncancel = (event) => dialog.ariaBusy && event.preventDefault();
    // A second Escape closes a dialog whatever its page says. The event also comes late, when the
    // next question may be open.
    dialog.onclose = () => dialog.open || (dialog.ariaBusy ? dialog.showModal() : resolve(false));
    dialog.showModal();
  });
}

/** Resolves to whether it was deleted, by `act()`. */
export function askToDelete(question, detail, act) {
  const warning = `${detail} This cannot be undone.`;
  return askFirst({ question, detail: warning, yes: "Delete", doing: "Deleting…", act });
}
