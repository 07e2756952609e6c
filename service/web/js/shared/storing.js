// The buttons that store and download a result, and the links to a stored one.

import { download, path } from "./api.js";
import { button, element, hint } from "./dom.js";
import { Slot } from "./slot.js";

const FORMATS = { csv: "CSV", graphml: "GraphML", gexf: "GEXF", json: "JSON" };

/** A button that runs a slot's task, with the messages beside it. */
export function taskButton(text, task) {
  const [box, slot] = withMessages(button(text, () => box.ariaBusy || slot.run(task)));
  return box;
}

export function browserLink({ browser_url: href }) {
  return element("a", { href, target: "_blank", rel: "noreferrer" }, "Neo4j Browser");
}

export function loginHint() {
  return hint(
    "Neo4j Browser asks for the database's password. For hideseek's own Neo4j, it is in the file ",
    "that the service named when it started, after “Its password is in”.",
  );
}

export function storedAs(result) {
  const id = element("code", {}, result.id);
  return [element("span", {}, "Stored as ", id), browserLink(result)];
}

export function storedLinks(plan) {
  const exports = Object.entries(FORMATS).map(([format, text]) => {
    const href = path`plans/${plan.id}/export?format=${format}`;
    const onclick = (event) => {
      event.preventDefault();
      slot.run({ doing: "Exporting…", ask: () => download(href, `plan-${plan.id}.${format}`) });
    };
    return element("a", { href, onclick }, text);
  });
  const [box, slot] = withMessages(storedAs(plan), exports, loginHint());
  return box;
}

function withMessages(...children) {
  const box = element("div", {}, children, element("div", { class: "message" }));
  return [box, new Slot(box)];
}
