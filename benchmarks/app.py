"""How quickly the web app answers on the hub: an edit, a click in the explorer, and pages during a search.

Method: serve a copy of `cases/hub` (120 doors, 20 nights) on loopback, and use it in Chromium at 1366 x 900.
Start a search of `--time` seconds on every core, and watch its front in one tab. Meanwhile ask in turn for
each thing that the screens load, timing each until its last byte. Then click plans in the search's explorer,
as benchmarks/report.py does. Last, open the recommended plan in the editor and drag doors onto others. An
edit lasts from the release of the button until the frame with the new figures and map has been painted.
Every file has been read once before the timing, as it has when a user gets this far.
"""

import argparse
import itertools
import random
import shutil
import statistics
import tempfile
import time
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import Page

from benchmarks.browser import launched
from benchmarks.data import data_folder
from benchmarks.markdown import print_table
from benchmarks.report import click_times
from benchmarks.server import Server

_PAGES = (
    *("/", "/app/assets/static/main.js", "/app/site", "/app/shipments", "/app/layout", "/app/chart"),
    *("/app/terminal/rules", "/app/runs", "/app/plans"),
)
_STOPWATCH = """
() => addEventListener("pointerup", ({ timeStamp }) => {
  window.rescored = new Promise((done) => {
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)));
    });
    observer.observe(document.querySelector(".figures"), { childList: true });
  });
}, true)
"""


def page_times(server: Server, page: Page, seconds: float) -> list[float]:
    """In milliseconds, while a search runs. `page` follows it, and ends on its explorer."""
    for path in _PAGES:
        server.get(path)
    name = server.post("/app/search/start", {"options": {"time": seconds}}).json["name"]
    run, times = f"/app/run?name={quote(name)}", []
    page.goto(f"{server.address}#/run?name={quote(name)}")
    page.wait_for_selector("#live-front .point")
    for path in itertools.cycle((*_PAGES, run)):
        started = time.perf_counter()
        reply = server.get(path)
        times.append(1000 * (time.perf_counter() - started))
        if reply.status != 200 or b'"refused"' in reply.body:
            raise SystemExit(f"{path} failed: {reply.body[:200]!r}")
        if path == run and reply.json["state"] != "running":
            break
        page.wait_for_timeout(50)
    page.get_by_role("link", name="Edit or keep this plan").wait_for()
    return times


def edit_times(page: Page, edits: int) -> list[float]:
    """In milliseconds, of swaps between a strip door and a stack door."""
    page.get_by_role("link", name="Edit or keep this plan").click()
    page.wait_for_selector("[data-figure=travel][data-value]")
    page.evaluate(_STOPWATCH)
    draw, times = random.Random(0), []
    for _ in range(edits):
        strip, stack = (draw.choice(page.locator(f".map .door.{role}").all()) for role in ("strip", "stack"))
        strip.drag_to(stack)
        times.append(page.evaluate("rescored"))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time", type=float, default=30, help="seconds to search (default: 30)")
    parser.add_argument("--repeats", type=int, default=20, help="clicks, and edits (default: 20)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, launched() as browser:
        for name in ("shipments.csv", "terminal.toml", "current.csv"):
            shutil.copyfile(data_folder("cases", "hub") / name, Path(folder, name))
        server = Server(Path(folder)).start()
        try:
            page = browser.new_page(viewport={"width": 1366, "height": 900})
            page.set_default_timeout(600_000)  # The first search on a machine compiles its kernels.
            pages = page_times(server, page, args.time)
            clicks = click_times(page.frames[1], args.repeats)
            edits = edit_times(page, args.repeats)
        finally:
            server.stop()
    measured = [("An edit, rescored", edits, 150), ("A click in the explorer", clicks, 100)]
    measured.append(("A page during a search", pages, 200))
    print_table(
        ["What", "Times", "Median", "Slowest", "Target"],
        [
            [what, len(times), f"{statistics.median(times):.0f} ms", f"{max(times):.0f} ms", f"{target} ms"]
            for what, times, target in measured
        ],
    )


if __name__ == "__main__":
    main()
