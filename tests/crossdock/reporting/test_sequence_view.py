import pandas as pd
from pytest import approx

import crossdock
from crossdock.reporting.measures import figure
from tests.crossdock.reporting.runs import cells, printed

ODD = "<img src=x onerror=alert(1)>"


def test_timeline_routes_and_printed_lists_show_the_plan(open_page, cases):
    folder = cases / "night14"
    shipments = pd.read_csv(folder / "shipments.csv").replace("T001", ODD)
    result = crossdock.sequence(
        shipments, folder / "terminal.toml", layout=folder / "current.csv", workers=3, evaluations=50, jobs=1
    )
    plan, page = result.pick(), open_page(result)
    travel = result.front.set_index("id")["travel"][plan.attrs["id"]]
    assert f"{figure(travel)} m of driving" in page.inner_text(".answer")
    workers = cells(page, "#workers")
    assert [int(row[1]) for row in workers] == plan.groupby("worker").size().tolist()
    assert sum(float(row[3].replace(",", "")) for row in workers) == approx(travel)

    lane, own = page.locator('#view .lane[data-worker="2"]'), plan[plan["worker"] == 2]
    lane.click()
    assert "Worker 2, step" in page.inner_text("#tooltip")
    assert lane.locator(".trip").get_attribute("d").count("M") == len(own)
    assert page.input_value("#worker") == "2"
    loaded = page.locator("#routes .routes path:not([stroke-dasharray])")
    assert loaded.count() == len(own.groupby(["from_door", "to_door"]))
    assert page.locator("#comparison .work-timeline").count() == 2

    assert [row[3] for row in cells(page, "#trips")] == (own["to_door"] + " " + own["destination"]).tolist()
    assert printed(page, "#print-worker") == [f"Worker 2 · Plan {plan.attrs['id']}"]
    assert page.locator("#sheet .part").count() == 3
    sources = [row[2] for row in cells(page, "#sheet .work-list")]
    assert sources == (plan["from_door"] + " " + plan["trailer"]).tolist()
    assert any(ODD in text for text in sources)
