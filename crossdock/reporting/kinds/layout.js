// Layouts: the dock map, the changes to make, and the results night by night.

const UNITS = "units a night";

function nightCharts(box, plan, other, { keys, names, heldOut, charts }) {
  const places = [plan, other].map(({ key }) => keys.indexOf(key));
  if (places.includes(-1)) return;
  const items = [
    [COLOURS.chosen, plan.name, "dot"],
    [COLOURS.other, other.name, "hollow"],
  ];
  if (heldOut.includes(1)) items.push(["var(--mark)", "Held-out nights, which the search never saw"]);
  const grid = html("div", { id: "nights", class: "halves" });
  filled(box, [html("h3", "Night by night"), legend(items), grid]);
  const cells = charts.map(() => grid.appendChild(html("div")));
  const width = cells[0].clientWidth || 600;
  charts.forEach(({ label, unit, values }, at) => {
    const [mine, theirs] = places.map((place) => values.at(place));
    const describe = (night) => [
      `${names[night]}${heldOut[night] ? ", held out" : ""}`,
      `${plan.name}: ${figure(mine[night])} ${unit}`,
      `${other.name}: ${figure(theirs[night])} ${unit}`,
    ];
    const count = (test) => names.filter((_, night) => test(mine[night], theirs[night])).length;
    const verdict = `lower on ${count((a, b) => a < b)} of ${counted(names.length, "night")}, higher on ${count((a, b) => a > b)}`;
    cells[at].append(
      html("p", html("b", label), " ", html("small", `${unit}: ${verdict}`)),
      pairedDots(width, { names, heldOut, mine, theirs, describe }),
    );
  });
}

function pairedDots(width, { names, heldOut, mine, theirs, describe }) {
  const [left, top, bottom] = [56, 8, 122];
  const [least, most] = extentOf([...mine, ...theirs]);
  const ticks = roundTicks(least, most);
  const slot = (width - left) / names.length;
  const x = (night) => left + (night + 0.5) * slot;
  const y = (value) => bottom - ((bottom - top) * (value - ticks[0])) / (ticks.at(-1) - ticks[0]);
  const dots = (values, stroke, size) =>
    svg("path", {
      class: "dots",
      stroke,
      "stroke-width": size,
      d: names.map((_, night) => `M${x(night)} ${y(values[night])}h0`).join(""),
    });
  const size = Math.max(3, Math.min(9, slot));
  const column = (night) =>
    tooltip(
      svg("rect", {
        class: heldOut[night] ? "held" : "night",
        x: left + night * slot,
        y: 0,
        width: slot,
        height: bottom + 6,
      }),
      () => describe(night),
    );
  return svg(
    "svg",
    { class: "nights", width, height: bottom + 22 },
    names.map((_, night) => column(night)),
    ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${left} ${y(tick)}H${width}` }),
      svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, figure(tick)),
    ]),
    svg("path", {
      class: "pair",
      d: names.map((_, night) => `M${x(night)} ${y(mine[night])}V${y(theirs[night])}`).join(""),
    }),
    dots(theirs, COLOURS.other, size),
    dots(theirs, "#fff", size - 2.4),
    dots(mine, COLOURS.chosen, size),
    svg("text", { x: left, y: bottom + 19 }, names[0]),
    names.length > 1 && svg("text", { x: width, y: bottom + 19, "text-anchor": "end" }, names.at(-1)),
  );
}

function roundTicks(least, most) {
  const rough = (most - least || Math.abs(most) || 1) / 3;
  const step = [1, 2, 5, 10]
    .map((digit) => digit * 10 ** Math.floor(Math.log10(rough)))
    .find((round) => round >= rough);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, place) => (first + place) * step);
}

const view = {
  sheetName: "door sheet",
  show(box, plan, { other, dock, data }) {
    floorMap(box, plan, other, dock, data.floors, UNITS);
    box.append(
      html(
        "p",
        { class: "note" },
        "Point at a door to see its flows. Figures are for a night, over the freight searched.",
      ),
    );
  },
  redraw(box, plan, { other, dock, data }) {
    return floorMap(box, plan, other, dock, data.floors, UNITS, redrawMap);
  },
  compare(box, plan, other, page) {
    const { dock, data } = page;
    box.append(html("h3", `${other.name} on the dock`));
    floorMap(box, other, plan, dock, data.floors, UNITS);
    filled(box, [changeList(plan, other, page)]);
    if (data.nights) nightCharts(box, plan, other, data.nights);
  },
  sheets(plan, { today, dock }) {
    return [["Door sheet", doorSheet(plan, today, dock)], changeSheet(plan, today, dock)];
  },
};
