"""One real browser, for the offline pages and the app."""

import os

import pytest

from benchmarks.browser import chromium_path, launched


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        reason = "no chromium on PATH, so the pages were not tested in a browser"
        (pytest.fail if os.environ.get("CROSSDOCK_NEEDS_BROWSER") else pytest.skip)(reason)
    with launched() as chromium:
        yield chromium
