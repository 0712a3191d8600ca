// Inputs that stand for settings of the terminal file, and the changes that the user has made in them.

import { html } from "../report.js";
import { field, menu, numberInput, valueOf } from "./fields.js";

export class SettingsForm {
  constructor(settings) {
    this.settings = settings;
    this.entries = [];
  }

  // `key` is dotted, as in "dock.doors".
  saved(key) {
    return key.split(".").reduce((table, name) => table?.[name], this.settings);
  }

  number(key, label, help, attributes) {
    return this.add(key, label, help, numberInput({ value: this.saved(key), ...attributes }));
  }

  text(key, label, help) {
    return this.add(key, label, help, html("input", { type: "text", value: this.saved(key) }));
  }

  time(key, label, help) {
    return this.add(
      key,
      label,
      help,
      html("input", { type: "time", value: this.saved(key)?.toString().padStart(5, "0") }),
    );
  }

  // A value that the menu lacks, such as another spelling, is offered too, so that it is not lost.
  menu(key, label, help, options) {
    const saved = this.saved(key);
    const unknown = saved && !options.some(([value]) => value === saved) ? [saved] : [];
    return this.add(key, label, help, menu([...options, ...unknown], saved));
  }

  // Items with commas between them. `item` turns each one's text into its value.
  // With `orOne`, a single item is a value by itself, and no list.
  list(key, label, help, item = String, orOne = false) {
    const input = html("input", { type: "text", value: [this.saved(key) ?? []].flat().join(", ") });
    const read = () => {
      const items =
        valueOf(input)
          ?.split(/\s*,\s*/)
          .filter(Boolean)
          .map(item) ?? null;
      return orOne && items?.length === 1 ? items[0] : items;
    };
    return this.add(key, label, help, input, read);
  }

  add(key, label, help, input, read = () => valueOf(input)) {
    input.name = key;
    this.entries.push({ key, input, read, before: JSON.stringify(read()) });
    const fitted = this.settings.calibration?.fitted?.includes?.(key);
    return field([label, fitted && html("span", { class: "tag" }, "fitted")], input, help);
  }

  input(key) {
    return this.entries.find((entry) => entry.key === key)?.input;
  }

  changes() {
    const changed = this.entries.filter(({ read, before }) => JSON.stringify(read()) !== before);
    return changed.map(({ key, read }) => [key.split("."), read()]);
  }

  // An empty input shows the value that then applies.
  showDefaults(defaults) {
    for (const { key, input } of this.entries) {
      const value = defaults[key];
      if (typeof value === "number") input.placeholder = String(Number(value.toPrecision(4)));
    }
  }

  // Marks the input that a refusal is about. Its text is returned with the label in place of the key.
  blame(text = "") {
    let reworded = text;
    for (const { key, input } of this.entries) {
      const [table, name] = key.split(".");
      const place = new RegExp(`\\[${table}\\] ${name}\\b`);
      input.ariaInvalid = String(place.test(text));
      reworded = reworded.replace(place, () => `“${input.previousElementSibling.firstChild.textContent}”`);
    }
    return reworded;
  }
}
