// Reads what floors.py packed: a plan's volume, congestion and flows.

// Fills in `doors`, and returns the flows to draw when one of them is hovered.
function addFloor(doors, floors, key, dock) {
  const place = floors.keys.indexOf(key);
  if (place < 0) return () => [];
  const [units, congestion] = [floors.units.at(place), floors.congestion.at(place)];
  const group = floors.flows.find(({ keys }) => keys.includes(key));
  let all;
  const flows = () => (all ??= floorFlows(doors, group.destinations, group, key));
  doors.forEach((door, at) => {
    const notes = () => [
      door.before,
      door.role === "stack" &&
        sourcesNote(
          flows().filter(({ to }) => to === at),
          group,
          dock,
        ),
    ];
    Object.assign(door, { units: units[at], congestion: congestion[at], notes });
  });
  return flowsAt(doors, flows);
}

// Of all `flows()`, those from a strip door, or those to any door of a stack door's destination.
function flowsAt(doors, flows) {
  const sameStack = (a, b) => doors[a].role === "stack" && doors[a].name === doors[b].name;
  return (door) => flows().filter(({ from, to }) => from === door || sameStack(door, to));
}

function floorFlows(doors, destinations, group, key) {
  const place = group.keys.indexOf(key);
  const [sources, shares, width] = [group.sources.at(place), group.shares.at(place), group.sources.shape[2]];
  return doors.flatMap(({ role, name, units }, to) => {
    const first = role === "stack" ? destinations.indexOf(name) * width : -1;
    const places = first < 0 ? [] : Array.from({ length: width }, (_, rank) => first + rank);
    return places
      .filter((at) => shares[at] > 0)
      .map((at) => ({ from: sources[at], to, share: shares[at], weight: shares[at] * units }));
  });
}

function sourcesNote(flows, { whole }, dock) {
  if (!flows.length) return null;
  const percent = (share) => `${Math.round(100 * share)}%`;
  const largest = flows.slice(0, 3).map(({ from, share }) => `${dock.labels[from]} (${percent(share)})`);
  const drawn = flows.reduce((sum, { share }) => sum + share, 0);
  const rest = whole ? "" : ` Drawn: its ${flows.length} largest flows, ${percent(drawn)} of its freight.`;
  return `Most comes from ${largest.length > 1 ? "doors" : "door"} ${largest.join(", ")}.${rest}`;
}
