"""The headline and the advice of whole layout runs, checked against `evaluate`."""

import json
from pathlib import Path

import pandas as pd
import pytest

import crossdock
from crossdock.problems.errors import InputError
from crossdock.reporting.headline import assumptions, headline_lines

MADE = crossdock.generate(doors=16, nights=10, seed=4)
LATER = MADE.shipments["date"] >= sorted(set(MADE.shipments["date"]))[6]
SEARCHED, TESTED = MADE.shipments[~LATER], MADE.shipments[LATER]


def terminal(policy=None, fitted=(), **handling):
    return {
        "dock": MADE.terminal["dock"],
        "handling": handling,
        "yard": {"policy": policy} if policy else {},
        "calibration": {"fitted": list(fitted)},
    }


def search(site, **options):
    options = {"current": MADE.current, "test": TESTED, "evaluations": 1200, "jobs": 1, **options}
    return crossdock.layout(SEARCHED, site, **options)


def work(site, layout, policy):
    """Hours of handling and driving, and of congestion, on the test nights."""
    scores = crossdock.evaluate(TESTED, site, layout=layout, policy=policy)
    return scores["labour"] - scores["congestion"] / 60, scores["congestion"] / 60


def split(result):
    table = result.tables["savings"]
    return table[table["held_out"] & (table["plan"] == str(result.run["recommended"]))].iloc[0]


def test_the_headline_splits_into_doors_and_layout_and_leaves_out_unchecked_congestion(tmp_path):
    site = terminal("any-door", crew=4)
    result = search(site, policy="best-door", wage=30, out=tmp_path / "run")
    today, today_chosen = (work(site, MADE.current, policy) for policy in ("any-door", "best-door"))
    plan_blind, plan = (work(site, result.pick(), policy) for policy in ("any-door", "best-door"))
    expected = {
        "hours": today[0] - plan[0],
        "choosing_doors": today[0] - today_chosen[0],
        "layout": today_chosen[0] - plan[0],
        "congestion": today[1] - plan[1],
        "as_today": today[0] - plan_blind[0],
    }
    assert split(result)[list(expected)].to_dict() == pytest.approx(expected)
    saving, figures = result.run["saving"], result.front.set_index("id").loc[result.run["recommended"]]
    assert (
        saving["low"] < saving["hours"] == pytest.approx(expected["hours"])
        and expected["hours"] < saving["high"]
    )
    assert figures["saved_hours"] == pytest.approx(sum(today) - sum(plan)) != saving["hours"]
    assert saving["simulated"]["hours"] == pytest.approx(figures["saved_hours"], rel=0.25)
    text = "\n".join(headline_lines(result))
    assert "The floor simulation finds" in text
    assert "not counted" in text and "at 30 an hour if the crew or the shift shrinks" in text


def test_dividing_the_handling_time_otherwise_leaves_the_headline_alone():
    sites = [terminal("any-door", unload_minutes=1.5 - load, load_minutes=load) for load in (0.3, 1.2)]
    low, high = (
        search(site, objectives="travel", strip_doors=4, evaluations=200).front.iloc[0] for site in sites
    )
    assert low["headline_hours"] == pytest.approx(high["headline_hours"])
    assert low["saved_hours"] != pytest.approx(high["saved_hours"], rel=0.01)


def test_fitted_congestion_counts_and_the_sites_policy_is_the_default():
    fitted = ["handling.speed", "handling.interference", "yard.policy"]
    site = terminal("any-door", fitted, speed=1.5, interference=0.5, unload_minutes=0.7, load_minutes=0.7)
    result = search(site)
    saved = sum(work(site, MADE.current, "any-door")) - sum(work(site, result.pick(), "any-door"))
    assert result.run["settings"]["policy"] == "any-door" and result.run["saving"]["hours"] == pytest.approx(
        saved
    )
    assert result.run["saving"]["sources"] == dict.fromkeys(["policy", "speed", "interference"], "fitted") | {
        "handling": "set"
    }


def test_a_plan_that_finishes_sooner_than_the_fitted_hours_pays_for_its_busier_doors():
    site = terminal(
        "any-door", ["handling.interference", "handling.hours"], interference=0.5, hours=5, crew=3
    )
    result = search(site, evaluations=400)
    today, plan = (crossdock.evaluate(TESTED, site, layout=own) for own in (MADE.current, result.pick()))
    added = plan["congestion"] / 60 * (today["finish"] / plan["finish"] - 1)
    assert added > 0
    assert result.run["saving"]["hours"] == pytest.approx(today["labour"] - plan["labour"] - added)
    assert split(result)[["layout", "congestion"]].sum() == pytest.approx(result.run["saving"]["hours"])
    assert "busier doors" in assumptions(result)["Congestion"]


def test_without_a_stated_policy_the_any_door_figure_stands_beside_the_assumed_one():
    site = terminal()
    result = search(site)
    blind = work(site, MADE.current, "any-door")[0] - work(site, result.pick(), "any-door")[0]
    assert split(result)["any_door"] == pytest.approx(blind)
    assert "[yard] policy" in assumptions(result)["Doors today"] and "Assumed" in assumptions(result)["Times"]


