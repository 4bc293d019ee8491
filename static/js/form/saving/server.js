// Requests, and the three ways in which they fail.

import { record } from "../cells.js";

const PATIENCE_MS = 15_000;

export class Unreachable extends Error {}
export class SignedOut extends Error {}
export class Refused extends Error {
  constructor({ message, code, problems }) {
    super(message);
    Object.assign(this, { code, problems });
  }
}

async function request(url, options) {
  let response, text;
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    response = await fetch(url, { redirect: "manual", signal, ...options });
    text = await response.text();
  } catch {
    throw new Unreachable();
  }
  if (response.ok) return text;
  if (response.headers.get("Content-Type") === "application/json") throw new Refused(JSON.parse(text));
  const shutOut = response.type === "opaqueredirect" || [403, 404].includes(response.status);
  throw shutOut ? new SignedOut() : new Unreachable();
}

export const stateIn = (form) => JSON.parse(form.querySelector("#state").textContent);

/** The form as the server would draw it now, for the person who opened this page. */
export async function fetchForm() {
  const page = new DOMParser().parseFromString(await request(location.href), "text/html");
  const form = page.getElementById("record");
  if (!form || stateIn(form).key !== stateIn(record).key) throw new SignedOut();
  const tokens = (root) => root.querySelectorAll("[name=csrfmiddlewaretoken]");
  for (const token of tokens(document)) token.value = tokens(form)[0].value;
  return form;
}

export async function post(action, message) {
  const body = message instanceof FormData ? message : JSON.stringify(message);
  const send = () => {
    const headers = { "X-CSRFToken": record.elements.csrfmiddlewaretoken.value };
    return request(`${location.pathname}${action}/`, { method: "POST", headers, body });
  };
  const reply = await send().catch(async (error) => {
    if (!(error instanceof SignedOut)) throw error;
    await fetchForm(); // signing in again changes the token
    return send();
  });
  return JSON.parse(reply);
}
