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
function goOn({ target }) {
  const picker = target.closest("lab-picker");
  const row = target.closest("tbody");
  if (picker && !picker.field.value) {
    return (row?.querySelector('[name$="-name"]') ?? form.elements.address).focus();
  }
  const next = row ? row.nextElementSibling : form.querySelector(".intake tbody");
  if (next) return next.querySelector("input").focus();
  form.querySelector("[data-add]").click();
  if (row) row.nextElementSibling.querySelector("select").value = row.querySelector("select").value;
}

form.addEventListener("entered", goOn);
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || event.keyCode === 229) return;
  if (!event.target.matches(":is(.intake, lab-picker, [data-new-customer]) :is(input, select)")) return;
  event.preventDefault();
  goOn(event);
});

// Rows copied from a spreadsheet fill the cells from the one that has the focus.
function fill(control, text) {
  if (!control || control.readOnly) return;
  const option = [...(control.options ?? [])].find((each) => each.text === text);
  if (control.options && !option) return;
  control.value = option?.value ?? text;
  control.closest("lab-picker")?.hold(null); // the server recognises a known serial
}

form.addEventListener("paste", (event) => {
  const { target } = event;
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!target.closest(".intake tbody") || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const column = target.closest("td").cellIndex;
  let row;
  for (const line of text.split(/\r\n|\r|\n/)) {
    if (row && !row.nextElementSibling) form.querySelector("[data-add]").click();
    row = row ? row.nextElementSibling : target.closest("tbody");
    const controls = [...row.rows[0].cells].slice(column).map((cell) => cell.querySelector("input, select"));
    line.split("\t").forEach((each, n) => fill(controls[n], each.trim()));
  }
  target.focus();
});

await customElements.whenDefined("lab-picker");
showCustomer();
form.querySelectorAll(".intake lab-picker").forEach(showDevice);
