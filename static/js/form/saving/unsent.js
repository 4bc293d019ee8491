// Edits that the server has not confirmed. Each is kept in the browser until it has.
//
// An edit is { path, name, old, new, moves, tried }. `moves` counts the moves of rows that its path
// takes account of, and `tried` lists texts that were sent and may have arrived. It is held back
// while it has `theirs` (a conflict), `refused` (why it cannot be stored) or `stray` (no row).

import { within } from "../cells.js";

export const unsent = new Map();
export const storage = { prefix: "", works: true };

export const isHeld = (edit) => "theirs" in edit || "refused" in edit || "stray" in edit;

function attempt(work) {
  try {
    work();
  } catch {
    storage.works = false;
  }
}

export function keep(edit) {
  unsent.set(edit.path, edit);
  attempt(() => localStorage.setItem(storage.prefix + edit.path, JSON.stringify(edit)));
}

export function forget(edit) {
  unsent.delete(edit.path);
  attempt(() => {
    // Another tab may have kept its own edit of this cell since.
    const key = storage.prefix + edit.path;
    if (JSON.parse(localStorage.getItem(key))?.new === edit.new) localStorage.removeItem(key);
  });
}

export function recover(key) {
  storage.prefix = `labcal:${key}:`;
  attempt(() => {
    for (const name of Object.keys(localStorage).filter((each) => each.startsWith(storage.prefix))) {
      const edit = JSON.parse(localStorage.getItem(name));
      unsent.set(edit.path, edit);
    }
  });
}

/** Where a cell is after these moves, or null if its row is gone. */
export function moved(path, moves) {
  for (const [from, to] of moves) {
    const [section, item, row] = (from ?? to).split(".");
    if (!within(path, `${section}.${item}`)) continue;
    if (from && within(path, from)) {
      if (!to || to === from) return null;
      path = to + path.slice(from.length);
    } else {
      const steps = path.split(".");
      if (Number(steps[2]) >= Number(row)) steps[2] = Number(steps[2]) + (from ? -1 : 1);
      path = steps.join(".");
    }
  }
  return path;
}

/** Takes each edit along with its row. */
export function follow(moves) {
  const behind = [...unsent.values()].filter((edit) => edit.moves < moves.length && !edit.stray);
  behind.forEach(forget);
  for (const edit of behind) {
    const path = moved(edit.path, moves.slice(edit.moves));
    if (path) keep({ ...edit, path, moves: moves.length });
    else if (edit.new) keep({ ...edit, path: `gone.${moves.length}.${edit.path}`, stray: true });
  }
}
