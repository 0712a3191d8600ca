"""Uses `crossdock serve` as it is installed for this Python: every script, the demo, and a search."""

import json
import re
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path


def fetched(port: int, path: str, body: dict[str, object] | None = None) -> bytes:
    connection = HTTPConnection("127.0.0.1", port, timeout=300)
    method, content = ("GET", None) if body is None else ("POST", json.dumps(body))
    connection.request(method, path, content, {"content-type": "application/json"})
    response = connection.getresponse()
    answer = response.read()
    if response.status != 200 or re.match(rb'\{\s*"refused"', answer):
        raise SystemExit(f"{path} answered {response.status}: {answer[:300]!r}")
    return answer


def use(port: int) -> None:
    # The list comes from the sources, so that a file that the wheel lacks is noticed.
    static = Path(__file__).parents[1] / "crossdock/app/static"
    own = [f"/app/assets/static/{path.relative_to(static).as_posix()}" for path in static.rglob("*.js")]
    linked = re.findall(r'"(/app/assets/[^"]+)"', fetched(port, "/").decode())
    for path in (*own, *linked, "/app/assets/report/plotly.js"):
        fetched(port, path)
    fetched(port, "/app/demo", {})
    name = json.loads(fetched(port, "/app/search/start", {"options": {"evaluations": 200}}))["name"]
    while (run := json.loads(fetched(port, f"/app/run?name={name}")))["state"] == "running":
        time.sleep(0.5)
    if run["state"] != "done":
        raise SystemExit(f"The app's search ended as {run['state']}: {run['failure']}")
    fetched(port, f"/app/run/page?name={name}")


if __name__ == "__main__":
    command = [Path(sys.executable).with_name("crossdock"), "serve", "served", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            use(int(re.findall(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[0]))
        finally:
            server.terminate()
