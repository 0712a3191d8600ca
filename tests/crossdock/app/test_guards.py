"""What the server refuses. Every request goes to a server that the test itself runs on loopback."""

import json
import socket
import threading
from functools import partial
from urllib.parse import quote

import pytest
import uvicorn

import crossdock
from benchmarks.server import request
from crossdock.app.access import Access
from crossdock.app.application import application
from crossdock.app.guard import LARGEST_BODY, LARGEST_UPLOAD
from crossdock.commands.site.folder import SiteFolder
from crossdock.commands.site.terminal_file import confined
from crossdock.commands.site.work import perform

TABLE = b"trailer,destination,units\nT1,A,1\n"


def listing(folder):
    return sorted(path.name for path in folder.glob("[!.]*"))


def test_only_the_machines_own_names_are_answered(server):
    for host in ("localhost", "127.0.0.1", "[::1]"):
        assert server.get("/app/site", host=f"{host}:{server.port}").status == 200
    strangers = (
        "rebound.example",
        "localhost.example",
        "127.0.0.1.example",
        "x@localhost",
        "localhost/x",
        "",
    )
    for host in (*strangers, "192.0.2.1", "localhost:port"):
        assert [server.get(path, host=host).status for path in ("/", "/app/site")] == [421, 421]


def test_another_page_can_only_link_to_the_app(server):
    own = server.address.rstrip("/")
    for origin in ("http://other.example", "null", "http://127.0.0.1:1", f"{own}.example"):
        assert server.post("/app/tables/upload?name=a.csv", TABLE, origin=origin).status == 403
        assert server.get("/app/site", origin=origin).status == 403
    for site in ("cross-site", "same-site"):
        assert server.get("/app/site", **{"sec-fetch-site": site}).status == 403
        assert server.get("/", **{"sec-fetch-site": site}).status == 200
    assert listing(server.folder) == []
    assert server.post("/app/tables/upload?name=a.csv", TABLE, origin=own).json == {"name": "a.csv"}
    assert "frame-ancestors 'none'" in server.get("/").headers["content-security-policy"]


def test_off_loopback_there_is_always_a_token():
    assert [Access.for_host(host).token for host in ("127.0.0.1", "localhost", "::1")] == [None] * 3
    tokens = {Access.for_host(host).token for host in ("0.0.0.0", "::", "192.0.2.1", "dock.example")}
    assert len(tokens) == 4 and all(len(token) >= 32 for token in tokens)
    shared = Access.for_host("0.0.0.0")
    assert shared.knows_host("192.0.2.1:8350") and shared.knows_host(socket.gethostname())
    assert not shared.knows_host("rebound.example:8350")
    with pytest.raises(crossdock.InputError, match="16 or more"):
        Access.for_host("0.0.0.0", "short")


