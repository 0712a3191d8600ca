// A layout on the map, with tools to change it, and its figures after every change.

import { latestOnly, settled } from "../parts/feedback.js";
import { choice, menu } from "../parts/fields.js";
import { panel } from "../parts/layout.js";
import { colours, html, legend } from "../report.js";
import { post } from "../server.js";
import { DoorMap } from "./door_map.js";
import { History } from "./history.js";
import { Scoreboard } from "./scoreboard.js";
import { Toolbar } from "./toolbar.js";
import { mapDoor, painted, swapped, useText, withoutDoor } from "./uses.js";

const PAINTING = "Click doors, or drag along them.";

const LATE_MS = 100;

export class LayoutEditor {
  // `opened` is the server's answer for the layout. A plan can have pins, and is held against today's layout.
  constructor(page, opened, { key, isPlan, policy, changed }) {
    Object.assign(this, { page, opened, isPlan, policy, changed, picked: null, references: {} });
    const first = { doors: opened.doors, pins: opened.pins ?? [] };
    this.history = new History(`${page.site.folder} ${key}`, first, () => this.update());
    this.destination = menu([], null, { "aria-label": "Destination" });
    this.sharing = choice({ type: "checkbox" }, "Share with those it has");
    const isBlank = opened.doors.every(({ role }) => role === "closed");
    this.toolbar = new Toolbar(
      this.tools(),
      isBlank ? "strip" : "swap",
      () => this.pick(null),
      this.history.controls(page.signal),
    );
    const handlers = { stroke: (doors) => this.stroke(doors), sweeps: () => this.toolbar.chosen !== "swap" };
    this.map = new DoorMap(opened.dock, page.signal, handlers);
    this.scoreboard = new Scoreboard(page.site, opened.nights, isPlan && opened.today);
    this.rescore = latestOnly(
      () => this.score(this.doors, this.policy),
      (scores, refusal) => this.showScores(scores, refusal),
    );
    addEventListener("keydown", ({ key }) => key === "Escape" && this.pick(null), { signal: page.signal });
    const work = panel(null, this.toolbar.box, this.map.box, this.scoreboard.problems);
    this.box = html("div", { class: "editor" }, this.scoreboard.box, work);
  }

  get doors() {
    return this.history.value.doors;
  }

  get pins() {
    return this.history.value.pins;
  }

  get isEdited() {
    return JSON.stringify(this.doors) !== JSON.stringify(this.opened.doors);
  }

  tools() {
    const pin = {
      label: "Pin",
      help: `${PAINTING} A new search leaves pinned doors as they are. Click again to unpin.`,
    };
    return {
      swap: {
        label: "Swap",
        help: "Drag one door onto another, or click one and then the other. By keyboard: the arrow keys and Enter.",
      },
      strip: {
        label: "Strip",
        colour: colours.strip,
        help: `Trailers are unloaded at strip doors. ${PAINTING}`,
      },
      stack: {
        label: "Stack",
        colour: colours.stack,
        help: "Choose a destination, and click the door at which it is loaded.",
        extras: [this.destination, this.sharing],
      },
      closed: { label: "Closed", colour: colours.closed, help: `Closed doors are not used. ${PAINTING}` },
      ...(this.isPlan && { pin }),
    };
  }

  // Call this once the box is on the page, and again when the policy has changed.
  async start() {
    const { doors, today, policy } = this.opened;
    this.draw();
    const [[first], [ofToday]] = await Promise.all([
      settled(this.score(doors, this.policy)),
      this.isPlan && today ? settled(this.score(today, policy)) : [],
    ]);
    this.references = { first: first?.figures, today: ofToday?.figures };
    await this.rescore();
  }

  score(doors, policy) {
    return post("layout/score", { doors, policy });
  }

