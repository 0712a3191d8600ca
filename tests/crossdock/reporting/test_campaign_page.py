import pytest

import crossdock
from tests.crossdock.campaigns.studies import TINY, tiny_campaign

HOSTILE = "</script><b>x"


def test_the_page_draws_each_case_and_leads_to_its_explorer(open_page, tmp_path):
    files = {"shipments": str(TINY / "shipments.csv"), "terminal": str(TINY / "terminal.toml")}
    tables = tiny_campaign(
        instances={"tiny": files, HOSTILE: {**files, "objectives": "travel"}},
        algorithms={HOSTILE: {"algorithm": "nsga2", "population": [10, 20]}},
    )
    outcome = crossdock.campaign(tables, out=tmp_path / "study", jobs=1)
    page = open_page(outcome.folder)
    assert page.locator(".js-plotly-plot").count() == 4  # effects, quality, convergence, attainment
    shown = float(page.locator("#tests tbody td").nth(2).inner_text())
    assert max(shown, 1 - shown) == pytest.approx(outcome.comparisons["a12"][0], abs=0.006)
    assert f"{HOSTILE} population=10" in page.locator("#case .legendtext").all_text_contents()
    page.locator("#case select").first.select_option(label=HOSTILE)
    assert page.locator("#case .js-plotly-plot").count() == 2  # One objective has no surface.
    assert page.locator("main b").count() == 0
    explorer = open_page(outcome.folder / page.locator("#cases a").first.get_attribute("href"))
    assert explorer.locator("#plans tbody tr").count() > 0
    assert HOSTILE in explorer.locator("#plans").inner_text()
    assert "Every run had a budget of 40 evaluations." in page.inner_text("main")
    assert "what-if" not in explorer.inner_text("main")


def test_the_pages_own_up_to_unequal_budgets_unsolved_cases_and_what_ifs(tmp_path):
    files = {"shipments": str(TINY / "shipments.csv"), "terminal": str(TINY / "terminal.toml")}
    cramped = tmp_path / "cramped.toml"
    cramped.write_text("[dock]\ndoors = 2\n")
    algorithms = {"short": {"algorithm": "nsga2", "population": 10}}
    tables = tiny_campaign(
        seeds=1,
        instances={"tiny": files, "cramped": {**files, "terminal": str(cramped)}},
        algorithms={**algorithms, "long": {**algorithms["short"], "evaluations": 80}},
        what_if={"volume": [1.2], "policy": ["fcfs"]},
    )
    outcome = crossdock.campaign(tables, out=tmp_path / "study", jobs=1)
    page = (outcome.folder / "report.html").read_text("utf-8")
    solved, unsolved = outcome.results["case"].unique()
    assert "The variants had unequal budgets" in page
    assert "<td>40 evaluations</td><td>short</td>" in page and "<td>80 evaluations</td><td>long</td>" in page
    assert f"No run solved 1 of 2 cases: {unsolved}." in page and f"<tr><td>{unsolved}</td>" in page
    front = (outcome.merged(solved).folder / "report.html").read_text("utf-8")
    assert "<title>Door layouts (what-if)</title>" in front
    assert "not for the site as it was. What if: every shipment is 1.2 times its size." in front
    assert "times its size. What if: the policy is fcfs.</p>" in front
