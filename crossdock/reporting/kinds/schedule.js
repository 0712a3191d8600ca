// Schedules: doors over time with each trailer's wait, the dock map, and the door-and-time sheet.

const BAR = 17; // pixels high
const TRACK = 4; // between the waits of trailers that queue for one door together
const LEFT = 58;
const TOP = 22;
const OUT_OF_SERVICE = "#e8c9d6";

// Each row of the plan with what is known of its trailer; times in minutes.
function staysOf(plan, { data, dock }) {
  const known = new Map(data.trailers.map((trailer) => [trailer.name, trailer]));
  return plan.rows
    .map((row) => ({
      ...known.get(row.trailer),
      door: dock.index.get(row.door),
      start: minutesOf(row.start),
      end: minutesOf(row.end),
    }))
    .sort((one, other) => one.start - other.start || one.door - other.door);
}

const unitsOf = ({ loads }) => loads.reduce((total, [, units]) => total + units, 0);
const waitOf = ({ start, arrival }) => Math.round((start - arrival) * 10) / 10;
const isLate = ({ end, deadline }) => deadline != null && end > Math.ceil(deadline);

// Gives each wait the first track that is clear, and returns how many tracks there are.
function setTracks(stays) {
  const clearFrom = [];
  for (const stay of stays.filter((each) => waitOf(each) > 0).sort((a, b) => a.arrival - b.arrival)) {
    const clear = clearFrom.findIndex((time) => time <= stay.arrival);
    stay.track = clear < 0 ? clearFrom.length : clear;
    clearFrom[stay.track] = stay.start;
  }
  return clearFrom.length;
}

// `span` is the first and last minute to show.
function gantt(box, stays, page, span, moved = new Set()) {
  const width = Math.max(box.clientWidth, 640);
  const x = (time) => LEFT + ((time - span[0]) / (span[1] - span[0])) * (width - LEFT - 20);
  const rows = [];
  let y = TOP;
  for (const door of [...new Set(stays.map((stay) => stay.door))].sort((a, b) => a - b)) {
    const here = stays.filter((stay) => stay.door === door);
    y += setTracks(here) * TRACK + 6;
    rows.push(
      svg("text", { x: LEFT - 8, y: y + 12, "text-anchor": "end" }, page.dock.labels[door]),
      outageMarks(door, page, span, x, y),
      here.map((stay) => stayMark(stay, page, x, y, moved.has(stay.name))),
    );
    y += BAR;
  }
  const frame = { class: "gantt", width, height: y + 8, role: "img", "aria-label": "Doors over time" };
  const chart = svg("svg", frame, timeAxis(span, x, y + 8, page.data.now), rows);
  box.append(html("div", { class: "scroll" }, chart));
}

function timeAxis([first, last], x, bottom, now) {
  const step = [5, 10, 15, 30, 60, 120, 360, 720].find((each) => x(first + each) - x(first) > 55) ?? 1440;
  const line = (time, stroke) => svg("line", { x1: x(time), x2: x(time), y1: TOP - 4, y2: bottom, stroke });
  const marks = [svg("text", { x: LEFT - 22, y: 12, "text-anchor": "end" }, "Door")];
  for (let time = Math.ceil(first / step) * step; time <= last; time += step) {
    marks.push(
      line(time, "#e8ebef"),
      svg("text", { x: x(time), y: 12, "text-anchor": "middle" }, clock(time)),
    );
  }
  return [marks, now && line(minutesOf(now), COLOURS.other)];
}

function outageMarks(door, { data }, [first, last], x, y) {
  return data.outages
    .filter(([at, begin, end]) => at === door && begin < last && end > first)
    .map(([, begin, end]) => {
      const [left, right] = [x(Math.max(begin, first)), x(Math.min(end, last))];
      const mark = svg("rect", {
        class: "outage",
        x: left,
        y,
        width: right - left,
        height: BAR,
        fill: OUT_OF_SERVICE,
      });
      return tooltip(mark, () => ["Out of service", `${clock(begin)} to ${clock(end)}`]);
    });
}

function stayMark(stay, { data, dock }, x, y, moved) {
  const [left, right, level] = [x(stay.start), x(stay.end), y - 3 - stay.track * TRACK];
  const started = data.now && stay.start < minutesOf(data.now);
  const fill = isLate(stay)
    ? COLOURS.congestion
    : started
      ? COLOURS.muted
      : moved
        ? COLOURS.series[2]
        : COLOURS.strip;
  const bar = (from, to, more) =>
    svg("rect", { x: from, y, width: Math.max(to - from, 1), height: BAR, ...more });
  const wait = {
    class: "wait",
    d: `M${x(stay.arrival)} ${level}H${left}V${y}`,
    fill: "none",
    stroke: COLOURS.chosen,
    "stroke-width": 2,
  };
  const mark = svg(
    "g",
    { class: "stay", tabindex: 0 },
    waitOf(stay) > 0 && svg("path", wait),
    bar(right, x(stay.end + data.changeover), { fill: COLOURS.closed }),
    bar(left, right, { class: "work", fill }),
    right - left > 6.2 * stay.name.length + 4 && svg("text", { x: left + 3, y: y + 12 }, stay.name),
  );
  return tooltip(mark, () => [
    `${stay.name} at door ${dock.labels[stay.door]}`,
    `Arrives ${clock(stay.arrival)} and waits ${figure(waitOf(stay))} min`,
    `Unloaded ${clock(stay.start)} to ${clock(stay.end)}: ${counted(unitsOf(stay), "unit")}`,
    stay.deadline != null && `Due ${clock(stay.deadline)}`,
  ]);
}

