// Telling the user that an action is under way, has worked or was refused.

import { html, refill } from "../report.js";
import { Refusal } from "../server.js";
import { plainly } from "./wording.js";

const SECONDS_SHOWN = 6;
let fading;

export function clearMessage() {
  clearTimeout(fading);
  refill("message");
}

export function say(text) {
  showMessage(text, "good");
  fading = setTimeout(clearMessage, 1000 * SECONDS_SHOWN);
}

export function complain(text) {
  showMessage(plainly(text), "bad");
}

function showMessage(text, css) {
  clearTimeout(fading);
  const close = html("button", { class: "link", onclick: clearMessage }, "Close");
  refill("message", html("div", { class: css }, html("p", text), close));
}

// Runs `work` with `element` marked as busy. A refusal is shown, and a second click meanwhile does nothing.
export async function attempt(element, work) {
  if (element.ariaBusy === "true") return;
  element.ariaBusy = "true";
  clearMessage();
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) reportError(error);
    complain(error.message);
  } finally {
    element.ariaBusy = "false";
  }
}

export function action(label, work, css) {
  const button = html("button", { type: "button", class: css, onclick: () => attempt(button, work) }, label);
  return button;
}

// For what is worked out again after every keystroke or edit. One request runs at a time, and
// only the answer to the latest reaches `show(answer, refusal)`.
export function latestOnly(request, show) {
  let [running, stale] = [false, false];
  return async () => {
    stale = true;
    if (running) return;
    running = true;
    try {
      while (stale) {
        stale = false;
        const outcome = await settled(request());
        if (!stale) show(...outcome);
      }
    } finally {
      running = false;
    }
  };
}

// Resolves to [answer, null], or to [null, refusal].
export async function settled(promise) {
  try {
    return [await promise, null];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [null, error];
  }
}
