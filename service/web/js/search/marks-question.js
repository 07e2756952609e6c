// Asks which of the results that the user has added still hold, when other cases take their place.

import { element, headings, row, table } from "../shared/dom.js";
import { askFirst } from "../shared/question.js";
import { capital, count } from "../shared/words.js";

/**
 * Each of the `marks` has the state in which the `next` evidence has it `listed`, if any. Resolves
 * to those to keep, or to null if the user cancels.
 */
export async function askWhichToKeep(marks, next, isReread) {
  const open = marks.filter(({ state, listed }) => state !== listed);
  // A result is likely to hold for a newer sheet that is silent on it, but not for another outbreak.
  const boxes = open.map(({ name, listed }) =>
    element("input", {
      type: "checkbox",
      checked: next.how && (isReread || !listed) ? "" : null,
      "aria-label": `Keep my result for ${name}`,
    })
  );
  const rows = open.map(({ name, state, listed }, place) => {
    const said = element("span", { class: listed && "bad" }, capital(listed ?? "not listed"));
    return row(name, capital(state), said, boxes[place]);
  });
  const conflicts = open.filter(({ listed }) => listed).length;
  const agreed = await askFirst({
    question: conflicts
      ? `The new cases contradict ${count(conflicts, "result")} that you added`
      : "Keep the results that you added?",
    detail: [
      `${next.origin} takes the place of the present cases. A result that you keep overrides it.`,
      table("Added results", headings("Node", "You added", "New cases", "Keep yours"), rows),
    ],
    yes: "Continue",
    no: "Cancel",
    isHarmless: true,
  });
  return agreed ? open.filter((_, place) => boxes[place].checked) : null;
}
