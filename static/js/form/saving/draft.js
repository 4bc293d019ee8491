// The record as this screen knows it, and drawing it anew without disturbing the typist.

import { controlAt, controlsIn, isCell, nameOf, pathOf, record, rowOf, show } from "../cells.js";
import { fetchForm, stateIn } from "./server.js";
import { follow, forget, keep, moved, recover, unsent } from "./unsent.js";

/** `cells` and `revision` are the server's. `edition` counts changes made on this screen. */
export const draft = { ...stateIn(record), edition: 0, outcomeOf: 0, redrawing: false };

let drawn = record.cloneNode(true); // as the server drew it

export const announce = (name, detail) => document.dispatchEvent(new CustomEvent(name, { detail }));
export const textAt = (path) => unsent.get(path)?.new ?? draft.cells[path] ?? "";

export function enter(path, text) {
  const control = controlAt(path);
  const { refused, ...edit } = unsent.get(path) ?? {
    path,
    name: control ? nameOf(control) : path,
    old: draft.cells[path] ?? "",
    moves: draft.moves.length,
    tried: [],
  };
  keep({ ...edit, new: text });
  if (text === edit.old && !edit.tried.length && !("theirs" in edit)) forget(unsent.get(path));
  draft.edition += 1;
  announce("draft:changed");
}

/** Enters a text that was not typed into its control. */
export function put(path, text) {
  if (controlAt(path)) show(controlAt(path), text);
  enter(path, text);
}

export function begin() {
  recover(draft.key);
  fill([]);
}

function fill(moves) {
  follow(draft.moves);
  for (const control of controlsIn(record)) show(control, textAt(pathOf(control)));
  for (const tools of record.querySelectorAll(".tools")) tools.remove();
  for (const part of record.querySelectorAll(".part")) addRowTools(part);
  announce("draft:drawn", moves);
}

function addRowTools(part) {
  const lines = [...part.querySelectorAll("tbody tr")].filter((line) => controlsIn(line).length);
  const first = lines.filter((line) => line.parentNode === lines[0].parentNode);
  const rows = Map.groupBy(first, (line) => rowOf(controlsIn(line)[0]));
  for (const [row, own] of rows) {
    const tools = document.getElementById("row-tools").content.firstElementChild.cloneNode(true);
    tools.rowSpan = own.every((line, n) => line.rowIndex === own[0].rowIndex + n) ? own.length : 1;
    for (const button of tools.children) {
      Object.assign(button, { value: row, id: `${part.dataset.group}.${row}/${button.dataset.do}` });
    }
    tools.firstElementChild.disabled = !controlsIn(part).some((each) => each.id.split(".")[4]);
    tools.lastElementChild.disabled = rows.size === 1;
    own[0].append(tools);
  }
}

let composed = Promise.resolve();
record.addEventListener("compositionstart", () => {
  composed = new Promise((done) => record.addEventListener("compositionend", done, { once: true }));
});

/** Changes only what the server now draws differently, so the rest keeps its focus and its clicks. */
function patch(live, was, now) {
  if (was.isEqualNode(now)) return;
  const alike = was.cloneNode().isEqualNode(now.cloneNode()) && was.childNodes.length === now.childNodes.length;
  if (!alike) return live.replaceWith(now.cloneNode(true));
  was.childNodes.forEach((child, n) => patch(live.childNodes[n], child, now.childNodes[n]));
}

export async function redraw() {
  const form = await fetchForm();
  await composed; // an input method would lose the word that it is spelling
  const focused = record.contains(document.activeElement) ? document.activeElement : null;
  const caret = [focused?.selectionStart, focused?.selectionEnd];
  const [held, typed] = isCell(focused) ? [textAt(pathOf(focused)), focused.value] : [];
  const state = stateIn(form);
  const moves = state.moves.slice(draft.moves.length);
  const id = isCell(focused) ? moved(focused.id, moves) : focused?.id;

  draft.redrawing = true;
  const edition = draft.edition + 1;
  Object.assign(draft, state, { edition, outcomeOf: unsent.size ? -1 : edition });
  patch(...[record, drawn, form].map((root) => root.querySelector("#sections")));
  drawn = form;
  fill(moves);
  const again = id && document.getElementById(id);
  again?.focus?.({ preventScroll: true });
  if (again?.setSelectionRange && caret[0] !== null) {
    // A date stays as it is being typed. What someone else has put here is selected whole.
    const isOurs = textAt(pathOf(again)) === held;
    if (isOurs) show(again, typed);
    again.setSelectionRange(...(isOurs ? caret : [0, again.value.length]));
  }
  draft.redrawing = false;
  announce("draft:changed");
}
