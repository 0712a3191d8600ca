"""A roll-out's stages, held against the written file and against `evaluate`."""

import json
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

import crossdock

RELEASE = Path(__file__).parents[2] / "release" / "1.0"
BRIEF = {"evaluations": 150, "jobs": 1}


@pytest.fixture(scope="module")
def site():
    return crossdock.generate(doors=24, nights=8, seed=3)


@pytest.fixture(scope="module")
def run(site):
    named = {**site.terminal, "dock": {**site.terminal["dock"], "name": "<i>Akron"}}
    return crossdock.layout(site.shipments, named, current=site.current, **BRIEF)


def uses(table):
    rows = table.fillna("").astype(str).groupby("door")
    return {door: (own["role"].iloc[0], frozenset(own["destination"])) for door, own in rows}


def changes_on_the_way(today, stages):
    path = [uses(today), *(uses(rows) for _, rows in stages.groupby("stage"))]
    return [[door for door in old if old[door] != new[door]] for old, new in pairwise(path)]


def test_the_stages_lead_to_the_plan_and_save_what_evaluate_says(site, run):
    found, plan = crossdock.rollout(run, step=4), run.run["recommended"]
    changed = changes_on_the_way(site.current, found.layouts)
    assert uses(found.layout(len(changed))) == uses(run.pick(plan))
    assert max(map(len, changed)) == 4 and list(found.stages["doors"]) == [0, *map(len, changed)]
    assert [set(doors) for _, doors in found.changes.groupby("stage")["door"]] == list(map(set, changed))
    last = found.stages.iloc[-1]
    assert {name: last[name] for name in ("hours", "low", "high")} == pytest.approx(
        {name: run.run["saving"][name] for name in ("hours", "low", "high")}
    )
    freight = crossdock.read_shipments(site.shipments)
    before, after = (
        crossdock.evaluate(freight.only(freight.nights[-2:]), site.terminal, layout=layout)
        for layout in (site.current, found.layout(1))
    )
    saved = before["labour"] - after["labour"] - (before["congestion"] - after["congestion"]) / 60
    assert found.stages["hours"][1] == pytest.approx(saved) and saved > 0
    rates = (found.stages["searched_hours"].diff() / found.stages["doors"])[1:]
    assert rates.iloc[0] > rates.iloc[1:].mean()


def test_a_change_of_policy_is_not_credited_to_a_stage(site):
    terminal = {**site.terminal, "yard": {"policy": "any-door"}}
    run = crossdock.layout(site.shipments, terminal, current=site.current, policy="best-door", **BRIEF)
    found = crossdock.rollout(run, 1, step=30)
    split = run.tables["savings"].query("held_out and plan == '1'").iloc[0]
    assert split["choosing_doors"] > 0.01 and found.stages["hours"][1] == pytest.approx(split["layout"])
    assert "any-door today" in found.notes[0]


def test_regrouped_doors_leave_no_destination_without_one(site):
    stacks = site.current.query("role == 'stack'")
    options = {"current": site.current, "stack_doors": len(stacks) - 3, **BRIEF}
    run = crossdock.layout(site.shipments, site.terminal, **options)
    found = crossdock.rollout(run, 1, step=5)
    changed = changes_on_the_way(site.current, found.layouts)
    assert max(map(len, changed)) <= 5 and uses(found.layout(len(changed))) == uses(run.pick(1))
    assert run.pick(1)["door"].duplicated().any()
    for _, rows in found.layouts.groupby("stage"):
        assert set(rows["destination"]) >= set(stacks["destination"])
    assert found.stages["hours"].iloc[-1] == pytest.approx(run.front["headline_hours"][0])


