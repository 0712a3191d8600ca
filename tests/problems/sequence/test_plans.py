"""Every way of making work lists, against the independent checker."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.optimize import linear_sum_assignment

from crossdock.problems.sequence.balancing import balance_and_connect
from tests.problems.sequence.checker import check
from tests.problems.sequence.nights import nights, posed, random_night, rule_sets, seeds, written_night


@settings(max_examples=15)
@given(nights, rule_sets, seeds)
def test_heuristics_and_any_permutation_give_valid_lists(night, rules, seed):
    problem = posed(night, **rules)
    shuffled = np.random.default_rng(seed).permutation(problem.n_var)
    for genome in [*problem.starts(), shuffled]:
        scores = problem.score(genome[None])[0][0]
        assert check(night, problem.plan(genome), **rules) == approx(tuple(scores))
        assert scores[0] >= problem.lower_bound - 1e-6
    for genome in [*problem.starts(), problem.repair(shuffled, None)]:
        assert (problem.repair(genome, None) == genome).all()


@settings(max_examples=12)
@given(nights, seeds)
def test_bound_is_the_cheapest_pairing_of_drops_with_pick_ups(night, seed):
    problem = posed(night, workers=1 + seed % 4)
    plan, ends = problem.plan(problem.starts()[0]), problem.jobs.workers
    empty = [[night.distance[drop, pick] for pick in plan["from_door"]] for drop in plan["to_door"]]
    cost = np.pad(empty, (0, ends))
    loaded = sum(map(night.distance.get, zip(plan["from_door"], plan["to_door"], strict=True)))
    assert problem.lower_bound == approx(loaded + cost[linear_sum_assignment(cost)].sum())


@settings(max_examples=10)
@given(nights, rule_sets, seeds)
def test_amended_method_keeps_its_limit(night, rules, seed):
    problem, limit = posed(night, **rules), 1 + seed % 3
    plan = problem.plan(problem.genome(balance_and_connect(problem.jobs, limit)))
    check(night, plan, **rules)
    assert plan.groupby("trailer")["worker"].nunique().max() <= limit


def lists_by(name, loads, workers):
    problem = posed(written_night(loads, [5, 6], [0, 10, 20, 30, 1, 31]), workers=workers)
    plan = problem.plan(problem.heuristic(name))
    return ["".join(doors) for _, doors in plan.groupby("worker")["from_door"]]


def test_one_big_trailer_is_shared_only_with_offloading():
    loads = {1: [5], 2: [5], 3: [6] * 8}
    assert lists_by("trailer-at-a-time", loads, 2) == ["133333333", "2"]
    assert lists_by("balanced-trailers", loads, 2) == ["33333333", "12"]
    assert lists_by("assign-first", loads, 2) == ["33333333", "12"]
    assert lists_by("offloading", loads, 2) == ["33333", "12333"]


def test_nearest_neighbour_goes_to_the_nearest_trailer():
    assert lists_by("nearest-neighbour", {1: [6, 5], 2: [5], 4: [5, 6]}, 1) == ["14124"]


def test_door_capacity_lets_the_near_door_take_more():
    night = written_night({1: [2] * 10}, [2, 3], [0, 5, 50])
    night.layout["destination"] = ["", "D2", "D2"]
    for rules, near in (({}, 5), ({"door_capacity": 8}, 8)):
        problem = posed(night._replace(terminal={**night.terminal, "rules": rules}), workers=1)
        assert (problem.plan(problem.starts()[0])["to_door"] == "2").sum() == near


@pytest.mark.parametrize(
    "spoil",
    [
        lambda plan: plan.iloc[:-1],
        lambda plan: plan.assign(destination=plan["destination"].to_numpy()[::-1]),
        lambda plan: plan.assign(end=plan["end"] + pd.Timedelta("1s")),
        lambda plan: plan.assign(
            start=plan["start"] - pd.Timedelta("1s"), end=plan["end"] - pd.Timedelta("1s")
        ),
    ],
)
def test_the_checker_notices_faults(spoil):
    night = random_night(0)
    problem = posed(night, workers=2)
    with pytest.raises(AssertionError):
        check(night, spoil(problem.plan(problem.starts()[0])), 2)
