import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import crossdock
from crossdock.operators.for_pymoo import InsertPathCrossover, PlanDuplicates, PlanMutation, PlanSampling
from crossdock.problems.assign.mirrors import find_mirrors
from crossdock.problems.assign.pooled import PooledProblem
from crossdock.problems.assign.qap import QapProblem
from crossdock.problems.assign.shared_doors import SharedDoorProblem, Side
from crossdock.problems.assign.sides import dock_sides
from tests.problems.assign.cases import cdap, door_problem, qap, qap_cost, shipments

SEEDS = st.integers(0, 9999)


@given(SEEDS, st.integers(1, 7), st.integers(1, 3), st.sampled_from([3, 10**6]))
def test_qap_costs_are_exact_whichever_matrix_is_the_sparser(seed, size, objectives, most):
    problem, flows, distance = qap(seed, size, objectives, most)
    genome = problem.random(np.random.default_rng(seed))
    location = problem.plan(genome)["location"] - 1
    assert problem.score(genome[None])[0][0].tolist() == [
        qap_cost(flow, distance, location) for flow in flows
    ]
    place = problem.placing(genome)
    for (one, other), scores in zip(problem.pairs, problem.swap_scores(place[None])[0], strict=True):
        swapped = place.copy()
        swapped[[one, other]] = place[[other, one]]
        assert scores.tolist() == problem.score(problem.genome(swapped)[None])[0][0].tolist()


@given(SEEDS, st.sampled_from([(1, 1), (1, 3), (3, 2)]))
def test_any_cdap_genome_is_a_plan_whose_cost_and_excess_add_up(seed, doors):
    problem, rng = cdap(seed, doors=doors), np.random.default_rng(seed)
    _, bound, size = problem.segments
    genome = np.append(rng.permutation(bound), bound + rng.permutation(size - bound))
    plan, (cost, excess) = problem.plan(genome), problem.score(genome[None])
    at = [plan[plan["side"] == side]["door"].to_numpy() - 1 for side in ("origin", "destination")]
    assert cost[0, 0] == sum(
        units * problem.across[at[0][m], at[1][n]] for (m, n), units in np.ndenumerate(problem.flow)
    )
    overs = [
        side.volume[door == k].sum() - most
        for side, door in zip(problem.sides, at, strict=True)
        for k, most in enumerate(side.capacity)
    ]
    assert excess[0] == sum(over for over in overs if over > 0)
    assert len(problem.broken_rules(genome)) == sum(over > 0 for over in overs)
    assert problem.plan(problem.canonical(genome)).equals(plan)
    assert problem.score(problem.repair(genome, rng)[None])[1] <= excess


@given(SEEDS)
def test_items_are_interchangeable_just_where_swapping_them_keeps_the_flows(seed):
    rng = np.random.default_rng(seed)
    group = rng.integers(3, size=6)
    flow = rng.integers(2, size=(3, 3))[np.ix_(group, group)]
    np.fill_diagonal(flow, rng.random(6) < 0.2)
    tokens = QapProblem(flow[None], np.ones((6, 6))).tokens
    for one, other in np.ndindex(6, 6):
        order = np.arange(6)
        order[[one, other]] = other, one
        assert (tokens[one] == tokens[other]) == (flow[np.ix_(order, order)] == flow).all()


def test_an_origin_that_fits_no_door_is_named():
    with pytest.raises(crossdock.InfeasibleError, match="origin 2 has a volume of 9"):
        SharedDoorProblem(
            np.ones((2, 2)), np.ones((2, 2)), *[Side(np.array([1.0, 9]), np.array([8.0, 8]))] * 2
        )


@pytest.mark.parametrize(("rows", "columns", "count"), [(1, 5, 2), (3, 4, 4), (10, 10, 8)])
def test_a_grid_has_the_mirrors_of_its_rectangle(rows, columns, count):
    spots = np.argwhere(np.ones((rows, columns)))
    distance = np.abs(spots[:, None] - spots).sum(axis=2)
    mirrors = find_mirrors(distance, np.zeros(len(spots)))
    assert len(np.unique(mirrors, axis=0)) == count
    assert all((distance[np.ix_(mirror, mirror)] == distance).all() for mirror in mirrors)
    assert len(find_mirrors(distance, np.arange(len(spots)))) == 1


@pytest.mark.parametrize(
    ("rules", "needs", "inbound"),
    [
        ({}, (0, 0), [1, 2, 3, 4]),
        ({}, (6, 2), [1, 2, 3, 4, 5, 6]),
        ({"closed": [2]}, (0, 0), [1, 3, 4]),
        ({"strip_only": [7]}, (0, 0), [5, 6, 7, 8]),
        ({"strip_only": [1, 2], "stack_only": [3]}, (0, 0), [1, 2, 4]),
    ],
)
def test_the_inbound_side(rules, needs, inbound):
    first, _ = dock_sides(crossdock.read_terminal({"dock": {"doors": 8}, "rules": rules}), *needs)
    assert (first + 1).tolist() == inbound


def test_gues_lp_pools_the_freight_as_far_as_the_spread_allows():
    # Doors 1 and 2 face 3 and 4. Each trailer's real freight is for the far door.
    table = shipments(0, 2, 2).drop_duplicates("trailer").assign(destination=["B", "A"], units=10)
    terminal, freight = crossdock.read_terminal(4), crossdock.read_shipments(table)
    travel = [
        PooledProblem(terminal, freight, spread).score(np.arange(4)[None])[0].item() for spread in (1, 2)
    ]
    assert travel == pytest.approx([2 * 20 * 24, 2 * 20 * 26])
    assert door_problem(table, 4).score(np.arange(4)[None])[0].item() == 2 * 20 * 28
    with pytest.raises(crossdock.InputError, match="allow 1 to 2"):
        PooledProblem(terminal, freight, 3)


def test_trailers_of_a_kind_that_outnumber_its_doors_are_named():
    terminal = {"dock": {"doors": 8}, "rules": {"trailer_doors": {"reefer": [1, 2]}}}
    with pytest.raises(crossdock.InfeasibleError, match="trailer_doors: no door is left for trailer T"):
        door_problem(shipments(0).assign(kind="reefer"), terminal)


@pytest.mark.parametrize("problem", [qap(0, 6, 2)[0], cdap(0), QapProblem(np.ones((1, 3, 3)), np.eye(3))])
def test_pymoo_solves_the_models_as_they_are(problem):
    operators = {"sampling": PlanSampling(), "crossover": InsertPathCrossover(), "mutation": PlanMutation()}
    found = minimize(
        problem, NSGA2(6, eliminate_duplicates=PlanDuplicates(), **operators), ("n_gen", 3), seed=0
    )
    assert (problem.score(found.opt.get("X"))[0] == found.opt.get("F")).all()
