"""The map of docks of every shape and size."""

import itertools

import numpy as np
import shapely

from crossdock.files.terminal.reader import read_terminal
from crossdock.reporting import shell
from crossdock.reporting.drawing import dock_drawing

DOCKS = {
    "8 doors": {"doors": 8},
    "120 doors": {"doors": 120},
    "500 doors": {"doors": 500},
    "no width": {"doors": 20, "width": 0},
    "end doors": {"doors": 40, "end_doors": 3, "labels": ["A1-A20", "B1-B20"]},
    "L": {"shape": "L", "doors": 80},
    "T": {"shape": "T", "doors": 90, "end_doors": 2},
    "H": {"shape": "H", "doors": 120},
}

DRAW = """
const explored = loadData().then((docks) => docks.forEach((dock) => {
  const names = ["Chicago", "Zürich & Co", "Saint Petersburg North Distribution Centre", "D7"];
  const doors = dock.labels.map((_, door) => door % 3
    ? { role: "stack", name: names[door % 4], units: 9 + (door % 7), congestion: door % 5 }
    : { role: "strip", name: "", units: 20 });
  const routes = [0.3, 0.6, 0.9].map((part) => ({ from: 0, to: Math.floor(part * doors.length) }));
  const box = html("div");
  document.querySelector("main").append(html("section", box));
  dockMap(box, dock, { doors, routes });
}));
"""

MEASURE = """
() => [...document.querySelectorAll(".map svg")].map((map) => {
  const sides = ["x", "y", "width", "height"];
  const box = (element) => sides.map((side) => element.getBoundingClientRect()[side]);
  const along = (path) =>
    Array.from({ length: 49 }, (_, step) => path.getPointAtLength(((step + 1) * path.getTotalLength()) / 50));
  return {
    frame: box(map),
    labels: [...map.querySelectorAll("text")].map(box),
    floor: [...map.querySelector(".floor").points].map(({ x, y }) => [x, y]),
    route: [...map.querySelectorAll(".routes path")].flatMap(along).map(({ x, y }) => [x, y]),
  };
})
"""


def map_page(docks):
    scripts = [shell.HERE / f"scripts/{name}.js" for name in ("map_geometry", "dock_map")]
    drawings = [dock_drawing(dock) for dock in docks]
    return shell.document(
        "Docks", "", drawings, [*scripts, DRAW], [shell.HERE / "explorer.css"], plotly=False
    )


def rectangle(x, y, width, height):
    return shapely.box(x, y, x + width, y + height)


def test_every_door_is_labelled_and_nothing_overlaps_at_laptop_and_tablet_width(open_page, tmp_path):
    docks = [read_terminal({"dock": keys}).dock for keys in DOCKS.values()]
    (tmp_path / "docks.html").write_text(map_page(docks), encoding="utf-8")
    page = open_page(tmp_path / "docks.html")
    for width in (1366, 768):
        page.set_viewport_size({"width": width, "height": 900})
        page.reload()
        page.evaluate("explored")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        for name, dock, drawn in zip(DOCKS, docks, page.evaluate(MEASURE), strict=True):
            # A text's box is a little taller than its letters.
            labels = shapely.buffer(list(itertools.starmap(rectangle, drawn["labels"])), -1.5)
            assert len(labels) == dock.doors, name
            assert shapely.STRtree(labels).query(labels, "intersects").shape[1] == dock.doors, name
            assert rectangle(*drawn["frame"]).contains(labels).all(), name
            assert shapely.Polygon(drawn["floor"]).contains(shapely.points(drawn["route"])).all(), name
            if name != "no width":
                scales = np.ptp(drawn["floor"], axis=0) / np.ptp(dock.outline, axis=0)
                assert np.isclose(*scales, rtol=1e-4), name
