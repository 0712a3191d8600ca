// The front of a running search, with the earlier fronts in grey behind it.

import { colours, drawPlot, plotText } from "../report.js";
import { unitOf } from "./wording.js";

export function drawFront(box, site, objectives, { front, earlier }) {
  const title = (name) => ({ text: plotText(`${site.figures[name].label} (${unitOf(site, name)})`) });
  const [across, up] = objectives;
  // With one objective there is no trade-off, so its best value is drawn against the order of finding.
  const points = (rows, first) =>
    up
      ? { x: rows.map((row) => row[0]), y: rows.map((row) => row[1]) }
      : { x: rows.map((_, at) => first + at), y: rows.map((row) => row[0]) };
  const dots = { mode: "markers", hoverinfo: "skip" };
  return drawPlot(
    box,
    [
      { ...dots, ...points(earlier, 0), name: "Found earlier", marker: { color: colours.closed, size: 6 } },
      {
        ...dots,
        ...points(front, earlier.length),
        name: "Best so far",
        marker: { color: colours.strip, size: 8 },
      },
    ],
    {
      height: 400,
      dragmode: false,
      legend: { orientation: "h", y: 1.1 },
      xaxis: up ? { title: title(across) } : { showticklabels: false },
      yaxis: { title: title(up ?? across) },
    },
  );
}
