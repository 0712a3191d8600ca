"""The report of a layout run, from the search to the downloaded plan."""

import io
import json
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from crossdock.reporting import floors
from crossdock.reporting.headline import headlines
from crossdock.reporting.measures import figure, measures
from crossdock.reporting.saving import saving_sentences
from crossdock.results.choosing import choose
from tests.crossdock.reporting.runs import (
    ODD_NAMES,
    cells,
    click_point,
    downloaded,
    made_result,
    oddly_named,
    printed,
)


@pytest.fixture(scope="module")
def run(cases, tmp_path_factory):
    shipments, current = (
        oddly_named(pd.read_csv(cases / "tiny" / name)) for name in ("shipments.csv", "current.csv")
    )
    out = tmp_path_factory.mktemp("layout") / "run"
    return crossdock.layout(
        shipments,
        cases / "tiny/terminal.toml",
        current=current,
        strip_doors="1:5",
        evaluations=2000,
        jobs=1,
        out=out,
    )


def test_the_downloaded_plan_scores_as_the_page_showed(run, open_page, cli):
    page = open_page(run.folder)
    plan = next(plan for plan in run.front["id"] if plan != choose(run))
    click_point(page, plan)
    assert page.inner_text("#chosen-name").strip() == f"Plan {plan}"
    assert f"Travel: {figure(run.front.set_index('id').loc[plan, 'travel'])} m" in page.inner_text("#tooltip")
    page.wait_for_selector(f"#compare-name:text-is('Plan {plan} against today')")
    content = downloaded(page, "#download-plan")
    assert cli(*shlex.split(page.inner_text("#command"))[1:]).status == 0
    assert Path(f"plan-{plan}.csv").read_bytes() == content
    assert set(pd.read_csv(io.BytesIO(content))["destination"].dropna()) == {
        "</script><b>x",
        "'=1+1",
        "Zürich & Co",
    }

    words = shlex.split(page.inner_text("code.evaluate"))[1:]
    scores = json.loads(cli(*words, "--json").out)
    for name in ("travel", "waiting", "congestion", "labour"):
        assert page.inner_text(f"[data-figure={name}]") == figure(scores[name], measures(run)[name].digits)
    first, last = scores["dates"]
    assert f"Nights: all 2, from {first} to {last}." in cli(*words).out

    page.fill("[name='max.travel']", "1")
    assert f"The least travel in this run is {figure(run.front['travel'].min())} m." in page.inner_text(
        "#unmet"
    )
    words = shlex.split(page.inner_text("#command-search"))[1:]
    assert words[-2:] == ["--limit", "travel=1"]
    limit = run.front["travel"].max()
    assert (
        cli(*words[:-1], f"travel={limit}", "--evaluations", 200, "--jobs", 1, "--out", "again").status == 0
    )
    again = crossdock.load("again")
    assert again.inputs == run.inputs
    assert again.run["settings"] == {
        **json.loads(json.dumps(run.run["settings"])),
        "limits": {"travel": limit},
    }


def test_the_map_comparison_and_sheet_tell_the_same_plan(run, open_page):
    plan = run.pick(choose(run))
    page = open_page(run.folder, f"#plan={choose(run)}")
    today = run.tables["baselines"].query("plan == 'today'").reset_index()
    changed = plan["door"][
        (plan["role"] != today["role"]) | (plan["destination"] != today["destination"])
    ].tolist()
    assert [row[0] for row in cells(page, ".changes")] == changed != []
    assert (
        page.eval_on_selector_all("#view .marked", "doors => doors.map(door => door.dataset.door)") == changed
    )

    nights = run.tables["nights"].pivot(index="night", columns="plan", values="travel")
    lower = (nights[str(plan.attrs["id"])] < nights["today"]).sum()
    assert f"Travel m: lower on {lower} of 2 nights" in page.inner_text("#nights")

    shipments = crossdock.read_shipments(run.folder / "inputs/shipments.csv").table
    for name in ODD_NAMES:
        door = plan["door"][plan["destination"] == name].item()
        assert name in page.text_content(f"#view [data-door='{door}']")
        page.hover(f"#view [data-door='{door}']")
        units = shipments["units"][shipments["destination"] == name].sum() / 2
        assert page.inner_text("#tooltip").startswith(
            f"Door {door}: stack, {name}\n{figure(units)} units a night"
        )
        assert 1 <= page.locator("#view .flows path").count() <= (plan["role"] == "strip").sum()

    other = next(other for other in run.front["id"] if other != plan.attrs["id"])
    page.fill("#against-number", str(other))
    page.press("#against-number", "Enter")
    assert len(cells(page, ".changes")) == (plan != run.pick(other)).any(axis=1).sum()

    name, count = f"Plan {plan.attrs['id']}", len(cells(page, ".changes"))
    assert printed(page, "#print-changes") == [f"Differences from plan {other}: {count} doors · {name}"]
    assert printed(page, "#print") == [
        f"Door sheet · {name}",
        f"Changes to make: {len(changed)} doors · {name}",
    ]

    page.emulate_media(media="print")
    assert page.is_visible("#sheet")
    assert not page.is_visible("#explore")
    sheet = cells(page, "#sheet .doors")
    assert [[door.rstrip(" *"), role, name] for door, role, name, _ in sheet] == plan.to_numpy().tolist()
    # Whatever is compared on the screen, the sheet marks the changes from today.
    was = today["destination"].where(today["role"] == "stack", today["role"]).set_axis(today["door"])
    assert [(row[0], row[3]) for row in sheet if row[3]] == [(f"{door} *", was[door]) for door in changed]
    assert [row[0] for row in cells(page, "#sheet .part:last-child")] == changed


