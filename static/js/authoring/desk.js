// Keeps the faults and the previews in step with the text. The server draws them all.

import { goTo, mark, source } from "./code.js";

const PAUSE_MS = 400;
const PATIENCE_MS = 30_000;
export const byId = (id) => document.getElementById(id);
export const desk = byId("desk");
const [example, certificate, trouble] = ["example", "certificate", "trouble"].map(byId);
const shown = {};
let timer, isChecking, isOwed;

/** The reply, or nothing once the trouble has been shown. */
export async function post(action, message = {}) {
  const { url, revision, token } = desk.dataset;
  let reply, isRefused;
  try {
    const response = await fetch(`${url}${action}/`, {
      method: "POST",
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
      headers: { "X-CSRFToken": token },
      body: JSON.stringify({ revision: Number(revision), source: source.value, ...message }),
    });
    [reply, isRefused] = [await response.json(), !response.ok];
  } catch {
    [reply, isRefused] = [{ message: trouble.dataset.unreachable }, true];
  }
  // That a check went well says nothing of a save that did not.
  if (isRefused || action !== "preview" || trouble.dataset.of === action) {
    Object.assign(trouble, { hidden: !isRefused, textContent: reply.message });
    trouble.dataset.of = action;
  }
  return isRefused ? null : reply;
}

export async function check() {
  clearTimeout(timer);
  isOwed = isChecking;
  if (isChecking) return;
  isChecking = true;
  const [text, revision] = [source.value, desk.dataset.revision];
  const reply = await post("preview", { example: Math.max(example.selectedIndex, 0) });
  isChecking = false;
  if (isOwed) return check();
  if (reply && text === source.value) show(reply, revision);
}

function show(reply, revision) {
  mark(reply.lines);
  for (const [name, html] of Object.entries(reply.panes)) {
    if (shown[name] !== html) byId(name).innerHTML = shown[name] = html;
  }
  byId("outdated").hidden = Boolean(reply.certificate);
  if (reply.certificate) {
    shown.certificate = reply.certificate;
    drawCertificate();
    const chosen = example.selectedIndex;
    example.replaceChildren(...reply.examples.map((title, n) => new Option(title, n, false, n === chosen)));
    example.hidden = example.length < 2;
  }
  desk.dispatchEvent(new CustomEvent("checked", { detail: { ...reply, revision } }));
}

/** It opens at the results. After that only its body is replaced, so that the reader's place is kept. */
function drawCertificate() {
  if (certificate.hidden || !shown.certificate) return;
  if (!certificate.srcdoc) {
    certificate.srcdoc = shown.certificate;
    certificate.onload = () => {
      drawCertificate();
      certificate.contentWindow.scrollTo(0, certificate.contentDocument.querySelector(".results").getBoundingClientRect().top);
    };
  } else if (certificate.contentDocument.querySelector(".results")) {
    const { body } = new DOMParser().parseFromString(shown.certificate, "text/html");
    certificate.contentDocument.body.replaceChildren(...body.childNodes);
  }
}

function open(chosen) {
  for (const tab of desk.querySelectorAll("[data-pane]")) {
    tab.ariaPressed = tab === chosen;
    byId(tab.dataset.pane).hidden = tab !== chosen;
  }
  drawCertificate();
}

desk.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.dataset.pane) open(button);
  if (button?.dataset.line) goTo(Number(button.dataset.line));
});
source.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE_MS);
});
example.addEventListener("change", check);

open(desk.querySelector("[aria-pressed=true]"));
timer = setTimeout(check);
