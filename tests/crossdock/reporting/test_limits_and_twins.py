"""Near-twins, limits that no plan meets, shared links and a phone, on made fronts."""

import io

import pandas as pd

from tests.crossdock.reporting.runs import cells, downloaded, made_result

# Plans 1 to 6 differ by metres. Plan 7 is as near in travel, but waits much less.
FRONT = {
    "travel": [215_000.0, 215_003.0, 215_006.0, 215_009.0, 215_012.0, 215_015.0, 215_018.0, 260_000.0],
    "waiting": [600.5, 600.4, 600.3, 600.2, 600.1, 600.0, 400.0, 2.65],
}
TODAY = {"today": {"travel": 300_000.0, "waiting": 9_000.0}}


def listed(page):
    return [int(row[1]) for row in cells(page, "#plans")]


def test_near_twins_fold_and_a_link_opens_on_its_own_plan(open_page):
    page = open_page(made_result(FRONT, baselines=TODAY), "#plan=4")
    assert page.inner_text(".answer") == "Plan 4 has travel 215,009 m, waiting 600.2 trailer-min."
    assert page.inner_text("#plans [aria-selected=true] td:nth-child(2)") == "4"
    page.click("#plans .twins")
    # Plan 1 is on the shortlist, for the least travel.
    head = int(page.get_attribute("#plans tr:has(.twins)", "data-plan"))
    assert sorted(listed(page)) == sorted({1, head, 7, 8})
    assert len(pd.read_csv(io.BytesIO(downloaded(page, "#download-front")))) == 8
    page.focus("#plans tr:has(.twins)")
    page.keyboard.press("ArrowRight")
    assert sorted(listed(page)) == list(range(1, 9))

    page.get_by_role("button", name="Waiting").click()
    assert listed(page) == [8, 7, 6, 1]
    page.uncheck("#fold")
    assert listed(page) == [8, 7, 6, 5, 4, 3, 2, 1]

    page.click("#shortlist [data-plan='8']")
    assert page.inner_text(".answer").startswith("Plan 8 has")
    for part in ("#shortlist", "#differences"):
        assert "−99.9%" in page.inner_text(part) and "−100%" not in page.inner_text(part)


def test_a_plan_outside_the_limits_is_flagged_on_screen_and_on_paper(open_page):
    page = open_page(made_result(FRONT, baselines=TODAY), "#max.waiting=10")
    assert page.inner_text("#chosen-name").startswith("Plan 8") and not page.inner_text("#unmet")
    page.fill("[name='max.travel']", "215010")
    assert page.inner_text("#chosen-name") == "Plan 8 outside your limits"
    for sentence in (
        "No plan meets these limits.",
        "The least waiting within your other limits is 600.2 trailer-min.",
        "The least travel within your other limits is 260,000 m.",
    ):
        assert sentence in page.inner_text("#unmet") and sentence in page.inner_text("#reach")
    assert "travel is 260,000 m, against a limit of 215,010 m" in page.text_content("#sheet header")
    page.click("#clear")
    assert "recommended" in page.inner_text("#chosen-name")
    assert not page.inner_text("#unmet") and "limits" not in page.text_content("#sheet")


def test_on_a_phone_a_swipe_scrolls_a_tap_chooses_and_the_saving_is_in_sight(open_page):
    others = {name: [1234.5] * 8 for name in ("congestion", "labour", "moves", "saved_hours")}
    page = open_page(made_result(FRONT | others, list(FRONT), TODAY))
    device = page.context.new_cdp_session(page)
    device.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.set_viewport_size({"width": 375, "height": 700})
    saving = page.locator("#shortlist th", has_text="Labour saved").bounding_box()
    assert saving["x"] + saving["width"] < 375

    page.wait_for_function("explorer.plot.element._fullLayout.width < 375")
    page.locator("#front").scroll_into_view_if_needed()
    box = page.locator("#front").bounding_box()

    def touch(*points):
        for kind, (x, y) in zip(["touchStart", *["touchMove"] * len(points)], points, strict=False):
            finger = {"x": box["x"] + x, "y": box["y"] + y}
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
        device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    touch(page.evaluate("explorer.plot.pixel(explorer.plans.byKey.get('today'))"))
    page.wait_for_selector("#chosen-name:text-is('Today')")
    axis, scrolled = "explorer.plot.element.layout.yaxis.range", page.evaluate("scrollY")
    before = page.evaluate(axis)
    touch((150, 280), (155, 220), (160, 160), (165, 100))
    page.wait_for_function("before => scrollY > before", arg=scrolled)
    assert page.evaluate(axis) == before