def test_under_two_policies_a_plan_is_their_mean_and_the_headline_is_the_sites_own():
    site = terminal("any-door", crew=4)
    result = search(site, policy="best-door,any-door")
    figures = result.front.set_index("id").loc[result.run["recommended"]]
    both = [
        crossdock.evaluate(SEARCHED, site, layout=result.pick(), policy=own)
        for own in ("any-door", "best-door")
    ]
    for name in ("travel", "labour"):
        assert figures[name] == pytest.approx((both[0][name] + both[1][name]) / 2)
    today = work(site, MADE.current, "any-door")[0]
    assert result.run["saving"]["hours"] == pytest.approx(today - work(site, result.pick(), "any-door")[0])
    assert split(result)["best_door"] == pytest.approx(today - work(site, result.pick(), "best-door")[0])


def test_missed_without_cutoffs_is_warned_of():
    warnings = search(terminal("any-door"), objectives="travel,missed").run["warnings"]
    assert any("None of this freight has a cut-off" in warning for warning in warnings)


def test_service_counts_where_it_is_no_objective():
    site = terminal("any-door")
    result, unguarded = (
        search(site, objectives="labour"),
        search(site, objectives="labour", strip_doors="1:9"),
    )
    today, plan = result.run["baselines"]["today"], result.front.iloc[0]
    assert result.run["recommended"] == 1 and any("keeps to today's" in note for note in result.run["notes"])
    assert all(plan[name] <= today[name] + 1e-6 for name in ("waiting", "finish", "workers"))
    assert unguarded.front["finish"][0] > today["finish"] and unguarded.run["recommended"] is None


def test_service_is_kept_also_where_today_breaks_a_rule():
    stacks = MADE.current[MADE.current["role"] == "stack"]
    site = {
        **terminal("any-door"),
        "rules": {"pinned": {stacks["destination"].iloc[0]: [int(stacks["door"].iloc[1])]}},
    }
    result = search(site, objectives="labour", evaluations=300)
    assert result.run["recommended"] == 1 and not result.run["saving"]["can_keep_today"]
    assert result.front["finish"][0] <= result.run["baselines"]["today"]["finish"]


def test_without_a_crew_no_plan_needs_more_workers_than_today():
    usual, crewed = (search(site, evaluations=400) for site in (terminal(), terminal(crew=9)))
    today = usual.run["baselines"]["today"]["workers"]
    assert usual.front["workers"].max() == today < crewed.front["workers"].max()


@pytest.mark.parametrize(("strips", "warned"), [(3, True), (4, False)])
def test_a_plan_with_fewer_strip_doors_than_the_crew_is_warned_of(strips, warned):
    result = crossdock.layout(SEARCHED, terminal(crew=4), strip_doors=strips, evaluations=100, jobs=1)
    assert any("of the crew of 4" in warning for warning in result.run["warnings"]) == warned


def test_volumes_get_a_plan_that_is_no_worse_than_their_baseline():
    volumes = SEARCHED.groupby("destination", as_index=False)["units"].sum().eval("units = units / 6")
    result = crossdock.layout(volumes, terminal(), evaluations=50, jobs=1)
    plan = result.front.set_index("id").loc[result.run["recommended"]]
    assert plan["headline_hours"] >= 0 and plan["saved_hours"] >= 0
    assert result.run["saving"]["low"] is None


def test_an_optimised_layout_is_kept_and_pick_gives_it_back(cli):
    site = terminal("any-door")
    best = search(site, evaluations=4000).pick()
    result = search(site, current=best, seed=1, out="run")
    record = json.loads(Path("run/run.json").read_text())
    assert record["recommended"] is None and record["saving"]["hours"] == 0
    done = cli("pick", "run", "--out", "plan.csv")
    assert done.status == 0 and record["saving"]["reason"] in done.err
    assert crossdock.load("run").pick().equals(best) and list(pd.read_csv("plan.csv")) == list(best)
    assert json.loads(cli("pick", "run", "--json").out)["id"] is None
    assert json.loads(cli("pick", "run", "--id", 1, "--json").out)["id"] == 1
    assert (
        "Keep today’s layout" in Path("run/report.html").read_text("utf-8")
        and "Keep today" in result._repr_html_()
    )


def test_limits_bound_the_whole_front():
    result = search(terminal(), limits={"waiting": "today", "moves": "6"}, evaluations=400)
    assert result.front["waiting"].max() <= result.run["baselines"]["today"]["waiting"] + 1e-6
    assert 0 < result.front["moves"].max() <= 6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": {"wating": 1}}, "Did you mean 'waiting'"),
        ({"limits": {"waiting": "soon"}}, "Give a number"),
        ({"limits": {"waiting": -1}}, "Give a number"),
        ({"limits": {"waiting": "today"}, "current": None}, "--current"),
        ({"policy": "any-door,any-door"}, "two different ones"),
    ],
)
def test_bad_limits_and_policies(options, message):
    with pytest.raises(InputError, match=message):
        search(terminal(), **options)
