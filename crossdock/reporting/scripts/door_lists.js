// Layout rows (door, role, destination and perhaps trailer) as doors, lists of changes and sheets.

function doorsOf(rows, dock) {
  const doors = dock.labels.map(() => ({ role: "closed", name: "" }));
  for (const { door, role, destination, trailer } of rows) {
    const at = dock.index.get(String(door));
    // A shared door has a row for each destination, in the order in which pools.py names it.
    const members = role === "stack" ? [...(doors[at].members ?? []), destination] : [];
    doors[at] = { role, members, name: role === "stack" ? members.join("/") : trailer || "" };
  }
  return doors;
}

function doorUse({ role, name }) {
  return role === "closed" ? "closed" : name ? `${role}: ${name}` : role;
}

// The plan's doors, with those marked that have another use in `other`, which may be null.
function markedDoors(plan, other, dock) {
  const [doors, others] = [doorsOf(plan.rows, dock), other && doorsOf(other.rows, dock)];
  others?.forEach((was, door) => {
    const marked = doorUse(doors[door]) !== doorUse(was);
    Object.assign(doors[door], { marked, before: marked && `${other.name} has ${doorUse(was)}` });
  });
  return doors;
}

// The map of `plan`, with its differences from `other` marked and both on one scale.
function floorMap(box, plan, other, dock, floors, unitsLabel) {
  const [doors, alike] = [markedDoors(plan, other, dock), other ? doorsOf(other.rows, dock) : []];
  const flows = addFloor(doors, floors, plan.key, dock);
  if (other) addFloor(alike, floors, other.key, dock);
  dockMap(box, dock, {
    doors,
    flows,
    alike,
    unitsLabel,
    markedLabel: other && `Differs from ${planPhrase(other)}`,
  });
}

function changeList(plan, other, dock) {
  const [doors, others] = [doorsOf(plan.rows, dock), doorsOf(other.rows, dock)];
  const changed = [...doors.keys()].filter((door) => doorUse(doors[door]) !== doorUse(others[door]));
  if (!changed.length) return html("p", "Every door has the same use in both.");
  const vacated = changed.map((door) => [doorUse(others[door]), dock.labels[door]]);
  const origin = (door) => {
    const now = doorUse(doors[door]);
    const left = vacated.filter(([use]) => use === now);
    return doors[door].name ? left.map(([, label]) => label).join(", ") : "";
  };
  const rows = changed.map((door) => [
    dock.labels[door],
    doorUse(others[door]),
    doorUse(doors[door]),
    origin(door),
  ]);
  return [
    html("h3", `Changes to make: ${counted(changed.length, "door")}`),
    html(
      "div",
      { class: "scroll tall changes", tabindex: 0 },
      dataTable(["Door", other.name, plan.name, "Comes from door"], rows),
    ),
  ];
}

function doorSheet(plan, other, dock) {
  const doors = markedDoors(plan, other, dock);
  const marked = doors.some((door) => door.marked);
  const rows = doors.map(({ role, name, members, marked }, door) => [
    `${dock.labels[door]}${marked ? " *" : ""}`,
    role,
    members?.length > 1 ? members.join(" / ") : name,
  ]);
  return [
    marked && html("p", `* Differs from ${planPhrase(other)}.`),
    html("div", { class: "columns" }, dataTable(["Door", "Role", "For"], rows)),
  ];
}
