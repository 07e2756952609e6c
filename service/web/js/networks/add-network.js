// The dialog that uploads, loads or generates a network.

import { find, get, path, post } from "../shared/api.js";
import { ColumnRoles, FILTER, readingOptions, upload } from "../shared/column-roles.js";
import { element, put } from "../shared/dom.js";
import { check, fault, numbersIn, onSubmit, setValue } from "../shared/forms.js";
import { askFirst } from "../shared/question.js";
import { Slot } from "../shared/slot.js";
import { currentNetwork } from "../state.js";

const FILES = "Edges, contacts with times, or a line list whose people share groups such as " +
  "households. As text, CSV, Excel, GML, GraphML, GEXF, Pajek, DOT, JSON or a matrix.";
const ROLES = [
  {
    title: "From",
    option: "columns",
    read: (text) => endsIn(text).from,
    write: (text, from) => endsText({ ...endsIn(text), from }),
  },
  {
    title: "To",
    option: "columns",
    read: (text) => endsIn(text).to,
    write: (text, to) => endsText({ ...endsIn(text), to }),
  },
  { title: "Weight", option: "weight" },
  { title: "Contact time", option: "time" },
  { title: "Contact end", option: "end" },
  { title: "Duration", option: "duration" },
  { title: "Person", option: "id_column", separator: "+" },
  { title: "Group", option: "groups", separator: "," },
  FILTER,
];

const dialog = document.querySelector("#add-network");
const form = dialog.querySelector("form");
const fields = form.elements;
const fold = form.querySelector("#file-fields details");
const options = [...fold.querySelectorAll("[name]")];
const columns = new ColumnRoles(form, ROLES);
const slot = new Slot(form, { forms: [form], remedy: ({ problem }) => columns.choices(problem) });
const origins = new Map([["file", { about: FILES, name: "", add: addFile }]]);
let isAdding = false;
let suggestedName = "";
let lastRead = null; // The `version` of the last network from a file, and how it was read.

/** `added(network, sheet)` is called once it is stored. A `sheet` is its file, to read as cases. */
export function watchAdding(added) {
  for (const opener of document.querySelectorAll("[data-adds-network]")) opener.onclick = open;
  document.querySelector("#read-again").onclick = () => openAgain(currentNetwork());
  form.querySelector("[data-closes]").onclick = () => dialog.close();
  fields.origin.onchange = showOrigin;
  fields.file.onchange = fileChosen;
  onSubmit(form, () => {
    if (isAdding) return;
    slot.run({
      doing: "Loading the network…",
      ask: add,
      show(network) {
        if (!network) return;
        dialog.close();
        added(network, sheetOfCases());
      },
      failed(error) {
        if (!dialog.open) dialog.showModal();
        columns.showDoubt(error);
      },
    });
  });
}

/** Resolves to null if the name is taken and the user keeps that network. */
async function add() {
  check(form);
  const name = fields.title.value.trim();
  if (!name || /[/\\]|^\.\.?$/.test(name)) {
    throw fault(fields.title, "Give a name without slashes that is more than spaces or dots.");
  }
  isAdding = true;
  try {
    const replace = Boolean(await find(path`networks/${name}`));
    const isAgreed = !replace || await askFirst({
      question: `Replace the network “${name}”?`,
      detail: "A network has that name already. Its stored plans and searches would go with it.",
      yes: "Replace",
    });
    return isAgreed ? await origins.get(fields.origin.value).add(name, replace) : null;
  } finally {
    isAdding = false;
  }
}

/** The form starts afresh, unless its network is still loading. */
function open() {
  dialog.showModal();
  if (isAdding) return;
  form.reset();
  fold.open = false;
  suggestedName = "";
  showOrigin();
  if (origins.size > 1) return;
  slot.run({
    doing: "Listing the public networks…",
    ask: (signal) => Promise.all([get("datasets", signal), get("generators", signal)]),
    show([datasets, generators]) {
      offer("A public network", datasets.map(datasetOrigin));
      offer("A generated network", generators.map(generatorOrigin));
    },
  });
}

