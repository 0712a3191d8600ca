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

// The layout on which `moves` is counted, as `standing_layout` in operations.py makes it. In it, a door
// that unloads while its destination rests keeps that destination.
function standing(plan) {
  if (!plan) return null;
  const [first, second] = ["first", "second"].map((operation) => partOf(plan, operation).rows);
  const stacks = first.filter((row) => row.role === "stack");
  const [names, doors] = ["destination", "door"].map((key) => new Set(stacks.map((row) => row[key])));
  const later = second.filter((row) => row.role === "stack" && !names.has(row.destination) && !doors.has(row.door));
  return { ...plan, rows: [...first, ...later] };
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
    });
    filled(box, [
      changeList(standing(plan), standing(other), page),
      html("p", { class: "note" }, "Each door is listed once. One that unloads while its destination rests has not changed."),
    ]);
  },
  sheets(plan, { today, dock, data }) {
    const changed = today ? changedDoors(standing(plan), standing(today), dock) : [];
    const among = new Set(changed.map(([label]) => label));
    const sheets = Object.keys(data.floors).map((operation) => [
      `Door sheet, ${operation} operation`,
      among.size > 0 && html("p", `In the two operations together, the plan changes ${counted(among.size, "door")}.`),
      doorSheet(partOf(plan, operation), partOf(today, operation), dock, among),
    ]);
    return [...sheets, changeSheet(standing(plan), standing(today), dock)];
  },
};