  stroke(doors) {
    const tool = this.toolbar.chosen;
    if (tool === "pin") {
      const others = this.pins.filter((door) => !doors.includes(door));
      this.history.set({ pins: this.pins.includes(doors[0]) ? others : [...others, ...doors] });
    } else if (doors.some((door) => this.pins.includes(door))) {
      this.toolbar.advise("A pinned door stays as it is. Click it with the Pin tool to free it.");
    } else if (tool === "swap") {
      this.swap(doors.length === 1 && this.picked !== null ? [this.picked, doors[0]] : doors);
    } else {
      const sharing = this.sharing.querySelector("input").checked;
      this.history.set({ doors: painted(this.doors, doors, tool, this.destination.value, sharing) });
    }
  }

  swap([one, other]) {
    if (other === undefined) {
      this.pick(one);
    } else if (useText(this.doors[one]) === useText(this.doors[other])) {
      this.pick(null);
    } else {
      const { labels } = this.opened.dock;
      this.history.set({ doors: swapped(this.doors, one, other) });
      this.toolbar.advise(`Doors ${labels[one]} and ${labels[other]} have changed places.`);
    }
  }

  pick(door) {
    this.picked = door;
    const label = this.opened.dock.labels[door];
    this.toolbar.advise(
      door === null
        ? undefined
        : `Door ${label} is picked up. Now choose the door to swap it with, or press Esc.`,
    );
    this.drawMap();
  }

  update() {
    this.picked = null;
    this.scoreboard.markStale();
    this.toolbar.advise();
    this.rescore();
    // Drawing the map takes longer than scoring, so it is drawn once, with the scores, unless they are late.
    this.late ??= setTimeout(() => this.drawMap(), LATE_MS);
    this.listDestinations();
    this.changed();
  }

  draw() {
    this.drawMap();
    this.listDestinations();
    this.changed();
  }

  drawMap() {
    clearTimeout(this.late);
    this.late = null;
    const before = this.isPlan ? (this.opened.today ?? this.opened.doors) : this.opened.today;
    const words = this.isPlan && !this.opened.today ? "At first" : this.isPlan ? "Today" : "Saved";
    const door = (use, place) => {
      const [marked, pinned] = [before && useText(use) !== useText(before[place]), this.pins.includes(place)];
      const plain = mapDoor(use);
      return {
        ...plain,
        marked,
        said: plain.said + (pinned ? ", pinned" : ""),
        units: this.scoreboard.scores?.units[place],
        congestion: this.scoreboard.scores?.congestion[place],
        css: [pinned && "pinned", place === this.picked && "picked"],
        notes: [marked && `${words}: ${useText(before[place])}`, pinned && "Pinned"],
      };
    };
    const markedLabel = this.isPlan && this.opened.today ? "Differs from today" : "Changed";
    this.map.draw({ doors: this.doors.map(door), unitsLabel: "units a night", markedLabel });
    if (this.pins.length)
      this.map.box.querySelector(".legend").prepend(...legend([["#bfded6", "Pinned"]]).children);
  }

  // After a destination has got its door, the menu moves on to the next that has none.
  listDestinations() {
    const lacking = withoutDoor(this.doors, this.opened.destinations);
    const others = this.opened.destinations.map(([name]) => name).filter((name) => !lacking.includes(name));
    const was = this.destination.value;
    const chosen = lacking.includes(was) || !lacking.length ? was : lacking[0];
    const options = [...lacking.map((name) => [name, `${name} (no door yet)`]), ...others];
    if (String(options) === this.listed) return;
    this.listed = String(options);
    this.destination.replaceChildren(...menu(options, chosen).children);
    if (chosen) this.destination.value = chosen;
  }

  showScores(scores, refusal) {
    const { first, today } = this.references;
    const hasStripDoor = this.doors.some(({ role }) => role === "strip");
    if (refusal)
      this.scoreboard.showRefusal(refusal, hasStripDoor, withoutDoor(this.doors, this.opened.destinations));
    else
      this.scoreboard.show(scores, [
        ["by editing", this.isEdited && first],
        ["vs today", today],
      ]);
    this.draw();
  }
}