/** The form is filled in as it was for this network, as far as that is still known. */
function openAgain({ name, version }) {
  open();
  if (isAdding) return;
  fields.title.value = name;
  if (lastRead?.version !== version) return;
  const { file, how } = lastRead;
  const chosen = new DataTransfer();
  chosen.items.add(file);
  fields.file.files = chosen.files;
  for (const field of options) setValue(field, how[field.name]);
  columns.preview(file, fields.encoding.value);
}

function offer(label, group) {
  for (const origin of group) origins.set(origin.name, origin);
  const options = group.map(({ name }) => element("option", { value: name }, name));
  fields.origin.append(element("optgroup", { label }, options));
}

function showOrigin() {
  const { about, name, parameters = {} } = origins.get(fields.origin.value);
  put(form.querySelector("#origin-about"), about);
  fields["file-fields"].hidden = fields.origin.value !== "file";
  fields.file.value = "";
  forgetReading();
  suggestName(name);
  const inputs = Object.entries(parameters).map(([parameter, value]) =>
    element("label", {}, parameter, element("input", { "data-option": parameter, value }))
  );
  put(fields.parameters, inputs);
}

/** A name that the user has typed stays. */
function suggestName(name) {
  if (["", suggestedName].includes(fields.title.value.trim())) fields.title.value = name;
  suggestedName = name;
}

function forgetReading() {
  for (const field of options) setValue(field, null);
  columns.clear();
  if (!form.ariaBusy) slot.clear();
}

function fileChosen() {
  const [file] = fields.file.files;
  suggestName(file?.name.replace(/(\.[a-z]\w*)+$/i, "") ?? "");
  // Roles that were given to one table's columns say nothing of another's.
  if (columns.isShown) forgetReading();
  if (file) columns.preview(file, fields.encoding.value);
}

function sheetOfCases() {
  const { file, groups, has_cases: hasCases } = fields;
  if (!groups.value.trim() || !hasCases.checked) return null;
  const shared = ["id_column", "where", "encoding", "date_format"].map((name) => fields[name]);
  return { file: file.files[0], how: readingOptions(shared) };
}

async function addFile(name, replace) {
  const [[file], how] = [fields.file.files, readingOptions(options)];
  const network = await post("networks", upload(file, { name, replace, ...how }));
  lastRead = { version: network.version, file, how };
  return network;
}

/** The columns that the option `columns` gives for an edge's two ends. */
function endsIn(text) {
  const [from, ...to] = text.split(",").map((end) => end.split("+").filter(Boolean));
  return { from, to: to.flat() };
}

/** Several columns make one id. But a single first end is joined to each of several others. */
function endsText({ from, to }) {
  if (!from.length && !to.length) return "";
  return `${from.join("+")},${to.join(from.length > 1 ? "+" : ",")}`;
}

function datasetOrigin(dataset) {
  return {
    name: dataset.name,
    about: `${dataset.description}. From ${dataset.credit}.`,
    add: (name, replace) => post(path`datasets/${dataset.name}`, { name, replace }),
  };
}

function generatorOrigin(generator) {
  const parameters = { ...generator.parameters, seed: 0 };
  const read = (field) => {
    const parameter = field.dataset.option;
    const values = numbersIn(field);
    const isList = Array.isArray(parameters[parameter]) || values.length > 1;
    return [parameter, isList ? values : values[0]];
  };
  return {
    name: generator.kind,
    about: `${generator.description.replaceAll("`", "")}.`,
    parameters,
    add(name, replace) {
      const { seed, ...given } = Object.fromEntries([...fields.parameters.elements].map(read));
      return post(path`generators/${generator.kind}`, { name, replace, seed, parameters: given });
    },
  };
}
