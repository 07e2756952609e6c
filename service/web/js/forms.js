// Reads and checks form fields.

/** Throws, in words, about the first visible field whose value is not allowed. */
export function check(form) {
  for (const field of form.elements) {
    const wrong = field.willValidate && !field.validity.valid && !field.closest("[hidden]");
    field.ariaInvalid = wrong ? "true" : null;
    if (wrong) throw new Error(`${labelOf(field)}: ${field.validationMessage}`);
  }
}

/** The numbers in a field, which has commas or spaces between them. */
export function numbersIn(field) {
  const values = field.value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  if (!values.length || !values.every(Number.isFinite)) {
    field.ariaInvalid = "true";
    throw new Error(`${labelOf(field)}: Give numbers, with commas between them.`);
  }
  return values;
}

export function onSubmit(form, act) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

function labelOf(field) {
  return field.labels[0].firstChild.textContent.trim();
}
