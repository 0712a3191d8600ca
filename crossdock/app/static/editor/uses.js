// A layout is a list with one use for each door: {role, loads}, where `loads` are a stack door's destinations.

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

// A door as the dock map takes it.
export function mapDoor(use) {
  const name = use.role === "stack" ? useText(use) : "";
  return { role: use.role, name, members: [...use.loads].sort(), said: name ? `stack, ${name}` : use.role };
}
