import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crossdock.evaluators.layout.records import SCORES, TRAVEL, new_workspace
from crossdock.evaluators.layout.score import score_layouts
from crossdock.operators.layout.refine import Stage, refine
from crossdock.operators.layout.surrogate import fit_surrogate, make_swap, new_surrogate, survey, swap_effect
from crossdock.operators.search_task import SearchTask
from tests.operators.layout.terminals import small_problem

PROBLEMS = {
    "plain": small_problem(rules={"door_counts": {"D001": 2}}),
    "bent": small_problem(dock={"shape": "L", "wings": [10, 8]}),
}


def frozen_cost(problem, trips, delay, roles, door_of):
    """Travel and mean interference of fixed trips between doors that have moved to `door_of`."""
    dock, travel, interference = problem.terminal.dock, 0.0, 0.0
    for (strip, stack), count in trips.items():
        strip, stack = door_of[strip], door_of[stack]
        travel += 2 * count * dock.distance[strip, stack]
        for door, place in enumerate(dock.wall_place):
            passes = sum(low <= place < high for low, high in dock.passed[strip, stack])
            interference += count * passes * delay[roles[door] + 2]
    return np.array([travel, interference])


@pytest.mark.parametrize("name", PROBLEMS)
@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_a_swap_on_the_surrogate_equals_counting_afresh(name, seed):
    problem, rng = PROBLEMS[name], np.random.default_rng(seed)
    model, roles, scores = problem.model, problem.roles(problem.random(rng)), np.empty((1, SCORES))
    workspace, delay = new_workspace(model), np.append([0, 0], rng.random(len(problem.freight.destinations)))
    score_layouts(model, workspace, problem.constraints, roles[None], scores)
    flows, surrogate = problem.scorer.door_loads(roles).flows, new_surrogate(model, delay)
    trips = {
        (strip, stack): flows[strip, roles[stack]] / (roles == roles[stack]).sum()
        for strip in np.flatnonzero(roles == -1)
        for stack in np.flatnonzero(roles >= 0)
    }
    fit_surrogate(model, workspace, surrogate)
    door_of = np.arange(problem.doors)
    cost = frozen_cost(problem, trips, delay, roles, door_of)
    assert cost == pytest.approx([scores[0, TRAVEL], survey(model, surrogate, roles)])
    for _ in range(8):
        here = rng.integers(problem.doors)
        there = rng.choice(np.flatnonzero(roles != roles[here]))
        cost += swap_effect(model, surrogate, roles, here, there)
        make_swap(model, surrogate, roles, here, there)
        door_of = np.where(door_of == here, there, np.where(door_of == there, here, door_of))
        assert cost == pytest.approx(frozen_cost(problem, trips, delay, roles, door_of))


@pytest.mark.parametrize("name", PROBLEMS)
@given(st.integers(0, 10**6))
def test_what_a_search_finds_is_scored_exactly_and_no_worse_than_its_start(name, seed):
    problem, rng = PROBLEMS[name], np.random.default_rng(seed)
    start, weights = problem.random(rng), rng.random(3)
    stages = [Stage(20, math.inf, 20.0, 1.0), Stage(80, math.inf, 10.0, 1.0, 1.0, 2, 0.2)]
    found = refine(problem, SearchTask(start, weights, "start", 100, 0.0, seed), stages, problem.doors)
    problem.require_genomes(found.plans.genomes)
    assert found.evaluations == 100
    assert (problem.score(found.plans.genomes)[0] == found.plans.scores).all()
    assert found.plans.scores[0] @ weights < problem.score(start[None])[0][0] @ weights
