"""From an empty folder to a described site, in the browser."""

import json
import tomllib

import pandas as pd
from playwright.sync_api import expect

import crossdock

MARKUP = "<img src=x onerror=alert(1)>"
NOTHING_STICKS_OUT = "boxes => boxes.every(box => box.scrollWidth <= box.clientWidth)"
EXPORT = f"""Dock activity
Shift,Trailer #,Gate In,Whither,HU
PM,T1,2026-03-02 21:00,Reno,4
PM,T1,2026-03-02 21:00,{MARKUP},2
PM,T2,2026-03-02 21:30,Reno,3
AM,T9,2026-03-02 05:00,R101,many
""".encode()


def settings(folder):
    return tomllib.loads((folder / "terminal.toml").read_text("utf-8"))


def test_from_an_odd_export_to_a_painted_layout(open_tab, server, cli):
    tab = open_tab("search")
    page, folder = tab.page, server.folder
    tab.click("Go to Shipments")
    tab.choose_file("Choose a file", "notes.docx", b"x")
    tab.sees("not a kind of file that is read here", "#message")
    tab.choose_file("Choose a file", "export.csv", EXPORT)
    tab.sees("no column 'destination'", "#screen")
    page.locator("#column-destination").select_option("Whither")
    expect(page.locator(".fault", has_text="In row 6: HU 'many'").locator("tbody")).to_contain_text("R101")
    page.get_by_label("Choose rows by a column").select_option("Shift")
    page.get_by_role("checkbox", name="AM").click()
    tab.sees("2trailers a night9units a night2destinations", "#screen")

    tab.click("Next: the dock")
    tab.click("Save and go on")
    tab.sees("Give the number of doors", "#message")
    page.fill("[name='dock.doors']", "1")
    tab.sees("“Doors”", ".fault")
    page.fill("[name='dock.doors']", "6")
    expect(page.locator(".preview .door")).to_have_count(6)
    tab.click("Results")
    tab.click("Cancel")
    tab.click("Save and go on")

    tab.click("Paint it on the map")
    tab.sees("There is no strip door yet", "#screen")
    tab.door(1).drag_to(tab.door(3))
    tab.tool("Stack")
    tab.door(4).click()
    tab.door(6).click()
    shown = tab.figures()
    page.reload()
    assert tab.figures() == shown
    expect(tab.door(4)).to_have_accessible_name(f"Door 4: stack, {MARKUP}")
    tab.click("Save and go on")
    tab.sees("Rules and cut times", "#screen")
    assert page.locator("#screen img").count() == 0

    assert list(pd.read_csv(folder / "current.csv")["role"]) == [*["strip"] * 3, "stack", "closed", "stack"]
    files = [
        folder / "export.csv",
        "--terminal",
        folder / "terminal.toml",
        "--layout",
        folder / "current.csv",
    ]
    scores = json.loads(cli("evaluate", *files, "--json").out)
    assert shown == {name: scores[name] for name in shown} and shown["travel"] > 0


def test_a_door_chart_with_rules_and_cut_times(open_tab, tiny):
    (tiny / "current.csv").unlink()
    chart = "Door,Use,PM Load To,Cut\n1,LOAD,D001,23:30\n2,STRIP,,\n4,LOAD,D002/D003,01:00\n"
    tab = open_tab("today")
    page = tab.page
    tab.choose_file("Choose a file", "chart.csv", chart.replace("2,STRIP", "22,STRIP").encode())
    tab.sees("In row 3", ".fault")
    tab.choose_file("Use another chart", "chart.csv", chart.encode())
    tab.sees("chart.csv is there already", "dialog")
    tab.click("Replace")
    tab.sees("Is “PM Load To” the column for the destination?", "#screen")
    tab.click("Yes")
    expect(page.locator(".question")).to_have_count(0)
    assert "22,STRIP" in next((tiny / "earlier").glob("chart-*.csv")).read_text()

    tab.click("Next: rules")
    expect(page.get_by_label("D001", exact=True)).to_have_attribute("placeholder", "23:30")
    page.get_by_label("D002", exact=True).fill("late")
    page.keyboard.press("Tab")
    tab.sees("Write it like 23:30", "#message")
    page.get_by_label("D002", exact=True).fill("045")
    tab.door(1).click()
    tab.tool("Out of service")
    tab.door(5).drag_to(tab.door(8))
    tab.click("Save and go on")
    tab.sees("Drop a record with unloading times", "#screen")
    assert settings(tiny)["rules"] == {"closed": [5, 6, 7, 8], "pinned": {"D001": [1]}}
    assert settings(tiny)["schedule"] == {"cutoffs": {"D002": "00:45"}}

    tab.click("Rules")
    tab.tool("Strip only")
    tab.door(2).drag_to(tab.door(4))
    tab.click("Save and go on")
    tab.sees("A search cannot start until this is mended", "#screen")


def test_two_tabs_do_not_overwrite_each_other_unasked(open_tab, tiny):
    with (tiny / "terminal.toml").open("a") as file:
        file.write("# Measured by the day shift.\n")
    first, second = open_tab("dock"), open_tab("dock")
    for tab, width in ((first, "30"), (second, "40")):
        tab.page.fill("[name='dock.width']", width)
    first.page.fill("[name='handling.crew']", "2")
    first.click("Save and go on")
    first.sees("Today’s layout", "#screen")
    second.click("Save and go on")
    second.sees("terminal.toml was changed in another tab", "dialog")
    second.click("Cancel")
    assert settings(tiny)["dock"]["width"] == 30
    second.click("Save and go on")
    second.click("Save mine")
    second.sees("Today’s layout", "#screen")
    assert (settings(tiny)["dock"]["width"], settings(tiny)["handling"]["crew"]) == (40, 2)
    assert "# Measured by the day shift." in (tiny / "terminal.toml").read_text()


def test_the_demo_fits_a_tablet(open_tab, server):
    tab = open_tab()
    tab.page.set_viewport_size({"width": 768, "height": 1024})
    tab.click("Start from the demo")
    tab.sees("synthetic", "#site-name")
    for screen in ("dock", "today", "rules", "calibrate", "search", "results", "edit", "shipments"):
        tab.open(screen)
        expect(tab.page.locator("#next .primary, .empty .primary")).to_be_in_viewport()
        assert tab.page.locator("body, #screen, #steps").evaluate_all(NOTHING_STICKS_OUT)
    assert "already has" in server.post("/app/demo").json["refused"]
    assert not crossdock.check(server.folder / "shipments.csv", server.folder / "terminal.toml").faults
