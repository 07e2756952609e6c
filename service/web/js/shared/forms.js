// Reads and checks form fields.

/** Throws, in words, about the first field in use whose value is not allowed. */
export function check(form) {
  for (const field of form.elements) {
    const wrong = field.willValidate && !field.validity.valid && !field.closest("[hidden]");
    field.ariaInvalid = wrong ? "true" : null;
    if (wrong) throw fault(field, field.validationMessage);
  }
}

/** An error about what the user has put in a field. */
export function fault(field, cause) {
  field.ariaInvalid = "true";
  return Object.assign(new Error(`${captionOf(field)}: ${cause}`), { field });
}

/** The numbers in a field, which has commas or spaces between them. */
export function numbersIn(field) {
  const values = field.value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  if (!values.length || !values.every(Number.isFinite)) {
    throw fault(field, "Give numbers, with commas between them.");
  }
  return values;
}

/** The texts in a field, which has commas between them. */
export function itemsIn(field) {
  return field.value.split(",").map((item) => item.trim()).filter(Boolean);
}

export function onSubmit(form, act) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

/** Of the form's parts with a `data-uses`, show only those with a name that is in `used`. */
export function showOnly(form, used) {
  for (const part of form.querySelectorAll("[data-uses]")) {
    part.hidden = !part.dataset.uses.split(" ").some((name) => used.includes(name));
  }
}

export function isInUse(field) {
  return !field.closest("[data-uses][hidden]");
}

/** Say on each folded part of the form how many of its fields are set. */
export function countSet(form) {
  for (const tally of form.querySelectorAll("summary > b")) {
    const folded = [...tally.closest("details").querySelectorAll("[name]")];
    const given = folded.filter((field) => isInUse(field) && !isDefault(field)).length;
    tally.textContent = given ? ` (${given} set)` : "";
  }
}

/** Bring a field, or the first empty one of a group, into view and into focus. */
export function reveal(field) {
  const dialog = field.closest("dialog");
  if (dialog && !dialog.open) dialog.showModal();
  const fold = field.closest("details");
  if (fold) fold.open = true;
  const members = [...(field.elements ?? [field])];
  (members.find(({ value }) => !value) ?? members[0]).focus();
}

/** What the page calls a field, or a group of fields. */
export function captionOf(field) {
  if (field.ariaLabel) return field.ariaLabel;
  const label = field.labels?.[0] ?? field.querySelector("legend");
  return [...label.childNodes].find((node) => node.data?.trim()).data.trim();
}

export function valueOf(field) {
  return field.type === "checkbox" ? String(field.checked) : field.value;
}

/** Null stands for the field's default, and so does a choice that is not on its list. */
export function setValue(field, value) {
  if (field.type === "checkbox") field.checked = String(value ?? defaultOf(field)) === "true";
  else field.value = value ?? defaultOf(field);
  if (field.selectedIndex < 0) field.value = defaultOf(field);
}

export function isDefault(field) {
  return valueOf(field) === defaultOf(field);
}

function defaultOf(field) {
  if (field.type === "checkbox") return String(field.defaultChecked);
  if (!field.options) return field.defaultValue;
  return (field.querySelector("[selected]") ?? field.options[0])?.value;
}
