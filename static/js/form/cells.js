// The form's controls. A control's id is its cell's path; a role's further standards add "/n".

export const record = document.getElementById("record");
export const words = document.getElementById("dock").dataset;

export const isCell = (element) => element?.matches?.("[data-cell]") ?? false;
export const pathOf = (control) => control.id.split("/")[0];
export const controlAt = (path) => [document.getElementById(path)].find(isCell);
export const controlsIn = (element) => [...element.querySelectorAll("[data-cell]")];
export const partOf = (element) => element.closest(".part");
export const within = (path, prefix) => `${path}.`.startsWith(`${prefix}.`);
export const rowOf = (control) => Number(control.id.split(".")[2]);
export const nameOf = (control) =>
  control.ariaLabel ?? control.dataset.name ?? control.labels[0].textContent;

const listOf = (control) => controlsIn(record).filter((each) => pathOf(each) === pathOf(control));

export function textOf(control) {
  if (!("list" in control.dataset)) return control.value;
  return [...new Set(listOf(control).map((each) => each.value))].filter(Boolean).join();
}

export function show(control, text) {
  if ("list" in control.dataset) {
    listOf(control).forEach((each, n) => showOne(each, text.split(",")[n] ?? ""));
  } else {
    showOne(control, text);
  }
}

function showOne(control, text) {
  if (control.value === text) return;
  // What was pasted, or came through the API, is shown even if it is none of the choices.
  if (control.options && ![...control.options].some((option) => option.value === text)) {
    control.add(new Option(text, text));
  }
  control.value = text;
}

/** A cell's text as a person reads it: a choice by its label. */
export function labelOf(path, text) {
  const options = [...(controlAt(path)?.options ?? [])];
  const label = (value) => options.find((option) => option.value === value)?.text ?? value;
  if (!text) return words.blank;
  return options.length ? text.split(",").map(label).join(", ") : text;
}

/** All controls, in the order in which the work is done. */
export function inTurn(element = record) {
  const sections = element === record ? [...record.querySelectorAll("[data-group]")] : [element];
  const step = (control) => Number(control.dataset.step ?? 0);
  return sections.flatMap((section) => controlsIn(section).sort((a, b) => step(a) - step(b)));
}

/** Whether Enter stops here. It passes what is settled beforehand, or seldom needed. */
export const isDue = (control) =>
  !("aside" in control.dataset) && !("given" in control.dataset && control.value);

export function go(control) {
  control?.focus();
  control?.select?.();
  return control;
}

/** The nearest cell or button in a direction, as the eye finds it. */
export function neighbour(from, dx, dy, candidates) {
  const box = (element) => (element.closest(".entry, .result") ?? element).getBoundingClientRect();
  const here = box(from);
  const [x, y] = [here.left + Math.min(here.width / 2, 24), here.top + 12];
  let [nearest, least] = [undefined, Infinity];
  for (const each of candidates) {
    const { left, right, top, bottom, width } = box(each);
    const gaps = dx ? [left - here.right, here.left - right] : [top - here.bottom, here.top - bottom];
    const ahead = gaps[dx + dy > 0 ? 0 : 1];
    const aside = dx ? Math.max(top - y, y - bottom, 0) : Math.max(left - x, x - right, 0);
    const distance = dx ? ahead + aside * 4 : ahead + aside / 100;
    if (width && ahead > -3 && !(dx && aside > 8) && distance < least) {
      [nearest, least] = [each, distance];
    }
  }
  return nearest;
}
