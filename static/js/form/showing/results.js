// Puts the server's results in their cells, and opens a budget beside its result.

import { record } from "../cells.js";
import { draft } from "../saving/draft.js";
import { calculate, link } from "../saving/saving.js";

const budget = document.getElementById("budget");

function write(element, text = "") {
  if (element.textContent !== text) element.textContent = text;
}

export function showResults() {
  const { results, notes, budget: opened } = draft.outcome;
  // Without the server, results would stand beside readings that they do not come from.
  record.classList.toggle("outdated", Boolean(link.trouble) && draft.outcomeOf !== draft.edition);
  for (const cell of record.querySelectorAll("[data-result]")) {
    const shown = results[cell.dataset.result] ?? {};
    const button = cell.firstElementChild;
    write(button, shown.text);
    write(cell.lastElementChild, shown.limit);
    Object.assign(button, { hidden: !shown.text, disabled: !shown.budget, value: shown.budget ?? "" });
    cell.classList.toggle("outside", Boolean(shown.outside));
    if (!shown.verdict) delete cell.dataset.verdict;
    else if (cell.dataset.verdict !== shown.verdict) cell.dataset.verdict = shown.verdict;
  }
  for (const note of record.querySelectorAll("[data-note]")) {
    note.innerHTML = notes[note.dataset.note] ?? "";
  }
  if (link.budget && opened) budget.innerHTML = opened;
}

export async function openBudget(button) {
  link.budget = button.value;
  await calculate();
  if (link.budget !== button.value || !draft.outcome.budget || !button.isConnected) return;
  budget.showPopover({ source: button });
}

budget.addEventListener("beforetoggle", ({ newState }) => {
  if (newState === "closed") link.budget = "";
});
