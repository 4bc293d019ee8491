// The keys of a spreadsheet.

import { controlsIn, go, inTurn, isCell, isDue, neighbour, partOf, record, words } from "../cells.js";
import { tell } from "../showing/dock.js";
import { addRows } from "./rows.js";
import { undo } from "./undo.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** What the cell with the focus held when it was entered, and whether typing has changed that. */
export const entered = { text: "", typed: false };

const seriesOf = (control) => control.id.split(".").slice(0, 4).join(".");
const lineOf = (control) => (partOf(control) ? control.id.split(".", 3).join(".") : control.closest("[data-group]"));

function next(control, back = false) {
  const turn = back ? inTurn().reverse() : inTurn();
  const ahead = turn.slice(turn.indexOf(control) + 1);
  const beside = ahead.find((each) => !("aside" in each.dataset));
  if (back) return beside;
  // Leaving a spare cell blank says that the series is over.
  const over = "spare" in control.dataset && !control.value;
  const isRest = (each) => "spare" in each.dataset && !each.value && seriesOf(each) === seriesOf(control);
  const due = ahead.find((each) => isDue(each) && !(over && isRest(each)));
  // Whoever corrects a row or the header means its next cell, and not a reading further on.
  const wasSettled = control.matches("[data-given], [data-aside]") && (entered.typed ? entered.text : control.value);
  const isCorrecting = !over && (wasSettled || due?.value);
  return isCorrecting && beside && lineOf(beside) === lineOf(control) ? beside : due;
}

function type(control, text) {
  control.value = text;
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

/** A digit takes the option of that number, which needs no input method. */
function choose(select, key) {
  const options = [...select.options].filter((option) => option.value);
  const option = options.find((each) => each.text === key) ?? options[key - 1];
  if (option) type(select, option.value);
}

function leavesSideways(control, dx) {
  const { selectionStart: start, selectionEnd: end, value } = control;
  if (typeof start !== "number" || (start === 0 && end === value.length)) return true;
  return start === end && start === (dx < 0 ? 0 : value.length);
}

function arrow(control, [dx, dy]) {
  const listing = control.matches("textarea") || (control.options && dy && !partOf(control));
  if (listing || (dx && !leavesSideways(control, dx))) return false;
  const buttons = dx || !isCell(control) ? ", .sheet button:enabled:not([hidden])" : "";
  go(neighbour(control, dx, dy, record.querySelectorAll(`.entry [data-cell]${buttons}`)));
  return true;
}

// What is typed while the server adds a row belongs in that row.
let typedAhead = null;

async function addRowAndCatchUp(control) {
  typedAhead = [];
  const added = await addRows(partOf(control).dataset.group);
  const keys = typedAhead;
  typedAhead = null;
  if (!added) {
    const text = keys.map(({ key }) => (key.length === 1 ? key : " ")).join("").trim();
    if (text) tell(`${words.needsServer} ${words.typedMeanwhile} ${text}`, "error");
    return;
  }
  for (const event of keys) {
    const cell = document.activeElement;
    if (typedAhead) typedAhead.push(event);
    else if (!press(cell, event) && isCell(cell)) retype(cell, event);
  }
}

function retype(cell, { key, ctrlKey, metaKey }) {
  if (ctrlKey || metaKey) return;
  if (cell.options) {
    const option = [...cell.options].find((each) => each.text.toLowerCase().startsWith(key.toLowerCase()));
    if (option) type(cell, option.value);
  } else if (key.length === 1 || key === "Backspace") {
    const kept = cell.value.slice(0, cell.selectionStart);
    type(cell, key === "Backspace" ? kept.slice(0, -1) : kept + key);
  }
}

function command(control, key) {
  if (key === "z" && !entered.typed) undo();
  else if (key === "z") return press(control, { key: "Escape" });
  else if (!isCell(control) || !partOf(control)) return false;
  else if (key === "enter") addRowAndCatchUp(control);
  else if (key === "d") {
    const above = neighbour(control, 0, -1, controlsIn(control.closest("table")));
    if (above) type(control, above.value);
    go(control);
  } else return false;
  return true;
}

/** Whether the key was ours to handle. */
function press(control, { key, shiftKey, ctrlKey, metaKey, altKey }) {
  if (altKey) return false;
  if (ctrlKey || metaKey) return !shiftKey && command(control, key.toLowerCase());
  if (key in ARROWS) return !shiftKey && control.matches("[data-cell], .sheet button") && arrow(control, ARROWS[key]);
  if (!isCell(control) || control.matches("textarea")) return false;
  if (key === "Enter") go(next(control, shiftKey));
  else if (key === "Tab" && partOf(control)) {
    const cells = [...record.querySelectorAll(".entry [data-cell]")];
    go(cells[cells.indexOf(control) + (shiftKey ? -1 : 1)]);
  } else if (key === "Escape" && entered.typed && !("list" in control.dataset)) {
    type(control, entered.text);
    go(control);
  } else if (key === "F2") control.setSelectionRange?.(control.value.length, control.value.length);
  else if (control.options && /^[1-9]$/.test(key)) choose(control, key);
  else return false;
  return true;
}

document.addEventListener("keydown", (event) => {
  // An input method's Enter picks a word. Safari sends it after the composition, with code 229.
  if (event.isComposing || event.keyCode === 229) return;
  if (!event.target.matches("body, #record *, #dock *")) return;
  if (typedAhead) typedAhead.push(event);
  if (typedAhead?.includes(event) || press(event.target, event)) event.preventDefault();
});
