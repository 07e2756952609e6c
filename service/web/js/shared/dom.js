// Builds elements. Strings only ever become text nodes, so no id or label is read as markup.

export function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(text, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, text);
}

/** Replace an element's children. Lists are flattened, and false or null are left out. */
export function put(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter(isPresent));
}

export function note(text) {
  return element("p", { class: "note" }, text);
}

export function hint(...children) {
  return element("p", { class: "hint" }, children);
}

const unfolded = new Set();

/** A folded part, which stays as the user left it when it is built again under the same title. */
export function fold(title, ...children) {
  const ontoggle = ({ target }) => unfolded[target.open ? "add" : "delete"](title);
  const attributes = { class: "fold", open: unfolded.has(title) && "", ontoggle };
  return element("details", attributes, element("summary", {}, title), children);
}

/** The entries of a <dl>, from an object. */
export function terms(entries) {
  return Object.entries(entries).map(([term, value]) =>
    element("div", {}, element("dt", {}, term), element("dd", {}, value))
  );
}

/** A table in a box that scrolls, by keyboard too. */
export function table(label, head, rows) {
  return element(
    "div",
    { class: "scroll", tabindex: 0, role: "region", "aria-label": label },
    element("table", {}, element("thead", {}, head), element("tbody", {}, rows)),
  );
}

export function headings(...texts) {
  return element(
    "tr",
    {},
    texts.map((text) => element("th", { scope: "col" }, text)),
  );
}

export function row(...cells) {
  return element("tr", {}, cells.map((cell) => element("td", {}, cell)));
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node[name] = value;
    else if (isPresent(value)) node.setAttribute(name, value);
  }
  put(node, children);
  return node;
}

function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}
