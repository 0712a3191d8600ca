// The report's dock map, made to be worked on by mouse, touch and keyboard.

import { dockMap, filled, hideTooltip, html, redrawMap } from "../report.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class DoorMap {
  // `stroke(doors)` gets the doors that the pointer passed from press to release, or the one that was tapped
  // or entered. `sweeps()` tells whether all of them count, as in painting, or only the first and the last.
  constructor(dock, signal, { stroke, sweeps }) {
    Object.assign(this, { dock, stroke, sweeps, path: null, focused: 0, content: null });
    this.box = html("div", { class: "door-map", onpointerdown: (event) => this.press(event) });
    this.box.addEventListener("keydown", (event) => this.key(event));
    addEventListener("pointermove", (event) => this.drag(event), { signal });
    addEventListener("pointerup", (event) => this.release(event), { signal });
    addEventListener("pointercancel", () => this.trace(null), { signal });
    addEventListener("resize", () => this.content && this.draw(this.content), { signal });
  }

  // As for `dockMap`. A door may also have `css`, its further classes, and `said`, its words for a screen reader.
  draw(content) {
    const hadFocus =
      this.box.contains(document.activeElement) && document.activeElement.matches(":focus-visible");
    this.content = content;
    hideTooltip();
    if (!redrawMap(this.box, this.dock, content)) this.drawAnew(content);
    // The doors that were kept still have their classes from the last drawing.
    this.doors?.forEach((door) => door.classList.remove(...this.classes));
    this.classes = new Set(content.doors.flatMap(({ css = [] }) => css.filter(Boolean)));
    this.box.querySelector(".map svg").setAttribute("role", "group");
    this.doors = [...this.box.querySelectorAll(".map .door")];
    this.doors.forEach((door, place) => {
      const { css = [], said } = content.doors[place];
      door.classList.add(...css.filter(Boolean));
      const label = `Door ${this.dock.labels[place]}: ${said}`;
      filled(door, [{ role: "button", "aria-label": label, tabindex: place === this.focused ? 0 : -1 }]);
    });
    this.trace(this.path);
    if (hadFocus) this.doors[this.focused].focus({ preventScroll: true });
  }

  drawAnew(content) {
    // While the box is empty the page is shorter, and the browser would scroll.
    this.box.style.minHeight = `${this.box.offsetHeight}px`;
    this.box.replaceChildren();
    dockMap(this.box, this.dock, content);
    this.box.style.minHeight = "";
  }

  doorAt({ clientX, clientY }) {
    return this.doors.indexOf(document.elementFromPoint(clientX, clientY)?.closest(".door"));
  }

  press(event) {
    const door = this.doorAt(event);
    if (event.button === 0 && door >= 0) this.trace([door]);
  }

  drag(event) {
    if (this.path?.length > 1) hideTooltip();
    const door = this.path ? this.doorAt(event) : -1;
    if (door < 0 || door === this.path.at(-1)) return;
    this.trace(
      this.sweeps() ? [...this.path, ...this.between(this.path.at(-1), door)] : [this.path[0], door],
    );
  }

  // A quick stroke along a wall skips doors from one event to the next. This fills them in, up to `to`.
  between(from, to) {
    const { centres } = this.dock;
    const isWithin = (door, axis) =>
      (centres[door][axis] - centres[from][axis]) * (centres[door][axis] - centres[to][axis]) <= 1e-9;
    const onOneWall = [0, 1].some((axis) => Math.abs(centres[from][axis] - centres[to][axis]) < 1e-6);
    const passed = [...centres.keys()].filter(
      (door) => onOneWall && door !== to && isWithin(door, 0) && isWithin(door, 1),
    );
    return [...passed, to];
  }

  release(event) {
    const { path } = this;
    if (!path) return;
    this.trace(null);
    // A door that is let go beside the map has not been dropped anywhere.
    if (!this.sweeps() && this.doorAt(event) < 0) return;
    this.focused = path.at(-1);
    this.stroke([...new Set(path)]);
  }

  trace(path) {
    this.path = path;
    this.doors?.forEach((door, place) => door.classList.toggle("passed", Boolean(path?.includes(place))));
  }

  key(event) {
    const door = this.doors.indexOf(event.target);
    if (door < 0 || event.altKey || !(event.key in ARROWS || event.key === "Enter" || event.key === " "))
      return;
    event.preventDefault();
    this.focused = event.key in ARROWS ? this.neighbour(door, ARROWS[event.key]) : door;
    this.doors[door].tabIndex = -1;
    this.doors[this.focused].tabIndex = 0;
    this.doors[this.focused].focus();
    if (!(event.key in ARROWS)) this.stroke([door]);
  }

  // The nearest door in that direction. One straight ahead goes before a nearer one to the side.
  neighbour(door, [right, up]) {
    const [x, y] = this.dock.centres[door];
    const costs = this.dock.centres.map(([otherX, otherY]) => {
      const ahead = (otherX - x) * right + (otherY - y) * up;
      const aside = Math.abs((otherX - x) * up + (otherY - y) * right);
      return ahead > 1e-6 ? ahead + 10 * aside : Infinity;
    });
    const least = Math.min(...costs);
    return least === Infinity ? door : costs.indexOf(least);
  }
}
