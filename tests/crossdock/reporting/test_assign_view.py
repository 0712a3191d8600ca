"""The report of a static assignment, with a dock and without."""

import re
import shutil
import subprocess

import pandas as pd
import pytest

from crossdock.files.terminal.reader import read_terminal, terminal_bytes
from tests.crossdock.reporting.runs import cells, made_result


def assignments(columns, *plans, **tables):
    result = made_result(columns, **tables)
    result.run["kind"] = "assign"
    result.solutions = pd.concat([pd.DataFrame({"id": at, **plan}) for at, plan in enumerate(plans, 1)])
    return result


def test_the_map_shows_how_a_destination_is_split(open_page):
    plan = {
        "door": ["1", "2", "3", "4"],
        "role": ["strip", "stack", "stack", "strip"],
        "destination": ["", "Chicago", "Chicago", ""],
        "trailer": ["T1", "", "", "T2"],
    }
    loads = [["T1", "1", "Chicago", "2", 8], ["T1", "1", "Chicago", "3", 2], ["T2", "4", "Chicago", "3", 4]]
    flows = pd.DataFrame(loads, columns=["trailer", "from_door", "destination", "to_door", "units"])
    congestion = pd.DataFrame({"id": [1], "door": ["3"], "congestion": [1.5]})
    result = assignments({"travel": [400.0]}, plan, flows=flows.assign(id=1), congestion=congestion)
    result.inputs["terminal.toml"] = terminal_bytes(read_terminal(4))
    result.run |= {"lower_bound": 380, "proven": False}
    page = open_page(result)
    assert page.inner_text(".detail") == "No plan can get below 380."
    page.hover("#view [data-door='3']")
    assert page.inner_text("#tooltip") == "Door 3: stack, Chicago\n6 units\nCongestion: 1.50 worker-min"
    assert page.locator("#view .flows path").count() == 3
    doors = [["1", "strip", "T1"], ["2", "stack", "Chicago"], ["3", "stack", "Chicago"], ["4", "strip", "T2"]]
    assert cells(page, "#view") == doors + [list(map(str, load)) for load in loads]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext to read the printed pages")
def test_every_printed_page_names_its_plan_and_keeps_doors_whole(open_page):
    doors = [f"A{number}" for number in range(1, 81)]
    trailers = [f"TRAILER_WITH_A_VERY_LONG_NAME_FROM_THE_YARD_SYSTEM_{number}" for number in range(80)]
    result = assignments(
        {"travel": [400.0]}, {"door": doors, "role": "strip", "destination": "", "trailer": trailers}
    )
    tables = {"dock": {"name": "Stockton <b>", "labels": ["A1-A80"]}, "rules": {"strip_only": ["A1-A9"]}}
    result.inputs["terminal.toml"] = terminal_bytes(read_terminal(tables))
    result.run["began"] = "2026-03-02T10:00:00+00:00"
    paper = open_page(result).pdf()
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=paper, capture_output=True, check=True)
    pages = text.stdout.decode().split("\f")[:-1]
    assert len(pages) > 1 and "House rules. Strip only: doors A1 to A9." in pages[0]
    for page in pages:
        assert "Door sheet · Plan 1" in page and "Stockton <b> · Planned on 2026-03-02" in page
    assert sorted(re.findall(r"\b(A\d+) +strip", "".join(pages))) == sorted(doors)


def test_benchmark_plans_are_compared_item_by_item(open_page):
    first, second = ({"item": [1, 2, 3], "location": places} for places in ([2, 3, 1], [2, 1, 3]))
    page = open_page(assignments({"cost1": [5, 6], "cost2": [9, 8]}, first, second), "#plan=2&against=1")
    assert page.locator("#view .pairs span").all_inner_texts() == ["1 → 2", "2 → 1", "3 → 3"]
    assert cells(page, "#comparison") == [["item 2", "3", "1"], ["item 3", "1", "3"]]


def test_shared_doors_list_their_items(open_page):
    plan = {"side": ["origin"] * 3 + ["destination"] * 2, "item": [1, 2, 3, 1, 2], "door": [2, 1, 2, 1, 1]}
    page = open_page(assignments({"cost": [5]}, plan))
    assert cells(page, "#view") == [["Strip door 1", "2"], ["Strip door 2", "1, 3"], ["Stack door 1", "1, 2"]]