function spanOf(stays, { data }) {
  const [first, last] = extentOf(stays.flatMap(({ arrival, end }) => [arrival, end + data.changeover]));
  return [first - 2, last + 2];
}

function ganttLegend(stays, { data }) {
  const items = [
    [COLOURS.chosen, "Waiting in the yard"],
    [COLOURS.strip, "Unloading"],
    [COLOURS.closed, "Changeover"],
    data.now && [COLOURS.muted, `Started before ${clock(minutesOf(data.now))}`],
    stays.some(isLate) && [COLOURS.congestion, "Late"],
    data.outages.length > 0 && [OUT_OF_SERVICE, "Out of service"],
  ];
  return legend(items.filter(Boolean));
}

function scheduleMap(box, plan, stays, { data, dock }) {
  const doors = doorsOf(plan.layout ?? data.layout, dock).map((door) => ({ ...door, units: 0, notes: [] }));
  const stacks = new Map();
  doors.forEach(
    ({ role, name }, at) => role === "stack" && stacks.set(name, [...(stacks.get(name) ?? []), at]),
  );
  const flows = new Map();
  for (const stay of stays) {
    doors[stay.door].notes.push(`${clock(stay.start)} ${stay.name}`);
    for (const [destination, units] of stay.loads) {
      for (const to of stacks.get(destination)) {
        const [key, share] = [`${stay.door} ${to}`, units / stacks.get(destination).length];
        flows.set(key, { from: stay.door, to, weight: (flows.get(key)?.weight ?? 0) + share });
        doors[stay.door].units += share;
        doors[to].units += share;
      }
    }
  }
  const at = (door) => [...flows.values()].filter(({ from, to }) => from === door || to === door);
  dockMap(box, dock, { doors, flows: at, unitsLabel: "units" });
}

function timeSheet(stays, { dock, data }) {
  const timed = data.trailers.some(({ deadline }) => deadline != null);
  const rows = stays.map((stay) => [
    clock(stay.start),
    dock.labels[stay.door],
    stay.name,
    clock(stay.arrival),
    waitOf(stay),
    clock(stay.end),
    ...(timed ? [stay.deadline == null ? "" : clock(stay.deadline)] : []),
    unitsOf(stay),
  ]);
  const headers = [
    "Start",
    "Door",
    "Trailer",
    "Arrives",
    "Waits (min)",
    "Unloaded",
    ...(timed ? ["Due"] : []),
    "Units",
  ];
  return dataTable(headers, rows);
}

const view = {
  sheetName: "door-and-time sheet",
  show(box, plan, page) {
    const stays = staysOf(plan, page);
    box.append(html("h3", "Doors over time"));
    gantt(box, stays, page, spanOf(stays, page));
    box.append(ganttLegend(stays, page), html("h3", "The dock"));
    scheduleMap(box, plan, stays, page);
    box.append(html("p", { class: "note" }, "Point at a door to see its trailers and flows."));
  },
  compare(box, plan, other, page) {
    const [stays, others] = [staysOf(plan, page), staysOf(other, page)];
    const before = new Map(others.map((stay) => [stay.name, stay]));
    const place = ({ door, start }) => `Door ${page.dock.labels[door]} at ${clock(start)}`;
    const changed = stays.filter((stay) => place(stay) !== place(before.get(stay.name)));
    const moved = changed.filter(({ name, door }) => door !== before.get(name).door).map(({ name }) => name);
    box.append(html("h3", `${other.name} over time`));
    gantt(box, others, page, spanOf(others, page), new Set(moved));
    const rows = changed.map((stay) => [stay.name, place(before.get(stay.name)), place(stay)]);
    filled(box, [
      legend([[COLOURS.series[2], `At another door: ${counted(moved.length, "trailer")}`]]),
      rows.length > 0 &&
        html(
          "div",
          { class: "scroll tall", tabindex: 0 },
          dataTable(["Trailer", other.name, plan.name], rows),
        ),
    ]);
  },
  sheets(plan, page) {
    const stays = staysOf(plan, page);
    const byDoor = stays.toSorted((one, other) => one.door - other.door);
    return [
      ["By time", timeSheet(stays, page)],
      ["By door", timeSheet(byDoor, page)],
      plan.layout && ["Door sheet", doorSheet({ ...plan, rows: plan.layout }, null, page.dock)],
    ];
  },
};
