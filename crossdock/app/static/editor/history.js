// A value that is being edited, with undo and redo. Each edit makes a new value and leaves the old one whole.

import { recall, remember } from "../address.js";
import { html } from "../report.js";

const STEPS_KEPT_OVER_A_RELOAD = 30;

export class History {
  // The edits outlast a reload under `key`, for as long as they start from the same value.
  constructor(key, first, changed) {
    Object.assign(this, { key, first, changed, undone: [] });
    const kept = recall(key);
    this.steps = JSON.stringify(kept?.[0]) === JSON.stringify(first) ? kept : [first];
    this.undoButton = html("button", { title: "Ctrl+Z", onclick: () => this.undo() }, "Undo");
    this.redoButton = html("button", { title: "Ctrl+Y", onclick: () => this.redo() }, "Redo");
    this.enableButtons();
  }

  get value() {
    return this.steps.at(-1);
  }

  get isEdited() {
    return JSON.stringify(this.value) !== JSON.stringify(this.first);
  }

  set(parts) {
    const value = { ...this.value, ...parts };
    if (JSON.stringify(value) === JSON.stringify(this.value)) return;
    this.steps.push(value);
    this.undone = [];
    this.settle();
  }

  undo() {
    if (this.steps.length === 1) return;
    this.undone.push(this.steps.pop());
    this.settle();
  }

  redo() {
    if (!this.undone.length) return;
    this.steps.push(this.undone.pop());
    this.settle();
  }

  forget() {
    remember(this.key, null);
  }

  // The two buttons. Their keys work until `signal` is aborted, except in a field, which has its own undo.
  controls(signal) {
    const onkeydown = (event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
      if (event.target.matches?.("input:not([type=radio], [type=checkbox]), textarea")) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) this.redo();
      else this.undo();
    };
    addEventListener("keydown", onkeydown, { signal });
    return html("div", { class: "tools" }, this.undoButton, this.redoButton);
  }

  settle() {
    this.enableButtons();
    this.changed();
    remember(this.key, [this.first, ...this.steps.slice(1).slice(-STEPS_KEPT_OVER_A_RELOAD)]);
  }

  enableButtons() {
    this.undoButton.disabled = this.steps.length === 1;
    this.redoButton.disabled = !this.undone.length;
  }
}
