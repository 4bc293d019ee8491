// The calibrator signs the revision on the screen, once all of it is saved.

import { go, inTurn, words } from "../cells.js";
import { tell } from "../showing/dock.js";
import { announce, draft } from "./draft.js";
import { controlFor, manner } from "../showing/problems.js";
import { expected, inOrder, save } from "./saving.js";
import { Refused, post } from "./server.js";
import { unsent } from "./unsent.js";

let changesElsewhere = 0;
document.addEventListener("draft:changed-elsewhere", () => (changesElsewhere += 1));

function refuse(message, problems = []) {
  tell(message, "error");
  const atFault = new Set(problems.map(({ path }) => controlFor(path)));
  go(inTurn().find((control) => atFault.has(control)));
}

export async function submit(button) {
  if (button.ariaDisabled) return;
  button.ariaDisabled = "true";
  const seen = changesElsewhere;
  try {
    if (!(await save())) refuse(words.saveFirst);
    else if (unsent.size) refuse(words.saveFirst, [...unsent.values()]);
    else if (seen !== changesElsewhere) refuse(words.changed);
    else {
      const { revision } = draft;
      return location.assign((await inOrder(() => post("submit", { revision }))).url);
    }
  } catch (error) {
    expected(error);
    manner.strict ||= error.code === "not_ready";
    await save(); // brings the problems as they are now
    refuse(error instanceof Refused ? error.message : words.needsServer, error.problems);
    announce("draft:changed");
  }
  button.ariaDisabled = null;
}
