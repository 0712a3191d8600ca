// The dock, to scale. `doors` has one {role, name, units, congestion, marked, notes} for each door.

const LEAST_PITCH = LABEL_HEIGHT + 0.5; // pixels a door, so that names stay apart

const SHOWN_MAPS = new WeakMap(); // by frame, for maps that need no overview

function dockMap(box, dock, content) {
  const room = box.clientWidth || 1000;
  const texts = doorTexts(dock, content);
  const map = new DockMap(dock, content, mapScale(dock, texts, room));
  const picture = map.picture(texts);
  const frame = html("div", { class: "scroll map" }, picture);
  if (map.width > room) {
    dock.scrolled ??= (map.width - room) / 2;
    box.append(mapOverview(dock, content, map, frame, room));
  }
  filled(box, [frame, map.captions()]);
  if (map.width <= room) SHOWN_MAPS.set(frame, map);
  // A long dock stays where the reader scrolled it to, from plan to plan.
  if (map.width > room) frame.scrollLeft = dock.scrolled;
  frame.addEventListener("scroll", () => frame.isConnected && (dock.scrolled = frame.scrollLeft));
}

// Changes the map that `box` holds, which is quicker than drawing it anew, since most doors stay as they are.
// Returns false if that cannot be done. The caller then empties the box and calls `dockMap`.
function redrawMap(box, dock, content) {
  const frame = box.querySelector(":scope > .map");
  const [map, room, texts] = [SHOWN_MAPS.get(frame), box.clientWidth, doorTexts(dock, content)];
  if (map?.dock !== dock || map.shape.scale !== mapScale(dock, texts, room)) return false;
  map.redraw(content, texts);
  for (const caption of map.shownCaptions) caption.remove();
  frame.after(...map.captions());
  return map.width <= room;
}

function doorTexts(dock, { doors }) {
  return doors.map((use, door) => `${dock.labels[door]}  ${doorCaption(use)}`.trimEnd());
}

function doorCaption({ role, name, members = [] }) {
  if (members.length > 3) return `${members[0]}/${members[1]} +${members.length - 2}`;
  return name || (role === "strip" ? "strip" : "");
}

// The dock fills the width unless that makes it very tall, or its names too close to read.
function mapScale(dock, texts, room) {
  const [left, top, right, bottom] = boundsOf(dock.outline);
  const overhang = (way) => {
    const facing = texts.filter((_, door) => way * dock.inward[door][0] > 0.5);
    return facing.length && LABEL_GAP + 1 + Math.min(Math.max(...facing.map(textWidth)), LONGEST_LABEL);
  };
  const fitting = (room - 14 - overhang(1) - overhang(-1)) / (right - left);
  const modest = Math.min(64 / dock.pitch, 240 / dock.depth, 820 / (bottom - top));
  return Math.max(Math.min(fitting, modest), LEAST_PITCH / dock.pitch);
}

// All of a dock that is too long for the page, with the part in view outlined.
function mapOverview(dock, content, map, frame, room) {
  const [left, top, right, bottom] = boundsOf(dock.outline);
  const small = new DockMap(dock, content, Math.min((room - 14) / (right - left), 160 / (bottom - top)));
  const shrink = small.shape.scale / map.shape.scale;
  const picture = small.canvas(
    [],
    small.floor(),
    [...content.doors.keys()].map((door) => small.tab(door)),
  );
  const pane = svg("rect", {
    class: "pane",
    y: small.bounds[1] + 1,
    height: small.height - 2,
    width: room * shrink,
  });
  const place = (scrolled) => pane.setAttribute("x", (map.bounds[0] + scrolled) * shrink);
  const move = (event) => {
    const x = event.clientX - picture.getBoundingClientRect().left + small.bounds[0];
    if (event.buttons) frame.scrollLeft = x / shrink - map.bounds[0] - room / 2;
  };
  place(dock.scrolled);
  frame.addEventListener("scroll", () => place(frame.scrollLeft));
  frame.tabIndex = 0;
  filled(picture, [pane, { onpointerdown: move, onpointermove: move, "aria-label": "The whole dock" }]);
  const hint = html(
    "p",
    { class: "note" },
    "The whole dock. Click it, or scroll the map below, to see another part.",
  );
  return html("div", { class: "overview" }, hint, picture);
}

