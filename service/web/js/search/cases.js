// The form that takes the cases, pasted, dropped or chosen as a file, and the dialog that says how
// to read them. Cases that cannot be read leave the evidence as it is.

import { path, post } from "../shared/api.js";
import { ColumnRoles, FILTER, readingOptions, upload } from "../shared/column-roles.js";
import { button, put } from "../shared/dom.js";
import { onSubmit, setValue } from "../shared/forms.js";
import { Slot } from "../shared/slot.js";
import { rewordedError } from "../shared/wording.js";
import { change, currentNetwork } from "../state.js";
import { currentView } from "../tabs.js";
import { adopt, currentEvidence, newEvidence } from "./evidence.js";
import { randomOutbreak } from "./random-outbreak.js";

const PASTED = "Pasted text";
const LOST = "The file is no longer at hand. Close this, and choose it again.";
const ROLES = [
  { title: "Id", option: "id_column", separator: "+" },
  { title: "Status", option: "status_column", separator: ",", off: "none" },
  { title: "Time", option: "time_column", separator: "+", off: "none" },
  FILTER,
];

const form = document.querySelector("#cases");
const fields = form.elements;
const dialog = document.querySelector("#how");
const how = dialog.querySelector("form");
const options = [...how.querySelectorAll("[name]")];
const columns = new ColumnRoles(how, ROLES);
const slot = new Slot(form, {
  forms: [document.querySelector("#search")],
  remedy: () => sheet?.isRefused && button("Say how to read it", () => dialog.showModal()),
});
const howSlot = new Slot(how, { forms: [how], remedy: ({ problem }) => columns.choices(problem) });

// A sheet has an `origin`, and a `file` or a `text`. Once it is read, it has its evidence's `token`.
let sheet = null; // The one that the dialog is about.
let taken = null; // The last that was read. A file is not in the history, and a reload loses it.
let shown;

export function showCases(evidence) {
  fields.how.hidden = !evidence?.how;
  const key = evidence?.token ?? currentNetwork().version;
  if (key === shown) return;
  shown = key;
  slot.clear();
  fields.text.value = evidence?.text ?? "";
  turnTo(sheetOf(evidence), evidence?.how);
}

/** Read a new file of cases, with these options. */
export function takeFile(file, given) {
  if (file) takeSheet({ origin: file.name, file }, given);
  fields.file.value = "";
}

function sheetOf(evidence) {
  if (!evidence?.how) return null;
  const { origin, text, token, found } = evidence;
  return { origin, text, token, found, file: taken?.token === token ? taken.file : null };
}

function turnTo(next, given = {}) {
  sheet = next;
  for (const field of options) setValue(field, given[field.name]);
  put(dialog.querySelector("h2"), next && `How to read ${next.file ? next.origin : "the cases"}`);
  howSlot.clear();
  columns.clear();
}

/** A new sheet is read afresh. If that fails, the way in which the last was read is on offer. */
function takeSheet(next, given = {}) {
  const earlier = currentEvidence();
  turnTo(next, given);
  read(slot, (error) => {
    if (error.passing) return;
    next.isRefused = true;
    const stays = earlier ? " The earlier cases stay." : "";
    const { table } = error.problem ?? {};
    const cause = table ? "" : ` ${rewordedError(error, [how]).words}`;
    slot.fail(new Error(`${next.origin} was not read.${stays}${cause}`));
    if (!table) return;
    if (earlier?.origin === next.origin) turnTo(next, earlier.how);
    columns.showDoubt(error);
    dialog.showModal();
    howSlot.fail(error);
  });
}

/** As a file, pasted text goes through the service's reader, which knows the network's ids. */
function fileOf({ file, text }) {
  if (!file && !text) throw new Error(LOST);
  return file ?? new File([text], "pasted.txt");
}

function read(where, failed) {
  const [network, source, given] = [currentNetwork(), sheet, readingOptions(options)];
  const { origin, text } = source;
  where.run({
    doing: "Reading the cases…",
    async ask(signal) {
      const body = upload(fileOf(source), { ...given, ...(text && { encoding: "utf-8" }) });
      const answer = await post(path`networks/${network.name}/cases`, body, signal);
      const { reading, warnings, infected, recovered, healthy, infected_at, healthy_at } = answer;
      const lists = { infected, recovered, healthy, infected_at, healthy_at };
      const statuses = reading.status_columns?.join(",") ?? reading.status_column;
      const found = { ...reading, status_column: statuses };
      const parts = { origin, text, how: given, found, summary: reading.summary, warnings, lists };
      return newEvidence(network, parts, signal);
    },
    async show(evidence) {
      dialog.close();
      slot.clear();
      const isReread = source.token !== undefined && source.token === currentEvidence()?.token;
      const before = taken;
      taken = { ...source, token: evidence.token };
      if (await adopt(evidence, { isReread })) return;
      taken = before;
      turnTo(sheetOf(currentEvidence()), currentEvidence().how);
    },
    failed,
  });
}

/** The dialog has opened, by whatever way. */
function showFirstRows() {
  if (columns.isShown || !sheet) return;
  const { file, text, found } = sheet;
  if (!file && !text) return howSlot.fail(new Error(LOST));
  columns.preview(fileOf(sheet), text ? "utf-8" : how.elements.encoding.value, found);
}

function submitted() {
  const [evidence, text] = [currentEvidence(), fields.text.value];
  if (text.trim() && text !== evidence?.text) return takeSheet({ origin: PASTED, text });
  if (!evidence) return slot.fail(new Error("Paste the cases or choose a file first."));
  slot.clear();
  change();
}

function tryOutbreak() {
  turnTo(sheetOf(currentEvidence()), currentEvidence()?.how);
  slot.run({
    doing: "Spreading…",
    ask: (signal) => randomOutbreak(currentNetwork(), signal),
    show: ({ evidence, values }) => adopt(evidence, { values }),
  });
}

function dragged(event) {
  if (!event.dataTransfer.types.includes("Files") || document.querySelector("dialog[open]")) return;
  if (currentView() !== "locate" || !currentNetwork()) return;
  event.preventDefault();
  form.classList.toggle("awaiting", event.type === "dragover");
  if (event.type === "drop") takeFile(event.dataTransfer.files[0]);
}

onSubmit(form, submitted);
onSubmit(how, () =>
  read(howSlot, (error) => {
    columns.showDoubt(error);
    if (!dialog.open) dialog.showModal();
  }));
new MutationObserver(() => dialog.open && showFirstRows()).observe(dialog, { attributes: true });
how.querySelector("[data-closes]").onclick = () => dialog.close();
fields.how.onclick = () => {
  slot.clear();
  turnTo(sheetOf(currentEvidence()), currentEvidence().how);
  dialog.showModal();
};
fields.choose.onclick = () => fields.file.click();
fields.file.onchange = () => takeFile(fields.file.files[0]);
document.querySelector("#outbreak").onclick = tryOutbreak;
for (const type of ["dragover", "dragleave", "drop"]) document.addEventListener(type, dragged);
