"""Every algorithm against the independent checker, and the known cases."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossdock
from benchmarks.schedule_twin import Twin
from crossdock.evo.catalogue import algorithms_for
from crossdock.evo.schedule.paper import walked
from tests.problems.schedule.nights import assert_sound, nights, practised_nights, true_front

BUDGETS = {"one-plus-one": 2000, "mu-plus-lambda": 400, "memetic": 100}


def searched(night, **options):
    try:
        return crossdock.schedule(
            night.shipments(), night.terminal(), layout=night.layout(), jobs=1, **options
        )
    except crossdock.InfeasibleError:
        return None


def on_case(folder, **options):
    return crossdock.schedule(
        folder / "shipments.csv", folder / "terminal.toml", layout=folder / "current.csv", **options
    )


def points(result):
    return list(result.front[["travel", "waiting"]].round(6).itertuples(index=False, name=None))


@pytest.mark.parametrize("algorithm", algorithms_for("schedule"))
def test_the_checker_accepts_every_schedule(algorithm):
    checked, exact = [], algorithm in ("column-generation", "integer-program", "exact-front")
    small = {"population": 12} if "nsga" in algorithm or "sms" in algorithm else {}

    @settings(max_examples=5)
    @given(nights(3, 4) if exact else nights())
    def check(night):
        if result := searched(
            night,
            algorithm=algorithm,
            evaluations=BUDGETS.get(algorithm, 50),
            parameters=small,
            wait_weights=2,
        ):
            assert_sound(night, result)
            checked.append(night)

    check()
    assert len(checked) >= 2


@settings(max_examples=10)
@given(nights(), st.integers(10, 40))
def test_lateness_can_be_traded_for_travel(night, due):
    night.trailers = {
        name: (arrival, arrival + due, loads) for name, (arrival, _, loads) in night.trailers.items()
    }
    night.cutoffs, night.max_wait, night.unloading, night.loading = {night.destinations[0]: due}, None, [], []
    assert_sound(night, searched(night, objectives="travel,lateness", evaluations=100))


@pytest.mark.parametrize("chosen", [False, True])
def test_fronts_and_bounds_agree_with_enumeration(chosen):
    @settings(max_examples=4 if chosen else 8)
    @given(nights(2, 4, chosen) if chosen else nights(3, 6, chosen) | practised_nights(3, 6, chosen))
    def check(night):
        front, exact = true_front(night), searched(night, algorithm="exact-front", evaluations=10**6)
        assert (points(exact) if exact else []) == front
        if not front:
            return
        assert exact.run["front_proven"]
        assert points(searched(night, evaluations=400)) == front
        optimum = min(travel + 3 * waiting for travel, waiting in front)
        for algorithm in ("integer-program", "column-generation"):
            (proof,) = searched(night, algorithm=algorithm, evaluations=10**4, wait_weights=3).run["bounds"]
            assert proof["lower_bound"] <= optimum + 1e-6 <= proof["best"] + 2e-6
            assert algorithm == "column-generation" or proof["gap"] < 1e-6

    check()


def test_the_default_finds_the_whole_front_of_night14(cases):
    exact = pd.read_csv(cases / "night14/exact_front.csv")
    assert points(on_case(cases / "night14", evaluations=15_000)) == list(
        exact.itertuples(index=False, name=None)
    )


def test_the_exact_front_begins_as_the_proven_one_does_and_says_that_it_is_incomplete(cases):
    exact = pd.read_csv(cases / "night14/exact_front.csv")
    result = on_case(cases / "night14", algorithm="exact-front", evaluations=6)
    assert points(result)[-2:] == list(exact.itertuples(index=False, name=None))[-2:]
    assert not result.run["front_proven"]
    assert "before the exact front was complete" in result.run["warnings"][0]


def test_night60_is_near_its_optima_and_the_bounds_are_below_them(cases):
    known = json.loads((cases / "night60/expected.json").read_text())["weighted_optima"]
    weights = [each["metres_per_waiting_minute"] for each in known]
    result = on_case(cases / "night60", evaluations=20_000, bound=True, wait_weights=weights)
    for each, proof in zip(known, result.run["bounds"], strict=True):
        assert proof["lower_bound"] <= each["optimum"] + 1e-4
        assert each["optimum"] - 1e-4 <= proof["best"] <= 1.005 * each["optimum"]
        assert proof["gap"] == pytest.approx(1 - proof["lower_bound"] / proof["best"])


def test_the_one_plus_one_ea_does_what_its_plain_twin_does(cases):
    problem = on_case(cases / "night60", dry_run=True).problem
    start = problem.decoded(problem.starts()[0][None])[0][0]
    compiled = walked(problem, np.empty((0, problem.n_var)), start.copy(), 2000, 7).scores
    assert len(compiled) > 3
    assert set(map(tuple, compiled.round(6).tolist())) == Twin(problem, 7, tables=True).run(
        start.tolist(), 2000
    )


@pytest.mark.parametrize("layout", ["current.csv", None])
def test_the_number_of_cores_changes_nothing(cases, layout):
    folder = cases / "night14"
    one, two = (
        crossdock.schedule(
            folder / "shipments.csv",
            folder / "terminal.toml",
            layout=layout and folder / layout,
            crew=3,
            evaluations=300,
            jobs=jobs,
        )
        for jobs in (1, 2)
    )
    pd.testing.assert_frame_equal(one.solutions, two.solutions)


@pytest.mark.parametrize("algorithm", ["memetic", "mu-plus-lambda"])
def test_an_objective_of_ones_own(cases, algorithm):
    own = {"doors": lambda plan: plan["door"].nunique()}
    result = on_case(cases / "night14", algorithm=algorithm, evaluations=60, extra_objectives=own)
    assert result.front["doors"].tolist() == result.solutions.groupby("id")["door"].nunique().tolist()


def test_the_exact_methods_refuse_other_objectives(cases):
    with pytest.raises(crossdock.InputError, match="travel and waiting only"):
        on_case(cases / "night14", algorithm="column-generation", objectives="travel,congestion")


@pytest.mark.parametrize("seed", range(3))
def test_a_single_objective_ends_at_its_end_of_the_exact_front(cases, seed):
    exact = pd.read_csv(cases / "night14" / "exact_front.csv")
    for first, second in (("travel", "waiting"), ("waiting", "travel")):
        result = on_case(cases / "night14", objectives=first, evaluations=2000, seed=seed, jobs=1)
        assert points(result) == [tuple(exact.sort_values([first, second]).iloc[0])]
        assert result.run["evaluations"] == 2000


def test_the_tightest_possible_limit_on_waiting_is_met(cases):
    result = on_case(cases / "night60", max_wait=31, evaluations=400, jobs=1)
    assert result.front["longest_wait"].max() <= 31
