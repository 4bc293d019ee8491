// Gives each name in the model a row while it is typed. A row that is there stays as it is, so
// nothing typed into it meanwhile is lost.

const PAUSE_MS = 300;
const form = document.getElementById("workbench");
const list = document.getElementById("inputs");
let timer;
let asked = 0;

const rowsOf = (parent) => new Map([...parent.querySelectorAll("fieldset")].map((row) => [row.dataset.name, row]));
const isEmpty = (row) => [...row.querySelectorAll("input, textarea")].every((cell) => !cell.value);

async function askForRows() {
  const turn = ++asked;
  // Without an answer the rows come with the next evaluation.
  const reply = await fetch(form.dataset.inputs, { method: "POST", body: new URLSearchParams(new FormData(form)) }).catch(() => null);
  const answer = new DOMParser().parseFromString(reply?.ok ? await reply.text() : "", "text/html").getElementById("inputs");
  if (answer && turn === asked) merge(answer);
}

function merge(answer) {
  const [present, wanted] = [rowsOf(list), rowsOf(answer)];
  for (const [name, row] of present) {
    if (!wanted.has(name) && isEmpty(row)) row.remove();
    else row.className = wanted.get(name)?.className ?? "input unused";
  }
  let last = null;
  for (const [name, row] of wanted) {
    if (!present.has(name)) last ? last.after(row) : list.prepend(row);
    last = present.get(name) ?? row;
  }
  list.querySelector("datalist").replaceWith(answer.querySelector("datalist"));
}

form.elements.model.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(askForRows, PAUSE_MS);
});

document.getElementById("definition").addEventListener("input", () => document.getElementById("outdated")?.removeAttribute("hidden"));

// A half-width needs a distribution with bounds, and the usual one is offered.
list.addEventListener("change", ({ target }) => {
  const distribution = target.closest("fieldset").querySelector(".cell-distribution select");
  if (target.value === "half_width" && distribution.value === "normal") distribution.value = "rectangular";
});
