"""One real server on loopback for the whole session. Each test finds its folder empty."""

import shutil

import pytest
from playwright.sync_api import expect

from benchmarks.server import Server
from tests.crossdock.app.tab import Tab

# A job's first start on a machine compiles kernels.
PATIENCE_MS = 180_000


@pytest.fixture(scope="session")
def running_server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("served") / "site").start()
    yield server
    server.stop()


@pytest.fixture
def server(running_server):
    for path in running_server.folder.glob("[!.]*"):
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
    return running_server


@pytest.fixture
def tiny(server, cases):
    """The served folder, with the files of the smallest case as a user of the command line has them."""
    for name in ("shipments.csv", "terminal.toml", "current.csv"):
        shutil.copyfile(cases / "tiny" / name, server.folder / name)
    return server.folder


@pytest.fixture
def open_tab(browser, server):
    """Opens a screen in a new tab. A console error, or a request to anywhere else, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 900}), []
    context.set_default_timeout(PATIENCE_MS)
    expect.set_options(timeout=PATIENCE_MS)
    own = (server.address, "data:", "blob:")
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    yield lambda screen="": Tab(context.new_page(), server.address).open(screen)
    context.close()
    assert faults == []
