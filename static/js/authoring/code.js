// A plain textarea lies over a mirror of its lines, which bears their numbers, colours and marks.

export const source = document.getElementById("source");
const mirror = document.getElementById("mirror");
const TOKEN = /("(?:[^"\\]|\\.)*"?|'[^']*'?|#.*|^\[.*\])/;
const KINDS = { '"': "words", "'": "words", "#": "comment", "[": "table" };
let drawn = [];

function lineOf(text) {
  const line = document.createElement("div");
  for (const [n, part] of text.split(TOKEN).entries()) {
    const span = () => Object.assign(document.createElement("span"), { className: KINDS[part[0]], textContent: part });
    line.append(n % 2 ? span() : part);
  }
  return line;
}

/** Only the lines that changed, so that a mark stays with its text until the next check. */
export function draw() {
  const lines = source.value.split("\n");
  const shared = Math.min(lines.length, drawn.length);
  let head = 0;
  let tail = 0;
  while (head < shared && lines[head] === drawn[head]) head++;
  while (head + tail < shared && lines.at(-1 - tail) === drawn.at(-1 - tail)) tail++;
  for (const line of [...mirror.children].slice(head, drawn.length - tail)) line.remove();
  const fresh = document.createDocumentFragment();
  for (const text of lines.slice(head, lines.length - tail)) fresh.append(lineOf(text));
  mirror.insertBefore(fresh, mirror.children[head] ?? null);
  drawn = lines;
}

export function mark(numbers) {
  for (const line of mirror.querySelectorAll(".faulty")) line.classList.remove("faulty");
  for (const number of numbers) mirror.children[number - 1]?.classList.add("faulty");
}

export function goTo(number) {
  const start = drawn.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
  source.focus({ preventScroll: true });
  source.setSelectionRange(start, start);
  const pane = source.closest(".code");
  pane.scrollTop = (mirror.children[number - 1]?.offsetTop ?? 0) - pane.clientHeight / 3;
}

source.addEventListener("input", () => {
  draw();
  // The browser followed the caret before the mirror had made room for what was pasted.
  const line = source.value.slice(0, source.selectionEnd).split("\n").length;
  mirror.children[line - 1].scrollIntoView({ block: "nearest" });
});
draw();
