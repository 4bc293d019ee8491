// Changing the record's device, or adding one, without leaving the form.

import { words } from "../cells.js";
import { put } from "../saving/draft.js";
import { expected, save } from "../saving/saving.js";
import { post } from "../saving/server.js";

const dialog = document.getElementById("device-dialog");
const form = dialog.querySelector("form");

export const chooseDevice = () => dialog.showModal();

function complain({ path, message }) {
  const [list, item] = [document.createElement("ul"), document.createElement("li")];
  Object.assign(list, { className: "errorlist", ariaLive: "assertive" });
  list.append(Object.assign(item, { textContent: message }));
  const field = form.querySelector(`[name="${CSS.escape(path)}"]`)?.closest(".field");
  (field ?? form).append(list);
}

form.addEventListener("submit", async (event) => {
  const button = event.submitter;
  if (button.formMethod === "dialog") return;
  event.preventDefault();
  button.disabled = true;
  for (const list of form.querySelectorAll(".errorlist")) list.remove();
  try {
    const { device } = await post("device", new FormData(form));
    dialog.close();
    form.reset();
    put("device", String(device));
    save();
  } catch (error) {
    expected(error);
    const general = { path: "", message: error.message || words.needsServer };
    (error.problems?.length ? error.problems : [general]).forEach(complain);
  } finally {
    button.disabled = false;
  }
});
