// The bar that stays in view: whether all is saved, what went wrong, and what needs a decision.

import { controlAt, labelOf, words } from "../cells.js";
import { draft, put } from "../saving/draft.js";
import { link, save } from "../saving/saving.js";
import { Refused, SignedOut } from "../saving/server.js";
import { forget, isHeld, keep, storage, unsent } from "../saving/unsent.js";

const byId = (id) => document.getElementById(id);

function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

export function tell(text = "", level = "") {
  byId("told").className = `notice ${level}`;
  say(byId("told"), text);
}

export function showDock() {
  const [edits, { trouble }] = [[...unsent.values()], link];
  const state = !edits.length ? "saved" : trouble || edits.some(isHeld) ? "unsaved" : "saving";
  byId("saving").dataset.state = state;
  say(byId("saving"), state === "unsaved" ? `${words.unsaved} (${edits.length})` : words[state]);

  const signedOut = trouble instanceof SignedOut;
  const cause = trouble instanceof Refused ? trouble.message : signedOut ? "" : words.offline;
  byId("signed-out").hidden = !signedOut;
  say(byId("trouble"), !trouble ? "" : storage.works ? cause : words.unkept);

  const fresh = document.createElement("div");
  fresh.append(...edits.filter(needsDecision).map(decision));
  if (fresh.innerHTML !== byId("decisions").innerHTML) byId("decisions").replaceChildren(...fresh.children);
}

const isConflict = (edit) => "theirs" in edit && !edit.stray;
const needsDecision = (edit) => isConflict(edit) || (isHeld(edit) && !controlAt(edit.path)?.checkVisibility());

function decision(edit) {
  const notice = byId(isConflict(edit) ? "conflict" : "stray").content.firstElementChild.cloneNode(true);
  const shown = { name: edit.name, mine: labelOf(edit.path, edit.new), theirs: labelOf(edit.path, edit.theirs) };
  shown.why = edit.stray ? words.rowGone : edit.refused;
  for (const slot of notice.querySelectorAll("[data-show]")) slot.textContent = shown[slot.dataset.show];
  for (const button of notice.querySelectorAll("button")) button.value = edit.path;
  return notice;
}

export function keepMine(path) {
  const { theirs, ...edit } = unsent.get(path);
  keep({ ...edit, old: theirs, tried: [] });
  return save();
}

export function takeTheirs(path) {
  const edit = unsent.get(path);
  forget(edit);
  if (!edit.stray) put(path, draft.cells[path] ?? "");
  return save();
}
