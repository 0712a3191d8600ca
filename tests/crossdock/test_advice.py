"""The rule that recommends a layout, on fronts small enough to judge by eye."""

import pandas as pd
import pytest

from crossdock.results.advice import advise
from crossdock.results.choosing import choose, shortlist
from tests.crossdock.reporting.runs import made_result

TODAY = {"travel": 1000, "waiting": 100, "finish": 400, "workers": 10, "labour": 100, "moves": 0}


def savings(plan, hours, margin=0.1, **more):
    rises = {"more_waiting": 0, "more_finish": 0, "more_workers": 0, "more_labour": -hours}
    interval = {"hours": hours, "low": hours - margin, "high": hours + margin, "share": hours / 100}
    return {"plan": str(plan), "choosing_doors": 0, **interval, **rises, **more}


def advised(plans, moves=None, objectives=("travel",), average=None, tested=None, settings=None, **saving):
    """`plans` and `tested` hold the keywords of `savings`, on the searched and on the held-out nights."""
    baselines = [savings("today", 0, 0), savings("average flows", **(average or {"hours": 0}))]
    rows = [
        {**row, "held_out": held_out}
        for held_out, sample in ((False, plans), (True, tested))
        if sample
        for row in [*(savings(plan, **own) for plan, own in enumerate(sample, 1)), *baselines]
    ]
    front = {"travel": [1000.0 - own["hours"] for own in plans], "moves": moves or [20] * len(plans)}
    figures = {"today": TODAY, "average flows": {**TODAY, "moves": 50}}
    result = made_result(front, list(objectives), figures, savings=pd.DataFrame(rows))
    basis = {"against": "today", "crew": None, "counts_congestion": False, "can_keep_today": True}
    result.run.update(saving={**basis, "held_out": bool(tested), **saving}, settings=settings or {})
    advise(result)
    return result


@pytest.mark.parametrize("figure", ["waiting", "finish", "workers", "labour"])
def test_a_larger_saving_does_not_make_up_for_being_worse_than_today(figure):
    result = advised([{"hours": 4}, {"hours": 9, f"more_{figure}": 1}, {"hours": 5}])
    assert result.run["recommended"] == choose(result) == 3
    assert [result.run["saving"][name] for name in ("hours", "low", "high")] == pytest.approx([5, 4.9, 5.1])


def test_where_only_more_workers_keep_todays_service_the_advice_says_what_to_do():
    plans = [
        {"hours": 9, "more_waiting": 1},
        {"hours": 7, "more_workers": 9},
        {"hours": 6, "more_workers": 4},
    ]
    reason = advised(plans).run["saving"]["reason"]
    assert "--limit waiting=today --limit workers=today" in reason
    assert "Plan 3 keeps today's service and saves 6.0" in reason and "needs 4 more" in reason


def test_a_stated_crew_may_be_used_in_full():
    assert advised([{"hours": 4}, {"hours": 9, "more_workers": 2}], crew=12).run["recommended"] == 2


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"plans": [{"hours": 0.01, "margin": 0.001}], "moves": [27]}, "too little for changing 27 doors"),
        ({"plans": [{"hours": 3.1, "choosing_doors": 3}]}, "leaves 0.10, which is too little"),
        ({"plans": [{"hours": 3, "margin": 4}]}, "includes zero"),
        ({"plans": [{"hours": -1}]}, "No plan"),
        ({"plans": [{"hours": 3, "more_finish": 30}]}, "--limit finish=today"),
        ({"plans": [{"hours": 3}], "average": {"hours": 5}}, "average flows saves more"),
        ({"plans": [{"hours": 3}], "tested": [{"hours": 1, "margin": 2}]}, "held-out nights, but"),
        ({"plans": [{"hours": 3}], "tested": [{"hours": 3, "more_waiting_low": 2}]}, "worse than today"),
    ],
)
def test_where_no_saving_is_shown_the_advice_is_to_keep_today(options, reason):
    run = advised(**options).run
    assert (run["recommended"], run["saving"]["hours"]) == (None, 0) and reason in run["saving"]["reason"]
    assert advised(**options, can_keep_today=False).run["recommended"] == 1


@pytest.mark.parametrize(
    "options",
    [
        {"average": {"hours": 5, "more_waiting": 9}},
        {"average": {"hours": 5}, "settings": {"max_moves": 20}},
        {"average": {"hours": 5}, "objectives": ["travel", "moves"]},
    ],
)
def test_a_baseline_that_could_not_be_recommended_is_no_rival(options):
    assert advised([{"hours": 3}], **options).run["recommended"] == 1


def test_a_plan_with_more_labour_than_average_flows_gives_way():
    plans = [{"hours": 7, "more_labour": -4}, {"hours": 6}]
    assert advised(plans, average={"hours": 5}).run["recommended"] == 2
    assert advised(plans).run["recommended"] == 1


@pytest.mark.parametrize(("hours", "plan"), [(9.7, 2), (9, 1)])
def test_surer_service_is_worth_a_little_of_the_saving(hours, plan):
    plans = [{"hours": 10, "more_waiting_high": 5}, {"hours": hours, "more_waiting_high": -1}]
    assert advised(plans).run["recommended"] == plan


def test_the_held_out_nights_measure_the_plan_but_do_not_choose_it():
    run = advised([{"hours": 5}, {"hours": 4}], tested=[{"hours": 2}, {"hours": 8}]).run
    assert (run["recommended"], run["saving"]["hours"]) == (1, 2)


def test_with_moves_as_an_objective_the_knee_is_recommended():
    plans = [{"hours": hours} for hours in (0, 1.8, 4.3, 5, 6)]
    result = advised(plans, [0, 2, 7, 20, 40], ["travel", "moves"])
    assert result.run["recommended"] == shortlist(result)["knee"] == 3
    assert choose(result, max={"moves": 5}) == 2
