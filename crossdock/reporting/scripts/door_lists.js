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
function floorMap(box, plan, other, dock, floors, unitsLabel, draw = dockMap) {
  const [doors, alike] = [markedDoors(plan, other, dock), other ? doorsOf(other.rows, dock) : []];
  const flows = addFloor(doors, floors, plan.key, dock);
  if (other) addFloor(alike, floors, other.key, dock);
  return draw(box, dock, {
    doors,
    flows,
    alike,
    unitsLabel,
    markedLabel: other && `Differs from ${planPhrase(other)}`,
  });
}

function changedDoors(plan, other, dock) {
  const [doors, others] = [doorsOf(plan.rows, dock), doorsOf(other.rows, dock)];
  const changed = [...doors.keys()].filter((door) => doorUse(doors[door]) !== doorUse(others[door]));
  const vacated = changed.map((door) => [doorUse(others[door]), dock.labels[door]]);
  const origin = (door) => {
    const now = doorUse(doors[door]);
    const left = vacated.filter(([use]) => use === now);
    return doors[door].name ? left.map(([, label]) => label).join(", ") : "";
  };
  return changed.map((door) => [dock.labels[door], doorUse(others[door]), doorUse(doors[door]), origin(door)]);
}

// As a sheet, or null where no door differs. Only the differences from today are changes to make.
function changeSheet(plan, other, dock) {
  const rows = other ? changedDoors(plan, other, dock) : [];
  if (!rows.length) return null;
  const title = other.key === "today" ? "Changes to make" : `Differences from ${planPhrase(other)}`;
  return [
    `${title}: ${counted(rows.length, "door")}`,
    dataTable(["Door", other.name, plan.name, "Comes from door"], rows),
  ];
}

function changeList(plan, other, { dock, sheets }) {
  const sheet = () => changeSheet(plan, other, dock);
  const [title, table] = sheet() ?? [];
  if (!table) return html("p", "Every door has the same use in both.");
  return [
    html("div", { class: "heading" }, html("h3", title), sheets.button("print-changes", "Print this list", sheet)),
    html("div", { class: "scroll tall changes", tabindex: 0 }, table),
  ];
}

// `today` may be null. Where `among` is given, only doors with those labels count as changed.
function doorTable(plan, today, dock, among) {
  const before = today && doorsOf(today.rows, dock);
  const rows = doorsOf(plan.rows, dock).map((door, at) => {
    const label = dock.labels[at];
    const changed = before && doorUse(door) !== doorUse(before[at]) && (among?.has(label) ?? true);
    const name = door.members?.length > 1 ? door.members.join(" / ") : door.name;
    return [changed ? `${label} *` : label, door.role, name, changed ? before[at].name || before[at].role : ""];
  });
  const count = rows.filter((row) => row[3]).length;
  const headers = ["Door", "Role", "For", ...(count ? ["Was"] : [])];
  const table = dataTable(
    headers,
    rows.map((row) => row.slice(0, headers.length)),
  );
  return { table, count };
}

function doorSheet(plan, today, dock, among) {
  const { table, count } = doorTable(plan, today, dock, among);
  return [
    count > 0 && html("p", `* Changes from today: ${counted(count, "door")}.`),
    html("div", { class: "columns doors" }, table),
  ];
}
