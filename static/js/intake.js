// What is known of a picked customer or device is shown, and is not asked for again.

const form = document.querySelector(".intake").closest("form");
const newCustomer = form.querySelector("[data-new-customer]");
const DESCRIBED_BY = ["name", "model", "manufacturer"];

function showCustomer() {
  const { customer, customer_typed: typed } = form.elements;
  newCustomer.hidden = Boolean(customer.value) || !typed.value;
}

function showDevice(picker) {
  const isKnown = Boolean(picker.field.value);
  for (const name of DESCRIBED_BY) {
    const input = picker.closest("tr").querySelector(`[name$="-${name}"]`);
    if (picker.chosen) input.value = picker.chosen.fields[name];
    input.readOnly = isKnown;
    input.tabIndex = isKnown ? -1 : 0;
  }
}

form.addEventListener("input", showCustomer);
form.addEventListener("change", ({ target }) => {
  showCustomer();
  if (target.name.endsWith("-device")) showDevice(target.closest("lab-picker"));
});

// Enter, which a barcode reader also sends, goes on and never saves half an order.
form.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.key !== "Enter" || event.isComposing || event.keyCode === 229) return;
  if (!target.matches(".intake :is(input, select), lab-picker input, [data-new-customer] input")) return;
  event.preventDefault();
  const row = target.closest("tbody");
  const next = row ? row.nextElementSibling : form.querySelector(".intake tbody");
  if (next) return next.querySelector("input").focus();
  form.querySelector("[data-add]").click();
  if (row) row.nextElementSibling.querySelector("select").value = row.querySelector("select").value;
});

await customElements.whenDefined("lab-picker");
showCustomer();
form.querySelectorAll(".intake lab-picker").forEach(showDevice);
