"""Editing a plan by hand."""

import shutil

import pandas as pd
import pytest
from playwright.sync_api import expect

import crossdock


def evaluated(folder, plan, **options):
    files = folder / "shipments.csv", folder / "terminal.toml"
    return crossdock.evaluate(*files, layout=plan, current=folder / "current.csv", **options)


def test_swapping_undoing_and_keeping(open_tab, tiny):
    with (tiny / "terminal.toml").open("a") as file:
        file.write("[rules]\nclosed = [8]\n")
    tab, other = open_tab("edit"), open_tab("today")
    page, today = tab.page, tab.figures()

    tab.door(1).drag_to(tab.door(8))
    tab.sees("Broken rule: closed", ".problems")
    assert tab.figures()["moves"] == 2
    page.keyboard.press("Control+z")
    assert tab.figures() == today
    expect(page.locator(".problems")).to_be_empty()

    tab.door(1).focus()
    for key in ("Enter", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    edited = tab.figures()
    expect(tab.door(2)).to_have_accessible_name("Door 2: stack, D001")
    expect(tab.door(2)).to_be_focused()
    tab.sees(f"{abs(edited['travel'] - today['travel']):,.0f} by editing", ".figures")

    tab.click("Keep as a plan")
    page.get_by_label("Name").fill("../D001 moved")
    tab.click("Keep")
    tab.sees("Kept as plans/_D001 moved.csv", "#message")
    scores = evaluated(tiny, tiny / "plans/_D001 moved.csv")
    assert edited == {name: scores[name] for name in edited} and edited != today

    tab.click("Make it today’s")
    page.locator("dialog .primary").click()
    tab.sees("Today’s layout", "h1")
    assert pd.read_csv(tiny / "current.csv")["destination"][1] == "D001"
    assert pd.read_csv(next((tiny / "earlier").glob("current-*")))["destination"][0] == "D001"

    other.door(4).click()
    other.door(5).click()
    other.click("Save and go on")
    other.sees("current.csv was changed in another tab", "dialog")

    tab.click("Results")
    tab.click("Remove")
    page.locator("dialog .primary").click()
    tab.sees("No search yet", "#screen")
    expect(page.get_by_text("Kept plans", exact=True)).to_have_count(0)
    assert len(list((tiny / "earlier").glob("_D001 moved-*.csv"))) == 1


@pytest.mark.parametrize("policy", ["best-door", "any-door"])
def test_edits_of_shared_doors_score_as_evaluate_does(server, cases, policy):
    names = {"shipments.csv": "shipments.csv", "crewed.toml": "terminal.toml", "pooled.csv": "current.csv"}
    for source, name in names.items():
        shutil.copyfile(cases / "night60" / source, server.folder / name)
    doors = server.get("/app/layout").json["doors"]
    shared = next(door for door, use in enumerate(doors) if len(use["loads"]) > 1)
    strip = next(door for door, use in enumerate(doors) if use["role"] == "strip")
    swapped, split = list(doors), list(doors)
    swapped[shared], swapped[strip] = doors[strip], doors[shared]
    first, *rest = doors[shared]["loads"]
    split[shared], split[strip] = ({"role": "stack", "loads": loads} for loads in (rest, [first]))
    for title, uses in {"today": doors, "swapped": swapped, "split": split}.items():
        figures = server.post("/app/layout/score", {"doors": uses, "policy": policy}).json["figures"]
        kept = server.post("/app/plans/keep", {"doors": uses, "title": title, "version": None}).json["name"]
        scores = evaluated(server.folder, server.folder / kept, policy=policy)
        assert figures == {name: scores[name] for name in figures}
        assert figures["moves"] == (0 if title == "today" else 2)
