"""The frame that every kind of plan shares, in a real browser."""

import io
import shlex

import numpy as np
import pandas as pd
import pytest

from crossdock.files.writing import csv_bytes
from crossdock.reporting.measures import figure
from crossdock.results.choosing import choose
from tests.crossdock.reporting.runs import ODD_NAMES, click_point, downloaded, made_result, wide_front


def chosen(page):
    return int(page.inner_text("#chosen-name").split()[1])


def listed(page):
    return [
        int(key)
        for key in page.eval_on_selector_all("#plans tbody tr", "rows => rows.map(row => row.dataset.plan)")
    ]


def test_2000_plans_are_filtered_ranked_and_downloaded_as_pick_would(open_page, cli):
    result = wide_front(2000)
    page, front = open_page(result.save("my run")), result.front
    assert chosen(page) == listed(page)[0] == choose(result)
    assert page.locator("#front .scatterlayer .point").count() == 2001
    titles = page.eval_on_selector_all("#front .modebar-btn", "all => all.map(one => one.dataset.title)")
    assert len(titles) == 4
    assert not [title for title in titles if "cloud" in title.lower() or "share" in title.lower()]

    opening = page.evaluate("explorer.plot.element.layout.yaxis.range")
    assert 700 < opening[1] < 0.6 * front["waiting"].max()
    page.click("#zoom-all")
    page.wait_for_function(
        "most => explorer.plot.element.layout.yaxis.range[1] > most", arg=front["waiting"].max()
    )

    page.fill("[name='max.moves']", "10")
    assert chosen(page) == choose(result, max={"moves": 10})
    page.check("[name='baseline.waiting']")
    page.fill("[name='weight.travel']", "3")
    page.fill("[name='weight.congestion']", "1")
    within = front[(front["moves"] <= 10) & (front["waiting"] <= 700)]
    assert page.inner_text("#count") == f"{len(within)} of 2,000 plans within the limits"
    table = pd.read_csv(io.BytesIO(downloaded(page, "#download-front")))
    pd.testing.assert_frame_equal(table.sort_values("id", ignore_index=True), within.reset_index(drop=True))

    for command in ("#command", "#command-by-choice"):
        words = shlex.split(page.inner_text(command))
        assert cli(*words[1:]).status == 0
        assert pd.read_csv(words[-1])["item"].item() == chosen(page)

    page.select_option("#axis-y", "moves")
    before = chosen(page), listed(page)
    again = open_page("my run", page.url[page.url.index("#") :])
    assert (chosen(again), listed(again)) == before
    assert again.is_checked("[name='baseline.waiting']")
    assert again.text_content("#front .ytitle") == "Moves (doors)"

    again.fill("[name='max.travel']", "1")
    assert "No plan is within these limits" in again.inner_text("#plans")
    again.click("#clear")
    assert (again.inner_text("#count"), chosen(again)) == ("2,000 plans", choose(result))


def test_the_table_works_by_keyboard(open_page):
    result = wide_front(20)
    page = open_page(result, "#plan=nonsense&x=nothing&max.travel=much&weight.waiting=-1")
    assert chosen(page) == choose(result)
    by_travel = result.front.sort_values("travel")["id"].tolist()
    page.get_by_role("button", name="Travel").focus()
    page.keyboard.press("Enter")
    assert listed(page) == by_travel[:8]
    page.keyboard.press("Enter")
    assert listed(page) == by_travel[::-1][:8]

    page.focus("#plans th:last-of-type button")
    page.keyboard.press("Tab")
    for key in ("Home", "PageDown", "ArrowDown", "c", "ArrowUp"):
        page.keyboard.press(key)
    assert chosen(page) == by_travel[::-1][8]
    assert page.inner_text("#compare-name") == f"Plan {chosen(page)} against plan {by_travel[::-1][9]}"
    page.keyboard.press("End")
    assert chosen(page) == listed(page)[-1] == by_travel[0]


def test_a_constant_objective_and_odd_cells(open_page):
    result = made_result({"travel": [1.0, 2.0, 4.0], "waiting": [0.0] * 3, "<i>%{x}": [3.0, 1.0, 0.5]})
    cells = [*ODD_NAMES, "'=x", 'a,"b"\nc', "-7", "", "007", "<!--<script>"]
    times = pd.Timestamp("2026-03-02 22:15") + pd.to_timedelta(np.arange(9), "min")
    rows = pd.DataFrame({"name": cells, "units": np.linspace(-1, 1, 9), "start": times})
    result.solutions = pd.concat([rows.assign(id=plan) for plan in (1, 2, 3)])
    result.front["algorithm"] = ODD_NAMES
    page = open_page(result)
    assert page.text_content("#front .ytitle") == "<i>%{x}"
    page.select_option("#axis-y", "waiting")
    click_point(page, 1)
    assert chosen(page) == 1
    assert page.locator("#view td:first-child").all_text_contents() == cells
    assert downloaded(page, "#download-plan") == csv_bytes(result.pick(1))
    assert ",'=1+1\n" in downloaded(page, "#download-front").decode()


@pytest.mark.parametrize("baselines", [{}, {"first come": {"cost": 9}}])
def test_a_front_of_one_plan(open_page, baselines):
    page = open_page(made_result({"cost": [7]}, baselines=baselines))
    assert page.inner_text(".answer") == "Plan 1 has cost 7."
    assert downloaded(page, "#download-plan") == b"item\n1\n"
    assert page.is_visible("#compare") == bool(baselines)
    numbers = [0.0, -0.0, 0.145, 1.005, 17.25, -17.75, 999.96, 5140.5, 12, 1e15]
    for digits in (0, 1, 3, 8):
        shown = page.evaluate(f"numbers => numbers.map((number) => figure(number, {digits}))", numbers)
        assert shown == [figure(number, digits) for number in numbers]
