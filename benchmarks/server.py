"""A real `crossdock serve` on loopback, for the app's benchmark and tests."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Mapping
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


def request(
    port: int, method: str, path: str, body: Any = None, headers: Mapping[str, str] | None = None
) -> Reply:
    """A dict is sent as JSON. Unlike urllib, this follows no redirect and uses no proxy."""
    if isinstance(body, dict):
        body, headers = json.dumps(body), {"content-type": "application/json", **(headers or {})}
    connection = HTTPConnection("127.0.0.1", port, timeout=300)
    try:
        connection.request(method, path, body, dict(headers or {}))
        response = connection.getresponse()
        return Reply(
            response.status, {name.lower(): text for name, text in response.getheaders()}, response.read()
        )
    finally:
        connection.close()


class Server:
    """It takes a free port, and keeps that one when it is started again."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.port = folder, 0

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/"

    def start(self) -> "Server":
        words = ["serve", str(self.folder), "--port", str(self.port), "--no-browser"]
        environment = {**os.environ, "CROSSDOCK_TOKEN": ""}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "crossdock", *words],
            cwd=Path(__file__).parents[1],
            env=environment,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert self.process.stdout is not None
        with self.process.stdout as printed:
            found = re.search(r"http://127\.0\.0\.1:(\d+)/$", printed.readline())
        if found is None:
            raise RuntimeError("The server did not start.")
        self.port = int(found[1])
        return self

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()

    def get(self, path: str, **headers: str) -> Reply:
        return request(self.port, "GET", path, headers=headers)

    def post(self, path: str, body: Any = None, **headers: str) -> Reply:
        return request(self.port, "POST", path, body, headers)
