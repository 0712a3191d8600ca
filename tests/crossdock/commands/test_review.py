"""A layout on later shipments, week by week."""

import json
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from crossdock.commands import review as command
from crossdock.problems.freight.weeks import destination_changes

BRIEF = {"evaluations": 100, "jobs": 1}


@pytest.fixture(scope="module")
def site():
    return crossdock.generate(doors=20, nights=15, seed=1)


@pytest.fixture(scope="module")
def renamed(site):
    """From the second week on, the busiest destination's freight goes to a new one."""
    table = site.shipments.copy()
    old = table.groupby("destination")["units"].sum().idxmax()
    later = table["date"].isin(sorted(set(table["date"]))[5:])
    table.loc[later & (table["destination"] == old), "destination"] = "<b>New"
    return table, old


def test_weeks_agree_with_evaluate_and_savings_come_from_unsearched_nights(site, monkeypatch):
    searches = []

    def search(freight, *args, **options):
        searches.append(freight.nights)
        return crossdock.layout(freight, *args, **options)

    monkeypatch.setattr(command, "search_layouts", search)
    found = crossdock.review(site.shipments, site.terminal, layout=site.current, max_moves=4, **BRIEF)
    freight = crossdock.read_shipments(site.shipments)

    def scores(nights, layout):
        return crossdock.evaluate(freight.only(nights), site.terminal, layout=layout, current=site.current)

    def saved(nights):
        unseen = [night for night in nights if night not in searches[0]]
        before, after = scores(unseen, site.current), scores(unseen, found.layout)
        return before["labour"] - after["labour"] - (before["congestion"] - after["congestion"]) / 60

    week, nights = found.weeks.iloc[1], freight.nights[5:10]
    assert list(found.weeks["nights"]) == [5, 5, 5] and week["week"] == nights[0]
    names, expected = ["travel", "waiting", "labour", "finish"], scores(nights, site.current)
    assert list(week[names]) == pytest.approx([expected[name] for name in names])
    assert week["hours"] == pytest.approx(saved(nights))
    assert found.saving["hours"] == pytest.approx(saved(freight.nights)) and found.advised
    assert 0 < scores(nights, found.layout)["moves"] == len(found.changes) <= 4
    assert found.destinations.empty


def test_new_and_vanished_destinations_are_named(cli, site, renamed):
    table, old = renamed
    table.to_csv("later.csv", index=False)
    site.current.to_csv("layout.csv", index=False)
    words = ("review", "later.csv", "--doors", 20, "--layout", "layout.csv", "--evaluations", 50, "--jobs", 1)
    found = json.loads(cli(*words, "--json", "--out", "review.html").out)
    named = [(each["destination"], each["change"]) for each in found["destinations"]]
    assert named == [("<b>New", "new"), (old, "vanished")]
    assert "stack: <b>New" in [each["after"] for each in found["changes"]]
    page = Path("review.html").read_text("utf-8")
    assert "New: &lt;b&gt;New" in page and "<b>" not in page
    assert cli("evaluate", "later.csv", "--doors", 20, "--layout", "review.csv").status == 0
    assert "is there already" in cli(*words, "--out", "review.html").err


def test_a_new_destination_shares_a_door_where_none_is_spare(site, renamed):
    spare = [int(door) for door in site.current.query("role != 'stack'")["door"]]
    terminal = {**site.terminal, "rules": {"strip_only": spare}}
    found = crossdock.review(renamed[0], terminal, layout=site.current, **BRIEF)
    assert found.weeks["travel"].gt(0).all() and "quiet stack door" in found.warnings[0]


def test_the_weeks_are_scored_even_if_no_few_changes_obey_the_rules(site):
    terminal = {**site.terminal, "rules": {"closed": ["1-4"]}}
    found = crossdock.review(site.shipments, terminal, layout=site.current, max_moves=1, **BRIEF)
    assert found.saving is None and len(found.weeks) == 3 and "--max-moves 1" in found.warnings[-1]


def test_a_destination_that_often_pauses_has_not_vanished():
    days = {"daily": range(30), "rare": [0, 3, 8, 12, 15], "gone": range(21), "late": [29]}
    start = pd.Timestamp("2026-03-02 18:00")
    rows = [
        {"trailer": f"T{day}", "arrival": start + pd.Timedelta(days=day), "destination": name, "units": 1}
        for name, own in days.items()
        for day in own
    ]
    found = destination_changes(
        crossdock.read_shipments(pd.DataFrame(rows)), ["daily", "rare", "gone", "never"]
    )
    changes = dict(zip(found["destination"], found["change"], strict=True))
    assert changes == {"late": "new", "gone": "vanished", "never": "vanished"}
