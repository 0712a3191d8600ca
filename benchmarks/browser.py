"""The system's Chromium under Playwright, for the report's benchmark and tests."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Frame, Page, sync_playwright

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def chromium_path() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def launched() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=_OFFLINE)


def load_page(page: Page, path: Path, fragment: str = "") -> None:
    """Open one of our pages, and wait until its script has drawn it."""
    page.goto(path.resolve().as_uri() + fragment)
    # Only the explorer says when it is done. Other pages draw as soon as their data has loaded.
    page.evaluate("typeof explored === 'undefined' ? loadData().then(() => null) : explored")


def point_at(page: Page | Frame, plan: int | str) -> None:
    """Move the mouse to a plan's dot in the Pareto plot."""
    page.locator("#front").scroll_into_view_if_needed()
    left, top = page.evaluate("key => explorer.plot.pixel(explorer.plans.byKey.get(key))", str(plan))
    plot = page.locator("#front")
    corner = plot.bounding_box()
    assert corner is not None
    plot.page.mouse.move(corner["x"] + left, corner["y"] + top)
