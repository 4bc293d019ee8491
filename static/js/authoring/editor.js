// Saving a draft. Until the server has the text, this browser keeps it.

import { draw, source } from "./code.js";
import { byId, check, desk, post } from "./desk.js";

const note = byId("note");
const key = `method draft ${desk.dataset.key}`;
const typed = () => ({ source: source.value, note: note.value });
let saved = typed();
let saving = Promise.resolve();
let isSaving = false;

const isUnsaved = () => source.value !== saved.source || note.value !== saved.note;

function keep() {
  const unsaved = isUnsaved();
  byId("unsaved").hidden = !unsaved;
  byId("saved").hidden = unsaved || source.readOnly;
  if (!unsaved) byId("restored").hidden = true;
  try {
    if (unsaved) localStorage.setItem(key, JSON.stringify({ ...typed(), revision: desk.dataset.revision }));
    else localStorage.removeItem(key);
  } catch {
    // Without storage, the question before leaving is the only guard.
  }
}

/** With the revision that it was typed on, so that it cannot be saved over a colleague's work. */
function restore() {
  let kept;
  try {
    kept = JSON.parse(localStorage.getItem(key));
  } catch {
    return;
  }
  if (!kept) return;
  [source.value, note.value] = [kept.source, kept.note];
  if (isUnsaved()) desk.dataset.revision = kept.revision;
  byId("restored").hidden = false;
  draw();
  keep();
}

async function send() {
  if (!isUnsaved()) return;
  isSaving = true;
  const sent = typed();
  const reply = await post("save", sent);
  isSaving = false;
  if (!reply) return check();
  saved = sent;
  desk.dataset.revision = byId("seen").value = reply.revision;
  byId("title").textContent = reply.title;
  byId("discard").hidden = false; // whoever has saved is an editor
  keep();
}

const save = () => (saving = saving.then(send));

function leave(to) {
  saved = typed();
  keep();
  location.assign(to);
}

desk.addEventListener("checked", ({ detail }) => {
  if (isSaving || detail.revision !== desk.dataset.revision) return; // the change was our own
  byId("conflict").hidden = !detail.conflict;
  byId("theirs").innerHTML = detail.conflict ?? "";
});
byId("branch").addEventListener("click", async () => {
  const reply = await post("branch", typed());
  if (reply) leave(reply.url);
});
for (const button of document.querySelectorAll("[data-drop]")) {
  button.addEventListener("click", () => (!isUnsaved() || confirm(button.dataset.confirm)) && leave(desk.dataset.url));
}
byId("to-approval")?.addEventListener("click", async (event) => {
  event.preventDefault();
  await save();
  if (!isUnsaved()) location.assign(event.target.href);
});
byId("save").addEventListener("click", save);
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key?.toLowerCase() !== "s") return;
  event.preventDefault();
  save();
});
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
for (const field of [source, note]) field.addEventListener("input", keep);

restore();
