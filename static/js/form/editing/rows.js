// Changes to a table's shape. The server makes them, and draws the form again.

import { controlsIn, go, inTurn, isDue, record, rowOf, within, words } from "../cells.js";
import { tell } from "../showing/dock.js";
import { draft, put, redraw } from "../saving/draft.js";
import { expected, inOrder, save } from "../saving/saving.js";
import { Refused, post } from "../saving/server.js";
import { forgetSteps, remember } from "./undo.js";
import { keep } from "../saving/unsent.js";

export const own = { moving: false };

export const partAt = (path) => record.querySelector(`.part[data-group="${CSS.escape(path)}"]`);
export const rowCount = (path) => 1 + Math.max(...controlsIn(partAt(path)).map(rowOf));

function goInto(path) {
  const controls = inTurn().filter((control) => within(control.id, path));
  go(controls.find((control) => isDue(control) && !control.value) ?? controls[0]);
}

/** Resolves to whether the work was done; if not, the person has been told why. */
async function attempt(work) {
  try {
    await inOrder(work);
    return true;
  } catch (error) {
    expected(error);
    tell(error instanceof Refused ? error.message : words.needsServer, "error");
    return false;
  }
}

/** `asked` is worked out once all is saved. A row's number holds only while no row has moved. */
async function change(asked) {
  const moves = draft.moves.length;
  await save();
  if (moves !== draft.moves.length) {
    tell(words.changed, "error");
    return false;
  }
  return attempt(async () => {
    await post("rows", { revision: draft.revision, ...asked() });
    own.moving = true;
    await redraw().finally(() => (own.moving = false));
    if (draft.moves.length > moves + 1) forgetSteps();
  });
}

export async function addRows(path, count = 1) {
  let at;
  if (!(await change(() => ({ change: "insert", path, at: (at = rowCount(path)), count })))) return false;
  for (let row = at; row < at + count; row++) remember(() => takeBack(path, row));
  goInto(`${path}.${at}`);
  return true;
}

/** Undoes the adding of a row, unless someone has typed in it. */
async function takeBack(path, at) {
  await save();
  const typed = controlsIn(partAt(path)).some(
    (control) => rowOf(control) === at && control.value && !("given" in control.dataset),
  );
  return typed || change(() => ({ change: "remove", path, at }));
}

export async function removeRow(path, at) {
  let held;
  const removed = await change(() => {
    held = Object.entries(draft.cells).filter(([cell]) => within(cell, `${path}.${at}`));
    return { change: "remove", path, at };
  });
  if (!removed) return;
  tell(words.rowRemoved);
  goInto(`${path}.${Math.min(at, rowCount(path) - 1)}`);
  remember(async () => {
    if (!(await change(() => ({ change: "insert", path, at })))) return false;
    tell();
    for (const [cell, text] of held) put(cell, text);
    goInto(`${path}.${at}`);
    return save();
  });
}

export async function setAdjusted(path, adjusted) {
  if (!(await change(() => ({ change: adjusted ? "adjust" : "unadjust", path })))) return;
  forgetSteps();
  goInto(path);
}

/** One more reading in each of a row's series, or one more line or column of its grid. */
export async function lengthen(prefix, axis = 0) {
  const ends = new Map();
  for (const control of inTurn().filter((each) => within(each.id, prefix))) {
    const steps = control.id.split(".");
    const [series, indices] = [steps.slice(0, 4).join("."), steps.slice(4).map(Number)];
    if (axis < indices.length) {
      const next = Math.max(indices[axis] + 1, ends.get(series)?.[axis] ?? 0);
      ends.set(series, indices.map((_, n) => (n === axis ? next : 0)));
    }
  }
  // Saving a blank in a cell makes the record reach that far.
  const paths = [...ends].map(([series, indices]) => [series, ...indices].join("."));
  for (const path of paths) keep({ path, name: "", old: "", new: "", moves: draft.moves.length, tried: [] });
  if (await save()) go(document.getElementById(paths[0]));
}

/** Shows an optional column or table. The address keeps it open over a reload. */
export async function openField(path, name) {
  const address = new URL(location);
  address.searchParams.append("open", `${path}.${name}`);
  history.replaceState(null, "", address);
  await save();
  if (await attempt(redraw)) goInto(`${path}.0.${name}`);
}
