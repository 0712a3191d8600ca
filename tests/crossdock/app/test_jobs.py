"""Searches and other long work, each in a real process of its own."""

import json
import shlex
import shutil
import time
import tomllib

import pandas as pd
import pytest
from playwright.sync_api import expect

import crossdock

pytestmark = pytest.mark.slow


def repeated(cli, monkeypatch, folder, name, out):
    """Runs the command that the app shows for a job, with another --out."""
    monkeypatch.chdir(folder)
    *words, _ = shlex.split(json.loads((folder / name / "job.json").read_text())["command"])
    assert words[-1] == "--out"
    done = cli(*words[1:], out)
    assert done.status == 0, done.err


def test_a_search_outlasts_its_tab_and_its_server(open_tab, server, tiny):
    (tiny / "numpy.py").write_text("raise SystemExit('The site’s folder is on the import path.')", "utf-8")
    tab = open_tab("search")
    tab.page.get_by_text("For specialists").click()
    tab.page.fill("[name=strip_doors]", "many")
    tab.click("Start the search")
    tab.sees("“Strip doors”", "#message")
    tab.page.fill("[name=strip_doors]", "")
    tab.page.fill("[name=jobs]", "1")
    tab.page.select_option("[name=time]", "600")
    tab.click("Start the search")
    name = tab.run_name("layout")
    expect(tab.page.locator("#live-front .point").first).to_be_visible()
    tab.page.close()
    assert "running already" in server.post("/app/search/start", {"options": {}}).json["refused"]
    while not (tiny / name / "checkpoint.npz").exists():
        time.sleep(0.05)

    server.kill()
    (tiny / "shipments.csv").write_text("The search has its own copy.")
    server.start()
    tab = open_tab("results")
    tab.sees("Stopped early", "#screen")
    before = crossdock.load(tiny / name).run["evaluations"]
    tab.click("Layout search")
    tab.click("Resume the search")
    while ((server.get(f"/app/run?name={name}").json["progress"] or {}).get("evaluations") or 0) <= before:
        time.sleep(0.05)
    tab.click("Stop and keep the plans")
    expect(tab.framed.locator("#answer")).to_contain_text("interrupted")
    assert crossdock.load(tiny / name).run["evaluations"] > before


def test_choosing_pinning_and_searching_the_rest(open_tab, tiny, cli, monkeypatch):
    files = tiny / "shipments.csv", tiny / "terminal.toml"
    found = crossdock.layout(
        *files, current=tiny / "current.csv", evaluations=300, jobs=1, out=tiny / "runs/mine"
    )
    (tiny / "runs/study").mkdir()
    (tiny / "runs/study/campaign.json").write_text('{"format": 1, "name": "<b>methods"}')
    (tiny / "runs/study/report.html").write_text('<body><a href="fronts/tiny/report.html">explore</a></body>')
    shutil.copytree(tiny / "runs/mine", tiny / "runs/study/fronts/tiny")
    tab = open_tab("results")
    page = tab.page
    tab.click("Campaign: <b>methods")
    tab.framed.get_by_text("explore").click()
    tab.sees("Layout search", "h1")
    tab.click("Results")
    tab.click("Open the latest search")
    tab.framed.locator("#shortlist tr", has_text="Least travel").click()
    plan = found.front.sort_values("travel")["id"].iloc[0]
    tab.sees(f"Plan {plan} is chosen", "#next")
    page.reload()
    tab.sees(f"Plan {plan} is chosen", "#next")
    with page.expect_download() as download:
        tab.framed.locator("#download-plan").click()
    assert list(pd.read_csv(download.value.path())["role"]) == list(found.pick(plan)["role"])

    tab.framed.locator("[name='max.waiting']").fill("0.5")
    tab.framed.locator("[name='max.travel']").fill("1")
    tab.click("Search under these limits")
    expect(page.locator("[name='limit.travel']")).to_have_value("1")
    for name in ("travel", "waiting"):
        page.fill(f"[name='limit.{name}']", "")

    tab.open(f"edit?run=runs/mine&plan={plan}")
    assert tab.figures()["travel"] == pytest.approx(found.front["travel"].min())
    tab.click("Search the rest")
    tab.sees("Pin the doors that you like first", "#message")
    stack = found.pick(plan).query("role == 'stack' and door != '8'").iloc[0]
    tab.door(stack["door"]).drag_to(tab.door(8))
    tab.tool("Pin")
    tab.door(8).click()
    tab.click("Search the rest")
    page.get_by_text("For specialists").click()
    page.fill("[name=evaluations]", "300")
    page.fill("[name=jobs]", "1")
    tab.click("Start the search")
    name = tab.run_name("layout")
    tab.sees("is chosen", "#next")
    result = crossdock.load(tiny / name)
    assert set(result.solutions.query("door == '8'")["destination"]) == {stack["destination"]}
    assert "pinned" not in (tiny / "terminal.toml").read_text() and not (tiny / name / "given").exists()
    repeated(cli, monkeypatch, tiny, name, "again")
    pd.testing.assert_frame_equal(crossdock.load(tiny / "again").front, result.front)

    tab.open(f"run?name=runs/mine&choice=plan%3D{plan}")
    tab.click("Roll-out")
    name = tab.run_name("rollout")
    expect(tab.framed.locator("main")).to_contain_text("Stage 1")
    repeated(cli, monkeypatch, tiny, name, "again.csv")
    assert (tiny / "again.csv").read_text() == (tiny / name / "stages.csv").read_text()


def test_calibrating_and_staffing(open_tab, server, cli, monkeypatch):
    folder = server.folder
    crossdock.generate(doors=16, nights=10, record=True, out=folder)
    tab = open_tab("calibrate")
    tab.page.locator("#next .primary").click()
    name = tab.run_name("calibrate")
    expect(tab.framed.locator("main")).to_contain_text("the model differs from the record")
    tab.click("Use these times")
    tab.click("Use them")
    tab.sees("Search", "h1")
    fitted, adopted = (
        crossdock.read_terminal(path) for path in (folder / name / "fitted.toml", folder / "terminal.toml")
    )
    assert adopted.document == {**fitted.document, "calibration": {"fitted": sorted(fitted.fitted)}}

    tab.open("dock")
    tab.page.fill("[name='handling.unload_minutes']", "1")
    tab.click("Save and go on")
    tab.sees("Today’s layout", "h1")
    still_fitted = tomllib.loads((folder / "terminal.toml").read_text())["calibration"]["fitted"]
    assert fitted.fitted - set(still_fitted) == {"handling.unload_minutes"}

    tab.open("edit")
    tab.click("Staffing")
    name = tab.run_name("staffing")
    expect(tab.framed.locator("main")).to_contain_text("crew")
    repeated(cli, monkeypatch, folder, name, "again.html")
    assert (folder / "again.html").read_text("utf-8") == (folder / name / "report.html").read_text("utf-8")
