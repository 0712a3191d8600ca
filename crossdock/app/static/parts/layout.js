// The pieces that screens are built from.

import { html } from "../report.js";
import { plainly } from "./wording.js";

export function heading(title, lead, ...tools) {
  const words = html("div", html("h1", title), html("p", lead));
  return html("header", { class: "lead" }, words, tools.length > 0 && html("div", { class: "tools" }, tools));
}

export function panel(title, ...parts) {
  return html("section", title && html("h2", title), parts);
}

export function hint(...parts) {
  return html("p", { class: "hint" }, parts);
}

export function link(label, href, css = "") {
  return html("a", { class: `button ${css}`, href }, label);
}

export function emptyState(title, text, ...buttons) {
  return html(
    "section",
    { class: "empty" },
    html("h2", title),
    html("p", text),
    html("div", { class: "tools" }, buttons),
  );
}

export function waiting(text) {
  return html("p", { class: "waiting", role: "status" }, html("i", { class: "busy" }), text);
}

// `kind` is "fault", "caution" or "good".
export function notice(kind, text, ...parts) {
  return html("div", { class: `notice ${kind}` }, html("p", plainly(text)), parts);
}

export function folded(summary, ...parts) {
  return html("details", html("summary", summary), parts);
}

export function noteList(notes, summary = "What was assumed") {
  const items = notes.map((note) => html("li", plainly(note)));
  return notes.length > 0 && folded(`${summary} (${notes.length})`, html("ul", items));
}

// `command` is a text, or an element whose text the caller keeps up to date.
export function commandLine(command) {
  const code = command instanceof Node ? command : html("code", command);
  const details = folded(
    "Show the command",
    hint("The same from a command line, in the site’s folder:"),
    code,
  );
  details.classList.add("command");
  return details;
}

export function tiles(...items) {
  const tile = ([value, label]) => html("div", html("b", value), html("span", label));
  return html("div", { class: "tiles" }, items.map(tile));
}
