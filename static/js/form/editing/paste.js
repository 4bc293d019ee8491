// A block copied from a spreadsheet fills the cells from the one that has the focus.

import { controlAt, controlsIn, go, isCell, neighbour, partOf, record, words } from "../cells.js";
import { tell } from "../showing/dock.js";
import { draft } from "../saving/draft.js";
import { addRows, rowCount } from "./rows.js";
import { putAll } from "./undo.js";

const MAX_NEW_ROWS = 200;

/** For each line of the block, the paths of the cells that lie where it falls on the screen. */
function asDrawn(anchor, block) {
  const controls = controlsIn(anchor.closest("table"));
  let first = anchor;
  return block.map((line) => {
    let control = first;
    first &&= neighbour(first, 0, 1, controls);
    return line.map(() => {
      const path = control?.id;
      control &&= neighbour(control, 1, 0, controls);
      return path;
    });
  });
}

/** A logger's block has a line for each scan, or for each sensor; the paper's has neither. */
function inGrid(anchor, block) {
  const steps = anchor.id.split(".");
  const [grid, scan, sensor] = [steps.slice(0, 4).join("."), Number(steps[4]), Number(steps[5])];
  const cells = controlsIn(anchor.closest("table")).filter((each) => each.id.startsWith(`${grid}.`));
  const sensors = 1 + Math.max(...cells.map((each) => Number(each.id.split(".")[5])));
  const width = Math.max(...block.map((line) => line.length));
  const paths = (place) => block.map((line, y) => line.map((_, x) => place(x, y)));
  const at = (n, m) => (sensor + m < sensors ? `${grid}.${scan + n}.${sensor + m}` : undefined);
  if (width <= sensors) return paths((x, y) => at(y, x));
  if (width > controlsIn(anchor.closest("tr")).length) return paths((x, y) => at(x, y));
  return asDrawn(anchor, block);
}

/** A choice may be pasted by its label. */
function valueFor(path, text) {
  return [...(controlAt(path)?.options ?? [])].find((option) => option.text === text)?.value ?? text;
}

async function paste(anchor, block) {
  const { id } = anchor;
  const isGrid = id.split(".").length === 6;
  const lacking = asDrawn(anchor, block).filter(([first]) => !first).length;
  if (lacking && !isGrid) {
    const path = partOf(anchor).dataset.group;
    const lines = anchor.closest("tbody").rows.length / rowCount(path);
    const moves = draft.moves.length;
    await addRows(path, Math.min(Math.ceil(lacking / lines), MAX_NEW_ROWS));
    if (moves !== draft.moves.length) return tell(words.changed, "error");
    anchor = controlAt(id);
  }
  const paths = (isGrid ? inGrid : asDrawn)(anchor, block).flat();
  const pairs = block.flat().map((text, n) => [paths[n], text]);
  const leftOver = pairs.filter(([path, text]) => !path && text).map(([, text]) => text);
  anchor.blur(); // ends any typing in it
  putAll(pairs.filter(([path]) => path).map(([path, text]) => [path, valueFor(path, text)]));
  go(anchor);
  const listed = leftOver.slice(0, 12).join(", ") + (leftOver.length > 12 ? ", …" : "");
  if (leftOver.length) tell(`${words.leftOver} ${listed}`, "warning");
}

record.addEventListener("paste", (event) => {
  const anchor = document.activeElement;
  const text = event.clipboardData.getData("text/plain").replace(/(\r\n|\r|\n)$/, "");
  if (!isCell(anchor) || !partOf(anchor) || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  paste(anchor, text.split(/\r\n|\r|\n/).map((line) => line.split("\t").map((each) => each.trim())));
});