def test_an_edited_layout_as_the_end_and_its_names_as_text(site, run, tmp_path):
    edited = site.current.copy()
    spare = edited.index[edited["role"] == "strip"][0]
    edited.loc[spare, ["role", "destination"]] = "stack", "=<b>New"
    found = crossdock.rollout(run, layout=edited, step=1, out=tmp_path / "stages.csv")
    assert found.changes[["before", "after"]].to_numpy().tolist() == [["strip", "stack: =<b>New"]]
    page = found.page.read_text("utf-8")
    assert "&lt;b&gt;New" in page and "&lt;i&gt;Akron" in page and "<b>" not in page
    assert "'=<b>New" in found.file.read_text()


def test_a_plan_that_spoils_service_gets_a_warning(site, run):
    edited = site.current.copy()
    edited.loc[edited.index[edited["role"] == "strip"][1:], "role"] = "closed"
    assert "worse than today's on waiting" in crossdock.rollout(run, layout=edited, step=2).warnings[0]


def test_a_folder_of_the_first_release_and_a_stage_given_back(cli):
    words = ("rollout", RELEASE / "layout", "--step", 3)
    stages = json.loads(cli(*words, "--out", "stages.csv", "--json").out)["stages"]
    written = pd.read_csv("stages.csv", dtype={"door": str})
    assert list(written) == ["stage", "door", "role", "destination"] and len(stages) > 1
    assert uses(written[written["stage"] == len(stages)]) == uses(crossdock.load(RELEASE / "layout").pick())
    assert cli(*words, "--stage", 1, "--out", "first.csv").status == 0
    written[written["stage"] == 1].to_csv("filtered.csv", index=False)
    scoring = ("evaluate", RELEASE / "shipments.csv", "--terminal", RELEASE / "terminal.toml", "--json")
    for name in ("first.csv", "filtered.csv"):
        scores = json.loads(cli(*scoring, "--layout", name, "--current", RELEASE / "current.csv").out)
        assert scores["moves"] == stages[0]["doors"]
    assert "several stages" in cli(*scoring, "--layout", "stages.csv").err


def test_no_stages_where_the_advice_is_to_keep_today(cli, site):
    crossdock.layout(site.shipments, site.terminal, current=site.current, max_moves=0, **BRIEF).save("run")
    done = cli("rollout", "run", "--step", 8, "--out", "stages.csv")
    assert done.status == 0 and "no stages" in done.out and "--id" in done.err
    assert Path("stages.csv").read_text() == "stage,door,role,destination\n"


@pytest.mark.parametrize(
    ("folder", "words", "status", "message"),
    [
        ("layout", ["--step", 0], 2, "--step is 0"),
        ("layout", ["--step", 1], 3, "Raise --step"),
        ("layout", ["--step", 4, "--stage", 99], 2, "no stage 99"),
        ("layout", ["--step", 4, "--out", "mine.csv"], 2, "would replace mine.html"),
        ("schedule", ["--step", 4], 2, "a run of `schedule`"),
    ],
)
def test_refusals(cli, folder, words, status, message):
    Path("mine.html").write_text("another page")
    done = cli("rollout", RELEASE / folder, "--out", "stages.csv", *words)
    assert done.status == status and message in done.err and not list(Path().glob("*.csv"))


def test_a_run_without_todays_layout_is_refused(site):
    with pytest.raises(crossdock.InputError, match="--current"):
        crossdock.rollout(crossdock.layout(site.shipments, site.terminal, evaluations=10, jobs=1), step=4)


def test_the_hub_in_stages_of_eight(outside_data):
    hub = outside_data / "cases" / "hub"
    run = crossdock.layout(hub / "shipments.csv", hub / "terminal.toml", current=hub / "current.csv", **BRIEF)
    found, today = crossdock.rollout(run, step=8), pd.read_csv(hub / "current.csv")
    changed = changes_on_the_way(today, found.layouts)
    assert uses(found.layout(len(changed))) == uses(run.pick()) and max(map(len, changed)) <= 8
    assert sum(map(len, changed)) <= 1.25 * found.direct
    assert Counter(found.layout(1)["destination"]) == Counter(run.pick()["destination"])
