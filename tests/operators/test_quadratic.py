from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossdock.evaluators.draws import new_stream
from crossdock.operators.quadratic import anneal, begin_walk, quadratic, try_pairs, typical_rise


def case(seed, size, symmetric):
    rng = np.random.default_rng(seed)
    flow, distance, linear = rng.integers(-3, 9, size=(3, size, size))
    flow, distance = (m + m.T if name in symmetric else m for m, name in ((flow, "f"), (distance, "d")))

    def cost(place):
        return (flow * distance[np.ix_(place, place)]).sum() + linear[np.arange(size), place].sum()

    return (flow, distance, linear), cost, rng.permutation(size).astype(np.int32)


CASES = st.builds(case, st.integers(0, 999), st.integers(1, 20), st.sampled_from(["", "f", "d", "fd"]))


@given(CASES)
def test_each_rise_is_the_difference_of_two_full_costs(drawn):
    matrices, cost, place = drawn
    model = quadratic(*matrices)
    walk = begin_walk(model, place)
    try_pairs(model, walk, model.pairs, 50.0, 5, new_stream(0))
    try_pairs(model, walk, model.pairs, -np.inf, 1, new_stream(0))
    for (i, j), rise in zip(model.pairs, walk.rises, strict=True):
        other = walk.place.copy()
        other[[i, j]] = other[[j, i]]
        assert rise == cost(other) - cost(walk.place)


@given(CASES)
def test_annealing_reports_its_change_and_never_ends_worse(drawn):
    matrices, cost, place = drawn
    before = cost(place)
    change = anneal(quadratic(*matrices), place, 30.0, 1.0, 3000, new_stream(1))
    assert sorted(place) == list(range(len(place)))
    assert change == cost(place) - before <= 0


def test_annealing_finds_the_best_placing_that_the_mask_allows():
    matrices, cost, _ = case(3, 7, "")
    allowed = np.ones((7, 7), bool)
    allowed[:3, 4:] = False
    model, place = quadratic(*matrices, allowed), np.arange(7, dtype=np.int32)
    rise = typical_rise(model, place)
    anneal(model, place, rise, rise / 20, 20_000, new_stream(0))
    assert place[:3].max() < 4
    assert cost(place) == min(cost(list(each)) for each in permutations(range(7)) if max(each[:3]) < 4)


def test_items_of_one_class_are_not_swapped():
    matrices, _, _ = case(0, 4, "")
    assert quadratic(*matrices, classes=np.array([0, 0, 0, 1])).pairs.tolist() == [[0, 3], [1, 3], [2, 3]]


def test_a_rise_is_accepted_as_often_as_boltzmann_says():
    model = quadratic(np.zeros((2, 2)), np.zeros((2, 2)), np.array([[0, 2], [0, 0]]))
    place, stream = np.arange(2, dtype=np.int32), new_stream(0)
    swaps = [try_pairs(model, begin_walk(model, place), model.pairs, 2.0, 1, stream)[1] for _ in range(4000)]
    assert np.mean(swaps) == pytest.approx(np.exp(-1), abs=0.03)
