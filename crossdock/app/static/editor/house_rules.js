// The rules as the screen edits them, and as changes to the terminal file. Doors go by their place on the dock.

export const DOOR_RULES = { closed: "Out of service", strip_only: "Strip only", stack_only: "Stack only" };

export function rulesFrom(saved, settings) {
  const { strip_only, stack_only, closed, pinned, cutoffs, together, apart } = saved;
  const { door_capacity = null, side_by_side = null } = settings.rules ?? {};
  return { strip_only, stack_only, closed, pinned, cutoffs, together, apart, door_capacity, side_by_side };
}

// In words, or null.
export function ruleOf(rules, door) {
  const kept = rules.pinned.filter(([, doors]) => doors.includes(door)).map(([name]) => name);
  const key = Object.keys(DOOR_RULES).find((each) => rules[each].includes(door));
  return kept.length ? `${kept.join("/")} stays` : (DOOR_RULES[key]?.toLowerCase() ?? null);
}

// A door has one rule, so the new one takes the place of any other. `nameAt(door)` is the destination to keep.
export function withRule(rules, chosen, rule, nameAt) {
  const doors = rule === "pinned" ? chosen.filter(nameAt) : chosen;
  const without = (listed) => listed.filter((door) => !doors.includes(door));
  const pinned = new Map(rules.pinned.map(([name, own]) => [name, without(own)]));
  for (const door of rule === "pinned" ? doors : [])
    pinned.set(nameAt(door), [...(pinned.get(nameAt(door)) ?? []), door]);
  const sorted = (listed) => [...listed].sort((one, other) => one - other);
  const lists = Object.keys(DOOR_RULES).map((key) => [
    key,
    sorted([...without(rules[key]), ...(key === rule ? doors : [])]),
  ]);
  return { ...Object.fromEntries(lists), pinned: [...pinned].filter(([, own]) => own.length) };
}

// Only what was edited is written, so the rest of the file keeps its own wording.
export function ruleChanges(before, after, dock) {
  const asWritten = (label) => (/^[1-9]\d{0,8}$/.test(label) ? Number(label) : label);
  const labels = (doors) => doors.map((door) => asWritten(dock.labels[door]));
  const group = ({ destinations, distance }) => (distance ? { destinations, distance } : destinations);
  const written = {
    ...Object.fromEntries(Object.keys(DOOR_RULES).map((key) => [key, labels])),
    pinned: (pairs) => Object.fromEntries(pairs.map(([name, doors]) => [name, labels(doors)])),
    cutoffs: Object.fromEntries,
    together: (groups) => groups.map(group),
    apart: (groups) => groups.map(group),
  };
  const change = (key) => {
    const value = after[key]?.length === 0 ? null : (written[key]?.(after[key]) ?? after[key]);
    return [[key === "cutoffs" ? "schedule" : "rules", key], value];
  };
  return Object.keys(after)
    .filter((key) => JSON.stringify(after[key]) !== JSON.stringify(before[key]))
    .map(change);
}
