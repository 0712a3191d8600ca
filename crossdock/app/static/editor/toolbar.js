// The row of tools above a map. One is chosen at a time, and a line beneath says how to use it.

import { filled, html } from "../report.js";

export class Toolbar {
  // `tools` has {label, help, colour, extras} under each tool's name.
  constructor(tools, chosen, changed, ...beside) {
    this.tools = tools;
    this.help = html("p", { class: "hint", "aria-live": "polite" });
    this.extras = html("div", { class: "tools" });
    const button = ([name, { label, colour }]) => {
      const onchange = () => {
        this.choose(name);
        changed();
      };
      const swatch = colour && html("i", { class: "swatch", style: `color:${colour}` });
      return html(
        "label",
        html("input", { type: "radio", name: "tool", checked: name === chosen, onchange }),
        swatch,
        label,
      );
    };
    const group = html(
      "div",
      { class: "segments", role: "radiogroup", "aria-label": "Tool" },
      Object.entries(tools).map(button),
    );
    this.box = html("div", html("div", { class: "toolbar" }, group, this.extras, beside), this.help);
    this.choose(chosen);
  }

  choose(name) {
    this.chosen = name;
    this.extras.replaceChildren();
    filled(this.extras, [this.tools[name].extras]);
    this.advise();
  }

  advise(text = this.tools[this.chosen].help) {
    this.help.textContent = text;
  }
}
