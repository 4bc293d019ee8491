// A combobox over the server's search: see laboratory/pages/pickers.py.

const PAUSE_MS = 120;
let count = 0;

class Picker extends HTMLElement {
  options = [];
  active = -1;
  chosen = null; // the option, once one has been picked on this page

  connectedCallback() {
    if (this.box) return;
    [this.box, this.field] = this.querySelectorAll("input");
    [this.popup, this.list, this.note] = this.querySelectorAll(".options, ul, p");
    this.list.id = `options-${++count}`;
    this.box.setAttribute("aria-controls", this.list.id);
    this.box.addEventListener("input", () => this.typed());
    this.box.addEventListener("change", (event) => event.stopPropagation());
    this.box.addEventListener("keydown", (event) => this.pressed(event));
    this.box.addEventListener("click", () => this.search());
    this.box.addEventListener("blur", () => this.close());
    this.popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.list.addEventListener("click", ({ target }) => {
      this.pick(this.options[[...this.list.children].indexOf(target.closest("li"))]);
    });
    addEventListener("scroll", () => this.popup.hidden || this.place(), true);
  }

  // Also for a script that has just added the row: picker.pick({ id, label }).
  pick(option) {
    if (!option) return;
    this.box.value = this.dataset.anew ? option.fields[this.dataset.anew] : option.label;
    this.close();
    this.hold(option);
  }

  hold(option) {
    const id = String(option?.id ?? "");
    const isLoose = this.box.value && !option && !this.dataset.anew;
    this.box.setCustomValidity(isLoose ? this.dataset.unchosen : "");
    this.chosen = option;
    if (this.field.value === id) return;
    this.field.value = id;
    this.field.dispatchEvent(new Event("change", { bubbles: true }));
  }

  typed() {
    this.hold(null);
    this.search(PAUSE_MS);
  }

  async pressed(event) {
    if (event.isComposing || event.keyCode === 229) return; // the input method's own keys
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isOpen = !this.popup.hidden;
    if (event.key === "Tab" && isOpen && !this.pending && this.box.value) {
      this.pick(this.options[this.active]);
    }
    if (!(step || (["Enter", "Escape"].includes(event.key) && (isOpen || this.pending)))) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === "Escape") return this.close();
    if (step && !isOpen && !this.pending) return this.search();
    await this.pending; // a quick typist, or a barcode reader, is ahead of the reply
    if (step) return this.highlight(Math.max(0, Math.min(this.active + step, this.options.length - 1)));
    this.pick(this.options[this.active]);
    this.close();
    this.dispatchEvent(new Event("entered", { bubbles: true }));
  }

  search(pause = 0) {
    this.request?.abort();
    const { signal } = (this.request = new AbortController());
    this.pending = this.load(pause, signal)
      .catch(() => ({ options: [], note: this.dataset.failed }))
      .then((found) => signal.aborted || this.show(found));
  }

  async load(pause, signal) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const { url, within, more, none } = this.dataset;
    const query = new URLSearchParams({ q: this.field.value ? "" : this.box.value });
    if (within) query.set(within, this.box.form.elements[within].value);
    const found = await (await fetch(`${url}?${query}`, { signal })).json();
    return { ...found, note: found.more ? more : found.options.length ? "" : none };
  }

  show({ options, note }) {
    this.pending = null;
    this.options = options;
    this.list.replaceChildren(...options.map((option, index) => this.item(option, index)));
    this.list.hidden = !options.length;
    this.popup.hidden = false;
    this.note.textContent = note;
    this.box.ariaExpanded = options.length > 0;
    // What may be new is never replaced by a mere likeness.
    const text = this.box.value.trim();
    const { anew } = this.dataset;
    const fits = (option) => text && (!anew || option.fields[anew] === text);
    const held = this.field.value;
    this.highlight(options.findIndex((option) => (held ? String(option.id) === held : fits(option))));
    this.place();
  }

  item({ label, about }, index) {
    const item = Object.assign(document.createElement("li"), { id: `${this.list.id}-${index}` });
    item.role = "option";
    item.append(label, Object.assign(document.createElement("small"), { textContent: about }));
    return item;
  }

  highlight(index) {
    this.active = index;
    [...this.list.children].forEach((item, at) => (item.ariaSelected = at === index));
    const item = this.list.children[index];
    if (!item) return this.box.removeAttribute("aria-activedescendant");
    this.box.setAttribute("aria-activedescendant", item.id);
    item.scrollIntoView({ block: "nearest" });
  }

  // Fixed to the window, so that a table that scrolls does not cut it off.
  place() {
    const { left, top, bottom, width } = this.box.getBoundingClientRect();
    const { style } = this.popup;
    const below = innerHeight - bottom;
    const isAbove = below < 200 && top > below;
    style.minWidth = `${width}px`;
    style.maxHeight = `${(isAbove ? top : below) - 12}px`;
    style.top = `${isAbove ? top - this.popup.offsetHeight - 2 : bottom + 2}px`;
    style.left = `${Math.max(0, Math.min(left, innerWidth - this.popup.offsetWidth - 8))}px`;
  }

  close() {
    this.request?.abort();
    this.pending = null;
    this.popup.hidden = true;
    this.box.ariaExpanded = false;
    this.highlight(-1);
  }
}

customElements.define("lab-picker", Picker);
