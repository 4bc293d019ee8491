// The record form. The server does all the metrology; these scripts move, save and show.

import { controlAt, go, inTurn, isCell, isDue, partOf, pathOf, record, show, textOf } from "./cells.js";
import { chooseDevice } from "./editing/device.js";
import { keepMine, showDock, takeTheirs, tell } from "./showing/dock.js";
import { begin, draft, enter, textAt } from "./saving/draft.js";
import { entered } from "./editing/keys.js";
import "./editing/paste.js";
import { controlFor, manner, showProblems } from "./showing/problems.js";
import { openBudget, showResults } from "./showing/results.js";
import { addRows, lengthen, openField, own, removeRow, setAdjusted } from "./editing/rows.js";
import { left, link, save, typed } from "./saving/saving.js";
import { submit } from "./saving/submitting.js";
import { forgetSteps, rememberTexts, undo } from "./editing/undo.js";
import { unsent } from "./saving/unsent.js";

const item = (button) => partOf(button).dataset.group;

const BUTTONS = {
  add: (button) => addRows(item(button)),
  remove: (button) => removeRow(item(button), Number(button.value)),
  lengthen: (button) => lengthen(`${item(button)}.${button.value}`),
  widen: (button) => lengthen(item(button), 1),
  open: (button) => openField(item(button), button.value),
  adjust: (button) => setAdjusted(item(button), true),
  unadjust: (button) => setAdjusted(item(button), false),
  mine: (button) => keepMine(button.value).then(() => go(controlAt(button.value))),
  theirs: (button) => takeTheirs(button.value).then(() => go(controlAt(button.value))),
  visit: (anchor) => go(controlFor(anchor.dataset.path)),
  device: chooseDevice,
  undo,
  submit,
};

document.addEventListener("click", async (event) => {
  const target = event.target.closest("[data-do], [data-result] button, [data-saved-first]");
  if (!target || (target.matches("[data-saved-first]") && !unsent.size)) return;
  event.preventDefault();
  if (target.dataset.do) {
    if (event.detail > 1 && target.dataset.do !== "undo") return; // a double click is one click
    if (target.dataset.do !== "visit") tell();
    BUTTONS[target.dataset.do](target);
  } else if (!target.href) openBudget(target);
  else if (await save()) location.assign(target.href);
});

let frame = null;
function showAll() {
  showDock();
  frame ??= requestAnimationFrame(() => {
    frame = null;
    showResults();
    showProblems();
  });
}

record.addEventListener("submit", (event) => event.preventDefault());

record.addEventListener("input", ({ target }) => {
  if (!isCell(target)) return;
  const path = pathOf(target);
  tell();
  if (!entered.typed) entered.text = textAt(path);
  enter(path, textOf(target));
  entered.typed = textOf(target) !== entered.text;
  manner.typingIn = target.options ? null : path; // half a number is not yet wrong
  if (target.options) save();
  else typed(path);
});

record.addEventListener("focusin", ({ target }) => {
  if (draft.redrawing) return;
  if (isCell(target) && !target.matches("textarea")) target.select?.();
  showAll();
});

// The click that enters a cell selects it, so that typing replaces it. A second places the caret.
let clickedInto = null;
record.addEventListener("mousedown", ({ target }) => {
  clickedInto = target.matches("input[data-cell]:not(:focus)") ? target : null;
});
record.addEventListener("mouseup", () => {
  if (clickedInto?.matches(":focus") && !entered.typed) clickedInto.select();
});

record.addEventListener("focusout", ({ target }) => {
  if (draft.redrawing || !isCell(target) || document.activeElement === target) return;
  const path = pathOf(target);
  manner.passed.add(path);
  if (entered.typed) rememberTexts([[path, entered.text, textAt(path)]]);
  entered.typed = false;
  manner.typingIn = null;
  if (unsent.has(path)) left();
  else show(target, textAt(path));
  showAll();
});

document.addEventListener("draft:changed", showAll);
document.addEventListener("draft:drawn", ({ detail: moves }) => {
  if (!moves.length) return;
  manner.passed.clear();
  manner.typingIn = null;
  entered.typed = false;
  if (!own.moving) forgetSteps();
});

addEventListener("online", save);
addEventListener("focus", save); // also finds what others have changed meanwhile
document.addEventListener("visibilitychange", () => unsent.size && save());
addEventListener("beforeunload", (event) => link.trouble && unsent.size && event.preventDefault());

begin();
showAll();
if (unsent.size) save();
if (matchMedia("(pointer: fine)").matches) {
  go(inTurn().find((control) => isDue(control) && !control.value && !control.matches("[data-spare], textarea")));
}
