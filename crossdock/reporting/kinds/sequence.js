// Work lists: a timeline per worker, one worker's routes on the dock, and a printed list for each.

const STATES = [
  ["trip", COLOURS.strip, "Unloading, carrying and loading"],
  ["empty", COLOURS.stack, "Driving empty"],
  ["wait", COLOURS.congestion, "Waiting at a door"],
];
const [LANE, NAME_WIDTH] = [22, 76];
const NAMES_IN_A_COLUMN = 22; // characters; a list with longer names takes the whole width of the paper

let followed = 1; // the worker on the map, kept from plan to plan

// Each worker's trips, with their times in minutes and the empty drive that leads to each.
function listsOf(plan, { dock, data }) {
  const lists = new Map();
  for (const row of plan.rows) {
    if (!lists.has(row.worker)) lists.set(row.worker, []);
    const trips = lists.get(row.worker);
    const before = trips.at(-1);
    const [from, to] = [row.from_door, row.to_door].map((label) => dock.index.get(String(label)));
    const [start, end] = [row.start, row.end].map(minutesOf);
    const empty = before ? data.distance.at(before.to)[from] : 0;
    const leaves = before?.end ?? start;
    // Rounded distances and times must not show as waiting.
    const there = leaves + empty * data.pace;
    const arrives = start - there > 0.005 ? there : start;
    trips.push({ row, from, to, leaves, arrives, start, end, empty, loaded: data.distance.at(from)[to] });
  }
  return lists;
}

function totalOf(trips, amount) {
  return trips.reduce((sum, trip) => sum + amount(trip), 0);
}

function spanOf(...plans) {
  const lists = plans.flatMap((each) => [...each.values()]);
  return extentOf(lists.flatMap((trips) => [trips[0].start, trips.at(-1).end]));
}

function tripLines(worker, trips, minute) {
  const { row, start, end } = trips.find((trip) => trip.end >= minute) ?? trips.at(-1);
  return [
    `Worker ${worker}, step ${row.step}: ${clock(start)} to ${clock(end)}`,
    `From ${row.trailer} at door ${row.from_door}`,
    `To ${row.destination} at door ${row.to_door}`,
  ];
}

function timeline(width, lists, [first, last], choose) {
  const scale = (width - NAME_WIDTH - 20) / (last - first || 1);
  const x = (minute) => NAME_WIDTH + (minute - first) * scale;
  const step = [1, 2, 5, 10, 15, 30, 60, 120, 240, 720].find((minutes) => minutes * scale > 60) ?? 1440;
  const [tick, height] = [Math.ceil(first / step), lists.size * LANE];
  const ticks = Array.from({ length: Math.floor(last / step) - tick + 1 }, (_, at) => (tick + at) * step);
  const lane = ([worker, trips], place) => {
    const stretches = {
      trip: trips.map(({ start, end }) => [start, end]),
      empty: trips.map(({ leaves, arrives }) => [leaves, arrives]),
      wait: trips.map(({ arrives, start }) => [arrives, start]),
    };
    const bars = STATES.map(([state, stroke]) => {
      const drawn = stretches[state].filter(([from, to]) => to > from);
      const d = drawn.map(([from, to]) => `M${x(from).toFixed(2)} ${LANE / 2}H${x(to).toFixed(2)}`).join("");
      return svg("path", { class: state, stroke, d });
    });
    const describe = ({ clientX, clientY, currentTarget }) => {
      const minute = first + (clientX - currentTarget.getBoundingClientRect().left - NAME_WIDTH) / scale;
      showTooltip({ left: clientX, right: clientX, bottom: clientY }, tripLines(worker, trips, minute));
    };
    return svg(
      "g",
      { class: "lane", "data-worker": worker, transform: `translate(0 ${place * LANE})` },
      { onpointermove: describe, onmouseleave: hideTooltip, onclick: choose && (() => choose(worker)) },
      svg("rect", { width, height: LANE }),
      svg("text", { x: 6, y: LANE / 2 + 4 }, `Worker ${worker}`),
      bars,
    );
  };
  return svg(
    "svg",
    { class: "work-timeline", width, height: height + 22, role: "img", "aria-label": "Timeline per worker" },
    ticks.map((minute) => [
      svg("path", { class: "grid", d: `M${x(minute)} 0V${height + 4}` }),
      svg("text", { x: x(minute), y: height + 17, "text-anchor": "middle" }, clock(minute)),
    ]),
    [...lists].map(lane),
  );
}