@pytest.fixture
def with_token(tmp_path):
    """The app with the access that it has off loopback, but listening on loopback all the same."""
    access = Access.for_host("0.0.0.0")
    server = uvicorn.Server(uvicorn.Config(application(SiteFolder(tmp_path), access), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        yield partial(request, listener.getsockname()[1]), access.token
        server.should_exit = True
        thread.join()


def test_the_token_is_needed_for_everything(with_token):
    send, token = with_token
    for path in (
        "/",
        "/?token=wrong",
        "/?token=%C3%A9",
        f"/app/site?token={token}",
        "/app/assets/static/main.js",
    ):
        assert send("GET", path).status == 401
    assert send("POST", "/app/demo", headers={"authorization": "Bearer wrong"}).status == 401
    assert send("GET", "/app/site", headers={"authorization": f"Bearer {token}"}).status == 200
    welcome = send("GET", f"/?token={token}")
    assert (welcome.status, welcome.headers["location"]) == (303, "/")
    assert "HttpOnly" in welcome.headers["set-cookie"]
    cookie = {"cookie": welcome.headers["set-cookie"].split(";")[0]}
    assert send("GET", "/app/site", headers=cookie).status == 200
    assert send("POST", "/app/demo", headers={**cookie, "origin": "http://other.example"}).status == 403


def test_uploads_have_limits(server):
    too_long = {"content-length": str(LARGEST_UPLOAD + 1)}
    assert server.post("/app/tables/upload?name=a.csv", **too_long).status == 413
    assert server.post("/app/terminal/replace", **{"content-length": str(LARGEST_BODY + 1)}).status == 413
    without_a_length = iter([b"#" * LARGEST_BODY, b"#"])
    assert server.post("/app/terminal/replace", without_a_length).status == 413
    assert listing(server.folder) == []


def test_an_uploads_name_stays_inside_the_folder_and_is_no_code(server):
    names = {
        "../../up.csv": "up.csv",
        "C:\\Users\\me\\Dock Export.XLSX": "Dock Export.xlsx",
        "NUL.csv": "_NUL.csv",
        "--out=x:y.csv": "out_x_y.csv",
        ".hidden.csv": "hidden.csv",
        "Łódź.csv": "Łódź.csv",
    }
    for given, stored in names.items():
        assert server.post(f"/app/tables/upload?name={quote(given)}", TABLE).json == {"name": stored}
    for given in (
        "numpy.py",
        "a.csv.pyc",
        "a.pth",
        "site.json",
        "campaign.toml",
        "report.html",
        "..",
        "...csv",
    ):
        assert "refused" in server.post(f"/app/tables/upload?name={quote(given)}", TABLE).json
    assert listing(server.folder) == sorted(names.values())
    assert listing(server.folder.parent) == ["site"]


@pytest.fixture
def outside(tmp_path):
    """A run and a table beside the site, which no request may reach."""
    (tmp_path / "run.json").write_text("{}")
    (tmp_path / "report.html").write_text("private")
    (tmp_path / "private.csv").write_text("private,x,y\n1,0,0\n")
    return tmp_path


def test_no_name_in_a_request_leads_outside(server, tiny, outside):
    (tiny / "linked").symlink_to(outside)
    for folder in (str(outside), f"../../{outside.name}", f"..\\..\\{outside.name}", "linked", "C:"):
        table = f"{folder}/private.csv"
        replies = [
            server.get(f"/app/download?name={quote(table)}"),
            server.get(f"/app/layout?file={quote(table)}"),
            server.get(f"/app/run/page?name={quote(folder)}"),
            server.post("/app/tables/use", {"role": "shipments", "name": table}),
            server.post("/app/plans/remove", {"name": table}),
            server.post("/app/run/remove", {"name": folder}),
            server.post("/app/run/resume", {"name": folder}),
        ]
        assert all("refused" in reply.json for reply in replies)
    assert server.get("/app/runs").json == {"runs": []}
    assert server.get("/app/assets/static/../guard.py").status == 404
    assert listing(outside) == ["private.csv", "report.html", "run.json"]


@pytest.mark.parametrize("keys", [["dock", "positions"], ["dock", "distances"], ["reading", "trailers"]])
def test_a_terminal_file_names_no_table_outside(server, tiny, outside, keys):
    before, version = (
        (tiny / "terminal.toml").read_text(),
        server.get("/app/site").json["versions"]["terminal"],
    )
    (tiny / "linked.csv").symlink_to(outside / "private.csv")
    for path in (
        str(outside / "private.csv"),
        f"../../{outside.name}/private.csv",
        "linked.csv",
        "..\\x.csv",
    ):
        text = f"dock.doors = 8\n{'.'.join(keys)} = '{path}'\n"
        changes = {"changes": [[keys, path]], "version": version}
        replies = [
            server.post(f"/app/terminal/replace?version={version}", text.encode()),
            server.post("/app/terminal/preview", changes),
            server.post("/app/terminal/change", changes),
        ]
        assert all("outside the site's folder" in reply.json["refused"] for reply in replies)
    assert (tiny / "terminal.toml").read_text() == before
    (tiny / "terminal.toml").write_text(text)
    assert "outside the site's folder" in server.get("/app/layout").json["refused"]


def test_spaces_do_not_hide_a_table_outside(tmp_path):
    for path in (" ../private.csv", f" {tmp_path.parent / 'private.csv'}", "\u00a0../private.csv "):
        with pytest.raises(crossdock.InputError, match="outside the site's folder"):
            confined(SiteFolder(tmp_path), f"reading.trailers = '{path}'")


def test_a_link_to_itself_is_refused(tmp_path):
    (tmp_path / "loop.csv").symlink_to("loop.csv")
    with pytest.raises(crossdock.InputError, match=r"loop\.csv"):
        SiteFolder(tmp_path).read("loop.csv")


def test_nothing_sent_to_the_app_names_code(server, tiny):
    for option in ({"algorithm": "os:system"}, {"cluster": "x"}, {"out": "elsewhere"}, {"test": "x.csv"}):
        assert "not permitted" in server.post("/app/search/start", {"options": option}).json["refused"]
    campaign = b'[[algorithms]]\nname = "os:system"\n'
    assert "Unknown table" in server.post("/app/terminal/replace", campaign).json["refused"]
    assert not (tiny / "runs").exists()
    (tiny / "job.json").write_text(json.dumps({"kind": "layout", "options": {"algorithm": "os:system"}}))
    with pytest.raises(crossdock.InputError, match="sets 'algorithm'"):
        perform(tiny, threading.Event())


def test_serve_says_why_it_cannot_start(server, cli, tmp_path):
    (tmp_path / "file").write_text("")
    for words, advice in [
        ([server.folder], "already"),
        (["new", "--port", server.port], "another --port"),
        (["new", "--port", 70_000], "up to 65535"),
        (["file"], "is a file"),
    ]:
        done = cli("serve", *words, "--no-browser")
        assert done.status == 2 and advice in done.err
