// Recalculates as one types, and saves when a cell is left or typing pauses.

import { controlAt, show } from "../cells.js";
import { announce, draft, redraw } from "./draft.js";
import { Refused, SignedOut, Unreachable, post } from "./server.js";
import { forget, isHeld, keep, unsent } from "./unsent.js";

const CALCULATE_MS = 120;
const GATHER_MS = 300;
const PAUSE_MS = 1500;
const RETRY_MS = 3000;

/** `trouble` is why the last save failed, and `budget` the result whose budget is open. */
export const link = { trouble: null, budget: "" };

const timers = {};
let queue = Promise.resolve();
let typing = null; // the path of the cell whose text is still growing
let outdated = false; // the server has what this screen does not show

function later(name, work, delay) {
  clearTimeout(timers[name]);
  timers[name] = setTimeout(work, delay);
}

const message = (edits) => ({
  revision: draft.revision,
  moves: draft.moves.length,
  budget: link.budget,
  edits: edits.map((edit) => ({ path: edit.path, old: edit.old, new: edit.new })),
});

/** Whatever changes the record waits for what went before it. */
export function inOrder(work) {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

export function typed(path) {
  typing = path;
  later("calculate", calculate, CALCULATE_MS);
  later("save", () => typing && save(), PAUSE_MS);
}

/** Cells that are left in quick succession go in one save. */
export function left() {
  typing = null;
  timers.gather ??= setTimeout(() => {
    timers.gather = null;
    saveSettled();
  }, GATHER_MS);
}

export async function calculate() {
  const { edition } = draft;
  const edits = [...unsent.values()].filter((edit) => !edit.stray);
  const reply = await post("calculate", { ...message(edits), basis: draft.basis }).catch(expected);
  if (!reply || edition !== draft.edition) return; // newer typing has its own reply coming
  if (reply.revision === draft.revision) accept(reply.outcome);
  else saveSettled();
}

function accept(outcome) {
  draft.outcome = outcome;
  draft.outcomeOf = draft.edition;
  announce("draft:changed");
}

/** Saves all that is typed. Resolves to whether the server could be asked. */
export function save() {
  typing = null;
  clearTimeout(timers.save);
  return saveSettled();
}

let waiting = null;
function saveSettled() {
  waiting ??= inOrder(async () => {
    waiting = null;
    try {
      await exchange();
      link.trouble = null;
    } catch (error) {
      expected(error);
      link.trouble = error;
      if (!(error instanceof Refused)) later("retry", saveSettled, RETRY_MS);
    }
    announce("draft:changed");
    return !link.trouble;
  });
  return waiting;
}

const sendable = () => [...unsent.values()].filter((edit) => !isHeld(edit) && edit.path !== typing);

async function exchange() {
  do {
    const [edits, edition] = [sendable(), draft.edition];
    for (const edit of edits) keep({ ...edit, tried: [...new Set([...edit.tried, edit.new])] });
    const reply = await post("save", message(edits));
    for (const edit of edits) settle(edit, reply);
    draft.basis = reply.basis;
    if (reply.stale) announce("draft:changed-elsewhere");
    outdated ||= reply.stale || Object.keys(reply.stored).some(changesThePage);
    if (outdated) {
      await redraw();
      outdated = false;
    } else {
      draft.revision = reply.revision;
    }
    if (!unsent.size && edition === draft.edition) accept(reply.outcome);
    else later("calculate", calculate, CALCULATE_MS);
  } while (sendable().length);
}

const changesThePage = (path) => !controlAt(path) || "redraws" in controlAt(path).dataset;

function settle(sent, { stored, conflicts, refused }) {
  const { path } = sent;
  const edit = unsent.get(path);
  if (path in stored) {
    draft.cells[path] = stored[path];
    if (edit.new !== sent.new) return keep({ ...edit, old: stored[path], tried: [] });
    forget(edit);
    const control = controlAt(path);
    if (control && control !== document.activeElement) show(control, stored[path]);
  } else if (path in conflicts) {
    // An earlier save of ours may have arrived, though its reply did not.
    const ours = edit.tried.includes(conflicts[path]);
    keep({ ...edit, ...(ours ? { old: conflicts[path] } : { theirs: conflicts[path] }) });
  } else if (path in refused && edit.new === sent.new) {
    keep({ ...edit, refused: refused[path] });
  }
}

/** Lets through only a failure that the form has an answer to. */
export function expected(error) {
  if (![Unreachable, SignedOut, Refused].some((kind) => error instanceof kind)) throw error;
}