function routesOf(trips) {
  const routes = new Map();
  const add = (from, to, dashed) => {
    const [key, colour] = [`${from} ${to}`, dashed ? COLOURS.chosen : COLOURS.strip];
    routes.set(key, { from, to, dashed, colour, weight: (routes.get(key)?.weight ?? 0) + 1 });
  };
  trips.forEach(({ from, to }, step) => {
    if (step) add(trips[step - 1].to, from, true);
    add(from, to, false);
  });
  return [...routes.values()];
}

function routeMap(box, trips, { dock, data }) {
  const doors = doorsOf(data.layout, dock).map((door) => ({ ...door, units: 0 }));
  for (const { from, to } of trips) for (const door of [from, to]) doors[door].units += 1;
  const routes = routesOf(trips);
  const flows = (door) => routes.filter(({ from, to }) => from === door || to === door);
  dockMap(box, dock, { doors, routes, flows, unitsLabel: "trips by this worker" });
}

function workerTable(lists, unit) {
  const rows = [...lists].map(([worker, trips]) => [
    `Worker ${worker}`,
    trips.length,
    new Set(trips.map(({ row }) => row.trailer)).size,
    totalOf(trips, ({ loaded, empty }) => loaded + empty),
    totalOf(trips, ({ empty }) => empty),
    totalOf(trips, ({ start, arrives }) => start - arrives),
    numeral(clock(trips[0].start)),
    numeral(clock(trips.at(-1).end)),
  ]);
  const headers = ["", "Trips", "Trailers", `Travel (${unit})`, `Empty (${unit})`, "Waiting (min)"];
  const table = dataTable([...headers, "First pick-up", "Last drop"], rows);
  return html("div", { id: "workers", class: "scroll tall", tabindex: 0 }, table);
}

function tripTable(trips) {
  const rows = trips.map(({ row, start }) => [
    row.step,
    clock(start),
    [html("b", String(row.from_door)), ` ${row.trailer}`],
    [html("b", String(row.to_door)), ` ${row.destination}`],
  ]);
  return dataTable(["Step", "Time", "From door, trailer", "To door, destination"], rows);
}

function workerSheet(worker, trips) {
  const hours = `from ${String(trips[0].row.start).slice(0, 10)} ${clock(trips[0].start)} to ${clock(trips.at(-1).end)}`;
  const narrow = trips.every(({ row }) => row.trailer.length + row.destination.length <= NAMES_IN_A_COLUMN);
  return [
    `Worker ${worker}`,
    html("p", `${counted(trips.length, "trip")}, ${hours}. One unit a trip.`),
    html("div", { class: narrow ? "columns work-list" : "work-list" }, tripTable(trips)),
  ];
}

const view = {
  sheetName: "work lists",
  show(box, plan, page) {
    const lists = listsOf(plan, page);
    const map = html("div", { id: "routes" });
    const own = html("div", { id: "trips" });
    const options = [...lists.keys()].map((worker) => html("option", { value: worker }, `worker ${worker}`));
    const menu = html("select", { id: "worker", onchange: () => follow(Number(menu.value)) }, options);
    const lanes = timeline(box.clientWidth || 1000, lists, spanOf(lists), follow);
    function follow(worker) {
      menu.value = followed = worker;
      for (const lane of lanes.querySelectorAll(".lane")) {
        lane.classList.toggle("followed", lane.dataset.worker === String(worker));
      }
      map.replaceChildren();
      routeMap(map, lists.get(worker), page);
      const sheet = () => workerSheet(worker, lists.get(worker));
      const print = page.sheets.button("print-worker", `Print worker ${worker}’s list`, sheet);
      own.replaceChildren(
        html("div", { class: "heading" }, html("h3", `Trips of worker ${worker}`), print),
        html("div", { class: "scroll tall work-list", tabindex: 0 }, tripTable(lists.get(worker))),
      );
    }
    filled(box, [
      html("h3", "Timeline"),
      lanes,
      legend(STATES.map(([, colour, text]) => [colour, text])),
      html("h3", html("label", "Routes of ", menu)),
      map,
      html("p", { class: "note" }, "Solid lines are loaded, dashed ones empty. Point at a door to see its routes."),
      own,
      html("h3", "All workers"),
      workerTable(lists, page.dock.unit),
    ]);
    follow(lists.has(followed) ? followed : 1);
  },
  compare(box, plan, other, page) {
    const both = [plan, other].map((each) => listsOf(each, page));
    const width = box.clientWidth || 1000;
    filled(box, [
      [plan, other].map(({ name }, at) => [html("h3", name), timeline(width, both[at], spanOf(...both))]),
      legend(STATES.map(([, colour, text]) => [colour, text])),
    ]);
  },
  sheets(plan, page) {
    return [...listsOf(plan, page)].map(([worker, trips]) => workerSheet(worker, trips));
  },
};
