import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossdock.evo.archive import Archive
from crossdock.evo.catalogue import algorithm_named, algorithms_for
from crossdock.evo.solve import Callbacks, solve
from crossdock.evo.stop import Stop
from crossdock.evo.workers import threads
from crossdock.operators.search_task import Plans
from crossdock.problems.errors import InputError
from tests.operators.layout.terminals import small_problem

PROBLEM = small_problem()
BUDGET = Stop(evaluations=900)


def named(name):
    return algorithm_named("layout", name, {"population": 20} if "nsga" in name or "sms" in name else {})


@pytest.mark.parametrize("name", algorithms_for("layout"))
def test_a_search_improves_and_repeats_on_any_cores_and_after_resuming(name):
    steps, global_state = [], random.getstate()
    whole = solve(PROBLEM, named(name), BUDGET, 3, 1, Callbacks(steps.append))
    assert whole.evaluations == 900 and whole.stopped == "evaluations"
    assert (PROBLEM.score(whole.plans.genomes)[0] == whole.plans.scores).all()
    assert whole.plans.scores[0, 0] < 0.95 * PROBLEM.score(PROBLEM.starts()[0][None])[0][0, 0]
    resumed = Callbacks(resume_from=steps[len(steps) // 2])
    for again in (
        solve(PROBLEM, named(name), BUDGET, 3, 2),
        solve(PROBLEM, named(name), BUDGET, 3, 2, resumed),
    ):
        assert np.array_equal(again.plans.genomes, whole.plans.genomes)
    assert random.getstate() == global_state


@pytest.mark.parametrize("name", algorithms_for("layout"))
def test_a_single_possible_plan_and_a_single_evaluation(name):
    outcome = solve(small_problem("travel", max_moves=0), named(name), Stop(evaluations=60), 0, 1)
    assert len(outcome.plans.scores) == 1 and outcome.feasible
    assert solve(PROBLEM, named(name), Stop(evaluations=1), 0, 1).feasible


def test_seeds_matter():
    one, other = (solve(PROBLEM, named("memetic"), Stop(evaluations=200), seed, 1) for seed in (0, 1))
    assert not np.array_equal(one.plans.scores, other.plans.scores)


@given(
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), st.integers(0, 4), st.booleans()), min_size=1)
)
def test_the_archive_keeps_exactly_the_non_dominated(rows):
    archive = Archive(1, 3)
    for batch in np.array_split(np.array(rows, float), 3):
        archive.add(Plans(np.zeros((len(batch), 1), np.int32), batch[:, :3], batch[:, 3]))
    valid = {row[:3] for row in rows if not row[3]}
    front = [p for p in valid if not any(q != p and all(np.less_equal(q, p)) for q in valid)]
    assert archive.feasible == bool(valid)
    assert sorted(map(tuple, archive.plans.scores[archive.plans.violations == 0])) == sorted(front)


def test_a_failing_task_reaches_the_caller():
    with threads(2) as crew:
        assert crew.map(pow, 2, range(9)) == [2**power for power in range(9)]
        with pytest.raises(ZeroDivisionError):
            crew.map(divmod, 1, [1, 0, 0, 0])


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("nsga-2", {}, "Did you mean 'nsga"),
        ("nsga2", {"populaton": 5}, "Did you mean 'population'"),
        ("nsga2", {"population": 1}, "2 or more"),
        ("memetic", {"crossover": 2}, "probability"),
        ("memetic", {"immigration": "no"}, "true or false"),
    ],
)
def test_unfit_algorithms_and_parameters(name, parameters, message):
    with pytest.raises(InputError, match=message):
        algorithm_named("layout", name, parameters)
