import pytest

from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.results.choosing import choose, shortlist
from tests.crossdock.reporting.runs import made_result

FIGURES = {
    "travel": [100.0, 110.0, 150.0, 160.0, 200.0],
    "waiting": [90.0, 30.0, 20.0, 8.0, 0.0],
    "congestion": [5.0, 5.0, 5.0, 5.0, 5.0],
    "moves": [9, 7, 3, 4, 8],
}


def front(**today):
    return made_result(FIGURES, ["travel", "waiting", "congestion"], {"today": today} if today else None)


def test_without_a_baseline_the_knee_is_recommended():
    assert choose(front()) == 2


def test_the_recommendation_is_no_worse_than_today():
    assert choose(front(travel=300, waiting=25, congestion=6)) == 4
    assert choose(front(travel=155, waiting=25, congestion=6)) == 3


def test_waiting_and_congestion_come_first_when_no_plan_beats_today_all_round():
    assert choose(front(travel=90, waiting=1, congestion=6)) == 5
    assert choose(front(travel=90, waiting=1, congestion=4)) == 2


def test_the_shortlist_leaves_out_an_objective_on_which_all_plans_agree():
    assert list(shortlist(front()).items()) == [
        ("balanced", 2),
        ("least travel", 1),
        ("least waiting", 5),
        ("fewest moves", 3),
    ]


def test_fewest_moves_is_not_today_itself():
    assert shortlist(made_result({"travel": [9.0, 7.0, 5.0], "moves": [0, 2, 6]}))["fewest moves"] == 2


@pytest.mark.parametrize("name", ["moves", "changes"])
def test_changing_nothing_is_not_recommended_for_changing_nothing(name):
    result = made_result(
        {"travel": [9.0, 6.0, 5.0], name: [0, 2, 6]}, baselines={"today": {"travel": 9, name: 0}}
    )
    assert choose(result) == 2


def test_one_plan_is_listed_once():
    assert shortlist(made_result({"cost": [7]})) == {"best found": 1}


@pytest.mark.parametrize(
    ("choice", "plan"),
    [
        ({"id": 3}, 3),
        ({"weights": [1, 0, 0]}, 1),
        ({"weights": [1, 3, 0]}, 4),
        ({"weights": {"moves": 1}}, 3),
        ({"weights": {"congestion": 1}}, 2),
        ({"max": {"moves": 3}}, 3),
        ({"max": {"waiting": "today"}, "weights": {"travel": 1}}, 3),
        ({"max": {"waiting": 20 - 1e-12}, "weights": {"travel": 1}}, 3),
    ],
)
def test_choices(choice, plan):
    assert choose(front(waiting=25), **choice) == plan


def test_limits_that_no_plan_meets_say_what_is_within_reach():
    with pytest.raises(InfeasibleError, match="among plans with moves at most 4 is 150"):
        choose(front(), max={"moves": 4, "travel": 120})


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"id": 6}, "1 to 5"),
        ({"id": 1, "weights": [1, 1, 1]}, "Leave out"),
        ({"weights": [1, 1]}, "one weight for each of travel, waiting, congestion"),
        ({"weights": [0, 0, 0]}, "Every weight is 0"),
        ({"weights": [1, -1, 1]}, "weight of waiting"),
        ({"weights": {"travel": "inf"}}, "weight of travel"),
        ({"weights": {"travle": 1}}, "Did you mean 'travel'"),
        ({"max": {"wait": 1}}, "Did you mean 'waiting'"),
        ({"max": {"travel": "today"}}, "Give a number"),
    ],
)
def test_bad_choices(choice, message):
    with pytest.raises(InputError, match=message):
        choose(front(waiting=25), **choice)
