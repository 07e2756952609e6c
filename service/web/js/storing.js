// The button that stores a plan, and the links that take its place.

import { download, path } from "./api.js";
import { button, element } from "./dom.js";
import { Slot } from "./slot.js";

const FORMATS = { csv: "CSV", graphml: "GraphML", gexf: "GEXF", json: "JSON" };

export function storeButton(ask, show) {
  const store = () => box.ariaBusy || slot.run({ doing: "Storing…", ask, show });
  const [box, slot] = withMessages(button("Store this plan", store));
  return box;
}

export function storedLinks(plan) {
  const exports = Object.entries(FORMATS).map(([format, text]) => {
    const href = path`plans/${plan.id}/export?format=${format}`;
    const onclick = (event) => {
      event.preventDefault();
      const ask = () => download(href, `plan-${plan.id}.${format}`);
      slot.run({ doing: "Exporting…", ask, show() {} });
    };
    return element("a", { href, onclick }, text);
  });
  const [box, slot] = withMessages(
    element("span", {}, "Stored as ", element("code", {}, plan.id)),
    element("a", { href: plan.browser_url, target: "_blank", rel: "noreferrer" }, "Neo4j Browser"),
    exports,
  );
  return box;
}

function withMessages(...children) {
  const box = element("div", {}, children, element("div", { class: "message" }));
  return [box, new Slot(box)];
}
