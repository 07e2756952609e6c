// A file's first rows, with a list over each column that gives it its role.
//
// The form's fields stay the one record of how the file is read: the lists show them and write
// them. A role has a `title`, the `option` that it writes and, if it takes several columns, the
// `separator` between them. `off` is the option's value for no column at all. A role with a rule of
// its own has `read(text)` and `write(text, names)`, and a filter has `isFilter`.

import { post } from "./api.js";
import { button, element, hint, put, table } from "./dom.js";
import { captionOf, countSet, setValue, valueOf } from "./forms.js";

const PREVIEWED_BYTES = 2 ** 23;
const PLAIN_NAME = /^(?!none$)[^\d\s,+=][^,+=]*(?<!\s)$/i;

export const FILTER = {
  title: "Only rows with…",
  option: "where",
  isFilter: true,
  read: (text) => linesIn(text).map((line) => line.split("=")[0]),
};

export class ColumnRoles {
  #form;
  #box;
  #roles;
  #table = null;
  #awaited = null;
  #found = {};
  #doubted = [];

  /** The `form` has a .columns for the table, and the fields that the `roles` name. */
  constructor(form, roles) {
    this.#form = form;
    this.#box = form.querySelector(".columns");
    this.#roles = roles;
    form.addEventListener("input", ({ target }) => target.name && this.#draw());
  }

  get isShown() {
    return this.#table !== null;
  }

  clear() {
    this.#show(null, {}, []);
  }

  /** Show a file's table. `found` has the columns that the service chose, as values of options. */
  async preview(file, encoding, found = {}) {
    this.#show(null, found, []);
    this.#awaited = file;
    const start = new File([file.slice(0, PREVIEWED_BYTES)], file.name);
    // A file that is no table has no columns to show, and the fields serve by themselves.
    const preview = await post("preview", upload(start, { encoding })).catch(() => null);
    if (this.#awaited === file) this.#show(preview, found, []);
  }

  /** Show the table of a refusal, if it has one, with the columns in doubt marked. */
  showDoubt({ problem }) {
    if (problem?.table) this.#show(problem.table, this.#found, problem.table.columns);
  }

  /** A button for each reading that a refusal offers. */
  choices(problem) {
    const { elements } = this.#form;
    const offered = (problem?.table?.choices ?? []).map(Object.entries);
    return offered.filter((settings) => settings.every(([option]) => elements[option])).map(
      (settings) => {
        const words = settings.map(([option, value]) => this.#describe(option, value, problem));
        return button(words.join("; "), () => {
          for (const [option, value] of settings) {
            const field = elements[option];
            setValue(field, [value].flat().join(field.type === "textarea" ? "\n" : ","));
          }
          this.#draw();
          this.#form.requestSubmit();
        });
      },
    );
  }

  #show(preview, found, doubted) {
    this.#awaited = null;
    this.#table = preview?.rows.length ? preview : null;
    [this.#found, this.#doubted] = [found, doubted];
    this.#draw();
  }

  #describe(option, value, { table: { header } }) {
    const field = this.#form.elements[option];
    const text = [value].flat().join(", ");
    const listed = [...(field.options ?? [])].find((one) => one.value === text)?.label;
    const isOfColumns = this.#roles.some((role) => role.option === option);
    const named = isOfColumns &&
      text.replace(/(?<=^|[,+] ?)\d+(?=$|[,+=])/g, (place) => header[place - 1] || place);
    return `${captionOf(field)}: ${listed ?? (named || text)}`;
  }

  #draw() {
    const focused = this.#box.contains(document.activeElement) && document.activeElement.ariaLabel;
    const scrolled = this.#box.querySelector(".scroll")?.scrollLeft;
    countSet(this.#form);
    this.#box.hidden = !this.#table;
    if (!this.#table) return put(this.#box);
    const { header, rows } = this.#table;
    const roles = rows[0].map((_, column) => this.#roleOf(column));
    const cell = (tag, column, ...children) => {
      const look = roles[column] ? "used" : this.#doubted.includes(column + 1) && "doubted";
      return element(tag, { class: look }, children);
    };
    const line = (tag, contents) =>
      element("tr", {}, contents.map((content, column) => cell(tag, column, content)));
    const head = [
      line("td", roles.map((role, column) => this.#controls(column, role))),
      header.length > 0 && line("th", header),
    ];
    put(
      this.#box,
      table("The file's first rows", head, rows.map((cells) => line("td", cells))),
      hint("Give a column its role from the list above it. Roles that you leave open are guessed."),
    );
    this.#box.querySelector(".scroll").scrollLeft = scrolled;
    [...this.#box.querySelectorAll("select")].find((one) => one.ariaLabel === focused)?.focus();
  }

  #controls(column, role) {
    const title = this.#table.header[column] || `column ${column + 1}`;
    const list = (label, texts, chosen, onchange) => {
      const options = texts.map((text) =>
        element("option", { value: text, selected: text === chosen && "" }, text || "–")
      );
      return element("select", { "aria-label": label, onchange }, options);
    };
    const titles = ["", ...this.#roles.map((one) => one.title)];
    const assign = ({ target }) => this.#assign(column, role, this.#roles[target.selectedIndex - 1]);
    const controls = [list(`Role of ${title}`, titles, role?.title, assign)];
    if (!role?.isFilter) return controls;
    const value = linesIn(this.#text(role))
      .filter((condition) => this.#isOn(condition, column))
      .map((condition) => condition.slice(condition.indexOf("=") + 1))
      .join(" or ");
    const values = [...new Set([...this.#table.values[column], value])];
    const filter = ({ target }) => {
      this.#filter(column, target.value);
      this.#draw();
    };
    return [controls, list(`Value of ${title}`, values, value, filter)];
  }

  #assign(column, before, after) {
    if (before?.isFilter) this.#filter(column, null);
    else if (before) this.#write(before, this.#names(before).filter((n) => !this.#is(n, column)));
    if (after?.isFilter) this.#filter(column, this.#table.values[column][0] ?? "");
    else if (after) {
      const others = after.separator || after.write ? this.#names(after) : [];
      this.#write(after, [...others, this.#nameOf(column)]);
    }
    this.#draw();
  }

  /** Keep the rows that have `value` in this column, or all for null. */
  #filter(column, value) {
    const others = linesIn(this.#text(FILTER)).filter((line) => !this.#isOn(line, column));
    const own = value === null ? [] : [`${this.#nameOf(column)}=${value}`];
    this.#form.elements[FILTER.option].value = [...others, ...own].join("\n");
  }

  #write(role, names) {
    const text = role.write?.(this.#text(role), names) ?? names.join(role.separator);
    this.#form.elements[role.option].value = text || (role.off ?? "");
  }

  #text({ option }) {
    return this.#form.elements[option].value.trim() || (this.#found[option] ?? "");
  }

  #names(role) {
    const text = this.#text(role);
    if (text === role.off) return [];
    const names = role.read?.(text) ?? (role.separator ? text.split(role.separator) : [text]);
    return names.map((name) => name.trim()).filter(Boolean);
  }

  #roleOf(column) {
    return this.#roles.find((role) => this.#names(role).some((name) => this.#is(name, column)));
  }

  /** A column goes by its number where its name could be taken for something else. */
  #nameOf(column) {
    const { header } = this.#table;
    const name = header[column] ?? "";
    const isUnique = header.filter((other) => isSame(other, name)).length === 1;
    return isUnique && PLAIN_NAME.test(name) ? name : String(column + 1);
  }

  #is(name, column) {
    return name === String(column + 1) || isSame(name, this.#table.header[column] ?? "");
  }

  #isOn(condition, column) {
    return this.#is(condition.split("=")[0].trim(), column);
  }
}

/** The fields of a form that say how to read a file, by their names, where they are set. */
export function readingOptions(fields) {
  const given = fields.filter((field) => field.type === "checkbox" ? field.checked : field.value);
  return Object.fromEntries(given.map((field) => [field.name, valueOf(field).trim()]));
}

/** A file and the values from `readingOptions`, as the body of a request. */
export function upload(file, { where = "", date_pattern: pattern, ...options }) {
  const body = new FormData();
  for (const [option, value] of Object.entries(options)) body.set(option, value);
  for (const condition of linesIn(where)) body.append("where", condition);
  if (pattern) body.set("date_format", pattern);
  body.set("file", file);
  return body;
}

function linesIn(text) {
  return text.split("\n").map((line) => line.trim()).filter(Boolean);
}

function isSame(a, b) {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}
