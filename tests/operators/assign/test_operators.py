from collections import Counter

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.draws import new_stream
from crossdock.operators.assign.alternating import reassigned
from crossdock.operators.assign.annealers import Cooling, annealer_for
from crossdock.operators.assign.cluster import grow_cluster
from crossdock.operators.assign.crossover import differences, region_crossover, window_crossover
from crossdock.operators.assign.pareto import unbeaten
from crossdock.operators.assign.sharing import anneal_sharing, new_occupancy
from tests.problems.assign.cases import PAPER_DOCK, PAPER_FLOWS, cdap, door_problem, shipments

SEEDS = st.integers(0, 9999)


def test_the_window_crossover_gives_tongs_children_by_his_rule():
    first, second = np.arange(66, 53, -1), np.array([58, 63, 56, 57, 54, 59, 66, 62, 61, 55, 64, 65, 60])
    one, other = window_crossover(first, second, 3, 11)
    assert one.tolist() == [66, 65, 64, 63, 57, 59, 60, 62, 58, 61, 56, 55, 54]
    assert other.tolist() == [58, 63, 56, 62, 54, 61, 66, 59, 57, 55, 64, 65, 60]


@settings(max_examples=10)
@given(SEEDS)
def test_a_region_child_is_a_placing_and_a_mirror_image_is_no_other_plan(seed):
    problem, rng = door_problem(shipments(1, 6, 6), 12), np.random.default_rng(seed)
    first, second = rng.permutation(12), rng.permutation(12)
    assert sorted(region_crossover(problem, first, second, rng)) == list(range(12))
    turned = 11 - first
    assert differences(problem, np.array([first, turned]))[0, 1] == 0
    assert (region_crossover(problem, first, turned, rng) == first).all()


@settings(max_examples=10)
@given(SEEDS, st.integers(1, 4))
def test_unbeaten_rows_are_those_that_no_member_matches(seed, objectives):
    points, scores = np.random.default_rng(seed).integers(6, size=(2, 30, objectives)).astype(float)
    front = np.unique(points, axis=0)
    front = front[(front[:, None] >= front).all(axis=2).sum(axis=1) == 1]
    assert (unbeaten(scores, front) == ~(front <= scores[:, None]).all(axis=2).any(axis=1)).all()


@settings(max_examples=10)
@given(SEEDS)
def test_repartitioning_two_doors_keeps_the_books(seed):
    problem = cdap(seed, items=(14, 6), doors=(2, 4), slack=1.5)
    place, walls = problem.placing(problem.random(np.random.default_rng(seed))), annealer_for(problem).walls
    doors = place[:14], place[14:] - 2
    occupancies = tuple(new_occupancy(walls[k], doors[k], doors[1 - k], 1.0) for k in range(2))
    anneal_sharing(walls, occupancies, (200.0, 20.0), (1.0, 10.0), 10, new_stream(seed))
    for wall, occupancy, other in zip(walls, occupancies, occupancies[::-1], strict=True):
        afresh = new_occupancy(wall, occupancy.door, other.door, 1.0)
        assert (occupancy.cost == afresh.cost).all()
        assert (occupancy.over == afresh.over).all()
        for door, count in enumerate(occupancy.items):
            assert sorted(occupancy.held[door, :count]) == np.flatnonzero(occupancy.door == door).tolist()


@settings(max_examples=10)
@given(SEEDS)
def test_a_cold_anneal_on_the_true_objectives_ends_where_no_swap_helps(seed):
    problem, weights = door_problem(shipments(seed, 4, 3), 8, "travel,congestion"), np.array([1.0, 300.0])
    start = problem.placing(problem.random(np.random.default_rng(seed)))
    place = annealer_for(problem).cool(problem, start, Cooling(weights, 0.0, 30, seed))
    cost = problem.score(problem.genome(place)[None])[0][0] @ weights
    assert (problem.swap_scores(place[None])[0] @ weights).min() >= cost - 1e-6


@settings(max_examples=10)
@given(SEEDS, st.booleans())
def test_reassigning_one_side_leaves_the_other_and_no_better_swap(seed, trailers):
    problem = door_problem(shipments(seed), 8)
    before = problem.placing(problem.random(np.random.default_rng(seed)))
    after, still = reassigned(problem, before, trailers), np.arange(3) + 3 * trailers
    assert (after[still] == before[still]).all()
    own_side = ~np.isin(problem.pairs, still).any(axis=1)
    assert (
        problem.swap_scores(after[None])[0, own_side].min() >= problem.score(problem.genome(after)[None])[0]
    )


def test_the_cluster_follows_the_worked_example_and_then_the_stated_rule():
    steps = grow_cluster(door_problem(PAPER_FLOWS, PAPER_DOCK))[1]
    assert [step[:4] for step in steps[:6]] == [
        (0, "5", "3", ""),
        (0, "6", "5", ""),
        (0, "4", "1", ""),
        (0, "15 and 16", "", "4"),
        (1, "14", "", "7"),
        (2, "7", "6", ""),  # The paper has it next to trailer 1, where it costs 20 + 2 * 65.
    ]
    assert "40 trips" in steps[4].reason
    assert "30 here, against 90" in steps[4].reason
    assert "125 here, against 150" in steps[5].reason


@settings(max_examples=10)
@given(SEEDS, st.integers(1, 5), st.integers(1, 4), st.integers(0, 3))
def test_the_cluster_explains_the_door_of_everyone(seed, trailers, destinations, spare):
    table = shipments(seed, trailers, destinations)
    stacks = int(np.ceil(table.groupby("destination")["units"].sum() / 15).sum())
    terminal = {"dock": {"doors": max(trailers + stacks + spare, 4)}, "rules": {"door_capacity": 15}}
    result = crossdock.assign(table, terminal, algorithm="cohen-keren", jobs=1)
    told, plan = result.tables["explanation"], result.solutions.query("role != 'closed'")
    told = told.assign(door=told["door"].str.split(" and ")).explode("door")
    columns = ["door", "trailer", "destination"]
    assert Counter(map(tuple, told[columns].to_numpy())) == Counter(map(tuple, plan[columns].to_numpy()))