def test_the_headline_advises_to_keep_today_and_follows_the_chosen_plan(run, open_page):
    page = open_page(run.folder)
    assert run.run["recommended"] is None and page.inner_text("#chosen-name").split() == [
        "Today",
        "recommended",
    ]
    assert page.inner_text("#headline").startswith("Keep today’s layout.") and not page.is_visible("#split")
    for plan in (1, 2):
        click_point(page, plan)
        (headline,) = headlines(run, [plan])
        assert headline.answer in page.inner_text("#headline")
        assert headline.evidence in page.inner_text("#chosen-saving")
        assert dict(cells(page, "#split")) == headline.split


def test_a_large_front_keeps_each_destinations_largest_flows(run, open_page, monkeypatch):
    monkeypatch.setattr(floors, "_MOST_FLOWS", 0)
    monkeypatch.setattr(floors, "_FEWEST_SOURCES", 1)
    monkeypatch.setattr(floors, "shortlist", lambda result: {})
    plan = choose(run, weights={"waiting": 1})
    drawn = []
    for source in (run.folder, run):
        page = open_page(source, f"#plan={plan}")
        page.locator("#view .door.stack").first.hover()
        drawn.append(
            (
                page.locator("#view .flows path").count(),
                re.search(r"from doors? (\d+)", page.inner_text("#tooltip"))[1],
            )
        )
    assert drawn[0][0] > drawn[1][0] == 1
    assert drawn[0][1] == drawn[1][1]


def test_report_rebuilds_the_page_from_a_copied_folder(run, cli):
    shutil.copytree(run.folder, "copy", ignore=shutil.ignore_patterns("report.html"))
    assert cli("report", "copy").status == 0
    first = (run.folder / "report.html").read_text("utf-8")
    assert Path("copy/report.html").read_text("utf-8") == first.replace(str(run.folder), "copy")
    assert cli("report", "copy", "--out", "copy/front.csv").status == 2
    assert "no run.json" in cli("report", "nowhere").err


def test_average_trailers_show_no_waiting_and_count_only_real_nights(cases, open_page):
    files = (cases / "tiny/shipments.csv", cases / "tiny/terminal.toml")
    run = crossdock.layout(*files, average_trailers=True, holdout=0.5, evaluations=100, jobs=1)
    page = open_page(run, "#plan=1")
    for part in ("#shortlist", "#choices", "#figures", "#plans", "#sheet"):
        assert "Waiting" not in page.text_content(part)
    waiting = [row[0] for row in cells(page, "#differences") if "Waiting" in row[0]]
    assert waiting == ["Waiting, held out (trailer-min)"]
    assert set(re.findall(r"of (\d+) night", page.inner_text("#nights"))) == {"1"}
    # There is no layout of today's, so a baseline's doors are not changes.
    assert "*" not in page.text_content("#sheet") and "Changes" not in page.text_content("main")


def sentences(saved, held_out=True):
    figures = dict(zip(("saved_hours", "saved_hours_low", "saved_hours_high"), saved, strict=False))
    columns = {name: [value] for name, value in {"travel": 700, "test_travel": 800, **figures}.items()}
    result = made_result(columns, ["travel"], {"today": {"travel": 900, "test_travel": 1000}})
    result.run["settings"] = {"wage": 30}
    result.run["saving"] = {"against": "today", "held_out": held_out, "nights": 6 if len(saved) > 1 else 1}
    return saving_sentences(result, 1)


def test_the_answer_is_labour_on_held_out_nights_with_travel_named_apart():
    answer, detail = sentences([4, 3, 5])
    assert answer == (
        "Plan 1 saves 4 worker-hours a night (worth 120 at 30 an hour) against today’s layout, "
        "with a 95% interval of 3 to 5 hours on 6 held-out nights."
    )
    assert "travel from 1,000 to 800 m (−20.0%)" in detail


def test_the_answer_claims_no_more_than_was_measured():
    answer, detail = sentences([-2, -5, 1])
    assert re.search("takes 2 worker-hours .* more than today’s layout, .* interval of -1 to 5", answer)
    assert "includes zero" in detail
    answer, detail = sentences([4], held_out=False)
    assert answer.endswith("on the 1 night searched, too few for an interval.")
    assert "from 900 to 700" in detail
    assert "No nights were held out" in detail


def test_a_map_that_is_changed_in_place_equals_one_drawn_anew(run, open_page):
    page = open_page(run.folder)
    steps = page.evaluate(
        """() => [...explorer.plans.byKey.keys()].map((key) => {
          const view = document.getElementById("view");
          const before = view.querySelector("svg");
          explorer.choose(key);
          const [kept, changed] = [view.contains(before), view.innerHTML];
          view.replaceChildren();
          explorer.drawPlans();
          return { kept, changed, anew: view.innerHTML };
        })"""
    )
    assert len({step["changed"] for step in steps if step["kept"]}) > 1
    assert [step["changed"] for step in steps] == [step["anew"] for step in steps]
