import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossdock.operators.crossover import insert_from, insert_path, insert_walk
from crossdock.operators.immigration import Immigration
from crossdock.operators.mutation import relocate, swap, two_exchange
from crossdock.problems.base import GENE, DockProblem
from tests.operators.layout.terminals import small_problem

EIGHT = DockProblem(["cost"], np.arange(8))
ORDERS = st.permutations(range(8)).map(lambda order: np.array(order, GENE))


def inserted(genome, guide, position):
    genome = np.array(genome, GENE)
    insert_from(genome, np.array(guide, GENE), position)
    return genome.tolist()


def test_figure_2_of_the_paper():
    first, second = [1, 2, 3, 4, 5, 6, 7, 8], [6, 7, 3, 4, 5, 8, 2, 1]
    assert inserted(first, second, 5) == [1, 2, 3, 4, 5, 8, 6, 7]
    assert inserted(second, first, 5) == [1, 7, 3, 4, 5, 6, 8, 2]


def test_a_shift_jumps_a_position_common_to_both_parents():
    assert inserted([1, 2, 3, 4, 5], [5, 4, 3, 1, 2], 0) == [5, 1, 3, 2, 4]


@given(ORDERS, ORDERS, st.integers(0, 7))
def test_an_insert_equals_its_twin(genome, guide, position):
    free = [place % 8 for place in range(position, position + 8) if genome[place % 8] != guide[place % 8]]
    expected = genome.copy()
    if position in free:
        expected[free] = [guide[position], *(token for token in genome[free] if token != guide[position])]
    assert inserted(genome, guide, position) == expected.tolist()


@given(ORDERS, ORDERS, st.floats(0, 1))
def test_children_keep_what_the_parents_share(first, second, share):
    rng, judged = np.random.default_rng(0), []

    def judge(genomes):
        judged.extend(genomes @ np.arange(8))
        return genomes @ np.arange(8)

    best = insert_path(EIGHT, first, second, judge, rng)
    assert best @ np.arange(8) == min(judged, default=first @ np.arange(8))
    for child in (best, insert_walk(EIGHT, first, second, share, rng)):
        assert sorted(child) == list(range(8))
        assert (child == first)[first == second].all()
    assert (insert_walk(EIGHT, first, second, 1.0, rng) == second).all()


def test_the_immigration_interval_grows_by_two_every_200_trials():
    due = [trial + 1 for trial in range(430) if Immigration().arrivals(trial, 1)]
    assert due == [*range(10, 201, 10), *range(212, 401, 12), 414, 428]


@given(ORDERS, st.integers(0, 99))
def test_swap_and_relocation(genome, seed):
    assert (swap(EIGHT, genome, np.random.default_rng(seed)) != genome).sum() == 2
    moved = relocate(EIGHT, genome, np.random.default_rng(seed))
    assert (moved != genome).any()
    assert any((moved[moved != token] == genome[genome != token]).all() for token in genome)


def test_two_exchange_undoes_a_swap():
    def misplaced(genomes):
        return (genomes != np.arange(8)).sum(axis=1)

    genome = np.array([0, 6, 2, 3, 4, 5, 1, 7], GENE)
    assert two_exchange(EIGHT, genome, misplaced, np.random.default_rng(0), bool).tolist() == list(range(8))


@pytest.fixture(scope="module")
def tethered():
    return small_problem(rules={"pinned": {"D002": [1]}}, max_moves=5, strip_doors="3:6")


@given(seed=st.integers(0, 10**6))
def test_every_permutation_is_a_layout_and_repair_makes_it_obey(tethered, seed):
    rng = np.random.default_rng(seed)
    genome = rng.permutation(tethered.n_var).astype(GENE)
    roles = tethered.roles(genome)
    assert sorted(roles[roles >= 0]) == list(range(9)) and 3 <= (roles == -1).sum() <= 6
    assert (tethered.roles(tethered.canonical(genome)) == roles).all()
    repaired = tethered.roles(tethered.repair(genome, rng))
    assert repaired[0] == 1 and (repaired != tethered.current.roles).sum() <= 5
    assert sorted(repaired[repaired >= 0]) == list(range(9)) and 3 <= (repaired == -1).sum() <= 6
