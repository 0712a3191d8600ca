from itertools import permutations

import moocore
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crossdock
from crossdock.evo.assign import ALGORITHMS
from crossdock.evo.assign.exact import BranchAndBound
from crossdock.evo.assign.memetic import AssignMemetic
from crossdock.evo.catalogue import algorithm_named
from crossdock.evo.solve import Callbacks, solve
from crossdock.evo.stop import Stop
from crossdock.problems.assign.qap import QapProblem
from tests.problems.assign import cases
from tests.problems.assign.cases import PAPER_DOCK, PAPER_FLOWS, door_problem, shipments

SEEDS = st.integers(0, 9999)


def front(problem, algorithm, evaluations, seed=0):
    return solve(problem, algorithm, Stop(evaluations=evaluations), seed, 1).plans.scores


def every_score(problem):
    genomes = np.unique(
        [problem.genome(np.array(each)) for each in permutations(range(problem.n_var))], axis=0
    )
    scores, violations = problem.score(genomes)
    return scores[violations == 0]


@settings(max_examples=10)
@given(SEEDS, st.integers(1, 7), st.sampled_from([2, 10**6]))
def test_the_default_and_the_exact_search_find_a_qaps_optimum(seed, size, most):
    problem, flows, distance = cases.qap(seed, size, most=most)
    least = cases.every_qap_score(flows, distance).min()
    assert front(problem, AssignMemetic(), 300).item() == least
    proof = solve(problem, BranchAndBound(warm_up=0), Stop(evaluations=10**6), 0, 1)
    assert (proof.plans.scores.item(), proof.facts) == (least, {"lower_bound": least, "proven": True})


@pytest.mark.parametrize(
    "rules", [{}, {"door_capacity": 16}, {"door_counts": {"D0": 2}, "apart": [["D0", "D1"]]}]
)
@pytest.mark.parametrize("seed", [1, 2])
def test_branch_and_bound_agrees_with_enumeration_on_a_dock(seed, rules):
    problem = door_problem(shipments(seed, 2, 2), {"dock": {"doors": 6}, "rules": rules})
    assert front(problem, BranchAndBound(warm_up=0), 10**6).item() == every_score(problem).min()


def test_a_proof_that_is_cut_short_says_so_and_bounds_the_optimum():
    problem, flows, distance = cases.qap(0, 8)
    facts = solve(problem, BranchAndBound(warm_up=0), Stop(evaluations=60), 0, 1).facts
    assert not facts["proven"]
    assert 0 < facts["lower_bound"] <= cases.every_qap_score(flows, distance).min()


@settings(max_examples=10)
@given(SEEDS)
def test_the_default_finds_a_cdaps_optimum(seed):
    problem = cases.cdap(seed)
    assume((least := cases.least_cdap_cost(problem)) is not None)
    assert front(problem, AssignMemetic(), 400).item() == least


@pytest.mark.parametrize("objectives", [2, 3])
def test_the_default_finds_a_whole_mqap_front(objectives):
    problem, flows, distance = cases.qap(5, 7, objectives, most=99)
    exact = np.unique(moocore.filter_dominated(cases.every_qap_score(flows, distance)), axis=0)
    assert front(problem, AssignMemetic(), 3000).tolist() == exact.tolist()


def test_travel_against_congestion_gives_the_whole_front():
    terminal = {"dock": {"doors": 8}, "rules": {"strip_only": ["1-4"], "stack_only": ["5-8"]}}
    problem = door_problem(shipments(2, 4, 4), terminal, "travel,congestion")
    every = np.array([a + b for a in permutations(range(4)) for b in permutations(range(4, 8))])
    exact = np.unique(moocore.filter_dominated(problem.score(every)[0].round(6)), axis=0)
    assert len(exact) > 1
    assert front(problem, AssignMemetic(), 1000).round(6).tolist() == exact.tolist()


def test_the_default_reaches_570_on_the_papers_case_and_nothing_does_better():
    problem = door_problem(PAPER_FLOWS, PAPER_DOCK)
    assert front(problem, AssignMemetic(), 2000).item() == 2 * 570
    proof = solve(problem, BranchAndBound(), Stop(evaluations=10**5), 0, 1)
    assert proof.facts == {"lower_bound": 2 * 570, "proven": True}


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_algorithm_beats_chance_and_reports_the_travel_of_its_plan(name):
    table, terminal = shipments(0, 9, 7), {"dock": {"doors": 28}, "rules": {"door_capacity": 40}}
    result = crossdock.assign(table, terminal, two_sided=True, algorithm=name, evaluations=600, jobs=1)
    problem, rng, travel = result.problem, np.random.default_rng(0), result.front["travel"].item()
    assert travel == pytest.approx(cases.split_travel(table, problem.terminal, result.solutions))
    assert travel < np.quantile(problem.score(np.array([problem.random(rng) for _ in range(50)]))[0], 0.1)


def test_pairwise_exchange_ends_where_no_exchange_helps():
    problem = door_problem(shipments(0, 9, 7), 20)
    plans = solve(problem, algorithm_named("assign", "tong-exchange"), Stop(evaluations=999), 0, 1).plans
    assert problem.swap_scores(problem.placing(plans.genomes)).min() >= plans.scores.item()


def test_semi_permanent_stack_doors_do_not_depend_on_the_night():
    table, options = shipments(0, 5, 5, nights=2), {"algorithm": "tong-semi-permanent", "jobs": 1}
    one, other = (
        crossdock.assign(table, 12, date=date, **options).solutions for date in table["date"].unique()
    )
    assert one["destination"].equals(other["destination"])
    assert not one["trailer"].equals(other["trailer"])


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        (cases.qap(0, 30)[0], "memetic"),
        (cases.qap(0, 12, 2)[0], "memetic"),
        (cases.cdap(0, (20, 20), (5, 5)), "memetic"),
        (cases.qap(0, 12)[0], "exact"),
        (cases.qap(0, 12)[0], "tong-annealing"),
        (cases.qap(0, 12)[0], "tong-ga"),
    ],
)
def test_a_budget_gives_one_answer_on_any_cores_and_after_resuming(problem, name):
    algorithm, stop, steps = algorithm_named("assign", name), Stop(evaluations=1500), []
    whole = solve(problem, algorithm, stop, 7, 1, Callbacks(steps.append))
    resumed = solve(problem, algorithm, stop, 7, 2, Callbacks(resume_from=steps[len(steps) // 2]))
    assert np.array_equal(whole.plans.genomes, resumed.plans.genomes)
    assert whole.evaluations == resumed.evaluations


@pytest.mark.parametrize("name", ["memetic", "exact", "tong-exchange", "tong-annealing", "tong-ga"])
@pytest.mark.parametrize("size", [1, 3])
def test_a_problem_with_nothing_to_gain_is_answered(name, size):
    problem = QapProblem(np.zeros((1, size, size)), np.ones((size, size)))
    assert front(problem, algorithm_named("assign", name), 150).item() == 0
