from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from crossdock.evaluators.sequence.timing import timed
from crossdock.operators.sequence.crossover import cross
from crossdock.operators.sequence.encoding import successors_of
from crossdock.operators.sequence.sweep import sweep
from tests.problems.sequence.checker import check, minutes
from tests.problems.sequence.nights import (
    posed,
    random_night,
    rule_sets,
    seeds,
    sequenced,
    written_night,
)


@settings(max_examples=12)
@given(st.builds(random_night, seeds, st.booleans(), st.just(30)), rule_sets, seeds)
def test_local_search_and_crossover_give_valid_lists(night, rules, seed):
    rng, problem = np.random.default_rng(seed), posed(night, **rules)
    swept = sweep(problem.jobs, problem.random(rng), 50.0, 20_000, rng)[0]
    for genome in (swept, cross(problem.jobs, swept, problem.random(rng), rng)):
        problem.require_genomes(genome[None])
        assert (problem.repair(genome, rng) == genome).all()
        assert check(night, problem.plan(genome), **rules) == approx(tuple(problem.score(genome[None])[0][0]))


@pytest.mark.parametrize("any_order", [False, True])
def test_annealing_finds_what_trying_every_plan_finds(any_order):
    night = written_night({1: [5, 4], 2: [6, 4], 3: [4, 5]}, [4, 5, 6], [0, 37, 80, 11, 95, 50])
    problem, weights = posed(night, workers=2, any_order=any_order), np.array([1.0, 60.0])
    best = (problem.score(np.array(list(permutations(range(problem.n_var)))))[0] @ weights).min()
    rng = np.random.default_rng(0)
    found = [plan for _ in range(8) for plan in sweep(problem.jobs, problem.random(rng), 60.0, 50_000, rng)]
    assert (problem.score(np.array(found))[0] @ weights).min() == approx(best)


def test_a_child_drives_legs_of_both_parents():
    rng = np.random.default_rng(0)
    loads = {door: rng.integers(7, 13, size=20).tolist() for door in range(1, 7)}
    problem = posed(written_night(loads, range(7, 13), rng.permutation(12) * 10), workers=1, any_order=True)
    genomes = [problem.random(rng), problem.random(rng)]
    genomes.append(cross(problem.jobs, *genomes, rng))
    first, second, child = (
        successors_of(problem.jobs, timed(problem.jobs, genome)).goes for genome in genomes
    )
    assert ((child == second) & (child != first)).sum() >= 20
    assert ((child == first) & (child != second)).sum() >= 50


@pytest.mark.parametrize("seed", [0, 4, 5])
def test_the_crew_does_not_start_late_to_shorten_the_makespan(seed):
    night = random_night(seed, scheduled=True)
    starts = sequenced(night, workers=4, evaluations=60).solutions.groupby("id")["start"].min()
    setup = night.terminal["handling"].get("setup_minutes", 0)
    assert starts.map(minutes).to_numpy() == approx(minutes(night.schedule["start"].min()) + setup)


def test_a_big_trailer_is_not_left_for_last():
    rng = np.random.default_rng(0)
    loads = {door: rng.integers(9, 17, size=200 if door == 1 else 35).tolist() for door in range(1, 9)}
    result = sequenced(
        written_night(loads, range(9, 17), rng.permutation(16) * 4), workers=5, evaluations=400
    )
    fastest = result.front.iloc[-1]
    assert fastest["makespan"] < 1.05 * fastest["even_share"]
    assert result.run["baselines"]["nearest-neighbour"]["makespan"] > 1.1 * fastest["even_share"]
