"""Serving a site's folder to a browser."""

import errno
import os
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import uvicorn
from filelock import FileLock, Timeout

from crossdock.app.access import Access, is_loopback
from crossdock.app.application import application
from crossdock.commands.site.folder import SiteFolder
from crossdock.problems.errors import InputError

USUAL_PORT = 8350

_PORTS_TRIED = 20
_EVERY_ADDRESS = ("0.0.0.0", "::")


def serve(
    folder: str | os.PathLike[str] = ".",
    *,
    port: int | None = None,
    host: str = "127.0.0.1",
    browser: bool = True,
) -> None:
    """Run the web app on this folder until Ctrl-C. Port 0 takes any free one.

    On any address but loopback, every request needs a secret token: CROSSDOCK_TOKEN, or else a new one.
    """
    path = Path(folder)
    if path.exists() and not path.is_dir():
        raise InputError(f"{path} is a file. Give the site's folder.")
    access = Access.for_host(host, os.environ.get("CROSSDOCK_TOKEN") or None)
    path.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(path / ".serve.lock").acquire(timeout=1)
    except Timeout:
        raise InputError(
            f"crossdock is serving {path.resolve()} already. Use that window, or close it first."
        ) from None
    with lock, _listening(host, port) as listener:
        config = uvicorn.Config(
            application(SiteFolder(path), access),
            log_level="warning",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=3,
        )
        address = _address(access, listener.getsockname()[1])
        print(f"crossdock is serving {path.resolve()} at {address}", flush=True)
        if not is_loopback(host):
            print(
                "Whoever has this address can use the site. "
                "It is not encrypted: keep to a network that you trust.",
                file=sys.stderr,
            )
        print("Keep this window open while you work. Ctrl-C ends it.", file=sys.stderr, flush=True)
        if browser:
            # With a text browser, opening does not return until that is closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listening(host: str, port: int | None) -> socket.socket:
    """Without a port, the first free one from the usual one on."""
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port is {port}. Give a number up to 65535, or 0 for any free port.")
    if not host:
        raise InputError("--host is empty. Give an address of this machine, or leave it out.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    *earlier, last = range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED) if port is None else [port]
    for number in earlier:
        with suppress(OSError):
            return _prompt(socket.create_server((host, number), family=family))
    try:
        return _prompt(socket.create_server((host, last), family=family))
    except OSError as error:
        advice = "Give another --port." if error.errno == errno.EADDRINUSE else "Check --host and --port."
        raise InputError(f"Cannot listen on {host}, port {last}: {error.strerror}. {advice}") from None


def _prompt(listener: socket.socket) -> socket.socket:
    """Without this option, which connections inherit, a short answer waits some 40 ms for more to send."""
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(access: Access, port: int) -> str:
    host = socket.gethostname() if access.host in _EVERY_ADDRESS else access.host
    query = "" if access.token is None else f"?token={access.token}"
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{query}"
