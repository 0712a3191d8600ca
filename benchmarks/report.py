"""The report of a large run: its size, the time to write it, and the time a click takes.

Method: search `cases/hub` (120 doors, 20 nights, 60 more held out) for `--time` seconds, or take
the run folder `--run`. Write its report. Open that in Chromium at 1366 x 900 and click plans in the
Pareto plot with the mouse, spread evenly over those in view. A click lasts from the release of the
button until the next frame, which shows the plan's figures and map, has been painted. The table and
the comparison lower down, and the sheet for printing, follow a frame later.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Frame, Page

from benchmarks.browser import launched, load_page, point_at
from benchmarks.data import data_folder
from crossdock.commands.layout import layout
from crossdock.commands.report import report
from crossdock.results.result import Result, load

_STOPWATCH = """
() => addEventListener("mouseup", ({ timeStamp }) => {
  window.painted = new Promise((done) => afterPainting(() => done(performance.now() - timeStamp)));
}, true)
"""
_IN_VIEW = "explorer.plans.front.filter((plan) => explorer.plot.inView(plan)).map((plan) => plan.key)"


def hub_run(seconds: float) -> Result:
    hub = data_folder("cases", "hub")
    files = {"current": hub / "current.csv", "test": hub / "later.csv"}
    return layout(hub / "shipments.csv", hub / "terminal.toml", **files, time=seconds)


def click_times(page: Page | Frame, clicks: int) -> list[float]:
    """In milliseconds, of the clicks that chose another plan."""
    plans, times = page.evaluate(_IN_VIEW), []
    mouse = page.locator("#front").page.mouse
    page.evaluate(_STOPWATCH)
    for plan in plans[:: max(1, len(plans) // clicks)][:clicks]:
        before = page.inner_text("#chosen-name")
        point_at(page, plan)
        page.wait_for_timeout(350)  # Any sooner, and Plotly takes it for a double click.
        mouse.down()
        mouse.up()
        spent = page.evaluate("painted")
        if page.inner_text("#chosen-name") != before:
            times.append(spent)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=float, default=30, help="seconds to search (default: 30)")
    parser.add_argument("--run", help="a run folder to use in place of the search")
    parser.add_argument("--clicks", type=int, default=20)
    args = parser.parse_args()
    result = load(args.run) if args.run else hub_run(args.time)
    with tempfile.TemporaryDirectory() as folder, launched() as browser:
        started = time.perf_counter()
        path = report(result, out=Path(folder, "report.html"))
        writing, size = time.perf_counter() - started, path.stat().st_size
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        load_page(page, path)
        opening = page.evaluate("performance.now()") / 1000
        clicks = click_times(page, args.clicks)
    print("| Figure | Measured | Target |\n|---|---|---|")
    print(f"| Plans | {len(result.front):,} | |")
    print(f"| Page size | {size / 1e6:.2f} MB | under 10 MB |")
    print(f"| Writing the page | {writing:.1f} s | |")
    print(f"| Opening the page | {opening:.1f} s | |")
    print(f"| Click, median of {len(clicks)} | {statistics.median(clicks):.0f} ms | within 200 ms |")
    print(f"| Click, slowest | {max(clicks):.0f} ms | within 200 ms |")


if __name__ == "__main__":
    main()
