// What can be undone: entries, pastes and changes of rows, latest first.

import { put, textAt } from "../saving/draft.js";
import { save } from "../saving/saving.js";

const steps = [];
const showButton = () => (document.getElementById("undo").disabled = !steps.length);

export function remember(undoStep) {
  steps.push(undoStep);
  showButton();
}

/** After rows have moved in a way that no step undoes, the steps would name the wrong cells. */
export function forgetSteps() {
  steps.length = 0;
  showButton();
}

export async function undo() {
  const step = steps.pop();
  if ((await step?.()) === false) steps.push(step);
  showButton();
}

/** Enters these [path, text] pairs as one step. */
export function putAll(entries) {
  rememberTexts(entries.map(([path, text]) => [path, textAt(path), text]));
  for (const [path, text] of entries) put(path, text);
  return save();
}

/** Takes [path, before, after]. A cell that someone has changed again since is left alone. */
export function rememberTexts(changes) {
  remember(() => {
    const ours = changes.filter(([path, , after]) => textAt(path) === after);
    for (const [path, before] of ours) put(path, before);
    document.getElementById(ours[0]?.[0])?.focus();
    document.activeElement.select?.();
    save();
  });
}
