// A layout is a list with one use for each door: {role, loads}, where `loads` are a stack door's destinations.

const LONGEST_SHARED_NAME = 9; // characters

export function useText({ role, loads }) {
  return role === "stack" ? [...loads].sort().join("/") : role;
}

export function swapped(doors, one, other) {
  return doors.map((use, door) => (door === one ? doors[other] : door === other ? doors[one] : use));
}

// With `sharing`, the destination joins those that a door has already.
export function painted(doors, chosen, role, destination, sharing) {
  const loads = (use) => [...new Set([...(sharing ? use.loads : []), destination])].sort();
  return doors.map((use, door) =>
    chosen.includes(door) ? { role, loads: role === "stack" ? loads(use) : [] } : use,
  );
}

export function withoutDoor(doors, destinations) {
  const placed = new Set(doors.flatMap(({ loads }) => loads));
  return destinations.filter(([name, volume]) => volume > 0 && !placed.has(name)).map(([name]) => name);
}

// A door as the dock map takes it. A door of many destinations gets a short name, so that the map fits the screen.
export function mapDoor(use) {
  if (use.role !== "stack") return { role: use.role, name: "", said: use.role, notes: [] };
  const [first, ...others] = [...use.loads].sort();
  const isShortened = others.length > 0 && useText(use).length > LONGEST_SHARED_NAME;
  return {
    role: "stack",
    name: isShortened ? `${first} +${others.length}` : useText(use),
    said: `stack, ${useText(use)}`,
    notes: isShortened ? [`Also loads ${others.join(", ")}`] : [],
  };
}
