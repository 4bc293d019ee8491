// The import from a logger. A click on the log only fills in the start; the server picks the scans.

function startAt(minutes) {
  const { start } = document.getElementById("choices").elements;
  start.value = minutes;
  start.dispatchEvent(new Event("change", { bubbles: true }));
}

document.addEventListener("click", (event) => {
  if (event.target.dataset.start) startAt(event.target.dataset.start);
  const svg = event.target.closest("[data-from] > svg");
  if (!svg) return;
  const { left, width } = [...svg.querySelectorAll(".frame")].at(-1).getBoundingClientRect();
  const [from, to] = [svg.parentNode.dataset.from, svg.parentNode.dataset.to].map(Number);
  const minutes = from + ((event.clientX - left) / width) * (to - from);
  startAt(Math.max(minutes, 0).toFixed(1));
});

// Pointing at a name in the legend singles out its line.
document.addEventListener("mouseover", ({ target }) => {
  const name = target.closest(".log figcaption > span");
  for (const figure of document.querySelectorAll(".log figure")) {
    const chosen = [...figure.querySelectorAll("figcaption > span")].indexOf(name);
    figure.querySelectorAll(":scope > svg > g").forEach((line, index) => {
      line.classList.toggle("faded", chosen >= 0 && index !== chosen);
    });
  }
});
