// Marks each problem at its cell, and lists it under its table.

import { controlAt, controlsIn, inTurn, isCell, nameOf, pathOf, record, within, words } from "../cells.js";
import { draft } from "../saving/draft.js";
import { unsent } from "../saving/unsent.js";

/** A blank is pointed out only once it has been passed, or a submission has been tried. */
export const manner = { passed: new Set(), strict: false, typingIn: null };

const MARKS = ["advice", "warning", "error"];

function markOf({ severity, stops }) {
  if (severity === "note") return "advice";
  return severity === "deviation" && !(stops && manner.strict) ? "warning" : "error";
}

/** The cell that a problem leads to: its own, or the first blank one of those that it is about. */
export function controlFor(path) {
  const under = inTurn().filter((control) => within(control.id, path));
  const holder = controlAt(path.replace(/\.\d+$/, ""));
  return controlAt(path) ?? under.find((control) => !control.value) ?? under[0] ?? holder;
}

function isPassed(path, turn) {
  if (controlAt(path)) return manner.passed.has(path);
  const last = turn.findLast((each) => within(each.id, path) && !("spare" in each.dataset));
  return manner.passed.has(last?.id);
}

function current() {
  const held = [...unsent.values()].flatMap((edit) => {
    const cause = "theirs" in edit ? words.conflict : edit.refused && `${words.unsaved}. ${edit.refused}`;
    return cause ? [{ path: edit.path, message: `${edit.name}: ${cause}`, severity: "unreadable" }] : [];
  });
  const turn = inTurn();
  const found = draft.outcome.problems.filter(
    ({ path, lack }) => !lack || manner.strict || (isPassed(path, turn) && path !== document.activeElement.id),
  );
  return [...held, ...found].filter(({ path }) => path !== manner.typingIn);
}

function listItem(problem) {
  const [item, link] = [document.createElement("li"), document.createElement("a")];
  Object.assign(link, { href: `#${problem.path}`, textContent: problem.message });
  Object.assign(link.dataset, { do: "visit", path: problem.path, mark: markOf(problem) });
  item.append(link);
  return item;
}

export function showProblems() {
  const problems = current();
  const sections = [...record.querySelectorAll("[data-group]")];
  const holds = (section, path) => section.dataset.group.split(" ").some((name) => within(path, name));
  const bySection = Map.groupBy(problems, ({ path }) => sections.find((each) => holds(each, path)) ?? sections.at(-1));
  for (const section of sections) {
    const [list, fresh] = [section.querySelector(".problems"), document.createElement("ul")];
    fresh.append(...(bySection.get(section) ?? []).map(listItem));
    if (fresh.innerHTML !== list.innerHTML) list.replaceChildren(...fresh.children);
  }
  const byCell = Map.groupBy(problems, ({ path }) => path.replace(/^(standards\.[^.]+).*/, "$1"));
  for (const control of controlsIn(record)) markCell(control, byCell.get(control.id) ?? []);
  showInHand();
}

function markCell(control, problems) {
  const cell = control.closest(".entry");
  if (!cell) return;
  const mark = MARKS.findLast((each) => problems.some((problem) => markOf(problem) === each));
  if (mark) cell.dataset.mark = mark;
  else delete cell.dataset.mark;
  cell.toggleAttribute("data-unsent", unsent.has(pathOf(control)));
  control.ariaInvalid = mark === "error" ? "true" : null;
  control.title = problems.map((problem) => problem.message).join(" ");
}

/** Names the cell that has the focus, as a spreadsheet does, or says what is wrong with it. */
function showInHand() {
  const [line, control] = [document.getElementById("in-hand"), document.activeElement];
  const { mark = "", hint } = (isCell(control) && control.closest(".entry")?.dataset) || {};
  line.dataset.mark = mark;
  line.textContent = isCell(control) ? control.title || [nameOf(control), hint].filter(Boolean).join(" — ") : "";
}
