"""Opening the offline pages in the browser, as files."""

from pathlib import Path

import pytest

from benchmarks.browser import load_page
from crossdock.reporting.page import report_html


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens a page, a run folder or a result. A console error or a request fails the test."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 900}), []
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on(
        "request",
        lambda request: request.url.startswith(("file:", "data:", "blob:")) or faults.append(request.url),
    )

    def open_page(source, fragment=""):
        if isinstance(source, str | Path):
            path = Path(source, "report.html") if Path(source).is_dir() else Path(source)
        else:
            path = tmp_path / f"report-{len(context.pages)}.html"
            path.write_text(report_html(source), encoding="utf-8")
        page = context.new_page()
        load_page(page, path, fragment)
        return page

    yield open_page
    context.close()
    assert faults == []
