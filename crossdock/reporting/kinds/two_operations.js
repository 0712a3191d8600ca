// Two operations on one dock: a map for each, and the doors that change hands between them.

const UNITS = "units a night";

const partOf = (plan, operation) =>
  plan && { ...plan, rows: plan.rows.filter((row) => row.operation === operation) };

// `draw` gets one operation's part of both plans.
function eachOperation(box, plan, other, page, draw) {
  for (const [operation, floors] of Object.entries(page.data.floors)) {
    box.append(html("h3", `The ${operation} operation`));
    draw(partOf(plan, operation), partOf(other, operation), floors);
  }
}

function handover(plan, dock) {
  const [first, second] = ["first", "second"].map((operation) => doorsOf(partOf(plan, operation).rows, dock));
  const use = ({ role, name }) => (role === "stack" ? `loads ${name}` : role);
  const rows = first
    .map((door, at) => [dock.labels[at], use(door), use(second[at])])
    .filter(([, before, after]) => before !== after);
  const table = rows.length
    ? html("div", { id: "handover", class: "scroll" }, dataTable(["Door", "First", "Second"], rows))
    : html("p", "Every door keeps its role.");
  return [html("h3", "Between the operations"), table];
}

const view = {
  sheetName: "door sheets",
  show(box, plan, page) {
    eachOperation(box, plan, page.other, page, (mine, theirs, floors) =>
      floorMap(box, mine, theirs, page.dock, floors, UNITS),
    );
    box.append(html("p", { class: "note" }, "Point at a door to see its flows."), ...handover(plan, page.dock));
  },
  compare(box, plan, other, page) {
    eachOperation(box, plan, other, page, (mine, theirs, floors) => {
      box.append(html("p", { class: "note" }, `${other.name} on the dock`));
      floorMap(box, theirs, mine, page.dock, floors, UNITS);
      filled(box, [changeList(mine, theirs, page.dock)]);
    });
  },
  sheet(box, plan, page) {
    eachOperation(box, plan, page.other, page, (mine, theirs) =>
      filled(box, [doorSheet(mine, theirs, page.dock)]),
    );
  },
};
