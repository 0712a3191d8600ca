// Static assignments: the dock map with each trailer's flows, or a benchmark's tables.

function assignmentMap(box, plan, other, { dock, data }) {
  const doors = markedDoors(plan, other, dock);
  const flows = (rowsOf(data.flows, plan.key) ?? []).map((row) => ({
    from: dock.index.get(row.from_door),
    to: dock.index.get(row.to_door),
    weight: row.units,
  }));
  for (const door of doors) Object.assign(door, { units: 0, notes: [door.before] });
  for (const { door, congestion } of rowsOf(data.congestion, plan.key) ?? []) {
    doors[dock.index.get(door)].congestion = congestion;
  }
  for (const { from, to, weight } of flows) {
    doors[from].units += weight;
    doors[to].units += weight;
  }
  dockMap(box, dock, {
    doors,
    flows: flowsAt(doors, () => flows),
    markedLabel: other && `Differs from ${planPhrase(other)}`,
  });
}

// The loads that go to a destination with more than one door.
function splitLoads(plan, { data, dock }) {
  const stacks = doorsOf(plan.rows, dock).filter(({ role }) => role === "stack").map(({ name }) => name);
  const split = new Set(stacks.filter((name, place) => stacks.indexOf(name) !== place));
  const loads = (rowsOf(data.flows, plan.key) ?? []).filter(({ destination }) => split.has(destination));
  const rows = loads.map((row) => [row.trailer, row.from_door, row.destination, row.to_door, row.units]);
  return titledTable(
    "Loads for destinations with several doors",
    ["Trailer", "From door", "Destination", "To door", "Units"],
    rows,
  );
}

function runTables({ data: { explanation = [], comparison = [] }, dock }) {
  const steps = explanation.map((row) => [
    row.step,
    row.door,
    row.trailer ? `trailer ${row.trailer}` : `destination ${row.destination}`,
    row.reason,
  ]);
  const nights = comparison.map((row) => [row.night, row.fixed, row.nightly, row.saved]);
  return [
    titledTable("How the plan was built, step by step", ["Step", "Door", "For", "Why"], steps),
    titledTable(
      `Travel night by night (${dock.unit})`,
      ["Night", "Fixed stack doors", "Assigned nightly", "Saved"],
      nights,
    ),
  ];
}

function titledTable(title, headers, rows) {
  return (
    rows.length > 0 && [
      html("h3", title),
      html("div", { class: "scroll tall", tabindex: 0 }, dataTable(headers, rows)),
    ]
  );
}

// Items and their locations; or, where several share a door, each door's items.
function benchmarkTable({ rows }) {
  if ("location" in rows[0]) {
    return html(
      "div",
      { class: "pairs" },
      rows.map(({ item, location }) => html("span", `${item} → `, html("b", String(location)))),
    );
  }
  const items = new Map();
  for (const { side, door, item } of rows.toSorted(
    (a, b) => b.side.localeCompare(a.side) || a.door - b.door,
  )) {
    const name = `${side === "origin" ? "Strip" : "Stack"} door ${door}`;
    items.set(name, [...(items.get(name) ?? []), item]);
  }
  return dataTable(
    ["Door", "Origins at a strip door, destinations at a stack door"],
    [...items].map(([name, list]) => [name, list.join(", ")]),
  );
}

function benchmarkChanges(plan, other) {
  const name = ({ side = "item", item }) => `${side} ${item}`;
  const where = (row) => String(row.location ?? row.door);
  const before = new Map(other.rows.map((row) => [name(row), where(row)]));
  const rows = plan.rows
    .map((row) => [name(row), before.get(name(row)), where(row)])
    .filter(([, was, is]) => was !== is);
  return titledTable(
    `Placed differently: ${counted(rows.length, "item")}`,
    ["", other.name, plan.name],
    rows,
  );
}

function benchmarkPlan(plan) {
  return [
    html("h3", "location" in plan.rows[0] ? "Item → location" : "Items at each door"),
    benchmarkTable(plan),
  ];
}

const view = {
  sheetName: "door sheet",
  show(box, plan, page) {
    if (!page.dock) return filled(box, benchmarkPlan(plan));
    assignmentMap(box, plan, page.other, page);
    return filled(box, [
      html("p", { class: "note" }, "Point at a door to see its flows."),
      html("h3", "Doors"),
      html("div", { id: "doors", class: "scroll tall", tabindex: 0 }, doorTable(plan, null, page.dock).table),
      splitLoads(plan, page),
      runTables(page),
    ]);
  },
  compare(box, plan, other, page) {
    if (!page.dock) return filled(box, [benchmarkChanges(plan, other)]);
    box.append(html("h3", `${other.name} on the dock`));
    assignmentMap(box, other, plan, page);
    return filled(box, [changeList(plan, other, page)]);
  },
  sheets(plan, page) {
    if (!page.dock) return [["Assignment", benchmarkPlan(plan)]];
    return [["Door sheet", doorSheet(plan, page.today, page.dock), splitLoads(plan, page)]];
  },
};
