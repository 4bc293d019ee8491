// Adds and removes the rows of a form's tables. The server ignores a row that is blank.

for (const lines of document.querySelectorAll("[data-lines]")) {
  const total = lines.querySelector(`[name="${lines.dataset.lines}-TOTAL_FORMS"]`);
  const table = lines.querySelector("table");

  lines.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) {
      const row = lines.querySelector("template").innerHTML.replaceAll("__prefix__", total.value++);
      table.insertAdjacentHTML("beforeend", row);
      table.lastElementChild.querySelector("input, select").focus();
    } else if (target.matches("[data-remove]")) {
      target.closest("tbody").remove();
      lines.querySelector("[data-add]").focus();
    }
  });
}
