// Labelled inputs.

import { html } from "../report.js";

export function field(label, input, help) {
  return html("label", { class: "field" }, html("span", label), input, help && html("small", help));
}

export function fieldGrid(...fields) {
  return html("div", { class: "fields" }, fields);
}

// An option is a text, or [value, text].
export function menu(options, chosen, attributes) {
  const option = (each) => {
    const [value, text] = Array.isArray(each) ? each : [each, each];
    return html("option", { value, selected: value === chosen }, text);
  };
  return html("select", attributes, options.map(option));
}

// A checkbox or radio button with a title, and what it means beneath that.
export function choice(attributes, title, meaning) {
  const words = html("span", html("b", title), meaning && html("small", meaning));
  return html("label", { class: "choice" }, html("input", attributes), words);
}

export function numberInput(attributes) {
  return html("input", { type: "number", step: "any", min: 0, ...attributes });
}

// An empty input is null. One that the browser cannot read stays text, so that the server refuses it.
export function valueOf(input) {
  if (input.type === "checkbox") return input.checked || null;
  if (input.validity.badInput) return "not a number";
  if (input.value.trim() === "") return null;
  return input.type === "number" ? input.valueAsNumber : input.value.trim();
}