function rectangleOf([left, top, right, bottom]) {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

class DockMap {
  constructor(dock, content, scale) {
    Object.assign(this, { dock, shape: new MapGeometry(dock, scale), groups: [], looks: [] });
    this.breadth = Math.min(0.72 * this.shape.pitch, 30);
    this.hold(content);
  }

  hold(content) {
    Object.assign(this, { content, doors: content.doors, unitsLabel: content.unitsLabel ?? "units" });
    const most = (name) =>
      Math.max(0, ...[...this.doors, ...(content.alike ?? [])].map((door) => door[name] || 0));
    Object.assign(this, { mostUnits: most("units"), mostCongestion: most("congestion") });
  }

  picture(texts) {
    this.discs = svg("g");
    this.routes = svg("g", { class: "flows routes" });
    this.hovered = svg("g", { class: "flows" });
    this.element = this.canvas([], this.floor(), this.discs, this.routes, this.hovered);
    this.redraw(this.content, texts);
    return this.element;
  }

  redraw(content, texts) {
    this.hold(content);
    const labels = this.shape.placeLabels(this.dock.labels, texts);
    this.unnamed = texts.filter((_, door) => !labels[door].named);
    labels.forEach((label, door) => this.placeDoor(door, texts[door], label));
    this.discs.replaceChildren(...this.doors.map((_, door) => this.heat(door)).filter(Boolean));
    this.routes.replaceChildren(...this.lines(content.routes ?? [], 3));
    this.hovered.replaceChildren();
    filled(this.element, [this.extent(labels.map(({ box }) => box))]);
  }

  // A door that looks the same but for the length of its bar is kept.
  placeDoor(door, text, label) {
    const { role, units, marked } = this.doors[door];
    const [shown, look] = [this.groups[door], JSON.stringify([text, label, role, Boolean(marked), units > 0])];
    if (look === this.looks[door]) {
      if (units > 0) filled(shown.querySelector(".volume"), [rectangleOf(this.bar(door))]);
      return;
    }
    [this.groups[door], this.looks[door]] = [this.door(door, text, label), look];
    if (shown) shown.replaceWith(this.groups[door]);
    else this.hovered.before(this.groups[door]);
  }

  canvas(boxes, ...children) {
    return svg("svg", { class: "dock", ...this.extent(boxes), role: "img", "aria-label": "Dock map" }, children);
  }

  extent(boxes) {
    const corners = boxes.flatMap(([left, top, right, bottom]) => [
      [left, top],
      [right, bottom],
    ]);
    this.bounds = padded(boundsOf([...this.shape.outline, ...corners]), 6);
    const [left, top, right, bottom] = this.bounds;
    const [width, height] = [Math.ceil(right - left), Math.ceil(bottom - top)];
    Object.assign(this, { width, height });
    return { width, height, viewBox: `${left} ${top} ${width} ${height}` };
  }

  floor() {
    return svg("polygon", { class: "floor", points: this.shape.outline.join(" ") });
  }

  rectangle(box, attributes) {
    return svg("rect", rectangleOf(box), attributes);
  }

  bar(door) {
    const length = (0.25 * this.shape.depth * this.doors[door].units) / this.mostUnits;
    return this.shape.box(door, 2, 2 + length, this.breadth);
  }

  tab(door) {
    return this.rectangle(this.shape.box(door, -5, 2, this.breadth), {
      fill: COLOURS[this.doors[door].role],
    });
  }

  door(door, text, label) {
    const { role, units, marked } = this.doors[door];
    const { shape } = this;
    const bar = units > 0 && this.bar(door);
    const reach = shape.box(
      door,
      -LABEL_GAP - (label.side < 0 ? label.room : 0),
      0.45 * shape.depth,
      shape.pitch,
    );
    const group = svg(
      "g",
      { class: `door ${role}${marked ? " marked" : ""}`, "data-door": this.dock.labels[door] },
      { onmouseenter: () => this.showFlows(door), onmouseleave: () => this.hovered.replaceChildren() },
      this.rectangle(reach, { class: "reach" }),
      marked && this.rectangle(padded(label.box, 0.2), { class: "mark", rx: 2 }),
      bar && this.rectangle(bar, { class: "volume", fill: COLOURS[role] }),
      this.tab(door),
      this.label(door, text, label),
    );
    return tooltip(group, () => this.describe(door));
  }

  // Text reads left to right or upwards, with the door's number at the end by the door.
  label(door, whole, { side, room, named }) {
    const [x, y] = this.shape.before(door, side * LABEL_GAP);
    const [dx, dy] = this.shape.inward[door].map((part) => side * part);
    const number = this.dock.labels[door];
    const gap = textWidth("  ");
    const name = named ? doorCaption(this.doors[door]) : "";
    const fitted = textWidth(whole) <= room ? name : shortened(name, room - textWidth(number) - gap);
    const away = dx > 0.5 || dy < -0.5;
    const parts = [svg("tspan", { class: "number" }, number), fitted && svg("tspan", fitted)].filter(Boolean);
    if (!away) parts.reverse();
    parts[1]?.setAttribute("dx", gap);
    const transform = `translate(${x} ${y}) rotate(${Math.abs(dx) > 0.5 ? 0 : -90})`;
    return svg("text", { transform, y: 4, "text-anchor": away ? "start" : "end" }, parts);
  }

  // The disc's area is in proportion to the congestion.
  heat(door) {
    const { congestion } = this.doors[door];
    if (!(congestion > 0)) return null;
    const [cx, cy] = this.shape.before(door, 0.37 * this.shape.depth);
    const r =
      Math.min(0.1 * this.shape.depth, 0.5 * this.shape.pitch) * Math.sqrt(congestion / this.mostCongestion);
    return svg("circle", { class: "congestion", cx, cy, r, fill: COLOURS.congestion });
  }

  showFlows(door) {
    this.hovered.replaceChildren(...this.lines(this.content.flows?.(door) ?? [], 6));
  }

  lines(flows, widest) {
    const most = extentOf(flows.map(({ weight = 1 }) => weight))[1];
    return flows.map(({ from, to, weight = 1, colour = COLOURS.other, dashed }) =>
      svg("path", {
        d: this.shape.route(from, to),
        stroke: colour,
        "stroke-width": Math.max(0.7, (widest * weight) / most),
        "stroke-dasharray": dashed && "4 4",
      }),
    );
  }

  describe(door) {
    const { role, name, units, congestion, notes = [] } = this.doors[door];
    return [
      `Door ${this.dock.labels[door]}: ${role}${name && name !== role ? `, ${name}` : ""}`,
      units > 0 && `${figure(units)} ${this.unitsLabel}`,
      congestion > 0 && `Congestion: ${figure(congestion)} worker-min`,
      ...(typeof notes === "function" ? notes() : notes),
    ];
  }

  captions() {
    const names = this.unnamed.map((text) => html("span", text));
    const key = names.length > 0 && html("p", { class: "key" }, "In the corners: ", names);
    return (this.shownCaptions = [key, this.legend()].filter(Boolean));
  }

  legend() {
    const names = { strip: "Strip (unloading)", stack: "Stack (loading)", closed: "Closed" };
    const roles = Object.keys(names).filter((role) => this.doors.some((door) => door.role === role));
    const items = roles.map((role) => [COLOURS[role], names[role]]);
    if (this.mostUnits)
      items.push([COLOURS.muted, `Bar: up to ${figure(this.mostUnits)} ${this.unitsLabel}`, "bar"]);
    if (this.mostCongestion) {
      items.push([COLOURS.congestion, `Congestion: up to ${figure(this.mostCongestion)} worker-min`, "dot"]);
    }
    if (this.doors.some((door) => door.marked))
      items.push(["var(--mark)", this.content.markedLabel ?? "Differs"]);
    return filled(legend(items), [this.scaleBar()]);
  }

  scaleBar() {
    const rough = 90 / this.shape.scale;
    const power = 10 ** Math.floor(Math.log10(rough));
    const length = [5, 2, 1].map((digit) => digit * power).find((round) => round <= rough);
    const bar = html("i", { class: "ruler", style: `width:${length * this.shape.scale}px` });
    return html(
      "span",
      bar,
      `${figure(length)} ${this.dock.unit}`,
      this.dock.widened && " (width not to scale)",
    );
  }
}
