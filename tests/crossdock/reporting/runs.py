"""Results for the tests of choosing and reporting."""

import numpy as np
import pandas as pd

from benchmarks.browser import point_at
from crossdock.results.result import Result

ODD_NAMES = ["</script><b>x", "=1+1", "Zürich & Co"]


def made_result(columns, objectives=None, baselines=None, **tables):
    """A front with the given figures. Plan `n` is one row that holds `n`."""
    front = pd.DataFrame(columns)
    front.insert(0, "id", np.arange(1, len(front) + 1))
    run = {
        "format": 1,
        "kind": "made",
        "objectives": objectives or list(columns),
        "baselines": baselines or {},
        "inputs": {},
    }
    return Result(run, front, pd.DataFrame({"id": front["id"], "item": front["id"]}), tables)


def wide_front(count, seed=0):
    """Points on an eighth of a sphere, none of which dominates another."""
    rng = np.random.default_rng(seed)
    points = np.abs(rng.normal(size=(count, 3)))
    points = 1 - points / np.linalg.norm(points, axis=1, keepdims=True)
    columns = {
        "travel": 180_000 + 90_000 * points[:, 0],
        "waiting": 5_000 * points[:, 1],
        "congestion": 600 + 300 * points[:, 2],
        "moves": rng.integers(1, 100, count),
    }
    today = {"travel": 310_000.0, "waiting": 700.0, "congestion": 800.0}
    return made_result(columns, ["travel", "waiting", "congestion"], {"today": today})


def oddly_named(table):
    """The tiny case's table, with names that a page or a spreadsheet could take for code."""
    names = sorted(table["destination"].dropna().unique())
    return table.assign(destination=table["destination"].map(dict(zip(names, ODD_NAMES, strict=True))))


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path().read_bytes()


def printed(page, button):
    """The titles of the sheets that a button prints."""
    titles = "[...document.querySelectorAll('#sheet h1')].map((title) => title.textContent)"
    page.evaluate(f"() => void (window.print = () => (window.titles = {titles}))")
    page.click(button)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    return page.evaluate("titles")


def click_point(page, plan):
    point_at(page, plan)
    page.wait_for_selector("#tooltip")
    page.mouse.down()
    page.mouse.up()


def cells(page, selector):
    return page.eval_on_selector_all(
        f"{selector} tbody tr", "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )
