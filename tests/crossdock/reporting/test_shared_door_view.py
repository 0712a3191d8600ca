"""Shared stack doors on the map and on the door sheet."""

import pandas as pd

import crossdock
from tests.crossdock.reporting.runs import cells


def test_a_shared_door_shows_its_destinations_and_their_sum(open_page):
    names = ["A", "B", "C", "Dallas/Fort Worth", "Hub"]
    shipments = pd.DataFrame({"trailer": "T1", "destination": names, "units": [1, 2, 3, 4, 50]})
    today = pd.DataFrame({"door": [1, 2, 3, 4], "role": ["strip", *["stack"] * 3]})
    today["destination"] = ["", "A/B", "C/Dallas/Fort Worth", "Hub"]
    run = crossdock.layout(shipments, 6, current=today, stack_doors=2, evaluations=40, jobs=1)
    plan = run.pick(1)
    door = plan["door"][plan["destination"] == "A"].item()
    page = open_page(run, "#plan=1")
    assert "A/B +2" in page.text_content(f"#view [data-door='{door}']")
    page.hover(f"#view [data-door='{door}']")
    assert page.inner_text("#tooltip").startswith(f"Door {door}: stack, A/B/C/Dallas/Fort Worth\n10 units")
    assert page.locator("#view .flows path").count() == 1
    assert len(cells(page, ".changes")) == run.front["moves"].iloc[0]
    page.emulate_media(media="print")
    assert [f"{door} *", "stack", "A / B / C / Dallas/Fort Worth"] in [
        row[:3] for row in cells(page, "#sheet .doors")
    ]
